"""How long after `--time-limit` a run ends, in each phase."""

import os
import random
from pathlib import Path

from harness import Bench, seconds

LIMIT = 0.3
UNKNOWN = (0, 3)


def run(bench: Bench) -> None:
    hard = random_cnf(bench.scratch / "hard.cnf", 1000, 4600)
    large = random_cnf(bench.scratch / "large.cnf", 60_000, 270_000)
    free = bench.scratch / "free.cnf"
    free.write_text("p cnf 200000000 0\n")
    unwritten = bench.scratch / "pipe.cnf"
    os.mkfifo(unwritten)
    wide = "forall i in 1..4000, j in 1..2000: x[i,j] | y[j]"
    phases: dict[str, list[str | Path]] = {
        "waiting for input": ["solve", unwritten],
        "expanding quantifiers": ["solve", "-e", wide],
        "simplifying a large file": ["solve", large],
        "searching": ["solve", hard],
        "counting": ["count", hard],
        "explaining": ["explain", hard],
        "listing models": ["models", "-e", "exists i in 1..60: x[i]"],
        "writing a huge model": ["solve", free],
    }
    rows = []
    for phase, arguments in phases.items():
        if not bench.selects(phase):
            continue
        command: list[str | Path] = [bench.tollens, *arguments, "--time-limit", str(LIMIT)]
        done = bench.run(command, stdout=Path(os.devnull))
        bench.record(phase, "tollens", done)
        if done.timed_out or done.code not in UNKNOWN or done.wall < LIMIT:
            bench.fault(f"{phase} does not end as unknown: {done.stderr}")
        rows.append([phase, seconds(done.wall - LIMIT)])
    bench.table(["Phase", f"Wall-clock time past a limit of {LIMIT} s"], rows)


def random_cnf(path: Path, variables: int, clauses: int) -> Path:
    """Random 3-SAT just past the threshold, which no engine finishes."""
    rng = random.Random(2)
    with path.open("w") as file:
        print("p cnf", variables, clauses, file=file)
        for _ in range(clauses):
            print(*(rng.choice((-1, 1)) * rng.randint(1, variables) for _ in range(3)), 0, file=file)
    return path
