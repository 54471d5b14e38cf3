//! The picture of a map that is paved with boxes.

use svg::node::element::{Group, Rectangle};

use super::canvas::{Canvas, HEIGHT, LEFT, TOP, label, swatch};
use super::curves::float;
use crate::algebra::print::Style;
use crate::model::error::Error;
use crate::model::quasi::{Boxes, Solved};
use crate::report::quasi::parameters::KINDS;

/// The fill and the outline of stable, refuted and undecided boxes.
const COLOURS: [[&str; 2]; 3] =
    [["#9fdcb4", "#6fbf8b"], ["#e4e4e4", "#c8c8c8"], ["#e69f00", "#e69f00"]];

impl Solved<Boxes> {
    pub fn to_svg(&self) -> Result<String, Error> {
        let [across, up] = [0, 1].map(|axis| {
            self.subject.intervals[axis]
                .as_ref()
                .map_or([0.0; 2], |ends| ends.each_ref().map(float))
        });
        if !(across[0] < across[1] && up[0] < up[1]) {
            return Err(Error::input("the window of --where is too narrow or too far out to draw")
                .help("shift or scale the parameter"));
        }
        let (canvas, line) = (Canvas { across, up }, TOP + HEIGHT + 70.0);
        let mut page = canvas.page(
            &format!("stability of {}", self.subject.show(&self.subject.tested(), Style::Brief)),
            line + 40.0,
        );
        for (k, ((kind, name), [fill, outline])) in (0..).zip(KINDS.into_iter().zip(COLOURS)) {
            let mut boxes =
                Group::new().set("fill", fill).set("stroke", outline).set("stroke-width", 0.6);
            for (own, _) in self.finding.iter().filter(|(_, stable)| *stable == kind) {
                let ([left, right], [bottom, top]) = (
                    own[0].each_ref().map(|x| canvas.x(float(x))),
                    own[1].each_ref().map(|y| canvas.y(float(y))),
                );
                boxes = boxes.add(
                    Rectangle::new()
                        .set("x", left)
                        .set("y", top)
                        .set("width", format!("{:.2}", right - left))
                        .set("height", format!("{:.2}", bottom - top)),
                );
            }
            let x = LEFT + 190.0 * f64::from(k);
            let swatch = swatch(x, line, fill);
            page = page.add(boxes).add(swatch).add(label(
                format!("{}, {}", name.replace('-', " "), self.percent(kind)),
                x + 20.0,
                line,
                "start",
            ));
        }
        let note =
            label("Each green or grey box is certified as a whole.", LEFT, line + 22.0, "start")
                .set("fill", "#555555");
        Ok(page.add(canvas.axes(&self.subject.parameters)).add(note).to_string() + "\n")
    }
}
