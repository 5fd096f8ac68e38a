"""Variables, and the connectives that Python has no operator for."""

from __future__ import annotations

from . import _native
from ._arguments import integer, is_collection, kind, spell_value, split_names
from ._formula import Formula, wrap
from ._native import Term
from ._operand import as_term, as_terms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from ._types import Index, Logic, Logics

TRUE = wrap(Term.constant(True))
FALSE = wrap(Term.constant(False))


def variable(name: str, *indices: Index) -> Formula:
    """The variable with just this name, which may be any text, or a member of this family.

    An index is an integer or a str. `variable("on", "Ann Lee", 3)` is what the language writes
    `on["Ann Lee",3]`, and that is also its `name`.
    """
    if not isinstance(name, str):
        raise TypeError(f"a name is a str, not {kind(name)}")
    if indices:
        listed = ",".join(spell_value(index, "an index") for index in indices)
        # The language decides which symbols keep their quotes.
        name += _native.split_names(f"_[{listed}]")[0][1:] if '"' in listed else f"[{listed}]"
    return wrap(Term.variable(name))


def variables(names: str | Iterable[str]) -> tuple[Formula, ...]:
    """A variable for each name. In a str, white space and commas separate them.

    It is always a tuple, so a single one is unpacked as in `(rain,) = variables("rain")`.
    """
    if not isinstance(names, str) and not is_collection(names):
        raise TypeError(f"names come in a str or in a list, not in {kind(names)}")
    return tuple(map(variable, split_names(names) if isinstance(names, str) else names))


def all_of(*formulas: Logics) -> Formula:
    """True if all are, and so if there are none. Each argument is a formula or an iterable."""
    return wrap(Term.apply("and", as_terms(formulas)))


def any_of(*formulas: Logics) -> Formula:
    """True if any is, and so false if there are none. Each argument is a formula or an iterable."""
    return wrap(Term.apply("or", as_terms(formulas)))


def implies(premise: Logic, conclusion: Logic) -> Formula:
    """True unless the premise is true and the conclusion false."""
    return wrap(Term.apply("implies", (as_term(premise), as_term(conclusion))))


def iff(left: Logic, right: Logic) -> Formula:
    """True if the two agree."""
    return wrap(Term.apply("iff", (as_term(left), as_term(right))))


def ite(condition: Logic, then: Logic, otherwise: Logic) -> Formula:
    """The value of `then` where the condition holds, and of `otherwise` elsewhere."""
    return wrap(Term.apply("ite", (as_term(condition), as_term(then), as_term(otherwise))))


def atmost(bound: int, *formulas: Logics) -> Formula:
    """True if no more than `bound` of the formulas are. One that is repeated counts each time."""
    return _count("atmost", "<=", bound, formulas)


def atleast(bound: int, *formulas: Logics) -> Formula:
    """True if no fewer than `bound` of the formulas are. One that is repeated counts each time."""
    return _count("atleast", ">=", bound, formulas)


def exactly(bound: int, *formulas: Logics) -> Formula:
    """True if just `bound` of the formulas are. One that is repeated counts each time."""
    return _count("exactly", "==", bound, formulas)


def _count(operator: str, comparison: str, bound: int, formulas: Iterable[Logics]) -> Formula:
    bound, terms = integer(bound, "the bound, which comes first,"), as_terms(formulas)
    if bound < 0:
        # A constant would say the same, but lose the variables, which a count needs.
        return wrap(Term.apply(comparison, terms, [bound] + [1] * len(terms)))
    return wrap(Term.apply(operator, terms, [bound]))
