//! Times `Problem::simplify` for the benchmark's suite of that name, without the reading.
//!
//! Each line of stdin has a form, an input and a premise, with tabs between. The answer to it is
//! the least seconds of as many calls as the argument says.

use std::error::Error;
use std::time::{Duration, Instant};

use tollens::query::{Form, Problem};

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo bench` passes a flag, and has no input for this.
    let Some(Ok(runs)) = std::env::args().nth(1).map(|runs| runs.parse::<u32>()) else {
        return Ok(());
    };
    for line in std::io::stdin().lines() {
        let line = line?;
        let [form, input, premise] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("expected three fields".into());
        };
        let form = Form::ALL.iter().find(|known| known.name() == form);
        let form = *form.ok_or("no form has this name")?;
        let mut problem = Problem::parse(input)?;
        problem.assume(premise)?;
        let mut least = Duration::MAX;
        for _ in 0..runs {
            let start = Instant::now();
            problem.simplify(form.into())?;
            least = least.min(start.elapsed());
        }
        println!("{}", least.as_secs_f64());
    }
    Ok(())
}
