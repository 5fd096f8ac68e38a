"""Replays a file of calls on PySAT's newest CaDiCaL, and prints what _incremental.rs does.

The time of the same calls on a solver that is refuted from the start is taken off, so that Python's
share does not count.
"""

import sys
import time
from pathlib import Path
from typing import Any

from pysat import solvers  # type: ignore[import-untyped, import-not-found, unused-ignore]

Step = tuple[bool, list[int]]


def replay(solver: Any, steps: list[Step]) -> tuple[float, str]:
    verdicts = []
    start = time.perf_counter()
    for is_call, lits in steps:
        if is_call:
            verdicts.append("s" if solver.solve(lits) else "u")
        else:
            solver.add_clause(lits)
    return time.perf_counter() - start, "".join(verdicts)


def main() -> None:
    lines = Path(sys.argv[1]).read_text().splitlines()
    steps = [(line[0] == "a", list(map(int, line.lstrip("a").split()[:-1]))) for line in lines]
    name = max(name for name in dir(solvers) if name.removeprefix("Cadical").isdigit())
    newest = getattr(solvers, name)
    seconds, verdicts = replay(newest(), steps)
    # One variable in place of all, or the idle solver would still build its tables.
    idle_steps = [(is_call, [1] * len(lits)) for is_call, lits in steps]
    idle, _ = replay(newest(bootstrap_with=[[1], [-1]]), idle_steps)
    print(seconds - idle, verdicts, name, sep="\n")


if __name__ == "__main__":
    main()
