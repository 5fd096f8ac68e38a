"""The plain loops over PySAT's CaDiCaL that `backbone` and `explain` are measured against.

Usage: _plain_loops.py backbone FILE.cnf VARIABLES | explain FILE.cnf. It prints JSON: the answer,
and the seconds that the solver and the loop took, without starting Python or reading the file.
"""

import json
import sys
import time
from typing import Any

from pysat.formula import CNF  # type: ignore[import-untyped, import-not-found, unused-ignore]
from pysat.solvers import Cadical195  # type: ignore[import-untyped, import-not-found, unused-ignore]


def backbone(formula: Any, variables: int) -> list[int]:
    """Tries each literal of a model the other way, unless a later model has ruled it out."""
    solver = Cadical195(bootstrap_with=formula.clauses)
    solver.solve()
    candidates = set(solver.get_model()[:variables])
    forced = []
    for literal in sorted(candidates, key=abs):
        if literal not in candidates:
            continue
        if solver.solve(assumptions=[-literal]):
            candidates.intersection_update(solver.get_model())
        else:
            forced.append(literal)
            solver.add_clause([literal])
    return forced


def explain(formula: Any) -> list[int]:
    """Leaves out each clause of the first core in turn, and for good if the rest contradict."""
    first = formula.nv + 1
    guarded = [[*clause, -first - index] for index, clause in enumerate(formula.clauses)]
    solver = Cadical195(bootstrap_with=guarded)
    solver.solve(assumptions=list(range(first, first + len(guarded))))
    kept = sorted(solver.get_core())
    for selector in list(kept):
        rest = [other for other in kept if other != selector]
        if not solver.solve(assumptions=rest):
            kept = rest
    return [selector - first + 1 for selector in kept]


def main() -> None:
    formula = CNF(from_file=sys.argv[2])
    wall, cpu = time.perf_counter(), time.process_time()
    answer = backbone(formula, int(sys.argv[3])) if sys.argv[1] == "backbone" else explain(formula)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(json.dumps({"answer": answer, "wall": wall, "cpu": cpu}))


if __name__ == "__main__":
    main()
