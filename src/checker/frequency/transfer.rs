//! A real transfer function N/D over a set, and its forms along the boundary (`proofs/frequency.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::certificate::{
    self, Complex, Frequency, Numeral, Region, Set, System, Term, Terms, Uncertain,
};
use crate::checker::number::{self, Fraction, real};
use crate::checker::parametric::family::{self, Family};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::walls::even_and_odd;
use crate::checker::robust::body::{self, Body, Vertex};
use crate::checker::robust::range::merged_blocks;
use crate::checker::robust::track::reflected;
use crate::checker::statement::fresh;
use crate::checker::{Checked, Meter, Rejection, require};

/// Ascending, with a formal degree.
pub type Form = Vec<Multi>;
type Written = certificate::Family<Numeral>;

/// The loop D + K·N, or with `is_phase` (1 + iK)·D + (1 - iK)·N, with K as its first parameter.
pub fn closed_with_gain(source: &Written, is_phase: bool) -> Checked<Written> {
    let System::TransferFunction { numerator, denominator } = &source.system else {
        return Err(Rejection::new("the system is no transfer function"));
    };
    require!(
        numerator.len() == denominator.len()
            && source.nonzero.is_empty()
            && matches!(source.region, Region::Hurwitz | Region::Schur),
        "a transfer function has two lists of one length, nothing in `nonzero`, and the region hurwitz or schur"
    );
    let times = |terms: &Terms<Numeral>, is_numerator: bool| {
        let mut product = Vec::new();
        for Term(c, exponents) in terms {
            let Complex::Real(Numeral(text)) = c else {
                return Err(Rejection::new("the transfer function is not real"));
            };
            let raised = |power: u32| [&[power], &exponents[..]].concat();
            product.push(Term(c.clone(), raised((is_numerator && !is_phase).into())));
            if is_phase && !text.starts_with('0') {
                let opposite = text.strip_prefix('-').map_or(format!("-{text}"), str::to_owned);
                product.push(Term(
                    Complex::Parts(
                        ["0", if is_numerator { &opposite } else { text }]
                            .map(|part| Numeral(part.to_owned())),
                    ),
                    raised(1),
                ));
            }
        }
        Ok(product)
    };
    let side = |list: &[Terms<Numeral>], is_numerator| {
        list.iter().map(|terms| times(terms, is_numerator)).collect::<Checked<_>>()
    };
    Ok(Written {
        parameters: [&[fresh("K", &source.parameters)], &source.parameters[..]].concat(),
        system: System::Feedback {
            numerator: side(numerator, true)?,
            denominator: side(denominator, false)?,
        },
        ..source.clone()
    })
}

pub fn with_interval(first: [Numeral; 2], set: &Set<Numeral>) -> Set<Numeral> {
    Set { intervals: [&[first], &set.intervals[..]].concat(), hulls: set.hulls.clone() }
}

/// N and D from D + K·N, where K is the first variable. They must be affine.
pub fn sides_of(list: &[Multi], meter: &Meter) -> Checked<[Form; 2]> {
    let split = list.iter().map(|c| c.coefficients_in(0, meter)).collect::<Checked<Vec<_>>>()?;
    let is_affine = split
        .iter()
        .flatten()
        .flat_map(Multi::terms)
        .all(|(exponents, _)| exponents.iter().sum::<u32>() <= 1);
    require!(is_affine, "the family is not affine");
    Ok([1, 0].map(|power| {
        split.iter().map(|parts| parts.get(power).cloned().unwrap_or_default()).collect()
    }))
}

/// The first coordinate of the body stands for K, and occurs in nothing here.
pub struct Transfer<'a> {
    pub body: Body,
    pub edges: Vec<[Vertex; 2]>,
    /// N and D as given.
    pub given: [Form; 2],
    /// The same on the half-plane.
    pub sides: [Form; 2],
    pub is_discrete: bool,
    pub meter: &'a Meter,
}

pub fn on_line(given: &[Form; 2], is_discrete: bool, meter: &Meter) -> Checked<[Form; 2]> {
    let mapped =
        |side: &Form| if is_discrete { family::to_line(side, meter) } else { Ok(side.clone()) };
    Ok([mapped(&given[0])?, mapped(&given[1])?])
}

impl<'a> Transfer<'a> {
    pub fn read(Uncertain { family, set }: &Uncertain<Numeral>, meter: &'a Meter) -> Checked<Self> {
        let family = Family::read(&closed_with_gain(family, false)?, meter)?;
        let body = Body::of_set(
            &with_interval(["0", "1"].map(|end| Numeral(end.to_owned())), set),
            &family,
            1,
            meter,
        )?;
        let (family, is_discrete) =
            (body.pull_back(&family, meter)?, family.region == Region::Schur);
        let given = sides_of(&family.characteristic, meter)?;

        let edges = Some(body::edges(&merged_blocks(&family, &body, meter)?)?)
            .filter(|edges| !edges.is_empty());
        meter.charge(64 * (edges.as_ref().map_or(0, Vec::len) * body.count) as u128, 0)?;
        Ok(Self {
            edges: edges.unwrap_or_else(|| vec![Default::default()]),
            body,
            sides: on_line(&given, is_discrete, meter)?,
            given,
            is_discrete,
            meter,
        })
    }
}

/// The sum of the forms times the factors, as long as the longest.
pub fn combination(terms: &[(BigInt, &Form)], meter: &Meter) -> Checked<Form> {
    let mut sum =
        vec![Multi::default(); terms.iter().map(|(_, form)| form.len()).max().unwrap_or(0)];
    for (factor, form) in terms {
        for (total, c) in sum.iter_mut().zip(*form) {
            *total = Multi::constant(factor.clone()).times(c, meter)?.plus(total);
        }
    }
    Ok(sum)
}

/// The form times a polynomial with these ascending coefficients.
pub fn times(form: &Form, factor: &[i8], meter: &Meter) -> Checked<Form> {
    family::product(form, &factor.iter().map(|&c| Multi::constant(c)).collect::<Form>(), meter)
}

/// The real part of p·conj(q) on the axis, and ω times its imaginary part, in x = ω². Both have the
/// formal degree of p and q.
pub fn against(p: &Form, q: &Form, meter: &Meter) -> Checked<[Form; 2]> {
    let [[pe, po], [qe, qo]] = [p, q].map(|side| even_and_odd(side).map(|part| reflected(&part)));
    let raised = |a: &Form, b: &Form| {
        Checked::Ok([vec![Multi::default()], family::product(a, b, meter)?].concat())
    };
    let mut parts = [
        combination(
            &[(1.into(), &family::product(&pe, &qe, meter)?), (1.into(), &raised(&po, &qo)?)],
            meter,
        )?,
        combination(&[(1.into(), &raised(&po, &qe)?), ((-1).into(), &raised(&pe, &qo)?)], meter)?,
    ];
    parts.iter_mut().for_each(|part| part.resize(p.len(), Multi::default()));
    Ok(parts)
}

pub fn squared(p: &Form, meter: &Meter) -> Checked<Form> {
    against(p, p, meter).map(|[square, _]| square)
}

/// The frequencies from the first to the second, each with a denominator that may be 0.
#[derive(Clone)]
pub struct Band([Fraction; 2]);

impl Band {
    pub fn read(ends: [&Frequency<Numeral>; 2]) -> Checked<Self> {
        let end = |[p, q]: &Frequency<Numeral>| {
            let (p, q) = (number::integer(p)?, number::integer(q)?);
            require!(
                !p.is_negative() && !q.is_negative() && !(&p + &q).is_zero(),
                "a frequency is negative or is no number"
            );
            Ok((p, q))
        };
        let [from, to] = [end(ends[0])?, end(ends[1])?];
        require!(&from.0 * &to.1 <= &to.0 * &from.1, "a band's ends are in the wrong order");
        Ok(Self([from, to]))
    }

    pub fn whole() -> Self {
        Self([(0.into(), 1.into()), (1.into(), 0.into())])
    }

    pub fn is_point(&self) -> bool {
        self.0[0] == self.0[1]
    }

    /// The band of x = ω².
    pub fn squared(&self) -> Self {
        Self(self.0.clone().map(|(p, q)| (&p * &p, &q * &q)))
    }

    /// The form in a variable that runs over [0, ∞] on the band, or its one value at a point.
    pub fn restrict(&self, form: &Form, meter: &Meter) -> Checked<Form> {
        let [(p, q), (r, t)] = self.0.clone();
        let slope = |value: BigInt| real(if self.is_point() { BigInt::zero() } else { value });
        let mut restricted =
            family::substitute(form, [real(p), slope(r)], [real(q), slope(t)], meter)?;
        restricted.truncate(if self.is_point() { 1 } else { form.len() });
        Ok(restricted)
    }
}

/// The values of forms with no variable, as integers.
pub fn constants(form: &Form, meter: &Meter) -> Checked<Vec<BigInt>> {
    require!(
        form.iter().all(|c| c.width() == 0),
        "the claim is for one system, and this is a family"
    );
    Ok(multi::values(form, &[], meter)?.into_iter().map(|c| c.re).collect())
}
