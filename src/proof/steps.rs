//! Reads the steps of a proof: binary DRAT, text DRAT or text LRAT.

use super::report::{Halt, Place};
use crate::cnf::{Lit, Var};
use crate::input::{self, Input, Scanner, parse_integer, word_excerpt};

const CUT_OFF: &str = "the proof is cut off in the middle of this step";
const NO_EMPTY_CLAUSE: &str = "the proof ends without the empty clause; it may be cut off";
const PAST_THE_LIMIT: &str = "a literal is past the limit of 2^28 variables";

/// How many bytes tell binary from text.
const HEAD_BYTES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Add,
    Delete,
}

pub(super) enum Reader<'a> {
    Drat(DratReader<'a>),
    Lrat(TextReader<'a>),
}

impl<'a> Reader<'a> {
    /// Whichever format is guessed, only a correct refutation is verified.
    pub(super) fn new(mut input: Input<'a>, clause_count: usize) -> Result<Reader<'a>, Halt> {
        if is_binary(input.peek_bytes(HEAD_BYTES)?) {
            return Ok(Reader::Drat(DratReader::Binary(BinaryReader {
                input,
                block: Vec::new(),
                position: 0,
                place: Place::default(),
            })));
        }
        let mut reader = TextReader {
            scanner: Scanner::new(input),
            place: Place::default(),
        };
        reader.skip_comments()?;
        let line = reader.scanner.peek_line()?;
        if line.starts_with(b"o ") {
            return Err(input::Error::Unsupported("a FRAT proof").into());
        }
        if line.starts_with(b"p cnf") {
            let first = Place {
                step: 1,
                line: Some(reader.scanner.line()),
            };
            return Err(first.refuse("this is a formula's header, not a step of a proof"));
        }
        Ok(match is_lrat(line, clause_count) {
            true => Reader::Lrat(reader),
            false => Reader::Drat(DratReader::Text(reader)),
        })
    }
}

/// Only a deletion starts alike in both forms, and every binary step ends in a zero byte.
fn is_binary(head: &[u8]) -> bool {
    let is_textual = |byte: &u8| byte.is_ascii_digit() || b" \t-".contains(byte);
    match head {
        [b'a', ..] => true,
        [b'd', ..] if head.contains(&0) => true,
        [b'd', rest @ ..] => !rest
            .iter()
            .take_while(|&&byte| byte != b'0')
            .all(is_textual),
        _ => false,
    }
}

/// An LRAT step is a number and `d`, or a fresh number and two lists that end in 0.
fn is_lrat(line: &[u8], clause_count: usize) -> bool {
    let words = line
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    let mut words = words.take_while(|&word| word != b"c").peekable();
    let Some(id) = words.next().and_then(parse_integer).filter(|&id| id >= 0) else {
        return false;
    };
    words.peek().is_some_and(|&word| word == b"d")
        || (id > clause_count as i64 && words.filter(|&word| word == b"0").count() == 2)
}

pub(super) enum DratReader<'a> {
    Binary(BinaryReader<'a>),
    Text(TextReader<'a>),
}

impl DratReader<'_> {
    /// Reads one step into `clause`; `None` at the end.
    pub(super) fn next(&mut self, clause: &mut Vec<Lit>) -> Result<Option<Change>, Halt> {
        clause.clear();
        match self {
            DratReader::Binary(reader) => reader.next(clause),
            DratReader::Text(reader) => reader.next_drat(clause),
        }
    }

    pub(super) fn place(&self) -> Place {
        match self {
            DratReader::Binary(reader) => reader.place,
            DratReader::Text(reader) => reader.place,
        }
    }

    pub(super) fn ends_too_early(&self) -> Halt {
        self.place().refuse(NO_EMPTY_CLAUSE)
    }

    pub(super) fn finish(self) -> Result<(), Halt> {
        match self {
            DratReader::Binary(mut reader) => Ok(reader.input.finish()?),
            DratReader::Text(reader) => reader.finish(),
        }
    }
}

pub(super) struct BinaryReader<'a> {
    input: Input<'a>,
    block: Vec<u8>,
    position: usize,
    place: Place,
}

impl BinaryReader<'_> {
    fn next(&mut self, clause: &mut Vec<Lit>) -> Result<Option<Change>, Halt> {
        self.place.step += 1;
        let change = match self.byte()? {
            None => return Ok(None),
            Some(b'a') => Change::Add,
            Some(b'd') => Change::Delete,
            Some(byte) => {
                let mut reason =
                    format!("expected `a` or `d` in binary DRAT, found byte {byte:#04x}");
                if self.place.step == 2 {
                    // That is where the first hints of binary LRAT stand.
                    reason += "; LRAT is read only as text";
                }
                return Err(self.place.refuse(reason));
            }
        };
        loop {
            let number = self.number()?;
            if number == 0 {
                return Ok(Some(change));
            }
            let Some(index) = (number / 2).checked_sub(1) else {
                return Err(self.place.refuse("a literal is -0"));
            };
            let var = usize::try_from(index).ok().and_then(Var::from_index);
            let var = var.ok_or_else(|| self.place.refuse(PAST_THE_LIMIT))?;
            clause.push(var.lit(number % 2 == 0));
        }
    }

    /// Seven bits a byte, the lowest first; the high bit says that more follow.
    #[inline]
    fn number(&mut self) -> Result<u64, Halt> {
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.byte()?.ok_or_else(|| self.place.refuse(CUT_OFF))?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.place.refuse(PAST_THE_LIMIT))
    }

    #[inline]
    fn byte(&mut self) -> Result<Option<u8>, Halt> {
        if self.position >= self.block.len() {
            self.refill()?;
        }
        self.position += 1;
        Ok(self.block.get(self.position - 1).copied())
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Halt> {
        self.input.read_bytes()?.clone_into(&mut self.block);
        self.position = 0;
        Ok(())
    }
}

/// The number by which an LRAT proof knows a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LratId(pub(super) u64);

/// A number in the second list of an LRAT step.
#[derive(Clone, Copy)]
pub(super) enum LratHint {
    /// This clause is unit or false.
    Clause(LratId),
    /// The hints that follow are for the resolvent with this clause.
    Candidate(LratId),
}

#[derive(Default)]
pub(super) struct LratStep {
    /// The new clause's number; `None` in a deletion, whose clauses are in `hints`.
    pub(super) id: Option<LratId>,
    pub(super) clause: Vec<Lit>,
    pub(super) hints: Vec<LratHint>,
}

pub(super) struct TextReader<'a> {
    scanner: Scanner<'a>,
    place: Place,
}

impl TextReader<'_> {
    /// Reads one step into `step`; false at the end.
    pub(super) fn next_lrat(&mut self, step: &mut LratStep) -> Result<bool, Halt> {
        if self.start_step()?.is_none() {
            return Ok(false);
        }
        step.clause.clear();
        step.hints.clear();
        let id = parse_integer(self.scanner.word()?).and_then(|id| u64::try_from(id).ok());
        step.id = Some(LratId(id.ok_or_else(|| self.expected("a clause number"))?));
        if self.scanner.next_byte()? == Some(b'd') {
            self.read_deletion_mark()?;
            step.id = None;
        } else {
            self.read_clause(&mut step.clause)?;
        }
        self.read_list(
            i64::MAX as u64 - 1,
            "a clause number is too large",
            |number| {
                let id = LratId(number.unsigned_abs());
                step.hints.push(if number > 0 {
                    LratHint::Clause(id)
                } else {
                    LratHint::Candidate(id)
                });
            },
        )?;
        Ok(true)
    }

    pub(super) fn place(&self) -> Place {
        self.place
    }

    pub(super) fn ends_too_early(&self) -> Halt {
        self.place.refuse(NO_EMPTY_CLAUSE)
    }

    pub(super) fn finish(mut self) -> Result<(), Halt> {
        self.scanner.finish()?;
        Ok(())
    }

    fn next_drat(&mut self, clause: &mut Vec<Lit>) -> Result<Option<Change>, Halt> {
        let change = match self.start_step()? {
            None => return Ok(None),
            Some(b'd') => self.read_deletion_mark().map(|()| Change::Delete)?,
            Some(_) => Change::Add,
        };
        self.read_clause(clause)?;
        Ok(Some(change))
    }

    fn start_step(&mut self) -> Result<Option<u8>, Halt> {
        let first = self.skip_comments()?;
        self.place.step += 1;
        self.place.line = first.map(|_| self.scanner.line());
        Ok(first)
    }

    fn skip_comments(&mut self) -> Result<Option<u8>, Halt> {
        loop {
            match self.scanner.next_byte()? {
                Some(b'c') => self.scanner.skip_line()?,
                first => return Ok(first),
            }
        }
    }

    fn read_deletion_mark(&mut self) -> Result<(), Halt> {
        match self.scanner.word()? {
            b"d" => Ok(()),
            _ => Err(self.expected("`d` or a number")),
        }
    }

    fn read_clause(&mut self, clause: &mut Vec<Lit>) -> Result<(), Halt> {
        self.read_list(Var::LIMIT as u64, PAST_THE_LIMIT, |number| {
            clause.push(Var::new(number.unsigned_abs() as usize - 1).lit(number > 0));
        })
    }

    /// Hands numbers of size at most `limit` to `take`, up to a 0.
    #[inline]
    fn read_list(
        &mut self,
        limit: u64,
        excess: &str,
        mut take: impl FnMut(i64),
    ) -> Result<(), Halt> {
        let plain_limit = u32::try_from(limit).unwrap_or(u32::MAX);
        while !self
            .scanner
            .integers(plain_limit, |number| take(number.into()))
        {
            if self.scanner.next_byte()?.is_none() {
                return Err(self.place.refuse(CUT_OFF));
            }
            match parse_integer(self.scanner.word()?) {
                None => return Err(self.expected("a number")),
                Some(0) => break,
                Some(number) if number.unsigned_abs() > limit => {
                    return Err(self.place.refuse(excess));
                }
                Some(number) => take(number),
            }
        }
        Ok(())
    }

    fn expected(&self, what: &str) -> Halt {
        let found = word_excerpt(self.scanner.last_word());
        self.place
            .refuse(format!("expected {what}, found `{found}`"))
    }
}
