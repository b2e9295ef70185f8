//! Temporary files and folders, which are removed if Ctrl-C or a like signal ends the process.
//!
//! A thread to wait for signals would slow every start, so a handler does the work. It cannot wait for the lock. If the
//! lock is taken, it leaves the work to the holder.

use std::ffi::CString;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// Oldest first. A name stays when its file has gone, which does no harm since it is random.
pub struct Litter(Vec<CString>);

static LITTER: Mutex<Litter> = Mutex::new(Litter(Vec::new()));

impl Litter {
    pub fn add(&mut self, path: &Path) {
        self.0.extend(CString::new(path.as_os_str().as_encoded_bytes()));
    }
}

/// Runs `create`, which no signal can stop between making a file and adding it.
pub fn collect<T>(create: impl FnOnce(&mut Litter) -> T) -> T {
    #[cfg(target_os = "linux")]
    signals::catch();
    let created = create(&mut LITTER.lock().unwrap_or_else(PoisonError::into_inner));
    #[cfg(target_os = "linux")]
    signals::obey();
    created
}

#[cfg(target_os = "linux")]
mod signals {
    use std::sync::Once;
    use std::sync::atomic::{AtomicI32, Ordering};

    use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, SIGXFSZ, c_int, sighandler_t};

    /// The signal that came, or 0.
    static CAUGHT: AtomicI32 = AtomicI32::new(0);

    /// A signal that the caller ignores, as `nohup` does, stays ignored.
    pub fn catch() {
        static ONCE: Once = Once::new();
        ONCE.call_once(|| {
            for signal in [SIGHUP, SIGINT, SIGTERM, SIGXFSZ] {
                // SAFETY: the handler neither allocates nor waits, and makes only calls that are safe in one.
                unsafe {
                    if libc::signal(signal, handle as *const () as sighandler_t) == SIG_IGN {
                        libc::signal(signal, SIG_IGN);
                    }
                }
            }
        });
    }

    extern "C" fn handle(signal: c_int) {
        CAUGHT.store(signal, Ordering::SeqCst);
        obey();
    }

    /// If a signal came and the lock is free, removes the litter and dies of the signal.
    pub fn obey() {
        let signal = CAUGHT.load(Ordering::SeqCst);
        if signal != 0
            && let Ok(litter) = super::LITTER.try_lock()
        {
            // SAFETY: each path ends in a zero, and outlives the calls.
            unsafe {
                for path in litter.0.iter().rev() {
                    libc::unlink(path.as_ptr());
                    libc::rmdir(path.as_ptr());
                }
                libc::signal(signal, SIG_DFL);
                libc::raise(signal);
            }
            // In a handler the signal waits for the return. Until then, no other thread may make more.
            std::mem::forget(litter);
        }
    }
}
