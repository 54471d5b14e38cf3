//! Runs an analysis on its own thread, with a progress line on a terminal.
//!
//! The analyses look at the clock between steps. In case one step is long, the thread is abandoned
//! shortly after the timeout.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::files;
use crate::model::budget::Stop;
use crate::{Error, ErrorKind, Input, Options};

const GRACE: Duration = Duration::from_millis(500);
/// Quicker runs show no progress line.
const TICK: Duration = Duration::from_millis(250);

/// The result for INPUT, with a note on where that came from.
pub fn solve<T: Send + 'static>(
    input: &str,
    options: Options,
    analysis: impl FnOnce(Input, &Options) -> Result<T, Error> + Send + 'static,
) -> Result<(T, Vec<String>), Error> {
    let (bytes, file) = files::read_input(input)?;
    let (start, status) = (Instant::now(), options.status.clone());
    let patience = options.timeout.map_or(Duration::MAX, |timeout| timeout.saturating_add(GRACE));
    let (sender, receiver) = mpsc::channel();
    let fault =
        |cause: String| Error::new(ErrorKind::Internal, format!("the analysis stopped: {cause}"));
    thread::Builder::new()
        .spawn(move || sender.send(analysis(Input::from_bytes(&bytes), &options)).is_ok())
        .map_err(|error| fault(error.to_string()))?;

    // The spinner draws nothing unless standard error is a terminal.
    let spinner = ProgressBar::new_spinner();
    let result = loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => break result,
            Err(RecvTimeoutError::Disconnected) => {
                break Err(fault("this is a bug in stabcert".to_owned()));
            }
            Err(RecvTimeoutError::Timeout) if start.elapsed() > patience => {
                break Err(Stop::Timeout.into());
            }
            Err(RecvTimeoutError::Timeout) => {
                let doing = status.lock().map(|doing| doing.clone()).unwrap_or_default();
                spinner.set_message(format!("{} s  {doing}", start.elapsed().as_secs()));
                spinner.tick();
            }
        }
    };
    spinner.finish_and_clear();
    Ok((result?, file.iter().map(|file| format!("input read from {file}")).collect()))
}
