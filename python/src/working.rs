//! The questions whose answers are formulas, clauses or tables.

use pyo3::prelude::*;
use tollens::cnf::Lit;
use tollens::encode;
use tollens::formula::{Formula, spell};
use tollens::query::{self, Cubes, Derivation, Form, Reason, SimplifyOptions};
use tollens::syntax::Syntax;

use crate::failure::{Failure, Outcome, choose, named};
use crate::lowering::Lifter;
use crate::problem::State;
use crate::questions::Entry;
use crate::term::Term;

#[derive(IntoPyObject)]
pub struct Steps {
    text: String,
    /// The law, the formula, the subject and the clauses of each.
    steps: Vec<(&'static str, String, Option<String>, Vec<String>)>,
}

impl From<Derivation> for Steps {
    fn from(derivation: Derivation) -> Steps {
        let steps = derivation.steps().iter().cloned();
        Steps {
            text: derivation.to_string(),
            steps: Vec::from_iter(steps.map(|it| (it.law, it.formula, it.subject, it.clauses))),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Shorter {
    term: Term,
    literals: usize,
    terms: Option<usize>,
    minimal: bool,
    stopped: bool,
    dropped: Vec<Entry>,
    steps: Option<Steps>,
}

/// A formula, or the name of a `let`.
#[derive(FromPyObject)]
pub enum Column {
    Term(Term),
    Let(String),
}

#[derive(IntoPyObject)]
pub struct Map {
    variables: Vec<String>,
    cells: Vec<Option<bool>>,
    cover: String,
    groups: Vec<(String, Vec<usize>)>,
    svg: String,
    text: String,
}

fn numbered<'a>(lists: impl Iterator<Item = &'a [Lit]>) -> Vec<Vec<i32>> {
    let numbers = |lits: &[Lit]| lits.iter().map(|lit| lit.to_dimacs()).collect();
    lists.map(numbers).collect()
}

impl State {
    pub fn simplify(&self, form: &str, exact: bool, has_steps: bool) -> Outcome<Shorter> {
        let form = choose("form", form, named(Form::ALL, Form::name))?;
        let mut options = SimplifyOptions::from(form);
        options.exact = exact;
        let (result, steps) = match has_steps {
            true => (self.problem.simplify_steps(options)).map(|it| (it.0, Some(it.1.into())))?,
            false => (self.problem.simplify(options)?, None),
        };
        let dropped = result.rules().iter().filter(|rule| rule.1.is_none());
        Ok(Shorter {
            term: Lifter::new(result.arena()).lift(result.formula())?,
            literals: result.literals(),
            terms: result.terms().map(<[_]>::len),
            minimal: result.is_minimal(),
            stopped: result.was_stopped(),
            dropped: self.entries(dropped.map(|rule| (Reason::Statement(rule.0), None)))?,
            steps,
        })
    }

    pub fn nnf(&self) -> Outcome<Term> {
        let (mut arena, formula) = self.problem.to_formula();
        let nnf = encode::nnf(&mut arena, formula).map_err(query::Error::from)?;
        Lifter::new(&arena).lift(nnf)
    }

    pub fn steps(&self, is_to_cnf: bool) -> Outcome<Steps> {
        Ok(Steps::from(match is_to_cnf {
            true => self.problem.cnf_steps()?,
            false => self.problem.nnf_steps()?,
        }))
    }

    pub fn cnf(&self) -> Outcome<(usize, Vec<Vec<i32>>, String)> {
        let (cnf, mut text) = (self.problem.to_cnf()?, Vec::new());
        self.problem.to_dimacs()?.write_to(&mut text)?;
        let text = String::from_utf8(text).map_err(Failure::internal)?;
        Ok((cnf.var_count(), numbered(cnf.clauses()), text))
    }

    pub fn cube(&self, count: usize) -> Outcome<Vec<Vec<i32>>> {
        if !(1..=Cubes::LIMIT).contains(&count) {
            let message = format!("cubes is from 1 to {}; not {count}", Cubes::LIMIT);
            return Err(Failure::input(message));
        }
        Ok(numbered(self.problem.split(count)?.iter()))
    }

    fn column(&mut self, column: &Column) -> Outcome<Formula> {
        let name = match column {
            Column::Term(term) => return self.include(term),
            Column::Let(name) => spell(name),
        };
        let (parser, problem) = self.scope();
        let known = problem.var_count();
        let read = problem
            .include(|arena| Ok(parser.parse_more(arena, &name, Syntax::Standard)?.formula()));
        // Any other name has just become a variable, or is a constant.
        let formula = read.ok().filter(|_| problem.var_count() == known);
        formula.ok_or_else(|| Failure::input(format!("the input has no `let {name} = ...`")))
    }

    /// A row has the variables, the columns, the parts and the value.
    pub fn table(&mut self, columns: &[Column], parts: bool) -> Outcome<(Vec<String>, Vec<u8>)> {
        let columns = columns.iter().map(|column| self.column(column));
        let mut columns = columns.collect::<Outcome<Vec<_>>>()?;
        // Too many variables is the first thing to hear of.
        self.problem.table()?;
        let mut headings = Vec::new();
        if parts {
            for (heading, formula) in self.problem.parts()? {
                headings.push(heading);
                columns.push(formula);
            }
        }
        let mut cells = Vec::new();
        for row in self.problem.table()? {
            let (row, value) = row?;
            let values = (row.lits().map(|lit| lit.is_positive()))
                .chain(columns.iter().map(|&it| row.evaluate(it) == Some(true)))
                .chain([value]);
            cells.extend(values.map(u8::from));
        }
        Ok((headings, cells))
    }

    pub fn karnaugh(&mut self, column: Option<&Column>) -> Outcome<Map> {
        let column = column.map(|column| self.column(column)).transpose()?;
        let map = self.problem.karnaugh(column)?;
        Ok(Map {
            variables: self.names(map.vars().iter().copied()),
            cells: map.cells().to_vec(),
            cover: map.cover().to_owned(),
            groups: map.groups().to_vec(),
            svg: map.svg().to_string(),
            text: map.to_string(),
        })
    }
}
