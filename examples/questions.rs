//! Asks the questions of the command line about rules that are given as text.

use std::time::Duration;

use tollens::control::Control;
use tollens::query::{Comparison, Error, Explanation, Problem, Reason, Validity};
use tollens::syntax::{self, Syntax};

const RULES: &str = "
    frame:   steel xor carbon
    seat:    child_seat -> rack
    eyelets: rack -> steel
";

/// Prints each answer.
pub fn main() -> Result<(), Error> {
    let mut bicycle = Problem::parse(RULES)?;
    // Past this, every question gives `Error::Stopped`.
    bicycle.set_control(Control::new().with_time_limit(Duration::from_secs(60)));

    for model in bicycle.models()? {
        println!("a model: {:?}", model?);
    }
    assert_eq!(bicycle.count()?.to_u128(), Some(4));

    bicycle.assume("carbon")?;
    let backbone = bicycle.backbone()?.expect("carbon can be had");
    let ruled_out = Vec::from_iter(backbone.forced(false).map(|var| bicycle.name(var)));
    println!("carbon rules out {ruled_out:?}");
    assert_eq!(ruled_out, ["steel", "child_seat", "rack"]);

    bicycle.assume("rack")?;
    let Explanation::Core(core) = bicycle.explain()? else {
        unreachable!("the rack was ruled out");
    };
    assert_eq!(core.len(), 2);
    for reason in core {
        if let Reason::Statement(rule) = reason {
            println!("no rack, by line {}: {}", rule.line(), rule.text());
        }
    }

    let mut claim = Problem::parse("child_seat -> !carbon")?;
    if let Validity::Invalid(counterexample) = claim.valid()? {
        println!("without the rules, the claim fails for {counterexample:?}");
    }
    claim.assume(RULES)?;
    assert!(matches!(claim.valid()?, Validity::Valid));

    let mut old = Problem::parse("!(rack & carbon)")?;
    let new = old.include(|arena| syntax::parse(arena, "rack -> !carbon", Syntax::Standard))?;
    assert!(matches!(old.equiv(new)?, Comparison::Equivalent));
    Ok(())
}
