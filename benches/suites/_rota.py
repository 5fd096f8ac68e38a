"""Solves examples/shifts.prop with a peer, and prints the two values and the seconds."""

import csv
import importlib
import sys
import time
from pathlib import Path

Rows = list[tuple[str, int, int]]

# Of so many days in a row, one is free.
STRETCH = 5

PROGRAM = """
{ on(P,D) } :- staff(P,_,_), D = 1..days.
:- D = 1..days, not need { on(P,D) : staff(P,_,_) }.
:- staff(P,_,M), not { on(P,D) : D = 1..days } M.
:- on(P,D), on(P,D+1), on(P,D+2), on(P,D+3), on(P,D+4).
#minimize { W@2,P,D : wish(P,D,W), on(P,D) }.
#minimize { W@1,P,D : staff(P,W,_), on(P,D) }.
"""


def read(path: Path) -> Rows:
    with path.open(newline="") as file:
        return [(name, int(first), int(second)) for name, first, second in list(csv.reader(file))[1:]]


def cp_sat(staff: Rows, wishes: Rows, days: int, need: int) -> list[int]:
    module = importlib.import_module("ortools.sat.python.cp_model")
    model, month = module.CpModel(), range(1, days + 1)
    on = {(name, day): model.new_bool_var("") for name, _, _ in staff for day in month}
    for day in month:
        model.add(sum(on[name, day] for name, _, _ in staff) >= need)
    for name, _, most in staff:
        model.add(sum(on[name, day] for day in month) <= most)
        for first in range(1, days - STRETCH + 2):
            model.add_bool_or([~on[name, day] for day in range(first, first + STRETCH)])
    broken = sum(weight * on[name, day] for name, day, weight in wishes)
    wages = sum(wage * on[name, day] for name, wage, _ in staff for day in month)
    model.minimize(broken * (1 + days * sum(wage for _, wage, _ in staff)) + wages)
    solver = module.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(model) != module.OPTIMAL:
        raise SystemExit("CP-SAT has not proved an optimum")
    return [solver.value(broken), solver.value(wages)]


def clingo(staff: Rows, wishes: Rows, days: int, need: int) -> list[int]:
    options = ["--opt-strategy=usc", "-c", f"days={days}", "-c", f"need={need}"]
    control = importlib.import_module("clingo").Control(options)
    tables = [("staff", staff), ("wish", wishes)]
    facts = (f"{table}({name},{first},{second})." for table, rows in tables for name, first, second in rows)
    control.add("base", [], PROGRAM + "".join(facts))
    control.ground([("base", [])])
    costs: list[list[int]] = []
    control.solve(on_model=lambda model: costs.append(model.cost))
    return costs[-1]


MODULES = {"CP-SAT": "ortools.sat.python.cp_model", "clingo": "clingo"}

if __name__ == "__main__":
    importlib.import_module(MODULES[sys.argv[1]])
    folder, solve = Path(sys.argv[2]), cp_sat if sys.argv[1] == "CP-SAT" else clingo
    start = time.perf_counter()
    values = solve(read(folder / "staff.csv"), read(folder / "wishes.csv"), *map(int, sys.argv[3:]))
    print(*values, time.perf_counter() - start)
