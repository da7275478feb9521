"""How well each side of a match keeps its guards: what the `fortress` reward pays for."""

from statistics import fmean


def are_neighbours(first: str, second: str) -> bool:
    return max(abs(ord(a) - ord(b)) for a, b in zip(first, second)) == 1


def mean_guards(moves: list[str]) -> list[float]:
    """Sente's and gote's, over the positions after each USI move of a game from the start."""
    kings, generals = ["5e", "1a"], [{"4e", "3e"}, {"2a", "3a"}]
    sums = [0, 0]
    for ply, move in enumerate(moves):
        mover, origin, target = ply % 2, move[:2], move[2:4]
        generals[1 - mover].discard(target)
        if origin == kings[mover]:
            kings[mover] = target
        if origin in generals[mover]:
            generals[mover] ^= {origin, target}
        for side in (0, 1):
            sums[side] += sum(are_neighbours(square, kings[side]) for square in generals[side])
    return [total / max(len(moves), 1) for total in sums]


def lead_in_guards(record: str) -> float:
    """Of the player who is sente in the first of these USI games, and in every second one."""
    games = [mean_guards(line.split()[3:]) for line in record.splitlines()]
    return fmean(guards[n % 2] - guards[1 - n % 2] for n, guards in enumerate(games))
