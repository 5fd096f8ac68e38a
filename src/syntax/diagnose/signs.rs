//! Hints on signs that are nearly ours.

use super::stop::Stop;
use crate::formula::continues_word;
use crate::input::excerpt;
use crate::syntax::Syntax;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Token, is_vee, is_wedge, span};
use crate::syntax::span::Span;

/// Characters that fonts and word processors offer for a connective, with our sign and its name.
const LOOK_ALIKES: [(&str, &str, &str); 9] = [
    ("∙×∗⋀˄∩⋂＆⨯✕", "&", "and"),
    ("⋁˅∪⋃¦∣∥｜⋎", "|", "or"),
    ("⌐￢˜～⁓∽⨼！", "!", "not"),
    ("➝➞➔➜➙➛⇨⇾⭢🡒🡪🠖➡⇛⟼↦￫⊐⥽⊇", "->", "implication"),
    ("⟵⇐⟸⊂⬅", "<-", "\"is implied by\""),
    ("⇿⭤⬌⇄⇆⇌≣⬄≅", "<->", "equivalence"),
    ("⨁≢⩒↮⇎", "xor", "exclusive or"),
    ("├⊦⊧╞", "|-", "a turnstile"),
    ("⟂", "false", "falsity"),
];

const SHAFT: &str = "-=–—‐‑−~";

/// An arrow of another length, with a dash for its shaft, or with a space in it.
pub(super) fn arrow(stop: &Stop<'_>) -> Option<Hint> {
    if !stop.wants_connective() && !stop.wants_formula() {
        return None;
    }
    let is_part = |c: char| SHAFT.contains(c) || "<> ".contains(c);
    let (before, after) = stop.text.split_at(stop.found.0 as usize);
    let before = &before[before.trim_end_matches(is_part).len()..];
    let after = &after[..after.len() - after.trim_start_matches(is_part).len()];
    // A minus or a tilde after the head negates what follows.
    let after = after
        .rfind('>')
        .map_or(after.trim_end(), |head| &after[..=head]);
    let at = Span(
        stop.found.0 - before.trim_start().len() as u32,
        stop.found.0 + after.len() as u32,
    );
    let drawn = at.of(stop.text).replace(' ', "");
    let shaft = drawn.trim_start_matches('<').trim_end_matches('>');
    let is_arrow =
        !shaft.is_empty() && shaft.chars().all(|c| SHAFT.contains(c)) && !after.is_empty();
    let (sign, meaning) = match (drawn.starts_with('<'), drawn.ends_with('>')) {
        _ if !is_arrow || ["->", "<-", "<->", "=>", "<=>"].contains(&at.of(stop.text)) => {
            return None;
        }
        (true, true) => ("<->", "equivalence"),
        (false, true) => ("->", "implication"),
        (true, false) if drawn != "<=" && !shaft.ends_with(['-', '~']) => {
            ("<-", "\"is implied by\"")
        }
        _ => return None,
    };
    Some(Hint::fix(format!("write `{sign}` for {meaning}"), at, sign))
}

/// Quotes other than straight double ones.
pub(super) fn quotes(stop: &Stop<'_>) -> Option<Hint> {
    const QUOTES: [char; 10] = ['“', '”', '„', '‘', '’', '«', '»', '\'', '`', '′'];
    let found = stop.spelling(stop.found);
    if stop.found.1 == Token::Stray && found.starts_with('"') {
        return Some("this quote is not closed on its line".into());
    }
    if !found.starts_with(QUOTES) {
        return None;
    }
    if stop.touches_previous() && stop.previous.1.ends_operand() {
        return Some(prime(stop));
    }
    let rest = span(stop.found).rest_of_line(stop.text);
    let advice = "names are quoted with straight double quotes";
    let Some((length, closer)) = rest.match_indices(QUOTES).next() else {
        return Some(format!("{advice}: \"...\"").into());
    };
    let whole = Span(stop.found.0, stop.found.2 + (length + closer.len()) as u32);
    let inside = &rest[..length];
    let is_statement = stop.at == 0 && rest[length + closer.len()..].trim().is_empty();
    let is_formula = stop
        .tokens
        .iter()
        .any(|token| token.1.is_infix() || token.1 == Token::Not);
    Some(match is_statement && is_formula {
        true => Hint::fix("a formula needs no quotes", whole, inside),
        false => Hint::fix(advice, whole, format!("\"{inside}\"")),
    })
}

fn prime(stop: &Stop<'_>) -> Hint {
    let whole = Span(stop.previous.0, stop.found.2).extended(stop.text, continues_word);
    if stop.previous.1 == Token::Name && whole.1 > stop.found.2 {
        return Hint::quote("a name with an apostrophe needs quotes", whole, stop.text);
    }
    let is_group =
        |&open: &usize| stop.token(open).opens() && stop.closing(open) == Some(stop.at - 1);
    let start = match (0..stop.at).find(is_group) {
        Some(open) if stop.token(open) == Token::OpenIndex => stop.tokens[open.saturating_sub(1)].0,
        Some(open) => stop.tokens[open].0,
        None if stop.previous.1.closes() => {
            return "a negation is written `!`, before its operand".into();
        }
        None => stop.previous.0,
    };
    let advice = match stop.previous.1 {
        Token::Name => format!(
            "a name such as \"{}'\" needs quotes; a negation is `!`",
            excerpt(stop.spelling(stop.previous))
        ),
        _ => "a negation is written `!`".to_owned(),
    };
    Hint::fix(advice, Span(start, start), "!").and(span(stop.found), "")
}

/// A single character in the place of a connective.
pub(super) fn sign(stop: &Stop<'_>) -> Option<Hint> {
    let found = stop.spelling(stop.found);
    let first = found.chars().next()?;
    let next = stop.token(stop.at + 1);
    let is_between = stop.wants_connective() && (next.starts_operand() || next == Token::Stray);
    let look_alike = LOOK_ALIKES.iter().find(|(signs, sign, _)| {
        signs.contains(first) || *sign == "&" && is_wedge(first) || *sign == "|" && is_vee(first)
    });
    if let Some((_, sign, meaning)) = look_alike.filter(|_| found.len() == first.len_utf8())
        && (stop.found.1 == Token::Stray || is_between)
    {
        let kind = if ('！'..='～').contains(&first) {
            "full-width"
        } else {
            "look-alike"
        };
        let spaced = format!(" {sign} ");
        let is_tight = stop.touches_previous() && sign.contains(['o', 'a', '|']);
        let advice = format!("this is a {kind} character; write `{sign}` for {meaning}");
        return Some(stop.replace(advice, if is_tight { &spaced } else { sign }));
    }
    let rest = span(stop.found).rest_of_line(stop.text);
    if found == ":" && rest.starts_with("//") {
        return Some("`//` starts a comment; a name with it needs quotes".into());
    }
    let is_last = next == Token::End && stop.found.1 != Token::End;
    Some(match found {
        "." | "?" | "," | ":" | "…" if is_last && (stop.wants_connective() || stop.at == 0) => {
            stop.fix("a formula ends without punctuation", "")
        }
        "." if stop.syntax == Syntax::Standard && is_between => {
            stop.replace("write `&` for and", "&")
        }
        "–" | "—" | "‐" | "‑" if stop.wants_formula() => {
            stop.replace("write `!` for not", "!")
        }
        ">" if is_between && next != Token::Not && stop.syntax == Syntax::Textbook => {
            stop.replace("write `->` for implication", "->")
        }
        "⊬" | "⊭" => stop.replace("ask with `|-`, and expect the answer `invalid`", "|-"),
        "⊣" | "⫤" | "⟛" | "⟚" => {
            "to ask whether each side follows from the other, use `<->`".into()
        }
        "¯" | "‾" | "\u{304}" | "\u{305}" => {
            "write `!` before what the bar covers, in parentheses if that is more than a name"
                .into()
        }
        _ => return None,
    })
}
