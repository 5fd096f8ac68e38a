"""VeriPB: `veripb` checks our proofs of CNFgen's formulas, of SATLIB and of the hard files.

For the cost of writing them, see `solve --solvers tollens-veripb-proof kissat`.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

from harness import ArgumentGroup, Bench, Run, SetupError, megabytes, seconds

FAMILIES = ["php 23 22", "tseitin 120 4", "parity 27", "cliquecoloring 10 7 6", "subsetcard 60"]
CNFGEN = [sys.executable, "-c", "from cnfgen.clitools.cnfgen import main; main()", "-q"]


@dataclass(frozen=True)
class Row:
    name: str
    written: Run
    proof_bytes: int
    checked: Run | None
    """None if there was no proof within the limit."""

    @property
    def is_verified(self) -> bool:
        return self.checked is not None and "s VERIFIED UNSATISFIABLE" in self.checked.stdout

    def cells(self) -> list[str]:
        if self.checked is None:
            return [self.name, "timeout", "", ""]
        checking = seconds(self.checked.seconds) if self.is_verified else "timeout"
        return [self.name, seconds(self.written.seconds), megabytes(self.proof_kb), checking]

    @property
    def proof_kb(self) -> int:
        return self.proof_bytes // 1024


def add_arguments(group: ArgumentGroup) -> None:
    add = group.add_argument
    add("--writing-limit", type=float, default=600, metavar="SECONDS", help="default: 600")
    add("--checking-limit", type=float, default=600, metavar="SECONDS", help="default: 600")


def run(bench: Bench) -> None:
    veripb = bench.peer("veripb")
    if veripb is None or not bench.has_module("cnfgen"):
        raise SetupError("this suite needs veripb and cnfgen")

    def measure_all(files: list[tuple[str, Path]]) -> list[Row]:
        return bench.map(lambda file: measure(bench, veripb, *file), files)

    families = [family for family in FAMILIES if bench.selects(family)]
    rows = measure_all([(f"`{family}`", generate(bench, family)) for family in families])
    satlib = [each for each in bench.instances("satlib") if each.answer == "unsat"]
    classics = measure_all([(each.name, bench.unpack(each)) for each in satlib])
    hard = [(each.name, bench.unpack(each)) for each in bench.instances("hard")]
    refuted = bench.map(lambda file: is_refuted(bench, file[1]), hard)
    rows += measure_all([file for file, is_unsat in zip(hard, refuted) if is_unsat])

    bench.text(
        "CNFgen's formulas, shuffled, and the files of `hard` that Tollens refutes within "
        f"{bench.time_limit:g} s when it writes no proof. Writing may take "
        f"{bench.args.writing_limit:g} s, and checking {bench.args.checking_limit:g} s."
    )
    bench.table(["Formula", "Solving and writing", "Proof", "Checking"], map(Row.cells, rows))
    checks = [row.checked.seconds for row in classics if row.checked and row.is_verified]
    if checks:
        bench.text(
            f"Of the {len(classics)} unsatisfiable files of `satlib`, {len(checks)} are verified, "
            f"in {seconds(sum(checks))} together and {seconds(max(checks))} at most."
        )


def generate(bench: Bench, family: str) -> Path:
    path = bench.scratch / f"{family.replace(' ', '-')}.cnf"
    if bench.run([*CNFGEN, "--seed", "1", *family.split(), "-T", "shuffle"], stdout=path).code:
        raise SetupError(f"cnfgen cannot make {family}")
    return path


def is_refuted(bench: Bench, path: Path) -> bool:
    return bench.run([bench.tollens, "-n", path]).code == 20


def measure(bench: Bench, veripb: Path, name: str, path: Path) -> Row:
    proof = path.with_suffix(".pbp")
    written = bench.run(
        [bench.tollens, path, proof, "--proof-format", "veripb"],
        time_limit=bench.args.writing_limit,
    )
    bench.record(name, "tollens", written)
    if written.code != 20:
        if not written.timed_out:
            bench.fault(f"with a proof, {name} ends with code {written.code}: {written.stderr}")
        return Row(name, written, 0, None)
    checked = bench.run([veripb, "-u", path, proof], time_limit=bench.args.checking_limit)
    row = Row(name, written, proof.stat().st_size, checked)
    proof.unlink()
    bench.record(name, "veripb", checked, "verified" if row.is_verified else "")
    if not row.is_verified and not checked.timed_out:
        bench.fault(f"veripb refuses the proof of {name}: {checked.stderr[-300:]}")
    return row
