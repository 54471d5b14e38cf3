//! A family with free parameters, in the form that the analyses and their certificates share.

use malachite::{Integer, Rational};

use super::budget::{Budget, Work};
use super::family::Posed;
use super::number::{self, Number};
use super::options::Region;
use super::region::Piece;
use super::statement::Statement;
use super::system::Form;
use crate::algebra::cayley::{circle_image, line_image};
use crate::algebra::characteristic::{berkowitz, times_powers};
use crate::algebra::dense::Poly;
use crate::algebra::list;
use crate::algebra::ring::{Ring, Scalar, content};
use crate::algebra::sparse::Sparse;
use crate::algebra::sparse_gcd::gcd_of_all;
use crate::certificate;

/// In every polynomial here, parameter k has index k. Lists are ascending, with formal degrees.
/// With several variables a list has one entry, in which the variables follow the parameters.
#[derive(Clone, Debug)]
pub struct Subject {
    pub form: Form,
    pub parameters: Vec<String>,
    pub intervals: Vec<Option<[Rational; 2]>>,
    /// The last parameters weigh the later vertices of each hull, in groups of these sizes.
    pub hulls: Vec<usize>,
    pub statement: Statement,
    /// The user's numerator and denominator, times `scale`.
    pub sides: [Vec<Sparse>; 2],
    pub scale: Integer,
    /// Integral, and scaled as the certificate format scales it.
    pub characteristic: Vec<Sparse>,
    /// The user's characteristic polynomial is that one over this, up to a factor in the parameters.
    pub characteristic_scale: Integer,
    pub nonzero: Vec<Sparse>,
    /// The formal degree in each variable.
    pub degrees: Vec<usize>,
    /// A state matrix M/d: the entries of M row by row, then d. They have no common integer factor.
    pub matrix: Option<Vec<Sparse>>,
}

impl Subject {
    pub fn new(
        Posed { family, statement, intervals, hulls }: Posed,
        budget: &Budget,
    ) -> Work<Self> {
        let sides = family.coefficients();
        let scale = family
            .scale
            .as_constant()
            .filter(|c| c.is_real() && c.real > 0)
            .map_or_else(Integer::one, |c| c.real);
        let (characteristic, characteristic_scale) = tested(family.form, &sides, &scale);

        let needs_lead =
            family.variables == 1 && family.matrix.is_none() && statement.region != Region::Outside;
        let mut nonzero = Vec::new();
        for coefficients in family.divisor_coefficients() {
            for vanishing in common_zeros(
                coefficients,
                &characteristic,
                needs_lead,
                family.parameters.len(),
                budget,
            )? {
                if !vanishing.is_constant() && !nonzero.contains(&vanishing) {
                    nonzero.push(vanishing);
                }
            }
        }
        let degrees = family.formal_degrees();

        let subject = Self {
            form: family.form,
            parameters: family.parameters,
            intervals,
            hulls,
            statement,
            sides,
            scale,
            characteristic,
            characteristic_scale,
            nonzero,
            degrees,
            matrix: None,
        };
        family
            .matrix
            .into_iter()
            .try_fold(subject, |subject, entries| subject.with_matrix(&entries, budget))
    }

    /// The same question about other sides, over the same scale.
    pub fn with_sides(&self, form: Form, sides: [Vec<Sparse>; 2]) -> Self {
        let (characteristic, characteristic_scale) = tested(form, &sides, &self.scale);
        Self {
            form,
            degrees: vec![characteristic.len() - 1],
            sides,
            characteristic,
            characteristic_scale,
            ..self.clone()
        }
    }

    /// The characteristic polynomial becomes det(d·x·I - M).
    fn with_matrix(mut self, entries: &[Sparse], budget: &Budget) -> Work<Self> {
        let (n, last) = (self.degree(), &entries[entries.len() - 1]);
        let content = content(entries.iter().flat_map(|entry| entry.terms().map(|(_, c)| c)));
        let common = Sparse::from_integer(content * Integer::from(last.lead_sign()));
        let without_x = |entry: &Sparse| {
            entry
                .rearranged(|monomial| monomial.exponents().iter().skip(1).copied().collect())
                .over(&common)
        };
        let entries: Vec<Sparse> = entries.iter().map(without_x).collect();
        let (rows, denominator) =
            (entries[..n * n].chunks(n).map(<[_]>::to_vec).collect::<Vec<_>>(), &entries[n * n]);
        self.characteristic = times_powers(berkowitz(&rows, budget)?.iter(), denominator);
        self.scale =
            self.characteristic[n].as_constant().map_or_else(Integer::one, |lead| lead.real);
        (self.sides[1], self.characteristic_scale) =
            (self.characteristic.clone(), self.scale.clone());
        if !denominator.is_constant() && !self.nonzero.contains(&denominator.primitive()) {
            self.nonzero.push(denominator.primitive());
        }
        Ok(Self { matrix: Some(entries), ..self })
    }

    /// The set of the parameters from this index on, each of which has an interval or is a weight.
    pub fn set(&self, first: usize) -> certificate::Set<Number> {
        let intervals =
            self.intervals[first..].iter().flatten().map(|ends| ends.clone().map(Number));
        certificate::Set { intervals: intervals.collect(), hulls: self.hulls.clone() }
    }

    /// The same question about a family in one parameter.
    pub fn along_curve(
        &self,
        characteristic: Vec<Sparse>,
        nonzero: Vec<Sparse>,
        ends: [Rational; 2],
    ) -> Self {
        Self {
            form: Form::Polynomial,
            parameters: vec!["t".to_owned()],
            intervals: vec![Some(ends)],
            hulls: Vec::new(),
            sides: [Vec::new(), characteristic.clone()],
            characteristic,
            nonzero,
            matrix: None,
            ..self.clone()
        }
    }

    pub fn has_several_variables(&self) -> bool {
        !self.statement.several.is_empty()
    }

    /// Of the indices in the polynomials.
    pub fn names(&self) -> Vec<String> {
        self.parameters
            .iter()
            .chain(self.statement.several.iter().map(|(name, _)| name))
            .cloned()
            .collect()
    }

    pub fn to_multivariate(&self) -> certificate::Multivariate<Number> {
        let count = self.parameters.len();
        let [numerator, mut denominator] = self
            .sides
            .each_ref()
            .map(|side| number::terms(&side[0], &self.scale, count + self.degrees.len()));
        // A zero term states a formal degree that the values of --where took away.
        if self
            .degrees
            .iter()
            .enumerate()
            .any(|(v, &degree)| self.sides[1][0].degree(count + v) < degree)
        {
            let corner =
                vec![0; count].into_iter().chain(self.degrees.iter().map(|&degree| degree as u32));
            denominator
                .push(certificate::Term(number::complex(&Integer::zero()), corner.collect()));
        }
        let variable = |(name, region): &(String, Region)| certificate::Variable {
            name: name.clone(),
            region: region.into(),
        };
        certificate::Multivariate {
            parameters: self.parameters.clone(),
            variables: self.statement.several.iter().map(variable).collect(),
            system: self.form.system(numerator, denominator),
            nonzero: number::integral_terms(&self.nonzero, count),
        }
    }

    pub fn degree(&self) -> usize {
        self.characteristic.len() - 1
    }

    pub fn is_continuous(&self) -> bool {
        self.statement.region.is_continuous()
    }

    /// The characteristic polynomial, reversed for the region `outside`.
    pub fn oriented(&self) -> Vec<Sparse> {
        let mut p = self.characteristic.clone();
        if self.statement.region == Region::Outside {
            p.reverse();
        }
        p
    }

    /// For each piece of the region, a polynomial whose stable roots lie in the left half-plane,
    /// or else inside the circle.
    pub fn images(&self, on_line: bool, budget: &Budget) -> Work<Vec<Vec<Sparse>>> {
        let image = |piece: &Piece| {
            let image = piece.image(&self.characteristic, budget)?;
            match (piece.is_continuous(), on_line) {
                (true, false) => to_circle(&image, budget),
                (false, true) => to_line(&image, budget),
                _ => Ok(image),
            }
        };
        self.statement.region.pieces().iter().map(image).collect()
    }

    /// The product of the images.
    pub fn whole_image(&self, on_line: bool, budget: &Budget) -> Work<Vec<Sparse>> {
        Ok(self
            .images(on_line, budget)?
            .into_iter()
            .reduce(|whole, image| list::product(&whole, &image))
            .unwrap_or_default())
    }

    pub fn to_certificate(&self) -> certificate::Family<Number> {
        let count = self.parameters.len();
        let [numerator, denominator] = self
            .sides
            .each_ref()
            .map(|side| side.iter().rev().map(|c| number::terms(c, &self.scale, count)).collect());
        let system = match self.matrix.as_deref() {
            Some([entries @ .., last]) => {
                let scale = last.as_constant().map_or_else(Integer::one, |constant| constant.real);
                let row = |row: &[Sparse]| {
                    row.iter().map(|entry| number::terms(entry, &scale, count)).collect()
                };
                let denominator = (!last.is_constant()).then(|| number::terms(last, &scale, count));
                certificate::System::Matrix {
                    rows: entries.chunks(self.degree()).map(row).collect(),
                    denominator,
                }
            }
            _ => self.form.system(numerator, denominator),
        };
        certificate::Family {
            parameters: self.parameters.clone(),
            system,
            nonzero: number::integral_terms(&self.nonzero, count),
            region: (&self.statement.region).into(),
        }
    }
}

/// The characteristic polynomial, and its scale.
fn tested(form: Form, sides: &[Vec<Sparse>; 2], scale: &Integer) -> (Vec<Sparse>, Integer) {
    let tested = if form == Form::Feedback { &sides[..] } else { &sides[1..] };
    let common = tested
        .iter()
        .flatten()
        .filter(|c| !c.is_zero())
        .fold(scale.clone(), |common, c| common.gcd(&c.content()));
    let (sum, divisor) = (
        tested.iter().fold(Vec::new(), |sum, side| list::sum(sum, side)),
        Sparse::from_integer(common.clone()),
    );
    (sum.into_iter().map(|c| c.over(&divisor)).collect(), scale.clone().over(&common))
}

/// Polynomials in `count` parameters, one of which is zero wherever all the coefficients of a divisor are.
fn common_zeros(
    coefficients: Vec<Sparse>,
    characteristic: &[Sparse],
    needs_lead: bool,
    count: usize,
    budget: &Budget,
) -> Work<Vec<Sparse>> {
    let parts: Vec<Sparse> = coefficients.iter().flat_map(|c| [c.part(0), c.part(1)]).collect();
    let common = gcd_of_all(parts.clone(), budget)?;
    let rest: Vec<Sparse> =
        parts.into_iter().filter(|part| !part.is_zero()).map(|part| part.over(&common)).collect();
    // Coprime polynomials in several parameters can still vanish together. That needs no mention
    // where they include the characteristic polynomial's coefficients, which then vanish too,
    // or a leading coefficient without which no member is stable.
    let is_among = |c: &Sparse| {
        c.is_zero() || coefficients.iter().any(|known| known.primitive() == c.primitive())
    };
    if count < 2
        || rest.iter().any(Sparse::is_constant)
        || characteristic.iter().all(is_among)
        || needs_lead && characteristic.last().is_some_and(is_among)
    {
        return Ok(vec![common]);
    }
    Ok(vec![
        common,
        rest.iter().fold(Sparse::zero(), |sum, part| sum.plus(&part.norm())).primitive(),
    ])
}

pub fn to_circle(q: &[Sparse], budget: &Budget) -> Work<Vec<Sparse>> {
    Ok(circle_image(Poly::new(q.to_vec()), q.len() - 1, budget)?.padded(q.len() - 1))
}

pub fn to_line(p: &[Sparse], budget: &Budget) -> Work<Vec<Sparse>> {
    Ok(line_image(&Poly::new(p.to_vec()), p.len() - 1, budget)?.padded(p.len() - 1))
}
