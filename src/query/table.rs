//! The truth table.

use std::ops::Range;

use super::{Assignment, Error, Problem};
use crate::cnf::Model;

/// The iterator of [`Problem::table`]: each assignment with the value that it gives the input. It
/// ends after an error, and only then is it incomplete.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    problem: &'a Problem,
    rows: Range<u32>,
}

impl Table<'_> {
    /// The most variables that a table may have.
    pub const LIMIT: usize = 20;
}

impl Problem {
    /// The rows of the truth table in which the premises hold, counting in binary from all false,
    /// with the last variable changing fastest.
    ///
    /// # Errors
    /// [`Error::TableTooLarge`]. [`Error::Stopped`] comes as the last item.
    pub fn table(&self) -> Result<Table<'_>, Error> {
        match self.var_count() {
            count @ ..=Table::LIMIT => Ok(Table {
                problem: self,
                rows: 0..1 << count,
            }),
            count => Err(Error::TableTooLarge(count)),
        }
    }
}

impl<'a> Iterator for Table<'a> {
    type Item = Result<(Assignment<'a>, bool), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let problem = self.problem;
        while let Some(row) = self.rows.next() {
            if problem.control.should_stop() {
                self.rows = 0..0;
                return Some(Err(Error::Stopped));
            }
            let mut model = Model::new(problem.var_count());
            for var in problem.vars() {
                let place = problem.var_count() - 1 - var.index();
                model.set(var.lit(row >> place & 1 == 1));
            }
            if problem.premises_hold(&model) {
                let value = problem.input_holds(&model);
                return Some(Ok((Assignment::new(problem, model), value)));
            }
        }
        None
    }
}
