//! The cubes at the end of a `p inccnf` file.
//!
//! The format would also let clauses follow a cube, which then hold only for the later cubes. That
//! is a series of questions with no one answer, so it is refused.

use super::Parser;
use crate::dimacs::Error;
use crate::dimacs::error::expect_lit;

impl Parser<'_> {
    /// Reads on after the first `a`, to the end of the file.
    pub(super) fn read_cubes(&mut self) -> Result<(), Error> {
        if !self.options.takes_cubes {
            let error = Error::at(
                &mut self.scanner,
                "this is a cube, which only `solve` reads",
            );
            return Err(error.with_hint("for the clauses alone, take out the `a` lines"));
        }
        if !self.clause.is_empty() {
            let message = "the clause before this cube lacks its 0";
            return Err(Error::at(&mut self.scanner, message));
        }
        loop {
            self.read_cube()?;
            if !self.next_word()? {
                return Ok(());
            }
            if self.scanner.last_word() != b"a" {
                let error = Error::expected(&mut self.scanner, "a cube, such as `a 1 -5 0`");
                return Err(error.with_hint("all clauses come before the first cube"));
            }
        }
    }

    fn read_cube(&mut self) -> Result<(), Error> {
        let start = self.scanner.location();
        let mut cube = Vec::new();
        while self.next_word()? {
            let Some(lit) = expect_lit(&mut self.scanner)? else {
                self.cubes.add_clause(&cube);
                return Ok(());
            };
            self.cnf.declare(lit.var());
            cube.push(lit);
        }
        let message = "the cube lacks its closing 0, so it may be cut off";
        Err(Error::new(message, Some(start)))
    }

    /// Takes the next word that is not in a comment; false at the end.
    fn next_word(&mut self) -> Result<bool, Error> {
        while let Some(first) = self.scanner.next_byte()? {
            let starts_line = self.scanner.is_line_fresh();
            match self.scanner.word()? {
                b"c" => self.read_comment()?,
                _ if first == b'c' && starts_line => self.scanner.skip_line()?,
                _ => return Ok(true),
            }
        }
        Ok(false)
    }
}
