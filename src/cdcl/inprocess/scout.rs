//! Keeps a long fraiging from holding up a formula that search finds easy.
//!
//! Fraiging has to come before elimination, which hides the gates, and nothing tells whether its
//! merges will lead to the answer. So once it has run for a while, a copy of the engine, the *scout*,
//! goes ahead without it. The scout has a thread of its own if one is idle, and otherwise the two
//! take turns. It is dropped when fraiging ends.

use std::panic::resume_unwind;
use std::thread::{self, JoinHandle};

use crate::cdcl::engine::Engine;
use crate::cdcl::{Options, Technique};
use crate::cnf::Verdict;
use crate::control::{Control, Effort, Threads};

/// A formula with more variables gets no scout, whose copy of it would take hundreds of megabytes.
pub(super) const MAX_VARS: usize = 1_000_000;
/// Fraiging has this many ticks to itself, about half a second, in which it settles most miters.
const HEAD_START: u64 = 150_000_000;
/// After that, the scout earns this many ticks for each one of fraiging.
const SHARE: f64 = 0.5;
/// The least ticks for a turn of the scout. On its own thread, it starts after one such turn.
const TURN: u64 = 10_000_000;

pub(super) struct Scout {
    state: State,
    effort: Effort,
    /// The ticks of the fraiging engine from which the scout earns its share.
    start: u64,
}

enum State {
    Waiting { has_thread: bool },
    TakingTurns(Box<Engine>),
    OnThread(Background),
    Answered(Box<Engine>),
}

impl Scout {
    pub(super) fn new(main: &Engine) -> Scout {
        // Once an engine trades clauses, the other threads are at work.
        let has_thread = main.exchange.is_none() && Threads::new(main.options.threads).count() > 1;
        let head_start = if has_thread { 0 } else { HEAD_START };
        Scout {
            state: State::Waiting { has_thread },
            effort: Effort::new(SHARE),
            start: main.store.meter.ticks() + main.options.limit(head_start, 3000),
        }
    }

    /// Gives the scout the turn that it has earned, if any, and returns whether it is done.
    pub(super) fn take_turn(&mut self, main: &mut Engine) -> bool {
        let clock = main.store.meter.ticks().saturating_sub(self.start);
        if let Some(ticks) = self.effort.take(clock, main.options.limit(TURN, 100)) {
            const UNTHREADED: State = State::Waiting { has_thread: false };
            self.state = match std::mem::replace(&mut self.state, UNTHREADED) {
                State::Waiting { has_thread: true } => {
                    Background::start(copy_of(main)).map_or(UNTHREADED, State::OnThread)
                }
                State::Waiting { has_thread: false } => self.search(copy_of(main), ticks),
                State::TakingTurns(engine) => self.search(engine, ticks),
                other => other,
            };
        }
        match &self.state {
            State::Answered(_) => true,
            State::OnThread(search) => search.has_ended(),
            State::Waiting { .. } | State::TakingTurns(_) => false,
        }
    }

    fn search(&mut self, mut engine: Box<Engine>, ticks: u64) -> State {
        let before = engine.store.meter.ticks();
        let has_answer = has_answer_within(&mut engine, ticks);
        // A round of simplification is not cut short, so a turn can take more than it was given.
        (self.effort).pay((engine.store.meter.ticks() - before).saturating_sub(ticks));
        match has_answer {
            true => State::Answered(engine),
            false => State::TakingTurns(engine),
        }
    }

    /// Returns the scout's engine if it has an answer, which its next search gives at once.
    pub(super) fn into_winner(self) -> Option<Box<Engine>> {
        match self.state {
            State::Answered(engine) => Some(engine),
            State::OnThread(search) => search.finish(),
            State::Waiting { .. } | State::TakingTurns(_) => None,
        }
    }
}

fn copy_of(main: &mut Engine) -> Box<Engine> {
    let mut copy = main.fork();
    // Both engines would give the same numbers to their new variables, in one proof.
    copy.options = Options::without_all(copy.options, &[Technique::Fraig, Technique::Factor]);
    copy.inprocessing.opening = Some(0);
    copy
}

fn has_answer_within(engine: &mut Engine, ticks: u64) -> bool {
    let verdict = engine.solve(u64::MAX, ticks);
    engine.store.log.flush();
    verdict != Verdict::Unknown
}

/// A search on another thread. Dropping it stops the search.
struct Background {
    /// Gives the engine back if it has an answer.
    thread: Option<JoinHandle<Option<Box<Engine>>>>,
    control: Control,
}

impl Background {
    /// Returns `None` if the system has no more threads.
    fn start(mut engine: Box<Engine>) -> Option<Background> {
        let run = engine.store.meter.control().clone();
        let control = run.child();
        engine.store.meter.start(control.clone());
        let search = move || {
            let has_answer = has_answer_within(&mut engine, u64::MAX);
            engine.store.meter.start(run);
            has_answer.then_some(engine)
        };
        let thread = Some(thread::Builder::new().spawn(search).ok()?);
        Some(Background { thread, control })
    }

    fn has_ended(&self) -> bool {
        self.thread.as_ref().is_some_and(JoinHandle::is_finished)
    }

    /// Stops the search, and returns the engine if it has an answer.
    ///
    /// # Panics
    /// If the search did.
    fn finish(mut self) -> Option<Box<Engine>> {
        self.control.interrupt();
        let end = self.thread.take()?.join();
        end.unwrap_or_else(|panic| resume_unwind(panic))
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.control.interrupt();
    }
}
