//! The tables of a scope, and what can be looked up in them.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::formula::numbers::{Node, Number};
use crate::formula::{Arena, Formula, Interner, Name, normalize, spell_symbol, split_indices};
use crate::syntax::decimal::Decimal;
use crate::syntax::span::Span;
use crate::syntax::value::{Constant, Indexes, Members, Tuples, Value, Word};

#[derive(Clone, Debug, Default)]
pub(in crate::syntax) struct Meaning {
    /// Its value while a quantifier binds it, which hides a constant.
    pub(in crate::syntax) bound: Option<Value>,
    /// The value of a constant, or the term of a variable or a `let` that is a number.
    pub(in crate::syntax) constant: Option<Constant>,
    /// Whether it has been read as a symbol.
    pub(in crate::syntax) is_symbol: bool,
    /// Whether it has been a member of a list, so that it is surely meant as a symbol.
    pub(in crate::syntax) is_listed: bool,
    /// Whether it is a value of an enumeration.
    pub(in crate::syntax) is_enumerated: bool,
    /// For a symbol that is a fraction in a table: the number that it stands for in arithmetic, and
    /// whether it has been used so.
    pub(in crate::syntax) fraction: Option<(Decimal, bool)>,
    /// Whether a loop of this text has bound it.
    pub(in crate::syntax) was_bound: bool,
    /// The `forall`s at the start of a formula, if one of them was the last to bind it.
    pub(in crate::syntax) foralls: Option<Span>,
    /// Whether a statement with an error may have been meant to define it.
    pub(in crate::syntax) may_be_defined: bool,
}

/// How a name has been used as a variable.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::syntax) struct Mention {
    /// How often, up to 255.
    pub(in crate::syntax) count: u8,
    /// The indices that a binding has given it, as in [`Probe`](crate::syntax::template::Probe).
    pub(in crate::syntax) ranged: u8,
    /// Whether the text at hand has declared it.
    pub(in crate::syntax) is_declared: bool,
    /// Whether an input that this one is compared with has it as a Boolean variable.
    pub(super) is_taken: bool,
    /// How many of those uses had a computed index, up to 255.
    pub(in crate::syntax) computed: u8,
}

impl Mention {
    fn forget(&mut self) {
        *self = Mention {
            is_taken: self.is_taken,
            ..Mention::default()
        };
    }
}

/// A value from outside that replaces that of a `const`.
#[derive(Clone, Debug)]
pub(in crate::syntax) struct Override {
    pub(in crate::syntax) constant: Constant,
    pub(in crate::syntax) is_used: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::syntax) struct Scope {
    /// Words as they are spelt in an index.
    pub(super) words: Interner,
    pub(in crate::syntax) meanings: Vec<Meaning>,
    pub(in crate::syntax) overrides: IndexMap<Word, Override>,
    /// Every constant declared so far, also in earlier scopes.
    pub(in crate::syntax) declared: Vec<Word>,
    pub(super) abbreviations: FxHashMap<Box<str>, Formula>,
    /// The value of each variable and plain `let` that is a number or a symbol.
    pub(in crate::syntax) terms: IndexMap<Box<str>, Value, FxBuildHasher>,
    /// The word of each of those, and whether it has indices. With it come the values that its
    /// variables may take, if they are symbols.
    pub(in crate::syntax) term_families: IndexMap<(Word, bool), IndexSet<Word>>,
    /// The columns of each `data` table.
    pub(in crate::syntax) tables: IndexMap<Word, Vec<Word>>,
    /// The values that a template has computed for the expressions of its next instruction.
    pub(in crate::syntax) stored: Vec<Constant>,
    /// For each name of the arena.
    pub(super) mentions: Vec<Mention>,
    /// The names whose mentions are marked as declared.
    pub(super) newly_declared: Vec<Name>,
    /// Whether variables have been declared, so that no other name is one.
    pub(in crate::syntax) has_declarations: bool,
    /// The variables of a function's header or of a truth table, the highest bit first.
    pub(in crate::syntax) header: Vec<String>,
    /// The undeclared variables that the last text was the first to mention.
    pub(in crate::syntax) first_mentions: Vec<(Name, Span)>,
    /// The name of each `const` and `data` of the last text.
    pub(in crate::syntax) new_constants: Vec<(Word, Span)>,
    /// The name of each plain `let` of the last text, and where that statement ends.
    pub(in crate::syntax) new_abbreviations: Vec<(String, u32)>,
    /// The lists that are the value of a constant, and for tuples, each column of them.
    pub(in crate::syntax) lists: Vec<Arc<[Value]>>,
    /// The symbols that the last text has compared with an integer.
    pub(in crate::syntax) compared_with_integers: FxHashSet<Word>,
    pub(in crate::syntax) tuples: Tuples,
    pub(in crate::syntax) indexes: Indexes,
    /// Each `let` with parameters, and how many it has.
    pub(in crate::syntax) signatures: IndexMap<Word, usize>,
}

impl Scope {
    /// Forgets all that a text has defined.
    pub(in crate::syntax) fn clear(&mut self) {
        self.meanings.fill(Meaning::default());
        self.abbreviations.clear();
        self.terms.clear();
        self.term_families.clear();
        self.tables.clear();
        self.mentions.clear();
        self.newly_declared.clear();
        self.lists.clear();
        self.indexes = Indexes::default();
        self.signatures.clear();
        self.header.clear();
        self.has_declarations = false;
    }

    /// Says whether a text has defined or declared anything.
    pub(in crate::syntax) fn has_definitions(&self) -> bool {
        let has_values = !self.declared.is_empty() || !self.terms.is_empty();
        self.has_abbreviations() || self.has_declarations || has_values
    }

    /// Forgets how names have been used, so that another text can define any of them.
    pub(in crate::syntax) fn forget_uses(&mut self) {
        (self.meanings.iter_mut()).for_each(|meaning| meaning.is_symbol = false);
        self.indexes = Indexes::default();
        for mention in &mut self.mentions {
            mention.is_taken |= mention.count > 0;
            if !self.has_declarations {
                mention.forget();
            }
        }
    }

    /// Forgets what these names, and the members of their families, have been defined as.
    pub(in crate::syntax) fn forget(&mut self, names: &FxHashSet<String>, arena: &Arena) {
        let is_named = |name: &str| names.contains(split_indices(name).map_or(name, |it| it.0));
        (self.abbreviations).retain(|name, _| !names.contains(&**name) && !is_named(name));
        let is_member = |name: &str| name.ends_with(']') && arena.find_number(name).is_some();
        (self.terms).retain(|name, _| !is_named(name) || is_member(name));
        let kept = FxHashSet::from_iter(self.terms.keys().filter_map(|name| self.family_of(name)));
        self.term_families.retain(|family, _| kept.contains(family));
        for name in names {
            if let Some(variable) = arena.find(name) {
                self.mention_mut(variable).forget();
            }
            let Some(word) = self.find(&spell_symbol(name)) else {
                continue;
            };
            self.meaning_mut(word).constant = None;
            self.tables.shift_remove(&word);
            // Other functions call it by its position, so it stays under a name that none has.
            if let Some(position) = self.signatures.get_index_of(&word) {
                let hidden = self.word(&format!("{name}#{position}"));
                _ = self.signatures.replace_index(position, hidden);
            }
        }
    }

    pub(in crate::syntax) fn abbreviations(&self) -> impl Iterator<Item = &str> + Clone {
        self.abbreviations.keys().map(|name| &**name)
    }

    /// Forgets the places in the last text.
    pub(in crate::syntax) fn begin_text(&mut self) {
        self.first_mentions.clear();
        self.new_constants.clear();
        self.new_abbreviations.clear();
        self.compared_with_integers.clear();
        for name in std::mem::take(&mut self.newly_declared) {
            self.mention_mut(name).is_declared = false;
        }
        for meaning in &mut self.meanings {
            (meaning.was_bound, meaning.foralls, meaning.may_be_defined) = (false, None, false);
        }
    }

    /// Takes over the words and tuples of a copy of this scope, without their meanings there.
    pub(in crate::syntax) fn adopt_words(&mut self, copy: Scope) {
        (self.words, self.tuples) = (copy.words, copy.tuples);
        self.meanings
            .resize_with(self.words.len(), Meaning::default);
    }

    pub(in crate::syntax) fn word(&mut self, text: &str) -> Word {
        let index = self.words.intern(&spell_symbol(&normalize(text)));
        self.meanings
            .resize_with(self.words.len(), Meaning::default);
        Word(index as u32)
    }

    /// Gives the symbol of a cell, which in arithmetic may stand for a `fraction`.
    pub(in crate::syntax) fn cell(&mut self, text: &str, fraction: Option<Decimal>) -> Value {
        let word = self.word(text);
        let known = &mut self.meaning_mut(word).fraction;
        *known = known.or(fraction.map(|it| (it, false)));
        Value::Symbol(word)
    }

    /// The word that is spelt so in an index, if it has come.
    pub(in crate::syntax) fn find(&self, spelling: &str) -> Option<Word> {
        self.words.find(spelling).map(|index| Word(index as u32))
    }

    pub(in crate::syntax) fn integer_constants(&self) -> FxHashSet<i64> {
        let constants = self
            .declared
            .iter()
            .map(|&word| &self.meaning(word).constant);
        let integer = |constant: &Option<Constant>| match *constant {
            Some(Constant::Value(Value::Integer(number))) => Some(number),
            _ => None,
        };
        constants.filter_map(integer).collect()
    }

    pub(in crate::syntax) fn listed_symbols(&self) -> impl Iterator<Item = &str> {
        let listed = self
            .meanings
            .iter()
            .enumerate()
            .filter(|(_, meaning)| meaning.is_listed);
        listed.map(|(index, _)| self.words.get(index))
    }

    pub(in crate::syntax) fn mention(&self, name: Name) -> Mention {
        self.mentions.get(name.index()).copied().unwrap_or_default()
    }

    /// Notes which indices of a variable have come from a binding.
    #[inline]
    pub(in crate::syntax) fn note_ranged(
        &mut self,
        variable: Formula,
        ranged: u8,
        is_computed: bool,
    ) {
        let name = variable.name();
        if let Some(mention) = name.and_then(|name| self.mentions.get_mut(name.index())) {
            mention.ranged |= ranged;
            mention.computed = mention.computed.saturating_add(is_computed.into());
        }
    }

    pub(in crate::syntax) fn text(&self, word: Word) -> &str {
        self.words.get(word.0 as usize)
    }

    #[inline]
    pub(in crate::syntax) fn meaning(&self, word: Word) -> &Meaning {
        &self.meanings[word.0 as usize]
    }

    #[inline]
    pub(in crate::syntax) fn meaning_mut(&mut self, word: Word) -> &mut Meaning {
        &mut self.meanings[word.0 as usize]
    }

    /// Gives the value of a word, unless it names a set. One that nothing defines is a symbol.
    #[inline]
    pub(in crate::syntax) fn look_up(&mut self, word: Word) -> Option<Value> {
        let meaning = self.meaning_mut(word);
        match (meaning.bound, &meaning.constant) {
            (Some(value), _) | (None, &Some(Constant::Value(value))) => Some(value),
            (None, Some(Constant::Set(_))) => None,
            (None, None) => {
                meaning.is_symbol = true;
                Some(Value::Symbol(word))
            }
        }
    }

    /// Says whether a value is a decimal, or a cell of a table that stands for one.
    #[inline]
    pub(in crate::syntax) fn is_fraction(&self, value: Value) -> bool {
        match value {
            Value::Symbol(word) => self.meaning(word).fraction.is_some(),
            _ => matches!(value, Value::Decimal(_)),
        }
    }

    /// Gives the constant that a value stands for in arithmetic, if it has one.
    pub(in crate::syntax) fn decimal(&mut self, value: Value) -> Option<Decimal> {
        match value {
            Value::Integer(number) => Some(number.into()),
            Value::Decimal(decimal) => Some(decimal),
            Value::Symbol(word) => {
                let (decimal, is_used) = self.meaning_mut(word).fraction.as_mut()?;
                *is_used = true;
                Some(*decimal)
            }
            Value::Tuple(_) | Value::Unknown(_) => None,
        }
    }

    /// Gives the key of a name in [`Scope::term_families`].
    pub(in crate::syntax) fn family_of(&self, name: &str) -> Option<(Word, bool)> {
        let base = name.split_once('[').filter(|_| name.ends_with(']'));
        let word = self.find(&spell_symbol(base.map_or(name, |it| it.0)))?;
        Some((word, base.is_some()))
    }

    /// For a term that is an enumeration variable: its family's name and values.
    pub(in crate::syntax) fn enumeration(
        &self,
        arena: &Arena,
        term: Number,
    ) -> Option<(&str, &IndexSet<Word>)> {
        let &Node::Variable(name, _) = arena.numbers().node(term) else {
            return None;
        };
        let family = self.family_of(arena.name(name))?;
        let symbols = self
            .term_families
            .get(&family)
            .filter(|it| !it.is_empty())?;
        Some((self.text(family.0), symbols))
    }

    pub(in crate::syntax) fn note_listed(&mut self, value: Value) {
        for part in self.tuples.parts(&value) {
            if let Value::Symbol(word) = part {
                self.meanings[word.0 as usize].is_listed = true;
            }
        }
    }

    /// The set that `word` names, unless a binding hides it.
    pub(in crate::syntax) fn set(&self, word: Word) -> Option<&Members> {
        match self.meaning(word) {
            Meaning {
                bound: None,
                constant: Some(Constant::Set(members)),
                ..
            } => Some(members),
            _ => None,
        }
    }

    /// Gives the number of parameters of the function `name`, if there is one.
    pub(super) fn arity(&self, name: &str) -> Option<usize> {
        self.signatures
            .get(&self.find(&spell_symbol(name))?)
            .copied()
    }

    pub(in crate::syntax) fn has_abbreviations(&self) -> bool {
        !self.abbreviations.is_empty() || !self.signatures.is_empty()
    }

    pub(in crate::syntax) fn is_abbreviation(&self, name: &str) -> bool {
        self.abbreviations.contains_key(name) || self.arity(name).is_some()
    }

    pub(in crate::syntax) fn write(&self, value: Value, out: &mut String) {
        match value {
            Value::Integer(number) => out.push_str(itoa::Buffer::new().format(number)),
            Value::Symbol(word) => out.push_str(self.text(word)),
            Value::Decimal(decimal) => out.push_str(&decimal.to_string()),
            Value::Unknown(_) => {
                let named = self.terms.iter().find(|it| *it.1 == value);
                out.push_str(named.map_or("…", |it| it.0));
            }
            Value::Tuple(_) => {
                let parts = self
                    .tuples
                    .parts(&value)
                    .iter()
                    .map(|&part| self.show(part));
                out.extend(["(", &Vec::from_iter(parts).join(", "), ")"]);
            }
        }
    }

    pub(in crate::syntax) fn show(&self, value: Value) -> String {
        let mut text = String::new();
        self.write(value, &mut text);
        text
    }

    pub(super) fn mention_mut(&mut self, name: Name) -> &mut Mention {
        let length = self.mentions.len().max(name.index() + 1);
        self.mentions.resize(length, Mention::default());
        &mut self.mentions[name.index()]
    }
}
