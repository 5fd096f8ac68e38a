//! `tollens backbone`.

use std::io::{self, Write};

use clap::Args;
use tollens::cnf::Var;
use tollens::query::Problem;

use crate::cli::answer::{self, write_joined, write_verdict};
use crate::cli::args::{
    Common, EncodingArg, Format, FormatArgs, GridArg, InputArgs, Projection, Tuning,
};
use crate::cli::failure::{Ended, Exit};
use crate::cli::grid::Grids;
use crate::cli::run::{Run, Writer};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens backbone features.cnf
  tollens backbone car.prop --assume electric --project towbar,sunroof
  tollens backbone mines.prop --grid mine

In a grid, `X` is forced true, `.` forced false and `?` free.")]
pub struct Backbone {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    projection: Projection,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    grids: GridArg,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    tuning: Tuning,
}

impl Backbone {
    pub fn run(&self) -> Ended {
        let format = self.format.or(Format::Text);
        let run = Run::start(&self.common, &self.input.files(), answer::unknown(format))?;
        let mut loaded = self.input.load(run)?;
        loaded.project_with_note(&self.projection, run)?;
        let mut problem = loaded.problem;
        problem.set_options(self.tuning.options());
        problem.set_encoding(self.encoding.encoding);
        let grids = Grids::new(&problem, &self.grids, format)?;
        let Some(backbone) = problem.backbone()? else {
            run.answer(Exit::NO, |out| write_verdict(out, format, "unsat"))
        };
        run.answer(Exit::YES, |out| {
            let is_json = format == Format::Json;
            out.write_all(if is_json {
                br#"{"result":"sat""#
            } else {
                b"sat\n"
            })?;
            let forced = |value| backbone.forced(value).map(move |var| (var, Some(value)));
            let free = || backbone.free().map(|var| (var, None));
            grids.write(out, || forced(true).chain(forced(false)).chain(free()))?;
            let is_listed = |var: &Var| !grids.contain(*var);
            if self.grids.grid.is_empty() || problem.projected_vars().any(|var| is_listed(&var)) {
                for (title, value) in [("true", true), ("false", false)] {
                    let vars = backbone.forced(value).filter(is_listed);
                    write_list(out, &problem, format, title, vars)?;
                }
                let vars = backbone.free().filter(is_listed);
                write_list(out, &problem, format, "free", vars)?;
            }
            out.write_all(if is_json { b"}\n" } else { b"" })
        })
    }
}

fn write_list(
    out: &mut Writer,
    problem: &Problem,
    format: Format,
    title: &str,
    vars: impl Iterator<Item = Var>,
) -> io::Result<()> {
    let names = vars.map(|var| answer::name(problem, var, format));
    if format == Format::Json {
        write!(out, r#","{title}":["#)?;
        write_joined(out, names, ",", |out, name| write!(out, "{name}"))?;
        write!(out, "]")
    } else {
        write!(out, "{title}:")?;
        write_joined(out, names, ",", |out, name| write!(out, " {name}"))?;
        writeln!(out)
    }
}
