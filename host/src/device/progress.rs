//! Shows how far a long transfer has got. A short one shows nothing.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const QUIET: Duration = Duration::from_secs(1);

/// How often the figure is redrawn on a terminal, and how often a log gets a line.
const REDRAW: Duration = Duration::from_millis(200);
const LOG: Duration = Duration::from_secs(5);

pub struct Progress {
    sent: u64,
    total: u64,
    due: Instant,
    /// The figure is on the terminal's last line.
    drawn: bool,
}

impl Progress {
    pub fn new(total: u64) -> Self {
        Self { sent: 0, total, due: Instant::now() + QUIET, drawn: false }
    }

    pub fn advance(&mut self, count: usize) {
        self.sent += count as u64;
        if Instant::now() >= self.due {
            self.drawn = io::stderr().is_terminal();
            let (Self { sent, total, .. }, end) = (&*self, if self.drawn { '\r' } else { '\n' });
            write!(io::stderr(), "sent {sent} of {total} bytes ({}%){end}", sent * 100 / total.max(&1)).ok();
            self.due = Instant::now() + if self.drawn { REDRAW } else { LOG };
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.drawn {
            write!(io::stderr(), "{:60}\r", "").ok();
        }
    }
}
