"""The lookahead rule and `auto` beside Kissat, on uniform random k-SAT at the threshold."""

import random
from dataclasses import dataclass
from pathlib import Path

from harness import ArgumentGroup, Bench, par2, ratio, seconds
from harness.solvers import Result, find_solver, solve


@dataclass(frozen=True)
class Shape:
    length: int
    variables: int
    density: float
    """Clauses a variable, where about half of the formulas are satisfiable."""

    def __str__(self) -> str:
        return f"k{self.length}-v{self.variables}"


SHAPES = [
    Shape(3, 250, 4.26),
    Shape(3, 275, 4.26),
    Shape(3, 300, 4.26),
    Shape(4, 100, 9.93),
    Shape(5, 60, 21.3),
    Shape(6, 46, 43.4),
    Shape(7, 38, 87.8),
]

SOLVERS = ("lookahead=tollens --branch lookahead", "auto=tollens", "kissat")


def add_arguments(group: ArgumentGroup) -> None:
    group.add_argument(
        "--random-formulas", type=int, default=4, metavar="N", help="formulas of each shape"
    )


def run(bench: Bench) -> None:
    solvers = [solver for each in SOLVERS if (solver := find_solver(bench, each))]
    labels = [solver.label for solver in solvers]
    count: int = bench.args.random_formulas

    def measure(path: Path) -> dict[str, Result]:
        results = {solver.label: solve(bench, solver, path.name, path) for solver in solvers}
        if {"sat", "unsat"} <= {result.verdict for result in results.values()}:
            bench.fault(f"the verdicts on {path.name} differ")
        return results

    rows = []
    for shape in (shape for shape in SHAPES if bench.selects(str(shape))):
        runs = bench.map(measure, [generate(bench, shape, seed) for seed in range(count)])
        refuted = sum(any(each.verdict == "unsat" for each in run.values()) for run in runs)
        totals = {
            label: par2([run[label].time for run in runs], bench.time_limit) for label in labels
        }
        row: list[object] = [shape.length, shape.variables, shape.density, refuted]
        row += map(seconds, totals.values())
        if "kissat" in totals:
            row.append(ratio(totals["lookahead"], totals["kissat"]))
        rows.append(row)

    bench.text(f"PAR-2 at {bench.time_limit:g} s over {count} seeded formulas of each shape:")
    header = ["Clause length", "Variables", "Clauses a variable", "Unsatisfiable", *labels]
    bench.table(header + ["lookahead over kissat"] * ("kissat" in labels), rows)


def generate(bench: Bench, shape: Shape, seed: int) -> Path:
    rng = random.Random(f"{shape}-{seed}")
    clauses = round(shape.variables * shape.density)
    lines = [f"p cnf {shape.variables} {clauses}"]
    for _ in range(clauses):
        variables = rng.sample(range(1, shape.variables + 1), shape.length)
        lines.append(" ".join(str(rng.choice((each, -each))) for each in variables) + " 0")
    path = bench.scratch / f"{shape}-{seed}.cnf"
    path.write_text("\n".join(lines) + "\n")
    return path
