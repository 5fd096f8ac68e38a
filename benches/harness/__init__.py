"""What the benchmark suites share: peers, inputs, measured runs and reports."""

from argparse import _ArgumentGroup as ArgumentGroup

from .bench import Bench
from .corpus import Instance
from .figures import geometric_mean, megabytes, par2, ratio, seconds
from .process import Run
from .tools import ROOT, SetupError

__all__ = [
    "ROOT",
    "ArgumentGroup",
    "Bench",
    "Instance",
    "Run",
    "SetupError",
    "geometric_mean",
    "megabytes",
    "par2",
    "ratio",
    "seconds",
]
