//! The temporary files that have not yet been moved into place.
//!
//! The process may end from any thread or in a signal handler, and runs no destructors. So the files
//! are listed here rather than owned, in a list that only grows and is read without a lock.

use std::fs::{self, File, OpenOptions};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};
use std::{io, iter};

use super::lock::lock;
use super::signals;

static FIRST: OnceLock<Box<Unfinished>> = OnceLock::new();

/// Held to create or rename a file, and for good by whoever ends the process.
static CHANGES: Mutex<()> = Mutex::new(());

pub struct Unfinished {
    path: PathBuf,
    /// The same, ready for a signal handler, which may not allocate.
    #[cfg(unix)]
    c_path: std::ffi::CString,
    is_ours: AtomicBool,
    next: OnceLock<Box<Unfinished>>,
}

impl Unfinished {
    pub fn create_in(folder: &Path) -> io::Result<(File, &'static Unfinished)> {
        let _guard = lock(&CHANGES);
        if FIRST.get().is_none() {
            signals::before_any_fatal_signal(discard_all);
        }
        let create = |path: &Path| {
            // Listed first, so that there is no moment at which a signal would miss it.
            let listed = Unfinished::list(path)?;
            // Opened by hand, so that the file gets the permissions of any other new file.
            let file = OpenOptions::new().write(true).create_new(true).open(path);
            listed.is_ours.store(file.is_ok(), Ordering::SeqCst);
            Ok((file?, listed))
        };
        let mut builder = tempfile::Builder::new();
        let made = builder.prefix(".tollens-").make_in(folder, create)?;
        Ok(made.keep()?.0)
    }

    fn list(path: &Path) -> io::Result<&'static Unfinished> {
        let entry = Box::new(Unfinished {
            path: path.to_owned(),
            #[cfg(unix)]
            c_path: std::ffi::CString::new(path.as_os_str().as_encoded_bytes())?,
            is_ours: AtomicBool::new(true),
            next: OnceLock::new(),
        });
        Ok(all()
            .last()
            .map_or(&FIRST, |last| &last.next)
            .get_or_init(|| entry))
    }

    pub fn rename(&self, target: &Path) -> io::Result<()> {
        let _guard = lock(&CHANGES);
        fs::rename(&self.path, target)?;
        self.is_ours.store(false, Ordering::SeqCst);
        Ok(())
    }

    fn remove(&self) {
        #[cfg(unix)]
        // SAFETY: the path is a C string that is never freed.
        unsafe {
            libc::unlink(self.c_path.as_ptr());
        }
        #[cfg(not(unix))]
        let _ = fs::remove_file(&self.path);
    }
}

fn all() -> impl Iterator<Item = &'static Unfinished> {
    iter::successors(FIRST.get(), |file| file.next.get()).map(Box::as_ref)
}

/// Removes the files. On Unix it neither waits nor allocates, so it suits a process in trouble.
pub fn discard_all() {
    let ours = all().filter(|file| file.is_ours.load(Ordering::SeqCst));
    ours.for_each(Unfinished::remove);
}

/// Removes the files and ends the process, letting no new one appear in between.
pub fn discard_all_and_exit(code: u8) -> ! {
    let _guard = lock(&CHANGES);
    discard_all();
    signals::die_if_ctrl_c_was_typed();
    std::process::exit(code.into())
}
