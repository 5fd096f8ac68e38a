"""Converts the arguments that all questions share: premises, names and weights."""

from __future__ import annotations

from . import _formula, _numbers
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
from ._errors import InputError
from ._native import Problem, Source, Term
from ._operand import Operand, as_term
from ._settings import Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._input import Input
    from ._types import Names, Premises, Weights

# A model of this many further values is checked whole, which finds more mistakes in it.
_SMALL_MODEL = 50


def problem(
    subject: Operand,
    assume: Premises | None,
    time_limit: float | None,
    settings: Settings | None = None,
    show: Names | None = None,
    only_true: bool = False,
    steps: bool = False,
) -> Problem:
    """The formula under its premises, ready for one question. `steps` keeps the premises apart."""
    given = subject._input
    return Problem(
        subject._term if given is None else given.source,
        _premises(assume, subject, steps),
        (as_names(show, given), bool(only_true)),
        settings or Settings(),
        ([], False) if given is None else ([*given.recipe.allow], given.recipe.deny_warnings),
        time_limit,
    )


def as_weights(weights: Weights | None, given: Input | None) -> list[tuple[str, str]]:
    if weights is None:
        return []
    if not is_mapping(weights):
        raise TypeError(f"weight is a dict of names and weights, not {kind(weights)}")
    return [(as_name(name, given), str(value)) for name, value in weights.items()]


def as_name(value: object, given: Input | None) -> str:
    """That of a variable, which for DIMACS may be given by its number."""
    if isinstance(value, str):
        return value
    if isinstance(value, _numbers.Number):
        return value.name
    if isinstance(value, Operand):
        name = value._term.name()
        if name is None:
            raise InputError(f"expected a variable, not {value!r}")
        return name
    if is_integer(value) and given is not None and given.is_numbered:
        return str(integer(value, "a variable", range(1, 2**31)))
    raise TypeError(f"expected a variable or its name, not {kind(value)}")


def as_names(names: Names | None, given: Input | None) -> list[str] | None:
    if names is None:
        return None
    if isinstance(names, str):
        return split_names(names)
    return [as_name(name, given) for name in members(names)]


def split_values(values: Any, subject: Operand) -> tuple[dict[str, bool], dict[str, Term]]:
    """The truth values by name, and for each number the formula that it has its value.

    A name is normalised as that of a variable is.
    """
    if not is_mapping(values):
        raise TypeError(f"expected a dict of names and truth values, not {kind(values)}")
    known: dict[str, bool] = {}
    equations: dict[str, Term] = {}
    is_boolean = all(map(is_bool, values.values()))
    numbers = {} if is_boolean else {it.number_name(): it for it in _declared(subject)}
    for key, value in values.items():
        name = Term.variable(as_name(key, subject._input)).name() or ""
        if name in numbers:
            equations[name] = Term.operate("equal", [numbers[name], _numbers.as_number(value)])
            continue
        if not is_bool(value) and not (is_integer(value) and value in (0, 1)):
            raise TypeError(f"the value of {name!r} is True or False, not {value!r}")
        if known.setdefault(name, bool(value)) != bool(value):
            raise InputError(f"{name!r} is given both values")
    return known, equations


def needed_values(values: Any, names: list[str], subject: Operand) -> Any:
    """The part of a large model that a formula with these `names` needs, if its keys are plain."""
    if not is_mapping(values) or len(values) <= _SMALL_MODEL + len(names):
        return values
    needed = {}
    for name in [*names, *(it.number_name() or "" for it in _declared(subject))]:
        keys = (name, _formula.wrap(Term.variable(name)))
        key = next((it for it in keys if it in values), None)
        if key is None:
            return values
        needed[name] = values[key]
    return needed


def _declared(subject: Operand) -> list[Term]:
    """The integers and enumerations of a formula. Those of DIMACS are only shown in models."""
    given = subject._input
    return [] if given is not None and given.is_numbered else subject._term.numbers()


def _premises(
    assume: Premises | None, subject: Operand, apart: bool
) -> list[Term | str | tuple[Term]]:
    """A term stands in a tuple if its names were typed, and so may be misspelt.

    Neighbours of a kind are joined, since each premise costs a copy of the formula.
    """
    given = subject._input
    if hasattr(assume, "iloc") and is_collection(assume) and any(map(is_bool, members(assume))):
        # A row of a DataFrame, whose values would otherwise be taken for constants.
        assume = dict(assume)  # type: ignore[arg-type]
    runs: list[tuple[list[Term] | str, bool]] = []
    for premise in members(assume) if assume is not None else ():
        if (literal := as_literal(premise, given)) is not None:
            terms, is_typed = [literal], True
        elif isinstance(premise, str):
            runs.append((premise, True))
            continue
        elif is_mapping(premise):
            known, equations = split_values(premise, subject)
            terms, is_typed = [*(_literal(*it) for it in known.items()), *equations.values()], True
        else:
            terms, is_typed = [as_term(premise)], False
        if apart:
            runs.extend(([term], is_typed) for term in terms)
        elif runs and isinstance(runs[-1][0], list) and runs[-1][1] == is_typed:
            runs[-1][0].extend(terms)
        else:
            runs.append((terms, is_typed))
    joined = [(run if isinstance(run, str) else Term.apply("and", run), it) for run, it in runs]
    return [(run,) if is_typed and isinstance(run, Term) else run for run, is_typed in joined]


def _literal(name: str, value: bool) -> Term:
    return Term.variable(name) if value else Term.variable(name).negated()


def as_side(value: object, given: Input | None) -> Term | str | Source:
    """The second side of a comparison. Beside a circuit, another one stays a circuit."""
    if isinstance(value, str):
        return value
    other = value._input if isinstance(value, Operand) else None
    if given and given.is_circuit and other and other.is_circuit and not other.recipe.further:
        return other.source
    return as_literal(value, given) or as_term(value)


def as_literal(value: object, given: Input | None) -> Term | None:
    """The literal with this number, if it is a number and the input is DIMACS."""
    if given is None or not given.is_numbered or not is_integer(value):
        return None
    number = integer(value, "a literal")
    if number == 0:
        raise InputError("0 is not a literal")
    return _literal(str(abs(number)), number > 0)
