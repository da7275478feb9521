"""How the ladder runs the engine: one training or one match, and stopping at Ctrl-C."""

from __future__ import annotations

import json
import re
import shlex
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ladder_systems import PEER, System, Training

INTERRUPTED = threading.Event()
HOW_TO_GO_ON = "interrupted; run the same command to go on"
OMENS = {"running away": "the weights ran away", "nothing was learned": "too short to learn"}


class Diverged(Exception):
    pass


def say(text: str) -> None:
    """In one write, so that the lines of two jobs do not mix."""
    print(f"{text}\n", end="", flush=True)


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    """Ctrl-C reaches the engine too, which saves its work and ends as if it had finished."""
    if INTERRUPTED.is_set():
        sys.exit(HOW_TO_GO_ON)
    done = subprocess.run(command, capture_output=True, text=True)
    if INTERRUPTED.is_set() or "add --resume" in done.stdout:
        sys.exit(HOW_TO_GO_ON)
    if done.returncode != 0 and "learning diverged" in done.stderr:
        raise Diverged(done.stderr.strip())
    if done.returncode != 0:
        sys.exit(f"{shlex.join(command)} failed: {done.stderr.strip()}")
    return done


@dataclass(frozen=True)
class Engine:
    path: str
    peer: str
    folder: Path

    def weights(self, training: Training) -> Path:
        return self.folder / training.file_name()

    def learn_command(self, training: Training, out: Path) -> list[str]:
        start = str(self.weights(training.start)) if training.start else "zero"
        return [self.path, "learn", "--method", training.method, "--model", training.model,
                "--from", start, "--threads", "1", "--no-match", "--report-games", "0",
                "--out", str(out)]

    def default_step(self, training: Training) -> float:
        """A run's report lists its settings, and one game is enough to get a report."""
        with tempfile.TemporaryDirectory(dir=self.folder) as scratch:
            out = Path(scratch, training.file_name())
            run([*self.learn_command(training, out), "--games", "1"])
            report = Path(f"{out}.html").read_text(encoding="utf-8")
        found = re.search(r"--step=([0-9.e+-]+)", report)
        if not found:
            sys.exit(f"{self.path} does not report the step of {training.name()}")
        return float(found[1])

    def learn(self, training: Training, step: float, seconds: float, out: Path) -> bool:
        """Goes on from `out`'s checkpoint, if it has one. False if learning diverges."""
        try:
            done = run([*self.learn_command(training, out), "--step", str(step),
                        "--seconds", f"{seconds:g}", "--cpu-time", "--resume"])
        except Diverged:
            return False
        for words, omen in OMENS.items():
            if words in done.stdout + done.stderr:
                say(f"{training.title()}: {omen} at step {step:g}")
        return True

    def seat(self, system: System, letter: str,
             stand_ins: dict[Training, Path] | None = None) -> list[str]:
        """One side of a match, with other files for the trainings in `stand_ins`."""
        if system.player == PEER:
            return [shlex.quote(self.peer)]
        options = [f"Search={system.player}", "USI_OwnBook=false"]
        for option, training in (("EvalFile", system.value), ("PolicyFile", system.policy)):
            if training:
                path = (stand_ins or {}).get(training, self.weights(training))
                options.append(f"{option}={path}")
        return [shlex.quote(self.path)] + [f"--{letter}-option={each}" for each in options]

    def match(self, seats: list[str], games: int, control: str, seed: int) -> dict[str, Any]:
        done = run([self.path, "match", *seats, "--json", "--games", str(games), "--tc", control,
                    "--margin", "5000", "--seed", str(seed)])
        tally: dict[str, Any] = json.loads(done.stdout)
        if tally["interrupted"]:
            sys.exit(HOW_TO_GO_ON)
        # The built-in weights would win the match in the name of the file that they replace.
        if unusable := re.search(r"says: (.*); playing with the built-in", done.stderr):
            sys.exit(f"{unusable[1]}; delete {self.folder} to start again")
        return tally
