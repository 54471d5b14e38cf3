//! The parts of certificates about a design.

use super::{Claim, Family, Frequency, Norm, Problem, Region, Uncertain, wire_types};

wire_types! {
    /// A real rational function. Both lists are descending, and neither starts with 0.
    pub struct Quotient<N> {
        pub numerator: Vec<N>,
        pub denominator: Vec<N>,
    }

    /// What is wanted, in terms of the user's own plant.
    #[serde(tag = "about")]
    pub enum Brief<N> {
        /// One proper controller of at most this degree that stabilizes every member of each plant.
        Controller { plants: Vec<Uncertain<N>>, degree: usize },
        /// Such a controller for the centre, and the stability radius of its loop.
        Radius { plant: Family<N>, centre: Vec<N>, norm: Norm<N>, degree: usize },
        /// F such that P/F is strictly positive real for each change of at most this size.
        Filter { family: Family<N>, centre: Vec<N>, norm: Norm<N>, radius: N },
        /// A closed and stable simplex with this vertex, of full dimension for its leading coefficient.
        Polytope { polynomial: Vec<N>, region: Region },
        /// PI controllers for gain·exp(-delay·s)/(lag·s + 1), with their margins.
        Pi { gain: N, lag: N, delay: N },
        /// The values that a compensator times the plant's numerator may have at each frequency.
        Bounds {
            plant: Uncertain<N>,
            demands: Vec<Demand<N>>,
            /// The compensator is in the forward path, and not in the feedback path.
            cascade: bool,
            #[serde(skip_serializing_if = "Option::is_none")]
            compensator: Option<Quotient<N>>,
        },
    }

    #[serde(tag = "about")]
    pub enum Solution<N> {
        Controller { controller: Quotient<N> },
        Filter { filter: Quotient<N> },
        /// The vertices after the given one.
        Polytope { vertices: Vec<Vec<N>>, volume: N },
        /// Each pair is kp and ki of kp + ki/s.
        Pi { gains: Vec<[N; 2]> },
        /// With a compensator, `holds` says whether it stabilizes and meets every demand.
        Bounds {
            templates: Vec<Template<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            holds: Option<bool>,
        },
    }

    /// An analysis that a design rests on. The checker ties its problem to the brief and the solution.
    pub struct Lemma<N> {
        pub problem: Problem<N>,
        pub claim: Claim<N>,
    }

    /// Upper limits on the closed loop's gain, on the ratio of its greatest to its least gain, and on
    /// the size of the compensator times the numerator.
    pub struct Demand<N> {
        pub frequency: Frequency<N>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub peak: Option<N>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub tracking: Option<N>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub actuator: Option<N>,
    }

    /// The plant at one frequency. Each value is a real and an imaginary part.
    pub struct Template<N> {
        pub numerator: [N; 2],
        /// The corners of the denominator's values, counterclockwise from the least.
        pub polygon: Vec<[N; 2]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub trial: Option<Trial<N>>,
    }

    /// The compensator at one frequency.
    pub struct Trial<N> {
        /// Its value times the numerator's.
        pub point: [N; 2],
        /// The least and the greatest squared distance from minus that point to the polygon.
        pub squares: [N; 2],
        /// For the peak, tracking and the actuator. A limit that is absent is met.
        pub meets: [bool; 3],
    }
}
