//! Where the roots of a stable system lie.

use super::{Complex, Numeral, wire_types};

wire_types! {
    /// An open set of the complex plane. Its numbers are fractions.
    pub enum Region {
        Schur,
        Hurwitz,
        Outside,
        /// Re s is less than this.
        Halfplane(Numeral),
        Disc { centre: Complex<Numeral>, radius: Numeral },
        /// The damping ratio -Re s/|s| is greater than this, which lies strictly between 0 and 1.
        Damping(Numeral),
        /// Re s < vertex - opening·(Im s)², where the opening is positive.
        Parabola { vertex: Numeral, opening: Numeral },
        /// Of two or more different regions, none of which is an intersection.
        Intersection(Vec<Region>),
    }
}

fn written(number: &Complex<Numeral>) -> String {
    match number {
        Complex::Real(re) => re.0.clone(),
        Complex::Parts([re, im]) => format!("{}+{}*i", re.0, im.0).replace("+-", "-"),
    }
}

impl Region {
    /// The regions that it is the intersection of.
    pub fn pieces(&self) -> &[Self] {
        if let Self::Intersection(pieces) = self { pieces } else { std::slice::from_ref(self) }
    }

    /// Whether it is one of the three that every kind of problem takes.
    pub fn is_standard(&self) -> bool {
        matches!(self, Self::Schur | Self::Hurwitz | Self::Outside)
    }

    /// Whether infinity lies on the boundary of one of its pieces.
    pub fn is_continuous(&self) -> bool {
        let is_round =
            |piece: &Self| matches!(piece, Self::Schur | Self::Outside | Self::Disc { .. });
        !self.pieces().iter().all(is_round)
    }

    fn joined(&self, show: impl Fn(&Self) -> String) -> String {
        self.pieces().iter().map(show).collect::<Vec<_>>().join(" and ")
    }

    pub fn name(&self) -> String {
        match self {
            Self::Schur => "schur".to_owned(),
            Self::Hurwitz => "hurwitz".to_owned(),
            Self::Outside => "outside".to_owned(),
            Self::Halfplane(bound) => format!("halfplane:{}", bound.0),
            Self::Disc { centre, radius } => format!("disc:{},{}", written(centre), radius.0),
            Self::Damping(ratio) => format!("damping:{}", ratio.0),
            Self::Parabola { vertex, opening } => format!("parabola:{},{}", vertex.0, opening.0),
            Self::Intersection(_) => self.joined(Self::name),
        }
    }

    pub fn usual_variable(&self) -> &'static str {
        if self.is_continuous() { "s" } else { "z" }
    }

    /// What a location's `extent` encloses, for a standard region.
    pub fn extent_name(&self) -> &'static str {
        match self {
            Self::Schur => "spectral radius",
            Self::Outside => "least modulus",
            _ => "spectral abscissa",
        }
    }

    pub fn inequality(&self, x: &str) -> String {
        match self {
            Self::Schur => format!("|{x}| < 1"),
            Self::Hurwitz => format!("Re {x} < 0"),
            Self::Outside => format!("|{x}| > 1"),
            Self::Halfplane(bound) => format!("Re {x} < {}", bound.0),
            Self::Disc { centre, radius } => {
                let offset = match (centre, written(centre)) {
                    (Complex::Parts(_), centre) => format!(" - ({centre})"),
                    (_, centre) if centre == "0" => String::new(),
                    (_, centre) => format!(" - {centre}").replace("- -", "+ "),
                };
                format!("|{x}{offset}| < {}", radius.0)
            }
            Self::Damping(ratio) => format!("-Re {x} > {}*|{x}|", ratio.0),
            Self::Parabola { vertex, opening } => {
                format!("Re {x} < {} - {}*(Im {x})^2", vertex.0, opening.0)
            }
            Self::Intersection(_) => self.joined(|piece| piece.inequality(x)),
        }
    }
}
