//! `tollens table --karnaugh`.

use std::io::{self, Write};

use serde_json::Value;
use tollens::formula::{Formula, spell};
use tollens::query::{Karnaugh, Problem};

use crate::cli::args::Format;
use crate::cli::failure::{Ended, Exit, Failure};
use crate::cli::run::{Run, Writer};
use crate::cli::text::{json_list, json_string};

/// Ends the run with a map of each column, or without any, of the input.
pub fn answer(
    run: &Run,
    problem: &Problem,
    columns: &[(String, Formula)],
    format: Format,
) -> Ended {
    if format == Format::Svg && columns.len() > 1 {
        return Err(Failure::new("a picture holds one map; give one --column"));
    }
    let mut maps = Vec::new();
    for (name, formula) in columns {
        maps.push((Some(name.as_str()), problem.karnaugh(Some(*formula))?));
    }
    if maps.is_empty() {
        maps.push((None, problem.karnaugh(None)?));
    }
    run.answer(Exit::YES, |out| {
        let mut maps = maps.iter().enumerate();
        maps.try_for_each(|(at, (name, map))| match (format, name) {
            (Format::Svg, _) => write!(out, "{}", map.svg()),
            (Format::Json, _) => write_json(out, problem, *name, map),
            (_, None) => write!(out, "{map}"),
            (_, Some(name)) => {
                let gap = if at > 0 { "\n" } else { "" };
                write!(out, "{gap}{}:\n{map}", spell(name))
            }
        })
    })
}

fn write_json(
    out: &mut Writer,
    problem: &Problem,
    column: Option<&str>,
    map: &Karnaugh,
) -> io::Result<()> {
    let column = column.map(|name| format!(r#""column":{},"#, json_string(name)));
    let names = map
        .vars()
        .iter()
        .map(|&var| json_string(&problem.name(var)));
    let groups = map.groups().iter().map(|(term, cells)| {
        let (term, cells) = (json_string(term), Value::from(&cells[..]));
        format!(r#"{{"term":{term},"cells":{cells}}}"#)
    });
    writeln!(
        out,
        r#"{{{}"variables":{},"cells":{},"cover":{},"groups":{}}}"#,
        column.unwrap_or_default(),
        json_list(names),
        Value::from(map.cells()),
        json_string(map.cover()),
        json_list(groups)
    )
}
