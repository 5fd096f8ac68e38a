"""The benchmark files: their listed answers, plain copies, shuffled copies and model checks."""

import csv
import lzma
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .tools import SetupError


@dataclass(frozen=True)
class Instance:
    """One row of a set's ANSWERS.tsv, or a file of a set that has none."""

    set: str
    name: str
    """The file's name without `.cnf.xz`."""
    source: Path
    answer: str
    """The second column: sat, unsat, unknown, error or a count."""
    row: dict[str, str]


def read_set(folder: Path) -> list[Instance]:
    answers = folder / "ANSWERS.tsv"
    if answers.exists():
        with answers.open(newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t"))
    else:
        rows = [{"file": it.name, "answer": "unknown"} for it in sorted(folder.glob("*.cnf*"))]
    if not rows:
        raise SetupError(f"{folder} has no files; say where the corpus is with --corpus")
    return [
        Instance(
            set=folder.name,
            name=row["file"].removesuffix(".xz").removesuffix(".cnf"),
            source=folder / row["file"],
            answer=list(row.values())[1],
            row=row,
        )
        for row in rows
    ]


def unpack(source: Path, target: Path) -> None:
    """Writes a plain copy, without what some peers refuse: the SATLIB trailer, and tabs."""
    data = source.read_bytes()
    if source.suffix == ".xz":
        data = lzma.decompress(data)
    if ".cnf" in source.suffixes:
        trailer = data.find(b"\n%")
        data = (data if trailer < 0 else data[: trailer + 1]).replace(b"\t", b" ")
    target.write_bytes(data)


def clauses(path: Path) -> Iterator[list[bytes]]:
    """The clauses of a plain DIMACS file, each literal as it is written."""
    clause: list[bytes] = []
    with path.open("rb") as file:
        for line in file:
            if line.lstrip().startswith((b"c", b"p")):
                continue
            for word in line.split():
                if word == b"0":
                    yield clause
                    clause = []
                else:
                    clause.append(word)
    if clause:
        yield clause


def shuffle(path: Path, seed: int) -> None:
    """Renumbers the variables, and reorders the clauses and their literals, in place."""
    generator = random.Random(seed)
    formula = [list(map(int, clause)) for clause in clauses(path)]
    count = max((abs(literal) for clause in formula for literal in clause), default=0)
    numbers = generator.sample(range(1, count + 1), count)
    # A negative index counts from the end, where the negations stand.
    renamed = ["0", *map(str, numbers), *(str(-number) for number in reversed(numbers))]
    generator.shuffle(formula)
    with path.open("w") as file:
        file.write(f"p cnf {count} {len(formula)}\n")
        for clause in formula:
            generator.shuffle(clause)
            file.write(" ".join(renamed[literal] for literal in [*clause, 0]) + "\n")


def is_model(literals: list[str], path: Path) -> bool:
    """Whether the literals are consistent and meet every clause of the file."""
    true = {literal.encode() for literal in literals}
    if any(b"-" + literal in true for literal in true):
        return False
    return not any(map(true.isdisjoint, clauses(path)))
