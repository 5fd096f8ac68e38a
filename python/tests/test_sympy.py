"""To and from sympy."""

import functools
import random

import pytest
import sympy
from samples import assignments, random_formula
from sympy.logic import boolalg

import tollens

x, y, z = sympy.symbols("x y z")


def value(expression, values):
    return bool(expression.xreplace({sympy.Symbol(k): sympy.sympify(v) for k, v in values.items()}))


@pytest.mark.parametrize("seed", range(30))
def test_a_formula_keeps_its_meaning_there_and_back(seed):
    formula, meaning = random_formula(random.Random(seed), depth=2)
    expression = formula.to_sympy()
    assert all(value(expression, it) == meaning(it) for it in assignments(formula.names))
    assert tollens.from_sympy(expression).equiv(formula)


@pytest.mark.parametrize("name", ["Equivalent", "Xor", "Xnor", "Nand", "Nor", "ITE", "Exclusive"])
def test_sympys_connectives_keep_their_meaning_with_three_operands(name):
    expression = getattr(boolalg, name)(x, ~y, z)
    formula = tollens.from_sympy(expression)
    assert all(formula.evaluate(it) == value(expression, it) for it in assignments("xyz"))


def test_depth_is_no_obstacle_on_our_side():
    deep = functools.reduce(lambda it, _: sympy.Basic.__new__(sympy.Implies, y, it), range(5000), x)
    assert tollens.from_sympy(deep).equiv("y -> x")
    chain = functools.reduce(lambda it, i: it & tollens.variable("v", i), range(2000), tollens.TRUE)
    assert len(tollens.to_sympy(chain).args) == 2000


def test_what_is_not_propositional_is_refused():
    for expression in (
        x > 1,
        (x > 1) & y,
        x + y,
        sympy.Integer(1),
        x & sympy.Dummy("x") & sympy.Symbol("x", real=True),
    ):
        with pytest.raises(tollens.InputError):
            tollens.from_sympy(expression)
    with pytest.raises(TypeError):
        tollens.from_sympy("x & y")
