"""The DPLL engine's branching rules on corpus/satlib: files solved, decisions and time."""

import re
from dataclasses import dataclass

from harness import ArgumentGroup, Bench, Instance, geometric_mean, par2, seconds
from harness.solvers import Result, Solver, cross_check, solve

RULES = ("first", "jeroslow-wang", "shortest-clause", "balanced", "lookahead")


@dataclass(frozen=True)
class Row:
    family: str
    results: dict[str, Result]

    def is_solved(self, rule: str) -> bool:
        return self.results[rule].time is not None

    def decisions(self, rule: str) -> int:
        counts = re.findall(r"decisions\W+(\d[\d,]*)", self.results[rule].run.stderr)
        return int(counts[-1].replace(",", ""))


def add_arguments(group: ArgumentGroup) -> None:
    group.add_argument(
        "--rule-time-limit", type=float, default=1.0, metavar="S", help="for each rule and file"
    )


def run(bench: Bench) -> None:
    limit: float = bench.args.rule_time_limit
    options = ("--stats", "--time-limit", str(limit))
    solvers = [Solver(rule, (str(bench.tollens), "--branch", rule, *options)) for rule in RULES]

    def measure(instance: Instance) -> Row:
        path = bench.unpack(instance)
        results = {each.label: solve(bench, each, instance.name, path) for each in solvers}
        cross_check(bench, instance, results.items())
        return Row(instance.name.partition("--")[0], results)

    files = [each for each in bench.instances("satlib") if each.answer in ("sat", "unsat")]
    rows = bench.map(measure, files)
    common = [row for row in rows if all(map(row.is_solved, RULES))]
    if not common:
        bench.log("no file was solved by every rule, so there is nothing to compare")
        return

    bench.text(
        f"{len(rows)} files of corpus/satlib at {limit:g} s each. The means are geometric, over"
        f" the {len(common)} files that every rule solves, with no decision counted as one."
    )
    bench.table(
        ["Rule", "Solved", "PAR-2", "Mean decisions", "Mean time"],
        (
            [
                f"`{rule}`",
                sum(row.is_solved(rule) for row in rows),
                seconds(par2([row.results[rule].time for row in rows], limit)),
                f"{geometric_mean([max(row.decisions(rule), 1) for row in common]):,.0f}",
                seconds(geometric_mean([row.results[rule].run.seconds for row in common])),
            ]
            for rule in RULES
        ),
    )

    with bench.details():
        bench.text("Summed decisions and time by family, or the files solved where some were not:")
        families = {row.family: [each for each in rows if each.family == row.family] for row in rows}
        bench.table(
            ["Family", *(f"`{rule}`" for rule in RULES)],
            ([name, *(cell(members, rule) for rule in RULES)] for name, members in families.items()),
        )


def cell(rows: list[Row], rule: str) -> str:
    solved = sum(row.is_solved(rule) for row in rows)
    if solved < len(rows):
        return f"{solved} of {len(rows)}"
    time = sum(row.results[rule].run.seconds for row in rows)
    return f"{sum(row.decisions(rule) for row in rows):,} in {seconds(time)}"
