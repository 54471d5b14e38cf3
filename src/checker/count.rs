//! Replays the stages of a proof and keeps the account of `proofs/README.md`.
//!
//! The signature σ(p) is the number of roots inside less the number outside.

use super::number::Gaussian;
use super::poly::Poly;
use super::region::{self, Piece};
use super::{Checked, Meter, Rejection, placed, require, rules};
use crate::certificate::{CountVerdict, Numeral, Region, Roots, Stage};

/// Inside means |z| < 1 for the circle, and Re s < 0 for the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    Circle,
    Line,
}

pub struct Count {
    pub inside: usize,
    pub boundary: usize,
    pub distinct_on_boundary: usize,
}

/// One polynomial of the sequence p₀, p₁, … in which each `derivative` stage starts the next.
#[derive(Default)]
struct Level {
    signature: i64,
    /// The multiplicities of the boundary roots that were removed whole.
    removed: Vec<usize>,
}

/// σ(level's first polynomial) = level's signature + orientation · σ(poly).
pub struct State<'a> {
    /// Never zero.
    pub poly: Poly,
    pub boundary: Boundary,
    pub meter: &'a Meter,
    orientation: i64,
    has_stayed: bool,
    level: Level,
    closed: Vec<Level>,
}

impl State<'_> {
    pub fn require_boundary(&self, boundary: Boundary) -> Checked<()> {
        require!(self.boundary == boundary, "the rule is for the other kind of boundary");
        Ok(())
    }

    /// Goes on with `next`, where σ(poly) = gain + σ(next) and the boundary roots correspond.
    pub fn advance(&mut self, gain: i64, next: Poly) {
        self.level.signature += self.orientation * gain;
        self.poly = next;
    }

    /// Ends with σ(poly) known and no root on the boundary.
    pub fn finish(&mut self, signature: i64) {
        self.advance(signature, Poly::small(&[1]));
    }

    /// Finishes, or stays after a singular table. Staying proves nothing, so once is enough.
    pub fn conclude(&mut self, signature: Option<i64>) -> Checked<()> {
        match signature {
            Some(signature) => self.finish(signature),
            None => {
                require!(!self.has_stayed, "a second table is singular");
                self.has_stayed = true;
            }
        }
        Ok(())
    }

    /// The next polynomial stands for the mirror image of this one.
    pub fn reflect(&mut self) {
        self.orientation = -self.orientation;
    }

    /// Records a boundary root that the next polynomial does not have at all.
    pub fn remove_boundary_root(&mut self, multiplicity: usize) {
        if multiplicity > 0 {
            self.level.removed.push(multiplicity);
        }
    }

    /// σ(poly) = 0, and σ(next) is its number of distinct boundary roots, each of which `next`
    /// has with one multiplicity less.
    pub fn descend(&mut self, next: Poly) {
        self.closed.push(std::mem::take(&mut self.level));
        self.orientation = 1;
        self.poly = next;
    }
}

/// What a proof has shown about all the roots of one polynomial.
#[derive(Clone, Copy)]
pub struct Proved {
    pub roots: Roots,
    pub distinct_on_boundary: usize,
}

impl Proved {
    /// Whether only a repeated root on the boundary keeps the polynomial from being marginal.
    pub fn hinges_on_repetition(&self) -> bool {
        self.roots.outside == 0 && self.roots.boundary > self.distinct_on_boundary
    }

    pub fn verdict(&self) -> CountVerdict {
        if self.roots.outside > 0 || self.hinges_on_repetition() {
            CountVerdict::Unstable
        } else if self.roots.boundary > 0 {
            CountVerdict::Marginal
        } else {
            CountVerdict::Stable
        }
    }
}

pub fn require_claim(
    (proved, follows): (Roots, CountVerdict),
    (roots, verdict): (Roots, CountVerdict),
) -> Checked<()> {
    require!(proved == roots, "the proof counts {proved}, but the claim is {roots}");
    require!(follows == verdict, "the proof gives {}, not {}", follows.name(), verdict.name());
    Ok(())
}

/// Checks a claim about ascending coefficients, whose zeros on top are roots at infinity.
pub fn check(
    coefficients: Vec<Gaussian>,
    region: &Region,
    (roots, verdict): (Roots, CountVerdict),
    stages: &[Stage<Numeral>],
    meter: &Meter,
) -> Checked<()> {
    let degree = coefficients.len() - 1;
    let claimed = roots.inside.saturating_add(roots.boundary).saturating_add(roots.outside);
    require!(claimed == degree, "the claim counts {claimed} roots, but the degree is {degree}");
    let proved = prove(coefficients, region, stages, meter)?;
    require_claim((proved.roots, proved.verdict()), (roots, verdict))
}

/// Counts the roots of a list of ascending coefficients that is not empty.
pub fn prove(
    coefficients: Vec<Gaussian>,
    region: &Region,
    stages: &[Stage<Numeral>],
    meter: &Meter,
) -> Checked<Proved> {
    let (degree, pieces) = (coefficients.len() - 1, region::pieces(region, meter)?);
    let [piece @ (Piece::Line(_) | Piece::Disc(_) | Piece::Outside)] = &pieces[..] else {
        return placed::prove(coefficients, &pieces, stages, meter);
    };
    let image = Poly::new(piece.image(&coefficients, meter)?);
    // Under a parabola's map each finite root has a second image, which is inside.
    let extra = if matches!(region, Region::Parabola { .. }) { image.degree() / 2 } else { 0 };
    let Count { inside, boundary, distinct_on_boundary } =
        replay(image, piece.boundary(), stages, meter)?;
    require!(extra <= inside, "the counts are inconsistent");
    // What the polynomial lacks in degree lies at infinity, which counts as outside.
    let roots =
        Roots { inside: inside - extra, boundary, outside: degree + extra - inside - boundary };
    Ok(Proved { roots, distinct_on_boundary })
}

pub fn replay(
    poly: Poly,
    boundary: Boundary,
    stages: &[Stage<Numeral>],
    meter: &Meter,
) -> Checked<Count> {
    let degree = poly.degree() as i64;
    let mut state = State {
        poly,
        boundary,
        meter,
        orientation: 1,
        has_stayed: false,
        level: Level::default(),
        closed: vec![],
    };
    for (index, stage) in stages.iter().enumerate() {
        apply(&mut state, stage).map_err(|rejection| rejection.at("stage", index))?;
    }
    require!(
        state.poly.degree() == 0 && !state.poly.is_zero(),
        "the proof stops with a polynomial of degree {} left to count",
        state.poly.degree()
    );
    let mut levels = state.closed;
    levels.push(state.level);

    let removed = levels.iter().flat_map(|level| &level.removed).sum::<usize>() as i64;
    let on_boundary = removed + levels[1..].iter().map(|level| level.signature).sum::<i64>();
    let distinct = levels[0].removed.len() as i64 + levels.get(1).map_or(0, |l| l.signature);
    let (off_boundary, signature) = (degree - on_boundary, levels[0].signature);
    require!(
        (0..=on_boundary).contains(&distinct)
            && signature.abs() <= off_boundary
            && (off_boundary + signature) % 2 == 0,
        "the counts are inconsistent"
    );
    Ok(Count {
        inside: ((off_boundary + signature) / 2) as usize,
        boundary: on_boundary as usize,
        distinct_on_boundary: distinct as usize,
    })
}

fn apply(state: &mut State, stage: &Stage<Numeral>) -> Checked<()> {
    if state.poly.degree() == 0 {
        return Err(Rejection::new("no root is left to count"));
    }
    // Pays for the rules' linear passes, whose values gain up to a bit with each degree.
    let length = state.poly.degree() as u128 + 1;
    state.meter.charge(16 * length * (state.poly.widest() + length / 64), 0)?;
    match stage {
        Stage::ToCircle { exponent } => rules::to_circle(state, *exponent),
        Stage::Discs { .. } => {
            Err(Rejection::new("`discs` is for a sector or an intersection, and stands alone"))
        }
        Stage::ToLine {} => rules::to_line(state),
        Stage::Deflate { root, multiplicity } => rules::deflate(state, *root, *multiplicity),
        Stage::Multiply { factor } => rules::multiply(state, factor),
        Stage::Split { factor, stages, rest } => rules::split(state, factor, stages, rest),
        Stage::Derivative { divisor } => rules::derivative(state, divisor),
        Stage::Rounded { shift, steps } => rules::rounded(state, *shift, steps),
        Stage::Winding { halvings, terms, pieces } => {
            rules::winding(state, *halvings, *terms, pieces)
        }
        Stage::Bistritz { steps } => rules::bistritz(state, steps),
        Stage::Jury { steps } => rules::jury(state, steps),
        Stage::Sturm { steps } => rules::sturm(state, steps),
        Stage::FoldedSturm { symmetric, antisymmetric, steps } => {
            rules::folded_sturm(state, symmetric, antisymmetric, steps)
        }
        Stage::Routh { steps } => rules::routh(state, steps),
        Stage::Hurwitz { minors } => rules::hurwitz(state, minors),
        Stage::SchurCohn { pivots } => rules::schur_cohn(state, pivots),
        Stage::AndersonJury { a, b } => rules::anderson_jury(state, a.as_deref(), b),
        Stage::OrderReduction { steps } => rules::order_reduction(state, steps),
        Stage::ContinuedFraction { terms } => rules::continued_fraction(state, terms),
        Stage::ReducedFraction { terms } => rules::reduced_fraction(state, terms),
    }
}
