"""Two sets of formulas that are made by ABC, Z3 and CNFgen: `training` and `validation`.

Both come from the same recipes, with other circuits, sizes and seeds. Look at `training` as closely
as you like. Use `validation` only to accept or reject a finished change, and never choose a
constant or a technique by it. The sizes were chosen by Kissat's times alone.
"""

import lzma
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import bitvectors, corpus
from .corpus import Instance
from .tools import HOW_TO_GET, ROOT, SetupError

SETS = ("training", "validation")

Recipe = Callable[[Path, Path], None]
"""Writes a formula to the second path. The first is the corpus's folder of circuits."""

RESYNTHESIS = "strash; dc2; if -K 4; mfs; strash; balance; rewrite -z"
GOAL_OUTPUTS = 9


def abc(script: str, target: Path) -> None:
    command = ["berkeley-abc", "-q", f"{script}; write_cnf {target.name}"]
    subprocess.run(command, cwd=target.parent, check=True, capture_output=True)


def miter(name: str, circuits: Path, target: Path) -> None:
    """A circuit against its smallest known mapping."""
    (target.parent / "one.aig").write_bytes((circuits / f"{name}.aig").read_bytes())
    mapping = lzma.decompress((circuits / f"{name}.blif.xz").read_bytes())
    (target.parent / "other.blif").write_bytes(mapping)
    abc("miter -n one.aig other.blif", target)


def machine(name: str, latches: int, circuits: Path, folder: Path) -> int:
    """Writes `one.aig`, in which the circuit's first outputs are fed back to its last inputs.

    Returns the number of outputs that are left.
    """
    header, _, body = (circuits / f"{name}.aig").read_bytes().partition(b"\n")
    size, inputs, _, outputs, gates = map(int, header.split()[1:])
    # In binary AIGER, latches stand between inputs and outputs, so only the counts change.
    counts = f"aig {size} {inputs - latches} {latches} {outputs - latches} {gates}\n"
    *lines, rest = body.split(b"\n", outputs)
    ends = [index for index, byte in enumerate(rest) if byte < 128]
    without_names = rest[: ends[2 * gates - 1] + 1]
    (folder / "one.aig").write_bytes(counts.encode() + b"\n".join([*lines, without_names]))
    return outputs - latches


def unrolled_miter(name: str, latches: int, steps: int, circuits: Path, target: Path) -> None:
    """A machine against its resynthesised copy, for so many steps from any state."""
    machine(name, latches, circuits, target.parent)
    unroll = f"frames -F {steps}; comb; strash; write"
    sides = f"read one.aig; {unroll} a.aig; read one.aig; {RESYNTHESIS}; {unroll} b.aig"
    abc(f"{sides}; miter -n a.aig b.aig", target)


def unrolled(name: str, latches: int, steps: int, circuits: Path, target: Path) -> None:
    """Whether a machine can have its last outputs all true after so many steps."""
    end = steps * machine(name, latches, circuits, target.parent)
    goal = f"cone -a -O {end - GOAL_OUTPUTS} -R {GOAL_OUTPUTS}"
    abc(f"read one.aig; frames -F {steps} -i; {goal}", target)


def blasted(name: str, *sizes: int) -> Recipe:
    return lambda _, target: bitvectors.write(name, sizes, target)


def cnfgen(arguments: str) -> Recipe:
    def write(_: Path, target: Path) -> None:
        program = [sys.executable, "-c", "from cnfgen.clitools.cnfgen import main; main()"]
        subprocess.run([*program, "-q", "-o", target, *shlex.split(arguments)], check=True)

    return write


def shuffled(recipe: Recipe) -> Recipe:
    def write(circuits: Path, target: Path) -> None:
        recipe(circuits, target)
        corpus.shuffle(target, 1)

    return write


def recipes(set_name: str) -> dict[str, Recipe]:
    side = SETS.index(set_name)
    seed = f"--seed {side + 1}"

    def of(*pair: str) -> str:
        return pair[side]

    def size(*pair: int) -> int:
        return pair[side]

    made: dict[str, Recipe] = {
        "miter-small": partial(miter, of("i2c", "priority")),
        "miter-datapath": partial(miter, of("bar", "max")),
        "miter-control": partial(miter, of("mem_ctrl", "arbiter")),
        "miter-arithmetic": partial(miter, of("sin", "square")),
        "unrolled-miter-1": partial(unrolled_miter, of("router", "i2c"), size(2, 100), size(30, 8)),
        "unrolled-miter-2": partial(unrolled_miter, of("max", "bar"), size(128, 120), size(4, 2)),
        "unrolled-miter-3": partial(unrolled_miter, of("cavlc", "int2float"), size(6, 5), size(12, 40)),
        "unrolled-miter-4": partial(unrolled_miter, of("mem_ctrl", "arbiter"), size(1000, 128), size(2, 1)),
        "unrolled-1": partial(unrolled, of("mem_ctrl", "arbiter"), size(1100, 120), size(8, 20)),
        "unrolled-2": partial(unrolled, of("bar", "max"), size(100, 100), size(40, 40)),
        "unrolled-3": partial(unrolled, of("adder", "i2c"), size(100, 130), size(100, 150)),
        "unrolled-4": partial(unrolled, of("square", "sin"), size(48, 12), size(3, 6)),
        "queue": blasted("queue", size(4, 8), size(8, 4), size(14, 16)),
        "sorting": blasted("sorting", size(6, 5), size(4, 8)),
        "division": blasted("division", size(10, 11)),
        "distributive": blasted("distributive", size(5, 6)),
        "popcount": blasted("popcount", size(16, 32)),
        "euclid": blasted("euclid", size(6, 7), size(6, 4)),
        "overflow": blasted("overflow", size(40, 48)),
        "preimage": blasted("preimage", size(16, 20), 2),
        "synthesis": blasted("synthesis", size(6, 8), size(5, 4)),
        "schedule": blasted("schedule", size(7, 8), size(7, 6)),
        "ordering": cnfgen(f"op {size(30, 40)} -T shuffle"),
        "pebbling": cnfgen(f"peb pyramid {size(30, 40)} -T xor 3"),
        "stones": cnfgen(f"stone {size(12, 14)} pyramid {size(5, 4)}"),
        "colouring": cnfgen(f"{seed} kcolor {size(4, 5)} gnm {of('150 680', '80 520')}"),
        "clique": cnfgen(f"{seed} kclique {size(10, 11)} gnp {size(60, 70)} 0.5"),
        "dominating": cnfgen(f"{seed} domset {size(7, 8)} gnd {size(40, 36)} {size(4, 3)}"),
        "progressions": cnfgen(f"vdw {of('97 3 10', '73 4 6')}"),
        "subsets": cnfgen(f"{seed} subsetcard {size(22, 21)}"),
        "random": cnfgen(f"{seed} randkcnf {of('3 240 1030', '4 85 845')}"),
        "isomorphism": cnfgen(f"{seed} iso gnd {size(22, 24)} 3 -e gnd {size(22, 24)} 3"),
    }
    for name in ("miter-control", "unrolled-miter-1", "unrolled-1", "queue", "division", "overflow"):
        made[f"{name}-shuffled"] = shuffled(made[name])
    return made


def read_set(set_name: str, circuits: Path) -> list[Instance]:
    """Makes the files that are not under target/ yet. Delete them there after changing a recipe."""
    folder = ROOT / "target/bench" / set_name
    folder.mkdir(parents=True, exist_ok=True)
    for name, recipe in recipes(set_name).items():
        target = folder / f"{name}.cnf"
        if target.exists():
            continue
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            try:
                recipe(circuits, Path(scratch, target.name))
                Path(scratch, target.name).rename(target)
            except (OSError, ImportError, subprocess.CalledProcessError) as error:
                how = "; ".join(HOW_TO_GET[it] for it in ("berkeley-abc", "z3", "cnfgen"))
                raise SetupError(f"cannot make {target} ({error}); it needs: {how}") from error
    return corpus.read_set(folder)
