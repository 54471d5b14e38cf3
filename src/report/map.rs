//! The text and JSON of `map`.

use std::fmt;

use serde_json::{Value, json};

use super::json::object;
use super::real;
use super::text::{self, field};
use crate::algebra::print::{self, Style};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::certificate::CountVerdict;
use crate::model::map::{Cell, Curve, Map, Strip};

impl Map {
    fn cells(&self) -> impl Iterator<Item = (&Strip, usize, &Cell)> {
        self.strips.iter().flat_map(|strip| {
            strip.cells.iter().enumerate().map(move |(index, cell)| (strip, index, cell))
        })
    }

    pub(super) fn boundary(&self, index: usize, style: Style) -> String {
        print::integral(&self.boundaries[index], &self.subject.parameters, style)
    }

    /// The second parameter along a curve: solved for if the boundary is linear in it.
    fn height(&self, Curve { boundary, root }: Curve) -> String {
        let (names, f) = (&self.subject.parameters, self.boundaries[boundary].in_variable(1));
        let [constant, slope] = f.coefficients() else {
            return format!("root {} of B{}", root + 1, boundary + 1);
        };
        let [top, bottom] = if slope.lead_sign() > 0 {
            [constant.clone().negated(), slope.clone()]
        } else {
            [constant.clone(), slope.clone().negated()]
        };
        let grouped = |p: &Sparse| format!("({})", print::integral(p, names, Style::Brief));
        bottom.as_constant().map_or_else(
            || format!("{}/{}", grouped(&top), grouped(&bottom)),
            |c| print::sparse(&top, &c.real, names, Style::Brief),
        )
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let (names, mut cells) = (&self.subject.parameters, Vec::new());
        let mut writer = real::Writer::new(&names[0]);
        let curve = |curve: Option<Curve>| {
            json!(curve.map(|Curve { boundary, root }| json!({"boundary": boundary, "root": root})))
        };
        for (strip, index, cell) in self.cells() {
            let ([below, above], mut fields) =
                (strip.around(index).map(curve), writer.ends(&strip.from, &strip.to));
            fields.extend(object([
                ("below", below),
                ("above", above),
                ("sample", json!({&names[0]: strip.sample.to_string(), &names[1]: cell.sample.to_string()})),
                ("roots", json!(cell.roots)),
                ("verdict", json!(cell.verdict)),
                ("stable", json!(cell.verdict == CountVerdict::Stable)),
            ]));
            cells.push(fields);
        }
        let mut fields = self.subject.to_json();
        let boundaries = (0..self.boundaries.len())
            .map(|index| json!(self.boundary(index, Style::Exact)))
            .collect();
        fields.extend(object([("boundaries", boundaries), ("cells", cells.into())]));
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = [0, 1].map(|k| &self.subject.parameters[k]);
        let stable =
            self.cells().filter(|(_, _, cell)| cell.verdict == CountVerdict::Stable).count();
        write!(
            f,
            "stable in {stable} of the {} open cells of the ({x}, {y}) plane",
            self.cells().count()
        )?;
        self.subject.echo(f)?;
        for index in 0..self.boundaries.len() {
            field(
                f,
                &format!("B{}", index + 1),
                format!("{} = 0", self.boundary(index, Style::Brief)),
            )?;
        }
        for (strip, index, cell) in self.cells().filter(|(_, _, cell)| {
            [CountVerdict::Stable, CountVerdict::Marginal].contains(&cell.verdict)
        }) {
            let across = real::interval(x, strip.from.as_ref(), strip.to.as_ref(), [false; 2]);
            let up = real::inequality(
                y,
                strip.around(index).map(|curve| curve.map(|curve| self.height(curve))),
                [false; 2],
            );
            field(
                f,
                cell.verdict.name(),
                format!("{across} and {up}, as at ({}, {})", strip.sample, cell.sample),
            )?;
        }
        if stable > 1 {
            field(
                f,
                "edges",
                "a point between stable cells is stable too, unless it lies on a boundary B",
            )?;
        }
        text::warnings(f, &self.subject.statement)
    }
}
