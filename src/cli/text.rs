//! Small pieces of text for people to read.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// Whether a terminal would act on `c`, or reorder the text around it, rather than show it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with its control characters spelt out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_unprintable(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown.into()
}

/// `text` as a JSON string that is also safe to show on a terminal.
pub fn json_string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    if !json.contains(is_unprintable) {
        return json;
    }
    let escape = |c: char| match is_unprintable(c) {
        true => format!("\\u{:04x}", u32::from(c)),
        false => c.to_string(),
    };
    json.chars().map(escape).collect()
}

/// A JSON array of items that are JSON already.
pub fn json_list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

/// `line` without its middle, if it would fill more than a few rows of a terminal.
pub fn shortened(line: &str) -> Cow<'_, str> {
    const KEPT_AT_EACH_END: usize = 200;
    let starts = || line.char_indices().map(|(at, _)| at);
    match (
        starts().nth(KEPT_AT_EACH_END),
        starts().nth_back(KEPT_AT_EACH_END - 1),
    ) {
        (Some(head), Some(tail)) if head < tail => {
            [&line[..head], "…", &line[tail..]].concat().into()
        }
        _ => line.into(),
    }
}

/// `1234567` as `1,234,567`.
pub fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// `1 rule`, `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The spaces that fill `text` up to `width` columns of a terminal.
pub fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

/// `name` after an apostrophe if a spreadsheet would run it as a formula.
pub fn spreadsheet_text(name: &str) -> String {
    let text = printable(name);
    let is_formula = text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
