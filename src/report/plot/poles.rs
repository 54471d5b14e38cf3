//! The roots in the complex plane, over the stable region.

use svg::node::element::{Circle, Group, Rectangle, Title};

use super::canvas::{Canvas, HEIGHT, INK, LEFT, TOP, WIDTH, label, segment};
use super::outline;
use crate::check::no_isolated_roots;
use crate::model::answer::{Answer, Univariate};
use crate::model::budget::Budget;
use crate::model::error::Error;
use crate::model::location::{Disc, Place};
use crate::model::options::Region;

const STABLE: &str = "#e3f4e9";
const PLACES: [(Place, &str, &str); 3] = [
    (Place::Inside, "inside", "#0072b2"),
    (Place::Boundary, "on the boundary", "#e69f00"),
    (Place::Outside, "outside", "#d55e00"),
];
/// A root further out than this would shrink the unit circle to a dot.
const WIDEST_VIEW: f64 = 8.0;

/// A cross for a pole, and a ring for a zero.
fn mark(x: f64, y: f64, colour: &str, is_zero: bool) -> Group {
    let group = Group::new().set("stroke-width", 1.8);
    if is_zero {
        return group.add(
            Circle::new()
                .set("cx", x)
                .set("cy", y)
                .set("r", 4.5)
                .set("fill", "none")
                .set("stroke", colour),
        );
    }
    group
        .add(segment([x - 4.5, y - 4.5, x + 4.5, y + 4.5], colour))
        .add(segment([x - 4.5, y + 4.5, x + 4.5, y - 4.5], colour))
}

/// For a circle both axes have one scale. On the half-plane each fits the roots.
fn canvas(discs: &[&Disc], region: &Region) -> Canvas {
    let parts = |index: usize| {
        discs.iter().map(move |disc| disc.centre()[index]).filter(|part| part.abs() < 1e300)
    };
    let greatest = |index| parts(index).fold(0.0, |most: f64, part| most.max(part.abs()));
    if let Region::Other(_) = region {
        return outline::canvas(region, discs.iter().map(|disc| disc.centre()));
    }
    if *region != Region::Hurwitz {
        let half = 1.15 * greatest(1).max(greatest(0) * HEIGHT / WIDTH).clamp(1.0, WIDEST_VIEW);
        return Canvas {
            across: [-half * WIDTH / HEIGHT, half * WIDTH / HEIGHT],
            up: [-half, half],
        };
    }
    let usable = |size: &f64| *size > 1e-300;
    let [wide, tall] =
        [[0, 1], [1, 0]].map(|order| order.map(greatest).into_iter().find(usable).unwrap_or(1.0));
    let (left, right) = (parts(0).fold(0.0, f64::min), parts(0).fold(0.0, f64::max));
    Canvas { across: [left - 0.15 * wide, right + 0.15 * wide], up: [-1.15 * tall, 1.15 * tall] }
}

fn background(canvas: &Canvas, region: &Region) -> Group {
    let (x, y) = (canvas.x(0.0), canvas.y(0.0));
    let area = |width: f64| {
        Rectangle::new()
            .set("x", LEFT)
            .set("y", TOP)
            .set("width", width)
            .set("height", HEIGHT)
            .set("fill", STABLE)
    };
    let circle = |fill: &str| {
        Circle::new()
            .set("cx", x)
            .set("cy", y)
            .set("r", canvas.x(1.0) - x)
            .set("fill", fill)
            .set("stroke", INK)
    };
    let shaded = match region {
        Region::Other(_) => outline::uncover(Group::new().add(area(WIDTH)), canvas, region),
        Region::Hurwitz => Group::new().add(area(x - LEFT)),
        Region::Schur => Group::new().add(circle(STABLE)),
        Region::Outside => Group::new().add(area(WIDTH)).add(circle("white")),
    };
    let upright = if *region == Region::Hurwitz { INK } else { "#bbbbbb" };
    shaded
        .add(segment([LEFT, y, LEFT + WIDTH, y], "#bbbbbb"))
        .add(segment([x, TOP, x, TOP + HEIGHT], upright))
}

fn draw(answer: &Univariate, discs: &[&Disc]) -> String {
    let (region, is_zero) = (&answer.statement.region, answer.statement.zeros);
    let canvas = canvas(discs, region);
    let is_visible = |[re, im]: [f64; 2]| {
        (canvas.across[0]..canvas.across[1]).contains(&re)
            && (canvas.up[0]..canvas.up[1]).contains(&im)
    };
    let (mut marks, mut legend) = (background(&canvas, region), Group::new());
    let (mut left, line) = (LEFT + 6.0, TOP + HEIGHT + 70.0);
    let roots =
        answer.roots().map_or([0; 3], |roots| [roots.inside, roots.boundary, roots.outside]);
    let mut shown = 0;
    for ((place, words, colour), count) in PLACES.into_iter().zip(roots) {
        for disc in discs.iter().filter(|disc| disc.place == place && is_visible(disc.centre())) {
            let ([re, im], mut group) = (disc.centre(), Group::new());
            let (x, y) = (canvas.x(re), canvas.y(im));
            if disc.multiplicity > 1 {
                group = group.add(
                    label(disc.multiplicity.to_string(), x + 7.0, y - 5.0, "start")
                        .set("fill", colour)
                        .set("font-size", 11),
                );
            }
            marks = marks.add(
                group
                    .add(mark(x, y, colour, is_zero))
                    .add(Title::new(format!("{re:.9e} {im:+.9e}i"))),
            );
            shown += disc.multiplicity;
        }
        let text = format!("{count} {words}");
        legend = legend.add(mark(left, line - 4.0, colour, is_zero)).add(label(
            &text,
            left + 12.0,
            line,
            "start",
        ));
        left += 7.5 * text.len() as f64 + 40.0;
    }
    let hidden = match roots.iter().sum::<usize>() - shown {
        0 => String::new(),
        count => format!(" Beyond the frame: {count}."),
    };
    let note = format!(
        "The stable region is shaded. The colours are proved, however near the boundary a mark is.{hidden}"
    );
    let names = ["Re", "Im"].map(|part| format!("{part} {}", answer.statement.variable));
    let page = canvas
        .page(&answer.headline(), line + 40.0)
        .add(marks.set("clip-path", "url(#frame)"))
        .add(canvas.axes(&names));
    page.add(legend.add(label(note, LEFT, line + 22.0, "start").set("fill", "#555555"))).to_string()
        + "\n"
}

impl Answer {
    /// A picture of the roots and the region, as SVG text.
    ///
    /// # Errors
    /// There are several variables, or the time runs out before the roots are found.
    pub fn to_svg(&self) -> Result<String, Error> {
        let answer = self.univariate().ok_or_else(no_isolated_roots)?;
        let location = answer
            .location
            .clone()
            .map_or_else(|| answer.locate(&Budget::of(&answer.options)), Ok)?;
        Ok(draw(answer, &location.ranked()))
    }
}
