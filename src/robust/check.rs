//! `check` on a family: is every member stable?

use super::body::Body;
use super::cutoff;
use super::decide::{Question, decide};
use super::pulled::Pulled;
use crate::certificate::{CountVerdict, MembersProof};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::family::Posed;
use crate::model::number::Number;
use crate::model::options::{Method, Options};
use crate::model::real::Digits;
use crate::model::robust::{Finding, Robust, Section};
use crate::model::subject::Subject;
use crate::parametric::{solve_range, warn_of_common_factor};

pub fn check(sections: Vec<Posed>, options: &Options, budget: &Budget) -> Result<Robust, Error> {
    if options.method != Method::Auto || options.table || options.margin || options.roots {
        return Err(Error::input("--method, --table, --margin and --roots are for one system, and this is a family")
            .help("the family's structure picks its method; `radius` gives its margin, and --where a=1 picks one member"));
    }
    let (digits, mut answer) = (
        Digits::of(options)?,
        Robust { sections: Vec::new(), reason: None, is_rounded: options.rounded },
    );
    for posed in sections {
        let mut section = Section::new(Subject::new(posed, budget)?);
        match warn_of_common_factor(&mut section.subject, budget)
            .and_then(|()| examine(&mut section, digits, budget))
        {
            Err(limit @ Stop::Limit(_)) => return Err(limit.into()),
            outcome => {
                answer.reason =
                    answer.reason.or(outcome.err().map(|stop| Error::from(stop).to_string()))
            }
        }
        answer.sections.push(section);
    }
    if options.allow_marginal
        && answer.is_stable() == Some(false)
        && !answer.sections.iter().any(is_unstable)
    {
        return Err(Error::input("the family is not stable, and --allow-marginal cannot tell whether all its members are at least marginal")
            .help("leave it out, or for one parameter use `range --allow-marginal`"));
    }
    Ok(answer)
}

/// Whether the witness is not even marginal.
fn is_unstable(section: &Section) -> bool {
    section.witness.as_ref().is_some_and(|witness| match witness.finding {
        Finding::Counted(finding) => {
            finding.roots.outside > 0
                || finding.verdict == CountVerdict::Unstable && section.subject.matrix.is_none()
        }
        Finding::Zero | Finding::Undefined => true,
        Finding::Touching => false,
    })
}

pub fn examine(section: &mut Section, digits: Digits, budget: &Budget) -> Work<()> {
    let subject = &section.subject;
    let family = Pulled::new(subject, Body::of_set(&subject.set(0), subject, 0), budget)?;
    // A family that is too large for a cutoff may still have a vertex that is not stable.
    let cutoff =
        if family.is_affine() { None } else { cutoff::find(&family, budget).unwrap_or_default() };
    let question = Question {
        has_hull: !subject.hulls.is_empty(),
        wants_counts: true,
        cutoff: cutoff.as_ref(),
        ..Question::default()
    };
    let decision = decide(&family, question, budget)?;
    let (witness, refutation) = decision
        .witness
        .map(|member| member.into_witness(&family, digits, budget))
        .transpose()?
        .unzip();
    let (mut roots, inertia) = decision.inertia.unzip();

    let is_segment = subject.parameters.len() == 1
        && subject.intervals[0].as_ref().is_none_or(|[low, high]| low < high)
        && witness.is_some();
    let with_domain = || Subject {
        intervals: vec![subject.intervals[0].clone().or(Some([0.into(), 1.into()]))],
        ..subject.clone()
    };
    let map = is_segment.then(|| solve_range(with_domain(), false, digits, budget).ok()).flatten();
    roots = roots.or(map.as_ref().and_then(|map| map.only_cell()));
    section.proof = MembersProof {
        inertia,
        refutation,
        cutoff: cutoff.as_ref().map(|cutoff| cutoff.tilings.clone()),
        map: map.as_ref().map(|map| Box::new(map.certificate.proof.clone())),
    };
    (section.approach, section.roots, section.witness, section.map) =
        (Some(decision.approach), roots, witness, map);
    section.cutoff = cutoff.map(|cutoff| Number(cutoff.frequency));
    Ok(())
}
