//! One question in the making: its input, its premises and its settings.
//!
//! Python sets it up step by step and then asks once. The questions themselves are methods of
//! [`State`], in `questions`, `counting`, `working` and `models`.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::prelude::*;
use tollens::cnf::Var;
use tollens::control::Control;
use tollens::count::Weights;
use tollens::formula::{Arena, Formula, split_indices};
use tollens::query::{self, UnknownName};
use tollens::syntax::{Objective, Parser, Syntax};

use crate::counting::Total;
use crate::failure::{Failure, Message, Outcome, choose};
use crate::lowering::lower;
use crate::models::{Model, Models, Showing};
use crate::questions::{Best, Entry, Evidence};
use crate::settings::Settings;
use crate::source::{Keep, Kind, Reading, Recipe, Source, remarks};
use crate::term::Term;
use crate::watch;
use crate::working::{Column, Map, Shorter, Steps};

/// What work gets after the time limit to stop by itself, and to check its best answer so far.
const GRACE: Duration = Duration::from_millis(40);
const TIME_TO_FINISH: Duration = Duration::from_secs(2);

pub struct State {
    pub problem: query::Problem,
    pub source: Option<(Arc<Recipe>, Arc<Reading>)>,
    /// The input's own, once a premise has been read in its scope.
    parser: Option<Parser>,
    pub showing: Showing,
    pub weights: Option<Weights>,
    pub control: Control,
    pub warnings: Vec<Message>,
}

impl State {
    /// The variable of this name, or else the members of this family.
    fn members(&self, name: &str) -> Result<Vec<Var>, UnknownName> {
        let problem = &self.problem;
        problem.var(name).map(|var| vec![var]).or_else(|unknown| {
            let is_member =
                |&var: &Var| split_indices(&problem.name(var)).is_some_and(|it| it.0 == name);
            let members = Vec::from_iter(problem.vars().filter(is_member));
            Some(members).filter(|it| !it.is_empty()).ok_or(unknown)
        })
    }

    fn listed(&self, names: &[String]) -> Outcome<Vec<Var>> {
        let lists = names.iter().map(|name| self.members(name));
        Ok(lists.collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub fn include(&mut self, term: &Term) -> Outcome<Formula> {
        Ok(self.problem.include(|arena| Ok(lower(term, arena)))?)
    }

    /// A parser that knows the input's `let` and `const`, beside the problem that it can extend.
    pub fn scope(&mut self) -> (&mut Parser, &mut query::Problem) {
        let own = || self.source.as_ref().map(|it| it.1.parser.clone());
        let parser = (self.parser).get_or_insert_with(|| own().unwrap_or_default());
        (parser, &mut self.problem)
    }

    fn assume_text(&mut self, text: &str) -> Outcome<Vec<UnknownName>> {
        let syntax = match self.source.as_ref().map(|it| it.0.kind) {
            Some(Kind::Text(Syntax::Textbook)) => Syntax::Textbook,
            _ => Syntax::Standard,
        };
        let ((parser, problem), mut read) = (self.scope(), None);
        let assumed = problem.assume_with(|arena| {
            let document = parser.parse_more(arena, text, syntax)?;
            Ok(read.insert(document).formula())
        });
        let unknown = assumed.map_err(|error| match error {
            query::Error::Syntax(error) => Message::of_syntax(&error, "<assume>").into(),
            error => Failure::from(error),
        })?;
        if read.as_ref().is_some_and(|it| it.has_objectives()) {
            let reason = "a premise always holds; soft statements and objectives go in the input";
            return Err(Failure::input(reason));
        }
        (self.warnings).extend(read.iter().flat_map(|it| remarks(it, "<assume>")));
        Ok(unknown)
    }
}

#[derive(FromPyObject)]
enum Subject<'py> {
    Term(Term),
    Source(Bound<'py, Source>),
}

#[derive(FromPyObject)]
enum Premise {
    Term(Term),
    Text(String),
}

/// An input under a time limit, for one question.
#[pyclass(frozen, module = "tollens._native")]
pub struct Problem {
    state: Arc<Mutex<State>>,
    control: Control,
    is_large: bool,
}

impl Problem {
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut State) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        self.within(py, GRACE, work)
    }

    fn within<T: Send + 'static>(
        &self,
        py: Python<'_>,
        grace: Duration,
        work: impl FnOnce(&mut State) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let state = Arc::clone(&self.state);
        watch::run(py, self.is_large, (&self.control, grace), move || {
            work(&mut *watch::hold(&state)?)
        })
    }
}

#[pymethods]
impl Problem {
    /// `others` are the terms that will be added, which may be larger than the subject.
    #[new]
    fn new(
        py: Python<'_>,
        subject: Subject<'_>,
        keep: &str,
        others: Vec<Term>,
        settings: Settings,
        time_limit: Option<f64>,
    ) -> PyResult<Problem> {
        let keeps = [
            ("formula", Keep::Formula),
            ("statements", Keep::Statements),
            ("objectives", Keep::Objectives),
        ];
        let (keep, control) = (choose("keep", keep, keeps)?, watch::control(time_limit)?);
        let (is_large, subject) = match subject {
            Subject::Term(term) => (term.is_large(), Ok(term)),
            Subject::Source(it) => (it.get().is_large, Err(Arc::clone(&it.get().recipe))),
        };
        // Only the caller's thread sees signals, so it must not be one of several that search.
        let is_large = is_large || others.iter().any(Term::is_large) || settings.threads != 1;
        let shared = control.clone();
        let state = watch::run(py, is_large, (&control, GRACE), move || {
            let (mut problem, source) = match subject {
                Ok(term) => {
                    let mut arena = Arena::new();
                    let formula = lower(&term, &mut arena);
                    (query::Problem::new(arena, formula)?, None)
                }
                Err(recipe) => {
                    let reading = recipe.reading(keep, &shared)?;
                    (reading.problem.clone(), Some((recipe, reading)))
                }
            };
            settings.apply(&mut problem)?;
            problem.set_control(shared.clone());
            Ok(State {
                problem,
                source,
                parser: None,
                showing: Showing::default(),
                weights: None,
                control: shared,
                warnings: Vec::new(),
            })
        })?;
        Ok(Problem {
            state: Arc::new(Mutex::new(state)),
            control,
            is_large,
        })
    }

    /// Those since the last call.
    fn warnings(&self) -> Outcome<Vec<Message>> {
        Ok(std::mem::take(&mut watch::hold(&self.state)?.warnings))
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |it| Ok(it.names(it.problem.vars())))
    }

    /// Gives the first few new names: each with the complaint, and the name that it seems a slip for.
    fn assume(
        &self,
        py: Python<'_>,
        premise: Premise,
    ) -> PyResult<Vec<(String, String, Option<String>)>> {
        self.with(py, move |it| {
            let unknown = match premise {
                Premise::Term(term) => it.problem.assume_with(|arena| Ok(lower(&term, arena)))?,
                Premise::Text(text) => it.assume_text(&text)?,
            };
            let described = unknown.iter().map(|new| {
                let meant = new.closest.clone().filter(|_| new.is_misspelt());
                (new.name.clone(), new.to_string(), meant)
            });
            Ok(described.collect())
        })
    }

    /// Makes the names of `term` known, and so does to it what `equiv` will.
    fn mention(&self, py: Python<'_>, term: Term) -> PyResult<()> {
        self.with(py, move |it| it.include(&term).map(drop))
    }

    fn project(&self, py: Python<'_>, names: Vec<String>) -> PyResult<()> {
        self.with(py, move |it| {
            let vars = it.listed(&names)?;
            Ok(it.problem.project(vars)?)
        })
    }

    /// Applies the projection of a DIMACS file, and says whether it has one.
    fn project_as_written(&self, py: Python<'_>) -> PyResult<bool> {
        self.with(py, State::project_as_written)
    }

    /// Without names, the input's own `show` holds.
    fn show(&self, py: Python<'_>, names: Option<Vec<String>>, only_true: bool) -> PyResult<()> {
        self.with(py, move |it| {
            let vars = match (names, it.problem.shown()) {
                (Some(names), _) => Some(it.listed(&names)?),
                (None, []) => None,
                (None, own) => Some(own.iter().flat_map(|n| it.members(n)).flatten().collect()),
            };
            it.showing = Showing::new(vars, only_true);
            Ok(())
        })
    }

    /// They rank after the input's own. Each says whether it is maximised.
    fn add_objectives(&self, py: Python<'_>, all: Vec<(bool, Vec<(i64, Term)>)>) -> PyResult<()> {
        self.with(py, move |it| {
            let mut objectives = it.problem.objectives().to_vec();
            it.problem.include(|arena| {
                for (is_maximised, terms) in all {
                    let terms = terms.iter().map(|(weight, it)| (*weight, lower(it, arena)));
                    objectives.push(match is_maximised {
                        true => Objective::maximize(terms.collect()),
                        false => Objective::minimize(terms.collect()),
                    });
                }
                Ok(Formula::TRUE)
            })?;
            Ok(it.problem.set_objectives(objectives)?)
        })
    }

    fn solve(&self, py: Python<'_>, evidence: Evidence) -> PyResult<Option<Model>> {
        self.with(py, move |it| it.solve(&evidence))
    }

    fn valid(&self, py: Python<'_>) -> PyResult<Option<Model>> {
        self.with(py, |it| it.valid())
    }

    fn premises_contradict(&self, py: Python<'_>) -> PyResult<bool> {
        self.with(py, |it| Ok(it.problem.premises_contradict()))
    }

    fn equiv(&self, py: Python<'_>, other: Term) -> PyResult<Option<(Model, bool)>> {
        self.with(py, move |it| it.equiv(&other))
    }

    fn backbone(&self, py: Python<'_>) -> PyResult<Option<[Vec<String>; 3]>> {
        self.with(py, |it| it.backbone())
    }

    fn explain(&self, py: Python<'_>) -> PyResult<(Vec<Entry>, Option<Model>)> {
        self.with(py, |it| it.explain())
    }

    fn fix(&self, py: Python<'_>) -> PyResult<Option<(Vec<Entry>, Model, bool)>> {
        self.within(py, TIME_TO_FINISH, |it| it.fix())
    }

    fn optimize(&self, py: Python<'_>, wishes: Vec<Term>) -> PyResult<Option<Best>> {
        self.within(py, TIME_TO_FINISH, move |it| it.optimize(&wishes))
    }

    fn check(
        &self,
        py: Python<'_>,
        proof: PathBuf,
        lrat: Option<PathBuf>,
    ) -> PyResult<Option<String>> {
        self.with(py, move |it| it.check(&proof, lrat.as_deref()))
    }

    fn decode(&self, py: Python<'_>, answer: Vec<u8>, origin: String) -> PyResult<Option<Model>> {
        self.with(py, move |it| it.decode(&answer, &origin))
    }

    /// Takes the file's weights, and these over them. It is for `count`, `shares` and random models.
    fn weigh(&self, py: Python<'_>, given: Vec<(String, String)>) -> PyResult<()> {
        self.with(py, move |it| it.weigh(&given))
    }

    fn count(&self, py: Python<'_>, is_scaled: bool) -> PyResult<Total> {
        self.with(py, move |it| it.count(is_scaled))
    }

    fn shares(&self, py: Python<'_>) -> PyResult<Option<Vec<(String, f64)>>> {
        self.with(py, |it| it.shares())
    }

    /// Whether the file says that its count must be multiplied.
    fn has_factor(&self) -> Outcome<bool> {
        let state = watch::hold(&self.state)?;
        Ok(state
            .counting()
            .is_ok_and(|it| it.is_some_and(|it| it.factor.is_some())))
    }

    /// This uses the problem up.
    fn models(&self, py: Python<'_>, limit: Option<u64>, is_random: bool) -> PyResult<Models> {
        self.with(py, move |it| Models::new(it, limit, is_random))
    }

    fn simplify(
        &self,
        py: Python<'_>,
        form: String,
        exact: bool,
        steps: bool,
    ) -> PyResult<Shorter> {
        self.within(py, TIME_TO_FINISH, move |it| {
            it.simplify(&form, exact, steps)
        })
    }

    fn nnf(&self, py: Python<'_>) -> PyResult<Term> {
        self.with(py, |it| it.nnf())
    }

    /// The steps to the CNF, or else to the NNF.
    fn steps(&self, py: Python<'_>, is_to_cnf: bool) -> PyResult<Steps> {
        self.with(py, move |it| it.steps(is_to_cnf))
    }

    /// The number of variables, the clauses, and the same as DIMACS.
    fn cnf(&self, py: Python<'_>) -> PyResult<(usize, Vec<Vec<i32>>, String)> {
        self.with(py, |it| it.cnf())
    }

    fn cube(&self, py: Python<'_>, count: usize) -> PyResult<Vec<Vec<i32>>> {
        self.with(py, move |it| it.cube(count))
    }

    /// The headings of the parts, and a byte for each cell.
    fn table(
        &self,
        py: Python<'_>,
        columns: Vec<Column>,
        parts: bool,
    ) -> PyResult<(Vec<String>, Vec<u8>)> {
        self.with(py, move |it| it.table(&columns, parts))
    }

    fn karnaugh(&self, py: Python<'_>, column: Option<Column>) -> PyResult<Map> {
        self.with(py, move |it| it.karnaugh(column.as_ref()))
    }
}
