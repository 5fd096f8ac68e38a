//! Writes a formula as DIMACS, reads that back, and puts another solver's answer in names.

use std::error::Error;

use tollens::dimacs::{self, Answer};
use tollens::input::Input;
use tollens::query::Problem;

/// Prints the clauses and two models.
pub fn main() -> Result<(), Box<dyn Error>> {
    let mut text = Vec::new();
    let formula = Problem::parse("rain -> wet; rain")?;
    formula.to_dimacs()?.write_to(&mut text)?;
    print!("{}", str::from_utf8(&text)?);

    // `Input::open` does the same for a file, which may be compressed.
    let file = dimacs::read(Input::new(&text[..]))?;
    for warning in &file.warnings {
        eprintln!("warning: {warning}");
    }
    let problem = Problem::from_cnf(file.cnf, file.names);
    let model = problem.solve()?.ok_or("there is no model")?;
    print!("{model}");
    assert_eq!(model.get("wet"), Some(true));

    let answer = "s SATISFIABLE\nv 1 2 0\n";
    let Answer::Sat(lits) = dimacs::read_answer(Input::new(answer.as_bytes()))? else {
        return Err("the other solver found no model".into());
    };
    // A model that falsifies a clause would be an error.
    let theirs = problem.decode(&lits)?;
    print!("{theirs}");
    assert!(theirs.iter().eq(model.iter()));
    Ok(())
}
