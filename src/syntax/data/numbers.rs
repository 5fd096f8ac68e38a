//! Integers as spreadsheets write them: `1,200`, `1 200`, `12.0`, `12,00`, `1.2E+03`.

use unicode_normalization::UnicodeNormalization;

/// The decimal mark of a column, if it is known. The other of `.` and `,` then groups digits.
#[derive(Clone, Copy)]
pub(super) struct Style(Option<char>);

/// The cell is an integer under one decimal mark, and another number under the other.
pub(super) struct Ambiguous;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Number {
    Integer(i64),
    /// A fraction, or too large.
    Other,
}

impl Style {
    /// It goes by the cells that only one mark makes a number of. Failing those, a file that is
    /// delimited by commas has the full stop.
    pub(super) fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Style {
        let mut shown = cells.filter_map(|cell| match (number(cell, '.'), number(cell, ',')) {
            (Some(_), None) => Some('.'),
            (None, Some(_)) => Some(','),
            _ => None,
        });
        Style(match shown.next() {
            None => (delimiter == b',').then_some('.'),
            Some(first) => shown.all(|mark| mark == first).then_some(first),
        })
    }

    /// `None` if the cell is a symbol.
    pub(super) fn integer(self, cell: &str) -> Result<Option<i64>, Ambiguous> {
        let read = match (number(cell, '.'), number(cell, ','), self.0) {
            (Some(one), Some(other), None) if one != other => return Err(Ambiguous),
            (first, second, Some(',')) => second.or(first),
            (first, second, _) => first.or(second),
        };
        Ok(match read {
            Some(Number::Integer(number)) => Some(number),
            _ => None,
        })
    }
}

fn number(cell: &str, mark: char) -> Option<Number> {
    let is_wide = |c: char| ('！'..='～').contains(&c);
    if cell.contains(is_wide) {
        return number(&String::from_iter(cell.nfkc()), mark);
    }
    // Without its sign an exponent is more often a code, such as the room `3E5`.
    let scientific = cell.split_once("E+").or_else(|| cell.split_once("e+"));
    let (cell, shift) = match scientific {
        Some((mantissa, exponent)) => (mantissa, usize::from(exponent.parse::<u8>().ok()?)),
        None => (cell, 0),
    };
    let (sign, unsigned) = match cell.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, "0"));
    let separator = whole.chars().find(|c| !c.is_ascii_digit());
    let mut groups = whole.split(separator.unwrap_or(','));
    let first = groups.next()?;
    let is_grouped = separator.is_none_or(|separator| {
        ".,' \u{a0}\u{202f}\u{2009}’".contains(separator)
            && first.len() <= 3
            && !first.starts_with('0')
            && groups
                .clone()
                .all(|group| group.len() == 3 && is_digits(group))
    });
    if !is_digits(first) || !is_digits(fraction) || !is_grouped {
        return None;
    }
    let fraction = format!("{fraction:0<shift$}");
    let (moved, fraction) = fraction.split_at(shift);
    let digits = String::from_iter([sign, first].into_iter().chain(groups).chain([moved]));
    let integer = digits
        .parse()
        .ok()
        .filter(|_| fraction.bytes().all(|b| b == b'0'));
    Some(integer.map_or(Number::Other, Number::Integer))
}
