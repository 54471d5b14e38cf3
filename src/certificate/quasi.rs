//! The parts of certificates about fractional orders and delays.

use super::{
    Bounds, Complex, CountVerdict, Disc, Factor, Interval, Region, Stage, System, Terms, wire_types,
};

/// A closed interval for each parameter.
pub type Block<N> = Vec<Bounds<N>>;

wire_types! {
    /// coefficient·s^order·exp(-delay·s). The order and the delay are each a constant, followed by
    /// the factor of each parameter.
    pub struct Summand<N> {
        pub coefficient: Terms<N>,
        pub order: Vec<N>,
        pub delay: Vec<N>,
    }

    /// A system whose sides are sums of summands, on the principal branch.
    pub struct Quasi<N> {
        pub parameters: Vec<String>,
        pub system: System<Summand<N>>,
        pub region: Region,
    }

    #[serde(tag = "about")]
    pub enum QuasiQuestion<N> {
        /// Is every member stable?
        Check { set: Block<N> },
        /// For which values of the first parameter, between these ends, is every member stable?
        Range {
            #[serde(skip_serializing_if = "Option::is_none")]
            from: Option<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            to: Option<N>,
            set: Block<N>,
        },
        /// Up to which r is every member within r times the weights of the centre stable?
        Radius { centre: Vec<N>, weights: Vec<N> },
        /// For which values of the first two parameters is every member stable?
        Map { set: Block<N> },
        /// What is the greatest gain from `from` to `to`, and is it below a bound?
        Norm {
            set: Block<N>,
            from: N,
            #[serde(skip_serializing_if = "Option::is_none")]
            to: Option<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            below: Option<N>,
        },
        /// What are the margins of the loop, or the worst ones of its members?
        Margins { set: Block<N> },
    }

    #[serde(tag = "about")]
    pub enum QuasiClaim<N> {
        Check { ruling: Judgement<N> },
        /// Nothing is claimed between the two bounds of an end.
        Range { intervals: Vec<Interval<N>> },
        Radius { reach: Reach<N> },
        Map { boxes: Vec<Plot<N>> },
        /// Without a summit, a member is not stable.
        Norm {
            stability: Judgement<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            summit: Option<Summit<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            holds: Option<bool>,
        },
        /// Each crossover is a frequency and a margin. Those of the phase are complete up to
        /// `listed_to`. With a `window`, they and the `gains` are those of the gains within it.
        Margins {
            closed: Fate,
            gain_crossovers: Vec<[Bounds<N>; 2]>,
            phase_crossovers: Vec<[Bounds<N>; 2]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            listed_to: Option<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            delay_margin: Option<Bounds<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            window: Option<Bounds<N>>,
            gains: Vec<Interval<N>>,
        },
        /// For a stable family: how far the gain may fall and rise, and the phase turn.
        WorstMargins {
            closed: Judgement<N>,
            reaches: Vec<Reach<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            phase_margin: Option<Bounds<N>>,
        },
    }

    #[serde(tag = "about")]
    pub enum QuasiProof<N> {
        Check { ruling: Grounds<N> },
        Range { windows: Windows<N> },
        Radius { reach: ReachProof<N> },
        Map { paving: Vec<Paver<N>> },
        Norm {
            stability: Grounds<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            cover: Option<Cover<N>>,
            bits: u32,
        },
        Margins { closed: Grounds<N>, unit_gain: Zeros<N>, gains: Crossings<N> },
        WorstMargins { closed: Grounds<N>, reaches: Vec<ReachProof<N>> },
    }

    /// What holds for one member.
    #[derive(Copy)]
    #[serde(tag = "fate")]
    pub enum Fate {
        Counted { boundary: usize, outside: usize, verdict: CountVerdict },
        /// Every term of the highest order is delayed, and infinitely many roots are outside.
        Advanced {},
        /// The terms of the highest order are all zero, or the one with no delay is.
        DegreeDrop {},
        /// An order or a delay is negative.
        Undefined {},
    }

    #[serde(tag = "holds")]
    pub enum Judgement<N> {
        /// Every member is stable.
        Throughout {},
        /// For this member, which is the system itself or is not stable.
        At { member: Vec<N>, fate: Fate },
    }

    #[serde(tag = "rule")]
    pub enum Grounds<N> {
        /// For every member of a family.
        Excluded { cover: Cover<N> },
        /// A member is the product of `factor` and `rest`. Without a cover the rest is one term.
        Tally {
            #[serde(skip_serializing_if = "Option::is_none")]
            factor: Option<Sector<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            cover: Option<Cover<N>>,
        },
        /// The member's terms show its fate.
        Evident {},
    }

    /// A polynomial in w = s^(1/root), with a disc around each of its roots.
    pub struct Sector<N> {
        pub root: u32,
        pub polynomial: Vec<Complex<N>>,
        pub rest: Vec<Summand<N>>,
        pub discs: Vec<Disc<N>>,
        pub factors: Vec<Factor<N>>,
        /// The count of the polynomial whose roots are those to the power `root`.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub powers: Option<Vec<Stage<N>>>,
        pub bits: u32,
    }

    /// That no member is zero on the boundary. With t = ln |s|, `head` is for t up to `span`, each
    /// of `rays` for t within it, and `tail` for the rest.
    pub struct Cover<N> {
        pub bits: u32,
        /// The terms that the head takes of each exponential's series.
        pub series: u32,
        pub span: Bounds<N>,
        pub head: Vec<Patch<N>>,
        pub rays: Vec<Vec<Patch<N>>>,
        pub tail: Vec<Patch<N>>,
    }

    /// One step of a tree of cells, depth first and the lower half first.
    #[serde(untagged)]
    pub enum Patch<N> {
        /// Halves t for 0, and otherwise that parameter, counted from 1.
        Split(usize),
        /// The index of the order that the values are divided by, and a direction in half turns.
        Apart(usize, N),
    }

    /// All the zeros of a real function of the frequency, up to the last piece or to infinity.
    pub struct Zeros<N> {
        pub bits: u32,
        pub series: u32,
        pub from: N,
        pub pieces: Vec<Run<N>>,
        pub endless: bool,
    }

    /// Up to t = `to` the function has one sign, or is monotonic with a zero in `zero`.
    pub struct Run<N> {
        pub to: N,
        pub order: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub zero: Option<Bounds<N>>,
    }

    /// A value of the parameter, and what holds there.
    pub struct Probe<N> {
        pub at: N,
        pub fate: Fate,
        pub grounds: Grounds<N>,
    }

    /// Every value of a gain or a delay at which a root crosses the axis.
    pub struct Crossings<N> {
        pub zeros: Zeros<N>,
        /// For a gain whose zeros are not endless.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub far: Option<Far<N>>,
        /// For a delay with no upper end: nothing is stable beyond this.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub horizon: Option<N>,
        /// Rational values with a crossing.
        pub exact: Vec<Probe<N>>,
        /// A count for each stretch between rational critical values.
        pub anchors: Vec<Probe<N>>,
    }

    /// No gain within `reach` crosses beyond the listed zeros. With `spiral`, a delay and a
    /// direction, the phase falls there.
    pub struct Far<N> {
        pub reach: Bounds<N>,
        pub tail: Vec<Patch<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub spiral: Option<[N; 2]>,
    }

    #[serde(tag = "rule")]
    pub enum Windows<N> {
        /// One parameter, which is a gain or a delay.
        Crossings { crossings: Crossings<N> },
        /// Boxes within `window`. Outside it, the `outer` member is not stable.
        Paved {
            window: Bounds<N>,
            paving: Vec<Paver<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            outer: Option<(Vec<N>, Crossings<N>)>,
        },
        /// The delayed part may have any factor of modulus at most 1.
        AnyDelay { cover: Cover<N> },
    }

    /// One step of a tree of boxes, depth first and the lower part first.
    #[serde(tag = "rule")]
    pub enum Paver<N> {
        Cut { axis: usize, at: N },
        Stable { cover: Cover<N> },
        /// With the other parameters at `member`, roots are outside all over the box.
        Outside { member: Vec<N>, cover: Cover<N> },
        /// The same, for one root whose logarithm is within `radius` of `centre`.
        Root { member: Vec<N>, order: usize, centre: [N; 2], radius: N, bits: u32 },
        Open {},
    }

    /// A box of a map. `stable` is absent if nothing is claimed.
    pub struct Plot<N> {
        pub bounds: Block<N>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub stable: Option<bool>,
    }

    /// Every member up to the size `stable_to` is stable, and a member of the size `fails_at` is not.
    pub struct Reach<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub stable_to: Option<N>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub fails_at: Option<(N, Judgement<N>)>,
    }

    pub struct ReachProof<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub cover: Option<Cover<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub witness: Option<Grounds<N>>,
    }

    /// The member has a gain of at least `lower` at the frequency, and every gain is below `upper`.
    pub struct Summit<N> {
        pub lower: N,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub upper: Option<N>,
        pub member: Vec<N>,
        pub frequency: N,
    }
}
