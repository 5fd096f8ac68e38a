//! Two names where one was meant, and one name where a rule was.

use std::hash::Hasher;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHasher};
use unicode_normalization::UnicodeNormalization;

use super::context::{Context, MAX_COMPARED};
use crate::formula::{continues_word, is_typo, spell};
use crate::input::{excerpt, unquote};
use crate::syntax::Syntax;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Located, Token, Tokens, span};
use crate::syntax::span::{Span, line_around};
use crate::syntax::tree::{Keep, Kind, TreeParser};
use crate::syntax::warning::Lint;

/// Among more names, those that rules generate are left to the cheaper comparison of families.
const MAX_WITH_GENERATED: usize = 10_000;

/// So few new names are compared in less time than it takes to rule that out.
const FEW_NAMES: usize = 100;

const IF_ONE: &str = "if they are one variable, write";

/// Cyrillic, Greek and other letters, and the Latin ones that they look like. Formulas have `α`
/// beside `a` and `ρ` beside `p` on purpose. Unicode's full table would cost every run 300 KB.
const LOOK_ALIKES: [&str; 2] = [
    "асԁеһіјӏорԛѕԝхуАВСЕНІЈКМОРЅТХУԚԜΑΒΕΖΗΙΚΜΝΟΡΤΥΧοɡıɑ",
    "acdehijlopqswxyABCEHIJKMOPSTXYQWABEZHIKMNOPTYXogia",
];

/// `name` without final dots, and with each letter that looks like a plain one replaced by that.
fn unmasked(name: &str) -> String {
    let plain = |c: char| {
        let mut pairs = LOOK_ALIKES[0].chars().zip(LOOK_ALIKES[1].chars());
        let twin = (!c.is_ascii()).then(|| pairs.find(|pair| pair.0 == c));
        twin.flatten().map_or(c, |pair| pair.1)
    };
    name.trim_end_matches('.').nfkc().map(plain).collect()
}

/// Hashes what is the same for names that differ only by case, final dots, look-alike letters or
/// the way in which a subscript is written.
fn key(name: &str) -> u64 {
    let folded = (!name.is_ascii()).then(|| unmasked(name).to_lowercase());
    let is_subscripted = letter(name).is_some() && !name.ends_with('_');
    let bytes = folded
        .as_deref()
        .unwrap_or(name)
        .trim_end_matches('.')
        .bytes();
    let mut hasher = FxHasher::default();
    for byte in bytes.filter(|&byte| !is_subscripted || byte != b'_') {
        hasher.write_u8(byte.to_ascii_lowercase());
    }
    hasher.finish()
}

/// Gives the letter of a name that is one letter, with perhaps a number or indices.
fn letter(name: &str) -> Option<char> {
    let mut rest = name.chars().take_while(|&c| c != '[');
    rest.next()
        .filter(|_| rest.all(|c| c.is_numeric() || c == '_'))
}

pub(super) fn check(cx: &Context<'_>) {
    check_quoted(cx);
    // Most long texts rule out similar names at once, by having ASCII letters of one case.
    let all = cx.arena.all_names().as_bytes();
    let has =
        |is_wanted: fn(&u8) -> bool| all.iter().fold(false, |found, it| found | is_wanted(it));
    let is_long = all.len() >= 1 << 16;
    // A short premise of a long input has few names of its own, and must not cost a look at all.
    if is_long && cx.scope.first_mentions.len() <= FEW_NAMES
        || !is_long && !cx.tree.nodes.is_empty()
        || has(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase)
        || has(|&byte| byte == b'.' || !byte.is_ascii())
    {
        check_similar(cx);
    }
    if !cx.scope.has_declarations {
        check_rare(cx);
    }
}

/// Compares the variables that have the same [`key`], and each with the `let`s before it.
fn check_similar(cx: &Context<'_>) {
    let count = |name: &str| cx.arena.find(name).map(|it| cx.scope.mention(it).count);
    let are_few = cx.scope.first_mentions.len() <= MAX_WITH_GENERATED;
    let mut all = Vec::from_iter(cx.scope.first_mentions.iter());
    all.retain(|it| are_few || cx.scope.mention(it.0).ranged != u8::MAX);
    let all = all.iter().map(|&&(id, at)| (cx.arena.name(id), at));
    let lets = cx.scope.new_abbreviations.iter();
    let all = all.chain(lets.map(|(name, end)| (&**name, Span(*end, *end))));
    let mut cases = [0, 0];
    (all.clone().filter_map(|it| letter(it.0)))
        .for_each(|c| cases[usize::from(c.is_uppercase())] += 1);
    // How many single letters have the case of this one, and how many the other.
    let company = |c: char| [c.is_uppercase(), !c.is_uppercase()].map(|it| cases[usize::from(it)]);
    // The usual spelling is the plainest, or else the commonest, or else the first.
    let rank = |name: &str| {
        let is_plain = name.is_ascii() && !name.ends_with('.');
        let count = count(name).unwrap_or(u8::MAX);
        (is_plain, count, letter(name).map(company))
    };
    let (mut usual, mut odd) = (FxHashMap::default(), Vec::new());
    for named in all {
        let best = usual.entry(key(named.0)).or_insert(named);
        match *best == named {
            true => {}
            false if rank(named.0) > rank(best.0) => odd.push(std::mem::replace(best, named)),
            false => odd.push(named),
        }
    }
    odd.sort_by_key(|it| it.1.0);
    for (name, at) in odd {
        let (usual, usual_at) = usual[&key(name)];
        let [plain, usual_plain] = [name, usual].map(unmasked);
        let (own, others) = (count(name), count(usual));
        let is_rare = own.is_some_and(|it| it == 1 || it <= others.unwrap_or(u8::MAX) / 3);
        // Capitals and small letters are often two alphabets, so the odd one must be nearly alone.
        let alphabet = letter(name).filter(|&c| Some(c) != letter(usual));
        let is_alone = match (alphabet.map(company), others) {
            // A `let` may be named after a variable that it uses.
            (None, _) => others.is_some() || at.0 > usual_at.0,
            (Some([1, other]), Some(count)) => other > 1 || count > 1,
            (Some([2, _]), Some(_)) => cx.statement_at(at.0) != cx.statement_at(usual_at.0),
            _ => false,
        };
        let is_foreign = |&c: &char| !(c.is_ascii() || name.contains(c) && usual.contains(c));
        let is_cased = name.trim_end_matches('.').to_lowercase() == usual.to_lowercase();
        let how = match name.chars().chain(usual.chars()).find(is_foreign) {
            Some(c) if plain == usual_plain => format!("the look-alike `{c}` (U+{:04X})", c as u32),
            _ if plain == usual_plain => "the full stop, which is part of a name".into(),
            _ if plain.replace('_', "") == usual_plain.replace('_', "") => "an underscore".into(),
            _ if is_rare && is_alone && is_cased => "case".into(),
            _ => continue,
        };
        warn(cx, Lint::SimilarNames, at, [name, usual], &how);
    }
}

fn warn(cx: &Context<'_>, lint: Lint, at: Span, [odd, usual]: [&str; 2], difference: &str) {
    let [odd_name, usual_name] = [odd, usual].map(|name| excerpt(&spell(name)));
    let message = format!("`{odd_name}` is not `{usual_name}`: they differ by {difference}");
    let written = at.of(cx.text);
    // Within a rule, the text has the index where the name has its value.
    let mut parts = odd.split(['[', ',', ']']).zip(usual.split(['[', ',', ']']));
    let hint = match parts.find(|(wrong, right)| wrong != right) {
        _ if written == spell(odd) => Hint::fix(IF_ONE, at, spell(usual)),
        Some((wrong, right)) if written.matches(wrong).count() == 1 => {
            Hint::fix(IF_ONE, at, written.replace(wrong, right))
        }
        _ => "if they are one variable, spell them alike".into(),
    };
    cx.warn(lint, at, || (message, hint));
}

/// Warns of a variable or a family that is written once, and is one edit from one that is used often.
fn check_rare(cx: &Context<'_>) {
    let mut written = IndexMap::<_, (Span, usize)>::new();
    for node in cx.subtrees().filter(|it| it.kind.is_name()) {
        let at = node.walk().next().map_or(node.span, |it| it.span);
        let (name, is_family) = (at.of(cx.text), node.kind == Kind::Indexed);
        if is_family || cx.has_variable(name) || cx.scope.is_abbreviation(name) {
            written.entry((name, is_family)).or_insert((at, 0)).1 += 1;
        }
    }
    let is_ranged = |name: &str| cx.families.bases.find(name).is_some();
    // Names of few letters are one edit apart on purpose.
    written.retain(|it, _| it.0.chars().filter(|c| c.is_alphabetic()).count() > 2);
    let rare = written.iter().filter(|it| it.1.1 == 1);
    for (&(name, is_family), &(at, _)) in rare.take(4 * MAX_COMPARED) {
        // Short words are often one letter apart, as `plan` and `plane` are, so they need more uses.
        let is_often = |other: &str, count: usize| match is_family {
            true => count > 1 || is_ranged(other) && !is_ranged(name),
            false => count > 2 || count > 1 && (other.len() > 5 || other.len() == name.len()),
        };
        let (before, after) = cx.neighbours(at);
        for (&(usual, _), &(_, count)) in written.iter().filter(|it| it.0.1 == is_family) {
            // Names that stand side by side in a list are meant to differ.
            let is_listed = || {
                [before, after].contains(&Token::Comma)
                    && line_around(cx.text, at.0)
                        .of(cx.text)
                        .split(|c| !continues_word(c))
                        .any(|it| it == usual)
            };
            if is_often(usual, count)
                && is_typo(name, usual)
                && !is_listed()
                && !cx.scope.is_abbreviation(name)
            {
                let lint = [Lint::SimilarNames, Lint::StrayMember][usize::from(is_family)];
                warn(cx, lint, at, [name, usual], "one letter");
            }
        }
    }
}

/// Warns of a statement that is a formula in quotes, and so a mere name.
fn check_quoted(cx: &Context<'_>) {
    for formula in cx.bodies().filter(|it| it.kind == Kind::Name) {
        let (at, name) = (formula.span, &*unquote(formula.span.of(cx.text)));
        let mentions = cx.arena.find(name).map(|id| cx.scope.mention(id).count);
        if name != at.of(cx.text) && mentions == Some(1) && is_rule(cx, name) {
            let message = "in quotes, this is the name of one variable and not a rule";
            let hint = Hint::fix("delete the quotes", at, name);
            cx.warn(Lint::QuotedRule, at, || (message, hint));
        }
    }
}

/// Says whether a name reads as a rule. `R&D`, `x-ray` and `rock and roll` are names, unless their
/// parts are variables too.
fn is_rule(cx: &Context<'_>, name: &str) -> bool {
    let is_alone = cx.statements.len() == 1;
    let is_logic = |token: Located| match (token.1, span(token).of(name)) {
        (Token::Name, word) if cx.has_variable(word) => true,
        (Token::Name, word) => is_alone && word.len() == 1 && name != name.to_uppercase(),
        (Token::Forall | Token::Exists | Token::Count(_) | Token::Turnstile, _) => true,
        (Token::Not, sign) => sign != "-" && (sign.len() < 3 || is_alone && token.0 > 0),
        (_, "&" | "+" | "*") => is_alone && name.contains(' '),
        (other, sign) => other.is_infix() && !sign.starts_with(char::is_alphabetic),
    };
    let (poller, mut size, mut has_test) = (Default::default(), 0, false);
    let mut parser = TreeParser::new(name, Syntax::Standard, Keep::All, &poller);
    let outcome = parser.parse(&mut |nodes| {
        size += nodes.len();
        has_test |= nodes.iter().any(|it| it.kind == Kind::Test);
    });
    // Where there are no numbers, quotes are the way to make a variable of `x > 0`.
    let is_atom = has_test && cx.scope.terms.is_empty() && !name.contains("sum(");
    let is_formula = outcome.is_ok() && size > 2 && !is_atom;
    is_formula && !name.starts_with('-') && Tokens::new(name, Syntax::Standard).any(is_logic)
}
