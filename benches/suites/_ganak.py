"""Counts a DIMACS file with Ganak, which as a Python package has no command of its own."""

import importlib
import sys
from fractions import Fraction


def count(path: str) -> int | float:
    declared = 0
    literals: list[int] = []
    shown: set[int] | None = None
    weights: dict[int, Fraction] = {}
    with open(path) as file:
        for words in map(str.split, file):
            if words[:3] == ["c", "p", "show"]:
                shown = (shown or set()) | set(map(int, words[3:])) - {0}
            elif words[:3] == ["c", "p", "weight"]:
                weights[int(words[3])] = Fraction(words[4])
            elif words[:1] == ["p"]:
                declared = int(words[2])
            elif words and not words[0].startswith("c"):
                literals += map(int, words)

    ganak = importlib.import_module("pyganak")
    counter = ganak.WeightedCounter() if weights else ganak.Counter()
    counter.new_vars(declared)
    ends = [place for place, literal in enumerate(literals) if literal == 0]
    counter.add_clauses([literals[start + 1 : end] for start, end in zip([-1, *ends], ends)])
    if shown is not None:
        counter.set_sampling_set(sorted(shown))
    others = {-literal: 1 - weight if 0 <= weight <= 1 else 1 for literal, weight in weights.items()}
    for literal, weight in (others | weights).items():
        counter.set_lit_weight(literal, float(weight))
    result: int | float = counter.count()
    return result


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print("c s exact", count(sys.argv[1]))
