//! What a text is read in, besides the meanings of words: settings, data and compiled functions.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::data::Sheet;
use super::scope::Scope;
use super::template::{Function, FunctionId};
use super::value::{Values, Word};
use crate::formula::Formula;

/// The formula of each call so far, or `None` while it is under way.
pub(super) type Calls = FxHashMap<(FunctionId, Values), Option<Formula>>;

#[derive(Clone, Debug, Default)]
pub(super) struct Environment {
    pub(super) keeps_statements: bool,
    pub(super) keeps_objectives: bool,
    pub(super) data: IndexMap<Word, Sheet>,
    /// One for each of the scope's signatures.
    pub(super) functions: Vec<Arc<Function>>,
    /// So many of them come from earlier texts, so that their places mean nothing in this one.
    pub(super) inherited: usize,
    pub(super) calls: Calls,
}

impl Environment {
    /// Forgets the places in the last text, and what a failure there has left half done.
    pub(super) fn begin_text(&mut self, scope: &mut Scope) {
        scope.begin_text();
        self.inherited = self.functions.len().min(scope.signatures.len());
        self.functions.truncate(self.inherited);
        scope.signatures.truncate(self.inherited);
        self.calls = Calls::default();
    }
}
