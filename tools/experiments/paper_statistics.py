"""The 95% intervals of paper.py's experiment: of a match, of a difference, and over seeds."""

import math
from statistics import fmean, stdev
from typing import NamedTuple

from science import ELO_PER_LOGIT, special, stats

MOST_ELO = 1200  # what `engine match` gives for winning every game


def percent(elo: float) -> float:
    return 100 * float(special.expit(elo / ELO_PER_LOGIT))


def elo_of(share: float) -> float:
    """The inverse of `percent`, within the range that a match reports."""
    share = min(max(share, percent(-MOST_ELO)), percent(MOST_ELO))
    return ELO_PER_LOGIT * math.log(share / (100 - share))


class Score(NamedTuple):
    """Elo, with its 95% interval."""

    elo: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{round(self.elo):+} [{round(self.low):+}, {round(self.high):+}]"

    def as_percent(self) -> str:
        return f"{percent(self.elo):.1f} [{percent(self.low):.0f}, {percent(self.high):.0f}]"

    def minus(self, other: "Score") -> "Score":
        """For two independent matches."""
        elo = self.elo - other.elo
        return Score(elo, elo - math.hypot(self.elo - self.low, other.high - other.elo),
                     elo + math.hypot(self.high - self.elo, other.elo - other.low))

    def verdict(self, claimed_sign: int) -> str:
        """A claimed sign of 0 stands for "is not below zero"."""
        sign = (self.low > 0) - (self.high < 0)
        if claimed_sign == 0:
            return ["does not hold", "no harm shown", "holds"][sign + 1]
        return ["does not hold", "undecided", "holds"][sign * claimed_sign + 1]


def student_margin(values: list[float]) -> float:
    """Half of the 95% interval for the mean of two or more values."""
    return float(stats.t.ppf(0.975, len(values) - 1)) * stdev(values) / math.sqrt(len(values))


def mean_score(scores: list[Score]) -> Score:
    """The mean of one score from each seed.

    Their spread already holds the matches' luck, so the two are not added. But a few seeds may
    agree by chance, so on each side the luck of the mean is a floor.
    """
    if len(scores) == 1:
        return scores[0]
    elos = [score.elo for score in scores]
    mean, margin = fmean(elos), student_margin(elos)
    below = math.hypot(*(score.elo - score.low for score in scores)) / len(scores)
    above = math.hypot(*(score.high - score.elo for score in scores)) / len(scores)
    return Score(mean, mean - max(margin, below), mean + max(margin, above))


def mean_share(scores: list[Score]) -> Score:
    """The same, taken in percent.

    Near 100% one game is worth hundreds of Elo, so that in Elo one seed's clean sweep would cast
    doubt on a match that every seed won by far.
    """
    if len(scores) == 1:
        return scores[0]
    shares = [Score(*map(percent, score)) for score in scores]
    return Score(*map(elo_of, mean_score(shares)))
