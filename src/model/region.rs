//! Where the roots of a stable system lie, and the maps that take each piece of a region to the
//! half-plane or the unit disc (`proofs/regions.md`).

use std::fmt;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use super::budget::{Budget, Work};
use super::error::Error;

use super::system::{cleared, common_denominator};
use crate::algebra::list::{composed, product};
use crate::algebra::ring::{Ring, fraction};
use crate::certificate::{self, Complex, Numeral};

/// Where the roots of a stable system lie. It prints as, and parses from, its command-line name.
///
/// ```
/// use stabcert::{Options, Region};
///
/// let region = "damping:0.7".parse::<Region>()?.and("halfplane:-1".parse()?);
/// let answer = stabcert::check("s^2 + 4s + 5", &Options::new().region(region))?;
/// assert_eq!(answer.stable(), Some(true));
/// # Ok::<(), stabcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// |z| < 1, for discrete time.
    Schur,
    /// Re s < 0, for continuous time.
    Hurwitz,
    /// |z| > 1 with infinity, for polynomials in a delay or lag operator.
    Outside,
    /// `halfplane:X`, `disc:C,R`, `delta:T`, `damping:ZETA`, `parabola:X,A`, or an intersection.
    /// Make one by parsing, or with [`Region::and`].
    #[non_exhaustive]
    Other(#[doc(hidden)] Shape),
}

/// The pieces of a region other than the three usual ones, each with its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape(Vec<(Piece, String)>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Re s < vertex - opening·(Im s)², which is a half-plane for the opening 0.
    Line {
        vertex: Rational,
        opening: Rational,
    },
    Disc {
        centre: GaussianRational,
        radius: Rational,
    },
    Outside,
    /// The damping ratio, strictly between 0 and 1.
    Sector(Rational),
}

impl Region {
    const STANDARD: [Self; 3] = [Self::Schur, Self::Hurwitz, Self::Outside];

    pub(crate) fn of(piece: Piece, name: String) -> Self {
        let standard = Self::STANDARD.into_iter().find(|known| known.pieces()[0] == piece);
        standard.unwrap_or_else(|| Self::Other(Shape(vec![(piece, name)])))
    }

    /// Each piece with its command-line name.
    pub(crate) fn named_pieces(&self) -> Vec<(Piece, String)> {
        let (piece, name) = match self {
            Self::Schur => (Piece::Disc { centre: 0.into(), radius: 1.into() }, "schur"),
            Self::Hurwitz => (Piece::Line { vertex: 0.into(), opening: 0.into() }, "hurwitz"),
            Self::Outside => (Piece::Outside, "outside"),
            Self::Other(Shape(pieces)) => return pieces.clone(),
        };
        vec![(piece, name.to_owned())]
    }

    pub(crate) fn pieces(&self) -> Vec<Piece> {
        self.named_pieces().into_iter().map(|(piece, _)| piece).collect()
    }

    /// The intersection of the two.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        let (mut all, known) = (self.named_pieces(), self.pieces());
        all.extend(other.named_pieces().into_iter().filter(|(piece, _)| !known.contains(piece)));
        if all.len() == known.len() { self } else { Self::Other(Shape(all)) }
    }

    pub(crate) fn is_standard(&self) -> bool {
        !matches!(self, Self::Other(_))
    }

    /// Whether infinity lies on the boundary of one of its pieces.
    pub(crate) fn is_continuous(&self) -> bool {
        self.pieces().iter().any(Piece::is_continuous)
    }

    /// Whether a transfer function's lists are powers of the variable, and not delays.
    pub(crate) fn takes_powers(&self) -> bool {
        self.named_pieces()
            .iter()
            .any(|(piece, name)| piece.is_continuous() || name.starts_with("delta"))
    }

    /// The piece, if the roots on the boundary are those of its image, one for one.
    pub(crate) fn only_curve(&self) -> Option<Piece> {
        let [piece] = self.pieces().try_into().ok()?;
        Some(piece).filter(|piece| !matches!(piece, Piece::Sector(_)))
    }

    pub(crate) fn require_standard(&self, what: &str) -> Result<(), Error> {
        match self {
            Self::Other(_) => Err(Error::input(format!(
                "{what} takes only the regions schur, hurwitz and outside, and not {self}"
            ))),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.named_pieces().into_iter().map(|(_, name)| name).collect();
        f.pad(&names.join(" and "))
    }
}

impl From<&Region> for certificate::Region {
    fn from(region: &Region) -> Self {
        let mut pieces: Vec<Self> = region.pieces().iter().map(Piece::to_certificate).collect();
        if pieces.len() == 1 { pieces.remove(0) } else { Self::Intersection(pieces) }
    }
}

impl Piece {
    fn to_certificate(&self) -> certificate::Region {
        use certificate::Region as Written;
        let written = |x: &Rational| Numeral(x.to_string());
        match self {
            Self::Line { vertex, opening } if *opening != 0 => {
                Written::Parabola { vertex: written(vertex), opening: written(opening) }
            }
            Self::Line { vertex, .. } if *vertex != 0 => Written::Halfplane(written(vertex)),
            Self::Line { .. } => Written::Hurwitz,
            Self::Disc { centre, radius }
                if *radius == 1 && centre.real == 0 && centre.imaginary == 0 =>
            {
                Written::Schur
            }
            Self::Disc { centre, radius } => Written::Disc {
                centre: match centre.imaginary == 0 {
                    true => Complex::Real(written(&centre.real)),
                    false => Complex::Parts([&centre.real, &centre.imaginary].map(written)),
                },
                radius: written(radius),
            },
            Self::Outside => Written::Outside,
            Self::Sector(ratio) => Written::Damping(written(ratio)),
        }
    }

    /// Whether its image is tested on the half-plane, and not on the disc.
    pub fn is_continuous(&self) -> bool {
        matches!(self, Self::Line { .. } | Self::Sector(_))
    }

    /// The region that its image is tested on.
    pub fn target(&self) -> Region {
        if self.is_continuous() { Region::Hurwitz } else { Region::Schur }
    }

    /// The ascending coefficients of the variable as a polynomial in the image's variable.
    pub fn map(&self) -> Option<Vec<GaussianRational>> {
        match self {
            Self::Line { vertex, opening } => {
                let square = (*opening != 0).then(|| opening.clone());
                Some([vertex.clone(), 1.into()].into_iter().chain(square).map(Into::into).collect())
            }
            Self::Disc { centre, radius } => Some(vec![centre.clone(), radius.clone().into()]),
            Self::Outside | Self::Sector(_) => None,
        }
    }

    /// A list that is stable exactly when p is. Both ascend, and have formal degrees.
    pub fn image<R: Ring + From<GaussianInteger>>(&self, p: &[R], budget: &Budget) -> Work<Vec<R>> {
        match (self, self.map()) {
            (Self::Sector(ratio), _) => turned_both_ways(&real_form(p, budget)?, ratio, budget),
            (_, Some(map)) => substituted(p, &map, budget),
            (_, None) => Ok(p.iter().rev().cloned().collect()),
        }
    }
}

/// p(map), times the map's least common denominator to the formal degree of p.
pub fn substituted<R: Ring + From<GaussianInteger>>(
    p: &[R],
    map: &[GaussianRational],
    budget: &Budget,
) -> Work<Vec<R>> {
    if map == [0, 1].map(GaussianRational::from) {
        return Ok(p.to_vec());
    }
    let scale = common_denominator(map);
    let top: Vec<R> = cleared(map, &scale).into_iter().map(R::from).collect();
    composed(p, &top, &[R::from_integer(scale.into())], budget)
}

/// p, or p·conj(p) if p is not real.
pub fn real_form<R: Ring>(p: &[R], budget: &Budget) -> Work<Vec<R>> {
    let conjugate: Vec<R> = p.iter().map(Ring::conj).collect();
    budget.poll()?;
    Ok(if conjugate == p { conjugate } else { product(p, &conjugate) })
}

/// With sin ψ = a/b: bⁿ·p(w·e^(iψ))·p(w·e^(-iψ)), with its odd part divided by cos ψ.
fn turned_both_ways<R: Ring>(p: &[R], ratio: &Rational, budget: &Budget) -> Work<Vec<R>> {
    let (n, (_, b)) = (p.len() - 1, fraction(ratio));
    budget.fit(2 * n + 1, n as u64 * b.bits())?;
    let double_angle = Rational::from(1) - ((ratio * ratio) << 1u32);
    let mut cosines = vec![Rational::from(b.pow(n as u64)); 2];
    for m in 2..=n {
        let turned = &cosines[m - 2] * &double_angle;
        cosines.push(if m == 2 { turned } else { (turned << 1u32) - &cosines[m.abs_diff(4)] });
    }
    let weights: Vec<Integer> = cosines.iter().map(|cosine| fraction(cosine).0).collect();
    budget.row(2 * n + 1, |power| {
        let term = |j: usize| {
            R::from_integer(weights[j.abs_diff(power - j)].clone())
                .times(&p[j])
                .times(&p[power - j])
        };
        (power.saturating_sub(n)..=power.min(n)).fold(R::zero(), |sum, j| sum.plus(&term(j)))
    })
}
