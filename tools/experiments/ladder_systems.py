"""The systems that the ladder compares, and how much time and how many games it gives them."""

from __future__ import annotations

from dataclasses import dataclass

PEER = "Fairy-Stockfish"


@dataclass(frozen=True)
class Size:
    seconds: float  # of training, for each system
    move_ms: int
    games: int  # in each match
    rounds: int  # in each of which a system plays two matches
    trial_seconds: float  # of training, for each system and each step that it tries
    trial_games: int  # in each match between two steps
    trial_nodes: int  # a move, in those games


SIZES = {
    "quick": Size(1, 2, 2, 2, trial_seconds=0.1, trial_games=2, trial_nodes=50),
    "small": Size(60, 10, 10, 6, trial_seconds=6, trial_games=100, trial_nodes=500),
    "full": Size(300, 50, 20, 8, trial_seconds=30, trial_games=400, trial_nodes=1000),
}


@dataclass(frozen=True)
class Training:
    method: str
    model: str
    share: float = 1  # of the system's time
    start: Training | None = None

    def name(self) -> str:
        return self.method if self.model == "policy" else f"{self.method} on {self.model}"

    def title(self) -> str:
        return self.name() + ("" if self.share == 1 else " (half)")

    def stem(self) -> str:
        return f"{self.method}-{self.model}{'' if self.share == 1 else '-half'}"

    def file_name(self) -> str:
        return f"{self.stem()}.gz"


@dataclass(frozen=True)
class System:
    player: str
    value: Training | None = None
    policy: Training | None = None

    def trainings(self) -> list[Training]:
        last = [training for training in (self.value, self.policy) if training]
        return [training.start for training in last if training.start] + last

    def name(self) -> str:
        learned = ", ".join(each.name() for each in self.trainings())
        return learned if self.player == "alphabeta" else f"{self.player}: {learned}".rstrip(": ")


def searched(method: str, *models: str) -> list[System]:
    return [System("alphabeta", Training(method, model)) for model in models]


HALF_IMITATION = Training("imitate", "policy", 0.5)

# Roughly strongest first, which pairs the first round.
SYSTEMS = [
    *searched("tdleaf", "nnue"),
    *searched("pgleaf", "nnue"),
    *searched("tdleaf", "linear"),
    System(PEER),
    *searched("pgleaf", "linear"),
    *searched("tdleaf", "kpp", "deeppink", "giraffe"),
    System("puct", Training("tdleaf", "nnue", 0.5), HALF_IMITATION),
    *searched("td", "linear"),
    *searched("reinforce", "linear"),
    *searched("fragments", "giraffe"),
    *searched("tdmc", "nnue"),
    *searched("winrate", "nnue", "squares"),
    *searched("triplet", "deeppink"),
    System("policy", policy=Training("policy-gradient", "policy", 0.5, HALF_IMITATION)),
    System("policy", policy=Training("imitate", "policy")),
    System("uct"),
    System("montecarlo"),
]

TRAININGS = list(dict.fromkeys(each for system in SYSTEMS for each in system.trainings()))


def trial_system(training: Training) -> System:
    """The system in which a training's steps are compared. A policy plays alone, so that it need
    not wait for a value model that in turn waits for it."""
    if training.model == "policy":
        return System("policy", policy=training)
    return next(system for system in SYSTEMS if system.value == training)


def must_wait(training: Training) -> bool:
    """Whether its trials start from, or play beside, the weights of another training."""
    return trial_system(training).trainings() != [training]
