//! The search for slips: legal text that probably does not say what was meant.
//!
//! It never reads a long text a second time. It goes by the lexer's marks, the builder's
//! [clues](super::clues), the distinct names and the starts of lines. Each check asks for evidence
//! in the text itself, as a false alarm is a fault too.

mod columns;
mod indices;
mod layout;
mod letters;
mod members;
mod names;
mod pasted;
mod products;
mod sites;
mod textbook;

pub(super) use indices::rebinding;
pub(super) use products::is_letters;
pub(super) use textbook::TextbookReading;

use super::Syntax;
use super::read::Read;
use super::warning::{Findings, Warning};

pub(super) fn find(read: &mut Read<'_>) -> Vec<Warning> {
    let mut findings = std::mem::take(&mut read.clues.findings);
    match read.syntax {
        Syntax::Standard => check_standard(read, &mut findings),
        Syntax::Textbook => textbook::check(read, &mut findings),
        Syntax::Strict | Syntax::Limboole => return Vec::new(),
    }
    findings.finish(read.text)
}

fn check_standard(read: &Read<'_>, findings: &mut Findings) {
    let is_short = read.text.len() <= pasted::LONGEST_PASTE;
    if is_short {
        let tokens = Vec::from_iter(read.tokens());
        pasted::check(read, &tokens, findings, |_, _| ()).turnstiles();
    }
    layout::check_line_starts(read, findings);
    layout::check_comments(read, findings);
    layout::check_signs(read, findings);
    indices::check(read, findings);
    columns::check(read, findings);
    if is_short {
        letters::check(read, findings);
    }
    names::check_lone_operands(read, findings);
    names::check_quoted(read, findings);
    names::check_similar(read, findings);
    if is_short {
        names::check_subscripts(read, findings);
    }
    if let Some(mut check) = members::Check::new(read) {
        check.names(findings);
        check.sites(findings);
    }
}
