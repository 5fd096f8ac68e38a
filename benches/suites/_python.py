"""The programs that the `python` suite measures: PROGRAM LIBRARY CLOCK.

Each prints its answer, and then the seconds that it took after its import and its random numbers.
"""

import importlib
import itertools
import operator
import random
import sys
import time
import zlib
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

Work = Callable[[], object]
Cell = tuple[int, int]

QUEENS = 50
# Sympy's time varies a hundredfold from one random formula to the next.
SEEDS = range(1, 9)


def random_clauses(variables: int, count: int, width: int = 3, seed: int = 1) -> list[list[int]]:
    rng, numbers = random.Random(seed), range(1, variables + 1)
    return [[rng.choice((-it, it)) for it in rng.sample(numbers, width)] for _ in range(count)]


def queens(library: Any, is_pairwise: bool) -> Work:
    is_ours = library.__name__ == "tollens"
    cells = list(itertools.product(range(QUEENS), range(QUEENS)))
    lines: dict[Cell, list[Cell]] = {}
    for r, c in cells:
        for line in enumerate((r, c, r + c, r - c)):
            lines.setdefault(line, []).append((r, c))

    def work() -> bool:
        q = {(r, c): (library.variable if is_ours else library.Bool)(f"q{r}_{c}") for r, c in cells}
        rules = [reduce(operator.or_, (q[it] for it in lines[0, r])) for r in range(QUEENS)]
        for line in ([q[it] for it in line] for line in lines.values()):
            if is_pairwise:
                rules += [~one | ~other for one, other in itertools.combinations(line, 2)]
            else:
                rules.append(library.atmost(1, line) if is_ours else library.AtMost(*line, 1))
        if is_ours:
            model = library.all_of(rules).solve()
            placed = {it for it in cells if model[q[it].name]}
        else:
            solver = library.Solver()
            solver.add(rules)
            solver.check()
            model = solver.model()
            placed = {it for it in cells if library.is_true(model[q[it]])}
        return len(placed) == QUEENS and all(len(placed & {*it}) <= 1 for it in lines.values())

    return work


def two_levels(library: Any, lists: list[list[int]], is_cnf: bool) -> Any:
    is_ours = library.__name__ == "tollens"
    variable = library.variable if is_ours else library.Symbol
    x = {it: variable(f"x{it}") for it in {abs(lit) for lits in lists for lit in lits}}
    inner = operator.or_ if is_cnf else operator.and_
    parts = [reduce(inner, (x[it] if it > 0 else ~x[-it] for it in lits)) for lits in lists]
    if is_ours:
        return (library.all_of if is_cnf else library.any_of)(parts)
    return (library.And if is_cnf else library.Or)(*parts)


def solve(library: Any) -> Work:
    inputs = [random_clauses(140, 596, seed=seed) for seed in SEEDS]
    is_ours = library.__name__ == "tollens"

    def verdict(clauses: list[list[int]]) -> str:
        formula = two_levels(library, clauses, is_cnf=True)
        model = formula.solve() if is_ours else library.satisfiable(formula, algorithm="dpll2")
        return "sat" if model else "unsat"

    return lambda: ",".join(map(verdict, inputs))


def simplify(library: Any) -> Work:
    """The answer is a checksum of the truth tables, which the results must keep."""
    names = [f"x{it}" for it in range(1, 10)]
    inputs = [random_clauses(len(names), 30, width=4, seed=seed) for seed in SEEDS]

    def shorter(terms: list[list[int]]) -> str:
        formula = two_levels(library, terms, is_cnf=False)
        if library.__name__ == "tollens":
            return str(formula.simplify("dnf").to_text("python"))
        text = str(library.simplify_logic(formula, form="dnf", force=True))
        return text.replace("&", "and").replace("|", "or").replace("~", "not ")

    def checksum(texts: list[str]) -> int:
        functions = [eval(f"lambda {','.join(names)}: {text}") for text in texts]
        rows = itertools.product((False, True), repeat=len(names))
        return zlib.crc32(bytes(it(*row) for row in rows for it in functions))

    return lambda: partial(checksum, list(map(shorter, inputs)))


def new_solver(library: Any) -> Any:
    return library.Solver(name="cadical195")


def add(library: Any) -> Work:
    clauses = random_clauses(300_000, 1_000_000)

    def work() -> Work:
        solver = new_solver(library)
        for clause in clauses:
            solver.add_clause(clause)
        return lambda: solver.nof_vars()

    return work


def calls(library: Any, reads_models: bool) -> Work:
    clauses, questions = random_clauses(50, 150), random_clauses(50, 100_000)

    def work() -> int:
        solver, found = new_solver(library), 0
        solver.append_formula(clauses)
        for assumptions in questions:
            if solver.solve(assumptions=assumptions):
                found += len(solver.get_model()) if reads_models else 1
        return found

    return work


PROGRAMS: dict[str, Callable[[Any], Work]] = {
    "queens": partial(queens, is_pairwise=True),
    "queens-atmost": partial(queens, is_pairwise=False),
    "solve": solve,
    "simplify": simplify,
    "add": add,
    "calls": partial(calls, reads_models=False),
    "calls-models": partial(calls, reads_models=True),
}


def main(program: str, library: str, clock: str) -> None:
    work = PROGRAMS[program](importlib.import_module(library))
    now = time.perf_counter if clock == "wall" else time.process_time
    start = now()
    answer = work()
    elapsed = now() - start
    # An answer that takes a check of its own is worked out off the clock.
    print(answer() if callable(answer) else answer, elapsed)


if __name__ == "__main__":
    main(*sys.argv[1:])
