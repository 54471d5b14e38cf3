//! The commands without a process, for the Python package. Options go through the command line's own
//! grammar, so the two cannot differ. This is not part of the library's API.

use std::cell::RefCell;
use std::sync::{Arc, Mutex};

use clap::Parser;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::arguments::{Analysis, Arguments, Command};
use super::outcome::Outcome;
use super::{verify, worker};
use crate::count::lanes::{self, Uncertain};
use crate::model::budget::Budget;
use crate::report::page::certificate_in;
use crate::{Error, ErrorKind, Input, Options, Order, Rejection, Verdict, Verified};

/// Called now and then while a job runs. False abandons the job.
pub type Patience<'a> = &'a mut dyn FnMut() -> bool;

/// The rows that one task takes.
const ROWS: usize = 2048;

fn parse(words: &[String]) -> Result<Command, Error> {
    let all = ["stabcert"].into_iter().chain(words.iter().map(String::as_str));
    Arguments::try_parse_from(all).map(|own| own.command).map_err(|error| super::usage(&error))
}

fn analysis(words: &[String]) -> Result<Arc<Analysis>, Error> {
    thread_local! {
        /// Building the grammar takes longer than a small problem does, and calls tend to be alike.
        static LAST: RefCell<Option<(Vec<String>, Arc<Analysis>)>> = const { RefCell::new(None) };
    }
    if let Some((_, analysis)) = LAST.with_borrow(Clone::clone).filter(|(last, _)| last == words) {
        return Ok(analysis);
    }
    let Command::Analysis(analysis) = parse(words)? else {
        return Err(Error::input("this is no analysis"));
    };
    let analysis = Arc::new(analysis);
    LAST.set(Some((words.to_vec(), analysis.clone())));
    Ok(analysis)
}

/// Each job has a pool to itself. So an abandoned one holds up no other, and the child of a fork,
/// which inherits no threads, starts anew.
fn run<T: Send + 'static>(
    options: &Options,
    patience: Patience,
    job: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());
    let (process, idle) = (
        std::process::id(),
        IDLE.try_lock()
            .ok()
            .and_then(|mut idle| idle.pop_if(|(owner, _)| *owner == std::process::id())),
    );
    let pool = idle
        .map_or_else(|| ThreadPoolBuilder::new().panic_handler(drop).build(), |(_, pool)| Ok(pool));
    let pool = pool.map_err(|error| Error::new(ErrorKind::Internal, error.to_string()))?;
    let (sender, receiver) = std::sync::mpsc::channel();
    pool.spawn(move || drop(sender.send(job())));
    let result = worker::wait(&receiver, options, patience)?;
    IDLE.try_lock().iter_mut().zip([pool]).for_each(|(idle, pool)| idle.push((process, pool)));
    result
}

fn unhurried() -> Options {
    Options::new().timeout(None)
}

/// The result of one command.
#[derive(Clone)]
pub struct Reply(Arc<(Outcome, Vec<u8>)>);

impl Reply {
    /// `words` are the command, an empty input, and the options.
    pub fn new(words: &[String], input: Vec<u8>, patience: Patience) -> Result<Self, Error> {
        let analysis = analysis(words)?;
        let options = analysis.options();
        run(&options.clone(), patience, move || {
            Ok(Self(Arc::new((
                Outcome::of(&analysis, Input::from_bytes(&input), &options)?,
                input,
            ))))
        })
    }

    /// What the command prints with and without `--json`, and whether it exits with 0.
    pub fn summary(&self) -> (String, String, bool) {
        let outcome = &self.0.0;
        (outcome.json(), outcome.text(), outcome.exit() == super::Exit::Holds)
    }

    /// `certificate`, `plot`, `quick-plot` or `report`. A plot is absent if the answer has none.
    pub fn document(&self, kind: &str, patience: Patience) -> Result<Option<String>, Error> {
        let (own, kind) = (self.0.clone(), kind.to_owned());
        run(&unhurried(), patience, move || {
            let (outcome, input) = &*own;
            let certificate = || outcome.unchecked_certificate()?.confirm();
            match kind.as_str() {
                "certificate" => certificate().map(|(text, _)| Some(text)),
                "plot" => outcome.plot(),
                "quick-plot" => Ok(outcome.quick_plot()),
                _ => {
                    let proof = (!outcome.is_undecided()).then(certificate).transpose()?;
                    Ok(Some(outcome.page(input, outcome.quick_plot().as_deref(), proof.as_ref())))
                }
            }
        })
    }
}

/// `words` are those of `verify`. The input of `--against` comes apart from them.
pub fn verify(
    words: &[String],
    certificate: Vec<u8>,
    against: Option<Vec<u8>>,
    patience: Patience,
) -> Result<Result<Verified, Rejection>, Error> {
    let Command::Verify(arguments) = parse(words)? else {
        return Err(Error::input("this is not verify"));
    };
    let in_page = |bytes: &[u8]| {
        certificate_in(
            std::str::from_utf8(bytes).ok().filter(|text| text.starts_with("<!DOCTYPE"))?,
        )
        .map(String::into_bytes)
    };
    let options = verify::options(&arguments, against.is_some())?;
    run(&unhurried().following(&options), patience, move || {
        match (crate::verify(in_page(&certificate).unwrap_or(certificate)), against) {
            (Ok(verified), Some(input)) => {
                Ok(verified.confirm(Input::from_bytes(&input), &options)?.map(|()| verified))
            }
            (outcome, _) => Ok(outcome),
        }
    })
}

/// For each row of `width` coefficients, its verdict and its roots inside, on the boundary and outside.
/// `words` are those of `check`, and their timeout is for each row.
pub fn check_rows(
    words: &[String],
    mut values: Vec<f64>,
    width: usize,
    patience: Patience,
) -> Result<Vec<(Verdict, [usize; 3])>, Error> {
    let mut options = analysis(words)?.options();
    if width == 0 {
        return Err(Error::input("the rows have no coefficients"));
    }
    run(&unhurried().following(&options), patience, move || {
        if options.order.take() == Some(Order::Ascending) {
            values.chunks_mut(width).for_each(<[f64]>::reverse);
        }
        let chunk = |(index, rows): (usize, &[f64])| {
            Budget::of(&options.clone().timeout(None)).poll()?;
            let exact = |row| Uncertain {
                coefficients: if lanes::takes(row) { row } else { &[] },
                relative: 0.0,
                absolute: 0.0,
            };
            let region = options.region.as_ref().filter(|region| region.is_standard());
            let quick = region.map(|region| {
                lanes::count_many(
                    &rows.chunks(width).map(exact).collect::<Vec<_>>(),
                    region,
                    pulp::Arch::new(),
                )
            });
            let one = |(k, row): (usize, &[f64])| match quick.as_ref().and_then(|all| all[k]) {
                Some(inside) => Ok((
                    if inside + 1 == width { Verdict::Stable } else { Verdict::Unstable },
                    [inside, 0, width - 1 - inside],
                )),
                None => {
                    Budget::of(&options.clone().timeout(None)).poll()?;
                    let answer = crate::check(row, &options)
                        .map_err(|error| error.about(&format!("row {}", index * ROWS + k)))?;
                    Ok((
                        answer.verdict(),
                        answer
                            .roots()
                            .map_or([0; 3], |roots| [roots.inside, roots.boundary, roots.outside]),
                    ))
                }
            };
            rows.par_chunks(width).enumerate().map(one).collect::<Result<Vec<_>, Error>>()
        };
        Ok(values
            .par_chunks(ROWS * width)
            .enumerate()
            .map(chunk)
            .collect::<Result<Vec<_>, _>>()?
            .concat())
    })
}
