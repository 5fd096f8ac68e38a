"""Simplifies a formula in Python's operators with sympy, and prints its literals and the seconds."""

import importlib
import sys
import time


def main(text: str, clock: str) -> None:
    sympy = importlib.import_module("sympy")
    formula = sympy.parse_expr(text)
    now = time.perf_counter if clock == "wall" else time.process_time
    start = now()
    result = sympy.simplify_logic(formula, force=True)
    elapsed = now() - start
    print(sum(part.is_Symbol for part in sympy.preorder_traversal(result)), elapsed)


if __name__ == "__main__":
    main(*sys.argv[1:])
