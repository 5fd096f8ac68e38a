"""Formulas as values."""

from __future__ import annotations

from . import _sums, _sympy
from ._arguments import Alike, is_bool, is_integer
from ._asking import needed_values, split_values
from ._errors import InputError, UnknownNameError
from ._input import Input
from ._native import Term
from ._operand import Operand, as_term
from ._questions import Questions
from ._working import Working

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn, SupportsIndex

    from typing_extensions import Self

    from ._answers import Statement
    from ._input import Recipe
    from ._sums import Sum
    from ._types import Addend, Logic, Notation, Row, Values

_NOTATIONS = ("standard", "unicode", "latex", "textbook", "c", "python")
_MAX_REPR_LENGTH = 200
_MAX_SHOWN_INPUT = 100_000
# A notebook takes seconds to typeset more operands than this, and cuts the line off.
_MAX_TYPESET_SIZE = 300
_ALIKE = (Alike(False), Alike(True))


class Formula(Questions, Working):
    """A propositional formula: an immutable value, with a method for each question.

    It comes from `variables` and the operators `&`, `|`, `^` and `~`, or from `parse` or `load`.
    Variables are matched by name, so any two formulas combine. `+`, `-` and `*` make a `Sum`.

    `==` says whether two formulas are written alike. `iff` makes the formula that they agree, and
    `equiv` asks whether they always do. A variable also equals its name, so that it can be looked
    up in a model, and in any other dict or list of names.
    """

    __slots__ = ()
    # With this, numpy leaves an operation with one of its numbers to the methods here.
    __array_ufunc__ = None

    def __new__(cls, *_: object) -> Self:
        raise TypeError("a formula comes from `tollens.variables`, `parse` or `load`")

    def __and__(self, other: Logic) -> Formula:
        return wrap(as_term(self).conjoin(as_term(other)))

    def __rand__(self, other: bool) -> Formula:
        return wrap(as_term(other).conjoin(as_term(self)))

    def __or__(self, other: Logic) -> Formula:
        return wrap(as_term(self).disjoin(as_term(other)))

    def __ror__(self, other: bool) -> Formula:
        return wrap(as_term(other).disjoin(as_term(self)))

    def __xor__(self, other: Logic) -> Formula:
        return wrap(Term.apply("xor", (as_term(self), as_term(other))))

    def __rxor__(self, other: bool) -> Formula:
        return wrap(Term.apply("xor", (as_term(other), as_term(self))))

    def __invert__(self) -> Formula:
        return wrap(as_term(self).negated())

    def implies(self, conclusion: Logic) -> Formula:
        """True unless this is true and the conclusion false."""
        return wrap(Term.apply("implies", (as_term(self), as_term(conclusion))))

    def iff(self, other: Logic) -> Formula:
        """True if the two agree."""
        return wrap(Term.apply("iff", (as_term(self), as_term(other))))

    def __rshift__(self, other: NoReturn) -> NoReturn:
        raise TypeError("write `a.implies(b)`; in Python `>>` would bind tighter than `&` and `|`")

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula has no truth value of its own: write `&`, `|` and `~` for `and`, `or` and "
            "`not`, `(1 <= s) & (s <= 2)` for `1 <= s <= 2`, or ask `.solve()` or `.valid()`"
        )

    def __add__(self, other: Addend) -> Sum:
        return _sums.as_sum(self).__add__(other)

    def __radd__(self, other: SupportsIndex) -> Sum:
        return _sums.as_sum(other) + self

    def __sub__(self, other: Addend) -> Sum:
        return _sums.as_sum(self).__sub__(other)

    def __rsub__(self, other: SupportsIndex) -> Sum:
        return _sums.as_sum(other) - self

    def __mul__(self, weight: SupportsIndex) -> Sum:
        return _sums.as_sum(self).__mul__(weight)

    __rmul__ = __mul__

    def __neg__(self) -> NoReturn:
        raise TypeError("write `~a` for not, or `-1 * a` for a weight")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Operand):
            extras = [(it._input and it._input.extras()) for it in (self, other)]
            is_alike = self._term.equals(other._term) and extras[0] == extras[1]
        elif isinstance(other, str):
            is_alike = self._term.name() == other and not (self._input and self._input.extras())
        elif is_bool(other) or is_integer(other):
            is_alike = False
        else:
            return NotImplemented
        return _ALIKE[is_alike]  # type: ignore[return-value]

    def __ne__(self, other: object) -> bool:
        is_alike = self.__eq__(other)
        if is_alike is NotImplemented:
            return NotImplemented
        return _ALIKE[not is_alike]  # type: ignore[return-value]

    def __hash__(self) -> int:
        term = self._term
        return hash(term.name() or term)

    def __reduce__(self) -> tuple[Callable[..., Formula], tuple[object, ...]]:
        if self._input is None:
            return _from_rows, (self._term.rows(),)
        return _from_recipe, (self._input.recipe,)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    @property
    def name(self) -> str:
        """The name of a variable."""
        name = self._term.name()
        if name is None:
            raise AttributeError(f"{self!r} is no variable, and so has no name")
        return name

    @property
    def names(self) -> tuple[str, ...]:
        """Those of its variables, in order of first appearance, or for DIMACS of their numbers."""
        if self._input is None:
            return tuple(self._term.names())
        return tuple(self._input.source.names())

    def evaluate(self, values: Values) -> bool:
        """Its truth value, given that of each of its variables, as in a model."""
        names = self._term.names()
        values = needed_values(values, names, self)
        known, equations = split_values(values, self)
        for name in names:
            if name not in known and name not in equations:
                raise UnknownNameError(f"there is no value for the variable {name!r}")
        value = self._term.evaluate(known)
        return wrap(self._term).solve(assume=values) is not None if value is None else value

    def to_text(self, notation: Notation = "standard") -> str:
        """The formula in a notation: standard, unicode, latex, textbook, c or python."""
        return self._term.text(notation)

    def to_sympy(self) -> Any:
        """The same formula in sympy; see `tollens.to_sympy`."""
        return _sympy.to_sympy(self)

    def __str__(self) -> str:
        return self._term.text("standard")

    def __format__(self, spec: str) -> str:
        """A notation's name chooses it, as in `f"{rule:unicode}"`."""
        return self._term.text(spec) if spec in _NOTATIONS else format(str(self), spec)

    def _is_long_input(self) -> bool:
        """Whether it is too much work to make its term only to show the start of it."""
        given = self._input
        return given is not None and (
            given.source.var_count > _MAX_REPR_LENGTH
            or len(given.recipe.content) > _MAX_SHOWN_INPUT
        )

    def __repr__(self) -> str:
        if self._input and self._is_long_input():
            return f"<Formula of {self._input.source.var_count} variables, from {self._input.recipe.origin}>"
        return f"<{type(self).__name__} {self._term.abbreviate(_MAX_REPR_LENGTH)}>"

    def _repr_latex_(self) -> str | None:
        if self._is_long_input() or self._term.size() > _MAX_TYPESET_SIZE:
            return None
        return f"${self._term.text('latex')}$"


class Simplified(Formula):
    """The answer of `Formula.simplify`: a formula that also says how good it is."""

    __slots__ = ("_pla", "dropped", "literals", "minimal", "stopped", "terms")

    literals: int
    terms: int | None
    """How many terms or clauses a normal form has."""
    minimal: bool
    """Whether it was proved that none of its form is smaller."""
    stopped: bool
    """Whether `time_limit` ended the search, so that it is only the best so far."""
    dropped: list[Statement]
    """The statements of the input that the rest imply."""
    _pla: str | None

    @property
    def pla(self) -> str | None:
        """The result as the text of a PLA, if the input was one."""
        # An older pickle lacks it.
        return getattr(self, "_pla", None)

    def __reduce__(self) -> Any:
        state = {name: getattr(self, name, None) for name in Simplified.__slots__}
        return _from_rows, (self._term.rows(), Simplified), (None, state)


def wrap(term: Term, kind: type[Formula] = Formula) -> Formula:
    formula = object.__new__(kind)
    formula._made, formula._input = term, None
    return formula


def of_input(given: Input) -> Formula:
    formula = object.__new__(Formula)
    formula._made, formula._input = None, given
    return formula


# Pickles name these two.


def _from_rows(rows: list[Row], kind: type[Formula] = Formula) -> Formula:
    return wrap(term_of_rows(rows), kind)


def _from_recipe(recipe: Recipe) -> Formula:
    return of_input(Input(recipe, None, None))


def term_of_rows(rows: list[Row]) -> Term:
    if not rows:
        raise InputError("this pickle holds no formula")
    terms: list[Term] = []
    for operator, operands, numbers, name in rows:
        if operator.startswith("#"):
            terms.append(Term.operate(operator[1:], [terms[at] for at in operands], numbers, name))
        elif name is None:
            terms.append(Term.apply(operator, [terms[at] for at in operands], numbers))
        else:
            terms.append(Term.variable(name))
    return terms[-1]
