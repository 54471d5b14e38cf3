//! The picture of QFT bounds: one panel for each frequency, with what each limit forbids.

use std::fmt::Write;

use num_complex::Complex64;
use svg::node::element::{Circle, Group, Path, Polygon};

use super::canvas::{Canvas, HEIGHT, INK, LEFT, TOP, WIDTH, label, swatch};
use crate::algebra::print::{Style, float, real};
use crate::model::bounds::{Bound, Bounds, LIMITS, Point};
use crate::model::error::Error;
use crate::report::loops::frequency_in;

const COLOURS: [&str; 3] = ["#d55e00", "#0072b2", "#777777"];
const PANEL_HEIGHT: f64 = TOP + HEIGHT + 110.0;
/// The samples in each column of pixels, between which an edge is found by bisection.
const ROWS: u32 = 125;

fn near(point: &Point) -> Complex64 {
    Complex64::new(float(&point.real), float(&point.imaginary))
}

struct Panel {
    /// Of -D.
    corners: Vec<Complex64>,
    numerator: f64,
    limits: [Option<f64>; 3],
    is_cascade: bool,
}

impl Panel {
    fn distances(&self, c: Complex64) -> [f64; 2] {
        let (mut least, mut greatest, mut is_inside) =
            (f64::INFINITY, 0f64, self.corners.len() > 2);
        for (from, to) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let share = if from == to { Complex64::ZERO } else { (c - from) / (to - from) };
            is_inside &= share.im >= 0.0;
            least = least.min((c - from - (to - from) * share.re.clamp(0.0, 1.0)).norm_sqr());
            greatest = greatest.max((c - from).norm_sqr());
        }
        [if is_inside { 0.0 } else { least.sqrt() }, greatest.sqrt()]
    }

    fn forbids(&self, kind: usize, limit: f64, c: Complex64) -> bool {
        if kind == 2 {
            return c.norm() > limit;
        }
        let [least, greatest] = self.distances(c);
        limit * least < [if self.is_cascade { c.norm() } else { self.numerator }, greatest][kind]
    }

    /// Holds the origin, the compensator and every bounded region, at one scale for both axes.
    fn canvas(&self, point: Option<Complex64>) -> Option<Canvas> {
        let (centre, farthest) = (self.corners[0], self.distances(Complex64::ZERO)[1]);
        let peak = |limit: f64| {
            if self.is_cascade {
                farthest / (limit - 1.0).abs().max(0.2)
            } else {
                self.numerator / limit
            }
        };
        let width =
            self.corners.iter().map(|corner| self.distances(*corner)[1]).fold(0.0, f64::max);
        let room = self.limits[0]
            .map_or(0.0, peak)
            .max(self.limits[1].map_or(0.0, |limit| width / (limit - 1.0)));
        // A wide disc of the actuator would shrink all else to a dot.
        let disc = self.limits[2].map_or(0.0, |limit| {
            limit
                .min(4.0 * (farthest + room).max(centre.norm()).max(f64::from(room == 0.0) * limit))
        });
        let discs: Vec<_> = self
            .corners
            .iter()
            .map(|corner| (*corner, room))
            .chain([(Complex64::ZERO, disc)])
            .chain(point.map(|own| (own, 0.0)))
            .collect();
        let span = |part: fn(&Complex64) -> f64| {
            [-1.0, 1.0].map(|side: f64| {
                side * discs
                    .iter()
                    .map(|(at, radius)| side * part(at) + radius)
                    .fold(f64::MIN, f64::max)
            })
        };
        let (across, up) = (span(|z| z.re), span(|z| z.im));
        let unit = Some(0.55 * ((across[1] - across[0]) / WIDTH).max((up[1] - up[0]) / HEIGHT))
            .filter(|unit| *unit != 0.0)
            .unwrap_or(1.0 / HEIGHT);
        let widened = |[low, high]: [f64; 2], pixels: f64| {
            [-1.0, 1.0].map(|side| low.midpoint(high) + side * unit * pixels)
        };
        (1e-150..1e150)
            .contains(&unit)
            .then(|| Canvas { across: widened(across, WIDTH), up: widened(up, HEIGHT) })
    }

    /// As upright strips, one pixel wide.
    fn region(&self, kind: usize, limit: f64, canvas: &Canvas) -> Path {
        let mut data = String::new();
        for column in 0..WIDTH as u32 {
            let x = canvas.across[0]
                + (canvas.across[1] - canvas.across[0]) * (f64::from(column) + 0.5) / WIDTH;
            let forbids = |pixel: f64| {
                self.forbids(
                    kind,
                    limit,
                    Complex64::new(
                        x,
                        canvas.up[1] + (canvas.up[0] - canvas.up[1]) * pixel / HEIGHT,
                    ),
                )
            };
            let mut edges: Vec<f64> = forbids(0.0).then_some(0.0).into_iter().collect();
            for row in 0..ROWS {
                let (mut ends, is_in) = (
                    [row, row + 1].map(|own| HEIGHT * f64::from(own) / f64::from(ROWS)),
                    edges.len() % 2 == 1,
                );
                if forbids(ends[1]) != is_in {
                    for _ in 0..6 {
                        let middle = ends[0].midpoint(ends[1]);
                        ends[usize::from(forbids(middle) != is_in)] = middle;
                    }
                    edges.push(ends[1]);
                }
            }
            edges.push(HEIGHT);
            for pair in edges.chunks_exact(2) {
                let _ = write!(
                    data,
                    "M{} {:.1}h1V{:.1}h-1z",
                    LEFT + f64::from(column),
                    TOP + pair[0],
                    TOP + pair[1]
                );
            }
        }
        Path::new().set("d", data).set("fill", COLOURS[kind]).set("fill-opacity", 0.3)
    }
}

impl Bounds {
    fn panel(&self, bound: &Bound) -> Option<(Canvas, Group)> {
        let limits = bound.limits.each_ref().map(|limit| limit.as_ref().map(float));
        let panel = Panel {
            corners: bound.corners.iter().map(|corner| -near(corner)).collect(),
            numerator: near(&bound.numerator).norm(),
            limits,
            is_cascade: self.is_cascade,
        };
        let canvas = panel.canvas(bound.trial.as_ref().map(|trial| near(&trial.point)))?;
        let (mut group, line) = (Group::new(), TOP + HEIGHT + 70.0);
        for (place, (kind, limit)) in (0..).zip(
            bound
                .limits
                .iter()
                .enumerate()
                .filter_map(|(kind, limit)| Some((kind, limit.as_ref()?))),
        ) {
            let x = LEFT + 230.0 * f64::from(place);
            let swatch = swatch(x, line, COLOURS[kind]).set("fill-opacity", 0.3);
            let words = super::canvas::shortened(
                format!("{} over {}", LIMITS[kind], real(limit, Style::Brief)),
                26,
            );
            group = group.add(panel.region(kind, float(limit), &canvas)).add(swatch).add(label(
                words,
                x + 20.0,
                line,
                "start",
            ));
        }
        let pixels = |z: Complex64| (canvas.x(z.re), canvas.y(z.im));
        let dot = |z: Complex64, radius: f64| {
            Circle::new().set("cx", pixels(z).0).set("cy", pixels(z).1).set("r", radius)
        };
        let outline = panel
            .corners
            .iter()
            .map(|corner| format!("{},{}", pixels(*corner).0, pixels(*corner).1))
            .collect::<Vec<_>>()
            .join(" ");
        group = group.add(
            Polygon::new()
                .set("points", outline)
                .set("fill", "#444444")
                .set("stroke", INK)
                .set("stroke-width", 2),
        );
        group = panel.corners.iter().fold(group, |group, corner| group.add(dot(*corner, 2.0)));
        if let Some(trial) = &bound.trial {
            let ((x, y), meets) = (pixels(near(&trial.point)), trial.meets == [true; 3]);
            let words = match (meets, &self.witness) {
                (true, None) => "meets them",
                (true, _) => "meets them, but does not stabilize",
                _ => "misses",
            };
            let mark = dot(near(&trial.point), 5.0)
                .set("fill", if meets && self.witness.is_none() { "#009e73" } else { "#cc0000" })
                .set("stroke", INK);
            group = group.add(mark).add(label(
                format!("compensator: {words}"),
                x,
                y - 10.0,
                if x > LEFT + WIDTH / 2.0 { "end" } else { "start" },
            ));
        }
        let note = label("White is allowed. The dark set is minus the denominator, and C is the compensator times the numerator.", LEFT, line + 22.0, "start").set("fill", "#555555");
        let title = label(
            format!("QFT bounds at {}", frequency_in(self.unit(), bound.frequency.as_ref())),
            LEFT + WIDTH / 2.0,
            TOP - 18.0,
            "middle",
        )
        .set("font-size", 15);
        let axes = canvas.axes(&["Re C".to_owned(), "Im C".to_owned()]);
        Some((canvas, group.add(axes).add(note).add(title)))
    }

    pub fn to_svg(&self) -> Result<String, Error> {
        let panels = self.all.iter().map(|bound| self.panel(bound)).collect::<Option<Vec<_>>>();
        let panels = panels.ok_or_else(|| {
            Error::input("the bounds are too large or too small to draw")
                .help("scale the plant's numerator and denominator")
        })?;
        let widest = panels
            .iter()
            .map(|(canvas, _)| canvas)
            .fold(&panels[0].0, |a, b| if b.left_edge() < a.left_edge() { b } else { a });
        let page = widest.page("", PANEL_HEIGHT * panels.len() as f64);
        let placed = (0..).zip(panels).map(|(k, (_, group))| {
            group.set("transform", format!("translate(0 {})", PANEL_HEIGHT * f64::from(k)))
        });
        Ok(placed.fold(page, |page, group| page.add(group)).to_string() + "\n")
    }
}
