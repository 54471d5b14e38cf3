//! The perturbations that make an affine track zero and are locally least, as algebraic numbers.
//!
//! Within the span of a face, such a perturbation is at the frequency 0, or where its size is
//! stationary, or where every vector of the face is parallel to the centre's value. The last kind is
//! isolated, and no grid finds it.

use malachite::{Integer, Rational};

use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::real::{Root, excess, roots_within, value_at};
use crate::model::budget::{Budget, Work};
use crate::robust::faces::{Face, Vector, cross, dot};

/// Polynomials in the frequency: numerators, and then their denominator.
pub type Quotients = Vec<Poly<Integer>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Size {
    /// Of weights that are not negative.
    Sum,
    /// The squared length, with weights of either sign.
    Ball,
    /// The squared length, with weights that are not negative.
    Cone,
}

/// Both denominators are positive at the frequency.
#[derive(Clone)]
pub struct Contact {
    pub track: usize,
    pub frequency: Root,
    pub change: Quotients,
    size: Quotients,
}

/// The greatest common divisor, unless all are zero.
fn common_factor(list: &[Poly<Integer>], budget: &Budget) -> Work<Option<Poly<Integer>>> {
    let mut nonzero = list.iter().filter(|p| !p.is_zero());
    let Some(first) = nonzero.next() else { return Ok(None) };
    let step = |common: Poly<Integer>, p| {
        if common.degree() == 0 { Ok(common) } else { gcd(&common, p, budget).map(|pair| pair.0) }
    };
    Ok(Some(nonzero.try_fold(first.clone(), step)?.primitive().0))
}

fn cancelled(list: Quotients, budget: &Budget) -> Work<Quotients> {
    let Some(common) = common_factor(&list, budget)? else { return Ok(list) };
    list.into_iter().map(|p| Ok(p.checked_over(&common, budget)?.unwrap_or(p))).collect()
}

/// `None` if the denominator is zero there.
fn oriented(list: &Quotients, at: &mut Root, budget: &Budget) -> Work<Option<Quotients>> {
    let sign = at.sign_of(&list[list.len() - 1], budget)?;
    Ok((sign != 0).then(|| list.iter().map(|p| p.scaled(&sign.into())).collect()))
}

/// Their `change` has the weight of each vector of the face.
pub fn contacts(
    track: usize,
    centre: &Vector,
    face: &Face,
    kind: Size,
    budget: &Budget,
) -> Work<Vec<Contact>> {
    // Each solution holds at the roots of its locus, or without one at every frequency.
    let mut solutions = Vec::new();
    if !face.determinant.is_zero() {
        solutions.push((
            face.weights.clone(),
            face.determinant.clone(),
            face.squared_length.clone(),
            None,
        ));
    }
    if kind != Size::Sum || face.vectors.len() == 1 {
        let (square, along) = (dot(centre, centre), |list: &[Vector]| {
            list.iter().map(|w| dot(w, centre)).collect::<Vec<_>>()
        });
        let (duals, own) = (along(&face.duals), along(&face.vectors));
        let total =
            duals.iter().zip(&own).fold(Poly::small(&[]), |sum, (u, w)| sum.plus(&u.times(w)));
        let locus = common_factor(
            &face.vectors.iter().map(|w| cross(centre, w)).collect::<Vec<_>>(),
            budget,
        )?;
        let weights = duals.iter().map(|u| u.times(&square).negated()).collect();
        solutions.push((weights, total, square.times(&square).scaled(&face.scale), locus));
    }

    let mut found = Vec::new();
    for (weights, denominator, length, locus) in
        solutions.into_iter().filter(|solution| !solution.1.is_zero())
    {
        let top = if kind == Size::Sum {
            weights.iter().fold(Poly::small(&[]), Poly::plus)
        } else {
            length
        };
        let (mut change, mut size) =
            ([weights, vec![denominator.clone()]].concat(), vec![top, denominator]);
        let places = match locus {
            Some(locus) => vec![locus],
            None => {
                (change, size) = (cancelled(change, budget)?, cancelled(size, budget)?);
                vec![
                    Poly::small(&[0, 1]),
                    cross(
                        &[size[0].clone(), size[1].clone()],
                        &[size[0].derivative(), size[1].derivative()],
                    ),
                ]
            }
        };
        'places: for (_, mut frequency) in roots_within(&places, &0.into(), None, budget)? {
            let Some((change, size)) = oriented(&change, &mut frequency, budget)?.zip(oriented(
                &size,
                &mut frequency,
                budget,
            )?) else {
                continue;
            };
            for weight in change.iter().filter(|_| kind != Size::Ball) {
                if frequency.sign_of(weight, budget)? < 0 {
                    continue 'places;
                }
            }
            found.push(Contact { track, frequency, change, size });
        }
    }
    Ok(found)
}

/// The least contact so far, and its size.
#[derive(Default)]
pub struct Least(pub Option<(Contact, Root)>);

impl Least {
    /// Estimates only set the order. A contact is dropped on an exact comparison.
    pub fn offer(&mut self, mut contacts: Vec<Contact>, budget: &Budget) -> Work<()> {
        let narrow = Rational::from(1) >> 80u32;
        contacts
            .iter_mut()
            .try_for_each(|contact| contact.frequency.refine_to_relative_width(&narrow, budget))?;
        contacts.sort_by_cached_key(|Contact { frequency, size, .. }| {
            value_at(&size[0], &frequency.lower) / value_at(&size[1], &frequency.lower)
        });
        for mut contact in contacts {
            let (top, bottom) = (&contact.size[0], &contact.size[1]);
            if let Some((_, least)) = &self.0
                && contact.frequency.sign_of(&excess(top, bottom, &least.upper), budget)? >= 0
            {
                continue;
            }
            let mut size = contact.frequency.ratio(top, bottom, budget)?;
            size.refine_to_relative_width(&narrow, budget)?;
            if self
                .0
                .as_mut()
                .map(|(_, least)| size.compare(least, budget))
                .transpose()?
                .is_none_or(|order| order.is_lt())
            {
                self.0 = Some((contact, size));
            }
        }
        Ok(())
    }
}
