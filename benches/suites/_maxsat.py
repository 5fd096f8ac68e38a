"""Solves a WCNF file with a peer, and prints the optimum and the seconds, without the reading."""

import importlib
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# The weight, which is None for a hard clause, and the literals.
Clause = tuple[int | None, list[int]]


def read(path: Path) -> Iterator[Clause]:
    top = None
    with path.open() as file:
        for words in map(str.split, file):
            if words[:1] == ["p"]:
                top = int(words[4]) if len(words) > 4 else None
            elif words and not words[0].startswith("c"):
                is_hard = words[0] == "h" or (top is not None and int(words[0]) >= top)
                yield None if is_hard else int(words[0]), list(map(int, words[1:-1]))


def formula_of(clauses: list[Clause]) -> Any:
    formula = importlib.import_module("pysat.formula").WCNF()
    # Of a soft literal that is given twice, hermax would keep one weight only.
    soft: Counter[tuple[int, ...]] = Counter()
    for weight, literals in clauses:
        if weight is None:
            formula.append(literals)
        else:
            soft[tuple(literals)] += weight
    for clause, weight in soft.items():
        formula.append(list(clause), weight=weight)
    return formula


def rc2(clauses: list[Clause]) -> int:
    """With the options of its `-c b`."""
    module, formula = importlib.import_module("pysat.examples.rc2"), formula_of(clauses)
    kind = module.RC2Stratified if len(set(formula.wght)) > 1 else module.RC2
    solver = kind(formula, solver="g3", adapt=True, exhaust=True, minz=True)
    solver.compute()
    return int(solver.cost)


def hermax(name: str, clauses: list[Clause]) -> int:
    solver = getattr(importlib.import_module("hermax.non_incremental"), name)(formula_of(clauses))
    if not solver.solve() or solver.get_status().name != "OPTIMUM":
        raise SystemExit(f"{name} has not proved an optimum")
    return int(solver.get_cost())


def cp_sat(clauses: list[Clause]) -> int:
    module = importlib.import_module("ortools.sat.python.cp_model")
    model = module.CpModel()
    count = max(abs(literal) for _, literals in clauses for literal in literals)
    variables = [model.new_bool_var("") for _ in range(count)]
    costs = []
    for weight, numbers in clauses:
        literals = [variables[n - 1] if n > 0 else ~variables[-n - 1] for n in numbers]
        if weight is None:
            model.add_bool_or(literals)
        elif len(literals) == 1:
            costs.append(weight * (1 - literals[0]))
        else:
            broken = model.new_bool_var("")
            model.add_bool_or([*literals, broken])
            costs.append(weight * broken)
    model.minimize(sum(costs))
    solver = module.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(model) != module.OPTIMAL:
        raise SystemExit("CP-SAT has not proved an optimum")
    return round(float(solver.objective_value))


def solve(peer: str, clauses: list[Clause]) -> int:
    if peer == "RC2":
        return rc2(clauses)
    if peer == "CP-SAT":
        return cp_sat(clauses)
    return hermax({"UWrMaxSat": "UWrMaxSATCompetition"}.get(peer, peer), clauses)


# The module that each peer needs.
MODULES = {
    "RC2": "pysat.examples.rc2",
    "EvalMaxSAT": "hermax.non_incremental",
    "UWrMaxSat": "hermax.non_incremental",
    "CP-SAT": "ortools.sat.python.cp_model",
}

if __name__ == "__main__":
    importlib.import_module(MODULES[sys.argv[1]])
    instance = list(read(Path(sys.argv[2])))
    start = time.perf_counter()
    optimum = solve(sys.argv[1], instance)
    print("optimum", optimum, time.perf_counter() - start)
