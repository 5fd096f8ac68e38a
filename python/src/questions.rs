//! The questions that search answers, with results that own their data.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use tollens::cnf::{Cnf, Lit, Var};
use tollens::dimacs::{self, Answer};
use tollens::formula::Formula;
use tollens::input::Input;
use tollens::proof::{self, Checker, ProofFormat, ProofWriter, Report};
use tollens::query::{Comparison, Explanation, Reason, Trace, Validity};

use crate::failure::{Failure, Outcome, choose};
use crate::lowering::{Lifter, lower};
use crate::models::Model;
use crate::problem::State;
use crate::source::Kind;
use crate::term::Term;

const PROOF_FORMATS: [(&str, ProofFormat); 3] = [
    ("binary", ProofFormat::Binary),
    ("text", ProofFormat::Text),
    ("veripb", ProofFormat::VeriPb),
];

/// The files that a search writes.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Evidence {
    proof: Option<PathBuf>,
    proof_format: String,
    trace: Option<PathBuf>,
    tree: Option<PathBuf>,
}

/// A statement, a clause or a conjunct.
#[derive(IntoPyObject)]
pub struct Entry {
    term: Term,
    label: Option<String>,
    line: Option<u64>,
    /// As it was written, if it was.
    text: Option<String>,
    bindings: Vec<(String, String)>,
    weight: Option<i128>,
}

#[derive(IntoPyObject)]
pub struct Best {
    model: Model,
    values: Vec<i128>,
    names: Vec<String>,
    broken: Vec<Entry>,
    /// The value of each formula that was asked about.
    granted: Vec<bool>,
    optimal: bool,
    bound: i128,
}

impl State {
    pub fn names(&self, vars: impl Iterator<Item = Var>) -> Vec<String> {
        vars.map(|var| self.problem.name(var).into()).collect()
    }

    pub fn solve(&self, evidence: &Evidence) -> Outcome<Option<Model>> {
        let create = |path: &Option<PathBuf>| path.as_ref().map(File::create).transpose();
        let format = choose("proof_format", &evidence.proof_format, PROOF_FORMATS)?;
        let mut proof = create(&evidence.proof)?.map(|file| ProofWriter::new(file, format));
        let mut trace: Option<Trace<'_>> = None;
        if let Some(file) = create(&evidence.trace)? {
            trace = Some(Trace::new().with_text(file));
        }
        if let Some(file) = create(&evidence.tree)? {
            trace = Some(trace.unwrap_or_default().with_tree(file));
        }
        let solved = self.problem.solve_with(proof.as_mut(), trace.as_mut());
        // A failed write stops the search, so it is reported before the lack of an answer.
        proof.map(ProofWriter::finish).transpose()?;
        trace.map(Trace::finish).transpose()?;
        Ok(solved?.map(|model| self.model(&model)))
    }

    /// A counterexample, if there is one.
    pub fn valid(&self) -> Outcome<Option<Model>> {
        Ok(match self.problem.valid()? {
            Validity::Valid => None,
            Validity::Invalid(model) => Some(self.model(&model)),
        })
    }

    /// A counterexample, if there is one, and the input's value in it.
    pub fn equiv(&mut self, other: &Term) -> Outcome<Option<(Model, bool)>> {
        let other = self.include(other)?;
        let comparison = match self.problem.is_projected() {
            true => self.problem.equiv_projected(other)?,
            false => self.problem.equiv(other)?,
        };
        Ok(match comparison {
            Comparison::Equivalent => None,
            Comparison::Different {
                counterexample,
                input_is_true,
            } => Some((self.model(&counterexample), input_is_true)),
        })
    }

    /// The names that are true, false and free.
    pub fn backbone(&self) -> Outcome<Option<[Vec<String>; 3]>> {
        let shown = |vars: &mut dyn Iterator<Item = Var>| {
            self.names(vars.filter(|&var| self.showing.has(var)))
        };
        Ok(self.problem.backbone()?.map(|it| {
            let [forced_true, forced_false] = [true, false].map(|is| shown(&mut it.forced(is)));
            [forced_true, forced_false, shown(&mut it.free())]
        }))
    }

    pub fn explain(&self) -> Outcome<(Vec<Entry>, Option<Model>)> {
        Ok(match self.problem.explain()? {
            Explanation::Core(core) => (self.entries(core.into_iter().map(|it| (it, None)))?, None),
            Explanation::Sat(model) => (Vec::new(), Some(self.model(&model))),
        })
    }

    pub fn fix(&self) -> Outcome<Option<(Vec<Entry>, Model, bool)>> {
        let Some(fix) = self.problem.fix()? else {
            return Ok(None);
        };
        let dropped = self.entries(fix.dropped().iter().map(|&it| (it, None)))?;
        Ok(Some((dropped, self.model(fix.model()), fix.is_minimal())))
    }

    /// `wishes` are formulas whose values in the best model are wanted.
    pub fn optimize(&mut self, wishes: &[Term]) -> Outcome<Option<Best>> {
        let mut formulas = Vec::new();
        self.problem.include(|arena| {
            formulas.extend(wishes.iter().map(|wish| lower(wish, arena)));
            Ok(Formula::TRUE)
        })?;
        let Some(best) = self.problem.optimize()? else {
            return Ok(None);
        };
        let broken = best.broken().iter().map(|&(it, cost)| (it, Some(cost)));
        let holds = |&formula: &Formula| best.model().evaluate(formula) == Some(true);
        let objectives = self.problem.objectives().iter();
        Ok(Some(Best {
            model: self.model(best.model()),
            values: best.values().to_vec(),
            names: objectives.map(|it| it.name().to_owned()).collect(),
            broken: self.entries(broken)?,
            granted: formulas.iter().map(holds).collect(),
            optimal: best.is_optimal(),
            bound: best.bound(),
        }))
    }

    /// In the order of their lines.
    pub fn entries<'a>(
        &self,
        reasons: impl Iterator<Item = (Reason<'a>, Option<i128>)>,
    ) -> Outcome<Vec<Entry>> {
        let mut lifter = Lifter::new(self.problem.arena());
        let mut entries = Vec::new();
        for (reason, weight) in reasons {
            let entry = |term, label, line| Entry {
                term,
                label,
                line,
                text: None,
                bindings: Vec::new(),
                weight,
            };
            entries.push(match (reason, &self.source) {
                (Reason::Statement(it), _) => Entry {
                    text: Some(it.text().to_owned()),
                    bindings: it.bindings().to_vec(),
                    ..entry(lifter.lift(it.formula())?, it.title(), Some(it.line()))
                },
                (Reason::Formula(formula), _) => entry(lifter.lift(formula)?, None, None),
                (Reason::Parity(it, formula), _) => {
                    entry(lifter.lift(formula)?, Some("parity".into()), Some(it.line))
                }
                (Reason::Clause(id, lits), Some((recipe, reading))) => {
                    let soft = if recipe.kind == Kind::Wcnf {
                        "soft "
                    } else {
                        ""
                    };
                    let label = format!("{soft}clause {}", id.index() + 1);
                    let line = reading.lines.get(id.index()).copied();
                    entry(self.clause(lits), Some(label), line)
                }
                _ => return Err(Failure::internal("the binding lacks a kind of reason")),
            });
        }
        entries.sort_by_key(|entry| entry.line);
        Ok(entries)
    }

    fn clause(&self, lits: &[Lit]) -> Term {
        let literal = |lit: &Lit| Term {
            is_negated: !lit.is_positive(),
            ..Term::named(&self.problem.name(lit.var()))
        };
        Term::chain(false, lits.iter().map(literal))
    }

    /// Why the proof is refused, if it is.
    pub fn check(&self, path: &Path, lrat: Option<&Path>) -> Outcome<Option<String>> {
        let origin = path.to_string_lossy();
        let check = |cnf: &Cnf| -> Outcome<Option<String>> {
            let mut out = lrat.map(File::create).transpose()?.map(BufWriter::new);
            let mut checker = Checker::new(cnf).with_control(self.control.clone());
            if let Some(out) = &mut out {
                checker = checker.with_lrat(out);
            }
            let proof = Input::open(path).map_err(|error| Failure::unreadable(error, &origin))?;
            let report = checker.check(proof).map_err(|error| match error {
                proof::Error::Input(error) => Failure::unreadable(error, &origin),
                proof::Error::Output(error) => error.into(),
                error => Failure::input(error),
            })?;
            out.as_mut().map(Write::flush).transpose()?;
            match report {
                Report::Verified(_) => Ok(None),
                Report::Refused(refusal) => Ok(Some(refusal.to_string())),
                Report::Stopped => Err(Failure::Stopped),
            }
        };
        let refusal = check(&*self.problem.to_cnf()?)?;
        // It may be about the clauses of the first release. A pipe cannot be read again.
        if refusal.is_some()
            && path.is_file()
            && let Some(earlier) = self.problem.to_earlier_cnf()?
            && check(&earlier)?.is_none()
        {
            return Ok(None);
        }
        Ok(refusal)
    }

    pub fn decode(&self, answer: &[u8], origin: &str) -> Outcome<Option<Model>> {
        let answer = dimacs::read_answer(Input::new(answer));
        match answer.map_err(|error| Failure::malformed(&error, origin))? {
            Answer::Sat(lits) => Ok(Some(self.model(&self.problem.decode(&lits)?))),
            Answer::Unsat => Ok(None),
            Answer::Unknown => Err(Failure::input("the solver's answer is unknown")),
        }
    }
}
