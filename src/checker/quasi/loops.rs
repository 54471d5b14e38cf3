//! Gains and margins of a loop with fractional orders or delays (`proofs/quasi.md`).

use super::crossings::{self, excess, is_dominated};
use super::frame::value;
use super::function::{Function, scalar};
use super::member::{STABLE, judge, require_fate, require_reach};
use super::paving::with_unit_disc;
use super::ratio::{self, Ratio, Span, is_within, point};
use super::scale::Scale;
use super::{cover, different_kinds, require_intervals, zeros};
use crate::certificate::{Bounds, Cover, Numeral, QuasiClaim, QuasiProof, Region, Summit};
use crate::checker::ball::Ball;
use crate::checker::{Checked, Meter, Rejection, require};

/// A real numerator and denominator, in the region `hurwitz`.
pub struct Loop<'a> {
    pub numerator: Function<'a>,
    pub denominator: Function<'a>,
    pub block: Vec<Span>,
}

fn require_bounds<'a>(
    claimed: impl IntoIterator<Item = &'a Bounds<Numeral>>,
    own: &[Span],
    meter: &Meter,
) -> Checked<()> {
    let claimed = claimed
        .into_iter()
        .map(|bounds| ratio::span(bounds, meter))
        .collect::<Checked<Vec<_>>>()?;
    require!(
        claimed.len() == own.len()
            && own.iter().zip(&claimed).all(|(own, claimed)| is_within(own, claimed)),
        "a crossover or a margin does not follow"
    );
    Ok(())
}

impl Loop<'_> {
    /// Establishes both bounds on the greatest gain over the band, and returns them.
    pub fn require_summit(
        &self,
        (from, to): (&Ratio, Option<&Ratio>),
        summit: &Summit<Numeral>,
        cover: Option<&Cover<Numeral>>,
        bits: u32,
    ) -> Checked<(Ratio, Option<Ratio>)> {
        let meter = self.numerator.meter;
        let (lower, frequency) =
            (Ratio::read(&summit.lower, meter)?, Ratio::read(&summit.frequency, meter)?);
        require!(
            from.sign() >= 0 && *from <= frequency && to.is_none_or(|to| frequency <= *to),
            "the frequency is not in the band"
        );
        let member = cover::member(&summit.member, &self.block, meter)?;
        let [n, d] = [self.numerator.at(&member)?, self.denominator.at(&member)?];
        require!(self.numerator.is_defined(&self.block)?, "an order or a delay may be negative");
        let is_reached = if frequency.is_zero() {
            n.at_origin()?.abs() >= &lower * &d.at_origin()?.abs()
        } else {
            let scale = Scale::new(bits, &Region::Hurwitz, meter)?;
            let t = scale.log(&frequency)?;
            let ([least, _], [_, most]) =
                (value(&n, &t, &scale)?.modulus(), value(&d, &t, &scale)?.modulus());
            lower.sign() <= 0 || Ratio::whole(least) >= &lower * &Ratio::whole(most)
        };
        require!(is_reached, "the member does not reach the lower bound");
        require!(
            summit.upper.is_some() == cover.is_some(),
            "a bound and its proof do not come together"
        );
        let Some((upper, cover)) = summit.upper.as_ref().zip(cover) else {
            return Ok((lower, None));
        };
        let upper = Ratio::read(upper, meter)?;
        require!(upper.sign() > 0, "the upper bound is not positive");
        let (wider, block) =
            with_unit_disc([&self.denominator, &self.numerator], &upper, &self.block)?;
        cover::exclude(&wider, &block, (from, to), cover)?;
        Ok((lower, Some(upper)))
    }

    /// Each frequency of unit gain and its phase margin in turn, and the delay that would close each.
    fn unit_gains(
        &self,
        proof: &crate::certificate::Zeros<Numeral>,
    ) -> Checked<(Vec<Span>, Vec<Span>)> {
        let (n, d) = (&self.numerator, &self.denominator);
        let scale = &Scale::new(proof.bits, &Region::Hurwitz, n.meter)?;
        require!(proof.endless, "the crossovers of the gain are not complete");
        let (mut crossovers, mut delays) = (Vec::new(), Vec::new());
        if let Some(gain) =
            n.at_origin()?.over(&d.at_origin()?).filter(|gain| gain.abs() == Ratio::whole(1))
        {
            crossovers.extend([0, 90 * (gain.sign() + 1)].map(|x| point(&Ratio::whole(x))));
        }
        for zeros::Zero { t, .. } in zeros::check(&excess(d, n)?, proof, scale)?.0 {
            let (frequency, opposite) = (
                scale.exp(&t)?,
                scale.over(&value(n, &t, scale)?, &value(d, &t, scale)?)?.negated(),
            );
            let margin = scale.angle(&opposite)?;
            require!(
                margin.width() + &scale.pi.radius < scale.pi.centre.re,
                "a phase margin may be half a turn"
            );
            crossovers.extend([scale.span(&frequency), scale.degrees(&margin)?]);
            let lag = match margin.sign() {
                0 => Ball { radius: margin.radius + scale.pi.size() * 2, ..margin },
                1 => margin,
                _ => margin.plus(&scale.turns(&1.into())),
            };
            delays.push(scale.span(&scale.over(&lag, &frequency)?));
        }
        Ok((crossovers, delays))
    }

    pub fn require_margins(
        &self,
        claim: &QuasiClaim<Numeral>,
        proof: &QuasiProof<Numeral>,
    ) -> Checked<()> {
        let (n, d, region, meter) =
            (&self.numerator, &self.denominator, &Region::Hurwitz, self.numerator.meter);
        let (one, closed_loop) = (scalar(1, 0), n.clone().plus(d)?);
        let raised =
            d.extended(&[([0], one.clone())])?.plus(&n.extended(&[([1], one.clone())])?)?;
        match (claim, proof) {
            (
                QuasiClaim::Margins {
                    closed,
                    gain_crossovers,
                    phase_crossovers,
                    listed_to,
                    delay_margin,
                    window,
                    gains,
                },
                QuasiProof::Margins { closed: grounds, unit_gain, gains: gains_proof },
            ) => {
                require!(
                    closed_loop.count == 0 && self.block.is_empty(),
                    "a family has no list of crossovers"
                );
                require_fate(&closed_loop, *closed, grounds, region)?;
                let domain =
                    window.as_ref().map(|window| ratio::span(window, meter)).transpose()?;
                let solved = crossings::check(
                    &raised,
                    &domain.clone().map_or([None, None], |ends| ends.map(Some)),
                    gains_proof,
                )?;
                require_intervals(gains, &solved.stable, meter)?;

                let (crossovers, delays) = self.unit_gains(unit_gain)?;
                require_bounds(gain_crossovers.iter().flatten(), &crossovers, meter)?;
                let end = |side: usize| delays.iter().map(|span| span[side].clone()).min();
                let has_margin = *closed == STABLE && is_dominated(d, n)?;
                let least = end(0).zip(end(1)).filter(|_| has_margin).map(Span::from);
                require_bounds(delay_margin, least.as_slice(), meter)?;

                let mut negative = Vec::new();
                for (frequency, gain) in
                    solved.criticals.into_iter().filter_map(|own| Some((own.frequency?, own.at)))
                {
                    require!(gain[0].sign() == gain[1].sign(), "a gain margin may be 0");
                    let is_listed =
                        gain[0].sign() > 0 && domain.iter().all(|ends| gain[0] <= ends[1]);
                    negative.extend(is_listed.then_some([frequency, gain]).into_iter().flatten());
                }
                require_bounds(phase_crossovers.iter().flatten(), &negative, meter)?;
                let claimed = listed_to.as_ref().map(|to| Ratio::read(to, meter)).transpose()?;
                require!(
                    match &domain {
                        Some(window) =>
                            window[0].sign() <= 0
                                && claimed.is_none()
                                && solved.reach.is_none_or(|reach| is_within(window, &reach)),
                        None => solved
                            .listed_to
                            .is_none_or(|own| claimed.is_some_and(|claimed| claimed <= own)),
                    },
                    "the crossovers of the phase are not complete"
                );
                Ok(())
            }
            (
                QuasiClaim::WorstMargins { closed, reaches, phase_margin },
                QuasiProof::WorstMargins { closed: grounds, reaches: proofs },
            ) => {
                let wanted = if judge(&closed_loop, &self.block, (closed, grounds), region)? {
                    3
                } else {
                    0
                };
                require!(
                    reaches.len() == wanted && proofs.len() == wanted,
                    "a stable family has three margins"
                );
                let lowered =
                    d.extended(&[([1], one.clone())])?.plus(&n.extended(&[([0], one.clone())])?)?;
                let turned = d
                    .extended(&[([0], one.clone()), ([1], scalar(0, -1))])?
                    .plus(&n.extended(&[([0], one), ([1], scalar(0, 1))])?)?;
                let rates = [
                    vec![point(&Ratio::whole(0)); self.block.len()],
                    vec![[0, 1].map(Ratio::whole)],
                ]
                .concat();
                let mut sizes = [None, None];
                for ((function, start), part) in [(lowered, 1), (raised, 1), (turned, 0)]
                    .into_iter()
                    .zip(reaches.iter().zip(proofs))
                {
                    let block = [&self.block[..], &[point(&Ratio::whole(start))]].concat();
                    sizes = require_reach(&function, [&block, &rates], part, region)?;
                }
                let Some(claimed) = phase_margin else { return Ok(()) };
                let [Some(low), Some(high)] = sizes else {
                    return Err(Rejection::new("the phase margin has no bounds"));
                };
                let bits = proofs
                    .last()
                    .and_then(|proof| proof.cover.as_ref())
                    .map_or(0, |cover| cover.bits);
                let scale = Scale::new(bits, region, meter)?;
                let degrees = |tangent: Ratio| {
                    scale.degrees(
                        &scale
                            .angle(&scale.complex(&[Ratio::whole(1), tangent]))?
                            .times_ratio(2, 1),
                    )
                };
                let ([low, _], [_, high]) = (degrees(low)?, degrees(high)?);
                require_bounds([claimed], &[[low, high]], meter)
            }
            _ => Err(different_kinds()),
        }
    }
}
