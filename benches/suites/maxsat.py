"""MaxSAT: PAR-2 on corpus/maxsat beside RC2, EvalMaxSAT, UWrMaxSat and CP-SAT, optima checked."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from harness import ArgumentGroup, Bench, Instance, par2, ratio, seconds

from . import _maxsat

# For a peer to start Python and read the file, which is not counted.
GRACE = 1.5


@dataclass(frozen=True)
class Result:
    cost: int | None = None
    """Of the best model, where that is told."""
    time: float | None = None
    """None unless the cost was proved optimal."""


def add_arguments(group: ArgumentGroup) -> None:
    names = list(_maxsat.MODULES)
    group.add_argument("--maxsat-peers", nargs="*", choices=names, default=names, metavar="PEER")


def run(bench: Bench) -> None:
    packages = {peer: _maxsat.MODULES[peer].partition(".")[0] for peer in bench.args.maxsat_peers}
    peers = [peer for peer, package in packages.items() if bench.has_module(package)]
    instances = bench.instances("maxsat")
    rows = bench.map(lambda instance: measure(bench, instance, peers), instances)
    times = {name: [row[name].time for row in rows] for name in ["Tollens", *peers]}
    scores = {name: par2(column, bench.time_limit) for name, column in times.items()}
    base = peers[0] if peers else "Tollens"
    bench.text(
        f"Proved optima of {len(instances)} files at {bench.time_limit:g} s each, on one thread. Tollens "
        "is timed as a whole process, and the peers without starting Python or reading the file."
    )
    bench.table(
        ["Solver", "Solved", "PAR-2", f"PAR-2 over {base}"],
        (
            [name, sum(t is not None for t in times[name]), seconds(score), ratio(score, scores[base])]
            for name, score in scores.items()
        ),
    )
    with bench.details():
        cells = ([row[name].time for name in times] for row in rows)
        bench.table(
            ["File", "Our cost", *times],
            (
                [instance.name, row["Tollens"].cost, *("" if t is None else seconds(t) for t in line)]
                for instance, row, line in zip(instances, rows, cells)
            ),
        )


def measure(bench: Bench, instance: Instance, peers: list[str]) -> dict[str, Result]:
    path = bench.unpack(instance)
    results = {"Tollens": optimize(bench, instance, path)}
    for peer in peers:
        command: list[str | Path] = [sys.executable, _maxsat.__file__, peer, path]
        run = bench.run(command, time_limit=bench.time_limit + GRACE)
        line = re.search(r"^optimum (\d+) (\S+)$", run.stdout, re.MULTILINE)
        is_solved = line is not None and float(line[2]) <= bench.time_limit
        results[peer] = Result(int(line[1]), float(line[2])) if line and is_solved else Result()
        bench.record(instance.name, peer, run, "optimal" if is_solved else "")
    optima = {name: result.cost for name, result in results.items() if result.time is not None}
    optima |= {"listed": int(instance.answer)} if instance.answer.isdigit() else {}
    ours = results["Tollens"].cost
    is_too_good = ours is not None and any(cost is not None and ours < cost for cost in optima.values())
    if len(set(optima.values())) > 1 or is_too_good:
        bench.fault(f"the optima of {instance.name} differ: {optima}, and our model costs {ours}")
    return results


def optimize(bench: Bench, instance: Instance, path: Path) -> Result:
    """Runs Tollens, and works out the cost of its model again."""
    command: list[str | Path] = [bench.tollens, "optimize", path, "--time-limit", str(bench.time_limit)]
    run = bench.run(command, time_limit=bench.time_limit + GRACE)
    lines = {line[0]: line[2:] for line in run.stdout.splitlines()}
    bench.record(instance.name, "Tollens", run, "optimal" if run.code == 30 else lines.get("o", ""))
    if run.code not in (10, 30):
        if run.code != 0:
            bench.fault(f"tollens ends with code {run.code} on {instance.name}: {run.stderr.strip()}")
        return Result()
    broken = [
        weight
        for weight, literals in _maxsat.read(path)
        if all((lines["v"][abs(literal) - 1] == "1") != (literal > 0) for literal in literals)
    ]
    if None in broken or sum(filter(None, broken)) != int(lines["o"]):
        bench.fault(f"tollens gives a wrong model or cost for {instance.name}")
    return Result(int(lines["o"]), run.seconds if run.code == 30 else None)
