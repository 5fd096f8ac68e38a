//! Mentions, declares and defines names, each of which may have only one meaning.

use super::words::{Mention, Scope};
use crate::formula::numbers::{Node, Number, Sort};
use crate::formula::{Arena, Formula, Name, closest, normalize, split_indices};
use crate::input::excerpt;
use crate::syntax::error::{Fallible, Fault, Undeclared};
use crate::syntax::span::Span;
use crate::syntax::value::{Constant, Members, Unknown, Value, Word};

impl Scope {
    /// Gives the formula that a name stands for: an abbreviation, or else a variable.
    #[inline]
    pub(in crate::syntax) fn formula(
        &mut self,
        arena: &mut Arena,
        name: &str,
        span: Span,
    ) -> Fallible<Formula> {
        if !self.abbreviations.is_empty()
            && let Some(&formula) = self.abbreviations.get(&*normalize(name))
        {
            let message = || format!("`{}` was defined in another arena", excerpt(name));
            return match arena.contains(formula) {
                true => Ok(formula),
                false => Err(Fault::new(span, message())),
            };
        }
        let variable = arena.variable(name);
        let id = variable.name().unwrap_or(Name::new(0));
        match self.mentions.get_mut(id.index()) {
            Some(Mention {
                count: count @ 1.., ..
            }) => *count = count.saturating_add(1),
            _ => self.first_mention(arena, name, id, span)?,
        }
        Ok(variable)
    }

    fn first_mention(&mut self, arena: &Arena, name: &str, id: Name, span: Span) -> Fallible<()> {
        if !self.terms.is_empty() || !arena.numbers().is_empty() {
            self.refuse_number(arena, &normalize(name), span)?;
        }
        let word = self.words.find(&normalize(name));
        if word.is_some_and(|word| self.meanings[word].constant.is_some()) {
            let message = format!("`{}` is a constant, not a formula", excerpt(name));
            return Err(Fault::new(span, message).hint("constants go in indices, bounds and sets"));
        }
        if !self.signatures.is_empty() {
            self.refuse_function(&normalize(name), span)?;
        }
        if self.has_declarations {
            let base = self.word(split_indices(name).map_or(name, |parts| parts.0));
            let message = format!("`{}` is not declared", excerpt(name));
            let mut fault = Fault::new(span, message).about(base);
            fault.undeclared = Some(Undeclared::Boolean(name.to_owned()));
            return Err(fault);
        }
        self.mention_mut(id).count = 1;
        self.first_mentions.push((id, span));
        Ok(())
    }

    /// Fails on a new Boolean variable whose name belongs to numbers or enumerations.
    fn refuse_number(&self, arena: &Arena, name: &str, span: Span) -> Fallible<()> {
        let variable = arena.find_number(name);
        let (shown, family) = (excerpt(name), self.family_of(name));
        if let Some((_, symbols)) = variable.and_then(|it| self.enumeration(arena, it)) {
            let hint = format!(
                "compare it with a value, as in `{shown} == {}`",
                excerpt(self.text(symbols[0]))
            );
            return Err(
                Fault::new(span, format!("`{shown}` is an enumeration, not a formula")).hint(hint),
            );
        }
        match family {
            _ if variable.is_some() || self.terms.contains_key(name) => {
                Err(Fault::no_formula(name, span))
            }
            Some(family) if self.term_families.contains_key(&family) => {
                Err(Fault::no_formula(name, span))
            }
            Some((word, false)) if self.meaning(word).is_enumerated => {
                let message = format!("`{shown}` is a value of an enumeration, not a formula");
                Err(Fault::new(span, message).hint(format!(
                    "compare a variable with it, as in `x == {shown}` or `x in {{{shown}, ...}}`, or declare a Boolean `var {shown}`"
                )))
            }
            _ => Ok(()),
        }
    }

    /// Declares a variable with a domain, which `declare` makes in the arena. Unless it
    /// `may_repeat`, the text must not have declared it.
    pub(in crate::syntax) fn declare_number(
        &mut self,
        arena: &mut Arena,
        (name, span): (&str, Span),
        may_repeat: bool,
        declare: &dyn Fn(&mut Arena) -> Fallible<Number>,
    ) -> Fallible<()> {
        let name = &*normalize(name);
        let known = arena
            .find_number(name)
            .filter(|_| self.terms.contains_key(name));
        let mention = arena
            .find(name)
            .map_or_else(Mention::default, |it| self.mention(it));
        if known.is_none() {
            self.check_undefined(name, span)?;
            self.refuse_function(name, span)?;
        }
        if mention.is_declared && !(may_repeat && known.is_some()) {
            return Err(Fault::new(
                span,
                format!("`{}` is declared twice", excerpt(name)),
            ));
        } else if mention.count > 0 || mention.is_taken {
            let message = format!("`{}` is already a Boolean variable", excerpt(name));
            return Err(Fault::new(span, message)
                .hint("declare a number before its first use, and compare it wherever it stands"));
        }
        let term = declare(arena)?;
        let id = arena.find(name).expect("it is declared");
        self.mention_mut(id).is_declared = true;
        self.newly_declared.push(id);
        match known {
            Some(_) => Ok(()),
            None => self.define_term(name, Value::Unknown(Unknown::Term(term)), span),
        }
    }

    /// Makes the numbers known that a program or another parser has declared in `arena`.
    pub(in crate::syntax) fn adopt_numbers(&mut self, arena: &Arena) -> Fallible<()> {
        let (numbers, is_new) = (arena.numbers(), self.terms.is_empty());
        for term in numbers.all().take_while(|_| is_new) {
            if let Node::Variable(name, domain) = numbers.node(term) {
                let name = arena.name(*name);
                self.define_term(name, Value::Unknown(Unknown::Term(term)), Span(0, 0))?;
                let family = self.family_of(name).expect("it is defined");
                for code in domain
                    .values()
                    .take_while(|_| numbers.sort(term) == Sort::Symbol)
                {
                    let word = self.word(numbers.symbol(code));
                    self.note_listed(Value::Symbol(word));
                    self.meaning_mut(word).is_enumerated = true;
                    self.term_families[&family].insert(word);
                }
            }
        }
        Ok(())
    }

    /// Makes `name`, which is not defined yet, stand for a number or a symbol.
    pub(in crate::syntax) fn define_term(
        &mut self,
        name: &str,
        value: Value,
        span: Span,
    ) -> Fallible<()> {
        let base = name.split_once('[').filter(|_| name.ends_with(']'));
        let word = self.word(base.map_or(name, |it| it.0));
        if base.is_none() {
            if self.meaning(word).is_symbol || self.meaning(word).is_enumerated {
                return Err(used_too_early(name, "a symbol", span));
            }
            self.meaning_mut(word).constant = Some(Constant::Value(value));
        }
        self.term_families
            .entry((word, base.is_some()))
            .or_default();
        self.terms.insert(normalize(name).into(), value);
        Ok(())
    }

    /// Makes `name` a variable. Unless it `may_repeat`, the text must not have declared it before.
    pub(in crate::syntax) fn declare_variable(
        &mut self,
        arena: &mut Arena,
        name: &str,
        span: Span,
        may_repeat: bool,
    ) -> Fallible<Formula> {
        if arena.find_number(name).is_some() {
            return Err(Fault::new(
                span,
                format!("`{}` is already declared with a domain", excerpt(name)),
            ));
        }
        self.check_undefined(&normalize(name), span)?;
        self.refuse_function(&normalize(name), span)?;
        let variable = arena.variable(name);
        let id = variable.name().unwrap_or(Name::new(0));
        self.newly_declared.push(id);
        let mention = self.mention_mut(id);
        if std::mem::replace(&mut mention.is_declared, true) && !may_repeat {
            let message = format!("`{}` is declared twice", excerpt(name));
            return Err(Fault::new(span, message));
        }
        mention.count = mention.count.max(1);
        Ok(variable)
    }

    /// Fails on a variable that looks like a call without its parentheses.
    fn refuse_function(&self, name: &str, span: Span) -> Fallible<()> {
        let (base, indices) = split_indices(name).unwrap_or((name, Vec::new()));
        match self.arity(base) {
            Some(arity) if indices.is_empty() || indices.len() == arity => {
                let base = excerpt(base);
                let message = format!("`{base}` is a `let` with parameters, not a variable");
                Err(Fault::new(span, message)
                    .hint(format!("its arguments go in parentheses: `{base}(...)`")))
            }
            _ => Ok(()),
        }
    }

    /// Checks that a `let` or a `const` may take this name.
    pub(in crate::syntax) fn check_unused(
        &self,
        arena: &Arena,
        name: &str,
        span: Span,
    ) -> Fallible<()> {
        let name = normalize(name);
        self.check_undefined(&name, span)?;
        match arena.find(&name).map(|name| self.mention(name)) {
            Some(Mention {
                is_declared: true, ..
            }) => {
                let message = format!("`{}` is already declared as a variable", excerpt(&name));
                Err(Fault::new(span, message)
                    .hint("leave it out of the `var`, or use another name"))
            }
            Some(Mention { count: 1.., .. }) => Err(used_too_early(&name, "a variable", span)),
            _ => Ok(()),
        }
    }

    fn check_undefined(&self, name: &str, span: Span) -> Fallible<()> {
        let meaning = self.words.find(name).map(|word| &self.meanings[word]);
        let is_term = !self.terms.is_empty() && self.terms.contains_key(name);
        if is_term || self.is_abbreviation(name) || meaning.is_some_and(|m| m.constant.is_some()) {
            let message = format!("`{}` is defined twice", excerpt(name));
            return Err(Fault::new(span, message));
        }
        Ok(())
    }

    /// Makes `name` stand for `formula`, by a `let` that ends at `end`.
    pub(in crate::syntax) fn abbreviate(&mut self, name: &str, formula: Formula, end: u32) {
        self.abbreviations.insert(normalize(name).into(), formula);
        self.new_abbreviations.push((name.to_owned(), end));
    }

    pub(in crate::syntax) fn define_constant(
        &mut self,
        arena: &Arena,
        (word, span): (Word, Span),
        mut constant: Constant,
    ) -> Fallible<()> {
        if let Some(given) = self.overrides.get_mut(&word) {
            given.is_used = true;
            let (declared, found) = (constant.kind(), given.constant.kind());
            constant = given.constant.clone();
            let is_number = |kind| ["an integer", "a decimal"].contains(&kind);
            if declared != found && !(is_number(declared) && is_number(found)) {
                let name = excerpt(self.text(word));
                let message =
                    format!("`{name}` is {declared}, but the value given for it is {found}");
                return Err(Fault::new(span, message));
            }
        }
        self.declare(arena, (word, span), constant)
    }

    /// Makes `word` a constant, whatever value is given for it from outside.
    pub(in crate::syntax) fn declare(
        &mut self,
        arena: &Arena,
        (word, span): (Word, Span),
        constant: Constant,
    ) -> Fallible<()> {
        self.check_unused(arena, self.text(word), span)?;
        if self.meaning(word).is_symbol {
            return Err(used_too_early(self.text(word), "a symbol", span));
        }
        if let Constant::Set(members @ Members::List(values)) = &constant {
            values.iter().for_each(|&value| self.note_listed(value));
            for column in 0..members.arity(&self.tuples).unwrap_or(0) {
                let parts = values.iter().map(|value| self.tuples.parts(value)[column]);
                self.lists.push(parts.collect());
            }
        }
        self.meaning_mut(word).constant = Some(constant);
        self.declared.push(word);
        self.new_constants.push((word, span));
        Ok(())
    }

    /// A hint on a word that should have been a constant.
    pub(in crate::syntax) fn suggest_constant(&self, word: Word) -> String {
        let name = self.text(word);
        let others = self.declared.iter().filter(|&&other| other != word);
        match closest(name, others.map(|&other| self.text(other))) {
            Some(other) => format!("did you mean `{}`?", excerpt(other)),
            None => format!(
                "a constant is declared before its use: `const {} = ...`",
                excerpt(name)
            ),
        }
    }

    pub(in crate::syntax) fn unknown_constant(&self, word: Word, span: Span) -> Box<Fault> {
        let message = format!("unknown constant `{}`", excerpt(self.text(word)));
        Fault::new(span, message)
            .hint(self.suggest_constant(word))
            .about(word)
    }
}

fn used_too_early(name: &str, role: &str, span: Span) -> Box<Fault> {
    let message = format!("`{}` is used as {role} before it is defined", excerpt(name));
    Fault::new(span, message)
        .hint("a definition comes before the first use, and cannot refer to itself")
}
