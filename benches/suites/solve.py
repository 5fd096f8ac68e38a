"""SAT solving on the corpus: solved, PAR-2, time and memory ratios, and a cactus plot."""

from dataclasses import dataclass
from math import inf

from harness import (
    ArgumentGroup,
    Bench,
    Instance,
    SetupError,
    geometric_mean,
    par2,
    ratio,
    seconds,
)
from harness.figures import SHORTEST_TIME
from harness.solvers import KNOWN, Result, Solver, cross_check, find_solver, solve

LOSSES_SHOWN = 8
# A solver is far behind another if it takes more than twice its time and so many seconds more.
SLACK_BESIDE_A_PEER, SLACK_BESIDE_TOLLENS = 1.0, 0.1


@dataclass(frozen=True)
class Row:
    instance: Instance
    results: dict[str, Result]


def add_arguments(group: ArgumentGroup) -> None:
    add = group.add_argument
    add("--sets", nargs="+", default=["core", "hard"], metavar="SET", help="default: core hard")
    add(
        "--solvers",
        nargs="+",
        default=["tollens", "kissat", "minisat@core"],
        metavar="SOLVER",
        help=f"{', '.join(KNOWN)} or LABEL=COMMAND, such as 'other=tollens --seed 3'; "
        "a label that ends in -proof writes a proof; @SET,SET limits one to those sets "
        "(default: tollens kissat minisat@core)",
    )
    add("--baseline", metavar="LABEL", help="what ratios refer to (default: kissat, else the last)")
    add("--odd-even", action="store_true", help="report the odd and the even files apart too")
    add("--median-of", type=int, default=1, metavar="N", help="seeds, for Tollens and Kissat")
    add("--shuffle", type=int, metavar="SEED", help="shuffle variables and clauses first")


def run(bench: Bench) -> None:
    found = (find_solver(bench, description) for description in bench.args.solvers)
    solvers = [solver for solver in found if solver]
    instances = [each for each in bench.instances(*bench.args.sets) if each.answer != "error"]
    if not solvers or not instances:
        raise SetupError("there is no solver to run, or no file to run it on")
    labels = [solver.label for solver in solvers]
    baseline = bench.args.baseline or ("kissat" if "kissat" in labels else labels[-1])
    if baseline not in labels or len(set(labels)) < len(labels):
        raise SetupError("the solvers need different labels, and the baseline must be one of them")
    if bench.args.median_of % 2 == 0:
        raise SetupError("--median-of needs an odd number")
    can_plot = not bench.args.section and bench.has_module("matplotlib")

    rows = bench.map(lambda instance: measure(bench, solvers, instance), instances)
    groups = {name: [row for row in rows if row.instance.set == name] for name in bench.args.sets}
    groups = {name: group for name, group in groups.items() if group}
    if len(groups) > 1:
        groups[" + ".join(groups)] = rows
    if bench.args.odd_even:
        by_name = sorted(rows, key=lambda row: row.instance.name)
        groups |= {"odd files": by_name[::2], "even files": by_name[1::2]}
    report_scores(bench, groups, labels, baseline)
    for other in (it for it in solvers[1:] if not it.writes_proof):
        report_far_behind(bench, rows, labels[0], other)
    with bench.details():
        report_proof_overhead(bench, groups, labels)
        report_losses(bench, rows, labels[0], baseline)
        report_unconfirmed(bench, rows, labels[0])
    if can_plot:
        plot_cactus(bench, rows, labels)


def measure(bench: Bench, solvers: list[Solver], instance: Instance) -> Row:
    """All solvers take a file in turn, so that a slow spell of the machine hits them alike."""
    path = bench.unpack(instance, bench.args.shuffle)
    keep_proof = "proofs" in bench.args.suites
    name = f"{instance.set}/{instance.name}"
    results = {
        solver.label: [solve(bench, solver, name, path, keep_proof)]
        for solver in solvers
        if solver.takes(instance)
    }
    seeds = bench.args.median_of if any(runs[0].time for runs in results.values()) else 1
    middle = seeds // 2
    for seed in range(1, seeds):
        for solver in (it for it in solvers if it.label in results):
            # Once most seeds have failed, the others cannot change the median.
            if [it.time for it in results[solver.label]].count(None) <= middle:
                results[solver.label].append(solve(bench, solver.seeded(seed), name, path))
    cross_check(bench, instance, ((label, it) for label in results for it in results[label]))
    by_time = {label: sorted(runs, key=lambda it: it.time or inf) for label, runs in results.items()}
    return Row(instance, {label: runs[middle] for label, runs in by_time.items()})


def score(bench: Bench, row: Row, label: str) -> float:
    return max(SHORTEST_TIME, par2([row.results[label].time], bench.time_limit))


def have_run(rows: list[Row], *labels: str) -> bool:
    return all(label in row.results for row in rows for label in labels)


def compare(bench: Bench, rows: list[Row], ours: str, theirs: str) -> list[str]:
    """The ratios of PAR-2, of time (on all files, where both finish) and of memory (mean, worst)."""
    if not have_run(rows, ours, theirs):
        return ["-"] * 5
    times = [(score(bench, row, ours), score(bench, row, theirs)) for row in rows]
    memory = [row.results[ours].run.peak_kb / row.results[theirs].run.peak_kb for row in rows]
    finished = [mine / other for mine, other in times if max(mine, other) < 2 * bench.time_limit]
    return [
        ratio(sum(time for time, _ in times), sum(time for _, time in times)),
        ratio(geometric_mean(mine / other for mine, other in times), 1),
        ratio(geometric_mean(finished) if finished else None, 1),
        ratio(geometric_mean(memory), 1),
        ratio(max(memory), 1),
    ]


def report_scores(
    bench: Bench, groups: dict[str, list[Row]], labels: list[str], baseline: str
) -> None:
    shuffled = "" if bench.args.shuffle is None else " Variables and clauses are shuffled."
    seeds = bench.args.median_of
    medians = (seeds > 1) * (
        f" Each time is the median of {seeds} seeds, "
        "but a file that no solver finishes with the first seed is not tried again."
    )
    bench.text(
        f"The limit is {bench.time_limit:g} s a file, and an unsolved file counts twice that. "
        f"Ratios are over {baseline}; those of time and memory are geometric means over the files, "
        f"and the last is the greatest on any one file.{shuffled}{medians}"
    )
    header = ["Set", "Solver", "Solved", "PAR-2", "PAR-2 ratio", "Time ratio", "Where both finish"]
    table = []
    for name, rows in groups.items():
        for label in (label for label in labels if have_run(rows, label)):
            times = [row.results[label].time for row in rows]
            solved = f"{len(times) - times.count(None)} of {len(times)}"
            total = seconds(par2(times, bench.time_limit))
            table.append([name, label, solved, total, *compare(bench, rows, label, baseline)])
    bench.table([*header, "Memory ratio", "Worst memory ratio"], table)


def report_far_behind(bench: Bench, rows: list[Row], ours: str, other: Solver) -> None:
    slack = SLACK_BESIDE_TOLLENS if other.is_tollens else SLACK_BESIDE_A_PEER
    behind, unknown = [], 0
    for row in (row for row in rows if have_run([row], ours, other.label)):
        mine, theirs = (row.results[label].time for label in (ours, other.label))
        if theirs is not None and (mine or bench.time_limit) > 2 * theirs + slack:
            behind.append(f"`{row.instance.name[:40]}` ({seconds(mine)} against {seconds(theirs)})")
        elif theirs is not None and mine is None:
            unknown += 1
    bench.text(
        f"Files on which {ours} takes more than twice the time of {other.label} and {slack:g} s: "
        f"{', '.join(behind) or 'none'}."
        + (f" The limit is too short to tell for {unknown} more." if unknown else "")
    )


def report_proof_overhead(bench: Bench, groups: dict[str, list[Row]], labels: list[str]) -> None:
    pairs = [(f"{label.removesuffix('-provable')}-proof", label) for label in labels]
    table = [
        [name, f"{proving} over {plain}", *compare(bench, rows, proving, plain)[:2]]
        for name, rows in groups.items()
        for proving, plain in pairs
        if have_run(rows, proving, plain)
    ]
    if table:
        bench.text(
            "The cost of a DRAT proof. Over `tollens` it includes all reasoning that the format "
            "cannot say. The solver `tollens-provable` lacks symmetry and the truth table too."
        )
        bench.table(["Set", "Solvers", "PAR-2 ratio", "Time ratio"], table)


def report_losses(bench: Bench, rows: list[Row], ours: str, theirs: str) -> None:
    def loss(row: Row) -> float:
        return score(bench, row, ours) - score(bench, row, theirs)

    lost = [row for row in rows if have_run([row], ours, theirs) and loss(row) > 0]
    table = [
        [row.instance.name[:60], *(seconds(row.results[label].time) for label in (ours, theirs))]
        for row in sorted(lost, key=loss, reverse=True)[:LOSSES_SHOWN]
    ]
    if table:
        bench.text(f"The files on which {ours} loses most:")
        bench.table(["File", ours, theirs], table)


def report_unconfirmed(bench: Bench, rows: list[Row], ours: str) -> None:
    def is_unconfirmed(row: Row) -> bool:
        claims = [label for label, result in row.results.items() if result.verdict == "unsat"]
        is_ours_alone = ours in claims and all(label.startswith(ours) for label in claims)
        return is_ours_alone and row.instance.answer != "unsat"

    names = [f"`{row.instance.name[:60]}`" for row in rows if is_unconfirmed(row)]
    if names:
        bench.text(f"Unsatisfiable by {ours} alone, with no peer to confirm it: {', '.join(names)}.")


def plot_cactus(bench: Bench, rows: list[Row], labels: list[str]) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for label in (label for label in labels if have_run(rows, label)):
        times = sorted(time for row in rows if (time := row.results[label].time) is not None)
        axes.plot(range(1, len(times) + 1), times, marker=".", label=label)
    axes.set(xlabel=f"files solved, of {len(rows)}", ylabel="seconds a file")
    axes.set(xlim=(0, None), ylim=(0, bench.time_limit))
    axes.grid(alpha=0.3)
    axes.legend()
    # Text stays text and the identifiers are fixed, which keeps the file and its diffs small.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cactus"}):
        path = bench.figure("cactus.svg", "Files solved within each time")
        figure.savefig(path, metadata={"Date": None, "Creator": None})
