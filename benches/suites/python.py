"""The Python package: the same programs on it and on Z3, sympy and PySAT, and its import."""

import compileall
import statistics
import subprocess
import sys
import zipfile
from pathlib import Path

from harness import ROOT, ArgumentGroup, Bench, SetupError, seconds
from harness.process import Command

PROGRAMS = Path(__file__).with_name("_python.py")

# The program, what the table calls it, and its peer.
CASES = [
    ("queens", "50 queens, by operators", "z3"),
    ("queens-atmost", "50 queens, by `atmost`", "z3"),
    ("solve", "`solve`, 8 formulas of 140 variables", "sympy"),
    ("simplify", "`simplify`, 8 formulas of 9 variables", "sympy"),
    ("add", "a million `add_clause`", "pysat"),
    ("calls", "100,000 small `solve`", "pysat"),
    ("calls-models", "the same, with `get_model`", "pysat"),
]
PEERS = {"z3": ("z3", "Z3"), "sympy": ("sympy", "sympy"), "pysat": ("pysat.solvers", "PySAT")}
REPEATS = 3
# A program that takes longer is run once.
REPEATED_SECONDS = 8
IMPORTS = 21
LEAST_TIME_LIMIT = 90


def add_arguments(group: ArgumentGroup) -> None:
    group.add_argument("--wheel", type=Path, help="measure this wheel instead of building one")


def run(bench: Bench) -> None:
    python: Command = ["env", f"PYTHONPATH={unpack(bench)}", sys.executable, "-P"]
    rows = []
    for program, title, peer in CASES:
        if not bench.selects(program) or not bench.has_module(peer):
            continue
        module, name = PEERS[peer]
        ours, theirs = (measure(bench, python, program, it) for it in ("tollens", module))
        if ours is None or theirs is None:
            continue
        if ours[0] != theirs[0] or (program.startswith("queens") and ours[0] != "True"):
            bench.fault(f"{program}: the answer is {ours[0]}, and that of {name} is {theirs[0]}")
        rows.append([title, name, *compared(ours[1], theirs[1]), *compared(ours[2], theirs[2])])
    bench.text(
        f"Each figure is the median of {REPEATS} runs, or one run if that takes over {REPEATED_SECONDS} s. "
        "The work is building the formula, asking and reading the answer. The process also starts "
        "Python, imports the library and draws its input. PySAT runs CaDiCaL 1.9.5."
    )
    header = ["Program", "Peer", "Work", "Peer's", "Ratio", "Process", "Peer's", "Ratio"]
    bench.table(header, rows)
    if bench.selects("import"):
        bench.text(f"`import tollens` takes {seconds(import_time(bench, python))}.")


def compared(ours: float, theirs: float) -> list[str]:
    return [seconds(ours), seconds(theirs), f"{theirs / ours:.1f}"]


def unpack(bench: Bench) -> Path:
    """A folder with the package, compiled as an installer leaves it."""
    wheel: Path | None = bench.args.wheel
    if wheel is None:
        command: Command = [
            sys.executable,
            "-m",
            "pip",
            "wheel",
            "--no-deps",
            "-w",
            bench.scratch,
            ROOT,
        ]
        if subprocess.run(command, stdout=sys.stderr, check=False).returncode != 0:
            raise SetupError("`pip wheel` failed")
        wheel = next(bench.scratch.glob("tollens-*.whl"))
    if not zipfile.is_zipfile(wheel):
        raise SetupError(f"there is no wheel at {wheel}")
    folder = bench.scratch / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    compileall.compile_dir(folder, quiet=1)
    return folder


def measure(
    bench: Bench, python: Command, program: str, library: str
) -> tuple[str, float, float] | None:
    """The answer, and the seconds of the work and of the process."""
    works, wholes, answer = list[float](), list[float](), ""
    while len(wholes) < REPEATS and max(wholes, default=0) < REPEATED_SECONDS:
        command = [*python, PROGRAMS, program, library, bench.args.clock]
        done = bench.run(command, time_limit=max(bench.time_limit, LEAST_TIME_LIMIT))
        bench.record(program, library, done)
        if done.code != 0:
            if library == "tollens" or not done.timed_out:
                bench.fault(f"{program} fails on {library}: {done.stderr}")
            return None
        answer, work = done.stdout.split()
        works.append(float(work))
        wholes.append(done.seconds)
    return answer, statistics.median(works), statistics.median(wholes)


def import_time(bench: Bench, python: Command) -> float:
    clock = "perf_counter" if bench.args.clock == "wall" else "process_time"
    code = f"from time import {clock} as now; start = now(); import tollens; print(now() - start)"
    return statistics.median(float(bench.run([*python, "-c", code]).stdout) for _ in range(IMPORTS))
