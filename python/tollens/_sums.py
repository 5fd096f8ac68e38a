"""Weighted sums of formulas, and objectives."""

from __future__ import annotations

from types import SimpleNamespace

from . import _formula, _numbers
from ._arguments import INT64, Alike, integer, is_bool, is_collection, is_integer, kind
from ._native import Term
from ._operand import Operand, as_term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, Literal, NoReturn, SupportsIndex, overload

    from ._formula import Formula
    from ._numbers import Number
    from ._types import Addend, Entry, Logic

    _Total = Number | Addend | Iterable[Number | Addend]
    _Addends = list[tuple[int, Term]] | tuple[tuple[int, "Sum"], ...]
    _Aim = tuple[str, bool, list[tuple[int, Term]], Term | None]

_MAX_SHOWN = 8


class Sum:
    """An integer plus the weights of the formulas that are true, as in `3 * a + 2 * b - 1`.

    Comparing it with an integer or another sum, by any of the six signs, gives a `Formula`.
    """

    __slots__ = ("_addends", "_constant")
    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    # An operator only points to its operands, with a factor for each, so that a long chain of
    # operators takes linear time.
    _addends: _Addends
    _constant: int

    def __init__(self) -> None:
        """The sum of nothing, which is 0."""
        self._addends, self._constant = [], 0

    def _terms(self) -> list[tuple[int, Term]]:
        """A new list of the weighted formulas, from left to right."""
        terms: list[tuple[int, Term]] = []
        work = [(1, self)]
        while work:
            factor, part = work.pop()
            addends = part._addends
            if isinstance(addends, list):
                terms += addends if factor == 1 else [(factor * own, it) for own, it in addends]
            else:
                work += [(factor * own, it) for own, it in reversed(addends)]
        return terms

    def __add__(self, other: Addend) -> Sum:
        if _is_number(other):
            return NotImplemented
        other = as_sum(other)
        return _new(((1, self), (1, other)), self._constant + other._constant)

    def __radd__(self, other: SupportsIndex) -> Sum:
        return as_sum(other) + self

    def __sub__(self, other: Addend) -> Sum:
        return NotImplemented if _is_number(other) else self + -as_sum(other)

    def __rsub__(self, other: SupportsIndex) -> Sum:
        return as_sum(other) - self

    def __neg__(self) -> Sum:
        return self * -1

    def __mul__(self, weight: SupportsIndex) -> Sum:
        if _is_number(weight):
            return NotImplemented
        if isinstance(weight, Operand | Sum):
            raise TypeError("only an integer can multiply a formula or a sum; write `&` for and")
        factor = integer(weight, "a weight")
        addends = self._addends
        if isinstance(addends, list) and len(addends) == 1:
            return _new([(factor * addends[0][0], addends[0][1])], factor * self._constant)
        return _new(((factor, self),), factor * self._constant)

    __rmul__ = __mul__

    def _compare(self, relation: str, other: Addend) -> Formula:
        if _is_number(other):
            word = {"<=": "at-most", ">=": "at-least", "==": "equal"}[relation]
            sides = [_numbers.as_number(self), _numbers.as_number(other)]
            return _formula.wrap(Term.operate(word, sides))
        terms, constant = (difference := self - other)._terms(), difference._constant
        weights = [integer(weight, "a weight") for weight, _ in terms]
        numbers = [integer(-constant, "the bound of a sum"), *weights]
        return _formula.wrap(Term.apply(relation, [term for _, term in terms], numbers))

    def __le__(self, other: Addend) -> Formula:
        return self._compare("<=", other)

    def __ge__(self, other: Addend) -> Formula:
        return self._compare(">=", other)

    def __eq__(self, other: Addend) -> Formula:  # type: ignore[override]
        return self._compare("==", other)

    def __lt__(self, other: Addend) -> Formula:
        return ~(self >= other)

    def __gt__(self, other: Addend) -> Formula:
        return ~(self <= other)

    def __ne__(self, other: Addend) -> Formula:  # type: ignore[override]
        return ~(self == other)

    def __bool__(self) -> NoReturn:
        raise TypeError("a sum has no truth value; compare it, as in `a + b >= 1`")

    def __reduce__(self) -> Any:
        pairs = [(weight, _formula.wrap(term)) for weight, term in self._terms()]
        return sum, ([*pairs, self._constant],)

    def __repr__(self) -> str:
        terms = self._terms()
        parts = [f"{weight} if {term.abbreviate(40)}" for weight, term in terms[:_MAX_SHOWN]]
        parts += ["…"] * (len(terms) > _MAX_SHOWN)
        parts += [str(self._constant)] * bool(self._constant or not parts)
        return f"<Sum {', '.join(parts)}>"


def _is_number(value: object) -> bool:
    return isinstance(value, _numbers.Number)


def _new(addends: _Addends, constant: int) -> Sum:
    total = Sum()
    total._addends, total._constant = addends, constant
    return total


def as_sum(value: Any) -> Sum:
    if isinstance(value, Sum):
        return value
    if isinstance(value, Operand | Alike):
        return _new([(1, as_term(value))], 0)
    if is_bool(value) or is_integer(value):
        return _new([], int(value))
    raise TypeError(f"a sum has formulas and integers, not {kind(value)}")


if TYPE_CHECKING:

    @overload
    def sum(*addends: Addend | Iterable[Addend | tuple[SupportsIndex, Logic]]) -> Sum: ...  # type: ignore[overload-overlap]
    @overload
    def sum(*addends: Number | Addend | Iterable[Number | Addend]) -> Number: ...


def sum(*addends: Any) -> Sum | Number:
    """The sum of formulas, sums, integers and terms. A formula counts 1 where it is true.

    Each argument is one of those, or an iterable of them and of pairs of a weight and a formula,
    as in `sum(zip(wages, hired))`. Python's own `sum` works too, but is slower.
    """
    terms, numbers, constant = [], [], 0
    for argument in addends:
        if isinstance(argument, tuple) and len(argument) == 2 and is_integer(argument[0]):
            raise TypeError("a pair of a weight and a formula goes in a list; or write `3 * a`")
        members: Any = argument if is_collection(argument) else (argument,)
        for addend in members:
            if isinstance(addend, tuple) and len(addend) == 2:
                terms.append(
                    (integer(addend[0], "a weight, which comes first,"), as_term(addend[1]))
                )
            elif _is_number(addend):
                numbers.append(addend._term)
            else:
                part = as_sum(addend)
                terms += part._terms()
                constant += part._constant
    if not numbers:
        return _new(terms, constant)
    numbers += [_numbers.as_number(_new(terms, constant))] * bool(terms or constant)
    return _numbers.wrap(Term.operate("sum", numbers))


class Objective(SimpleNamespace):
    """An aim for `Formula.optimize`, from `minimize`, `maximize` or `soft`."""

    kind: Literal["minimize", "maximize", "soft"]
    total: Sum | Number
    """For a soft formula, its weight where it is false."""
    label: str | None

    # Comparing the sums would make a formula.
    __eq__ = object.__eq__
    __ne__ = object.__ne__
    __hash__ = object.__hash__  # type: ignore[assignment]

    def _terms(self) -> list[tuple[int, Term]]:
        if not isinstance(self.total, Sum):
            return []
        terms = self.total._terms()
        if self.total._constant:
            terms.append((self.total._constant, Term.constant(True)))
        return [(integer(weight, "a weight"), term) for weight, term in terms]


def minimize(total: _Total, label: str | None = None) -> Objective:
    """Asks for the least value of a term, or for the fewest of some formulas to be true."""
    return Objective(kind="minimize", total=sum(total), label=_label(label))


def maximize(total: _Total, label: str | None = None) -> Objective:
    """Asks for the greatest value of a term, or for the most of some formulas to be true."""
    return Objective(kind="maximize", total=sum(total), label=_label(label))


def soft(weight: int, formula: Logic, label: str | None = None) -> Objective:
    """A soft constraint, which may be broken at this cost. Together they are one objective."""
    cost = integer(weight, "the weight, which comes first,", range(INT64.stop))
    total = _new([(cost, as_term(formula).negated())], 0)
    return Objective(kind="soft", total=total, label=_label(label))


def ranked(objectives: Iterable[object]) -> tuple[list[_Aim], list[tuple[Term, Entry]]]:
    """The label of each objective, whether it is maximised, and its weights or its term.

    Each soft formula is also listed, with the term that is true where it is broken.
    """
    aims: list[_Aim] = []
    costs: list[tuple[int, Term]] = []
    entries: list[tuple[Term, Entry]] = []
    for objective in objectives:
        if not isinstance(objective, Objective):
            raise TypeError(
                f"an objective comes from `tollens.minimize`, `maximize` or `soft`; this is "
                f"{kind(objective)}"
            )
        terms, label = objective._terms(), objective.label
        if objective.kind != "soft":
            term = None if isinstance(objective.total, Sum) else objective.total._term
            aims.append((label or objective.kind, objective.kind == "maximize", terms, term))
            continue
        if not costs:
            aims.append(("soft", False, costs, None))
        costs += terms
        entries += [
            (it, {
                "term": it.negated(),
                "label": label,
                "file": None,
                "line": None,
                "text": None,
                "bindings": [],
                "weight": cost,
            })
            for cost, it in terms
        ]
    return aims, entries


def _label(label: object) -> str | None:
    if label is None or isinstance(label, str):
        return label
    raise TypeError(f"a label is a str, not {kind(label)}")
