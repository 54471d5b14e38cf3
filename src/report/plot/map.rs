//! The picture of a map.

use std::collections::{BTreeMap, BTreeSet};

use svg::node::element::{Circle, Group, Path, Polyline};
use svg::{Document, Node};

use super::canvas::{
    Canvas, HEIGHT, LEFT, LEGEND_CHARACTERS, TOP, WIDTH, label, segment, shortened, swatch,
};
use super::trace::{self, Column, approximate};
use crate::algebra::print::Style;
use crate::certificate::CountVerdict;
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::map::{Cell, Map, Strip};

/// Okabe and Ito's colours, which stay distinct for most colour-blind readers.
const CURVE_COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#cc79a7", "#000000", "#e69f00", "#56b4e9"];
const PIXELS_PER_COLUMN: f64 = 3.0;

/// Cells that look the same: by verdict, best first, and then by the roots outside.
type Kind = (u8, usize);

fn kind(cell: &Cell) -> Kind {
    (cell.verdict as u8, cell.roots.outside)
}

fn appearance((verdict, outside): Kind) -> (String, String) {
    let grey = 246 - 14 * outside.min(6);
    match (verdict, outside) {
        _ if verdict == CountVerdict::Stable as u8 => ("stable".to_owned(), "#9fdcb4".to_owned()),
        _ if verdict == CountVerdict::Marginal as u8 => {
            ("marginal".to_owned(), "#f7e69b".to_owned())
        }
        (_, 0) => ("repeated boundary root".to_owned(), "#f3d3c4".to_owned()),
        _ => (format!("{outside} outside"), format!("rgb({grey},{grey},{grey})")),
    }
}

fn points(pixels: impl Iterator<Item = (f64, f64)>) -> String {
    pixels.map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
}

/// The layers of the picture, as the strips add to them.
struct Drawing {
    canvas: Canvas,
    /// One path for each kind, so that neighbouring strips show no seam.
    areas: BTreeMap<Kind, String>,
    /// For each kind, the visible vertical runs as (x, top, bottom).
    runs: BTreeMap<Kind, Vec<[f64; 3]>>,
    curves: Group,
    samples: Group,
    drawn: BTreeSet<usize>,
}

impl Drawing {
    fn add_strip(&mut self, strip: &Strip, columns: &[Column]) {
        let canvas = &self.canvas;
        // Level k is the curve under cell k.
        let level = |k: usize| {
            columns.iter().map(move |column| {
                let height = k.checked_sub(1).map_or(f64::NEG_INFINITY, |curve| {
                    column.heights.get(curve).copied().unwrap_or(f64::INFINITY)
                });
                (canvas.x(column.x), canvas.y(height))
            })
        };
        for (k, cell) in strip.cells.iter().enumerate() {
            *self.areas.entry(kind(cell)).or_default() +=
                &format!("M{}Z", points(level(k).chain(level(k + 1).rev())));
            let runs = level(k)
                .zip(level(k + 1))
                .map(|((x, bottom), (_, top))| [x, top.max(TOP), bottom.min(TOP + HEIGHT)]);
            self.runs.entry(kind(cell)).or_default().extend(runs);
            if cell.verdict == CountVerdict::Stable {
                let (x, y) =
                    (canvas.x(approximate(&strip.sample)), canvas.y(approximate(&cell.sample)));
                self.samples.append(Circle::new().set("cx", x).set("cy", y).set("r", 2.5));
            }
        }
        for (k, curve) in strip.curves.iter().enumerate() {
            if level(k + 1).any(|(_, y)| y >= TOP) && level(k + 1).any(|(_, y)| y <= TOP + HEIGHT) {
                self.drawn.insert(curve.boundary);
                self.curves.append(
                    Polyline::new()
                        .set("points", points(level(k + 1)))
                        .set("stroke", colour(curve.boundary)),
                );
            }
        }
    }

    /// Boundaries without the second parameter are vertical lines.
    fn add_vertical_lines(&mut self, map: &Map, budget: &Budget) -> Work<()> {
        for (index, boundary) in
            map.boundaries.iter().enumerate().filter(|(_, boundary)| boundary.degree(1) == 0)
        {
            for root in trace::approximate_roots(&boundary.to_dense(0), budget)? {
                let x = self.canvas.x(root);
                if (LEFT..=LEFT + WIDTH).contains(&x) {
                    self.drawn.insert(index);
                    self.curves.append(segment([x, TOP, x, TOP + HEIGHT], colour(index)));
                }
            }
        }
        Ok(())
    }

    /// Where a label is farthest from the cells of other kinds, if it fits.
    fn spot(&self, wanted: Kind, half_width: f64) -> Option<(f64, f64)> {
        let others = || {
            self.runs
                .iter()
                .filter(|(kind, _)| **kind != wanted)
                .flat_map(|(_, runs)| runs)
                .filter(|[_, top, bottom]| top < bottom)
        };
        let clearance = |x: f64, y: f64| {
            let to_run = |&[at, top, bottom]: &[f64; 3]| {
                ((at - x).abs() - half_width).max(0.0).hypot((top - y).max(y - bottom).max(0.0))
            };
            let to_frame = (x - half_width - LEFT)
                .min(LEFT + WIDTH - x - half_width)
                .min(y - TOP)
                .min(TOP + HEIGHT - y);
            others().map(to_run).fold(to_frame, f64::min)
        };
        let middles = self.runs[&wanted]
            .iter()
            .filter(|[_, top, bottom]| top < bottom)
            .map(|[x, top, bottom]| (*x, (top + bottom) / 2.0));
        middles
            .map(|(x, y)| (clearance(x, y), x, y))
            .filter(|spot| spot.0 > 8.0)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, x, y)| (x, y))
    }

    fn finish(self, map: &Map) -> Document {
        let (mut areas, mut labels, mut legend) = (Group::new(), Group::new(), Group::new());
        let (mut x, mut y) = (LEFT, TOP + HEIGHT + 70.0);
        for (&kind, outline) in self
            .areas
            .iter()
            .filter(|(kind, _)| self.runs[kind].iter().any(|[_, top, bottom]| top < bottom))
        {
            let (name, fill) = appearance(kind);
            let width = 7.5 * name.len() as f64;
            areas = areas.add(
                Path::new()
                    .set("d", outline.as_str())
                    .set("fill", fill.as_str())
                    .set("stroke", fill.as_str()),
            );
            if let Some((x, y)) = self.spot(kind, width / 2.0) {
                labels = labels.add(label(&name, x, y + 4.0, "middle"));
            }
            if x + width > LEFT + WIDTH {
                (x, y) = (LEFT, y + 22.0);
            }
            let swatch = swatch(x, y, &fill);
            legend = legend.add(swatch).add(label(name, x + 20.0, y, "start"));
            x += width + 40.0;
        }
        for &index in &self.drawn {
            y += 22.0;
            let text = format!(
                "B{}: {} = 0",
                index + 1,
                shortened(map.boundary(index, Style::Brief), LEGEND_CHARACTERS)
            );
            legend = legend
                .add(
                    segment([LEFT, y - 4.0, LEFT + 14.0, y - 4.0], colour(index))
                        .set("stroke-width", 3),
                )
                .add(label(text, LEFT + 20.0, y, "start"));
        }
        legend = legend.add(
            label("Dots are the certified samples of the stable cells.", LEFT, y + 22.0, "start")
                .set("fill", "#555555"),
        );

        let clipped = Group::new()
            .set("clip-path", "url(#frame)")
            .add(areas)
            .add(self.curves)
            .add(self.samples);
        self.canvas
            .page(&map.subject.title(), y + 40.0)
            .add(clipped)
            .add(labels)
            .add(self.canvas.axes(&map.subject.parameters))
            .add(legend)
    }
}

fn colour(boundary: usize) -> &'static str {
    CURVE_COLOURS[boundary % CURVE_COLOURS.len()]
}

impl Map {
    /// A labelled picture of the cells and the boundaries, as SVG text.
    ///
    /// # Errors
    /// Binary64 numbers cannot tell the window's edges apart, or tracing the curves takes longer than the timeout.
    pub fn to_svg(&self) -> Result<String, Error> {
        let budget = &Budget::new(self.timeout);
        let [across, up] = trace::window(self, budget)?;
        if !(across[0] < across[1] && up[0] < up[1]) {
            return Err(Error::input("the window of --where is too narrow or too far out to draw")
                .help("shift or scale the parameter"));
        }
        let mut drawing = Drawing {
            canvas: Canvas { across, up },
            areas: BTreeMap::new(),
            runs: BTreeMap::new(),
            curves: Group::new()
                .set("fill", "none")
                .set("stroke-width", 1.8)
                .set("stroke-linecap", "round"),
            samples: Group::new(),
            drawn: BTreeSet::new(),
        };
        for strip in &self.strips {
            let Some(part) = trace::visible(strip, across) else { continue };
            let count = (drawing.canvas.x(part[1]) - drawing.canvas.x(part[0])) / PIXELS_PER_COLUMN;
            let columns = trace::columns(self, strip, part, count as usize + 4, budget)?;
            if !columns.is_empty() {
                drawing.add_strip(strip, &columns);
            }
        }
        drawing.add_vertical_lines(self, budget)?;
        Ok(drawing.finish(self).to_string() + "\n")
    }
}
