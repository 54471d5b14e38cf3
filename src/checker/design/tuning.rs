//! PI controllers on a first-order plant with dead time (`proofs/design.md`).

use super::misfit;
use crate::certificate::{
    Complex, Lemma, Numeral, Problem, Quasi, QuasiQuestion, Region, Summand, System, Term,
};
use crate::checker::quasi::confirm_same;
use crate::checker::quasi::ratio::Ratio;
use crate::checker::{Checked, Meter, require};

/// The relative changes in the delay, the gain and the lag.
pub const CHANGES: [&str; 3] = ["d", "k", "t"];

fn numeral(value: &Ratio) -> Numeral {
    let (p, q) = value.parts();
    Numeral(format!("{p}/{q}"))
}

/// gain·(1 + k)·(kp·s + ki)·exp(-delay·(1 + d)·s) over lag·(1 + t)·s² + s, with or without the changes.
fn open_loop(
    [gain, lag, delay]: &[Ratio; 3],
    [kp, ki]: &[Ratio; 2],
    is_changed: bool,
) -> Quasi<Numeral> {
    let (count, zero) = (if is_changed { CHANGES.len() } else { 0 }, Ratio::whole(0));
    let summand = |size: &Ratio, change: Option<usize>, order: u8, delay: &Ratio| {
        let term = |v: Option<usize>| {
            Term(
                Complex::Real(numeral(size)),
                (0..count).map(|k| u32::from(Some(k) == v)).collect(),
            )
        };
        Summand {
            coefficient: [None]
                .into_iter()
                .chain(change.filter(|_| is_changed).map(Some))
                .map(term)
                .collect(),
            order: [&Ratio::whole(order), &zero, &zero, &zero][..=count]
                .iter()
                .copied()
                .map(numeral)
                .collect(),
            delay: [delay, delay, &zero, &zero][..=count].iter().copied().map(numeral).collect(),
        }
    };
    let numerator =
        vec![summand(&(gain * kp), Some(1), 1, delay), summand(&(gain * ki), Some(1), 0, delay)];
    let denominator =
        vec![summand(lag, Some(2), 2, &zero), summand(&Ratio::whole(1), None, 1, &zero)];
    Quasi {
        parameters: CHANGES[..count].iter().map(|&name| name.to_owned()).collect(),
        system: if is_changed {
            System::Feedback { numerator, denominator }
        } else {
            System::TransferFunction { numerator, denominator }
        },
        region: Region::Hurwitz,
    }
}

/// Each pair of gains has a lemma on its margins, and then one on its radius.
pub fn check(
    [gain, lag, delay]: [&Numeral; 3],
    gains: &[[Numeral; 2]],
    lemmas: &[Lemma<Numeral>],
    meter: &Meter,
) -> Checked<()> {
    require!(
        !gains.is_empty() && lemmas.len() == 2 * gains.len(),
        "there are not two lemmas for each controller"
    );
    let read = |own: &Numeral| Ratio::read(own, meter);
    let all = |value: &str| vec![Numeral(value.to_owned()); CHANGES.len()];
    let questions = [
        QuasiQuestion::Margins { set: Vec::new() },
        QuasiQuestion::Radius { centre: all("0"), weights: all("1") },
    ];
    for ([kp, ki], pair) in gains.iter().zip(lemmas.chunks(2)) {
        let (plant, gains) = ([read(gain)?, read(lag)?, read(delay)?], [read(kp)?, read(ki)?]);
        for ((lemma, expected), is_changed) in pair.iter().zip(&questions).zip([false, true]) {
            let Problem::Quasi { system, question } = &lemma.problem else { return Err(misfit()) };
            require!(question == expected, "a lemma asks another question");
            require!(
                confirm_same(system, &open_loop(&plant, &gains, is_changed), !is_changed, meter)
                    .is_ok(),
                "a lemma is about another system than the design gives"
            );
        }
    }
    Ok(())
}
