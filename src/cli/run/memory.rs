//! Sets up the allocator: running out of memory is an error like any other, not an abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::cli::failure::Exit;
use crate::cli::{stderr, unfinished};

/// Makes freed tables go back to the system. By default glibc raises the size from which it maps a
/// block on its own each time that such a block is freed, and then keeps what simplification frees.
pub fn return_freed_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only sets a number in the allocator, here to its initial value.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 128 * 1024);
    }
}

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

struct Reporting;

// SAFETY: every request goes unchanged to the system's allocator, and nothing here unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` asks for.
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`; `block` came from `System`.
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    }
    block
}

#[cold]
fn out_of_memory() -> ! {
    static IS_REPORTED: AtomicBool = AtomicBool::new(false);
    // Cleaning up may itself ask for memory and end up here again.
    if !IS_REPORTED.swap(true, Ordering::Relaxed) {
        let _ = io::stderr().write_all(match stderr::is_json() {
            true => b"{\"severity\":\"error\",\"message\":\"out of memory\"}\n",
            false => b"error: out of memory\n",
        });
        unfinished::discard_all();
    }
    std::process::exit(Exit::ERROR.code().into())
}
