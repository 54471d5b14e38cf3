//! A system with fractional orders or delays, and the answers about one.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use super::answer::Verdict;
use super::loops::Crossover;
use super::number::Number;
use super::proof::Unchecked;
use super::range::Interval;
use super::real::Real;
use super::statement::Statement;
use super::system::Form;
use crate::algebra::quasi::{Function, Span};
use crate::certificate::{CountVerdict, Cover, Fate, Grounds, Judgement};

#[derive(Clone, Debug)]
pub struct Subject {
    pub form: Form,
    pub numerator: Function,
    pub denominator: Function,
    /// Those without a single value.
    pub parameters: Vec<String>,
    pub intervals: Vec<Option<Span>>,
    pub statement: Statement,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub values: Vec<Rational>,
    pub fate: Fate,
    pub grounds: Grounds<Number>,
    /// The roots on the boundary, apart from the origin.
    pub on_edge: usize,
}

#[derive(Clone, Debug)]
pub enum Ruling {
    Stable(Box<Cover<Number>>),
    /// The one system, or a member that is not stable.
    At(Box<Member>),
}

#[derive(Clone, Debug)]
pub struct Checked {
    pub subject: Subject,
    /// The error is why it is undecided.
    pub ruling: Result<Ruling, String>,
    /// The values of a member that is not stable.
    pub witness: Vec<Real>,
    pub allow_marginal: bool,
    pub certificate: Option<Unchecked>,
}

#[derive(Clone, Debug)]
pub struct Solved<T> {
    pub subject: Subject,
    pub finding: T,
    pub certificate: Unchecked,
}

/// Each box, and whether it is proved or refuted.
pub type Boxes = Vec<(Vec<Span>, Option<bool>)>;

#[derive(Clone, Debug)]
pub struct Distance {
    pub value: Real,
    pub weights: Vec<Rational>,
    pub changes: Vec<Real>,
    pub witness: Member,
}

/// The member has at least this gain at this frequency.
#[derive(Clone, Debug)]
pub struct Summit {
    pub lower: Rational,
    pub frequency: Rational,
    pub member: Vec<Rational>,
    /// What the checker needs.
    pub bits: u32,
}

#[derive(Clone, Debug)]
pub struct Gain {
    pub ruling: Ruling,
    /// Absent if a member is not stable.
    pub summit: Option<Summit>,
    pub upper: Option<Rational>,
    /// If the two bounds settle its digits.
    pub value: Option<Real>,
    pub frequency: Option<Real>,
    pub band: Option<[Option<Rational>; 2]>,
    /// The bound that was asked about, and whether the norm is below it.
    pub below: Option<(Rational, bool)>,
}

#[derive(Clone, Debug)]
pub enum Margin {
    One(Box<Crossovers>),
    /// For a stable family: the downward and the upward gain, and the phase.
    Worst(Ruling, Vec<Extent>),
}

#[derive(Clone, Debug)]
pub struct Crossovers {
    pub closed: Fate,
    pub gain: Vec<Crossover>,
    pub phase: Vec<Crossover>,
    /// The frequency up to which those of the phase are complete, if that is finite.
    pub listed_to: Option<Rational>,
    /// Absent if it is not defined or not decided, and `Some(None)` if it is infinite.
    pub delay: Option<Option<Real>>,
    /// The gains that were decided, if not all.
    pub window: Option<Span>,
    pub gains: Vec<Interval>,
}

#[derive(Clone, Debug)]
pub struct Extent {
    /// The margin, and a member that has it.
    pub worst: Option<(Real, Vec<Rational>)>,
    /// Every member is stable up to this factor or angle.
    pub proved: Rational,
}

impl Subject {
    pub fn tested(&self) -> Function {
        if self.form == Form::Feedback {
            self.denominator.clone().plus(&self.numerator)
        } else {
            self.denominator.clone()
        }
    }
}

impl Fate {
    pub(crate) fn verdict(self) -> Verdict {
        match self {
            Self::Counted { verdict, .. } => verdict.into(),
            Self::Advanced {} | Self::DegreeDrop {} => Verdict::Unstable,
            Self::Undefined {} => Verdict::NotStable,
        }
    }
}

impl Member {
    pub fn is_stable(&self) -> bool {
        self.fate.verdict() == Verdict::Stable
    }

    pub fn is_marginal(&self) -> bool {
        self.fate.verdict() == Verdict::Marginal
    }

    pub fn judgement(&self) -> Judgement<Number> {
        Judgement::At { member: self.values.iter().cloned().map(Number).collect(), fate: self.fate }
    }
}

impl Ruling {
    /// The one system or the witness, if it is not stable.
    pub fn failure(&self) -> Option<&Member> {
        if let Self::At(member) = self {
            Some(&**member).filter(|member| !member.is_stable())
        } else {
            None
        }
    }

    pub fn is_stable(&self) -> bool {
        self.failure().is_none()
    }

    pub fn to_certificate(&self) -> (Judgement<Number>, Grounds<Number>) {
        match self {
            Self::Stable(cover) => {
                (Judgement::Throughout {}, Grounds::Excluded { cover: (**cover).clone() })
            }
            Self::At(member) => (member.judgement(), member.grounds.clone()),
        }
    }
}

impl Checked {
    pub fn verdict(&self) -> Verdict {
        match &self.ruling {
            Err(_) => Verdict::Undecided,
            Ok(Ruling::Stable(_)) => Verdict::Stable,
            Ok(Ruling::At(member)) if member.values.is_empty() => member.fate.verdict(),
            Ok(Ruling::At(_)) => Verdict::NotStable,
        }
    }

    /// Of the one system, or of every member.
    pub fn fate(&self) -> Option<Fate> {
        match self.ruling.as_ref().ok()? {
            Ruling::Stable(_) => {
                Some(Fate::Counted { boundary: 0, outside: 0, verdict: CountVerdict::Stable })
            }
            Ruling::At(member) => member.values.is_empty().then_some(member.fate),
        }
    }
}

impl Margin {
    pub fn is_stable(&self) -> bool {
        match self {
            Self::One(own) => own.closed.verdict() == Verdict::Stable,
            Self::Worst(ruling, _) => ruling.is_stable(),
        }
    }

    pub fn crossovers(&self) -> Option<&Crossovers> {
        if let Self::One(own) = self { Some(own) } else { None }
    }

    /// The one that is least in size.
    pub fn phase_margin(&self) -> Option<&Real> {
        match self {
            Self::One(own) => {
                own.gain.iter().map(|own| &own.margin).min_by_key(|margin| (&margin.lower).abs())
            }
            Self::Worst(_, extents) => extents.get(2)?.worst.as_ref().map(|(value, _)| value),
        }
    }
}
