//! A progress bar on standard error, for a check that takes long enough to want one.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::jobs::check::Progress;
use crate::report::terminal::Plain;

const QUIET_FOR: Duration = Duration::from_millis(400);
const REDRAW_EVERY: Duration = Duration::from_millis(100);

/// Runs `work`, and draws its progress if standard error is a terminal.
pub(super) fn showing<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !std::io::stderr().is_terminal() {
        return work(progress);
    }
    let (end, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}");
            let bar = ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            let mut wait = QUIET_FOR;
            while ended.recv_timeout(std::mem::replace(&mut wait, REDRAW_EVERY)) == Err(RecvTimeoutError::Timeout) {
                let (done, total, work) = progress.now();
                bar.update(|state| {
                    state.set_len(total as u64);
                    state.set_pos(done as u64);
                });
                bar.set_message(Plain(&work).to_string());
            }
            bar.finish_and_clear();
        });
        let _end = end;
        work(progress)
    })
}
