//! Every public item of the library. A line may be added here, but never changed or taken away.

use crate::pin::{api, item_path};

mod prelude {
    pub use std::borrow::Cow;
    pub use std::fmt::{Debug, Display};
    pub use std::hash::Hash;
    pub use std::io::{self, Read, Write};
    pub use std::iter::FusedIterator;
    pub use std::ops::{AddAssign, BitAnd, BitOr, BitXor, Not, Range};
    pub use std::path::Path;
    pub use std::str::FromStr;
    pub use std::time::Duration;

    pub use tollens::cdcl;
    pub use tollens::cnf::{ClauseId, Cnf, Lit, Model, Var, Verdict};
    pub use tollens::control::{Control, Statistics};
    pub use tollens::count::{Count, Weights};
    pub use tollens::dimacs::Names;
    pub use tollens::dimacs::Wcnf;
    pub use tollens::dimacs::{Dimacs, Parity};
    pub use tollens::dpll;
    pub use tollens::encode::{self, Encoding};
    pub use tollens::formula::{Arena, Builder, Formula, Name, Term};
    pub use tollens::formula::{Notation, NotationError};
    pub use tollens::input::{self, Input, Location};
    pub use tollens::proof::ProofWriter;
    pub use tollens::syntax::Objective;
    pub use tollens::syntax::{self, Document, Statement};
}

api! {
    mod input {
        types {
            Error: std::error::Error, From<io::Error>, Send, Sync;
            Input<'a>: Debug;
            Location: Clone, Debug, Display, Eq, Send, Sync;
            Warning: Copy, Debug, Display, Eq, Send, Sync;
        }
        fields {
            Location { line: u64, column: u64, excerpt: String, span: Range<usize> }
        }
        variants {
            Error {
                Io { 0: io::Error }, Directory, CutOff { 0: &'static str },
                Damaged { 0: &'static str, 1: io::Error }, Binary, Unsupported { 0: &'static str },
                Encoding { encoding: &'static str, line: u64 }, TooLarge, Stopped
            }
            Warning { Windows1252 }
        }
        functions {
            Input::new(reader: impl Read + 'a) -> Input<'a>;
            Input::open(path: impl AsRef<Path>) -> Result<Input<'a>, Error>;
            Input::stop_when(this: Input<'a>, should_stop: impl Fn() -> bool + 'a) -> Input<'a>;
            Input::is_dimacs(this: &mut Input<'a>) -> Result<bool, Error>;
            Input::is_wcnf(this: &mut Input<'a>) -> Result<bool, Error>;
            Input::read_text(this: &mut Input<'a>) -> Result<String, Error>;
            Input::read_line(this: &mut Input<'a>) -> Result<Option<String>, Error>;
            Input::warning(this: &Input<'a>) -> Option<Warning>;
            extension(path: impl AsRef<Path>) -> Option<String>;
        }
    }

    mod formula {
        types {
            Arena: Clone, Debug, Default, Send, Sync;
            Builder<'a>: Copy, Debug;
            Formula: Copy, Debug, Eq, Hash, From<Name>, From<bool>, Not<Output = Formula>, Send,
                Sync;
            Name: Copy, Debug, Hash, Ord, Send, Sync;
            Notation: Copy, Debug, Default, Eq, Hash, Send, Sync;
            NotationError: Clone, Eq, std::error::Error, Send, Sync;
            Term<'a>: Copy, Debug, BitAnd<Output = Term<'a>>, BitOr<Output = Term<'a>>,
                BitXor<Output = Term<'a>>, Not<Output = Term<'a>>;
            Relation: Copy, Debug, Eq, Hash, Send, Sync;
            View<'a>: Copy, Debug, Eq, Send, Sync;
        }
        constants {
            Formula::TRUE: Formula;
            Formula::FALSE: Formula;
            Notation::ALL: &[Notation];
        }
        variants {
            Notation { Standard, Unicode, Latex, Textbook, C, Python }
            Relation { AtMost, AtLeast, Exactly }
            View<'a> {
                Constant { 0: bool }, Variable { 0: Name }, Not { 0: Formula },
                And { 0: &'a [Formula] }, Or { 0: &'a [Formula] }, Xor { 0: Formula, 1: Formula },
                Iff { 0: Formula, 1: Formula }, Implies { 0: Formula, 1: Formula },
                Ite { 0: Formula, 1: Formula, 2: Formula },
                Count { 0: &'a [Formula], 1: Relation, 2: usize },
                Sum { 0: &'a [i64], 1: &'a [Formula], 2: Relation, 3: i64 }
            }
        }
        functions {
            Arena::new() -> Arena;
            Arena::variable(this: &mut Arena, name: &str) -> Formula;
            Arena::and(this: &mut Arena, operands: &[Formula]) -> Formula;
            Arena::or(this: &mut Arena, operands: &[Formula]) -> Formula;
            Arena::xor(this: &mut Arena, left: Formula, right: Formula) -> Formula;
            Arena::iff(this: &mut Arena, left: Formula, right: Formula) -> Formula;
            Arena::implies(this: &mut Arena, premise: Formula, conclusion: Formula) -> Formula;
            Arena::ite(this: &mut Arena, condition: Formula, then: Formula, otherwise: Formula)
                -> Formula;
            Arena::at_most(this: &mut Arena, bound: usize, operands: &[Formula]) -> Formula;
            Arena::at_least(this: &mut Arena, bound: usize, operands: &[Formula]) -> Formula;
            Arena::exactly(this: &mut Arena, bound: usize, operands: &[Formula]) -> Formula;
            Arena::weighted(
                this: &mut Arena,
                terms: &[(i64, Formula)],
                relation: Relation,
                bound: i64
            ) -> Formula;
            Arena::view(this: &'s Arena, formula: Formula) -> View<'s>;
            Arena::names(this: &Arena)
                -> impl DoubleEndedIterator<Item = Name> + ExactSizeIterator + Clone + use<>;
            Arena::name(this: &'s Arena, name: Name) -> &'s str;
            Arena::find(this: &Arena, name: &str) -> Option<Name>;
            Arena::build(this: &mut Arena, build: impl for<'b> FnOnce(Builder<'b>) -> Term<'b>)
                -> Formula;
            Arena::evaluate(this: &Arena, formula: Formula, value: impl Fn(Name) -> bool) -> bool;
            Arena::display(this: &Arena, formula: Formula) -> impl Display;
            Arena::display_in(this: &Arena, formula: Formula, notation: Notation)
                -> Result<impl Display, NotationError>;
            Notation::name(this: Notation) -> &'static str;
            Arena::abbreviate(this: &Arena, formula: Formula, max_chars: usize) -> String;
            Builder::variable(this: Builder<'a>, name: &str) -> Term<'a>;
            Builder::term(this: Builder<'a>, formula: impl Into<Formula>) -> Term<'a>;
            Builder::and(this: Builder<'a>, operands: impl IntoIterator<Item = Term<'a>>)
                -> Term<'a>;
            Builder::or(this: Builder<'a>, operands: impl IntoIterator<Item = Term<'a>>)
                -> Term<'a>;
            Builder::ite(
                this: Builder<'a>,
                condition: Term<'a>,
                then: Term<'a>,
                otherwise: Term<'a>
            ) -> Term<'a>;
            Builder::at_most(
                this: Builder<'a>,
                bound: usize,
                operands: impl IntoIterator<Item = Term<'a>>
            ) -> Term<'a>;
            Builder::at_least(
                this: Builder<'a>,
                bound: usize,
                operands: impl IntoIterator<Item = Term<'a>>
            ) -> Term<'a>;
            Builder::exactly(
                this: Builder<'a>,
                bound: usize,
                operands: impl IntoIterator<Item = Term<'a>>
            ) -> Term<'a>;
            Name::index(this: Name) -> usize;
            Term::implies(this: Term<'a>, conclusion: Term<'a>) -> Term<'a>;
            Term::iff(this: Term<'a>, other: Term<'a>) -> Term<'a>;
            spell(name: &str) -> Cow<'_, str>;
            split_indices(name: &str) -> Option<(&str, Vec<&str>)>;
        }
    }

    mod cnf {
        types {
            ClauseId: Copy, Debug, Hash, Ord, Send, Sync;
            Cnf: Clone, Debug, Default, Eq, Extend<&'a [Lit]>, Extend<Vec<Lit>>,
                FromIterator<&'a [Lit]>, FromIterator<Vec<Lit>>, Send, Sync;
            Lit: Copy, Debug, Display, Hash, Ord, Not<Output = Lit>, Send, Sync;
            Model: Clone, Debug, Default, Eq, Hash, Send, Sync;
            Var: Copy, Debug, Display, Hash, Ord, Send, Sync;
            Verdict: Copy, Debug, Eq, Hash, Send, Sync;
        }
        constants {
            Var::LIMIT: usize;
        }
        variants {
            Verdict { Sat, Unsat, Unknown }
        }
        closed {
            Verdict { Sat, Unsat, Unknown }
        }
        functions {
            ClauseId::index(this: ClauseId) -> usize;
            Cnf::new() -> Cnf;
            Cnf::declare(this: &mut Cnf, last: Var);
            Cnf::new_var(this: &mut Cnf) -> Option<Var>;
            Cnf::add_clause(this: &mut Cnf, clause: &[Lit]);
            Cnf::var_count(this: &Cnf) -> usize;
            Cnf::clause_count(this: &Cnf) -> usize;
            Cnf::lit_count(this: &Cnf) -> usize;
            Cnf::vars(this: &Cnf)
                -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone + use<>;
            Cnf::clause_ids(this: &Cnf) -> impl ExactSizeIterator<Item = ClauseId> + Clone + use<>;
            Cnf::clause(this: &'s Cnf, id: ClauseId) -> &'s [Lit];
            Cnf::clauses(this: &'s Cnf) -> impl ExactSizeIterator<Item = &'s [Lit]> + Clone;
            Lit::from_dimacs(number: i32) -> Option<Lit>;
            Lit::index(this: Lit) -> usize;
            Lit::to_dimacs(this: Lit) -> i32;
            Lit::var(this: Lit) -> Var;
            Lit::is_positive(this: Lit) -> bool;
            Model::new(var_count: usize) -> Model;
            Model::var_count(this: &Model) -> usize;
            Model::value(this: &Model, var: Var) -> bool;
            Model::holds(this: &Model, lit: Lit) -> bool;
            Model::set(this: &mut Model, lit: Lit);
            Model::lits(this: &Model) -> impl ExactSizeIterator<Item = Lit> + Clone;
            Model::satisfies(this: &Model, cnf: &Cnf) -> bool;
            Var::from_index(index: usize) -> Option<Var>;
            Var::from_dimacs(number: i32) -> Option<Var>;
            Var::index(this: Var) -> usize;
            Var::to_dimacs(this: Var) -> i32;
            Var::lit(this: Var, value: bool) -> Lit;
            Var::positive(this: Var) -> Lit;
            Var::negative(this: Var) -> Lit;
        }
    }

    mod control {
        types {
            Control: Clone, Debug, Default, Send, Sync;
            Statistics: AddAssign, Copy, Debug, Default, Eq, Send, Sync;
        }
        fields {
            Statistics {
                decisions: u64, conflicts: u64, propagations: u64, restarts: u64,
                removed_variables: u64, flips: u64, ticks: u64
            }
        }
        functions {
            Control::new() -> Control;
            Control::with_time_limit(this: Control, limit: Duration) -> Control;
            Control::stop_when(
                this: Control,
                condition: impl Fn() -> bool + Send + Sync + std::panic::RefUnwindSafe + 'static
            ) -> Control;
            Control::with_conflict_limit(this: Control, allowed: u64) -> Control;
            Control::with_decision_limit(this: Control, allowed: u64) -> Control;
            Control::interrupt(this: &Control);
            Control::resume(this: &Control);
            Control::should_stop(this: &Control) -> bool;
            Control::statistics(this: &Control) -> Statistics;
            Control::answering_engine(this: &Control) -> Option<&'static str>;
            Control::objective(this: &Control) -> Option<(i128, i128)>;
            Statistics::counts(this: &Statistics)
                -> impl Iterator<Item = (&'static str, u64)> + use<>;
        }
    }

    mod syntax {
        types {
            Cell: Clone, Debug, Eq, Send, Sync;
            Document: Clone, Debug, Send, Sync;
            Error: Clone, Eq, std::error::Error, Send, Sync;
            Parser: Clone, Debug, Default, Send, Sync;
            Statement: Clone, Debug, Eq, Send, Sync;
            Objective: Clone, Debug, Send, Sync;
            Syntax: Copy, Debug, Default, Eq, Hash, Send, Sync;
            Warning: Clone, Debug, Display, Eq, Into<Error>, Send, Sync;
        }
        constants {
            Warning::NAMES: &[&str];
        }
        variants {
            Syntax { Standard, Strict, Limboole }
            Syntax { Textbook }
            Cell { Integer { 0: i64 }, Symbol { 0: String }, Unusable { 0: String } }
        }
        functions {
            Document::formula(this: &Document) -> Formula;
            Document::statements(this: &'s Document) -> &'s [Statement];
            Document::note(this: &'s Document) -> Option<&'s str>;
            Document::premises(this: &Document) -> Option<Formula>;
            Document::warnings(this: &'s Document) -> &'s [Warning];
            Error::message(this: &'s Error) -> &'s str;
            Error::hint(this: &'s Error) -> Option<&'s str>;
            Error::location(this: &'s Error) -> Option<&'s Location>;
            Error::render(this: &Error, origin: &str, colour: bool) -> String;
            Parser::new() -> Parser;
            Parser::keep_statements(this: Parser, keeps_statements: bool) -> Parser;
            Parser::require_statement(this: Parser, is_required: bool) -> Parser;
            Parser::define(this: &mut Parser, name: &str, value: &str) -> Result<(), Error>;
            Parser::unused_definition(this: &Parser) -> Option<Error>;
            Parser::parse(this: &mut Parser, arena: &mut Arena, text: &str, syntax: Syntax)
                -> Result<Document, Error>;
            Parser::parse_more(this: &mut Parser, arena: &mut Arena, text: &str, syntax: Syntax)
                -> Result<Document, Error>;
            Statement::formula(this: &Statement) -> Formula;
            Statement::label(this: &'s Statement) -> Option<&'s str>;
            Statement::line(this: &Statement) -> u64;
            Statement::text(this: &'s Statement) -> &'s str;
            Statement::bindings(this: &'s Statement) -> &'s [(String, String)];
            Statement::title(this: &Statement) -> Option<String>;
            Document::objectives(this: &'s Document) -> &'s [Objective];
            Document::has_objectives(this: &Document) -> bool;
            Objective::name(this: &'s Objective) -> &'s str;
            Objective::is_maximised(this: &Objective) -> bool;
            Parser::keep_objectives(this: Parser, keeps_objectives: bool) -> Parser;
            Parser::supply(this: &mut Parser, name: &str, origin: &str, csv: &str);
            Parser::supply_rows(
                this: &mut Parser,
                name: &str,
                origin: &str,
                headings: Vec<String>,
                rows: Vec<Vec<Cell>>
            );
            Objective::minimize(terms: Vec<(i64, Formula)>) -> Objective;
            Objective::maximize(terms: Vec<(i64, Formula)>) -> Objective;
            Parser::unused_data(this: &Parser) -> Option<Error>;
            Warning::name(this: &Warning) -> &'static str;
            Warning::message(this: &'s Warning) -> &'s str;
            Warning::hint(this: &'s Warning) -> Option<&'s str>;
            Warning::location(this: &'s Warning) -> Option<&'s Location>;
            Warning::render(this: &Warning, origin: &str, colour: bool) -> String;
            parse(arena: &mut Arena, text: &str, syntax: Syntax) -> Result<Formula, Error>;
            split_names(list: &str) -> Vec<String>;
        }
    }

    mod dimacs {
        types {
            Answer: Clone, Debug, Eq, Send, Sync;
            CountKind: Copy, Debug, Eq, Send, Sync;
            Counting: Clone, Debug, Default, Eq, Send, Sync;
            Dimacs: Debug, Send, Sync;
            Wcnf: Debug, Send, Sync;
            Error: std::error::Error, From<input::Error>, Send, Sync;
            Factor: Clone, Debug, Eq, Send, Sync;
            Names: Clone, Debug, Default, Send, Sync;
            Parity: Clone, Debug, Eq, Send, Sync;
            Reader: Copy, Debug, Default, Send, Sync;
            Warning: Clone, Debug, Display, Eq, Send, Sync;
            WeightLine: Clone, Debug, Eq, Send, Sync;
        }
        fields {
            Counting { kind: Option<CountKind>, shown: Option<Vec<Var>>, weights: Vec<WeightLine> }
            Dimacs {
                cnf: Cnf, lines: Vec<u64>, names: Names, warnings: Vec<Warning>,
                counting: Result<Counting, Error>
            }
            Counting { has_probabilities: bool, factor: Option<Factor>, warnings: Vec<Warning> }
            Dimacs { parities: Vec<Parity>, cubes: Cnf }
            Wcnf {
                hard: Cnf, soft: Cnf, weights: Vec<u64>, lines: Vec<u64>, names: Names,
                warnings: Vec<Warning>
            }
            Factor { text: String, doublings: u32, location: Location }
            Parity { lits: Vec<Lit>, line: u64 }
            WeightLine { lit: Lit, text: String, location: Location }
        }
        variants {
            Answer { Sat { 0: Vec<Lit> }, Unsat, Unknown }
            CountKind { Plain, Projected, Weighted, ProjectedWeighted }
        }
        closed {
            Answer { Sat, Unsat, Unknown }
        }
        functions {
            Error::location(this: &'s Error) -> Option<&'s Location>;
            Error::hint(this: &'s Error) -> Option<&'s str>;
            Error::is_stopped(this: &Error) -> bool;
            Names::get(this: &'s Names, var: Var) -> Option<&'s str>;
            Names::iter(this: &'s Names) -> impl ExactSizeIterator<Item = (Var, &'s str)> + Clone;
            Names::is_empty(this: &Names) -> bool;
            Reader::new() -> Reader;
            Reader::lenient(this: Reader, is_lenient: bool) -> Reader;
            Reader::keep_lines(this: Reader, keeps_lines: bool) -> Reader;
            Reader::parities(this: Reader, takes_parities: bool) -> Reader;
            Reader::cubes(this: Reader, takes_cubes: bool) -> Reader;
            Reader::pedantic(this: Reader, is_pedantic: bool) -> Reader;
            Reader::read(this: Reader, input: Input<'_>) -> Result<Dimacs, Error>;
            Reader::read_wcnf(this: Reader, input: Input<'_>) -> Result<Wcnf, Error>;
            Warning::location(this: &'s Warning) -> Option<&'s Location>;
            read(input: Input<'_>) -> Result<Dimacs, Error>;
            read_answer(input: Input<'_>) -> Result<Answer, Error>;
            write(
                out: impl Write,
                cnf: &Cnf,
                names: impl IntoIterator<Item = (Var, impl AsRef<str>)>
            ) -> io::Result<()>;
        }
    }

    mod encode {
        types {
            Encoded: Clone, Debug, Send, Sync;
            Encoder<'a>: Debug;
            Encoding: Copy, Debug, Default, Eq, Hash, Send, Sync;
            Error: Copy, Eq, std::error::Error, Send, Sync;
            VariableMap: Clone, Debug, Send, Sync;
        }
        fields {
            Encoded { cnf: Cnf, map: VariableMap }
        }
        variants {
            Encoding { Full, Polarity }
            Error { TooManyVariables, CardinalityTooLarge, ForeignFormula }
            Error { Numbers }
            Error { Stopped }
        }
        functions {
            Encoder::new(arena: &'a Arena, encoding: Encoding) -> Result<Encoder<'a>, Error>;
            Encoder::assert(this: &mut Encoder<'a>, formula: Formula) -> Result<(), Error>;
            Encoder::selector(this: &mut Encoder<'a>, formula: Formula) -> Result<Lit, Error>;
            Encoder::finish(this: Encoder<'a>) -> Encoded;
            VariableMap::var(this: &VariableMap, name: Name) -> Option<Var>;
            VariableMap::name(this: &VariableMap, var: Var) -> Option<Name>;
            VariableMap::describe(this: &VariableMap, arena: &Arena, lit: Lit, max_chars: usize)
                -> Option<String>;
            nnf(arena: &mut Arena, formula: Formula) -> Result<Formula, Error>;
            to_cnf(arena: &Arena, formula: Formula, encoding: Encoding) -> Result<Encoded, Error>;
        }
    }

    mod dpll {
        types {
            Branching: Copy, Debug, Default, Display, Eq, Hash, Send, Sync;
            Options: Clone, Debug, Default, PartialEq, Send, Sync;
        }
        constants {
            Branching::ALL: &[Branching];
        }
        fields {
            Options { branching: Branching, alpha: f64, beta: f64, pure_literals: bool, seed: u64 }
        }
        variants {
            Branching { First, JeroslowWang, ShortestClause, Balanced, Lookahead }
        }
        functions {
            Branching::name(this: Branching) -> &'static str;
            Branching::from_name(name: &str) -> Option<Branching>;
        }
    }

    mod proof {
        types {
            Checker<'a>: Debug;
            Error: std::error::Error, Send, Sync;
            ProofFormat: Copy, Debug, Default, Eq, Send, Sync;
            ProofWriter: Debug, Send, Sync;
            Refusal: Clone, Debug, Display, Eq, Send, Sync;
            Report: Clone, Debug, Eq, Send, Sync;
            Summary: Copy, Debug, Default, Eq, Send, Sync;
        }
        fields {
            Summary { lemmas: u64, checked_lemmas: u64, rat_lemmas: u64, ignored_deletions: u64 }
        }
        variants {
            Error { Input { 0: input::Error }, Output { 0: io::Error }, TooLarge, Untrimmable }
            ProofFormat { Binary, Text, VeriPb }
            Report { Verified { 0: Summary }, Refused { 0: Refusal }, Stopped }
        }
        closed {
            Report { Verified, Refused, Stopped }
        }
        functions {
            Checker::new(cnf: &'a Cnf) -> Checker<'a>;
            Checker::with_control(this: Checker<'a>, control: Control) -> Checker<'a>;
            Checker::with_lrat(this: Checker<'a>, out: &'a mut dyn Write) -> Checker<'a>;
            Checker::with_binary_lrat(this: Checker<'a>, out: &'a mut dyn Write) -> Checker<'a>;
            Checker::check(this: Checker<'a>, proof: Input<'_>) -> Result<Report, Error>;
            ProofWriter::new(out: impl Write + Send + 'static, format: ProofFormat) -> ProofWriter;
            ProofWriter::finish(this: ProofWriter) -> io::Result<()>;
            Refusal::step(this: &Refusal) -> u64;
            Refusal::line(this: &Refusal) -> Option<u64>;
        }
    }

    mod cdcl {
        types {
            AssertingClause: Clone, Debug, Eq, Send, Sync;
            Options: Clone, Debug, Default, Eq, Send, Sync;
            Propagator: Debug, Send;
            Solver: Debug, Default, Send;
            Technique: Copy, Debug, Display, Eq, Hash, Send, Sync;
        }
        constants {
            Technique::ALL: &[Technique];
        }
        fields {
            Options { seed: u64, threads: usize }
        }
        variants {
            Technique {
                Lucky, Dive, Target, Rephase, Walk, BumpReasons, Shrink, Strengthen, ReuseTrail,
                Chronological, Tiers, Compact, Eliminate, Gates, Subsume, Vivify, Substitute, Probe,
                Transitive, Congruence, Sweep, Factor, Gauss, Counting, TruthTable, Symmetry,
                Fraig, Linear
            }
        }
        functions {
            AssertingClause::lits(this: &'s AssertingClause) -> &'s [Lit];
            AssertingClause::assertion_level(this: &AssertingClause) -> usize;
            Options::without(this: Options, technique: Technique) -> Options;
            Propagator::new(cnf: &Cnf) -> Propagator;
            Propagator::add_clause(this: &mut Propagator, clause: &[Lit]);
            Propagator::is_refuted(this: &Propagator) -> bool;
            Propagator::level(this: &Propagator) -> usize;
            Propagator::trail(this: &'s Propagator) -> &'s [Lit];
            Propagator::decide(this: &mut Propagator, lit: Lit) -> Result<(), AssertingClause>;
            Propagator::undo(this: &mut Propagator);
            Propagator::is_at_assertion_level(this: &Propagator, clause: &AssertingClause) -> bool;
            Propagator::assert_clause(this: &mut Propagator, clause: AssertingClause)
                -> Result<(), AssertingClause>;
            Propagator::value(this: &Propagator, lit: Lit) -> Option<bool>;
            Propagator::level_of(this: &Propagator, var: Var) -> Option<usize>;
            Propagator::reason(this: &Propagator, var: Var) -> Option<Vec<Lit>>;
            Propagator::clauses_with(this: &'s Propagator, var: Var) -> &'s [ClauseId];
            Propagator::clause(this: &'s Propagator, id: ClauseId) -> &'s [Lit];
            Propagator::is_satisfied(this: &Propagator, id: ClauseId) -> bool;
            Solver::new() -> Solver;
            Solver::with_options(options: Options) -> Solver;
            Solver::with_proof(options: Options, proof: ProofWriter) -> Solver;
            Solver::into_proof(this: Solver) -> Option<ProofWriter>;
            Solver::var_count(this: &Solver) -> usize;
            Solver::new_var(this: &mut Solver) -> Option<Var>;
            Solver::add_clause(this: &mut Solver, clause: &[Lit]);
            Solver::add_cnf(this: &mut Solver, cnf: &Cnf);
            Solver::solve(this: &mut Solver) -> Verdict;
            Solver::solve_assuming(this: &mut Solver, assumptions: &[Lit]) -> Verdict;
            Solver::model(this: &'s Solver) -> Option<&'s Model>;
            Solver::failed_assumptions(this: &'s Solver) -> &'s [Lit];
            Solver::fixed(this: &Solver, lit: Lit) -> Option<bool>;
            Solver::freeze(this: &mut Solver, var: Var);
            Solver::prefer(this: &mut Solver, lit: Lit);
            Solver::control(this: &'s Solver) -> &'s Control;
            Solver::set_control(this: &mut Solver, control: Control);
            Solver::set_conflict_limit(this: &mut Solver, conflicts: Option<u64>);
            Solver::set_time_limit(this: &mut Solver, limit: Option<Duration>);
            Solver::statistics(this: &Solver) -> Statistics;
            Technique::name(this: Technique) -> &'static str;
            Technique::from_name(name: &str) -> Option<Technique>;
        }
    }

    mod count {
        types {
            Count: Clone, Debug, Display, Send, Sync;
            Counter<'a>: Clone, Debug, Send, Sync;
            ParseWeightError: Copy, Eq, std::error::Error, Send, Sync;
            Weight: Clone, Debug, Display, Eq, FromStr<Err = ParseWeightError>, Send, Sync;
            Weights: Clone, Debug, Default, Eq, Send, Sync;
        }
        constants {
            Count::DIGIT_LIMIT: usize;
            Counter::DEFAULT_CACHE_LIMIT: usize;
        }
        variants {
            ParseWeightError { Malformed, ZeroDenominator, ExponentOutOfRange, TooLong }
        }
        functions {
            Count::is_too_long(this: &Count) -> bool;
            Count::is_satisfiable(this: &Count) -> bool;
            Count::is_weighted(this: &Count) -> bool;
            Count::log10(this: &Count) -> f64;
            Count::to_u128(this: &Count) -> Option<u128>;
            Count::to_f64(this: &Count) -> f64;
            Count::scaled(this: Count, factor: &Weight, doublings: u32) -> Count;
            Count::competition(this: &Count) -> impl Display;
            Counter::new(cnf: &'a Cnf) -> Counter<'a>;
            Counter::with_projection(this: Counter<'a>, vars: impl IntoIterator<Item = Var>)
                -> Counter<'a>;
            Counter::with_weights(this: Counter<'a>, weights: &'a Weights) -> Counter<'a>;
            Counter::with_cache_limit(this: Counter<'a>, bytes: usize) -> Counter<'a>;
            Counter::with_seed(this: Counter<'a>, seed: u64) -> Counter<'a>;
            Counter::with_control(this: Counter<'a>, control: Control) -> Counter<'a>;
            Counter::count(this: &Counter<'a>) -> Option<Count>;
            Weight::complement(this: &Weight) -> Weight;
            Weight::is_probability(this: &Weight) -> bool;
            Weights::new() -> Weights;
            Weights::is_empty(this: &Weights) -> bool;
            Weights::get(this: &'s Weights, lit: Lit) -> Option<&'s Weight>;
            Weights::insert(this: &mut Weights, lit: Lit, weight: Weight) -> Option<Weight>;
            Weights::insert_probability(this: &mut Weights, var: Var, probability: Weight);
            Weights::complete(this: &mut Weights) -> Vec<Lit>;
            Weights::vars(this: &Weights) -> impl Iterator<Item = Var>;
        }
    }

    mod query {
        types {
            Assignment<'a>: Clone, Debug, Display, Send, Sync;
            Backbone<'a>: Clone, Debug, Send, Sync;
            RandomModels<'a>: Debug, Send, Iterator<Item = Result<Assignment<'a>, Error>>;
            Shares<'a>: Clone, Debug, Send, Sync;
            Collected<'a>: Debug, Send, Sync;
            Comparison<'a>: Clone, Debug, Send, Sync;
            CubeError: std::error::Error, From<Error>, From<input::Error>, Send, Sync;
            Cubes: Clone, Debug, Send, Sync;
            Derivation: Clone, Debug, Display, Send, Sync;
            DimacsOutput<'a>: Debug, Send, Sync;
            Engine: Copy, Debug, Default, Display, Eq, Hash, Send, Sync;
            EngineOptions: Clone, Debug, Default, Send, Sync;
            Error: std::error::Error, From<UnknownName>, From<encode::Error>, From<syntax::Error>,
                Send, Sync;
            Explanation<'a>: Clone, Debug, Send, Sync;
            Fix<'a>: Clone, Debug, Send, Sync;
            Optimum<'a>: Clone, Debug, Send, Sync;
            Form: Copy, Debug, Default, Display, Eq, Hash, Send, Sync;
            Karnaugh: Clone, Debug, Display, Send, Sync;
            Models<'a>: Debug, FusedIterator, Iterator<Item = Result<Assignment<'a>, Error>>, Send;
            Problem: Clone, Debug, From<Cnf>, Send, Sync;
            Reason<'a>: Copy, Debug, Send, Sync;
            Simplified<'a>: Clone, Debug, Display, Send, Sync;
            SimplifyOptions: Copy, Debug, Default, Eq, From<Form>, Send, Sync;
            Step: Clone, Debug, Eq, Send, Sync;
            Table<'a>: Clone, Debug, Iterator<Item = Result<(Assignment<'a>, bool), Error>>, Send,
                Sync;
            Trace<'a>: Debug, Default;
            UnknownName: Clone, Eq, std::error::Error, Send, Sync;
            Validity<'a>: Clone, Debug, Send, Sync;
            Value<'a>: Copy, Debug, Display, Eq, Hash, Send, Sync;
        }
        constants {
            Cubes::LIMIT: usize;
            Engine::ALL: &[Engine];
            Form::ALL: &[Form];
            Form::LIMIT: usize;
            Karnaugh::LIMIT: usize;
            Table::LIMIT: usize;
            Trace::TREE_NODE_LIMIT: usize;
        }
        fields {
            EngineOptions { engine: Engine, dpll: dpll::Options, cdcl: cdcl::Options }
            SimplifyOptions { form: Form, exact: bool }
            Step { law: &'static str, formula: String, subject: Option<String> }
            Step { clauses: Vec<String> }
            UnknownName { name: String, closest: Option<String> }
        }
        variants {
            Collected<'a> { Sat { 0: Assignment<'a> }, Unsat, Unknown { 0: Vec<usize> } }
            Comparison<'a> {
                Equivalent, Different { counterexample: Assignment<'a>, input_is_true: bool }
            }
            CubeError {
                Input { 0: input::Error }, Malformed { line: u64, reason: &'static str },
                Incomplete, NoSuchCube { 0: usize }, OtherProblem, OtherProgram, Query { 0: Error }
            }
            CubeError { Dimacs { 0: tollens::dimacs::Error } }
            Engine { Auto, Dpll, Cdcl }
            Error {
                Stopped, Syntax { 0: syntax::Error }, Encode { 0: encode::Error },
                UnknownName { 0: UnknownName }, TooManyVariables, TableTooLarge { 0: usize },
                ForeignVariable { 0: Var }, FalseClause { 0: ClauseId }, FalseFormula, WrongModel,
                NegativeWeight
            }
            Error { FormTooLarge { 0: Form }, ProjectionTooLarge, WrongFormula }
            Error { MapTooLarge { 0: usize }, TooLongToShow, NoSteps, Notation { 0: NotationError } }
            Error { Numbers { 0: String } }
            Value<'a> { Boolean { 0: bool }, Integer { 0: i64 }, Symbol { 0: &'a str } }
            Form { Shortest, Dnf, Cnf, Primes, Minterms, Maxterms }
            Form { Nand, Nor, Anf }
            Explanation<'a> { Core { 0: Vec<Reason<'a>> }, Sat { 0: Assignment<'a> } }
            Reason<'a> {
                Statement { 0: &'a Statement }, Formula { 0: Formula },
                Clause { 0: ClauseId, 1: &'a [Lit] }
            }
            Reason<'a> { Parity { 0: &Parity, 1: Formula } }
            Validity<'a> { Valid, Invalid { 0: Assignment<'a> } }
        }
        closed {
            Collected { Sat, Unsat, Unknown }
            Comparison { Equivalent, Different }
            Explanation { Core, Sat }
            Validity { Valid, Invalid }
        }
        functions {
            Assignment::get(this: &Assignment<'a>, name: &str) -> Option<bool>;
            Assignment::iter(this: &Assignment<'a>) -> impl Iterator<Item = (Cow<'a, str>, bool)>;
            Assignment::values(this: &Assignment<'a>) -> impl Iterator<Item = (Cow<'a, str>, Value<'a>)>;
            Problem::is_internal(this: &Problem, var: Var) -> bool;
            Problem::is_number(this: &Problem, var: Var) -> bool;
            Assignment::lits(this: &Assignment<'a>) -> impl Iterator<Item = Lit>;
            Backbone::forced(this: &Backbone<'_>, value: bool) -> impl Iterator<Item = Var> + Clone;
            Backbone::free(this: &Backbone<'_>) -> impl Iterator<Item = Var> + Clone;
            Cubes::write_to(this: &Cubes, out: impl Write) -> io::Result<()>;
            Cubes::read(input: Input<'_>) -> Result<Cubes, CubeError>;
            Cubes::restrict(this: &Cubes, problem: Problem, index: usize)
                -> Result<Problem, CubeError>;
            Cubes::result(this: &Cubes, index: usize, model: Option<&Assignment<'_>>)
                -> Option<String>;
            Cubes::without_helpers(this: &Cubes, model: Assignment<'a>) -> Assignment<'a>;
            Cubes::collect(
                this: &Cubes,
                problem: &'a Problem,
                result_of: impl FnMut(usize) -> Option<Vec<u8>>
            ) -> Result<Collected<'a>, CubeError>;
            Cubes::len(this: &Cubes) -> usize;
            Cubes::is_empty(this: &Cubes) -> bool;
            Cubes::iter(this: &'s Cubes) -> impl ExactSizeIterator<Item = &'s [Lit]> + Clone;
            Cubes::has_results(this: &Cubes) -> bool;
            Cubes::has_clauses(this: &Cubes) -> bool;
            Cubes::write_cnf(problem: &Problem, out: impl Write) -> io::Result<()>;
            DimacsOutput::write_to(this: &DimacsOutput<'_>, out: impl Write) -> io::Result<()>;
            Engine::name(this: Engine) -> &'static str;
            Engine::from_name(name: &str) -> Option<Engine>;
            EngineOptions::with_seed(this: EngineOptions, seed: u64) -> EngineOptions;
            Problem::shares(this: &'s Problem, weights: Option<&Weights>) -> Result<Option<Shares<'s>>, Error>;
            Problem::random_models(this: &'s Problem, weights: Option<&Weights>) -> Result<RandomModels<'s>, Error>;
            Shares::iter(this: &Shares<'_>) -> impl Iterator<Item = (Var, f64)>;
            Problem::to_earlier_cnf(this: &Problem) -> Result<Option<Cnf>, Error>;
            Problem::backbone(this: &'s Problem) -> Result<Option<Backbone<'s>>, Error>;
            Problem::valid(this: &'s Problem) -> Result<Validity<'s>, Error>;
            Problem::equiv(this: &'s Problem, other: Formula) -> Result<Comparison<'s>, Error>;
            Problem::include(
                this: &mut Problem,
                build: impl FnOnce(&mut Arena) -> Result<Formula, syntax::Error>
            ) -> Result<Formula, Error>;
            Problem::include_cnf(this: &mut Problem, cnf: &Cnf, names: &Names)
                -> Result<Formula, Error>;
            Problem::include_dimacs(this: &mut Problem, file: &Dimacs) -> Result<Formula, Error>;
            Problem::equiv_projected(this: &'s Problem, other: Formula)
                -> Result<Comparison<'s>, Error>;
            Problem::shared_variables_agree(
                this: &Problem,
                other: Formula,
                counterexample: &Assignment<'_>
            ) -> Option<Vec<Var>>;
            Problem::premises_contradict(this: &Problem) -> bool;
            Problem::from_dimacs(file: Dimacs) -> Result<Problem, Error>;
            Problem::warnings(this: &'s Problem) -> &'s [syntax::Warning];
            Problem::sort_indices(
                this: &Problem,
                family: &str,
                position: usize,
                indices: &mut [String]
            );
            UnknownName::is_misspelt(this: &UnknownName) -> bool;
            Problem::to_cnf(this: &'s Problem) -> Result<Cow<'s, Cnf>, Error>;
            Problem::to_dimacs(this: &'s Problem) -> Result<DimacsOutput<'s>, Error>;
            Problem::to_nnf(this: &Problem) -> Result<impl Display + use<>, Error>;
            Problem::count(this: &Problem) -> Result<Count, Error>;
            Problem::count_weighted(this: &Problem, weights: &Weights) -> Result<Count, Error>;
            Problem::set_cache_limit(this: &mut Problem, bytes: usize);
            Problem::solve_cubes(this: &'s Problem, cubes: &Cnf)
                -> Result<Option<Assignment<'s>>, Error>;
            Problem::split(this: &Problem, count: usize) -> Result<Cubes, Error>;
            Problem::explain(this: &'s Problem) -> Result<Explanation<'s>, Error>;
            Problem::models(this: &'s Problem) -> Result<Models<'s>, Error>;
            Problem::parse(text: &str) -> Result<Problem, Error>;
            Problem::build(build: impl for<'b> FnOnce(Builder<'b>) -> Term<'b>)
                -> Result<Problem, Error>;
            Problem::new(arena: Arena, formula: Formula) -> Result<Problem, Error>;
            Problem::from_document(arena: Arena, document: &Document) -> Result<Problem, Error>;
            Problem::from_cnf(cnf: Cnf, names: Names) -> Problem;
            Problem::assume(this: &mut Problem, premise: &str) -> Result<Vec<UnknownName>, Error>;
            Problem::assume_with(
                this: &mut Problem,
                build: impl FnOnce(&mut Arena) -> Result<Formula, syntax::Error>
            ) -> Result<Vec<UnknownName>, Error>;
            Problem::arena(this: &'s Problem) -> &'s Arena;
            Problem::project(this: &mut Problem, vars: impl IntoIterator<Item = Var>)
                -> Result<(), Error>;
            Problem::set_options(this: &mut Problem, options: EngineOptions);
            Problem::set_encoding(this: &mut Problem, encoding: Encoding);
            Problem::set_control(this: &mut Problem, control: Control);
            Problem::solve(this: &'s Problem) -> Result<Option<Assignment<'s>>, Error>;
            Problem::solve_with(
                this: &'s Problem,
                proof: Option<&mut ProofWriter>,
                trace: Option<&mut Trace<'_>>
            ) -> Result<Option<Assignment<'s>>, Error>;
            Problem::decode(this: &'s Problem, lits: &[Lit]) -> Result<Assignment<'s>, Error>;
            Problem::table(this: &'s Problem) -> Result<Table<'s>, Error>;
            Problem::var_count(this: &Problem) -> usize;
            Problem::vars(this: &Problem) -> impl ExactSizeIterator<Item = Var> + Clone + use<>;
            Problem::projected_vars(this: &Problem) -> impl Iterator<Item = Var> + Clone;
            Problem::is_projected(this: &Problem) -> bool;
            Problem::name(this: &'s Problem, var: Var) -> Cow<'s, str>;
            Problem::spelling(this: &'s Problem, var: Var) -> Cow<'s, str>;
            Problem::var(this: &Problem, name: &str) -> Result<Var, UnknownName>;
            Problem::simplify(this: &'s Problem, options: SimplifyOptions)
                -> Result<Simplified<'s>, Error>;
            Form::name(this: Form) -> &'static str;
            Simplified::formula(this: &Simplified<'_>) -> Formula;
            Simplified::arena(this: &'s Simplified<'_>) -> &'s Arena;
            Simplified::literals(this: &Simplified<'_>) -> usize;
            Simplified::terms(this: &'s Simplified<'_>) -> Option<&'s [Vec<Lit>]>;
            Simplified::rules(this: &'s Simplified<'a>) -> &'s [(&'a Statement, Option<Formula>)];
            Simplified::is_minimal(this: &Simplified<'_>) -> bool;
            Simplified::was_stopped(this: &Simplified<'_>) -> bool;
            Problem::set_notation(this: &mut Problem, notation: Notation);
            Problem::nnf_steps(this: &Problem) -> Result<Derivation, Error>;
            Problem::cnf_steps(this: &Problem) -> Result<Derivation, Error>;
            Problem::simplify_steps(this: &'s Problem, options: SimplifyOptions)
                -> Result<(Simplified<'s>, Derivation), Error>;
            Derivation::steps(this: &'s Derivation) -> &'s [Step];
            Problem::parts(this: &mut Problem) -> Result<Vec<(String, Formula)>, Error>;
            Assignment::evaluate(this: &Assignment<'_>, formula: Formula) -> Option<bool>;
            Problem::karnaugh(this: &Problem, column: Option<Formula>) -> Result<Karnaugh, Error>;
            Karnaugh::vars(this: &'s Karnaugh) -> &'s [Var];
            Karnaugh::cells(this: &'s Karnaugh) -> &'s [Option<bool>];
            Karnaugh::cover(this: &'s Karnaugh) -> &'s str;
            Karnaugh::groups(this: &'s Karnaugh) -> &'s [(String, Vec<usize>)];
            Karnaugh::svg(this: &Karnaugh) -> impl Display;
            Problem::from_wcnf(file: Wcnf) -> Problem;
            Problem::shown(this: &'s Problem) -> &'s [String];
            Problem::index_names(this: &'s Problem, family: &str) -> Option<&'s [String]>;
            Problem::objectives(this: &'s Problem) -> &'s [Objective];
            Problem::set_objectives(this: &mut Problem, objectives: Vec<Objective>)
                -> Result<(), Error>;
            Problem::to_formula(this: &Problem) -> (Arena, Formula);
            Problem::optimize(this: &'s Problem) -> Result<Option<Optimum<'s>>, Error>;
            Optimum::model(this: &'s Optimum<'a>) -> &'s Assignment<'a>;
            Optimum::values(this: &'s Optimum<'_>) -> &'s [i128];
            Optimum::broken(this: &'s Optimum<'a>) -> &'s [(Reason<'a>, i128)];
            Optimum::is_optimal(this: &Optimum<'_>) -> bool;
            Optimum::bound(this: &Optimum<'_>) -> i128;
            Problem::fix(this: &'s Problem) -> Result<Option<Fix<'s>>, Error>;
            Fix::dropped(this: &'s Fix<'a>) -> &'s [Reason<'a>];
            Fix::model(this: &'s Fix<'a>) -> &'s Assignment<'a>;
            Fix::is_minimal(this: &Fix<'_>) -> bool;
            Trace::new() -> Trace<'a>;
            Trace::with_text(this: Trace<'a>, out: impl Write + 'a) -> Trace<'a>;
            Trace::with_tree(this: Trace<'a>, out: impl Write + 'a) -> Trace<'a>;
            Trace::finish(this: Trace<'a>) -> io::Result<()>;
        }
    }
}
