//! Ending early: at Ctrl+C, which first asks for what has been found so far, or at a time limit.

use super::console;
use super::ending::{Ending, exit_status};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long a command has to stop by itself. At the size limits, one step of a search takes far longer.
const GRACE: Duration = Duration::from_millis(300);

static ASKED: AtomicBool = AtomicBool::new(false);
static STANDBY: Mutex<Option<(String, Ending)>> = Mutex::new(None);

pub fn listen() {
    // If no handler can be set, Ctrl+C ends the process as usual.
    let _ = ctrlc::set_handler(|| {
        if ASKED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
        end_after(Duration::ZERO);
        console::note("Stopping after the step under way. Press Ctrl+C again to quit with no result.");
    });
}

/// Ends the command soon after this many seconds, whatever it is doing.
pub fn limit_time(seconds: f64) {
    std::thread::spawn(move || end_after(Duration::from_secs_f64(seconds)));
}

fn end_after(wait: Duration) {
    std::thread::sleep(wait + GRACE);
    // The lock is held to the end, so that the command cannot print as well.
    if let Ok(Some((output, ending))) = STANDBY.lock().as_deref() {
        console::emit(output);
        std::process::exit(exit_status(Ok(*ending)).into());
    }
}

pub fn asked() -> bool {
    ASKED.load(Ordering::Relaxed)
}

/// Sets what is printed, and how the command ends, if it must end during a long step.
pub fn stand_by(answer: Option<(String, Ending)>) {
    if let Ok(mut standby) = STANDBY.lock() {
        *standby = answer;
    }
}
