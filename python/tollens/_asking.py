"""What all questions share: premises, projections, weights and what a model shows."""

from __future__ import annotations

from ._arguments import (
    integer,
    is_bool,
    is_collection,
    is_integer,
    is_mapping,
    kind,
    members,
    split_names,
)
from ._errors import InputError, TimeLimitError, warn
from ._native import Problem, Term
from ._operand import Operand, as_term
from ._settings import Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ._input import Input
    from ._types import Message, Names, Premises, Weights

UNKNOWN_NAME = "unknown-name"
COUNTING = "counting"

_OBJECTIVES_NOTE = "soft statements and objectives are left out here; `optimize` heeds them"
_ARGUMENT_NOTE = (
    'an argument stands for "the premises imply the conclusion", and the answer is about that; '
    "`valid` says whether it holds"
)
_PROJECTION_NOTE = "only the variables of the file's `c p show` or `c ind` lines are considered"


class Question:
    """A formula under premises, made ready for one command."""

    def __init__(
        self,
        subject: Operand,
        command: str,
        assume: Premises | None,
        time_limit: float | None,
        settings: Settings | None = None,
        others: Sequence[Term] = (),
    ) -> None:
        """The variables of `others` are known to the premises, and come before their own."""
        self.input, self.command = subject._input, command
        premises = _premises(assume, self.input)
        self.has_premises = bool(premises)
        terms = [*others, *(premise for premise, _ in premises if isinstance(premise, Term))]
        source = subject._term if self.input is None else self.input.source
        self.problem = Problem(source, self._keep(), terms, settings or Settings(), time_limit)
        for other in others:
            self.problem.mention(other)
        for premise, is_typed in premises:
            unknown = self.problem.assume(premise)
            self.report()
            if is_typed:
                self._report_unknown(unknown, premise, [text for text, _ in premises])

    def _keep(self) -> str:
        """What must be kept of the input. It also says where a command takes it in its own way."""
        if self.input is None:
            return "formula"
        source = self.input.source
        if self.input.recipe.syntax == "wcnf":
            if self.command != "optimize":
                raise InputError(f"{self.input.recipe.origin}: only `optimize` answers WCNF")
            return "formula"
        if source.is_argument and self.command not in ("valid", "table"):
            self.report([{"message": _ARGUMENT_NOTE}])
        if source.has_objectives:
            if self.command == "optimize":
                return "objectives"
            self.report([{"message": _OBJECTIVES_NOTE}])
        return "statements" if self.command in ("explain", "simplify") else "formula"

    def report(self, messages: Iterable[Message] | None = None) -> None:
        """Issues these warnings, or else those that the problem has gathered."""
        messages = self.problem.warnings() if messages is None else messages
        if self.input is not None:
            self.input.report(messages)
        else:
            for message in messages:
                warn(message)

    def doubt(self, message: str) -> None:
        """Warns about the input's lines for counting."""
        origin = self.input.recipe.origin if self.input else None
        self.report([{"message": message, "name": COUNTING, "origin": origin}])

    def _report_unknown(
        self,
        unknown: list[tuple[str, str, str | None]],
        premise: Term | str,
        every: list[Term | str],
    ) -> None:
        for name, message, meant in unknown:
            # A conclusion seldom mentions all that its premises do.
            if self.command == "valid" and not (self.input and self.input.is_numbered):
                is_repeated = sum(_mentions(other, name) for other in every) > 1
                if meant is None or is_repeated or _mentions(premise, meant):
                    continue
            self.report([{"message": message, "name": UNKNOWN_NAME, "origin": "<assume>"}])

    def project(self, names: Names | None) -> None:
        """Applies these, or else the projection of a DIMACS file."""
        if names is not None:
            self.problem.project(as_names(names, self.input))
        elif self.problem.project_as_written() and self.command != "count":
            self.report([{"message": _PROJECTION_NOTE}])
        self.report()
        if self.command not in ("count", "equiv") and self.problem.has_factor():
            self.doubt("a preprocessor has taken models away, which only `count` makes up for")

    def note_contradiction(self, consequence: str) -> None:
        """Says so if a brief search shows that the premises contradict each other."""
        if not self.has_premises and not (self.input and self.input.source.is_argument):
            return
        try:
            do_contradict = self.problem.premises_contradict()
        except TimeLimitError:
            # The answer itself came in time.
            return
        if do_contradict:
            self.report([{"message": f"the premises contradict each other, so {consequence}"}])

    def leave_counting_out(self) -> None:
        if self.input is not None and self.input.source.has_counting:
            self.doubt("the lines that project, weigh or scale the count are not applied here")

    def show(self, names: Names | None, only_true: bool) -> None:
        if names is not None or only_true or self.input is not None:
            self.problem.show(None if names is None else as_names(names, self.input), only_true)

    def weigh(self, weights: Weights | None) -> None:
        if weights is not None and not is_mapping(weights):
            raise TypeError(f"weight is a dict of names and weights, not {kind(weights)}")
        pairs: Iterable[tuple[object, object]] = weights.items() if weights is not None else ()
        self.problem.weigh([(as_name(name, self.input), str(value)) for name, value in pairs])
        self.report()


def as_name(value: object, given: Input | None) -> str:
    """That of a variable, which for DIMACS may be given by its number."""
    if isinstance(value, str):
        return value
    if isinstance(value, Operand):
        name = value._term.name()
        if name is None:
            raise InputError(f"expected a variable, not {value!r}")
        return name
    if is_integer(value) and given is not None and given.is_numbered:
        return str(integer(value, "a variable", range(1, 2**31)))
    raise TypeError(f"expected a variable or its name, not {kind(value)}")


def as_names(names: Names, given: Input | None) -> list[str]:
    if isinstance(names, str):
        return split_names(names)
    return [as_name(name, given) for name in members(names)]


def as_values(values: Any, given: Input | None) -> dict[str, bool]:
    """Truth values by name. A name is normalised as that of a variable is."""
    if not is_mapping(values):
        raise TypeError(f"expected a dict of names and truth values, not {kind(values)}")
    known: dict[str, bool] = {}
    for key, value in values.items():
        name = Term.variable(as_name(key, given)).name() or ""
        if not is_bool(value) and not (is_integer(value) and value in (0, 1)):
            raise TypeError(f"the value of {name!r} is True or False, not {value!r}")
        if known.setdefault(name, bool(value)) != bool(value):
            raise InputError(f"{name!r} is given both values")
    return known


def _premises(assume: Premises | None, given: Input | None) -> list[tuple[Term | str, bool]]:
    """Each with whether its names were typed, and so may be slips.

    Neighbours of a kind are joined, since each premise costs a copy of the formula.
    """
    if hasattr(assume, "iloc") and is_collection(assume) and any(map(is_bool, members(assume))):
        # A row of a DataFrame, whose values would otherwise be taken for constants.
        assume = dict(assume)  # type: ignore[arg-type]
    runs: list[tuple[list[Term] | str, bool]] = []
    for premise in members(assume) if assume is not None else ():
        if (literals := as_literals(premise, given)) is not None:
            terms, is_typed = [literals], True
        elif isinstance(premise, str):
            runs.append((premise, True))
            continue
        elif is_mapping(premise):
            terms, is_typed = [_literal(*pair) for pair in as_values(premise, given).items()], True
        else:
            terms, is_typed = [as_term(premise)], False
        if runs and isinstance(runs[-1][0], list) and runs[-1][1] == is_typed:
            runs[-1][0].extend(terms)
        else:
            runs.append((terms, is_typed))
    return [(run if isinstance(run, str) else Term.apply("and", run), it) for run, it in runs]


def _literal(name: str, value: bool) -> Term:
    return Term.variable(name) if value else Term.variable(name).negated()


def as_literals(value: object, given: Input | None) -> Term | None:
    """Their conjunction, if the input is DIMACS and this is a literal or a text that lists some."""
    numbers = _numbers(value) if given is not None and given.is_numbered else None
    if numbers is None:
        return None
    return Term.apply("and", [_literal(str(abs(number)), number > 0) for number in numbers])


def _numbers(premise: object) -> list[int] | None:
    """A text lists them as in `3 -7` or `3,-7 0`."""
    if is_integer(premise):
        number = integer(premise, "a literal")
        if number == 0:
            raise InputError("0 is not a literal")
        return [number]
    if not isinstance(premise, str):
        return None
    words = premise.translate(str.maketrans(",&!~", "  --")).split()
    if not all(word.isascii() and word.removeprefix("-").isdigit() for word in words):
        return None
    numbers = [int(word) for word in words]
    numbers = numbers[:-1] if numbers[-1:] == [0] else numbers
    return numbers if numbers and 0 not in numbers else None


def _mentions(premise: Term | str, name: str) -> bool:
    if isinstance(premise, Term):
        return name in premise.names()
    import re

    return re.search(rf"(?<![\w.]){re.escape(name)}(?![\w.])", premise) is not None
