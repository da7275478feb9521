#!/usr/bin/env python3
"""Finds the move that lost each of a player's games, and what its search overlooked there."""

from __future__ import annotations

import argparse
import math
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from common import output_of

WIN_CHANCE_CENTIPAWNS = 600  # of every score that the engine reports: see engine/eval/weights.h
LEAST_ERROR, LOST = 0.08, 0.25  # winning chances
SIDES = ("sente", "gote")
PLAYER = re.compile(r"^# (?:Sente|Gote): (.+)$", re.MULTILINE)
MARKED_MOVE = re.compile(r"^ *(\d+) +(sente|gote) .* (\d+)% to +(\d+)% +better (\S+)",
                         re.MULTILINE)


@dataclass(frozen=True)
class Loss:
    number: int
    side: str
    start: str
    moves: list[str]
    opening: int  # plies that were given, and not chosen


@dataclass(frozen=True, order=True)
class Mistake:
    cost: int  # points of winning chance
    ply: int
    better: str


@dataclass(frozen=True)
class Verdict:
    move: str
    chance: float  # the mover's
    depth: int


def losses_of(player: str, records: str) -> Iterator[Loss]:
    """`records` is USI lines with notes."""
    notes: dict[str, str] = {}
    number = 0
    for line in records.splitlines():
        if line.startswith("#"):
            name, _, value = line[1:].partition(":")
            notes[name.strip().lower()] = value.strip()
        elif line.startswith("position"):
            number += 1
            start, _, moves = line.partition(" moves ")
            times = notes.get("milliseconds", "").split()
            opening = next((ply for ply, time in enumerate(times) if time != "-"), 0)
            for side, winner in (SIDES, SIDES[::-1]):
                if notes.get(side) == player and notes.get("result", "").startswith(winner):
                    yield Loss(number, side, start, moves.split(), opening)
            notes = {}


class Searcher:
    def __init__(self, engine: str) -> None:
        self.process = subprocess.Popen([engine], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        encoding="utf-8", errors="replace")

    def search(self, start: str, moves: list[str], limit: str) -> Verdict:
        assert self.process.stdin and self.process.stdout
        print(f"usinewgame\n{start} moves {' '.join(moves)}\ngo {limit}",
              file=self.process.stdin, flush=True)
        chance, depth = 0.0, 0
        for line in self.process.stdout:
            if line.startswith("bestmove"):
                return Verdict(line.split()[1], chance, depth)
            if found := re.match(r"info depth (\d+) .*score (cp|mate) (\S+)", line):
                depth = int(found[1])
                chance = (1 / (1 + math.exp(-int(found[3]) / WIN_CHANCE_CENTIPAWNS))
                          if found[2] == "cp" else float(found[3][0] != "-"))
        sys.exit("the engine ended during a search")


def worst_mistake(loss: Loss, analysis: str) -> Mistake | None:
    """Of the loser's moves that `engine analyse` marked."""
    return max((Mistake(int(before) - int(after), int(number) - 1, better)
                for number, side, before, after, better in MARKED_MOVE.findall(analysis)
                if side == loss.side and int(number) > loss.opening), default=None)


def cause_of(searcher: Searcher, loss: Loss, ply: int, nodes: int, deep_nodes: int) -> str:
    """Walks down the refutation with the depth that was left at each ply: the winner plays the deep
    search's moves, and the loser the shallow one's. Where that suddenly sees the truth, the move
    before was pruned or reduced."""
    before, line = loss.moves[:ply], loss.moves[:ply + 1]
    reach = searcher.search(loss.start, before, f"nodes {nodes}").depth
    believed = searcher.search(loss.start, before, f"depth {reach} searchmoves {line[-1]}")
    for depth in range(reach - 2, 0, -2):
        truth = searcher.search(loss.start, line, f"nodes {deep_nodes}")
        if truth.move == "resign" or believed.chance - (1 - truth.chance) < LEAST_ERROR:
            return "not repeated by a fresh search"
        line.append(truth.move)
        seen = searcher.search(loss.start, line, f"depth {depth}")
        if seen.chance < (believed.chance + 1 - truth.chance) / 2:
            kind = "drop" if "*" in truth.move else "move"
            return f"an overlooked {kind}" + (" that mates" if truth.chance == 1 else "")
        line.append(seen.move)
    return "the horizon"


def was_lost_at_once(searcher: Searcher, loss: Loss, deep_nodes: int) -> bool:
    chance = searcher.search(loss.start, loss.moves[:loss.opening], f"nodes {deep_nodes}").chance
    gote_began = loss.start.split()[3:4] == ["w"]
    mover = SIDES[(gote_began + loss.opening) % 2]
    return (chance if mover == loss.side else 1 - chance) < LOST


def diagnose(searcher: Searcher, loss: Loss,
             flags: argparse.Namespace) -> tuple[str, Mistake | None]:
    if was_lost_at_once(searcher, loss, flags.deep_nodes):
        return "the opening", None
    with tempfile.TemporaryDirectory() as scratch:
        mistake = worst_mistake(loss, output_of(
            flags.engine, "analyse", flags.games, "--game", str(loss.number),
            "--nodes", str(flags.deep_nodes), "--out", str(Path(scratch, "review.html"))))
    if mistake is None:
        return "no single mistake", None
    return cause_of(searcher, loss, mistake.ply, flags.nodes, flags.deep_nodes), mistake


def study(flags: argparse.Namespace) -> None:
    records = output_of(flags.engine, "convert", flags.games, "--to", "usi", "--notes")
    losses = list(losses_of(flags.player, records))
    if not losses:
        names = sorted(set(PLAYER.findall(records)))
        sys.exit(f"{flags.games} has no game that a player named {flags.player} lost; " +
                 (f"its players are {', '.join(names)}" if names else
                  "it names no players, which a .usi file does only with --notes"))
    searcher = Searcher(flags.engine)
    causes: Counter[str] = Counter()
    for done, loss in enumerate(losses, 1):
        cause, mistake = diagnose(searcher, loss, flags)
        causes[cause] += 1
        print(f"{done} of {len(losses)}, game {loss.number}: {cause}", file=sys.stderr)
        if mistake:
            print(f"# In place of {loss.moves[mistake.ply]}: {cause}")
            print(loss.start, "moves", *loss.moves[:mistake.ply], mistake.better, flush=True)
    for cause, count in causes.most_common():
        print(f"{count:4} {cause}", file=sys.stderr)


def node_count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f'needs a whole number above 0, not "{text}"')
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="It prints USI lines that end with the better move.")
    parser.add_argument("engine")
    parser.add_argument("games", help="a record file, with the players' names and the results")
    parser.add_argument("--player", default="Goyo", help="whose losses (Goyo)")
    parser.add_argument("--nodes", required=True, type=node_count, help="that it had for a move")
    parser.add_argument("--deep-nodes", type=node_count, default=300000,
                        help="for the truth (300000)")
    try:
        study(parser.parse_args())
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
