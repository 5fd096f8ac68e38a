//! Which loop binds each word, and how the words are used.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::families::Origin;
use crate::syntax::arithmetic::{Arithmetic, Expr};
use crate::syntax::span::{Span, indentation};
use crate::syntax::template::Quantifier;
use crate::syntax::value::Word;

/// The loop that bound a word last.
#[derive(Clone, Copy)]
pub(in crate::syntax) struct Binder {
    pub(in crate::syntax) quantifier: Option<Quantifier>,
    /// The word in its binding.
    pub(in crate::syntax) span: Span,
    /// The last statement that belongs to the loop, or seems meant to.
    pub(super) statement: usize,
    pub(super) is_used: bool,
    pub(in crate::syntax) is_used_as_formula: bool,
    /// Whether its values are symbols, any of which could be a variable.
    pub(in crate::syntax) has_symbols: bool,
}

impl Binder {
    /// Whether the line of `at` is indented further than that of the binding.
    pub(in crate::syntax) fn indents(self, at: Span, text: &str) -> bool {
        let depths = indentation(text, at.0).zip(indentation(text, self.span.0));
        depths.is_some_and(|(own, other)| own > other)
    }
}

#[derive(Default)]
pub(in crate::syntax) struct Binders {
    /// For each word the loops that bind it here, innermost last.
    pub(super) open: FxHashMap<Word, SmallVec<[(Binder, Origin); 1]>>,
    pub(in crate::syntax) closed: FxHashMap<Word, Binder>,
    /// Names that have a word of `closed` in an index.
    pub(in crate::syntax) uses_outside: Vec<(Word, Span, Binder)>,
    /// `j` in `x[i,j]`, where only `i` was ever bound.
    pub(in crate::syntax) never_bound: Vec<(Word, Span)>,
    /// Names such as `go[N]`, whose only index is a constant of one letter.
    pub(in crate::syntax) lettered_constants: Vec<(Word, Span)>,
    /// In the open loops: a binding, a name that ends in its index, and that name with brackets.
    pub(super) subscripted: Vec<(Span, Span, String)>,
    /// The words in conditions that are neither indices nor constants.
    pub(in crate::syntax) compared: Vec<(Word, Span)>,
}

impl Binders {
    pub(super) fn is_bound(&self, word: Word) -> bool {
        self.open.get(&word).is_some_and(|open| !open.is_empty())
    }

    /// Notes a use of `word`, and returns its binder if it has one.
    pub(super) fn use_word(&mut self, word: Word) -> Option<&mut Binder> {
        let (binder, _) = self.open.get_mut(&word)?.last_mut()?;
        binder.is_used = true;
        Some(binder)
    }

    /// Notes the uses in `expr`, and says whether it depends on an index.
    pub(super) fn use_all(&mut self, expr: Expr, arithmetic: &Arithmetic) -> bool {
        let words = arithmetic.words(expr);
        words.filter(|&word| self.use_word(word).is_some()).count() > 0
    }

    /// Notes the uses in an index, and says where its values come from.
    pub(super) fn origin(&mut self, index: Expr, arithmetic: &Arithmetic) -> Origin {
        let is_ranged = self.use_all(index, arithmetic);
        let open = arithmetic
            .as_word(index)
            .and_then(|word| self.open.get(&word)?.last());
        match open {
            Some((_, origin)) => origin.clone(),
            None if is_ranged => Origin::Computed,
            None => Origin::Literal,
        }
    }
}
