"""Formulas are immutable values, and what Python could misread is refused."""

import copy
import functools
import operator
import pickle
import random

import numpy as np
import pytest
from samples import assignments, random_formula

import tollens
from tollens import all_of, any_of, parse, variable, variables

a, b, c = variables("a b c")


@pytest.mark.parametrize("seed", range(150))
def test_a_formula_means_what_its_operators_say_and_survives_text_and_pickle(seed):
    formula, meaning = random_formula(random.Random(seed))
    for values in assignments(formula.names):
        assert formula.evaluate(values) == meaning(values)
    assert parse(str(formula), allow="single-operand") == formula
    restored = pickle.loads(pickle.dumps(formula))
    assert (restored, hash(restored), str(restored)) == (formula, hash(formula), str(formula))


def test_a_chain_is_one_value_however_it_was_made():
    ways = [a & b & c, all_of(a, b, c), all_of([a, b], c), parse("a & b & c"), parse("a; b; c")]
    assert len(set(ways)) == 1
    assert {str(way) for way in ways} == {"a & b & c"}
    assert len({a & b, b & a, a | b, ~(a & b), a & ~b, a ^ b, a.iff(b), a.implies(b)}) == 8
    assert ~~a == a
    assert a & b != "a & b"
    assert parse("sum(3 if a, 2 if !b) > 2") == (3 * a + 2 * ~b > 2)


def test_formulas_from_different_calls_combine_by_name():
    both = parse("AB'", syntax="textbook") | parse("c 1 A\np cnf 1 1\n-1 0") & variable("B")
    assert both.equiv("A xor B")


def test_a_variable_that_is_only_declared_still_counts_in_a_combination():
    clauses = parse("p cnf 3 1\n1 0")
    assert clauses.count() == (clauses & a).count() == 4


@pytest.mark.parametrize(
    "step",
    [
        operator.and_,
        lambda f, x: x.implies(~(f ^ x)),
    ],
)
def test_depth_is_no_obstacle(step):
    def build():
        return functools.reduce(step, [variable("x", i) for i in range(50)] * 2000)

    formula = build()
    assert formula == build()
    assert hash(formula) == hash(pickle.loads(pickle.dumps(formula)))
    assert len(repr(formula)) < 300
    assert len(str(formula)) > 100_000
    assert formula._repr_latex_() is None
    assert copy.deepcopy(formula) is formula


def test_shared_parts_are_never_written_out():
    def doubled():
        formula = a
        for _ in range(200):
            formula = formula & (formula | b)
        return formula

    assert doubled() == doubled() == pickle.loads(pickle.dumps(doubled())) == parse(str(doubled()))
    assert doubled().count() == 2


def test_the_starts_of_a_chain_take_linear_room():
    starts = [a]
    for i in range(3000):
        starts.append(starts[-1] & variable("x", i))
    assert len(str(any_of(starts))) < 100 * len(starts)


def test_a_long_sum_can_be_made_by_pythons_own_sum():
    total = sum(variable("x", i) for i in range(30_000))
    assert len((total >= 1).names) == 30_000
    assert (pickle.loads(pickle.dumps(total + 2)) >= 3) == (total >= 1)


def test_sums_take_pairs_and_numbers_of_numpy():
    expected = 3 * a + 2 * b <= 4
    assert (tollens.sum(zip(np.array([3, 2]), [a, b])) <= np.int64(4)) == expected
    assert (np.int8(4) >= np.int64(3) * a + b * np.uint8(2)) == expected
    assert (np.array([3, 2]) @ np.array([a, b]) <= 4) == expected
    assert (1 - a == b).equiv(a ^ b)
    assert (tollens.sum([]) == 0).valid()


def test_truth_values_are_constants():
    assert (True & a) == (np.True_ & a) == (tollens.TRUE & a)
    assert (a | np.False_) == (a | tollens.FALSE)
    assert (all_of([]), any_of([])) == (tollens.TRUE, tollens.FALSE)


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("bool(a)", "`&`, `|` and `~`"),
        ("a and b", "`&`"),
        ("not a", "`~`"),
        ("all([a, b])", "truth value"),
        ("1 <= a + b <= 2", "1 <= s"),
        ("(a == b) & c", "iff"),
        ("c | (a != b)", "iff"),
        ("(a == True) & c", "iff"),
        ("all_of(x == 1 for x in (a, b))", "iff"),
        ("a.solve(assume=a == b)", "iff"),
        ("(a == b) + c", "iff"),
        ("a + b <= 1 & c", "brackets"),
        ("a & 1", "True and False"),
        ("(a + b) & c", "compare it"),
        ("a * b", "`&`"),
        ("-a", "`~a`"),
        ("a >> b", "implies"),
        ("a & 'b'", "parse"),
        ("all_of('ab')", "parse"),
        ("all_of({a: False})", "dict"),
        ("a & None", "None"),
        ("a + b == 1.5", "float"),
        ("0.5 * a", "float"),
        ("True * a", "bool"),
        ("tollens.atmost([a, b], 1)", "comes first"),
        ("tollens.sum((3, a))", "in a list"),
        ("tollens.sum([(a, 3)])", "comes first"),
        ("variable('x', 1.0)", "float"),
        ("variable(3)", "str"),
        ("tollens.Formula('a')", "parse"),
    ],
)
def test_what_python_would_misread_is_refused_with_advice(code, advice):
    with pytest.raises(TypeError) as caught:
        eval(code)
    assert advice in str(caught.value)


def test_numbers_past_64_bits_are_refused():
    for build in (lambda: 2**63 * a <= 1, lambda: a + 2**64 <= 1, lambda: variable("x", 10**5000)):
        with pytest.raises(tollens.InputError, match="is from"):
            build()


@pytest.mark.parametrize(
    "name", ["g++", "true", "a b", 'say "hi"', "1", "q[1, 2]", "\n", "é", "名"]
)
def test_any_text_is_a_name(name):
    assert variable(name).solve() == {name: True}
    assert parse(str(variable(name)), allow=tollens._native.warning_names()).name == name


def test_names_agree_with_the_language():
    assert variable("on", "Ann Lee", -3) == parse('on["Ann Lee", -3]')
    assert variable("on", "ann", np.int32(3)).name == "on[ann,3]"
    assert variable("on", "3") != variable("on", 3)
    assert variable("g++", 'a"b', "q[1]") == parse('"g++"["a""b", "q[1]"]')
    assert variable("e\u0301") == variable("é")
    assert [it.name for it in variables('a,b\n q[1, 2] "x y"')] == ["a", "b", "q[1,2]", "x y"]
    with pytest.raises(tollens.InputError, match="empty"):
        variable("")
    with pytest.raises(UnicodeEncodeError):
        variable("\ud800")


def test_a_variable_stands_for_its_name_in_answers():
    formula = a & ~variable("g++") & (b | c)
    model = formula.solve()
    assert (model[a], model.get(variable("g++")), a in model, ~a in model) == (
        True,
        False,
        True,
        False,
    )
    assert (a in formula.backbone().true, b in formula.backbone().true) == (True, False)


def test_a_long_input_is_not_spelt_out_for_a_prompt():
    huge = parse("p cnf 200000000 0")
    assert (repr(huge), huge._repr_latex_()) == (
        "<Formula of 200000000 variables, from <formula>>",
        None,
    )


def test_a_formula_cannot_be_changed():
    formula = before = a & b
    formula &= c
    assert before == a & b
    with pytest.raises(AttributeError):
        a.name = "b"


def test_evaluating_needs_a_truth_value_for_each_variable():
    assert (a & ~b).evaluate({a: 1, "b": np.False_}) is True
    with pytest.raises(tollens.UnknownNameError, match="'b'"):
        (a & b).evaluate({"a": True})
    with pytest.raises(TypeError, match="True or False"):
        a.evaluate({"a": "false"})


def test_a_notebook_gets_latex_and_html_with_names_escaped():
    odd = variable("<b>$_&")
    assert (a & ~b)._repr_latex_() == r"$a \land \neg b$"
    assert r"\textless{}b\textgreater{}\$\_\&" in odd._repr_latex_()
    page = (a | odd).table(parts=True)._repr_html_()
    assert "<b>" not in page
    assert page.count("&lt;b&gt;$_&amp;") == 2
    assert "<b>" not in (a | odd).table(karnaugh=True)._repr_svg_()
    assert f"{a & ~b:unicode}|{a:>3}" == "a ∧ ¬b|  a"


def test_a_sum_may_be_negated_and_scaled_at_each_step():
    xs = [tollens.variable(f"x{i}") for i in range(30_000)]
    total = tollens.sum()
    for x in xs:
        total = x - total
    alternating = tollens.sum(((-1) ** i, x) for i, x in enumerate(reversed(xs)))
    assert (total >= 0) == (alternating >= 0)
    a, b = xs[:2]
    assert ((2 * (a - 3 * (b - a) + 1)) == 4).count() == 1


def test_a_small_formula_reads_only_its_part_of_a_large_model():
    class Counting(dict):
        def items(self):
            raise AssertionError("the whole model was read")

    xs = [tollens.variable(f"x{i}") for i in range(200)]
    for keys in (xs, [x.name for x in xs]):
        model = Counting((key, i % 2 == 0) for i, key in enumerate(keys))
        assert (xs[4] & ~xs[7]).evaluate(model) and not (xs[3] | xs[5]).evaluate(model)
    with pytest.raises(tollens.UnknownNameError):
        (xs[0] & tollens.variable("y")).evaluate({x.name: True for x in xs})


def test_many_premises_may_be_texts():
    pairs = tollens.parse("forall i in 1..5000: x[i] xor y[i]")
    model = pairs.solve(assume=[f"x[{i}]" for i in range(1, 5001)])
    assert sum(model.values()) == 5000 and not model["y[4321]"]
