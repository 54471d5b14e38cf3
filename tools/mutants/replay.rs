//! Reads lines of a mutant's number and a certificate. Answers each with the checker's outcome, and
//! with the mutants that would have computed something else on the way.
#![allow(warnings)]

mod certificate;
mod checker;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

static ACTIVE: AtomicUsize = AtomicUsize::new(usize::MAX);
static REACHED: [AtomicBool; 1 << 13] = [const { AtomicBool::new(false) }; 1 << 13];

fn on(mutant: usize) -> bool {
    REACHED[mutant].store(true, Relaxed);
    ACTIVE.load(Relaxed) == mutant
}

fn main() {
    std::panic::set_hook(Box::new(|_| ()));
    for line in std::io::stdin().lines().map_while(Result::ok) {
        let (mutant, text) = line.split_once(' ').unwrap();
        ACTIVE.store(mutant.parse().unwrap_or(usize::MAX), Relaxed);
        let outcome = std::panic::catch_unwind(|| match checker::verify(text) {
            Ok(verified) => verified.to_string().get(..8).unwrap().to_owned(),
            Err(rejection) => rejection.to_string(),
        });
        let reached: Vec<usize> =
            (0..REACHED.len()).filter(|&k| REACHED[k].load(Relaxed) && REACHED[k].swap(false, Relaxed)).collect();
        println!("{}", serde_json::json!([outcome.unwrap_or("panic".to_owned()), reached]));
    }
}
