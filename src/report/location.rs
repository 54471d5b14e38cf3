//! The spectral radius or abscissa and the root discs, in text and JSON.

use std::fmt;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{FromSciString, ToSci};
use malachite::base::rounding_modes::RoundingMode;
use serde_json::{Value, json};

use super::json::{Object, object};
use super::real::Writer;
use super::text::field;
use crate::algebra::print;
use crate::certificate;
use crate::model::answer::Univariate;
use crate::model::location::{Disc, Location};
use crate::model::options::Region;
use crate::model::real::Digits;
use crate::model::system::Plant;

/// The parts of the centre to `digits` digits, and a radius that allows for that rounding.
fn shortened(disc: &Disc, digits: u64) -> [String; 3] {
    let [re, im] =
        [&disc.centre.real, &disc.centre.imaginary].map(|part| print::rounded(part, digits));
    let moved = |text: &str, part: &Rational| {
        (Rational::from_sci_string(text).unwrap_or_default() - part).abs()
    };
    let radius = moved(&re, &disc.centre.real) + moved(&im, &disc.centre.imaginary) + &disc.radius;
    let mut upward = ToSciOptions::default();
    upward.set_precision(2);
    upward.set_rounding_mode(RoundingMode::Ceiling);
    [re, im, radius.to_sci_with_options(upward).to_string()]
}

impl Univariate {
    fn extent_name(&self) -> &'static str {
        certificate::Region::from(&self.statement.region).extent_name()
    }

    /// Where the extent is not finite: whether it lies on the stable side, as it does without a root.
    fn infinite_ends(&self) -> [Option<&'static str>; 2] {
        let has_no_root = self.roots().is_some_and(|roots| roots.outside == 0);
        match (&self.statement.region, has_no_root) {
            (Region::Schur, true) => [None, None],
            (Region::Hurwitz, true) => [Some("-inf"), Some("inf")],
            (Region::Outside, _) => [Some("inf"), Some("inf")],
            _ => [Some("inf"), Some("-inf")],
        }
    }

    fn digits(&self) -> u64 {
        Digits::of(&self.options).map_or(1, |digits| digits.algebraic)
    }

    pub(super) fn write_location(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(location) = &self.location else { return Ok(()) };
        if self.options.margin {
            let [extent, margin] = match (&location.extent, location.margin()) {
                (Some(extent), Some(margin)) => [extent.to_string(), margin.to_string()],
                _ => self.infinite_ends().map(|end| end.unwrap_or("none").to_owned()),
            };
            field(f, "margin", format!("{margin}; the {} is {extent}", self.extent_name()))?;
        }
        for disc in location.ranked().into_iter().filter(|_| self.options.roots) {
            let [re, im, radius] = shortened(disc, self.digits());
            let centre = if im == "0" { re } else { print::sum(&[re, im + "*i"]) };
            let mut words = vec![
                if radius == "0" {
                    format!("{centre} exactly")
                } else {
                    format!("{centre} within {radius}")
                },
                disc.place.name().to_owned(),
            ];
            words.extend((disc.multiplicity > 1).then(|| format!("{} times", disc.multiplicity)));
            words.extend(
                matches!(self.plant, Plant::Cascade(_))
                    .then(|| format!("section {}", disc.part + 1)),
            );
            field(f, if self.noun().len() > 4 { "root" } else { self.noun() }, words.join(", "))?;
        }
        Ok(())
    }

    fn disc(&self, disc: &Disc) -> Value {
        let [re, im, radius] = shortened(disc, self.digits());
        let mut fields = json!({"re": re, "im": im, "radius": radius, "multiplicity": disc.multiplicity, "place": disc.place.name()});
        if let Plant::Cascade(_) = self.plant {
            fields["section"] = json!(disc.part + 1);
        }
        fields
    }

    fn margin_fields(&self, location: &Location) -> Object {
        let [extent, margin] = match (&location.extent, &location.margin()) {
            (Some(extent), Some(margin)) => {
                [extent, margin].map(|real| Writer::new("").number(real))
            }
            _ => self
                .infinite_ends()
                .map(|end| end.map_or(Value::Null, |end| json!({"decimal": end}))),
        };
        object([(&self.extent_name().replace(' ', "_"), extent), ("margin", margin)])
    }

    pub(super) fn location_fields(&self) -> Object {
        let Some(location) = &self.location else { return Object::new() };
        let mut fields =
            if self.options.margin { self.margin_fields(location) } else { Object::new() };
        if self.options.roots {
            fields.insert(
                "discs".to_owned(),
                location.ranked().into_iter().map(|disc| self.disc(disc)).collect(),
            );
        }
        fields
    }
}
