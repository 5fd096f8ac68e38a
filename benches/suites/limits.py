"""In 2 GiB and 10 s: how soon each limit refuses, and how extreme inputs scale below the limits."""

import gzip
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import Bench, Run, megabytes, seconds

ADDRESS_SPACE_KB = 2 * 1024 * 1024
TIME_LIMIT = 10
SIZE = 100_000
SCREEN_COLUMNS, SCREEN_ROWS = 80, 24
COMMANDS = ("solve", "cnf", "nnf")

# Ten times the input may cost this many times the time or the memory. Caches explain some of it;
# anything quadratic would show as a hundred.
MOST_GROWTH = 30
# A shorter run is mostly noise, so growth is counted from this.
SHORTEST_TIME = 0.02
MEMORY_NOISE_KB = 1024

LARGE_VARIABLE = 200_000_000
# The first line of each command's output where there is no model.
REFUTING = {
    "solve": "s UNSATISFIABLE",
    "solve --threads 2": "s UNSATISFIABLE",
    "count --format text": "0",
    "models": "",
    "backbone": "unsat",
    "explain": "unsat",
}


@dataclass(frozen=True)
class Shape:
    text: Callable[[int], str]
    holds: Callable[[Sequence[bool]], bool]
    """Whether these values, in order of appearance, are a model."""
    variables: Callable[[int], int] = lambda size: size


def chain(operator: str) -> Callable[[int], str]:
    return lambda size: f" {operator} ".join(f"x{index}" for index in range(size))


def alternation(size: int) -> str:
    opened = "".join(f"x{index} {'&|'[index % 2]} (" for index in range(size - 1))
    return f"{opened}y{')' * (size - 1)}"


def alternation_holds(values: Sequence[bool]) -> bool:
    deciding = (value for index, value in enumerate(values) if value == index % 2)
    return next(deciding, values[-1])


SHAPES = {
    "nested `!(`": Shape(lambda size: f"!{'!(' * size}a{')' * size}", lambda values: not values[0], lambda _: 1),
    "nested `&` and `|`": Shape(alternation, alternation_holds),
    "chain of `&`": Shape(chain("&"), all),
    "chain of `|`": Shape(chain("|"), any),
    "chain of `xor`": Shape(chain("xor"), lambda values: sum(values) % 2 == 1),
    "chain of `->`": Shape(chain("->"), lambda values: values[-1] or not all(values[:-1])),
    "chain of `<->`": Shape(chain("<->"), lambda values: values.count(False) % 2 == 0),
    "one DIMACS clause": Shape(
        lambda size: f"p cnf {size} 1\n{' '.join(map(str, range(1, size + 1)))} 0\n", any
    ),
    "wide DNF": Shape(
        lambda size: " | ".join(f"a{index} & !b{index}" for index in range(size // 2)),
        lambda values: any(a and not b for a, b in zip(values[::2], values[1::2])),
    ),
    "a name of 100n letters": Shape(lambda size: "x" * 100 * size, all, lambda _: 1),
}


def run(bench: Bench) -> None:
    bench.text(f"Every run has 2 GiB of address space (`ulimit -v`) and {TIME_LIMIT} s. Past a limit:")
    bench.table(["Input", "Refused after", "Memory"], refusals(bench))
    bench.text(f"Below the limits, at n = {10 * SIZE:,}, and in brackets the growth from a tenth of that:")
    rows = [[name, *scaling(bench, name)] for name in SHAPES if bench.selects(name)]
    bench.table(["Shape of size n", *(f"`{command}`" for command in COMMANDS)], rows)
    bench.text("Memory for two clauses that contradict each other:")
    bench.table(["Command", "Over variable 1", f"Over variable {LARGE_VARIABLE}"], sparse(bench))


def confined(bench: Bench, name: str, arguments: Sequence[str | Path], output: Path | None = None) -> Run:
    script = f'ulimit -v {ADDRESS_SPACE_KB} && exec "$@"'
    done = bench.run(["sh", "-c", script, "sh", bench.tollens, *arguments], time_limit=TIME_LIMIT, stdout=output)
    bench.record(name, str(arguments[0]), done)
    if sum(len(line) // SCREEN_COLUMNS + 1 for line in done.stderr.splitlines()) > SCREEN_ROWS:
        bench.fault(f"the message about {name} is longer than a screen")
    return done


def refusals(bench: Bench) -> list[list[str]]:
    bomb, header, literal, unclosed = (bench.scratch / name for name in ("a.gz", "a.cnf", "b.cnf", "a.prop"))
    bomb.write_bytes(gzip.compress(b"a & " * 2**18) * 1025)
    header.write_text(f"p cnf {2**28 + 1} 1\n1 0\n")
    literal.write_text(f"p cnf 1 1\n{2**28 + 1} 0\n")
    unclosed.write_text("(" * 10 * SIZE + "x" * 10 * SIZE)
    cases: dict[str, tuple[list[str | Path], str]] = {
        "a gzip file that unpacks to over 1 GiB": (["solve", bomb], "1 GiB"),
        "a header with 2^28 + 1 variables": (["solve", header], "2^28"),
        "the literal 2^28 + 1": (["solve", literal], "2^28"),
        "one range of 10^12": (["solve", "-e", f"forall i in 1..{10**12}: x[i]"], "50 million"),
        "a triangle of 10^10": (["solve", "-e", "forall i in 1..141421, j in 1..i: x[i] | x[j]"], "50 million"),
        "a table of 21 variables": (["table", "-e", "exists i in 1..21: x[i]"], "20"),
        "a syntax error in a line of 2 MB": (["solve", unclosed], "expected"),
    }
    rows = []
    for name, (arguments, words) in cases.items():
        if bench.selects(name):
            done = confined(bench, name, arguments)
            if done.code != 2 or done.stdout or words not in done.stderr:
                bench.fault(f"{name} is not refused with `{words}`: {done.stderr}")
            rows.append([name, seconds(done.seconds), megabytes(done.peak_kb)])
    return rows


def scaling(bench: Bench, name: str) -> list[str]:
    """A cell for each command. What `cnf` and `nnf` print at the smaller size is solved in turn."""
    source, output = bench.scratch / "shape", bench.scratch / "output"
    runs: dict[str, list[Run]] = {command: [] for command in COMMANDS}
    for size in (SIZE, 10 * SIZE):
        source.write_text(SHAPES[name].text(size))
        for command in COMMANDS:
            if command == "solve":
                done = solve(bench, name, size, [source])
            else:
                done = confined(bench, f"{name}, {size}", [command, source], output)
                if done.code != 0:
                    bench.fault(f"{command} fails on {name}, {size}: {done.stderr}")
                elif size == SIZE:
                    solve(bench, name, size, [output, "--threads", "2"])
            runs[command].append(done)
    cells = []
    for command, (small, large) in runs.items():
        time, memory = large.seconds / small.seconds, large.peak_kb / small.peak_kb
        if max(large.seconds / max(small.seconds, SHORTEST_TIME), memory) > MOST_GROWTH:
            bench.fault(f"{command} is not linear on {name}")
        cells.append(f"{seconds(large.seconds)} ({time:.0f}×), {megabytes(large.peak_kb)} ({memory:.0f}×)")
    return cells


def solve(bench: Bench, name: str, size: int, arguments: Sequence[str | Path]) -> Run:
    """Solves a text that means the same as the shape, and checks the model against the shape."""
    done = confined(bench, f"{name}, {size}", ["solve", "--format", "text", *arguments])
    verdict, *lines = done.stdout.splitlines() or [""]
    count = SHAPES[name].variables(size)
    values = [line.endswith(" = true") for line in lines[:count]]
    if (done.code, verdict, len(values)) != (0, "sat", count) or not SHAPES[name].holds(values):
        bench.fault(f"there is no right model of {name}, {size}: {done.stderr}")
    return done


def sparse(bench: Bench) -> list[list[str]]:
    """Memory must not follow a variable's number."""
    path, rows = bench.scratch / "sparse.cnf", []
    for command, verdict in REFUTING.items():
        peaks = []
        for variable in (1, LARGE_VARIABLE):
            path.write_text(f"p cnf {variable} 2\n{variable} 0\n-{variable} 0\n")
            done = confined(bench, f"variable {variable}", [*command.split(), path])
            if done.timed_out or done.code == 2 or done.stdout.partition("\n")[0] != verdict:
                bench.fault(f"{command} does not refute the clauses over variable {variable}: {done.stderr}")
            peaks.append(done.peak_kb)
        if peaks[1] > peaks[0] + MEMORY_NOISE_KB:
            bench.fault(f"{command} takes more memory for a large variable than for a small one")
        rows.append([f"`{command}`", *map(megabytes, peaks)])
    return rows
