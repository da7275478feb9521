#!/usr/bin/env python3
"""Reruns the experiment of Morioka and Igarashi's PGLeaf paper. Run it again to go on."""

import argparse
import csv
import json
import math
import os
import shlex
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Callable, Optional

from common import write_whole
from paper_guards import lead_in_guards
from paper_results import (
    HISTORY_REWARDS, METHODS, OUTSIDER, PAPER_REWARDS, REWARDS, UNTRAINED, Player, Results,
    SeedResults, draw_curves, write_page)
from paper_statistics import Score

NOISE = math.sqrt(0.001)  # the paper's, in units of the evaluation
FAULTS = {"time", "illegal move", "crash", "hang", "flood"}
MATCH_SEEDS = 10 ** 15  # `engine match` takes fewer seeds than `engine learn`
Job = tuple[str, Callable[[], None]]


class Failure(Exception):
    pass


class Experiment:
    """Every job leaves its result in the folder, and costs next to nothing a second time."""

    def __init__(self, flags: argparse.Namespace) -> None:
        self.flags = flags
        self.folder: Path = flags.folder.resolve()
        self.engine = str(flags.engine.resolve())
        self.seeds: list[int] = [flags.seed] if "seed" in flags else [*range(1, flags.seeds + 1)]
        self.first_seed = self.seeds[0]
        self.results = Results(flags.stages, {seed: SeedResults() for seed in self.seeds})
        self.children: list[subprocess.Popen[str]] = []
        self.lock = threading.Lock()
        self.stopping = False

    def run(self, *words: object, folder: Optional[Path] = None) -> str:
        with self.lock:
            if self.stopping:
                raise Failure("interrupted")
            child = subprocess.Popen(
                [self.engine, *map(str, words)], cwd=folder, text=True, errors="replace",
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
            self.children.append(child)
        out, errors = child.communicate()
        if child.returncode != 0:
            raise Failure(errors.splitlines()[-1] if errors else f"engine {words[0]} was killed")
        return out

    def stop(self) -> None:
        with self.lock:
            self.stopping = True
            for child in self.children:
                child.terminate()

    def keep_settings(self) -> None:
        """Results of other settings must not be mixed in. Other seeds may join at any time."""
        names = ["stages", "match_games", "tc", "opponent", "opponent_tc", "learn_flags"]
        settings = {name: getattr(self.flags, name) for name in names}
        path = self.folder / "settings.json"
        earlier = json.loads(path.read_text(encoding="utf-8")) if path.exists() else settings
        for name in names:
            if earlier.get(name) != settings[name]:
                raise Failure(f"{self.folder} holds an experiment with --{name.replace('_', '-')} "
                              f"{earlier.get(name)}; remove it, or give another --folder")
        self.first_seed = earlier.get("seed", self.first_seed)
        for seed in self.seeds:
            (self.seed_folder(seed) / "matches").mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps(settings | {"seed": self.first_seed}))

    def seed_folder(self, seed: int) -> Path:
        """The seed that began the folder stays at its top, so that one seed needs no sub-folder."""
        return self.folder if seed == self.first_seed else self.folder / f"seed-{seed}"

    def weights(self, seed: int, player: Player) -> Path:
        if player == UNTRAINED:
            return self.seed_folder(seed) / "untrained.gz"
        return self.seed_folder(seed) / f"{player.method}-{player.reward}.gz.{player.games}.gz"

    def learn(self, seed: int, out: Path, games: int, *words: object) -> None:
        self.run("learn", "--preset", "paper", *shlex.split(self.flags.learn_flags), *words,
                 "--seed", seed, "--games", games, "--out", out, "--threads", 1,
                 "--no-match", "--report-games", 0, "--resume")

    def train(self, seed: int, method: str, reward: str) -> None:
        stages = self.flags.stages
        out = self.seed_folder(seed) / f"{method}-{reward}.gz"
        self.learn(seed, out, stages[-1], "--method", method, "--reward", reward,
                   "--snapshots", ",".join(map(str, stages)))
        if not self.weights(seed, Player(method, reward, stages[-1])).exists():
            raise Failure(f"{out} was interrupted")
        with open(f"{out}.csv", encoding="utf-8") as log:
            self.results.seeds[seed].logs[method, reward] = [
                {name: float(cell) for name, cell in row.items() if cell}
                for row in csv.DictReader(log)]

    def seat(self, seed: int, letter: str, player: Player) -> list[str]:
        if player == OUTSIDER:
            return [self.flags.opponent, f"--{letter}-tc", self.flags.opponent_tc]
        path = self.weights(seed, player)
        scale = float(self.run("weights", path).split("scale: ")[1].split()[0])
        options = [f"EvalFile={path}", f"EvalNoise={round(NOISE * scale)}", "USI_OwnBook=false",
                   "USI_Hash=1"]
        return [self.engine] + [f"--{letter}-option={option}" for option in options]

    def play(self, seed: int, first: Player, second: Player) -> None:
        path = self.seed_folder(seed) / "matches" / f"{first}_{second}.json"
        # An outsider without noise would answer a line alike each time, and lose the same game.
        openings = [] if second == OUTSIDER else ["--openings", "startpos"]
        record = path.with_suffix(".usi")
        if not path.exists():
            record.unlink(missing_ok=True)  # a match would add to an interrupted one's games
            # Seeds that shared their openings and noise would share their luck.
            text = self.run("match", *self.seat(seed, "a", first), *self.seat(seed, "b", second),
                            "--json", "--games", self.flags.match_games, "--tc", self.flags.tc,
                            "--seed", seed % MATCH_SEEDS, *openings, "--concurrency", 1,
                            "--out", record, folder=path.parent)
            if json.loads(text)["interrupted"]:
                raise Failure(f"{path} was interrupted")
            write_whole(path, text)
        match = json.loads(path.read_text(encoding="utf-8"))
        self.results.seeds[seed].scores[first, second] = Score(match["elo"], match["elo_low"],
                                                               match["elo_high"])
        with self.lock:
            self.results.forfeits += sum(sum(counts.values()) for cause, counts
                                         in match["causes"].items() if cause in FAULTS)
        if second == OUTSIDER:
            self.results.outsider_name = match["names"][1]
        elif first.reward != second.reward:
            self.results.seeds[seed].guard_leads[first] = lead_in_guards(
                record.read_text(encoding="utf-8"))

    def runs(self) -> list[Job]:
        # The slow methods first, so that no core ends up waiting for one.
        slow_first = sorted(METHODS, key=lambda method: "leaf" not in method)
        return [(f"{method} under {reward}, seed {seed}", partial(self.train, seed, method, reward))
                for method in slow_first for reward, methods in REWARDS.items()
                if method in methods for seed in self.seeds]

    def matches(self) -> list[Job]:
        pairs = [(UNTRAINED, OUTSIDER)]
        for games in self.flags.stages:
            for reward, methods in REWARDS.items():
                players = [Player(method, reward, games) for method in methods]
                pairs += [(player, OUTSIDER) for player in players]
                if reward in PAPER_REWARDS:
                    pairs += combinations(players, 2)
                if reward in HISTORY_REWARDS:
                    pairs += [(player, player._replace(reward="win")) for player in players]
        jobs: list[Job] = []
        for seed in self.seeds:
            jobs += [(f"{first} v {second}, seed {seed}", partial(self.play, seed, first, second))
                     for first, second in pairs if (first, seed) != (UNTRAINED, self.seeds[0])]
        return jobs

    def do_all(self, kind: str, jobs: list[Job]) -> None:
        began = time.monotonic()
        with ThreadPoolExecutor(self.flags.cores) as pool:
            names = {pool.submit(job): name for name, job in jobs}
            try:
                for done, future in enumerate(as_completed(names), 1):
                    future.result()
                    minutes = (time.monotonic() - began) / 60
                    left = f", about {minutes * (len(jobs) - done) / done:.0f} min left"
                    print(f"{kind} {done} of {len(jobs)}: {names[future]}"
                          f"{left if kind == 'match' else ''}", flush=True)
            except BaseException:
                self.stop()
                raise

    def carry_out(self) -> None:
        flags = self.flags
        self.keep_settings()
        for seed in self.seeds:
            self.learn(seed, self.weights(seed, UNTRAINED), 0)
        print("Trying the outside opponent against the untrained weights.", flush=True)
        self.play(self.seeds[0], UNTRAINED, OUTSIDER)
        for seed in self.seeds:
            print(f"Training seed {seed}; each run has its report in "
                  f"{self.seed_folder(seed)}/METHOD-REWARD.gz.html", flush=True)
        self.do_all("run", self.runs())
        self.do_all("match", self.matches())
        conditions = (f"{flags.match_games} games a pairing at `{flags.tc}`. The outside opponent "
                      f"is {self.results.outsider_name} at `{flags.opponent_tc}`.")
        write_whole(self.folder / "curves.svg", draw_curves(self.results))
        write_whole(self.folder / "results.md", write_page(self.results, conditions))
        print(f"The tables are in {self.folder}/results.md, and the curves in curves.svg.")


def stages(text: str) -> list[int]:
    numbers = sorted({int(word) for word in text.split(",")})
    if len(numbers) < 2 or numbers[0] < 1:
        raise ValueError(text)
    return numbers


def read_flags() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter,
        epilog="Example: tools/experiments/paper.py --stages 1000,10000 --tc nodes=1000 "
               "--folder short")
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    peer = shutil.which("fairy-stockfish") or "/usr/games/fairy-stockfish"
    add = parser.add_argument
    add("--engine", type=Path, default="build/engine", help="the program")
    add("--folder", type=Path, default="build/paper", help="for weights, logs and results")
    add("--stages", type=stages, default="1000,10000,100000", help="games learned at each test")
    seeds = parser.add_mutually_exclusive_group().add_argument
    seeds("--seeds", type=int, default="3", metavar="N", help="run all of it with seeds 1 to N")
    seeds("--seed", type=int, default=argparse.SUPPRESS, metavar="N", help="with this seed alone")
    add("--learn-flags", default="", help="for every training run, as --learn-flags='--depth 0'")
    add("--match-games", type=int, default=400, help="for each pairing")
    add("--tc", default="movetime=1", help="time control, as for `engine match`")
    add("--opponent", default=peer, help="the outside engine's command, with full paths")
    add("--opponent-tc", default="nodes=500", help="its time control")
    add("--cores", type=int, default=cores, help="jobs at once")
    flags = parser.parse_args()
    for name in ["seeds", "cores"]:
        if getattr(flags, name) < 1:
            parser.error(f"--{name} must be at least 1")
    return flags


def main() -> int:
    try:
        Experiment(read_flags()).carry_out()
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from here.", file=sys.stderr)
        return 130
    except (Failure, OSError) as failure:
        print(f"paper: {failure}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
