//! Hints that lead to the textbook syntax, and hints within it.

use super::stop::Stop;
use crate::formula::Keyword;
use crate::syntax::Syntax;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Token, Tokens, span};
use crate::syntax::slips::{TextbookReading, is_letters};
use crate::syntax::span::{Span, line_around};

/// Where the head of a definition such as `F = ..` or `f(x, y) = ..` stands, with its `=`.
fn function_head(stop: &Stop<'_>) -> Option<Span> {
    let written: Vec<usize> = (0..stop.tokens.len())
        .filter(|&at| !stop.word(at).is_empty())
        .collect();
    let equals = written.iter().position(|&at| stop.word(at) == "=")?;
    let body = *written.get(equals + 1)?;
    let head: String = written[..equals].iter().map(|&at| stop.word(at)).collect();
    let parameters = head
        .split_once('(')
        .and_then(|(_, rest)| rest.strip_suffix(')'));
    let is_function = parameters.is_some_and(|list| {
        list.chars()
            .all(|c| c.is_alphanumeric() || ",_{}".contains(c))
            && (list.contains(',') || head.starts_with(['f', 'F']))
    });
    let is_alone = !stop.text.trim().contains(['\n', ';']);
    (head == "F" || head == "f" && is_alone || is_function)
        .then(|| Span(stop.tokens[0].0, stop.tokens[body].0))
}

/// In the standard syntax: a text that is all letters, and that the textbook syntax reads.
pub(super) fn suggestion(stop: &Stop<'_>) -> Option<Hint> {
    let found = stop.spelling(stop.found);
    let head = function_head(stop);
    let text = match head {
        Some(head) => [&stop.text[..head.0 as usize], &stop.text[head.1 as usize..]].concat(),
        None => stop.text.to_owned(),
    };
    let reading = TextbookReading::of(&text);
    let tokens = Tokens::new(&text, Syntax::Standard).filter(|token| token.1 == Token::Name);
    let names: Vec<&str> = tokens
        .take(1000)
        .map(|token| span(token).of(&text))
        .collect();
    let is_primed = text.contains(['\'', '′', '’']);
    let is_textbook = names
        .iter()
        .all(|name| is_letters(name, is_primed, |letter| names.contains(&letter)));
    // These have a plainer fix, or are as likely to be something else.
    let is_doubtful = match found {
        "'" | "′" | "’" => stop.tokens.len() == 2 && stop.word(0).chars().count() == 1,
        "=" | "-" => {
            names.iter().all(|name| name.chars().count() == 1)
                && !text.contains(['\'', 'v', '^', '.'])
                && !text.contains(['T', 'F'])
        }
        "(" => stop.token(stop.at + 2) == Token::Close && stop.previous.1 == Token::Name,
        "[" => stop.previous.1 == Token::Name,
        "v" | "V" => false,
        // The `x` of `a x b` is no factor.
        _ => stop.found.1 == Token::Name && !stop.touches_previous(),
    };
    let advice = match head {
        Some(_) if reading.is_none() || !is_textbook => {
            return head.map(|head| Hint::fix("give the right side alone", head, ""));
        }
        Some(_) => {
            "this is textbook notation: give the right side alone and pass `--syntax textbook`"
        }
        None if !is_textbook || is_doubtful || reading.is_none() => {
            let is_or = matches!(found, "v" | "V") && stop.wants_connective();
            return is_or.then(|| letter_v(stop));
        }
        None => "this is textbook notation: pass `--syntax textbook`",
    };
    let alternative = match found {
        "v" | "V" => "write `|` for or",
        _ => "write",
    };
    Some(reading?.hint(advice, alternative, line_around(stop.text, stop.found.0)))
}

/// `v` between words. Whoever writes that means "and" by `^`.
fn letter_v(stop: &Stop<'_>) -> Hint {
    let carets = stop
        .tokens
        .iter()
        .filter(|&&token| stop.spelling(token) == "^");
    let hint = stop.replace("write `|` or `∨` for or, not the letter", "|");
    carets.fold(hint, |hint, &caret| hint.and(span(caret), "&"))
}

/// In the textbook syntax.
pub(super) fn hint(stop: &Stop<'_>) -> Option<Hint> {
    if let Some(head) = function_head(stop) {
        return Some(Hint::fix("give the right side alone", head, ""));
    }
    let found = stop.spelling(stop.found);
    let sign = match (Keyword::of(found), &*found.to_lowercase()) {
        (Some(Keyword::Not), _) => "~",
        (Some(Keyword::And), _) => "&",
        (Some(Keyword::Or), _) => "+",
        (Some(Keyword::Xor), _) => "⊕",
        (Some(Keyword::Implies), _) => "->",
        (Some(Keyword::Iff), _) => "<->",
        (Some(Keyword::True), _) => "1",
        (Some(Keyword::False), _) => "0",
        (_, "nand") => "↑",
        (_, "nor") => "↓",
        (_, "xnor") => "⊙",
        _ => "",
    };
    let last = stop.spelling(stop.previous);
    Some(match stop.found.1 {
        Token::Stray if !sign.is_empty() => {
            stop.replace("the textbook syntax has signs, not words", sign)
        }
        Token::Stray if found.contains('_') && found.starts_with(char::is_alphabetic) => {
            let whole = span(stop.found).extended(stop.text, |c| c.is_ascii_lowercase());
            let braced = whole.of(stop.text).replacen('_', "_{", 1) + "}";
            Hint::fix(
                "a subscript of several letters goes in braces",
                whole,
                braced,
            )
        }
        Token::Stray if found.starts_with(|c: char| c.is_alphabetic() || "\":".contains(c)) => {
            "the textbook syntax has no words, quotes or labels; leave out `--syntax textbook`"
                .into()
        }
        Token::End if last == "." => Hint::fix(
            "a formula ends without punctuation",
            span(stop.previous),
            "",
        ),
        _ if stop.wants_formula()
            && [found, last].iter().any(|word| matches!(*word, "v" | "V")) =>
        {
            "`v` and `V` are or; as a variable one needs a number, as in `v1`".into()
        }
        Token::End
            if stop.previous.1.is_infix()
                && !stop.text[stop.found.0 as usize..].trim().is_empty() =>
        {
            "each statement is one line here: join the next line to this one".into()
        }
        token if stop.wants_formula() && stop.previous.1 == Token::End && token.is_infix() => {
            "each statement is one line here: join this line to the one above".into()
        }
        Token::Not if stop.wants_connective() => "put each formula on a line of its own".into(),
        _ if stop.lacks_operator() => {
            "put commas between premises, and `&` between factors that stand so far apart".into()
        }
        _ => return None,
    })
}
