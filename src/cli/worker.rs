//! Runs an analysis on its own thread, with a progress line on a terminal.
//!
//! The analyses look at the clock between steps. In case one step is long, the thread is abandoned
//! shortly after the timeout.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::model::budget::Stop;
use crate::{Error, ErrorKind, Options};

const GRACE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(50);
/// Quicker runs show no progress line.
const QUIET: Duration = Duration::from_millis(250);

fn fault(cause: &str) -> Error {
    Error::new(ErrorKind::Internal, format!("the analysis stopped: {cause}"))
}

/// The job's result, unless the time runs out or `goes_on` says no. The job is then told to stop.
pub fn wait<T>(
    receiver: &Receiver<T>,
    options: &Options,
    goes_on: &mut dyn FnMut() -> bool,
) -> Result<T, Error> {
    let (start, patience) = (
        Instant::now(),
        options.timeout.map_or(Duration::MAX, |timeout| timeout.saturating_add(GRACE)),
    );
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => return Err(fault("this is a bug in stabcert")),
            Err(RecvTimeoutError::Timeout) if start.elapsed() <= patience && goes_on() => {}
            Err(RecvTimeoutError::Timeout) => {
                options.status.abandon();
                return Err(Stop::Timeout.into());
            }
        }
    }
}

pub fn solve<T: Send + 'static>(
    options: &Options,
    job: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new()
        .spawn(move || sender.send(job()).is_ok())
        .map_err(|error| fault(&error.to_string()))?;
    // The spinner draws nothing unless standard error is a terminal.
    let (start, spinner) = (Instant::now(), ProgressBar::new_spinner());
    let result = wait(&receiver, options, &mut || {
        if start.elapsed() > QUIET {
            spinner.set_message(format!(
                "{} s  {}",
                start.elapsed().as_secs(),
                options.status.doing()
            ));
            spinner.tick();
        }
        true
    });
    spinner.finish_and_clear();
    result?
}
