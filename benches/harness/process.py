"""Runs one command under a time limit, and measures it."""

import os
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from .tools import SetupError

Command = Sequence[str | Path]

# Under a limit on CPU time, this many times as much wall time ends a process that hangs.
WALL_ALLOWANCE = 20


@dataclass(frozen=True)
class Run:
    """What became of one command."""

    code: int
    """The exit code, or minus the signal."""
    seconds: float
    """`wall` or `cpu`, as --clock says."""
    wall: float
    cpu: float
    peak_kb: int
    timed_out: bool
    stdout: str
    """Empty if it was sent to a file."""
    stderr: str


class Launcher:
    """Starts commands through measure.c, which it compiles with the linker that Rust needs."""

    def __init__(self, scratch: Path, clock: str) -> None:
        self._scratch = scratch
        self._clock = clock
        self._program = scratch / "measure"
        self._running: set[subprocess.Popen[bytes]] = set()
        self._is_stopped = False
        source = Path(__file__).with_name("measure.c")
        try:
            subprocess.run([os.environ.get("CC", "cc"), "-o", self._program, source], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise SetupError(f"the launcher needs a C compiler as `cc`: {error}") from error

    def run(self, command: Command, limit: float, stdin: Path | None, stdout: Path | None) -> Run:
        if self._is_stopped:
            raise KeyboardInterrupt
        limits = (limit, 0) if self._clock == "wall" else (limit * WALL_ALLOWANCE, limit)
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=self._scratch)))
            launcher = subprocess.Popen(
                [self._program, folder / "report", *map(str, limits), *command],
                stdin=stack.enter_context(open(stdin or os.devnull, "rb")),
                stdout=stack.enter_context(open(stdout or folder / "stdout", "wb")),
                stderr=stack.enter_context(open(folder / "stderr", "wb")),
            )
            self._running.add(launcher)
            status = launcher.wait()
            self._running.discard(launcher)
            errors = (folder / "stderr").read_text(errors="replace")
            if status in (130, -signal.SIGINT, -signal.SIGTERM):
                raise KeyboardInterrupt
            if status != 0:
                raise SetupError(f"could not measure {command[0]}: {errors}")
            code, wall, cpu, peak_kb, timed_out = (folder / "report").read_text().split()
            return Run(
                code=int(code),
                seconds=float(wall if self._clock == "wall" else cpu),
                wall=float(wall),
                cpu=float(cpu),
                peak_kb=int(peak_kb),
                timed_out=timed_out == "1",
                stdout="" if stdout else (folder / "stdout").read_text(errors="replace"),
                stderr=errors,
            )

    def stop(self) -> None:
        """Ends the commands that it started, and starts no more."""
        self._is_stopped = True
        for launcher in list(self._running):
            launcher.terminate()
