"""The ladder's ratings, and the tables and the plot that show them."""

import re
from pathlib import Path

from common import write_whole
from science import ELO_PER_LOGIT, Figure, as_svg, np, optimize, special, stats
from ladder_steps import Journal, score
from ladder_systems import PEER, SYSTEMS, Size, Training

Result = tuple[str, str, float, int]  # two names, the first one's points, and the games


def ratings(results: list[Result]) -> dict[str, tuple[float, float]]:
    """Each system's Elo above the peer's and half its 95% interval, by the Bradley-Terry maximum
    likelihood. A little of a drawn game in each match keeps clean sweeps finite."""
    names = [system.name() for system in SYSTEMS if system.player != PEER]
    # A row for each match: +1 for its first system and -1 for its second. The peer stays at zero.
    design = np.array([[(name == first) - (name == second) for name in names]
                       for first, second, _, _ in results]).reshape(-1, len(names))
    points = np.array([result[2] for result in results]) + 0.1
    games = np.array([result[3] for result in results]) + 0.2
    ridge = 1e-6  # gives a system without games a rating too

    def loss(logits: np.ndarray) -> tuple[float, np.ndarray]:
        lead = design @ logits
        return (games @ np.logaddexp(0, lead) - points @ lead + ridge * logits @ logits / 2,
                design.T @ (games * special.expit(lead) - points) + ridge * logits)

    def curvature(logits: np.ndarray) -> np.ndarray:
        chance = special.expit(design @ logits)
        return design.T * (games * chance * (1 - chance)) @ design + ridge * np.eye(len(names))

    logits = optimize.minimize(loss, np.zeros(len(names)), jac=True, hess=curvature,
                               method="trust-exact").x
    margins = stats.norm.ppf(0.975) * np.sqrt(np.diag(np.linalg.inv(curvature(logits))))
    return {PEER: (0, 0)} | {name: (ELO_PER_LOGIT * float(logit), ELO_PER_LOGIT * float(margin))
                             for name, logit, margin in zip(names, logits, margins)}


def ranked(results: list[Result]) -> list[tuple[str, float, float]]:
    rows = [(name, elo, margin) for name, (elo, margin) in ratings(results).items()]
    return sorted(rows, key=lambda row: -row[1])


def table(results: list[Result], size: Size) -> str:
    lines = [f"Training for each system: {size.seconds:g} s of processor time. Play: "
             f"{sum(result[3] for result in results)} games at {size.move_ms} ms a move.", "",
             "| system | Elo | 95% interval | games |", "| --- | ---: | ---: | ---: |"]
    for name, elo, margin in ranked(results):
        games = sum(result[3] for result in results if name in result[:2])
        interval = "" if name == PEER else f"±{margin:.0f}"
        lines.append(f"| {name} | {round(elo):+} | {interval} | {games} |")
    return "\n".join(lines) + "\n"


def step_table(journals: dict[Training, Journal], size: Size) -> str:
    lines = [f"Each step was tried for {size.trial_seconds:g} s, or half of that where marked, and "
             f"played at {size.trial_nodes} nodes a move.", "",
             "| training | default step | chosen | trials |", "| --- | ---: | ---: | --- |"]
    for training, journal in journals.items():
        trials = [f"{name}: {score(pairs)}" for name, pairs in journal.matches.items()]
        trials += [f"{step:g} diverged" for step in journal.diverged]
        mark = "" if journal.chosen == journal.steps[0] else "**"
        lines.append(f"| {training.title()} | {journal.steps[0]:g} | "
                     f"{mark}{journal.chosen:g}{mark} | {'; '.join(trials)} |")
    return "\n".join(lines) + "\n"


def plot(results: list[Result]) -> str:
    rows = ranked(results)
    figure = Figure(figsize=(8, 0.26 * len(rows) + 0.7), constrained_layout=True)
    axes = figure.subplots()
    for name, elo, margin in reversed(rows):
        axes.errorbar(elo, name, xerr=margin, fmt="o", color="C1" if name == PEER else "C0")
    axes.axvline(0, color="grey", linewidth=1, zorder=0)
    axes.grid(axis="x", alpha=0.3)
    axes.set_xlabel(f"Elo above {PEER}, with 95% intervals")
    return as_svg(figure)


def publish(docs: Path, text: str, picture: str) -> None:
    page = (docs / "ladder.md").read_text(encoding="utf-8")
    shown = f"{text}\n![The ratings and their intervals](ladder.svg)\n\n"
    page = re.sub(r"(?s)(?<=<!-- table -->\n).*(?=<!-- end -->)", lambda _: shown, page)
    write_whole(docs / "ladder.md", page)
    write_whole(docs / "ladder.svg", picture)
