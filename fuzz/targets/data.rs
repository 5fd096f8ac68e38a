//! A formula with objectives, and after a line `%` the CSV of its table `T`.

#![no_main]

use tollens::formula::Arena;
use tollens::query::{Error, Problem};
use tollens::syntax::{Parser, Syntax};
use tollens_fuzz::assert_presentable;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (formula, csv) = text.split_once("\n%\n").unwrap_or((text, ""));
    let (mut arena, mut parser) = (Arena::new(), Parser::new().keep_objectives(true));
    parser.supply("T", "fuzz.csv", csv);
    match parser.parse(&mut arena, formula, Syntax::Standard) {
        Err(error) => assert_presentable(&error.render("fuzz.prop", false)),
        Ok(document) => {
            for warning in document.warnings() {
                assert_presentable(&warning.render("fuzz.prop", false));
            }
            if arena.names().len() <= 12 {
                let problem = Problem::from_document(arena, &document).expect("it is small");
                assert!(!matches!(problem.optimize(), Err(Error::WrongModel)));
            }
        }
    }
});
