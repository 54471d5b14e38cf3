//! The problem and the claim of an accepted certificate about fractional orders or delays, in words.

use std::fmt;

use crate::certificate::{
    Bounds, End, Fate, Interval, Judgement, Numeral, Quasi, QuasiClaim, QuasiQuestion, Reach,
    Summand,
};
use crate::checker::robust::statement::between;
use crate::checker::statement::{expression, field, grouped, product, sum};

type Out<'a, 'b> = &'a mut fmt::Formatter<'b>;

impl Fate {
    pub fn name(self) -> &'static str {
        match self {
            Self::Counted { verdict, .. } => verdict.name(),
            Self::Advanced {} | Self::DegreeDrop {} => "unstable",
            Self::Undefined {} => "not-stable",
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Counted { boundary, outside, .. } => {
                format!("{boundary} on the boundary, {outside} outside")
            }
            Self::Advanced {} => {
                "it is of advanced type, with infinitely many roots outside".to_owned()
            }
            Self::DegreeDrop {} => {
                "its degree drops, which counts as a root at infinity".to_owned()
            }
            Self::Undefined {} => "an order or a delay is negative".to_owned(),
        }
    }
}

pub fn headline(claim: &QuasiClaim<Numeral>) -> &'static str {
    match claim {
        QuasiClaim::Check { ruling: Judgement::Throughout {} } => "stable",
        QuasiClaim::Check { ruling: Judgement::At { member, fate } } if member.is_empty() => {
            fate.name()
        }
        QuasiClaim::Check { .. } => "not-stable",
        QuasiClaim::Range { .. } => {
            "the stable range, apart from the values within the bounds of an end"
        }
        QuasiClaim::Radius { .. } => "bounds on the stability radius",
        QuasiClaim::Map { .. } => "the decided boxes of a stability map",
        QuasiClaim::Norm { summit: None, .. } => "not stable, so the norm is infinite",
        QuasiClaim::Norm { holds: Some(true), .. } => "the gain is below the bound",
        QuasiClaim::Norm { holds: Some(false), .. } => "the gain is not below the bound",
        QuasiClaim::Norm { .. } => "bounds on the greatest gain",
        QuasiClaim::Margins { .. } => "the crossovers and the margins",
        QuasiClaim::WorstMargins { .. } => "bounds on the worst margins",
    }
}

fn function(summands: &[Summand<Numeral>], names: &[String]) -> String {
    let affine = |form: &[Numeral]| {
        let slopes = form[1..]
            .iter()
            .zip(names)
            .map(|(factor, name)| product(factor.0.clone(), [(name.as_str(), 1)]));
        sum([form[0].0.clone()].into_iter().chain(slopes))
    };
    sum(summands.iter().map(|Summand { coefficient, order, delay }| {
        let mut text = grouped(coefficient, names);
        if affine(order) != "0" {
            text += &format!("*s^({})", affine(order));
        }
        if affine(delay) != "0" {
            text += &format!("*exp(-({})*s)", affine(delay));
        }
        text
    }))
}

fn bounds([low, high]: &Bounds<Numeral>) -> String {
    if low == high { low.0.clone() } else { format!("[{}, {}]", low.0, high.0) }
}

fn values(names: &[String], values: &[Numeral]) -> String {
    // A margin adds one value after those of the parameters.
    let names = names.iter().map(String::as_str).chain(["the change"]);
    names
        .zip(values)
        .map(|(name, value)| format!("{name} = {}", value.0))
        .collect::<Vec<_>>()
        .join(", ")
}

fn judgement(f: Out, names: &[String], judgement: &Judgement<Numeral>) -> fmt::Result {
    match judgement {
        Judgement::Throughout {} => {
            field(f, "roots", "none on the boundary or outside, for every member")
        }
        Judgement::At { member, fate } if member.is_empty() => field(f, "roots", fate.in_words()),
        Judgement::At { member, fate } => {
            field(f, "not stable", format!("at {}: {}", values(names, member), fate.in_words()))
        }
    }
}

fn reach(f: Out, names: &[String], Reach { stable_to, fails_at }: &Reach<Numeral>) -> fmt::Result {
    stable_to.iter().try_for_each(|size| field(f, "stable", format!("up to r = {}", size.0)))?;
    fails_at.iter().try_for_each(|(size, witness)| {
        field(f, "fails", format!("by r = {}", size.0)).and_then(|()| judgement(f, names, witness))
    })
}

fn intervals(f: Out, all: &[Interval<Numeral>]) -> fmt::Result {
    let end = |end: &Option<End<Numeral>>, infinity: &str| {
        end.as_ref().map_or(infinity.to_owned(), |End { lower, upper, closed, .. }| {
            let note = match (closed, lower == upper) {
                (true, _) => "included",
                (_, true) => "excluded",
                _ => "undecided within",
            };
            format!("{} ({note})", bounds(&[lower.clone(), upper.clone()]))
        })
    };
    if all.is_empty() {
        field(f, "stable", "nowhere")?;
    }
    all.iter().try_for_each(|Interval { from, to }| {
        field(f, "stable", format!("from {} to {}", end(from, "-inf"), end(to, "inf")))
    })
}

fn question(f: Out, names: &[String], question: &QuasiQuestion<Numeral>) -> fmt::Result {
    let or = |end: &Option<Numeral>, infinity: &str| {
        end.as_ref().map_or(infinity.to_owned(), |end| end.0.clone())
    };
    let set = match question {
        QuasiQuestion::Radius { centre, weights } => {
            let mut all = names.iter().zip(centre).zip(weights);
            return all.try_for_each(|((name, centre), weight)| {
                field(f, "for all", format!("{name} within {}*r of {}", weight.0, centre.0))
            });
        }
        QuasiQuestion::Range { from, to, set } => {
            field(
                f,
                "range of",
                format!("{} from {} to {}", names[0], or(from, "-inf"), or(to, "inf")),
            )?;
            &set[..]
        }
        QuasiQuestion::Norm { set, from, to, below } => {
            field(f, "band", format!("from {} to {} rad/s", from.0, or(to, "inf")))?;
            below.iter().try_for_each(|below| field(f, "bound", &below.0))?;
            set
        }
        QuasiQuestion::Map { set } => &set[2..],
        QuasiQuestion::Check { set } | QuasiQuestion::Margins { set } => set,
    };
    names[names.len() - set.len()..]
        .iter()
        .zip(set)
        .try_for_each(|(name, ends)| field(f, "for all", between(name, ends)))
}

pub fn write(
    f: Out,
    Quasi { parameters: names, system, region }: &Quasi<Numeral>,
    asked: &QuasiQuestion<Numeral>,
    claim: &QuasiClaim<Numeral>,
) -> fmt::Result {
    expression(f, system, |side| function(side, names))?;
    field(
        f,
        "region",
        format!("{}: {}, on the principal branch", region.name(), region.inequality("s")),
    )?;
    question(f, names, asked)?;
    match claim {
        QuasiClaim::Check { ruling } => judgement(f, names, ruling),
        QuasiClaim::Range { intervals: all } => intervals(f, all),
        QuasiClaim::Radius { reach: own } => reach(f, names, own),
        QuasiClaim::Map { boxes } => boxes.iter().try_for_each(|own| {
            let verdict = own.stable.map_or("undecided", |stable| {
                if stable {
                    "stable"
                } else if names.len() > 2 {
                    "not for all"
                } else {
                    "not stable"
                }
            });
            field(
                f,
                verdict,
                format!(
                    "{} and {}",
                    between(&names[0], &own.bounds[0]),
                    between(&names[1], &own.bounds[1])
                ),
            )
        }),
        QuasiClaim::Norm { stability, summit, .. } => {
            judgement(f, names, stability)?;
            let Some(summit) = summit else { return Ok(()) };
            let member = if names.is_empty() {
                String::new()
            } else {
                format!(", with {}", values(names, &summit.member))
            };
            field(
                f,
                "gain",
                format!("at least {} at {} rad/s{member}", summit.lower.0, summit.frequency.0),
            )?;
            summit
                .upper
                .iter()
                .try_for_each(|upper| field(f, "gain", format!("always below {}", upper.0)))
        }
        QuasiClaim::Margins {
            closed,
            gain_crossovers,
            phase_crossovers,
            listed_to,
            delay_margin,
            window,
            gains,
        } => {
            field(f, "closed loop", format!("{}: {}", closed.name(), closed.in_words()))?;
            for (name, margin, all) in [
                ("|L| = 1", "phase margin in degrees", gain_crossovers),
                ("L < 0", "gain margin", phase_crossovers),
            ] {
                all.iter().try_for_each(|[at, size]| {
                    field(f, name, format!("at {} rad/s: {margin} {}", bounds(at), bounds(size)))
                })?;
            }
            listed_to
                .iter()
                .try_for_each(|to| field(f, "L < 0", format!("listed up to {} rad/s", to.0)))?;
            delay_margin.iter().try_for_each(|margin| field(f, "delay margin", bounds(margin)))?;
            field(
                f,
                "gains",
                window.as_ref().map_or("all".to_owned(), |window| {
                    format!("within {}, as are the listed gain margins", bounds(window))
                }),
            )?;
            intervals(f, gains)
        }
        QuasiClaim::WorstMargins { closed, reaches, phase_margin } => {
            judgement(f, names, closed)?;
            let changes = [
                "L is divided by a change from 1 to 1 + r",
                "L is multiplied by a change from 1 to 1 + r",
                "L is turned by 2*atan of a change from 0 to r",
            ];
            changes.iter().zip(reaches).try_for_each(|(change, own)| {
                field(f, "margin", change).and_then(|()| reach(f, names, own))
            })?;
            phase_margin.iter().try_for_each(|margin| {
                field(f, "phase margin", format!("{} degrees", bounds(margin)))
            })
        }
    }
}
