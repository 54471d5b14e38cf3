//! What a batch tells on standard error: its progress, the disagreements and the totals.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::Exit;
use crate::cli::outcome::Outcome;
use crate::{ErrorKind, Verdict};

/// Disagreements that are repeated above the totals. Every one is in its own record too.
const MOST_LISTED: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Stable,
    Marginal,
    Unstable,
    NotStable,
    Computed,
    Undecided,
    Bad,
    Fault,
}

impl Class {
    pub fn of(outcome: &Outcome) -> Self {
        outcome.answer().map_or(Self::Computed, |answer| match answer.verdict() {
            Verdict::Stable => Self::Stable,
            Verdict::Marginal => Self::Marginal,
            Verdict::Unstable => Self::Unstable,
            Verdict::NotStable => Self::NotStable,
            Verdict::Undecided => Self::Undecided,
        })
    }

    pub fn of_error(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Undecided => Self::Undecided,
            ErrorKind::Internal => Self::Fault,
            ErrorKind::Input | ErrorKind::Limit => Self::Bad,
        }
    }
}

const WORDS: [&str; 8] = [
    "stable",
    "marginal",
    "unstable",
    "not stable",
    "computed",
    "undecided",
    "in error",
    "with an internal fault",
];

/// The number of lines of each class.
pub type Totals = [u64; WORDS.len()];

pub struct Summary {
    totals: Totals,
    disagreements: u64,
    listed: Vec<String>,
    /// It draws nothing unless standard error is a terminal.
    progress: ProgressBar,
}

impl Summary {
    pub fn new(path: &Path) -> Self {
        let progress = ProgressBar::new_spinner();
        // Someone who types the lines needs no spinner in the way.
        if io::stderr().is_terminal() && !(path == Path::new("-") && io::stdin().is_terminal()) {
            progress.set_style(
                ProgressStyle::with_template("{spinner} {elapsed}  {msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner()),
            );
            progress.enable_steady_tick(Duration::from_millis(250));
        } else {
            progress.set_draw_target(indicatif::ProgressDrawTarget::hidden());
        }
        Self { totals: Totals::default(), disagreements: 0, listed: Vec::new(), progress }
    }

    pub fn add(&mut self, totals: Totals, disagreements: Vec<String>) {
        self.totals.iter_mut().zip(totals).for_each(|(total, more)| *total += more);
        self.disagreements += disagreements.len() as u64;
        self.listed.extend(disagreements.into_iter().take(MOST_LISTED - self.listed.len()));
    }

    /// Brings the progress line up to date, and hides it while `print` runs.
    pub fn make_way<T>(&self, print: impl FnOnce() -> T) -> T {
        self.progress.set_message(self.totals());
        self.progress.suspend(print)
    }

    fn totals(&self) -> String {
        let (count, plural) =
            (self.totals.iter().sum::<u64>(), |count| if count == 1 { "" } else { "s" });
        let classes: Vec<String> = self
            .totals
            .iter()
            .zip(WORDS)
            .filter(|(count, _)| **count > 0)
            .map(|(count, words)| format!("{count} {words}"))
            .collect();
        let disagreements = match self.disagreements {
            0 => String::new(),
            count => format!("; {count} disagreement{}", plural(count)),
        };
        format!("{count} problem{}: {}{disagreements}", plural(count), classes.join(", "))
    }

    pub fn finish(mut self, certificates: Option<&Path>) -> Exit {
        self.progress.finish_and_clear();
        if self.disagreements > MOST_LISTED as u64 {
            self.listed.push(format!(
                "and {} more disagreements",
                self.disagreements - MOST_LISTED as u64
            ));
        }
        self.listed.push(self.totals());
        self.listed.extend(
            certificates
                .map(|path| format!("certificates checked and written to {}", path.display())),
        );
        // With standard error closed there is nowhere left to report to.
        let _ = writeln!(io::stderr(), "{}", self.listed.join("\n"));
        let has = |class: Class| self.totals[class as usize] > 0;
        let causes = [
            (has(Class::Fault), Exit::Fault),
            (self.disagreements > 0, Exit::Fails),
            (has(Class::Bad), Exit::BadInput),
            (has(Class::Undecided), Exit::Undecided),
        ];
        causes
            .into_iter()
            .find_map(|(applies, exit)| applies.then_some(exit))
            .unwrap_or(Exit::Holds)
    }
}
