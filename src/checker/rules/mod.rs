//! One function for each rule, named as in the format.

mod axis;
mod bistritz;
mod fraction;
mod hurwitz;
mod inertia;
mod jury;
mod matrix;
mod order_reduction;
mod rounded;
mod routh;
mod sturm;
mod transform;
mod winding;

pub use axis::turned;
pub use bistritz::bistritz;
pub use fraction::{continued_fraction, reduced_fraction};
pub use hurwitz::hurwitz;
pub use inertia::{anderson_jury, schur_cohn};
pub use jury::jury;
pub use order_reduction::order_reduction;
pub use rounded::rounded;
pub use routh::routh;
pub use sturm::{folded_sturm, sturm};
pub use transform::{deflate, derivative, multiply, split, to_circle, to_line};
pub use winding::winding;

use super::Checked;
use super::count::State;
use super::poly::Poly;

/// Sign changes, zeros skipped.
pub fn variations(signs: impl IntoIterator<Item = i64>) -> i64 {
    let signs: Vec<i64> = signs.into_iter().filter(|&sign| sign != 0).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as i64
}

/// Applies a test for real polynomials to p, or to p·conj(p) if p is not real. The test returns
/// the signature of a polynomial with no boundary root, or `None` if its table is singular; a
/// singular table leaves the state as it was.
fn on_real_form(state: &mut State, test: impl Fn(&Poly) -> Checked<Option<i64>>) -> Checked<()> {
    let p = &state.poly;
    let signature = if p.is_real() {
        test(p)?
    } else {
        test(&p.times(&p.map(|_, c| c.conj()), state.meter)?)?.map(|doubled| doubled / 2)
    };
    state.conclude(signature)
}
