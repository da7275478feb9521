"""One training of the ladder: short trials of a few steps, then the real run at the best."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path

from common import write_whole
from ladder_engine import Engine, say
from ladder_systems import Size, Training, trial_system

MULTIPLES = (1 / 3, 3)  # of the default step, in the order in which they challenge
LUCK = 0.05  # the most chance that equal candidates displace the default

Pairs = list[int]  # how many pairs of games gave the challenger 0, 0.5, 1, 1.5 and 2 points


def candidates(default: float) -> list[float]:
    return [default] + [float(f"{default * multiple:.3g}") for multiple in MULTIPLES]


def is_better(pairs: Pairs) -> bool:
    """The exact one-sided sign test on the pairs that were not level. Each challenger gets an
    equal part of LUCK."""
    won, lost = sum(pairs[3:]), sum(pairs[:2])
    ways = sum(math.comb(won + lost, losses) for losses in range(lost + 1))
    return ways / (1 << (won + lost)) <= LUCK / len(MULTIPLES)


def choose(steps: list[float], play: Callable[[float, float], Pairs]) -> float:
    """The first step holds its place until a later one is shown to be better."""
    holder = steps[0]
    for challenger in steps[1:]:
        if is_better(play(challenger, holder)):
            holder = challenger
    return holder


@dataclass
class Journal:
    """All that is known of one training's steps. It is saved after each trial and match."""
    steps: list[float] = field(default_factory=list)  # the default first
    tried: list[float] = field(default_factory=list)
    diverged: list[float] = field(default_factory=list)
    matches: dict[str, Pairs] = field(default_factory=dict)  # under "CHALLENGER against HOLDER"
    chosen: float | None = None  # once the real run has finished with it


def score(pairs: Pairs) -> str:
    points = sum(count * halves / 2 for halves, count in enumerate(pairs))
    return f"{points:g} of {2 * sum(pairs)}"


class Trainer:
    def __init__(self, engine: Engine, size: Size, training: Training) -> None:
        self.engine, self.size, self.training = engine, size, training
        self.path = engine.folder / "steps" / f"{training.stem()}.json"
        self.journal = Journal()
        if self.path.exists():
            try:
                self.journal = Journal(**json.loads(self.path.read_text(encoding="utf-8")))
            except (TypeError, ValueError):
                sys.exit(f"{self.path} is damaged; delete {engine.folder} to start again")

    def save(self) -> None:
        self.path.parent.mkdir(exist_ok=True)
        write_whole(self.path, json.dumps(asdict(self.journal)))

    def say(self, text: str) -> None:
        say(f"{self.training.title()}: {text}")

    def trial_weights(self, step: float) -> Path:
        return self.path.with_name(f"{self.training.stem()}-{step:g}.gz")

    def learn(self, verb: str, step: float, seconds: float, out: Path) -> bool:
        seconds *= self.training.share
        self.say(f"{verb} step {step:g} for {seconds:g} s")
        if self.engine.learn(self.training, step, seconds, out):
            return True
        self.say(f"diverged at step {step:g}")
        # It goes before the journal is saved, since a run at another step would refuse it.
        Path(f"{out}.checkpoint").unlink(missing_ok=True)
        self.journal.diverged.append(step)
        return False

    def try_step(self, step: float) -> None:
        out = self.trial_weights(step)
        self.learn("trying", step, self.size.trial_seconds, out)
        self.journal.tried.append(step)
        self.save()
        for suffix in ("checkpoint", "carry"):
            Path(f"{out}.{suffix}").unlink(missing_ok=True)

    def play(self, challenger: float, holder: float) -> Pairs:
        name, matches = f"{challenger:g} against {holder:g}", self.journal.matches
        if name not in matches:
            system = trial_system(self.training)
            first, second = ({self.training: self.trial_weights(step)}
                             for step in (challenger, holder))
            seats = self.engine.seat(system, "a", first) + self.engine.seat(system, "b", second)
            matches[name] = self.engine.match(seats, self.size.trial_games,
                                              f"nodes={self.size.trial_nodes}",
                                              seed=1 + len(matches))["pairs"]
            self.save()
            self.say(f"step {name} scored {score(matches[name])}")
        return matches[name]

    def train(self) -> None:
        """Does whatever the journal lacks."""
        journal, out = self.journal, self.engine.weights(self.training)
        if not journal.steps:
            journal.steps = candidates(self.engine.default_step(self.training))
            self.save()
        for step in journal.steps:
            if step not in journal.tried:
                self.try_step(step)
        # A step that survived its trial may still diverge in the longer run, and then loses too.
        while journal.chosen is None:
            sound = [step for step in journal.steps if step not in journal.diverged]
            if not sound:
                sys.exit(f"{self.training.title()} diverged at every step that was tried")
            step = choose(sound, self.play)
            if self.learn("training at", step, self.size.seconds, out):
                journal.chosen = step
            self.save()
        Path(f"{out}.checkpoint").unlink(missing_ok=True)
