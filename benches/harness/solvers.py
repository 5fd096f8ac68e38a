"""SAT solvers behind one interface, with every answer checked."""

import dataclasses
import shlex
import shutil
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .bench import Bench
from .corpus import Instance, is_model
from .process import Run
from .tools import SetupError

# For each name: the program and the options that keep it quiet.
KNOWN = {
    "tollens": ["tollens"],
    "tollens-proof": ["tollens"],
    "tollens-veripb-proof": ["tollens", "--proof-format", "veripb"],
    # Without the techniques that never refute in DRAT.
    "tollens-provable": ["tollens", "--without", "symmetry,truth-table"],
    "kissat": ["kissat", "-q"],
    "kissat-proof": ["kissat", "-q"],
    "cadical": ["cadical", "-q"],
    "minisat": ["minisat", "-verb=0"],
    "cryptominisat": ["cryptominisat5", "--verb=0"],
}

VERDICTS = {10: "sat", 20: "unsat"}


@dataclass(frozen=True)
class Solver:
    label: str
    command: tuple[str, ...]
    sets: tuple[str, ...] = ()
    """The sets that it is limited to, if any."""

    def takes(self, instance: Instance) -> bool:
        return not self.sets or instance.set in self.sets

    def seeded(self, seed: int) -> "Solver":
        return dataclasses.replace(self, command=(*self.command, f"--seed={seed}"))

    @property
    def is_tollens(self) -> bool:
        return "tollens" in Path(self.command[0]).name

    @property
    def writes_proof(self) -> bool:
        return self.label.endswith("-proof")


@dataclass(frozen=True)
class Result:
    verdict: str
    """sat (with a checked model), unsat, unknown or failed."""
    run: Run
    proof: Path | None = None

    @property
    def time(self) -> float | None:
        """None if unsolved."""
        return self.run.seconds if self.verdict in VERDICTS.values() else None


def find_solver(bench: Bench, description: str) -> Solver | None:
    """Reads `NAME` or `LABEL=COMMAND`, perhaps with `@SET,SET`; None if it is not installed."""
    description, _, sets = description.partition("@")
    label, _, command = description.partition("=")
    if not command and label not in KNOWN:
        raise SetupError(f"unknown solver {label}: use LABEL=COMMAND or one of {', '.join(KNOWN)}")
    name, *options = shlex.split(command) or KNOWN[label]
    program = bench.tollens if name == "tollens" else bench.peer(name)
    if program is None:
        return None
    return Solver(label, (str(program), *options), tuple(filter(None, sets.split(","))))


def solve(bench: Bench, solver: Solver, name: str, path: Path, keep_proof: bool = False) -> Result:
    """Runs a solver on a plain DIMACS file, unless that was done before, and checks its model."""
    key = (solver.label, solver.command, path, keep_proof and solver.writes_proof)
    return bench.once(key, lambda: _solve(bench, solver, name, path, keep_proof))


def _solve(bench: Bench, solver: Solver, name: str, path: Path, keep_proof: bool) -> Result:
    # A second file is the proof, except to MiniSat, which puts its model there.
    is_minisat = Path(solver.command[0]).name == "minisat"
    # It has a folder to itself, since a run that is killed leaves its unfinished proof there.
    folder = Path(tempfile.mkdtemp(dir=bench.scratch))
    second = folder / "out"
    program, *options = solver.command
    files = [path, second] if solver.writes_proof or is_minisat else [path]
    # Tollens takes a file that comes first to mean `solve`; the others want options first.
    is_tollens = solver.is_tollens
    run = bench.run([program, *files, *options] if is_tollens else [program, *options, *files])

    verdict = "unknown" if run.timed_out or run.code == 0 else VERDICTS.get(run.code, "failed")
    if verdict == "failed":
        message = f"{solver.label} ended with code {run.code} on {name}: {run.stderr[-300:]}"
        (bench.fault if is_tollens else bench.log)(message)
    elif verdict == "sat":
        lines = [line[1:] for line in run.stdout.splitlines() if line.startswith("v")]
        literals = second.read_text().split()[1:] if is_minisat else " ".join(lines).split()
        if not is_model(literals, path):
            bench.fault(f"{solver.label} gave a wrong model for {name}")
            verdict = "failed"
    bench.record(name, solver.label, run, verdict)

    run = dataclasses.replace(run, stdout="")
    if keep_proof and solver.writes_proof and verdict == "unsat":
        return Result(verdict, run, second)
    shutil.rmtree(folder)
    return Result(verdict, run)


def cross_check(bench: Bench, instance: Instance, results: Iterable[tuple[str, Result]]) -> None:
    """Holds the verdicts against the listed answer and against one another."""
    claims = [*((label, result.verdict) for label, result in results), ("listed", instance.answer)]
    if {"sat", "unsat"} <= {verdict for _, verdict in claims}:
        bench.fault(f"the verdicts on {instance.name} differ: {claims}")
