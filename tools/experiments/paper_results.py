"""The tables, verdicts and curves of paper.py's experiment."""

import math
from dataclasses import dataclass, field
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from paper_statistics import Score, mean_score, mean_share, student_margin
from science import Figure, as_svg, np

METHODS = {"pgleaf": "PGLeaf", "reinforce": "REINFORCE", "tdleaf": "TDLeaf", "td": "TD"}
COLOURS = {"pgleaf": "#2f7ed8", "reinforce": "#1a9e6f", "tdleaf": "#d9730d", "td": "#9467d0"}
PAPER_REWARDS = ["win", "castle"]
# The methods that learn under each reward.
REWARDS = {"win": list(METHODS), "castle": list(METHODS), "fortress": ["pgleaf", "tdleaf"]}
HISTORY_REWARDS = [reward for reward in REWARDS if reward != "win"]

# The first method's win percentage in each pairing, in the order of combinations(METHODS, 2).
PUBLISHED = {
    1000: [77.0, 24.3, 42.0, 10.5, 16.8, 67.8],
    10000: [88.3, 44.1, 88.8, 12.3, 52.6, 89.3],
    100000: [76.2, 56.2, 87.9, 16.0, 31.3, 87.0],
}


class Player(NamedTuple):
    method: str
    reward: str = ""
    games: int = 0

    def __str__(self) -> str:
        return f"{self.method}-{self.reward}-{self.games}" if self.games else self.method


UNTRAINED, OUTSIDER = Player("untrained"), Player("outsider")
Claim = tuple[str, str, Score, int]  # the claim, its measure, the result, and the claimed sign


@dataclass
class SeedResults:
    scores: dict[tuple[Player, Player], Score] = field(default_factory=dict)
    logs: dict[tuple[str, str], list[dict[str, float]]] = field(default_factory=dict)
    guard_leads: dict[Player, float] = field(default_factory=dict)  # over its weights under `win`


@dataclass
class Results:
    """Each measure is a list, with an entry for each seed."""

    stages: list[int]
    seeds: dict[int, SeedResults]
    outsider_name: str = ""
    forfeits: int = 0

    def match(self, first: Player, second: Player) -> list[Score]:
        return [seed.scores[first, second] for seed in self.seeds.values()]

    def duel(self, first: str, second: str, games: int, reward: str = "win") -> list[Score]:
        return self.match(Player(first, reward, games), Player(second, reward, games))

    def outside(self, method: str, games: int, reward: str = "win") -> list[Score]:
        return self.match(Player(method, reward, games), OUTSIDER)

    def effect(self, method: str, games: int, reward: str) -> list[Score]:
        return self.match(Player(method, reward, games), Player(method, "win", games))

    def late_means(self, method: str, reward: str, column: str) -> list[float]:
        logs = [seed.logs[method, reward] for seed in self.seeds.values()]
        return [fmean(row[column] for row in log if row["games"] > 0.9 * log[-1]["games"])
                for log in logs]


def mean_lead(firsts: list[Score], seconds: list[Score]) -> Score:
    """Taken seed by seed, since one seed's results are not independent of each other."""
    return mean_score([first.minus(second) for first, second in zip(firsts, seconds)])


def table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def round_robin(results: Results, reward: str) -> str:
    pairs = list(combinations(METHODS, 2))
    rows = []
    for games in results.stages:
        rows.append([f"{games:,}"] + [mean_share(results.duel(a, b, games, reward)).as_percent()
                                      for a, b in pairs])
        if reward == "win" and games in PUBLISHED:
            rows.append(["*published*"] + [f"*{share}*" for share in PUBLISHED[games]])
    return table(["games"] + [f"{METHODS[a]} v {METHODS[b]}" for a, b in pairs], rows)


def against_outsider(results: Results) -> str:
    return table(["games", "reward", *METHODS.values()], [
        [f"{games:,}", reward] + [str(mean_score(results.outside(method, games, reward)))
                                  if method in methods else "" for method in METHODS]
        for reward, methods in REWARDS.items() for games in results.stages])


def against_win(results: Results, reward: str) -> str:
    last = results.stages[-1]
    leads = [mean_text([seed.guard_leads[Player(method, reward, last)]
                        for seed in results.seeds.values()], "+.2f", least=-math.inf)
             for method in REWARDS[reward]]
    return "\n\n".join([
        f"### `{reward}` against `win`",
        f"The Elo of a method's weights learned under `{reward}`, against its own under `win`:",
        table(["games"] + [METHODS[method] for method in REWARDS[reward]], [
            [f"{games:,}"] + [str(mean_score(results.effect(method, games, reward)))
                              for method in REWARDS[reward]]
            for games in results.stages] + [[f"guards more, at {last:,}", *leads]])])


def mean_text(values: list[float], style: str, least: float = 0, most: float = math.inf) -> str:
    mean = fmean(values)
    if len(values) == 1:
        return format(mean, style)
    margin = student_margin(values)
    low, high = max(mean - margin, least), min(mean + margin, most)
    return f"{mean:{style}} [{low:{style}}, {high:{style}}]"


def self_play_row(results: Results, method: str, reward: str) -> list[str]:
    def cell(column: str, style: str) -> str:
        most = 1 if style.endswith("%") else math.inf
        return mean_text(results.late_means(method, reward, column), style, most=most)

    return [METHODS[method], reward, cell("guarded", ".1%"), cell("guards", ".2f"),
            cell("plies", ".0f"), cell("opening_variety", ".0%"), cell("sente_wins", ".0%")]


def self_play(results: Results) -> str:
    heads = ["method", "reward", "ends with a guard", "guards", "plies", "opening variety",
             "sente wins"]
    return table(heads, [self_play_row(results, method, reward) for method in METHODS
                         for reward, methods in REWARDS.items() if method in methods])


def method_claims(results: Results) -> list[Claim]:
    first, last = results.stages[0], results.stages[-1]
    middle = results.stages[len(results.stages) // 2]
    early, late = (results.duel("pgleaf", "tdleaf", games) for games in (first, last))
    return [
        ("Searched leaves beat unsearched positions", f"PGLeaf v REINFORCE at {last:,}",
         mean_share(results.duel("pgleaf", "reinforce", last)), 1),
        ("", f"TDLeaf v TD at {last:,}", mean_share(results.duel("tdleaf", "td", last)), 1),
        ("TDLeaf leads early", f"PGLeaf v TDLeaf at {first:,}", mean_share(early), -1),
        ("PGLeaf catches up", f"its gain on TDLeaf from {first:,} to {last:,}",
         mean_lead(late, early), 1),
        ("", f"PGLeaf v TDLeaf at {last:,}", mean_share(late), 1),
        ("PGLeaf converges faster", f"its lead over TDLeaf against the outsider at {middle:,}",
         mean_lead(results.outside("pgleaf", middle), results.outside("tdleaf", middle)), 1),
    ]


def reward_claims(results: Results, reward: str) -> list[Claim]:
    last = results.stages[-1]
    tests = []
    for method, claim, sign in [("tdleaf", "harms TDLeaf", -1), ("pgleaf", "spares PGLeaf", 0)]:
        outside = mean_lead(results.outside(method, last, reward), results.outside(method, last))
        tests += [(f"`{reward}` {claim}", f"`{reward}` v `win` at {last:,}",
                   mean_score(results.effect(method, last, reward)), sign),
                  ("", "the same, by way of the outsider", outside, sign)]
    return tests


def claims(results: Results) -> str:
    tests = method_claims(results)
    for reward in HISTORY_REWARDS:
        tests += reward_claims(results, reward)
    return table(["claim", "measure", "Elo", "verdict"],
                 [[claim, measure, str(score), score.verdict(sign)]
                  for claim, measure, score, sign in tests])


def preamble(results: Results, conditions: str) -> str:
    seeds = ", ".join(map(str, results.seeds))
    if len(results.seeds) == 1:
        who, covered = f"Seed {seeds}", ", which cover the matches' luck and not the seed's"
    else:
        who = f"Means over seeds {seeds}"
        covered = " by Student's t over the seeds, never narrower than the matches' luck allows"
    return (f"{who}; {conditions}\nGames lost on time or by a fault: {results.forfeits}. "
            f"Brackets hold 95% intervals{covered}.")


def write_page(results: Results, conditions: str) -> str:
    return "\n\n".join([
        "## Results", preamble(results, conditions),
        "### The claims", claims(results),
        "### Round robins", "The first method's score in percent, under `win`:",
        round_robin(results, "win"), "Under `castle`:", round_robin(results, "castle"),
        "### Elo against the outside opponent",
        "![Elo against the outside opponent, by games learned](curves.svg)",
        f"The untrained weights score {mean_score(results.match(UNTRAINED, OUTSIDER))}.",
        against_outsider(results),
        *(against_win(results, reward) for reward in HISTORY_REWARDS),
        "### Self-play in the last tenth of training", self_play(results)]) + "\n"


def curve(results: Results, method: str, reward: str) -> list[Score]:
    return [mean_score(results.match(UNTRAINED, OUTSIDER)),
            *(mean_score(results.outside(method, games, reward)) for games in results.stages)]


def draw_curves(results: Results) -> str:
    figure = Figure(figsize=(10, 3.8), constrained_layout=True)
    panels = figure.subplots(1, len(REWARDS), sharey=True)
    places = np.arange(len(results.stages) + 1)
    for axes, (reward, methods) in zip(panels, REWARDS.items()):
        for index, method in enumerate(methods):
            elo, low, high = np.transpose(curve(results, method, reward))
            # Side by side, so that the bars do not hide each other.
            shift = 0.04 * (index - (len(methods) - 1) / 2)
            axes.errorbar(places + shift, elo, np.abs([elo - low, high - elo]),
                          color=COLOURS[method], label=METHODS[method], elinewidth=1)
        axes.set(title=f"reward {reward}", xlabel="games learned", xticks=places,
                 xticklabels=[f"{games:,}" for games in [0, *results.stages]])
        axes.grid(axis="y", alpha=0.3)
    panels[0].set_ylabel("Elo")
    panels[0].legend()
    return as_svg(figure)
