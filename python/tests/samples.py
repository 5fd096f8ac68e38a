"""Formulas for the tests, each random one with a Python function that says the same."""

import itertools
import operator

import tollens

NAMES = ["a", "b", "c", "q[1,2]", "g++"]
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
BINARY = [
    (operator.and_, operator.and_),
    (operator.or_, operator.or_),
    (operator.xor, operator.xor),
    (tollens.implies, operator.le),
    (tollens.iff, operator.eq),
]
COUNTS = [
    (tollens.atmost, operator.le),
    (tollens.atleast, operator.ge),
    (tollens.exactly, operator.eq),
]


def random_formula(rng, depth=3):
    kind = rng.randrange(8) if depth else 0
    if kind == 0:
        if rng.random() < 0.05:
            value = rng.random() < 0.5
            return (tollens.TRUE if value else tollens.FALSE), lambda _: value
        name = rng.choice(NAMES)
        return tollens.variable(name), lambda values: values[name]
    count = {1: 1, 2: 2, 3: 2, 4: 3}.get(kind, rng.randrange(1, 5))
    parts, meanings = zip(*(random_formula(rng, depth - 1) for _ in range(count)))
    if kind == 1:
        formula, combine = ~parts[0], lambda it: not it[0]
    elif kind in (2, 3):
        build, meaning = rng.choice(BINARY)
        formula, combine = build(*parts), lambda it: meaning(*it)
    elif kind == 4:
        formula, combine = tollens.ite(*parts), lambda it: it[1] if it[0] else it[2]
    elif kind == 5:
        build, combine = rng.choice([(tollens.all_of, all), (tollens.any_of, any)])
        formula = build(parts)
    elif kind == 6:
        (build, compare), bound = rng.choice(COUNTS), rng.randrange(-1, 4)
        formula, combine = build(bound, parts), lambda it: compare(sum(it), bound)
    else:
        weights = [rng.randrange(-4, 5) for _ in parts]
        compare, bound, constant = rng.choice(COMPARISONS), rng.randrange(-3, 6), rng.randrange(3)

        def combine(it):
            return compare(sum(map(operator.mul, weights, it)) + constant, bound)

        formula = combine(parts)
    return formula, lambda values: combine([meaning(values) for meaning in meanings])


def assignments(names):
    return [dict(zip(names, row)) for row in itertools.product([False, True], repeat=len(names))]


def hard_clauses(variables=600, seed=1):
    """Random 3-SAT just past the threshold, which takes any solver hours."""
    import random

    rng = random.Random(seed)
    return [
        [rng.choice((-1, 1)) * variable for variable in rng.sample(range(1, variables + 1), 3)]
        for _ in range(int(4.5 * variables))
    ]


def formula_of(clauses):
    def literal(number):
        variable = tollens.variable("x", abs(number))
        return variable if number > 0 else ~variable

    return tollens.all_of(tollens.any_of(map(literal, clause)) for clause in clauses)
