#!/usr/bin/env python3
"""Holds the ladder's ratings against cases that have a closed form. Run by `make check-ratings`."""

import math
import unittest
from xml.etree import ElementTree

from ladder_ratings import plot, ratings
from ladder_systems import PEER


def elo_of(points: float, games: int) -> float:
    return 400 * math.log10((points + 0.1) / (games - points + 0.1))


class Ratings(unittest.TestCase):
    def test_a_chain_of_matches_adds_up(self) -> None:
        rated = ratings([("uct", PEER, 75, 100), ("uct", "montecarlo", 20, 20)])
        self.assertEqual(rated[PEER], (0, 0))
        self.assertAlmostEqual(rated["uct"][0], elo_of(75, 100), delta=0.1)
        self.assertAlmostEqual(rated["montecarlo"][0], elo_of(75, 100) - elo_of(20, 20), delta=0.5)

    def test_the_interval_of_one_match_is_that_of_its_log_odds(self) -> None:
        margin = 1.96 * 400 / math.log(10) * math.sqrt(1 / 75.1 + 1 / 25.1)
        self.assertAlmostEqual(ratings([("uct", PEER, 75, 100)])["uct"][1], margin, delta=0.1)

    def test_all_begin_level(self) -> None:
        self.assertEqual({elo for elo, _ in ratings([]).values()}, {0})

    def test_the_plot_names_the_systems(self) -> None:
        picture = ElementTree.fromstring(plot([("uct", PEER, 75, 100)]))
        self.assertLessEqual({"uct", PEER}, set(picture.itertext()))


if __name__ == "__main__":
    unittest.main()
