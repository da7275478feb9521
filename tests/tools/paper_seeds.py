#!/usr/bin/env python3
"""Holds the paper's experiment over seeds against worked cases. Run by `make check-paper`."""

import io
import json
import math
import tempfile
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Optional
from unittest.mock import patch

from paper import Experiment, Failure, read_flags
from paper_guards import lead_in_guards, mean_guards
from paper_results import curve, mean_lead, mean_text
from paper_statistics import Score, mean_score, mean_share, percent

# Student's t at 97.5% has a closed form for one and for two degrees of freedom.
T1 = math.tan(0.475 * math.pi)
T2 = 0.95 * math.sqrt(2 / (1 - 0.95 ** 2))


def around(luck: float, *elos: float) -> list[Score]:
    return [Score(elo, elo - luck, elo + luck) for elo in elos]


class Intervals(unittest.TestCase):
    def check(self, score: Score, elo: float, below: float, above: float) -> None:
        for found, expected in zip(score, [elo, elo - below, elo + above]):
            self.assertAlmostEqual(found, expected, places=4)

    def test_one_seed_keeps_the_interval_of_its_match(self) -> None:
        for mean in [mean_score, mean_share]:
            self.assertEqual(mean([Score(531, 464, 635)]), (531, 464, 635))

    def test_seeds_that_differ_give_students_interval(self) -> None:
        self.check(mean_score(around(30, 0, 100)), 50, 50 * T1, 50 * T1)
        margin = T2 * math.sqrt((900 + 100 + 1600) / 2 / 3)
        self.check(mean_score(around(30, 10, 30, 80)), 40, margin, margin)

    def test_seeds_that_agree_keep_the_luck_of_all_their_games(self) -> None:
        self.check(mean_score(around(30, 7, 7, 7, 7)), 7, 15, 15)
        self.check(mean_score([Score(0, -30, 50), Score(0, -40, 120)]), 0, 25, 65)

    def test_each_side_takes_the_wider(self) -> None:
        self.check(mean_score([Score(-1, -4, 29), Score(1, -3, 41)]), 0, T1, 25)

    def test_a_lead_is_taken_within_each_seed(self) -> None:
        self.check(mean_lead(around(3, 20, 320), around(4, 0, 300)), 20, 5 / 2 ** 0.5, 5 / 2 ** 0.5)

    def test_a_clean_sweep_casts_no_doubt(self) -> None:
        # Odds of 1000, 10 and 10 to 1.
        mean = mean_share(around(50, 1200, 400, 400))
        third = (100000 / 1001 - 1000 / 11) / 3
        self.assertAlmostEqual(percent(mean.elo), 1000 / 11 + third)
        self.assertAlmostEqual(percent(mean.low), 1000 / 11 + third - T2 * third, places=4)
        self.assertAlmostEqual(mean.high, 1200)
        self.assertEqual(mean.verdict(1), "holds")

    def test_a_share_of_self_play_stays_in_its_range(self) -> None:
        self.assertEqual(mean_text([0.1], ".0%", most=1), "10%")
        self.assertEqual(mean_text([0.1, 0.2, 0.3], ".0%", most=1), "20% [0%, 45%]")
        self.assertEqual(mean_text([0.7, 0.8, 0.9], ".0%", most=1), "80% [55%, 100%]")


class Guards(unittest.TestCase):
    def test_they_are_counted_after_every_move(self) -> None:
        self.assertEqual(mean_guards(["3e4d", "2a3b", "4d3e", "3b3c"]), [1.5, 0.25])
        self.assertEqual(mean_guards(["5e4d"]), [2, 1])

    def test_one_that_is_taken_never_counts_again(self) -> None:
        moves = "2e3d 4a3b 3d2c 3b2c 5d5c 2c4e+ 5e4e 5a4a B*2b 2a2b".split()
        self.assertEqual(mean_guards(moves), [0.9, 1])

    def test_the_players_change_sides(self) -> None:
        game = "position startpos moves 3e4d 2a3b\n"
        self.assertEqual(lead_in_guards(game), 1.5)
        self.assertEqual(lead_in_guards(game + "position startpos moves 5d5c\n"), 0.75)


class Scripted(Experiment):
    """Under seed n every match ends at 10n ± 5 Elo, and its first player has a guard more."""

    played = 0

    def run(self, *words: object, folder: Optional[Path] = None) -> str:
        after = dict(zip(map(str, words), map(str, words[1:])))
        if words[0] == "weights":
            return "scale: 1000"
        seed = int(after["--seed"])
        if words[0] == "match":
            self.played += 1
            Path(after["--out"]).write_text("position startpos moves 3e4d\n")
            return json.dumps({"elo": 10 * seed, "elo_low": 10 * seed - 5, "interrupted": False,
                               "elo_high": 10 * seed + 5, "names": ["a", "b"],
                               "causes": {"time": {"a": 1}}})
        plies = 40 + 10 * seed
        Path(f"{after['--out']}.{after['--games']}.gz").touch()
        Path(f"{after['--out']}.csv").write_text(
            f"games,plies,guards,guarded,opening_variety,sente_wins\n2,{plies},0,0,1,0.5\n")
        return ""


class Folders(unittest.TestCase):
    MATCHES = 1 + 2 * (2 * 6 + 10 + 6)  # the untrained; round robins, the outsider, against `win`

    def setUp(self) -> None:
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name)

    def carry_out(self, *words: str) -> Scripted:
        line = ["paper.py", "--folder", str(self.folder), "--stages", "1,2", "--opponent", "peer"]
        with patch("sys.argv", [*line, *words]), patch("paper.draw_curves", return_value=""), \
                redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            experiment = Scripted(read_flags())
            experiment.carry_out()
        return experiment

    def page(self) -> str:
        return (self.folder / "results.md").read_text(encoding="utf-8")

    def test_three_seeds_are_the_default(self) -> None:
        results = self.carry_out().results
        self.assertEqual(results.forfeits, 3 * self.MATCHES)
        # 10, 20 and 30 give 20 ± 10 T2 / √3, which is 24.8.
        self.assertEqual({*map(str, curve(results, "tdleaf", "fortress"))}, {"+20 [-5, +45]"})
        for text in ["seeds 1, 2, 3;", "| `fortress` v `win` at 2 | +20 [-5, +45] | undecided |",
                     "| 60 [35, 85] |", "| guards more, at 2 | +1.00 [+1.00, +1.00] |"]:
            self.assertIn(text, self.page())
        self.assertNotIn("| TD | fortress |", self.page())

    def test_more_seeds_join_a_folder_of_one(self) -> None:
        self.assertEqual(self.carry_out("--seed", "2").played, self.MATCHES)
        self.assertIn("Seed 2;", self.page())
        self.assertIn("+20 [+15, +25] | holds", self.page())
        self.assertEqual(self.carry_out().played, 2 * self.MATCHES)
        self.assertEqual({path.name for path in self.folder.glob("seed-*")}, {"seed-1", "seed-3"})
        self.assertEqual(self.carry_out().played, 0)

    def test_other_settings_are_refused(self) -> None:
        self.carry_out("--seeds", "1")
        with self.assertRaisesRegex(Failure, "--match-games 400; remove it"):
            self.carry_out("--match-games", "2")

    def test_bad_seeds_are_refused(self) -> None:
        for words in [["--seeds", "0"], ["--seeds", "3", "--seed", "1"]]:
            with self.assertRaises(SystemExit):
                self.carry_out(*words)


if __name__ == "__main__":
    unittest.main()
