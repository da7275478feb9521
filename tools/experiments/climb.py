#!/usr/bin/env python3
"""Plays weights against a reference, adds the result to a table, and plots Elo by training time."""

import argparse
import csv
import io
import json
import re
import shlex
import sys
from pathlib import Path

from common import output_of, write_whole
from science import Figure, as_svg, np

COLUMNS = ["minutes", "games", "checksum", "match_games", "elo", "elo_low", "elo_high"]
NODES = 2000
OPENINGS = "v1"  # a set that never changes, since Elo from different sets cannot share a plot
Row = dict[str, str]


def measure(engine: str, weights: str, reference: str, games: int) -> Row:
    facts = dict(re.findall(r"^(\w+): (.*)$", output_of(engine, "weights", weights), re.MULTILINE))
    players = [shlex.join([engine, "--weights", path]) for path in (weights, reference)]
    match = json.loads(output_of(
        engine, "match", *players, "--games", str(games), "--tc", f"nodes={NODES}", "--json",
        "--option", "USI_OwnBook=false", "--option", "USI_Hash=4", "--concurrency", "2",
        "--adjudicate", "2500", "--adjudicate-moves", "2", "--openings", OPENINGS,
        shows_progress=True))
    elo = {key: f"{match[key]:.0f}" for key in ("elo", "elo_low", "elo_high")}
    return {"games": facts["games"], "checksum": facts["checksum"],
            "match_games": str(match["games"]), **elo}


def read_table(path: Path) -> list[Row]:
    if not path.exists():
        return []
    reader = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig", errors="replace")))
    if reader.fieldnames != COLUMNS:
        sys.exit(f"{path} is not a table of this script: its first line is not {','.join(COLUMNS)}")
    return list(reader)


def plot(rows: list[Row]) -> str:
    minutes, elo, low, high = (np.array([0.0] + [float(row[key]) for row in rows])
                               for key in ("minutes", "elo", "elo_low", "elo_high"))
    figure = Figure(figsize=(5.6, 3.6), constrained_layout=True)
    axes = figure.subplots()
    axes.errorbar(minutes, elo, [elo - low, high - elo], marker="o", elinewidth=1)
    axes.set(xlabel="minutes of training on two cores",
             ylabel=f"Elo gained, at {NODES:,} nodes a move")
    axes.grid(alpha=0.3)
    return as_svg(figure)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine")
    parser.add_argument("weights")
    parser.add_argument("--reference", required=True, help="the weights that training began with")
    parser.add_argument("--minutes", required=True, type=float, help="of all training since those")
    parser.add_argument("--games", type=int, default=2000, help="in the match (2000)")
    parser.add_argument("--table", type=Path, default=Path("docs/climb.csv"),
                        help="its plot goes beside it, as .svg (docs/climb.csv)")
    flags = parser.parse_args()
    rows = read_table(flags.table)
    new = {"minutes": f"{flags.minutes:g}",
           **measure(flags.engine, flags.weights, flags.reference, flags.games)}
    rows = [row for row in rows if row["checksum"] != new["checksum"]] + [new]
    rows.sort(key=lambda row: float(row["minutes"]))
    lines = [COLUMNS] + [[row[key] for key in COLUMNS] for row in rows]
    write_whole(flags.table, "".join(",".join(line) + "\n" for line in lines))
    write_whole(flags.table.with_suffix(".svg"), plot(rows))
    print(f"Elo {new['elo']} ({new['elo_low']} to {new['elo_high']}; {new['match_games']} games)")


if __name__ == "__main__":
    main()
