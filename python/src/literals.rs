//! Lists of DIMACS literals from Python.

use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyInt, PyList, PyString};
use smallvec::SmallVec;
use tollens::cnf::{Lit, Var};

use crate::failure::Failure;

type Lits = SmallVec<[Lit; 16]>;

fn literal(item: &Bound<'_, PyAny>) -> PyResult<Lit> {
    // By name, since older versions of numpy let their own pass for an integer too.
    if !item.is_exact_instance_of::<PyInt>()
        && matches!(item.get_type().name()?.to_str()?, "bool" | "bool_")
    {
        return Err(PyTypeError::new_err("a literal is an integer, not a bool"));
    }
    let number = match item.extract::<i64>() {
        Ok(number) => Some(number),
        Err(error) if error.is_instance_of::<PyOverflowError>(item.py()) => None,
        Err(error) if error.is_instance_of::<PyTypeError>(item.py()) => {
            let kind = item.get_type().name()?;
            let message = format!("a literal is an integer, not {kind}");
            return Err(PyTypeError::new_err(message));
        }
        Err(error) => return Err(error),
    };
    let lit = number.and_then(|number| Lit::from_dimacs(number.try_into().ok()?));
    lit.ok_or_else(|| {
        let shown = number.map_or("one of over 64 bits".into(), |it| it.to_string());
        let limit = Var::LIMIT;
        Failure::input(format!(
            "a literal is from 1 to {limit} or negated; not {shown}"
        ))
        .into()
    })
}

pub fn literals(given: &Bound<'_, PyAny>) -> PyResult<Lits> {
    let mut lits = Lits::new();
    if let Ok(list) = given.cast_exact::<PyList>() {
        for item in list {
            lits.push(literal(&item)?);
        }
        return Ok(lits);
    }
    // These can be iterated, but what comes out is not what was meant.
    if given.is_instance_of::<PyString>()
        || given.is_instance_of::<PyBytes>()
        || given.is_instance_of::<PyByteArray>()
        || given.is_instance_of::<PyDict>()
        || given.is_instance_of::<PyInt>()
    {
        let kind = given.get_type().name()?;
        let message = format!("expected a list of literals, such as [1, -2], not {kind}");
        return Err(PyTypeError::new_err(message));
    }
    for item in given.try_iter()? {
        lits.push(literal(&item?)?);
    }
    Ok(lits)
}
