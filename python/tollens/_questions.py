"""The methods of `Formula` that ask about its models."""

from __future__ import annotations

import os

from . import _answers, _reading, _sums
from ._arguments import integer, members
from ._asking import Question, as_literals
from ._errors import InputError, InternalError
from ._files import Outputs
from ._native import Term
from ._operand import Operand, as_term
from ._settings import ENCODED, SEARCH, TUNING, Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from decimal import Decimal
    from typing import Literal, overload

    from typing_extensions import Unpack

    from ._answers import Backbone, Comparison, Explanation, Fix, Optimum, Validity
    from ._sums import Objective
    from ._types import (
        Encoded,
        Logic,
        Model,
        Names,
        Path,
        Premises,
        Search,
        Tuning,
        Weights,
    )


class Questions(Operand):
    """Their keyword arguments are the command line's flags.

    `assume` adds premises: a formula, a text, a dict of names and truth values, for DIMACS a
    literal, or a list of those. `project` restricts a question to some variables, and `show` and
    `only_true` restrict what a model lists; a family's name stands for its members. After
    `time_limit` seconds a question raises `TimeLimitError`, unless it has a best answer so far.
    """

    __slots__ = ()

    def solve(
        self,
        *,
        assume: Premises | None = None,
        show: Names | None = None,
        only_true: bool = False,
        time_limit: float | None = None,
        proof: Path | None = None,
        proof_format: Literal["binary", "text", "veripb"] | None = None,
        certify: bool = False,
        trace: Path | None = None,
        tree: Path | None = None,
        **search: Unpack[Search],
    ) -> Model | None:
        """A model, as a dict of names and truth values, or None if there is none.

        `proof` is a file for a proof about the clauses of `cnf`, and with `certify` the answer is
        None only once a DRAT proof has been checked. `trace` is a file for each step of the search,
        and `tree` one for a Graphviz drawing of it. The other keywords are `engine`, `branch`,
        `alpha`, `beta`, `no_pure`, `threads`, `without`, `seed` and `encoding`.
        """
        settings = Settings.of(search, SEARCH)
        if settings.threads != 1 and (trace, tree) != (None, None):
            raise InputError("trace and tree follow one search, so they do not go with threads")
        if proof_format is not None and proof is None:
            raise InputError("proof_format needs a proof file to write")
        if proof_format == "veripb" and certify:
            raise InputError("certify needs DRAT, so it does not go with proof_format='veripb'")
        question = Question(self, "solve", assume, time_limit, settings)
        question.show(show, only_true)
        with Outputs(self._input.path if self._input else None) as outputs:
            written = outputs.stage(proof) or (outputs.scratch() if certify else None)
            if certify and not os.path.isfile(written or ""):
                raise InputError("certify reads the proof again, so that must be an ordinary file")
            model = question.problem.solve(
                {
                    "proof": written,
                    "proof_format": proof_format or "binary",
                    "trace": outputs.stage(trace),
                    "tree": outputs.stage(tree),
                }
            )
            must_check = certify and model is None
            if must_check and (reason := question.problem.check(written or "", None)):
                raise InternalError(
                    f"the proof of unsat was refused ({reason}); please report this"
                )
        return model

    def valid(
        self,
        *,
        assume: Premises | None = None,
        show: Names | None = None,
        only_true: bool = False,
        time_limit: float | None = None,
        **search: Unpack[Search],
    ) -> Validity:
        """Whether it is true wherever the premises are. If not, there is a `counterexample`."""
        question = Question(self, "valid", assume, time_limit, Settings.of(search, SEARCH))
        question.leave_counting_out()
        question.show(show, only_true)
        model = question.problem.valid()
        if model is None:
            question.note_contradiction("any conclusion follows from them")
        return _answers.Validity(valid=model is None, counterexample=model)

    def equiv(
        self,
        other: Logic | str,
        *,
        assume: Premises | None = None,
        project: Names | None = None,
        show: Names | None = None,
        only_true: bool = False,
        time_limit: float | None = None,
        **search: Unpack[Search],
    ) -> Comparison:
        """Whether the two agree wherever the premises hold. If not, there is a `counterexample`.

        A text is read as a premise is, but stands on its own. With `project`, a formula counts as
        true if its other variables have values that make it so.
        """
        literals = as_literals(other, self._input)
        if isinstance(other, str) and literals is None:
            is_textbook = self._input and self._input.recipe.syntax == "textbook"
            other = _reading.parse(other, syntax="textbook" if is_textbook else "standard")
        term = as_term(other) if literals is None else literals
        question = Question(self, "equiv", assume, time_limit, Settings.of(search, SEARCH), [term])
        if project is None:
            question.leave_counting_out()
        else:
            question.project(project)
        question.show(show, only_true)
        model, first = question.problem.equiv(term) or (None, None)
        second = None if first is None else not first
        return _answers.Comparison(
            equivalent=model is None, counterexample=model, first=first, second=second
        )

    def models(
        self,
        *,
        assume: Premises | None = None,
        project: Names | None = None,
        limit: int | None = None,
        random: int | None = None,
        weight: Weights | None = None,
        show: Names | None = None,
        only_true: bool = False,
        time_limit: float | None = None,
        **tuning: Unpack[Tuning],
    ) -> Iterator[Model]:
        """Each model once, found when it is asked for, up to `limit`.

        `random` draws so many instead, each equally likely, or by `weight` as in `count`; `seed`
        decides which. `time_limit` counts from this call. An iterator that it or Ctrl-C has stopped
        in a search raises again when it is asked for more, so a part never passes for the whole.
        """
        if random is not None and limit is not None:
            raise InputError("random says how many models to draw, so it does not go with limit")
        if random is None and weight is not None:
            raise InputError("weight applies only to random models")
        most = limit if random is None else random
        most = None if most is None else integer(most, "the number of models", range(2**64))
        question = Question(self, "models", assume, time_limit, Settings.of(tuning, TUNING))
        question.project(project)
        question.show(show, only_true)
        if random is not None:
            question.weigh(weight)
        return question.problem.models(most, random is not None)

    if TYPE_CHECKING:

        @overload
        def count(
            self,
            *,
            assume: Premises | None = None,
            project: Names | None = None,
            weight: None = None,
            each: Literal[False] = False,
            time_limit: float | None = None,
            cache_mb: int | None = None,
            seed: int | None = None,
        ) -> int: ...
        @overload
        def count(
            self,
            *,
            assume: Premises | None = None,
            project: Names | None = None,
            weight: Weights,
            each: Literal[False] = False,
            time_limit: float | None = None,
            cache_mb: int | None = None,
            seed: int | None = None,
        ) -> float | Decimal: ...
        @overload
        def count(
            self,
            *,
            assume: Premises | None = None,
            project: Names | None = None,
            weight: Weights | None = None,
            each: Literal[True],
            time_limit: float | None = None,
            cache_mb: int | None = None,
            seed: int | None = None,
        ) -> dict[str, float] | None: ...

    def count(
        self,
        *,
        assume: Premises | None = None,
        project: Names | None = None,
        weight: Weights | None = None,
        each: bool = False,
        time_limit: float | None = None,
        cache_mb: int | None = None,
        seed: int | None = None,
    ) -> int | float | Decimal | dict[str, float] | None:
        """The exact number of models.

        `weight` gives some names a weight P from 0 to 1, and their negations 1-P. The answer is
        then a float, or a Decimal if it is out of a float's range, as it is for a DIMACS file with
        weights. `each` gives instead each variable's share of the models, or None if there is none.
        """
        settings = Settings(cache_mb=cache_mb, seed=seed)
        question = Question(self, "count", assume, time_limit, settings)
        question.project(project)
        question.weigh(weight)
        if question.problem.has_factor():
            if each:
                question.doubt("a preprocessor has taken models away; the shares are of those left")
            elif project is not None:
                question.doubt("the file's factor is for its own projection, and is not applied")
            elif weight or question.has_premises:
                question.doubt(
                    "the file's factor is applied, but may not hold under assume or weight"
                )
        if each:
            shares = question.problem.shares()
            return None if shares is None else dict(shares)
        return _answers.number(question.problem.count(project is None))

    def backbone(
        self,
        *,
        assume: Premises | None = None,
        project: Names | None = None,
        show: Names | None = None,
        time_limit: float | None = None,
        **tuning: Unpack[Encoded],
    ) -> Backbone | None:
        """Which names are `true` in every model, which `false`, and which `free`; or None."""
        question = Question(self, "backbone", assume, time_limit, Settings.of(tuning, ENCODED))
        question.project(project)
        question.show(show, False)
        lists = question.problem.backbone()
        return (
            None
            if lists is None
            else _answers.Backbone(true=lists[0], false=lists[1], free=lists[2])
        )

    if TYPE_CHECKING:

        @overload
        def explain(
            self,
            *,
            assume: Premises | None = None,
            fix: Literal[False] = False,
            show: Names | None = None,
            only_true: bool = False,
            time_limit: float | None = None,
            **tuning: Unpack[Tuning],
        ) -> Explanation: ...
        @overload
        def explain(
            self,
            *,
            assume: Premises | None = None,
            fix: Literal[True],
            show: Names | None = None,
            only_true: bool = False,
            time_limit: float | None = None,
            **tuning: Unpack[Tuning],
        ) -> Fix: ...

    def explain(
        self,
        *,
        assume: Premises | None = None,
        fix: bool = False,
        show: Names | None = None,
        only_true: bool = False,
        time_limit: float | None = None,
        **tuning: Unpack[Tuning],
    ) -> Explanation | Fix:
        """A minimal `core` of parts that contradict under the premises, or else a `model`.

        The parts are the statements of a text, the clauses of DIMACS, and the conjuncts of a formula
        that was built. `fix` gives instead the fewest to `drop`, and a model of the rest.
        """
        question = Question(self, "explain", assume, time_limit, Settings.of(tuning, TUNING))
        question.show(show, only_true)
        if fix:
            dropped, rest, minimal = question.problem.fix() or (None, None, True)
            drop = None if dropped is None else _answers.Statement._all(dropped)
            return _answers.Fix(satisfiable=drop == [], drop=drop, model=rest, minimal=minimal)
        entries, model = question.problem.explain()
        core = _answers.Statement._all(entries) if model is None else None
        return _answers.Explanation(satisfiable=core is None, core=core, model=model)

    def optimize(
        self,
        *objectives: Objective | Iterable[Objective],
        assume: Premises | None = None,
        show: Names | None = None,
        only_true: bool = False,
        time_limit: float | None = None,
        **tuning: Unpack[Encoded],
    ) -> Optimum | None:
        """The best model, or None if there is no model.

        The objectives are those of the text, and then these, from `tollens.minimize`, `maximize`
        and `soft`. Earlier ones outrank later ones, and the soft ones given here are one objective,
        placed where the first stands. After `time_limit` it gives the best so far.
        """
        aims, wishes = _sums.ranked(it for given in objectives for it in members(given))
        is_wcnf = self._input is not None and self._input.recipe.syntax == "wcnf"
        if is_wcnf and aims:
            raise InputError("WCNF has its own objective, and takes no other")
        if not aims and not (self._input and self._input.source.has_objectives):
            raise InputError(
                "there is nothing to optimize; give an objective, as in "
                "`formula.optimize(tollens.minimize(3 * a + 2 * b))`"
            )
        # The conjunction only brings their variables in, in order.
        everything = Term.apply("and", [term for _, _, terms in aims for _, term in terms])
        settings = Settings.of(tuning, ENCODED)
        question = Question(self, "optimize", assume, time_limit, settings, [everything])
        if aims:
            question.problem.add_objectives([aim[1:] for aim in aims])
        question.show(show, only_true)
        best = question.problem.optimize([entry["term"] for entry in wishes])
        if best is None:
            return None
        broken = [wish for wish, holds in zip(wishes, best["granted"], strict=True) if not holds]
        own = best["names"][: len(best["names"]) - len(aims)]
        return _answers.Optimum(
            model=best["model"],
            values=best["values"],
            objectives=["soft"] if is_wcnf else own + [aim[0] for aim in aims],
            broken=_answers.Statement._all(best["broken"] + broken),
            optimal=best["optimal"],
            bound=best["bound"],
        )
