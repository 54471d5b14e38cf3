//! Guesses from a linear model in floats: the best direction, and the most suspect member.

use num_complex::Complex64;

/// For the centre plus each generator times a number from -1 to 1: the direction to the nearest
/// point, and its distance. That is negative, and to the rim, if zero is inside.
pub fn nearest(centre: Complex64, generators: &[Complex64]) -> (Complex64, f64) {
    let scale = generators.iter().map(|g| g.l1_norm()).sum::<f64>() + centre.l1_norm();
    let upward = |g: &Complex64| {
        if g.im < 0.0 || g.im == 0.0 && g.re < 0.0 { -g.unscale(scale) } else { g.unscale(scale) }
    };
    let mut sides: Vec<Complex64> =
        generators.iter().map(upward).filter(|g| g.norm_sqr() > 0.0).collect();
    sides.sort_by(|a, b| (b.re / b.l1_norm()).total_cmp(&(a.re / a.l1_norm())));
    let (centre, dot) =
        (centre.unscale(scale), |a: Complex64, b: Complex64| a.re * b.re + a.im * b.im);
    let mut corner = centre - sides.iter().sum::<Complex64>();
    let mut best = (corner, corner.norm());
    for step in sides.iter().map(|g| 2.0 * g).chain(sides.iter().map(|g| -2.0 * g)) {
        let (share, inward) =
            (-dot(corner, step) / step.norm_sqr(), Complex64::i() * step.unscale(step.norm()));
        let own = if (0.0..=1.0).contains(&share) {
            (inward, dot(inward, corner).abs())
        } else {
            (corner, corner.norm())
        };
        best = if own.1 <= best.1 { own } else { best };
        corner += step;
    }
    let unit = if best.0.norm() > 0.0 { best.0.unscale(best.0.norm()) } else { Complex64::ONE };
    let unit = if dot(unit, centre) < 0.0 { -unit } else { unit };
    (unit, scale * (dot(unit, centre) - sides.iter().map(|g| dot(unit, *g).abs()).sum::<f64>()))
}

/// The shares, from -1 to 1, that give the sum the greatest imaginary part while its real part stays
/// between -1 and 1 as far as it can.
pub fn highest(centre: Complex64, generators: &[Complex64]) -> Vec<f64> {
    let mut shares: Vec<f64> =
        generators.iter().map(|g| if g.norm() > 0.0 { g.im.signum() } else { 0.0 }).collect();
    let mut across =
        centre.re + generators.iter().zip(&shares).map(|(g, share)| g.re * share).sum::<f64>();
    let mut cheapest: Vec<usize> =
        (0..generators.len()).filter(|&k| generators[k].re != 0.0).collect();
    let price = |k: &usize| (generators[*k].im / generators[*k].re).abs();
    cheapest.sort_by(|a, b| price(a).total_cmp(&price(b)));
    for k in cheapest {
        let share =
            (shares[k] - (across - across.clamp(-1.0, 1.0)) / generators[k].re).clamp(-1.0, 1.0);
        across += (share - shares[k]) * generators[k].re;
        shares[k] = share;
    }
    shares
}
