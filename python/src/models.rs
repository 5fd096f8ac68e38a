//! Models as dicts, and the lazy iterator over them.

use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use self_cell::self_cell;
use tollens::cnf::{Cnf, Lit, Var};
use tollens::query::{self, Assignment};

use crate::failure::{Failure, Outcome};
use crate::problem::State;
use crate::watch;

/// Which part of a model is wanted.
#[derive(Default)]
pub struct Showing {
    /// Sorted; `None` is all.
    vars: Option<Vec<Var>>,
    only_true: bool,
}

impl Showing {
    pub fn new(mut vars: Option<Vec<Var>>, only_true: bool) -> Showing {
        vars.iter_mut().for_each(|vars| vars.sort_unstable());
        Showing { vars, only_true }
    }

    pub fn has(&self, var: Var) -> bool {
        (self.vars.as_ref()).is_none_or(|vars| vars.binary_search(&var).is_ok())
    }

    fn lits(&self, model: &Assignment<'_>) -> impl Iterator<Item = Lit> {
        (model.lits()).filter(|lit| (lit.is_positive() || !self.only_true) && self.has(lit.var()))
    }
}

/// Names with their values.
pub struct Model(Vec<(String, bool)>);

impl State {
    pub fn model(&self, model: &Assignment<'_>) -> Model {
        let named = |lit: Lit| (self.problem.name(lit.var()).into(), lit.is_positive());
        Model(self.showing.lits(model).map(named).collect())
    }
}

impl<'py> IntoPyObject<'py> for Model {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        dict(py, self.0)
    }
}

fn dict<'py, K: IntoPyObject<'py>>(
    py: Python<'py>,
    entries: impl IntoIterator<Item = (K, bool)>,
) -> PyResult<Bound<'py, PyAny>> {
    let dict = PyDict::new(py);
    for (name, value) in entries {
        dict.set_item(name, value)?;
    }
    match dict.is_empty() {
        true => py.import("tollens._answers")?.call_method0("EmptyModel"),
        false => Ok(dict.into_any()),
    }
}

type Source<'a> = Box<dyn Iterator<Item = Result<Assignment<'a>, query::Error>> + Send + 'a>;

self_cell!(
    struct Search {
        owner: query::Problem,
        #[not_covariant]
        dependent: Source,
    }
);

enum Progress {
    Going(Box<Search>),
    Ended,
    CutShort,
}

struct Listing {
    progress: Progress,
    left: Option<u64>,
    showing: Showing,
    /// By variable, made when first needed, so that all models share their keys.
    keys: Vec<Option<Py<PyString>>>,
}

/// The models of a formula, found one at a time.
#[pyclass(frozen, module = "tollens._native")]
pub struct Models(Mutex<Listing>);

impl Models {
    pub fn new(state: &mut State, limit: Option<u64>, is_random: bool) -> Outcome<Models> {
        let problem = std::mem::replace(&mut state.problem, Cnf::new().into());
        let search = Search::try_new(problem, |problem| -> Outcome<Source<'_>> {
            Ok(match is_random {
                true => Box::new(problem.random_models(state.weights.as_ref())?),
                false => Box::new(problem.models()?),
            })
        })?;
        Ok(Models(Mutex::new(Listing {
            progress: Progress::Going(Box::new(search)),
            left: limit,
            showing: std::mem::take(&mut state.showing),
            keys: Vec::new(),
        })))
    }
}

#[pymethods]
impl Models {
    fn __iter__(this: Bound<'_, Models>) -> Bound<'_, Models> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // `list(models)` runs no bytecode, and so would never see a signal.
        py.check_signals()?;
        let listing = &mut *watch::hold(&self.0)?;
        // Whatever goes wrong from here on may lose a model, and the rest must not pass for all.
        let mut search = match std::mem::replace(&mut listing.progress, Progress::CutShort) {
            Progress::Going(search) if listing.left != Some(0) => search,
            Progress::CutShort => {
                let message = "this list of models was cut short; call `models` again";
                return Err(Failure::state(message).into());
            }
            _ => {
                listing.progress = Progress::Ended;
                return Ok(None);
            }
        };
        let showing = &listing.showing;
        let next = watch::here(py, || {
            let next = search.with_dependent_mut(|_, models| {
                let lits = |model| Vec::from_iter(showing.lits(&model));
                models.next().map(|model| model.map(lits))
            });
            Ok(next.transpose()?)
        })?;
        let Some(lits) = next else {
            listing.progress = Progress::Ended;
            return Ok(None);
        };
        let (problem, keys) = (search.borrow_owner(), &mut listing.keys);
        keys.resize_with(problem.var_count(), || None);
        let entry = |lit: Lit| {
            let new = || PyString::new(py, &problem.name(lit.var())).unbind();
            let key = keys[lit.var().index()].get_or_insert_with(new);
            (key.clone_ref(py), lit.is_positive())
        };
        let model = dict(py, lits.into_iter().map(entry))?;
        listing.left = listing.left.map(|left| left - 1);
        listing.progress = Progress::Going(search);
        Ok(Some(model))
    }
}
