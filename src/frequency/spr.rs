//! `spr`: strict positive realness, and the radius within which it lasts.

use malachite::Rational;

use super::axis::{Axis, Band};
use super::edge::{Point, Quadratic, Touch};
use super::near;
use super::pose::Setting;
use super::transfer::{Transfer, against, part, stability};
use crate::algebra::dense::Poly;
use crate::algebra::list;
use crate::algebra::real::Root;
use crate::algebra::ring::{Ring, fraction};
use crate::algebra::sparse::Sparse;
use crate::certificate::{self, Claim, Problem, Proof, Spot};
use crate::input::Input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::loops::{Failure, Realness, Summit};
use crate::model::number::Number;
use crate::model::options::{Options, Quotient, Region};
use crate::model::proof::{Unchecked, unchecked};
use crate::model::subject::{Subject, to_line};
use crate::robust::member::Member;
use crate::robust::radius::{Critical, Posed, solve_affine};
use crate::robust::track::{Role, reflected};

/// Decides whether a transfer function, or every member of an affine family, is strictly positive real.
///
/// With free parameters, or a way to measure them such as [`Options::norm`], it finds the radius
/// within which that holds, about the same centre as [`radius`](crate::radius).
///
/// ```
/// assert!(stabcert::spr("(s + 1)/(s + 2)", &stabcert::Options::new())?.holds());
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn spr<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Realness, Error> {
    let budget = &Budget::of(options);
    let setting = Setting::read(input.into(), options, Quotient::ClosedLoop, None, budget)?;
    let subject = setting.only()?;
    if subject.unbounded().is_some()
        || options.norm.is_some()
        || [&options.weights, &options.gauge, &options.cone].iter().any(|flag| flag.is_some())
    {
        return radius(&setting, options, budget);
    }
    let transfer = Transfer::new(subject, budget)?;
    let (failure, certificate) = decide(&transfer, &setting.axis, budget)?;
    Ok(Realness { study: transfer.study(&setting, certificate), failure, radius: None })
}

/// A member whose real part is positive at every finite frequency, but falls faster than 1/ω².
fn falls_fast(real: &Quadratic, edge: usize) -> Option<Touch> {
    let next = Quadratic(real.0.each_ref().map(|f| f[..f.len() - 1].to_vec()));
    let shares = [next.lowest(edge, None).0.share, 0.into(), 1.into()];
    shares
        .into_iter()
        .map(|share| Point { edge, share, at: None })
        .find(|point| real.value(point) <= 0 && next.value(point) <= 0)
        .map(|point| Touch::from(&point))
}

/// The real part is positive, so some margin below it serves.
fn positive(
    transfer: &Transfer,
    real: &[Quadratic],
    budget: &Budget,
) -> Work<certificate::Realness<Number>> {
    let weight = vec![Ring::one(); 1 + usize::from(transfer.subject.is_continuous())];
    let (below, mut margin) = (transfer.squared(1, &Band::whole(), budget)?, Rational::from(1));
    let slack = |edge: usize, margin: &Rational| {
        let (p, q) = fraction(margin);
        Quadratic(real[edge].0.each_ref().map(|f| list::product(f, &weight))).combined(
            &q,
            &below[edge],
            &-p,
        )
    };
    for edge in 0..real.len() {
        while slack(edge, &margin).cuts(None, 8, budget)?.is_none()
            && !slack(edge, &margin).dips(edge, budget)?.is_empty()
        {
            margin = (&margin * &margin) >> 2u32;
        }
    }
    margin >>= 1u32;
    let cuts = (0..real.len())
        .map(|edge| slack(edge, &margin).cuts(None, usize::MAX, budget))
        .collect::<Work<Option<_>>>()?;
    Ok(certificate::Realness::Positive {
        margin: Number(margin),
        cuts: cuts
            .ok_or_else(|| Stop::Undecided("no margin was found below the real part".to_owned()))?,
    })
}

fn decide(transfer: &Transfer, axis: &Axis, budget: &Budget) -> Work<(Option<Failure>, Unchecked)> {
    let (witness, (claim, proof)) = stability(transfer.subject.clone(), axis.digits, budget)?;
    let real = transfer.on_edges(
        &Band::whole(),
        |p, q| std::mem::take(&mut against(&p[0], &q[1])[0]),
        budget,
    )?;
    let is_discrete = axis.period.is_some();
    let mut edges = real.iter().enumerate().filter(|_| witness.is_none());
    let touch = edges
        .clone()
        .find_map(|(edge, real)| real.reach(edge, is_discrete, budget).transpose())
        .transpose()?;
    let touch = touch.or_else(|| edges.find_map(|(edge, real)| falls_fast(real, edge)));
    let (failure, realness) = match (witness, touch) {
        (Some(witness), _) => {
            (Some(Failure::Unstable(witness)), certificate::Realness::Unstable {})
        }
        (_, Some(touch)) => {
            let (member, spot) = transfer.spot(&touch, axis.digits, budget)?;
            (
                Some(Failure::Reaches { frequency: axis.at_square(touch.at, budget)?, member }),
                certificate::Realness::Reaches { spot },
            )
        }
        _ => (None, positive(transfer, &real, budget)?),
    };
    let member = if let Some(Failure::Reaches { member, .. }) = &failure {
        Some(member.iter().map(near::bounds).collect())
    } else {
        None
    };
    let claim = Claim::Spr { holds: failure.is_none(), stability: claim, member };
    Ok((
        failure,
        unchecked(
            Problem::Spr { system: transfer.subject.to_uncertain() },
            claim,
            Proof::Spr { stability: proof, realness },
        ),
    ))
}

/// The real part as an even polynomial in s, which has a root on the axis where that part is zero,
/// with the denominator's leading coefficient in `nonzero`.
fn even_part(subject: &Subject, budget: &Budget) -> Work<Subject> {
    let [n, d] = subject
        .sides
        .each_ref()
        .map(|side| if subject.is_continuous() { Ok(side.clone()) } else { to_line(side, budget) });
    let (n, mut d) = (n?, d?);
    let [mut real, _] = against(&n, &d);
    real.pop_if(|top| top.is_zero() && subject.is_continuous());
    let mut characteristic: Vec<Sparse> =
        reflected(real).into_iter().flat_map(|c| [c, Sparse::zero()]).collect();
    characteristic.pop();
    let mut even = Subject { characteristic, nonzero: d.split_off(d.len() - 1), ..subject.clone() };
    even.statement.region = Region::Hurwitz;
    Ok(even)
}

fn nearest(
    Critical { value, lower, family, member, contact, .. }: Critical,
    axis: &Axis,
    budget: &Budget,
) -> Work<(Summit, [Number; 2], Spot<Number>)> {
    let square = contact
        .filter(|(track, _)| {
            !matches!(family.tracks[*track].role, Role::Undefined | Role::End(_, true))
        })
        .map(|(_, x)| x);
    let mut member = Member {
        theta: square.clone().unwrap_or(Root::rational(0.into())),
        curve: member.curve,
        why: (),
    };
    let (values, mut shown) = member.values(&family, axis.digits, budget)?;
    let real = reflected(family.characteristic.iter().step_by(2).cloned().collect());
    let along = crate::algebra::evaluate::composed(&real, &member.coordinates(&family), budget)?;
    shown.extend([Poly::small(&[0, 1]), Sparse::from_coefficients(&along, 0).to_dense(0)]);
    let spot = Spot { at_end: square.is_none(), ..member.settled(&family, shown, budget)? };
    let bounds = [lower, value.upper.clone()].map(Number);
    Ok((Summit { value, frequency: axis.at_square(square, budget)?, member: values }, bounds, spot))
}

pub fn radius(setting: &Setting, options: &Options, budget: &Budget) -> Result<Realness, Error> {
    let (subject, axis) = (setting.only()?, &setting.axis);
    if subject.parameters.is_empty() || !subject.hulls.is_empty() {
        return Err(Error::input(
            "a radius of positive realness needs parameters to perturb, and no hull",
        )
        .help("write them into the function, as in (s + 1 + a)/(s + 2)"));
    }
    if subject.sides.iter().all(|side| !side.iter().all(Sparse::is_constant)) {
        return Err(Error::input("a radius of positive realness takes parameters in the numerator or in the denominator, and not in both").help("with an interval for each in --where, and no --norm, `spr` decides that box"));
    }
    let posed = Posed::of(subject.clone(), options, budget)?;
    let centre = Subject {
        intervals: posed.centre.iter().map(|value| Some([value.clone(), value.clone()])).collect(),
        ..subject.clone()
    };
    let transfer = Transfer::new(&centre, budget)?;
    let (failure, certificate) = decide(&transfer, axis, budget)?;

    let (mut below, mut reached) = (None, None);
    let mut shown = posed.subject.clone();
    shown.statement.warnings.dedup();
    let posed = Posed { subject: even_part(subject, budget)?, ..posed };
    if failure.is_none() {
        let lead = &posed.subject.characteristic[posed.subject.degree()..];
        if crate::algebra::evaluate::values(
            lead,
            &posed.centre.iter().map(fraction).collect::<Vec<_>>(),
        )[0]
        .is_zero()
        {
            return Err(Error::input("the centre is strictly proper, and the least change of a parameter makes it biproper").help("keep the parameters out of the numerator's highest power"));
        }
        let found = solve_affine(&posed, &posed.at(&1.into(), budget)?, axis.digits, budget)?;
        (below, reached) = (
            found.below,
            found.critical.map(|critical| nearest(critical, axis, budget)).transpose()?,
        );
    }
    let (claim, proof) = part(certificate);
    let certificate = unchecked(
        Problem::SprRadius {
            family: subject.to_certificate(),
            centre: posed.centre.iter().cloned().map(Number).collect(),
            norm: posed.norm.clone(),
        },
        Claim::SprRadius {
            centre: claim,
            bounds: reached.as_ref().map(|own| own.1.clone()),
            member: reached.as_ref().map(|own| own.0.member.iter().map(near::bounds).collect()),
        },
        Proof::SprRadius { centre: proof, below, spot: reached.as_ref().map(|own| own.2.clone()) },
    );
    let study =
        crate::model::loops::Study { subject: shown, ..transfer.study(setting, certificate) };
    Ok(Realness { study, failure, radius: Some((posed.norm, reached.map(|own| own.0))) })
}
