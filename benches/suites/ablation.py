"""What each technique gains: the quick files of a set, solved with one switched off at a time.

The files are chosen with one seed and measured with another, so that the full engine's luck on
them does not count against the rest. Further seeds show how much is noise.
"""

import re
from pathlib import Path

from harness import (
    ArgumentGroup,
    Bench,
    Instance,
    SetupError,
    geometric_mean,
    par2,
    ratio,
)
from harness.solvers import Solver, cross_check, solve

# Shorter times are mostly start-up, and count as this.
SHORTEST_TIME = 0.05
# A file is taken if the full engine needs at most this part of the limit.
QUICK_PART = 0.5
CHOOSING_SEED, MEASURING_SEED, OTHER_SEEDS = 0, 1, (2, 3)


def add_arguments(group: ArgumentGroup) -> None:
    group.add_argument("--techniques", nargs="+", metavar="NAME", help="default: all")
    group.add_argument("--ablation-set", default="validation", metavar="SET")


def all_techniques(bench: Bench) -> list[str]:
    """The names that the binary offers in place of one that it does not know."""
    refusal = bench.run([bench.tollens, "solve", "--without", "?"]).stderr
    listed = re.search(r"possible values: ([^\]]+)", refusal)
    if not listed:
        raise SetupError(f"the binary does not list its techniques: {refusal}")
    return re.findall(r"[\w-]+", listed[1])


def run(bench: Bench) -> None:
    def variant(label: str, seed: int, *options: str) -> Solver:
        return Solver(label, (str(bench.tollens), "--seed", str(seed), *options))

    def time(solver: Solver, instance: Instance, path: Path) -> float | None:
        result = solve(bench, solver, f"{instance.set}/{instance.name}", path)
        cross_check(bench, instance, [(solver.label, result)])
        return result.time

    techniques = bench.args.techniques or all_techniques(bench)
    solvers = [variant("nothing", MEASURING_SEED)]
    solvers += [variant(f"nothing, seed {seed}", seed) for seed in OTHER_SEEDS]
    solvers += [variant(f"`{name}`", MEASURING_SEED, "--without", name) for name in techniques]

    def measure(instance: Instance) -> list[float | None]:
        path = bench.unpack(instance)
        trial = time(variant("trial", CHOOSING_SEED), instance, path)
        is_quick = trial is not None and trial <= QUICK_PART * bench.time_limit
        return [time(solver, instance, path) for solver in solvers if is_quick]

    def score(time: float | None) -> float:
        return max(SHORTEST_TIME, par2([time], bench.time_limit))

    files = [times for times in bench.map(measure, bench.instances(bench.args.ablation_set)) if times]
    if not files:
        raise SetupError("no file is solved quickly enough")
    rows = []
    for index, solver in enumerate(solvers):
        ratios = [score(times[index]) / score(times[0]) for times in files]
        solved = sum(times[index] is not None for times in files)
        figures = (geometric_mean(ratios), min(ratios), max(ratios))
        rows.append([solver.label, solved, *(ratio(figure, 1) for figure in figures)])
    bench.text(
        f"The {len(files)} files of {bench.args.ablation_set} that take at most "
        f"{QUICK_PART * bench.time_limit:g} s, with "
        f"a limit of {bench.time_limit:g} s; an unsolved file counts twice that. Times are over the "
        "full engine's, so a technique pays if its geometric mean is above those of other seeds."
    )
    bench.table(["Without", "Solved", "Time ratio", "Least", "Greatest"], rows)
