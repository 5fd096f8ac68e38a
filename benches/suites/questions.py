"""`backbone` and `explain` beside plain loops over CaDiCaL, and `models` by the million."""

import json
import os
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from harness import (
    Bench,
    Instance,
    Run,
    geometric_mean,
    megabytes,
    par2,
    ratio,
    seconds,
)
from harness.corpus import clauses

LOOPS = Path(__file__).with_name("_plain_loops.py")
FORMULAS = ("large_formula", "small_formulas")
LISTS = {
    "a 20-literal clause": "exists i in 1..20: x[i]",
    "4-colourings of a 13-cycle": "forall v in 0..12: exactly(1, p[v,c] for c in 1..4);"
    "forall v in 0..12, c in 1..4: !(p[v,c] & p[(v+1) mod 13,c])",
    "7 of 28": "exactly(7, x[i] for i in 1..28)",
}

Times = tuple[float | None, float | None]
"""Ours and the plain loop's; None is past the time limit."""


def run(bench: Bench) -> None:
    if bench.has_module("pysat"):
        bench.text(
            "Tollens is timed as a whole process. The plain loop over PySAT's CaDiCaL 1.9.5 is "
            "timed without starting Python or reading the file."
        )
        backbones(bench)
        cores(bench)
    lists(bench)


def ours(bench: Bench, name: str, command: str, path: Path) -> tuple[Any, float | None]:
    output = bench.scratch / f"{name}.json"
    done = bench.run([bench.tollens, command, "--json", "--quiet", path], stdout=output)
    bench.record(name, f"tollens {command}", done)
    if done.timed_out:
        return None, None
    if done.code != 0:
        bench.fault(f"`{command}` fails on {name}: {done.stderr}")
        return None, None
    return json.loads(output.read_text()), done.seconds


def plain(bench: Bench, name: str, *arguments: str | Path) -> tuple[list[int], float | None]:
    done = bench.run([sys.executable, LOOPS, *arguments])
    bench.record(name, "plain loop", done)
    if done.timed_out:
        return [], None
    result = json.loads(done.stdout)
    return result["answer"], result[bench.args.clock]


def backbones(bench: Bench) -> None:
    files = [bench.corpus / f"formulas/{name}.txt" for name in FORMULAS]
    files = [path for path in files if bench.selects(f"formulas/{path.name}")]
    files += [bench.unpack(each) for each in bench.instances("count") if "feature-m" in each.name]
    rows = []
    for path in files:
        name = path.stem.removeprefix("feature-models--")
        found, time = ours(bench, name, "backbone", path)
        if found is None:
            rows.append([name, "", "", seconds(None), "", ""])
            continue
        cnf = bench.scratch / f"{name}.cnf"
        bench.run([bench.tollens, "cnf", path], stdout=cnf)
        variables = sum(len(found[key]) for key in ("true", "false", "free"))
        forced, their_time = plain(bench, name, "backbone", cnf, str(variables))
        names = names_in(cnf)
        theirs = {(names.get(abs(lit), str(abs(lit))), lit > 0) for lit in forced}
        mine = {(name, value) for value in (True, False) for name in found[str(value).lower()]}
        if their_time is not None and mine != theirs:
            bench.fault(f"the backbone of {name} differs from the plain loop's")
        rows.append([name, str(variables), str(len(mine)), *compared(bench, [(time, their_time)])])
    if rows:
        bench.table(["`backbone`", "Variables", "Forced", "Tollens", "Plain loop", "Ratio"], rows)


def names_in(cnf: Path) -> dict[int, str]:
    """The name comments that `tollens cnf` wrote."""
    comments = (line.split(" ", 2) for line in cnf.read_text().splitlines() if line[0] == "c")
    named = ((number, name) for _, number, name in comments if number.isdigit())
    return {
        int(number): name[1:-1].replace('""', '"') if name[0] == '"' else name
        for number, name in named
    }


def cores(bench: Bench) -> None:
    def measure(instance: Instance) -> Times:
        path = bench.unpack(instance)
        found, time = ours(bench, instance.name, "explain", path)
        if found is not None:
            check_core(bench, instance.name, path, found["core"])
        return time, plain(bench, instance.name, "explain", path)[1]

    instances = [each for each in bench.instances("satlib") if each.answer == "unsat"]
    families: dict[str, list[Times]] = defaultdict(list)
    measured = bench.map(measure, instances)
    for instance, times in zip(instances, measured):
        families[instance.name.partition("--")[0]].append(times)
    both = [(mine, theirs) for mine, theirs in measured if mine and theirs]
    if not both:
        return
    families |= {"all": measured, "those that both finish": list(both)}
    rows = []
    for family, members in families.items():
        finished = (sum(times[side] is not None for times in members) for side in (0, 1))
        counts = " / ".join(map(str, finished))
        rows.append([family, str(len(members)), counts, *compared(bench, members)])
    header = ["`explain`", "Files", "Finished", "Tollens", "Plain loop", "Ratio"]
    with bench.details():
        bench.table(header, rows[:-2])
    bench.table(header, rows[-2:])
    mean = geometric_mean(mine / theirs for mine, theirs in both)
    bench.text(
        f"Times are sums, with twice the limit of {bench.time_limit:g} s for a file that is not "
        f"finished. Where both finish, the geometric mean of the ratios is {ratio(mean, 1)}."
    )


def check_core(bench: Bench, name: str, path: Path, core: list[dict[str, Any]]) -> None:
    """It must be clauses of the file, and contradict. Minimality is left to the tests."""
    from pysat.solvers import Cadical195  # type: ignore[import-untyped, import-not-found, unused-ignore]

    given = list(clauses(path))
    chosen = [given[int(entry["label"].split()[1]) - 1] for entry in core]
    with Cadical195(bootstrap_with=[list(map(int, clause)) for clause in chosen]) as solver:
        if solver.solve():
            bench.fault(f"the core of {name} has a model")


def compared(bench: Bench, measured: list[Times]) -> list[str]:
    mine, theirs = (par2(side, bench.time_limit) for side in zip(*measured))
    return [seconds(mine), seconds(theirs), ratio(mine, theirs)]


def lists(bench: Bench) -> None:
    def listed(name: str, formula: str, limit: int) -> Run:
        command = ["models", "-e", formula, "--limit", str(limit)]
        done = bench.run([bench.tollens, *command], stdout=Path(os.devnull))
        bench.record(name, f"{limit} models", done)
        if not done.timed_out and f"--limit {limit}" not in done.stderr:
            bench.fault(f"{name} has fewer than {limit} models: {done.stderr}")
        return done

    rows = []
    for name, formula in LISTS.items():
        if bench.selects(f"models/{name}"):
            few, many = listed(name, formula, 1000), listed(name, formula, 1_000_000)
            time = seconds(None if many.timed_out else many.seconds)
            rows.append([name, time, megabytes(many.peak_kb), megabytes(few.peak_kb)])
    if rows:
        bench.table(["`models`", "A million", "Their peak memory", "That of a thousand"], rows)
