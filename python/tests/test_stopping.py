"""Time limits, Ctrl-C, threads and forks. Each call here would take hours if it were not stopped."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from samples import formula_of, hard_clauses

import tollens
from tollens import StateError, TimeLimitError, variable

HARD = formula_of(hard_clauses())
EASY = variable("easy")
MANY = tollens.any_of(variable("x", i) for i in range(60))

QUESTIONS = {
    "solve": HARD.solve,
    "threads": lambda **limit: HARD.solve(threads=2, **limit),
    "dpll": lambda **limit: HARD.solve(engine="dpll", **limit),
    "valid": (~HARD).valid,
    "equiv": lambda **limit: HARD.equiv(False, **limit),
    "premise": lambda **limit: EASY.solve(assume=HARD, **limit),
    "count": HARD.count,
    "small count": formula_of(hard_clauses(300)[:450]).count,
    "shares": lambda **limit: HARD.count(each=True, **limit),
    "backbone": HARD.backbone,
    "explain": HARD.explain,
    "optimize": lambda **limit: HARD.optimize(tollens.minimize(EASY), **limit),
    "first model": lambda **limit: next(HARD.models(**limit)),
    "all models": lambda **limit: all(MANY.models(**limit)),
    "random models": lambda **limit: next(HARD.models(random=1, **limit)),
    "solver": lambda **limit: tollens.Solver(hard_clauses()).solve(**limit),
}

needs_signals = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals")


@contextlib.contextmanager
def ctrl_c(handler=signal.default_int_handler):
    """Expects the block to be ended by a signal, which comes whoever holds the GIL."""
    earlier = signal.signal(signal.SIGALRM, handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_obeys_its_time_limit(name):
    with pytest.raises(TimeLimitError):
        QUESTIONS[name](time_limit=0.05)


@needs_signals
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_ends_on_ctrl_c(name):
    with ctrl_c():
        QUESTIONS[name]()
    assert EASY.solve() == {"easy": True}


def test_reading_obeys_its_time_limit():
    with pytest.raises(TimeLimitError):
        tollens.parse("forall i in 1..700, j in 1..700: x[i] | y[j]", time_limit=0)


def test_optimize_gives_its_best_so_far():
    wishes = [tollens.soft(1, formula_of([clause])) for clause in hard_clauses()]
    best = tollens.TRUE.optimize(wishes, time_limit=2)
    assert not best.optimal
    assert best.bound < best.value == len(best.broken)


@needs_signals
def test_a_list_of_models_that_was_cut_short_never_seems_complete():
    models = HARD.models()
    with ctrl_c():
        next(models)
    for _ in range(2):
        with pytest.raises(StateError, match="cut short"):
            next(models)


@needs_signals
def test_a_solver_goes_on_after_ctrl_c():
    solver = tollens.Solver([[*clause, 1000] for clause in hard_clauses()])
    models = solver.enum_models([-1000])
    for _ in range(2):
        with ctrl_c():
            next(models)
    assert solver.solve()
    with ctrl_c():
        solver.append_formula(iter(lambda: [1, -1], None))


@needs_signals
def test_a_signal_handler_may_ask_questions_but_not_disturb_the_solver():
    solver, seen = tollens.Solver(hard_clauses()), []

    def handler(*_):
        seen.append(EASY.count())
        with pytest.raises(StateError):
            solver.delete()
        raise KeyboardInterrupt

    with ctrl_c(handler):
        solver.solve()
    assert seen == [1]


def test_a_search_leaves_the_gil_to_other_threads():
    solver = tollens.Solver(hard_clauses())
    threading.Timer(0.05, solver.interrupt).start()
    assert solver.solve_limited() is None


def test_threads_can_share_a_formula(root):
    queens = tollens.load(root / "examples/queens.prop", define={"N": 6})
    with ThreadPoolExecutor(4) as pool:
        counts = pool.map(lambda column: queens.count(assume=variable("q", 1, column)), range(1, 7))
    assert list(counts) == [0, 1, 1, 1, 1, 0]


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize(
    "method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_other_processes_take_formulas(method):
    formulas = [MANY, tollens.parse("a | b")]
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.map(tollens.Formula.count, formulas) == [2**60 - 1, 3]


def test_the_interpreter_can_end_while_a_thread_searches():
    code = f"""import threading, time, tollens
threading.Thread(target=tollens.Solver({hard_clauses()}).solve, daemon=True).start()
time.sleep(0.12)"""
    done = subprocess.run(
        [sys.executable, "-"], input=code, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")
