#!/usr/bin/env python3
"""Trains every system for the same processor time, and rates them all beside Fairy-Stockfish.

Each training first has a short search for its step size.
Stop it at any time: the same command goes on where it left off.
Example: tools/experiments/ladder.py build/engine --size quick --folder build/ladder/quick
"""

import argparse
import json
import os
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import write_whole
from ladder_engine import HOW_TO_GO_ON, INTERRUPTED, Diverged, Engine
from ladder_ratings import Result, plot, publish, ratings, step_table, table
from ladder_steps import Journal, Trainer
from ladder_systems import SIZES, SYSTEMS, TRAININGS, Size, System, Training, must_wait


class Ladder:
    def __init__(self, engine: Engine, size: Size, jobs: int) -> None:
        self.engine, self.size, self.jobs = engine, size, jobs
        self.journal = engine.folder / "matches.json"
        self.rounds: list[list[Result]] = []

    def train_all(self) -> dict[Training, Journal]:
        trainers = [Trainer(self.engine, self.size, each) for each in TRAININGS]
        with ThreadPoolExecutor(self.jobs) as pool:
            for later in (False, True):
                wave = [each for each in trainers if must_wait(each.training) == later]
                list(pool.map(Trainer.train, wave))
        return {each.training: each.journal for each in trainers}

    def play(self, first: System, second: System, seed: int) -> Result:
        seats = self.engine.seat(first, "a") + self.engine.seat(second, "b")
        tally = self.engine.match(seats, self.size.games, f"movetime={self.size.move_ms}", seed)
        return first.name(), second.name(), tally["wins"] + tally["draws"] / 2, tally["games"]

    def play_all(self) -> list[Result]:
        """Games between unequal systems tell little, so each round pairs those rated alike."""
        if self.journal.exists():
            self.rounds = json.loads(self.journal.read_text(encoding="utf-8"))
        for number in range(len(self.rounds), self.size.rounds):
            print(f"round {number + 1} of {self.size.rounds}", flush=True)
            elo = ratings(sum(self.rounds, []))
            order = sorted(SYSTEMS, key=lambda system: -elo[system.name()][0])
            pairs = list(zip(order, order[1 + number % 3:]))
            seeds = range(1 + number * len(SYSTEMS), sys.maxsize)
            with ThreadPoolExecutor(self.jobs) as pool:
                self.rounds.append(list(pool.map(self.play, *zip(*pairs), seeds)))
            write_whole(self.journal, json.dumps(self.rounds))
        return sum(self.rounds, [])


def claim(folder: Path, size: Size) -> None:
    """Work done under other rules must not be taken for part of this ladder."""
    folder.mkdir(parents=True, exist_ok=True)
    stamp = folder / "size.txt"
    if stamp.exists() and (held := stamp.read_text(encoding="utf-8")) != repr(size):
        kind = "of another size" if "trial_" in held else "trained without the search for steps"
        sys.exit(f"{folder} holds a ladder {kind}; delete it, or choose another --folder")
    write_whole(stamp, repr(size))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("engine")
    parser.add_argument("--size", choices=SIZES, default="full")
    parser.add_argument("--folder", type=Path, required=True, help="for weights and results")
    parser.add_argument("--docs", type=Path, help="also put the table and the plot in this manual")
    parser.add_argument("--peer", default="fairy-stockfish", help="the command that starts it")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs or games at once")
    parser.add_argument("--train-only", action="store_true", help="leave the timed games for later")
    flags = parser.parse_args()
    if flags.jobs < 1:
        parser.error("--jobs must be at least 1")
    peer = shutil.which(flags.peer) or shutil.which(flags.peer, path="/usr/games")
    if not peer:
        sys.exit(f"cannot find {flags.peer}; install it, or give --peer")
    size, folder = SIZES[flags.size], flags.folder.resolve()
    claim(folder, size)
    ladder = Ladder(Engine(os.path.abspath(flags.engine), peer, folder), size, flags.jobs)
    steps = step_table(ladder.train_all(), size)
    if INTERRUPTED.is_set():
        sys.exit(HOW_TO_GO_ON)
    if flags.train_only:
        print(f"\n{steps}", end="")
        return
    results = ladder.play_all()
    text, picture = f"{table(results, size)}\n{steps}", plot(results)
    write_whole(folder / "ladder.md", text)
    write_whole(folder / "ladder.svg", picture)
    if flags.docs:
        publish(flags.docs, text, picture)
    print(f"\n{text}\nThe plot is {folder / 'ladder.svg'}")


if __name__ == "__main__":
    signal.signal(signal.SIGINT, lambda *_: INTERRUPTED.set())
    try:
        main()
    except (Diverged, OSError) as error:
        sys.exit(str(error))
