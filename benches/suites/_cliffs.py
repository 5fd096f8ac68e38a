"""Makes questions of the kinds in corpus/cliffs at any size, with answers found another way."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import comb, prod
from random import Random

Cell = tuple[int, int]


@dataclass
class Question:
    text: str
    names: list[str]
    """Variables that a further rule may be about."""
    answers: dict[str, str]
    """By command, in the words of ANSWERS.tsv."""


def parity(rng: Random, equations: int, size: int) -> Question:
    """Each equation has half of the variables, and a hidden assignment meets them all."""
    hidden, lines = rng.getrandbits(size), []
    basis: dict[int, int] = {}
    for _ in range(equations):
        chosen = rng.sample(range(size), size // 2 - rng.randrange(2))
        row = sum(1 << index for index in chosen)
        is_odd = (row & hidden).bit_count() % 2
        lines.append(" ^ ".join([f"x{index}" for index in chosen] + ["true"] * (1 - is_odd)))
        for bit, other in basis.items():
            row ^= other if row & bit else 0
        if row:
            lowest = row & -row
            basis = {bit: other ^ row if other & lowest else other for bit, other in basis.items()}
            basis[lowest] = row
    answers = {
        "solve": "sat",
        "count": str(2 ** (size - len(basis))),
        "models --limit 1000": "1000 models",
        "backbone": f"{sum(bit == row for bit, row in basis.items())} forced",
    }
    return Question("\n".join(lines), [f"x{index}" for index in range(size)], answers)


def odd_matching(rng: Random, vertices: int) -> Question:
    """A perfect matching of an odd number of vertices, on six random cycles."""
    edges: list[list[str]] = [[] for _ in range(vertices)]
    for cycle in range(6):
        order = rng.sample(range(vertices), vertices)
        for place, vertex in enumerate(order):
            for end in vertex, order[place - 1]:
                edges[end].append(f"e[{cycle},{vertex}]")
    text = "\n".join(f"exactly(1, {', '.join(names)})" for names in edges)
    return Question(text, [names[0] for names in edges], {"solve": "unsat"})


def few_of_many(_: Random, few: int, many: int) -> Question:
    count = sum(comb(many, chosen) for chosen in range(few + 1))
    names = [f"x[{index + 1}]" for index in range(many)]
    return Question(f"atmost({few}, x[i] for i in 1..{many})", names, {"count": str(count)})


def minesweeper(rng: Random, height: int, width: int) -> Question:
    """A fifth of the cells are mines, and the safe ones of a block in the corner are open."""
    cells = list(product(range(height), range(width)))
    mines = set(rng.sample(cells, len(cells) * 99 // 480))
    opened = [(r, c) for r, c in cells if r < height // 2 and c < 8 and (r, c) not in mines]

    def name(cell: Cell) -> str:
        return f"m[{cell[0]},{cell[1]}]"

    def around(cell: Cell) -> list[Cell]:
        return [it for it in cells if max(abs(it[0] - cell[0]), abs(it[1] - cell[1])) == 1]

    clues = [(around(cell), len(mines.intersection(around(cell)))) for cell in opened]
    lines = [
        f"!{name(cell)} & exactly({count}, {', '.join(map(name, near))})"
        for cell, (near, count) in zip(opened, clues)
    ]
    lines.append(f"exactly({len(mines)}, {', '.join(map(name, cells))})")
    # Cell by cell along the edge: the ways to each state of what the clues and the total still lack.
    edge = sorted({cell for near, _ in clues for cell in near}.difference(opened))
    ways = Counter({(*(count for _, count in clues), len(mines)): 1})
    for cell in edge:
        steps = [cell in near for near, _ in clues] + [True]
        left = [sum(it > cell and it in edge for it in near) for near, _ in clues] + [len(cells)]
        following: Counter[tuple[int, ...]] = Counter()
        for (state, count), is_mine in product(ways.items(), (0, 1)):
            after = tuple(lack - is_mine * step for lack, step in zip(state, steps))
            if all(0 <= lack <= most for lack, most in zip(after, left)):
                following[after] += count
        ways = following
    inner = len(cells) - len(edge) - len(opened)
    total = sum(count * comb(inner, state[-1]) for state, count in ways.items())
    covered = [name(cell) for cell in cells if cell not in opened]
    return Question("\n".join(lines), covered, {"count": str(total)})


def knapsack(rng: Random, items: int) -> Question:
    """A weight is written by repeating the operand."""
    weights = [rng.randint(1, 20) for _ in range(items)]
    ways = [1] + [0] * (sum(weights) // 3)
    for weight in weights:
        ways = [count + (ways[at - weight] if at >= weight else 0) for at, count in enumerate(ways)]
    names = [f"x{index}" for index in range(items)]
    operands = ", ".join(name for name, weight in zip(names, weights) for _ in range(weight))
    return Question(f"atmost({len(ways) - 1}, {operands})", names, {"count": str(sum(ways))})


def reordered(rng: Random, size: int) -> Question:
    names = [f"x[{index}]" for index in range(size)]
    sides = (f"atmost({size // 2}, {', '.join(it)})" for it in (names, rng.sample(names, size)))
    return Question(" <-> ".join(sides), names, {"valid": "valid"})


def feature_tree(rng: Random, features: int, fewest: int, most: int) -> Question:
    """Each feature's children are optional, alternatives, or a choice of at least one."""
    lines, groups, made = ["f0"], list[tuple[range, int]](), 1
    while made < features:
        parent, children = len(groups), range(made, made + rng.randint(fewest, most))
        names, kind = [f"f{child}" for child in children], rng.randrange(3)
        lines += [f"{name} -> f{parent}" for name in names]
        if kind:
            rule = " | ".join(names) if kind == 1 else f"exactly(1, {', '.join(names)})"
            lines.append(f"f{parent} -> {rule}")
        groups.append((children, kind))
        made = children.stop
    counts = [1] * made
    for parent, (children, kind) in reversed(list(enumerate(groups))):
        below = [counts[child] for child in children]
        counts[parent] = sum(below) if kind == 2 else prod(count + 1 for count in below) - kind
    answers = {"count": str(counts[0]), "backbone": "1 forced"}
    return Question("\n".join(lines), [f"f{index}" for index in range(made)], answers)


def machine(_: Random, steps: int) -> Question:
    """Four bits of state with an input at each step, as DIMACS, projected on the states."""
    clauses, shown = [[-1], [-2], [-3], [-4]], [1, 2, 3, 4]
    for step in range(steps):
        a, b, c, d = shown[-4:]
        given, both, *state = range(5 + 6 * step, 11 + 6 * step)
        clauses += [[-both, given], [-both, b], [both, -given, -b]]
        for out, (x, y) in zip(state, [(given, d), (a, c), (both, c), (b, a)]):
            clauses += [[-out, x, y], [-out, -x, -y], [out, -x, y], [out, x, -y]]
        shown += state
    lines = [f"p cnf {shown[-1]} {len(clauses)}", f"c p show {' '.join(map(str, shown))} 0"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return Question("\n".join(lines), [f'"{it}"' for it in shown], {"count": str(2**steps)})


KINDS: dict[str, Callable[[Random, int], Question]] = {
    "parity": lambda rng, scale: parity(rng, 40 * scale, 60 * scale),
    "parity-dense": lambda rng, scale: parity(rng, 150 * scale, 1000 * scale),
    "parity-square": lambda rng, scale: parity(rng, 200 * scale, 200 * scale),
    "odd-matching": lambda rng, scale: odd_matching(rng, 100 * scale + 1),
    "few-of-many": lambda rng, scale: few_of_many(rng, 20 * scale, 10_000 * scale),
    "minesweeper": lambda rng, scale: minesweeper(rng, 16 * scale, 30),
    "knapsack": lambda rng, scale: knapsack(rng, 40 * scale),
    "reordered": lambda rng, scale: reordered(rng, 40 * scale),
    "wide-tree": lambda rng, scale: feature_tree(rng, 100_000 * scale, 100, 200),
    "deep-tree": lambda rng, scale: feature_tree(rng, 30_000 * scale, 2, 8),
    "machine": lambda rng, scale: machine(rng, 1000 * scale),
}
"""By the name of the corpus file, which has about the size of scale 1."""
