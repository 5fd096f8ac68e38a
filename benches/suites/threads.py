"""Several threads against one, over several seeds, beside Kissat and CryptoMiniSat."""

from statistics import mean

from harness import ArgumentGroup, Bench, SetupError, geometric_mean, ratio, seconds
from harness.solvers import Solver, find_solver

from .solve import Row, measure, score


def add_arguments(group: ArgumentGroup) -> None:
    add = group.add_argument
    add("--threads", type=int, default=2, metavar="N", help="default: 2")
    add("--seeds", type=int, default=5, metavar="N", help="runs of Tollens a file (default: 5)")
    add("--thread-sets", nargs="+", default=["core"], metavar="SET", help="default: core")
    add("--no-peers", action="store_true", help="leave out Kissat and CryptoMiniSat")


def run(bench: Bench) -> None:
    threads, seeds = bench.args.threads, range(bench.args.seeds)
    if threads < 2 or not seeds:
        raise SetupError("the threads suite needs 2 threads or more, and a seed")
    if bench.args.jobs > 1 or bench.args.clock != "wall":
        raise SetupError("the threads suite needs --jobs 1 and --clock wall")
    instances = bench.instances(*bench.args.thread_sets)
    if not instances:
        raise SetupError("there is no file to run on")

    def tollens(count: int, seed: int) -> Solver:
        options = ("--threads", str(count), "--seed", str(seed))
        return Solver(f"tollens-{count}-seed-{seed}", (str(bench.tollens), *options))

    many, one = ([tollens(count, seed) for seed in seeds] for count in (threads, 1))
    teams = {f"tollens, {threads} threads": many, "tollens, 1 thread": one}
    peers = {
        "kissat, 1 thread": "kissat",
        f"cryptominisat5, {threads} threads": f"cryptominisat=cryptominisat5 --verb=0 -t {threads}",
    }
    wanted = {} if bench.args.no_peers else peers
    found = {name: peer for name, given in wanted.items() if (peer := find_solver(bench, given))}
    solvers = [*(solver for pair in zip(many, one) for solver in pair), *found.values()]
    teams |= {name: [peer] for name, peer in found.items()}
    rows = [measure(bench, solvers, instance) for instance in instances]

    bench.text(
        f"{len(rows)} files of {' and '.join(bench.args.thread_sets)} at {bench.time_limit:g} s each. "
        + (f"PAR-2 is the mean over {len(seeds)} seeds. " if len(seeds) > 1 else "")
        + "Ratios are over Tollens on one "
        "thread. Those of time and memory are geometric means over all pairs of runs with the same "
        "file and seed, and the last is the greatest in any pair."
    )
    header = ["Solver", "Solved", "PAR-2", "PAR-2 ratio", "Time ratio", "Memory ratio"]
    bench.table(
        [*header, "Worst memory ratio"],
        [[name, *summarise(bench, rows, team, one)] for name, team in teams.items()],
    )
    solved = [row for row in rows if any(row.results[it.label].time for it in [*many, *one])]
    bench.text(
        f"On the {len(solved)} files that some run of Tollens solves, the PAR-2 ratio is "
        f"{ratio(total(bench, solved, many), total(bench, solved, one))}."
    )
    report_spread(bench, rows, many, one)


def total(bench: Bench, rows: list[Row], team: list[Solver]) -> float:
    """PAR-2, as the mean over the team."""
    return mean(sum(score(bench, row, solver.label) for row in rows) for solver in team)


def summarise(bench: Bench, rows: list[Row], team: list[Solver], one: list[Solver]) -> list[str]:
    solved = [row.results[solver.label].time is not None for row in rows for solver in team]
    # A peer's only run stands against every seed.
    labels = [(team[seed % len(team)].label, base.label) for seed, base in enumerate(one)]
    pairs = [(row, ours, base) for row in rows for ours, base in labels]
    times = [score(bench, row, ours) / score(bench, row, base) for row, ours, base in pairs]
    memory = [
        row.results[ours].run.peak_kb / row.results[base].run.peak_kb for row, ours, base in pairs
    ]
    return [
        f"{sum(solved)} of {len(solved)}",
        seconds(total(bench, rows, team)),
        ratio(total(bench, rows, team), total(bench, rows, one)),
        *(ratio(value, 1) for value in (geometric_mean(times), geometric_mean(memory), max(memory))),
    ]


def report_spread(bench: Bench, rows: list[Row], many: list[Solver], one: list[Solver]) -> None:
    """How much of the ratio is chance: by seed, and apart for the files that some run missed."""

    def line(name: str, part: list[Row], seeds: slice = slice(None)) -> list[str]:
        ours, base = (total(bench, part, team[seeds]) for team in (many, one))
        return [name, seconds(ours), seconds(base), ratio(ours, base)]

    def is_always_solved(row: Row) -> bool:
        return all(row.results[solver.label].time is not None for solver in [*many, *one])

    sure = [row for row in rows if is_always_solved(row)]
    with bench.details():
        bench.table(
            ["PAR-2 of", f"{bench.args.threads} threads", "1 thread", "Ratio"],
            [
                *(line(f"seed {seed}", rows, slice(seed, seed + 1)) for seed in range(len(one))),
                line(f"the {len(sure)} files that every run solves", sure),
                *(line(row.instance.name[:60], [row]) for row in rows if not is_always_solved(row)),
            ],
        )
