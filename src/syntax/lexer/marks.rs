//! What a lexer sees beside the tokens, and warnings rest on.

use super::{Located, Mode};
use crate::syntax::span::Span;

#[derive(Debug, Default)]
pub(in crate::syntax) struct Marks {
    pub(in crate::syntax) has_caret: bool,
    pub(in crate::syntax) has_and: bool,
    /// Whether `+` is used for or.
    pub(in crate::syntax) has_plus: bool,
    /// Where a line starts with what may be a bullet or a rule across the page.
    pub(in crate::syntax) marked_lines: Vec<u32>,
    /// The comments whose mark may be meant as an operator, or as part of a name.
    pub(in crate::syntax) comments: Vec<Comment>,
    /// Each `<-` that a `-` touches, and each such `:` of a label.
    pub(in crate::syntax) signs_before_minus: Vec<Located>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::syntax) struct Comment {
    /// With its mark.
    pub(in crate::syntax) span: Span,
    pub(in crate::syntax) operand: Span,
    pub(in crate::syntax) mode: Mode,
}

impl Marks {
    pub(super) fn new(text: &str) -> Marks {
        let mut marks = Marks::default();
        marks.line(text, 0);
        marks
    }

    /// Looks at the line that begins at `start`.
    #[inline]
    pub(super) fn line(&mut self, text: &str, start: usize) {
        let mut rest = &text.as_bytes()[start..];
        while let [b' ' | b'\t', tail @ ..] = rest {
            rest = tail;
        }
        // The bytes from 0x80 on start the other bullets, and the no-break space.
        if let [
            b'-' | b'*' | b'+' | b'_',
            b' ' | b'\t' | b'-' | b'_' | 0x80..=0xff,
            ..,
        ]
        | [0x80..=0xff, ..] = rest
        {
            self.marked_lines.push((text.len() - rest.len()) as u32);
        }
    }

    /// Looks at a comment that comes next after an operand.
    #[inline]
    pub(super) fn comment(&mut self, text: &str, comment: Comment) {
        let (Span(start, _), Span(_, end), bytes) =
            (comment.span, comment.operand, text.as_bytes());
        let is_doubtful = comment.mode == Mode::Arithmetic
            || start == end
            || match bytes[start as usize..] {
                [b'%', ..] => bytes[end as usize - 1].is_ascii_digit(),
                [b'#', next, ..] => next.is_ascii_digit(),
                _ => false,
            };
        if is_doubtful
            && Span(end, start)
                .of(text)
                .bytes()
                .all(|byte| byte == b' ' || byte == b'\t')
        {
            self.comments.push(comment);
        }
    }
}
