#!/usr/bin/env python3
"""Holds the ladder's search for steps against cases worked by hand, with a scripted engine. Run by
`make check-ratings`."""

from __future__ import annotations

import contextlib
import io
import json
import re
import tempfile
import unittest
from pathlib import Path
from subprocess import CompletedProcess
from unittest import mock

from ladder import Ladder, claim
from ladder_engine import Engine
from ladder_ratings import step_table
from ladder_steps import Journal, Trainer, choose, is_better
from ladder_systems import SIZES, Training

SIZE = SIZES["small"]
TRAINING = Training("td", "linear")
SWEEP, LEVEL, ROUT = [0, 0, 0, 0, 50], [0, 0, 50, 0, 0], [50, 0, 0, 0, 0]


class Rule(unittest.TestCase):
    def test_a_sweep_needs_six_pairs(self) -> None:
        self.assertFalse(is_better([0, 0, 0, 0, 5]))  # 1/32 is above 1/40
        self.assertTrue(is_better([0, 0, 0, 0, 6]))  # 1/64

    def test_ten_pairs_allow_one_loss(self) -> None:
        self.assertTrue(is_better([1, 0, 0, 0, 9]))  # (1 + 10) / 1024
        self.assertFalse(is_better([2, 0, 0, 0, 8]))  # (1 + 10 + 45) / 1024

    def test_narrow_pairs_count_and_level_ones_do_not(self) -> None:
        self.assertTrue(is_better([0, 1, 500, 9, 0]))
        self.assertFalse(is_better([0, 2, 500, 8, 0]))
        self.assertFalse(is_better(LEVEL))

    def test_a_long_match_agrees_with_the_normal_curve(self) -> None:
        # 1,600 tosses have a deviation of 20, so the bound is 1.96 * 20 = 39.2 above 800.
        self.assertFalse(is_better([761, 0, 0, 0, 839]))
        self.assertTrue(is_better([759, 0, 0, 0, 841]))

    def test_a_lead_within_luck_keeps_the_default(self) -> None:
        self.assertEqual(choose([3, 1, 9], lambda *_: [10, 0, 25, 0, 15]), 3)

    def test_the_second_challenger_must_beat_the_first_winner(self) -> None:
        for last, best in ((LEVEL, 1), (SWEEP, 9)):
            results: dict[tuple[float, float], list[int]] = {(1, 3): SWEEP, (9, 1): last}
            self.assertEqual(choose([3, 1, 9], lambda one, other: results[one, other]), best)


class Script:
    """Stands in for the engine: the default step is 0.006, and the larger step always wins."""

    def __init__(self, diverging: tuple[str, ...] = (), stop_at: int = -1) -> None:
        self.diverging, self.stop_at = diverging, stop_at
        self.done: list[str] = []
        self.matches: list[str] = []

    def __call__(self, command: list[str], **_: bool) -> CompletedProcess[str]:
        flags = dict(zip(command, command[1:]))
        if len(self.done) == self.stop_at:
            return CompletedProcess(command, 0, "add --resume to go on", "")
        if command[1] == "match":
            return self.match(command)
        if flags["--from"] != "zero":
            Path(flags["--from"]).read_text()
        if "--step" not in flags:
            self.done.append("ask")
            Path(flags["--out"] + ".html").write_text(
                "<span>--final-step=0.1</span> <span>--step=0.006</span>")
            return CompletedProcess(command, 0, "", "")
        self.done.append(f"{flags['--step']} for {flags['--seconds']}")
        checkpoint = Path(flags["--out"] + ".checkpoint")
        if checkpoint.exists() and checkpoint.read_text() != flags["--step"]:
            return CompletedProcess(command, 2, "", "the checkpoint has another --step")
        checkpoint.write_text(flags["--step"])
        if self.done[-1] in self.diverging:
            return CompletedProcess(command, 1, "", "learning diverged after 32 games")
        Path(flags["--out"]).write_text(flags["--step"])
        return CompletedProcess(command, 0, "", "")

    def match(self, command: list[str]) -> CompletedProcess[str]:
        first, second = ([float(Path(word.split("=", 2)[2]).read_text()) for word in command
                          if re.match(rf"--{letter}-option=\w+File=", word)] for letter in "ab")
        self.done.append(f"{first[0]} against {second[0]}")
        self.matches.append(" ".join(command))
        tally = {"interrupted": False, "pairs": SWEEP if first > second else ROUT}
        return CompletedProcess(command, 0, json.dumps(tally), "")


TRIALS = ["ask", "0.006 for 6", "0.002 for 6", "0.018 for 6"]
WHOLE = TRIALS + ["0.002 against 0.006", "0.018 against 0.006", "0.018 for 60"]


class Search(unittest.TestCase):
    def setUp(self) -> None:
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))

    def train(self, script: Script, name: str = "") -> Journal:
        (self.folder / name).mkdir(exist_ok=True)
        trainer = Trainer(Engine("engine", "peer", self.folder / name), SIZE, TRAINING)
        with mock.patch("subprocess.run", script):
            trainer.train()
        return trainer.journal

    def test_the_winner_is_trained_once_and_published(self) -> None:
        script = Script()
        self.train(script)
        journal = self.train(script)
        self.assertEqual(script.done, WHOLE)
        self.assertIn("| td on linear | 0.006 | **0.018** | 0.002 against 0.006: 0 of 100; "
                      "0.018 against 0.006: 100 of 100 |", step_table({TRAINING: journal}, SIZE))

    def test_a_stop_anywhere_repeats_and_loses_nothing(self) -> None:
        late = WHOLE + ["0.006 for 60"]
        for stop in range(len(late)):
            before, after = Script(("0.018 for 60",), stop), Script(("0.018 for 60",))
            with self.assertRaisesRegex(SystemExit, "interrupted"):
                self.train(before, str(stop))
            journal = self.train(after, str(stop))
            self.assertEqual((before.done, after.done), (late[:stop], late[stop:]))
            self.assertEqual((journal.chosen, journal.diverged), (0.006, [0.018]))

    def test_a_trial_that_diverges_does_not_play(self) -> None:
        script = Script(("0.018 for 6",))
        self.assertIn("0.018 diverged", step_table({TRAINING: self.train(script)}, SIZE))
        self.assertEqual(script.done, TRIALS + ["0.002 against 0.006", "0.006 for 60"])

    def test_a_default_that_diverges_loses_too(self) -> None:
        script = Script(("0.006 for 6", "0.018 for 6"))
        self.train(script)
        self.assertEqual(script.done, TRIALS + ["0.002 for 60"])

    def test_it_stops_if_all_diverge(self) -> None:
        with self.assertRaisesRegex(SystemExit, "td on linear diverged at every step"):
            self.train(Script(tuple(TRIALS)))

    def test_every_training_plays_in_its_own_way_with_weights_that_exist(self) -> None:
        script = Script()
        with mock.patch("subprocess.run", script):
            Ladder(Engine("engine", "peer", self.folder), SIZE, 1).train_all()
        self.assertEqual(script.done.count("0.018 for 3"), 3)  # the trainings with half the time
        for stem, player in (("pgleaf-nnue", "alphabeta"), ("tdleaf-nnue-half", "puct"),
                             ("policy-gradient-policy-half", "policy")):
            match = next(each for each in script.matches if f"{stem}-0.018.gz" in each)
            self.assertEqual(match.count(f"Search={player}"), 2)
            self.assertIn("--tc nodes=500", match)

    def test_the_built_in_weights_may_not_stand_in(self) -> None:
        remark = "Goyo (A) says: cannot read a.gz; playing with the built-in weights instead"
        done = CompletedProcess([""], 0, '{"interrupted": false}', remark)
        with mock.patch("subprocess.run", return_value=done):
            with self.assertRaisesRegex(SystemExit, "cannot read a.gz"):
                Engine("engine", "peer", self.folder).match([], 2, "nodes=1", 1)

    def test_a_folder_of_other_rules_is_refused(self) -> None:
        claim(self.folder, SIZE)
        claim(self.folder, SIZE)
        with self.assertRaisesRegex(SystemExit, "another size"):
            claim(self.folder, SIZES["quick"])
        (self.folder / "size.txt").write_text("Size(seconds=60, move_ms=10, games=10, rounds=6)")
        with self.assertRaisesRegex(SystemExit, "without the search for steps"):
            claim(self.folder, SIZE)


if __name__ == "__main__":
    unittest.main()
