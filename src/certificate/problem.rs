//! What a certificate is about.

use super::*;

wire_types! {
    /// What was asked.
    #[serde(tag = "kind")]
    pub enum Problem<N> {
        /// Where do the characteristic roots of the system lie, relative to the region?
        RootCount { system: System<Complex<N>>, region: Region },
        /// Where do the roots of each section lie, and those of their product?
        Cascade { sections: Vec<Vec<Complex<N>>>, region: Region },
        /// Where do the eigenvalues of the square matrix lie?
        Matrix { rows: Vec<Vec<Complex<N>>>, region: Region },
        /// At which fraction lengths are the rounded sections stable, and their rounded product?
        Quantize { sections: Vec<Vec<N>>, region: Region, rounding: Rounding, bits: [u32; 2] },
        /// For which values of its one parameter, within the domain, is the family stable?
        Range {
            family: Family<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            domain: Option<[N; 2]>,
            allow_marginal: bool,
        },
        /// Under which polynomial inequalities is the family stable?
        Conditions { family: Family<N> },
        /// Which cells of the plane of its two parameters are stable?
        Map { family: Family<N> },
        /// Is the system in several variables stable?
        Multidimensional { system: Multivariate<N> },
        /// For which values of its one parameter is the system in two variables stable?
        MultidimensionalRange {
            system: Multivariate<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            domain: Option<[N; 2]>,
        },
        /// Under which conditions is the system in two variables stable?
        MultidimensionalConditions { system: Multivariate<N> },
        /// Is every member of each family stable? Only a cascade has more than one.
        Robust { sections: Vec<Uncertain<N>> },
        /// For which values of the first parameter is it stable for all others in the set?
        RobustRange {
            family: Family<N>,
            set: Set<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            domain: Option<[N; 2]>,
        },
        /// What is the least size of a change of the parameters that leaves the family not stable?
        Radius { family: Family<N>, centre: Vec<N>, norm: Norm<N> },
        /// What are the margins of the unity negative feedback around the transfer function?
        Margins {
            system: Uncertain<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            period: Option<N>,
        },
        /// What is the greatest gain over the band, and is it below a bound?
        Norm {
            system: Uncertain<N>,
            band: [Frequency<N>; 2],
            #[serde(skip_serializing_if = "Option::is_none")]
            below: Option<N>,
        },
        /// Which values does it take at each frequency, and are `points` among them?
        Response {
            system: Uncertain<N>,
            frequencies: Vec<Frequency<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            band: Option<[Frequency<N>; 2]>,
            points: Vec<Complex<N>>,
        },
        /// Does the matrix of transfer functions pass Fu's test at each frequency?
        Dominance { rows: Vec<Vec<Uncertain<N>>>, frequencies: Vec<Frequency<N>> },
        /// Is every member strictly positive real?
        Spr { system: Uncertain<N> },
        /// Up to which size of a change of the parameters is it so?
        SprRadius { family: Family<N>, centre: Vec<N>, norm: Norm<N> },
        /// Which sector does Popov's criterion give with one multiplier for all members?
        Popov { system: Uncertain<N> },
        /// A question about a system with fractional orders or delays.
        Quasi { system: Quasi<N>, question: QuasiQuestion<N> },
        /// Something to be designed.
        Design { brief: Box<Brief<N>> },
    }
}
