#!/usr/bin/env python3
"""The study of lost games, and the positions that it has given.

Usage: tests/tools/lost_games.py ENGINE
"""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ENGINE = sys.argv.pop(1)


def game(sente: str, gote: str, winner: str, moves: str, times: str) -> str:
    return (f"# Sente: {sente}\n# Gote: {gote}\n# Milliseconds: {times}\n"
            f"# Result: {winner} wins by resignation\nposition startpos moves {moves}\n")


def study(games: str, nodes: str = "500") -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "games.usi")
        path.write_text(games)
        return subprocess.run([sys.executable, "tools/experiments/losses.py", ENGINE, path,
                               "--nodes", nodes, "--deep-nodes", "5000"],
                              capture_output=True, text=True)


class Study(unittest.TestCase):
    GIFT = "2e3d 5a5d 5e5d"  # gote gives a rook for a pawn

    def test_it_names_the_losers_mistake_and_a_better_move(self) -> None:
        done = study(game("Goyo", "Other", "sente", self.GIFT, "1 1 1") +
                     game("Other", "Goyo", "sente", self.GIFT, "1 1 1"))
        self.assertIn("1 of 1, game 2", done.stderr)
        self.assertRegex(done.stdout,
                         r"^# In place of 5a5d: .*\nposition startpos moves 2e3d (?!5a5d)\w+\n$")

    def test_a_move_that_was_given_is_not_blamed(self) -> None:
        done = study(game("Other", "Goyo", "sente", self.GIFT, "- - 1"))
        self.assertEqual((done.stdout, done.stderr.splitlines()[-1]), ("", "   1 the opening"))

    def test_a_file_without_a_loss_is_refused(self) -> None:
        done = study(game("Goyo", "Other", "sente", self.GIFT, "1 1 1"))
        self.assertEqual(done.returncode, 1)
        self.assertIn("no game that a player named Goyo lost; its players are Goyo, Other",
                      done.stderr)
        self.assertIn("--notes", study(f"position startpos moves {self.GIFT}\n").stderr)

    def test_a_search_needs_nodes(self) -> None:
        for nodes in ("0", "-5", "many"):
            done = study(game("Other", "Goyo", "sente", self.GIFT, "1 1 1"), nodes)
            self.assertEqual(done.returncode, 2)
            self.assertIn("--nodes: needs a whole number above 0", done.stderr)


class Suite(unittest.TestCase):
    def test_a_deeper_search_finds_many_of_the_better_moves(self) -> None:
        """A search of a few plies finds about 18 of the 60."""
        found = 0
        with subprocess.Popen([ENGINE], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              text=True) as engine:
            assert engine.stdin and engine.stdout
            lines = Path("tests/data/losses.usi").read_text()
            for position, better in re.findall(r"^(position .*) (\S+)$", lines, re.MULTILINE):
                print(f"usinewgame\n{position}\ngo nodes 60000", file=engine.stdin, flush=True)
                answer = next(line for line in engine.stdout if line.startswith("bestmove"))
                found += answer.split()[1] == better
        self.assertGreaterEqual(found, 29)


if __name__ == "__main__":
    unittest.main()
