"""What the tests share. They run against an installed wheel, with the checkout for its files."""

import json
import os
import subprocess
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def program():
    """The command that came with the wheel."""
    return Path(sysconfig.get_path("scripts")) / ("tollens.exe" if os.name == "nt" else "tollens")


@pytest.fixture(scope="session")
def command(program):
    """Runs it, and gives its lines of JSON."""

    def run(*arguments):
        done = subprocess.run(
            [program, *arguments, "--json", "-q"], capture_output=True, check=False
        )
        assert done.returncode in (0, 1), done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run
