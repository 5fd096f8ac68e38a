"""Reads Berkeley's PLA files, and has Espresso minimise one output."""

import importlib
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Output:
    """One function of a file. A cube has a `0`, `1` or `-` for each input."""

    file: str
    index: int
    inputs: int
    on: list[str]
    dont_care: list[str]


def read(path: Path) -> list[Output]:
    sizes: dict[str, int] = {}
    signs = ""
    for words in map(str.split, path.read_text().splitlines()):
        if words[:1] in ([".i"], [".o"]):
            sizes[words[0]] = int(words[1])
        elif len(sizes) == 2 and words and words[0][0] not in ".#":
            signs += "".join(words).replace("2", "-")
    inputs, width = sizes[".i"], sizes[".i"] + sizes[".o"]
    rows = [signs[start : start + width] for start in range(0, len(signs), width)]

    def cubes(index: int, sign: str) -> list[str]:
        return [row[:inputs] for row in rows if row[inputs + index] == sign]

    return [Output(path.stem, at, inputs, cubes(at, "1"), cubes(at, "-")) for at in range(sizes[".o"])]


def formula(cubes: list[str]) -> str:
    def term(cube: str) -> str:
        literals = (f"{'!' * (sign == '0')}x{at}" for at, sign in enumerate(cube) if sign != "-")
        return " & ".join(literals) or "true"

    return " | ".join(map(term, cubes)) or "false"


def espresso(output: Output) -> tuple[int, int, float]:
    """The terms, literals and seconds of Espresso, with the defaults of its own program."""
    if not output.on:
        return 0, 0, 0.0
    library = importlib.import_module("pyeda.boolalg.espresso")
    library.set_config(
        single_expand=False,
        remove_essential=True,
        force_irredundant=True,
        unwrap_onset=True,
        recompute_onset=False,
        use_super_gasp=False,
        skip_make_sparse=False,
    )
    codes = {"0": 1, "1": 2, "-": 3}
    cover = [
        (tuple(codes[sign] for sign in cube), (kind,))
        for kind, cubes in [(1, output.on), (2, output.dont_care)]
        for cube in cubes
    ]
    start = time.perf_counter()
    result = library.espresso(output.inputs, 1, cover, intype=library.FTYPE | library.DTYPE)
    elapsed = time.perf_counter() - start
    return len(result), sum(code != 3 for cube, _ in result for code in cube), elapsed
