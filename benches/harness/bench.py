"""The one object that a suite works with."""

import argparse
import importlib.util
import os
import re
import shlex
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Self, TypeVar, cast

from . import corpus, generated, report, tools
from .corpus import Instance
from .process import Command, Launcher, Run
from .tools import ROOT, SetupError

Item = TypeVar("Item")
Value = TypeVar("Value")

RESULTS = ROOT / "target/bench"


class Bench:
    """Gives a suite its programs and inputs, measures its runs and collects its report."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.args = arguments
        self.time_limit: float = arguments.time_limit
        self.corpus: Path = arguments.corpus or ROOT.parent / "shared/corpus"
        self.faults: list[str] = []
        RESULTS.mkdir(parents=True, exist_ok=True)
        self.scratch = Path(tempfile.mkdtemp(prefix="scratch-", dir=RESULTS))
        """A folder that is removed at the end."""
        self._launcher = Launcher(self.scratch, arguments.clock)
        self._lock = threading.Lock()
        self._done: dict[Hashable, object] = {}
        self._rows = Path(os.devnull)
        self._blocks: list[str] = []
        self._details: set[int] = set()
        self._figures: list[Path] = []
        self._peers: dict[str, Path] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._launcher.stop()
        shutil.rmtree(self.scratch, ignore_errors=True)

    # Programs

    @cached_property
    def tollens(self) -> Path:
        binary: Path = self.args.binary or tools.build_tollens()
        if not binary.is_file():
            raise SetupError(f"there is no binary at {binary}")
        # A copy, so that a build in the meantime does not change what is measured.
        return Path(shutil.copy(binary, self.scratch / "tollens"))

    def peer(self, name: str) -> Path | None:
        """A peer's program, or None after saying how to get it."""
        given = dict(entry.split("=", 1) for entry in self.args.peer).get(name)
        program = tools.find_program(given or name)
        if program is None:
            self._say_missing(name)
        else:
            self._peers[name] = program
        return program

    def has_module(self, name: str) -> bool:
        """Whether a Python module is there; if not, says how to get it."""
        is_there = importlib.util.find_spec(name) is not None
        if not is_there:
            self._say_missing(name)
        return is_there

    def _say_missing(self, name: str) -> None:
        how = tools.HOW_TO_GET.get(name)
        self.log(f"{name} is missing, so it is left out" + (f"; get it with `{how}`" if how else ""))

    # Inputs

    def selects(self, name: str) -> bool:
        """Whether --only lets this name through."""
        return re.search(self.args.only or "", name) is not None

    def instances(self, *sets: str) -> list[Instance]:
        """The files of these corpus folders and generated sets that --only lets through."""

        def read(name: str) -> list[Instance]:
            if name in generated.SETS:
                return generated.read_set(name, self.corpus / "circuits")
            return corpus.read_set(self.corpus / name)

        listed = (instance for name in sets for instance in read(name))
        return [instance for instance in listed if self.selects(f"{instance.set}/{instance.name}")]

    def unpack(self, instance: Instance, shuffle: int | None = None) -> Path:
        """A plain copy that any solver reads, shuffled if a seed is given."""
        variant = "" if shuffle is None else f"-shuffled-{shuffle}"
        path = self.scratch / (instance.set + variant) / instance.source.name.removesuffix(".xz")
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            corpus.unpack(instance.source, path)
            if shuffle is not None:
                corpus.shuffle(path, shuffle)
        return path

    # Runs

    def run(
        self,
        command: Command,
        *,
        time_limit: float | None = None,
        stdin: Path | None = None,
        stdout: Path | None = None,
    ) -> Run:
        """Measures a command, which is killed at the time limit (by default --time-limit)."""
        return self._launcher.run(command, time_limit or self.time_limit, stdin, stdout)

    def map(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        """Does the work for each item, --jobs at a time, and gives the results in order."""
        with ThreadPoolExecutor(self.args.jobs) as pool:
            try:
                return list(pool.map(work, items))
            except BaseException:
                self._launcher.stop()
                raise

    def once(self, key: Hashable, work: Callable[[], Value]) -> Value:
        """Does the work unless this or an earlier suite has done it under the same key."""
        if key not in self._done:
            self._done[key] = work()
        return cast(Value, self._done[key])

    # Results

    def log(self, message: str) -> None:
        with self._lock:
            print(message, file=sys.stderr, flush=True)

    def record(self, name: str, program: str, run: Run, result: str = "") -> None:
        """Shows one run, and saves it at once in the suite's file under target/bench/."""
        result = result or ("timeout" if run.timed_out else f"exit {run.code}")
        row = (name, program, result, run.wall, run.cpu, run.peak_kb)
        with self._lock, self._rows.open("a") as file:
            print(*row, sep="\t", file=file)
        cost = f"{run.seconds:8.3f} s {run.peak_kb / 1024:7.1f} MB"
        self.log(f"{name[:56]:<56} {program:<16} {result:<10} {cost}")

    def fault(self, message: str) -> None:
        """Reports a wrong answer or a crash: the exit code is 1, and no docs are written."""
        self.faults.append(message)
        self.log(f"FAULT: {message}")

    def text(self, paragraph: str) -> None:
        self._blocks.append(paragraph)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self._blocks.append(report.table(header, rows))

    @contextmanager
    def details(self) -> Iterator[None]:
        """What is reported within is for those who tune: it is printed, and kept out of the manual."""
        start = len(self._blocks)
        yield
        self._details.update(range(start, len(self._blocks)))

    def figure(self, file_name: str, caption: str) -> Path:
        """Where to save a picture that the report shows at this point."""
        self._blocks.append(f"![{caption}]({file_name})")
        self._figures.append(RESULTS / file_name)
        return self._figures[-1]

    @contextmanager
    def suite(self, name: str) -> Iterator[None]:
        """Brackets a suite's run, then prints its report."""
        self._rows = RESULTS / f"{name}-{time.strftime('%Y%m%d-%H%M%S')}.tsv"
        self._rows.write_text("file\tprogram\tresult\twall\tcpu\tpeak_kb\n")
        self._blocks, self._details, self._figures, self._peers = [], set(), [], {}
        earlier_faults = len(self.faults)
        _ = self.tollens
        yield
        section = "\n\n".join([*self._blocks, self._provenance(name)])
        self._rows.with_suffix(".md").write_text(section + "\n")
        print(f"\n## {name}\n\n{section}\n", flush=True)
        self.log(f"Each run is in {self._rows}")
        for message in self.faults[earlier_faults:]:
            self.log(f"FAULT: {message}")
        manual = [block for index, block in enumerate(self._blocks) if index not in self._details]
        if self.args.write_docs and manual and len(self.faults) == earlier_faults:
            section = "\n\n".join([*manual, self._provenance(name)])
            page = report.write_section(self.args.section or name, section)
            for figure in self._figures:
                shutil.copy(figure, page.parent)

    def _provenance(self, suite: str) -> str:
        """The command, without what belongs to this machine alone, the peers and the hardware."""
        words, options = iter(sys.argv[1:]), list[str]()
        for word in words:
            if word in ("--binary", "--corpus", "--peer", "--timer", "--replayer", "--wheel"):
                next(words)
            elif not re.match("--(binary|corpus|peer|timer|replayer|wheel)=|--write-docs", word):
                options.append(word)
        while options and options[0] in self.args.suites:
            del options[0]
        command = shlex.join(["python3", "benches/run.py", suite, *options])
        peers = (f"{name} {tools.version_of(path)}".strip() for name, path in self._peers.items())
        beside = f", beside {', '.join(peers)}" if self._peers else ""
        clock = "wall-clock" if self.args.clock == "wall" else "CPU"
        return f"Measured in {clock} time by `{command}` on {report.hardware()}{beside}."
