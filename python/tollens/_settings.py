"""The keyword arguments that steer a search, as the command line's flags do."""

from __future__ import annotations

from ._arguments import integer, is_bool, members
from ._errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

TUNING = ("without", "seed")
ENCODED = (*TUNING, "encoding")
SEARCH = (*ENCODED, "engine", "branch", "alpha", "beta", "no_pure", "threads")

_MOST_THREADS = 1024


class Settings:
    """The defaults are those of the class. The native module looks the names up."""

    engine = "auto"
    branch: str | None = None
    alpha: float | None = None
    beta: float | None = None
    no_pure = False
    threads = 1
    without: tuple[str, ...] = ()
    seed = 0
    encoding = "full"
    cache_mb: int | None = None
    notation = "standard"

    def __init__(self, **given: Any) -> None:
        for keyword, value in given.items():
            if value is not None:
                setattr(self, keyword, _checked(keyword, value))
        if given:
            self._settle()

    @classmethod
    def of(cls, given: Mapping[str, object], allowed: tuple[str, ...]) -> Settings:
        for keyword in given:
            if keyword not in allowed:
                raise TypeError(f"this question takes no keyword argument {keyword!r}")
        return cls(**given)

    def _settle(self) -> None:
        """Draws what one setting implies for another, and refuses those that do not go together."""
        if self.alpha is not None or self.beta is not None:
            self.branch = self.branch or "shortest-clause"
            if self.branch != "shortest-clause":
                raise InputError('alpha and beta apply only to branch="shortest-clause"')
        if self.engine == "cdcl" and (self.branch or self.no_pure):
            raise InputError('branch, alpha, beta and no_pure are for DPLL, not engine="cdcl"')
        if self.branch and self.engine == "auto":
            self.engine = "dpll"
        if self.engine == "dpll" and (self.without or self.threads != 1):
            raise InputError("without and threads are for clause learning, not for DPLL")


def _checked(keyword: str, value: Any) -> object:
    match keyword:
        case "threads":
            return integer(value, keyword, range(_MOST_THREADS + 1))
        case "seed" | "cache_mb":
            return integer(value, keyword, range(2**64))
        case "without" if isinstance(value, str):
            return tuple(value.replace(",", " ").split())
        case "without":
            return tuple(_checked("a technique", name) for name in members(value))
        case "alpha" | "beta":
            if not abs(value) < float("inf"):
                raise InputError(f"{keyword} is a finite number; not {value}")
            return float(value)
        case "no_pure" if is_bool(value):
            return bool(value)
        case _ if keyword != "no_pure" and isinstance(value, str):
            return value
    raise TypeError(f"{keyword} cannot be {value!r}")
