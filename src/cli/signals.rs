//! Which signals stop a run, which end the process, and how it ends after Ctrl-C.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// A flag that is raised by the signals that ask a run to stop.
pub fn watch_for_stop() -> io::Result<Arc<AtomicBool>> {
    let is_asked = Arc::default();
    flag::register(SIGTERM, Arc::clone(&is_asked))?;
    #[cfg(unix)]
    unix::watch_for_stop(&is_asked)?;
    #[cfg(not(unix))]
    flag::register(SIGINT, Arc::clone(&is_asked))?;
    Ok(is_asked)
}

/// A shell goes on with its loop or script unless the command dies of the Ctrl-C that both have got.
pub fn die_if_ctrl_c_was_typed() {
    #[cfg(unix)]
    if unix::WAS_CTRL_C_TYPED.load(std::sync::atomic::Ordering::SeqCst) {
        unix::die_of(SIGINT);
    }
}

/// Has `clean_up` called, in the signal handler, before the process dies of any other signal.
pub fn before_any_fatal_signal(clean_up: fn()) {
    #[cfg(unix)]
    unix::before_any_fatal_signal(clean_up);
    #[cfg(not(unix))]
    let _ = clean_up;
}

#[cfg(unix)]
mod unix {
    use std::ffi::c_int;
    use std::sync::OnceLock;
    use std::sync::atomic::Ordering;
    use std::{mem, ptr};

    use libc::{SIG_DFL, SIG_IGN, SIGBUS, SIGHUP, SIGSEGV, SIGXCPU, SIGXFSZ, siginfo_t};

    use super::{Arc, AtomicBool, SIGINT, flag, io};

    pub static WAS_CTRL_C_TYPED: AtomicBool = AtomicBool::new(false);
    static CLEAN_UP: OnceLock<fn()> = OnceLock::new();

    pub fn watch_for_stop(is_asked: &Arc<AtomicBool>) -> io::Result<()> {
        flag::register(SIGXCPU, Arc::clone(is_asked))?;
        // Caught, it leaves a write past `ulimit -f` to fail as on a full disk.
        flag::register(SIGXFSZ, Arc::default())?;
        // `nohup` sets the one aside, and a script's `&` the other.
        if handler_of(SIGHUP) != SIG_IGN {
            flag::register(SIGHUP, Arc::clone(is_asked))?;
        }
        if handler_of(SIGINT) != SIG_IGN {
            let is_asked = Arc::clone(is_asked);
            let note = move |signal: &siginfo_t| {
                WAS_CTRL_C_TYPED.fetch_or(is_from_terminal(signal), Ordering::SeqCst);
                is_asked.store(true, Ordering::SeqCst);
            };
            // SAFETY: the action only sets atomic flags.
            unsafe { signal_hook_registry::register_sigaction(SIGINT, note) }?;
        }
        Ok(())
    }

    #[cfg(any(target_os = "linux", target_os = "android"))]
    fn is_from_terminal(signal: &siginfo_t) -> bool {
        // The sender's number would not do, as it is also 0 for a program outside the container.
        signal.si_code == libc::SI_KERNEL
    }

    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    fn is_from_terminal(signal: &siginfo_t) -> bool {
        // SAFETY: the field is set for every SIGINT, to 0 if no process has sent it.
        unsafe { signal.si_pid() == 0 }
    }

    fn handler_of(signal: c_int) -> libc::sighandler_t {
        // SAFETY: zeros are a valid `sigaction`, and without a new action the call changes nothing.
        unsafe {
            let mut current: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut current);
            current.sa_sigaction
        }
    }

    /// Those that end a process by default and are not already dealt with.
    fn fatal_signals() -> impl Iterator<Item = c_int> {
        use libc::*;
        let signals = [
            SIGABRT, SIGALRM, SIGFPE, SIGILL, SIGPIPE, SIGPROF, SIGQUIT, SIGSYS, SIGTRAP, SIGUSR1,
            SIGUSR2, SIGVTALRM,
        ];
        #[cfg(target_os = "linux")]
        let signals = (signals.into_iter())
            .chain([SIGIO, SIGPWR, SIGSTKFLT])
            .chain(SIGRTMIN()..=SIGRTMAX());
        signals
            .into_iter()
            .filter(|&signal| handler_of(signal) == SIG_DFL)
    }

    pub fn before_any_fatal_signal(clean_up: fn()) {
        CLEAN_UP.get_or_init(|| clean_up);
        // The runtime's own handler for these two only names a stack overflow, and then dies too.
        for signal in fatal_signals().chain([SIGSEGV, SIGBUS]) {
            // SAFETY: zeros are a valid `sigaction`, and the handler makes only calls that are safe in one.
            unsafe {
                let mut action: libc::sigaction = mem::zeroed();
                action.sa_sigaction = clean_up_and_die as extern "C" fn(c_int) as _;
                action.sa_flags = libc::SA_ONSTACK | libc::SA_NODEFER;
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
    }

    extern "C" fn clean_up_and_die(signal: c_int) {
        CLEAN_UP.get().inspect(|clean_up| clean_up());
        die_of(signal);
    }

    pub fn die_of(signal: c_int) -> ! {
        // SAFETY: these calls are safe anywhere, even in a handler.
        unsafe {
            libc::signal(signal, SIG_DFL);
            libc::raise(signal);
            // The first process of a container survives that.
            libc::_exit(128 + signal)
        }
    }
}
