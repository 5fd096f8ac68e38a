"""Small problems of verification and synthesis over bit vectors, which Z3 turns into clauses."""

import random
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

Term = Any
"""An expression of Z3, or its module, which has no type annotations."""


def queue(z3: Term, depth: int, width: int, steps: int) -> Iterator[Term]:
    """A queue in a ring buffer gives another output than one in a shift register."""
    ring, line = ([z3.BitVec(f"{name}{at}", width) for at in range(depth)] for name in "rl")
    bits = depth.bit_length()
    head = tail = count = z3.BitVecVal(0, bits)
    faults = []
    for step in range(steps):
        item, is_push = z3.BitVec(f"item{step}", width), z3.Bool(f"push{step}")
        push, pop = z3.And(is_push, count != depth), z3.And(z3.Not(is_push), count != 0)
        faults += [z3.And(pop, head == at, old != line[0]) for at, old in enumerate(ring)]
        ring = [z3.If(z3.And(push, tail == at), item, old) for at, old in enumerate(ring)]
        line = [
            z3.If(z3.And(push, count == at), item, z3.If(pop, line[(at + 1) % depth], old))
            for at, old in enumerate(line)
        ]
        head, tail = z3.If(pop, head + 1 & depth - 1, head), z3.If(push, tail + 1 & depth - 1, tail)
        count = z3.If(push, count + 1, z3.If(pop, count - 1, count))
    yield z3.Or(faults)


def sorting(z3: Term, count: int, width: int) -> Iterator[Term]:
    """Bubble sort leaves two numbers out of order."""
    items = [z3.BitVec(f"x{at}", width) for at in range(count)]
    for end in reversed(range(count)):
        for at in range(end):
            one, other = items[at : at + 2]
            is_sorted = z3.ULE(one, other)
            items[at : at + 2] = z3.If(is_sorted, one, other), z3.If(is_sorted, other, one)
    yield z3.Or([z3.UGT(one, other) for one, other in pairwise(items)])


def division(z3: Term, width: int) -> Iterator[Term]:
    """The quotient and the remainder do not give the dividend back."""
    x, y = z3.BitVecs("x y", width)
    yield z3.And(y != 0, z3.UDiv(x, y) * y + z3.URem(x, y) != x)


def distributive(z3: Term, width: int) -> Iterator[Term]:
    """Multiplication does not distribute over a sum."""
    x, y, z, total = z3.BitVecs("x y z total", width)
    yield z3.And(total == y + z, x * total != x * y + x * z)


def popcount(z3: Term, width: int) -> Iterator[Term]:
    """Counting bits by masks differs from counting them one by one."""
    x = total = z3.BitVec("x", width)
    for shift in (1 << power for power in range(width.bit_length() - 1)):
        mask = sum(1 << at for at in range(width) if not at & shift)
        total = (total & mask) + (z3.LShR(total, shift) & mask)
    yield total != sum(z3.LShR(x, at) & 1 for at in range(width))


def euclid(z3: Term, width: int, steps: int) -> Iterator[Term]:
    """Euclid's algorithm by subtraction loses a common divisor."""
    x, y, divisor = z3.BitVecs("x y divisor", width)
    yield z3.And(divisor != 0, z3.URem(x, divisor) == 0, z3.URem(y, divisor) == 0)
    for _ in range(steps):
        x, y = z3.If(z3.UGT(x, y), x - y, x), z3.If(z3.UGT(x, y), y, y - x)
    yield z3.URem(x, divisor) != 0


def overflow(z3: Term, width: int) -> Iterator[Term]:
    """Z3's test for the overflow of a product differs from multiplying at twice the width."""
    x, y = z3.BitVecs("x y", width)
    high = z3.Extract(2 * width - 1, width, z3.ZeroExt(width, x) * z3.ZeroExt(width, y))
    yield z3.BVMulNoOverflow(x, y, False) != (high == 0)


def preimage(z3: Term, width: int, rounds: int) -> Iterator[Term]:
    """Three words have a given hash, which is made of additions, rotations and xors."""
    words = z3.BitVecs("a b c", width)
    a, b, c = words
    for number in range(3 * rounds):
        a, b, c = z3.RotateLeft(a + words[number % 3] + (b & c), 5) ^ b, a, b + number
    yield z3.And(a == 0x1234, z3.Extract(width // 4, 0, b) == 1)


def synthesis(z3: Term, width: int, length: int) -> Iterator[Term]:
    """A program of so many instructions computes the rounded-up mean of two numbers."""
    generator = random.Random(width)
    for _ in range(12):
        x, y = (generator.getrandbits(width) for _ in "xy")
        values = [z3.BitVecVal(x, width), z3.BitVecVal(y, width)]

        def choose(name: str, options: list[Term]) -> Term:
            index = z3.BitVec(name, 3)
            return reduce(lambda rest, it: z3.If(index == it[0], it[1], rest), enumerate(options), 0)

        for line in range(length):
            a, b = choose(f"a{line}", values), choose(f"b{line}", values)
            values.append(choose(f"op{line}", [a + b, a - b, a & b, a | b, a ^ b, z3.LShR(a, 1)]))
        yield values[-1] == (x + y + 1) // 2


def schedule(z3: Term, jobs: int, machines: int) -> Iterator[Term]:
    """A random job shop ends within a quarter more than the time of its busiest machine."""
    generator = random.Random(jobs)
    tasks: list[list[tuple[Term, int]]] = [[] for _ in range(machines)]
    ends = []
    for job in range(jobs):
        end = z3.BitVecVal(0, 11)
        for machine in generator.sample(range(machines), machines):
            start, length = z3.ZeroExt(1, z3.BitVec(f"s{job}_{machine}", 10)), generator.randint(9, 99)
            yield z3.ULE(end, start)
            tasks[machine].append((start, length))
            end = start + length
        ends.append(end)
    for queue_ in tasks:
        for (one, first), (other, second) in combinations(queue_, 2):
            yield z3.Or(z3.ULE(one + first, other), z3.ULE(other + second, one))
    busiest = max(sum(length for _, length in queue_) for queue_ in tasks)
    yield from (z3.ULE(end, busiest * 5 // 4) for end in ends)


PROBLEMS: list[Callable[..., Iterator[Term]]] = [
    *(queue, sorting, division, distributive, popcount),
    *(euclid, overflow, preimage, synthesis, schedule),
]


def write(name: str, sizes: tuple[int, ...], target: Path) -> None:
    import z3  # type: ignore[import-untyped, import-not-found, unused-ignore]

    problem = next(it for it in PROBLEMS if it.__name__ == name)
    goal = z3.Goal()
    goal.add(*problem(z3, *sizes))
    (clauses,) = z3.Then("simplify", "bit-blast", "tseitin-cnf")(goal)
    # Z3 numbers variables by their terms, with gaps that its header does not cover.
    lines = [it.split() for it in clauses.dimacs().splitlines() if not it.startswith(("p", "c"))]
    used = sorted({0} | {abs(int(word)) for line in lines for word in line})
    numbers = {str(sign * old): str(sign * new) for new, old in enumerate(used) for sign in (1, -1)}
    body = "".join(" ".join(numbers[word] for word in line) + "\n" for line in lines)
    target.write_text(f"p cnf {len(used) - 1} {len(lines)}\n{body}")
