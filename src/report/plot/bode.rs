//! Bode and Nyquist diagrams on one page, with envelopes, value sets and marked margins.

use num_complex::Complex64;
use svg::node::element::{Circle, Group, Polygon, Polyline, Rectangle, SVG};

use super::canvas::{Canvas, INK, LEFT, TOP, WIDTH, label, segment, ticks};
use super::curves::Curves;
use super::trace::Span;

const CURVE: &str = "#0072b2";
const ENVELOPE: &str = "#b9dcf0";
const SETS: [&str; 4] = ["#56b4e9", "#009e73", "#cc79a7", "#e69f00"];
const MARK: &str = "#d55e00";
const GRID: &str = "#e4e4e4";
/// The top and the height of the panels for the gain, the phase and the plane.
const PANELS: [Span; 3] = [[TOP, 210.0], [TOP + 240.0, 190.0], [TOP + 500.0, 440.0]];
/// More labels than this in a panel would cover each other.
const MOST_LABELS: usize = 4;

/// A certified value at a frequency, drawn on the panel of the gain, 0, or of the phase, 1.
pub struct Mark {
    pub panel: usize,
    pub frequency: f64,
    /// Where it is in the plane, if not on the nominal curve.
    pub point: Option<Complex64>,
    /// In dB, or the phase margin in degrees.
    pub size: f64,
    pub text: String,
}

#[derive(Default)]
pub struct Extras {
    pub marks: Vec<Mark>,
    /// The frequencies whose value sets are drawn.
    pub sets: Vec<f64>,
    pub note: String,
}

struct Panel {
    place: Span,
    across: Span,
    up: Span,
}

impl Panel {
    fn at(&self, x: f64, y: f64) -> [f64; 2] {
        let share =
            |value: f64, [low, high]: Span| ((value - low) / (high - low)).clamp(-50.0, 50.0);
        [WIDTH * share(x, self.across), self.place[1] * (1.0 - share(y, self.up))]
            .map(|pixels| (pixels * 10.0).round() / 10.0)
    }

    fn points(&self, all: impl Iterator<Item = [f64; 2]>) -> String {
        all.filter(|[x, y]| !x.is_nan() && !y.is_nan())
            .map(|[x, y]| self.at(x, y))
            .map(|[x, y]| format!("{x},{y}"))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn curve(&self, all: impl Iterator<Item = [f64; 2]>, colour: &str, width: f64) -> Polyline {
        Polyline::new()
            .set("points", self.points(all))
            .set("fill", "none")
            .set("stroke", colour)
            .set("stroke-width", width)
    }

    /// The grid, the contents cut to the frame, and the labels.
    fn draw(
        &self,
        across: Vec<(f64, String)>,
        up: Vec<(f64, String)>,
        names: [&str; 2],
        contents: Group,
    ) -> Group {
        let (height, mut whole) = (
            self.place[1],
            Group::new().set("transform", format!("translate({LEFT} {})", self.place[0])),
        );
        for (value, text) in across {
            let [x, _] = self.at(value, 0.0);
            whole = whole.add(segment([x, 0.0, x, height], GRID)).add(label(
                text,
                x,
                height + 16.0,
                "middle",
            ));
        }
        for (value, text) in up {
            let [_, y] = self.at(0.0, value);
            whole =
                whole.add(segment([0.0, y, WIDTH, y], GRID)).add(label(text, -6.0, y + 4.0, "end"));
        }
        whole
            .add(SVG::new().set("width", WIDTH).set("height", height).add(contents))
            .add(
                Rectangle::new()
                    .set("width", WIDTH)
                    .set("height", height)
                    .set("fill", "none")
                    .set("stroke", INK),
            )
            .add(label(names[0], WIDTH / 2.0, height + 36.0, "middle"))
            .add(label(names[1], -height / 2.0, -58.0, "middle").set("transform", "rotate(-90)"))
    }
}

fn dot([x, y]: [f64; 2], colour: &str) -> Circle {
    Circle::new().set("cx", x).set("cy", y).set("r", 3.5).set("fill", colour)
}

fn in_decibels(value: Complex64) -> f64 {
    20.0 * value.norm().log10()
}

/// For the gain and for the phase: the nominal, the least and the greatest value at each frequency.
fn envelopes(curves: &Curves, frequencies: &[f64]) -> [Vec<[f64; 3]>; 2] {
    let (mut all, mut phase) = ([Vec::new(), Vec::new()], None::<f64>);
    for &frequency in frequencies {
        let (nominal, frame) = (curves.nominal(frequency), curves.frame(frequency, 8).concat());
        // The phase starts at or below 90 degrees, and never jumps by a whole turn.
        let (own, before) = (nominal.arg().to_degrees(), phase.unwrap_or(-89.0));
        let unwrapped =
            if own.is_nan() { before } else { own - 360.0 * ((own - before) / 360.0).round() };
        let spread = |centre: f64, value: &dyn Fn(&Complex64) -> f64| {
            frame
                .iter()
                .map(value)
                .fold([centre; 3], |[centre, low, high], own| [centre, low.min(own), high.max(own)])
        };
        all[0].push(spread(in_decibels(nominal), &|value| in_decibels(*value)));
        all[1].push(spread(unwrapped, &|value| unwrapped + value.fdiv(nominal).arg().to_degrees()));
        phase = Some(unwrapped);
    }
    all
}

fn bode(
    index: usize,
    window: Span,
    frequencies: &[f64],
    values: &[[f64; 3]],
    marks: &[Mark],
    unit: &str,
) -> Group {
    let nominal_at = |frequency: f64| {
        values[frequencies.partition_point(|own| *own < frequency).min(values.len() - 1)][0]
    };
    // A margin is drawn from the line that it is measured against: 0 dB, or an odd multiple of 180 degrees.
    let ends = |mark: &Mark| {
        if index == 0 {
            [0.0, mark.size]
        } else {
            [0.0, mark.size].map(|size| {
                size + 180.0
                    + 360.0 * ((nominal_at(mark.frequency) - mark.size - 180.0) / 360.0).round()
            })
        }
    };
    let marks: Vec<&Mark> =
        marks.iter().filter(|mark| mark.panel == index && mark.size.is_finite()).collect();
    let all = || {
        values
            .iter()
            .flatten()
            .copied()
            .chain(marks.iter().flat_map(|mark| ends(mark)))
            .filter(|value| value.is_finite())
    };
    let (low, high) =
        (all().reduce(f64::min).unwrap_or(0.0), all().reduce(f64::max).unwrap_or(0.0));
    let low = if index == 0 { low.max(high.min(0.0) - 160.0) } else { low };
    let room = (high - low).max(10.0) * 0.12;
    let panel = Panel { place: PANELS[index], across: window, up: [low - room, high + room] };

    let line = |k: usize| {
        frequencies.iter().zip(values).map(move |(frequency, own)| [frequency.log10(), own[k]])
    };
    let mut contents = Group::new()
        .add(
            Polygon::new()
                .set("points", panel.points(line(1).chain(line(2).rev())))
                .set("fill", ENVELOPE),
        )
        .add(panel.curve(line(0), CURVE, 1.8));
    for (k, mark) in marks.iter().enumerate() {
        let [base, tip] = ends(mark).map(|y| panel.at(mark.frequency.log10().max(window[0]), y));
        contents = contents
            .add(segment([0.0, base[1], WIDTH, base[1]], "#777").set("stroke-dasharray", "4 3"));
        contents = contents
            .add(segment([base[0], base[1], tip[0], tip[1]], MARK).set("stroke-width", 2))
            .add(dot(tip, MARK));
        let (shift, anchor) = if tip[0] > WIDTH - 150.0 { (-8.0, "end") } else { (8.0, "start") };
        let y =
            (base[1].min(tip[1]) - 6.0 - 14.0 * (k % 2) as f64).max(13.0 + 14.0 * (k % 2) as f64);
        contents = if k < MOST_LABELS {
            contents.add(label(&mark.text, tip[0] + shift, y, anchor).set("fill", MARK))
        } else {
            contents
        };
    }
    let decades = (window[0].ceil() as i32..=window[1].floor() as i32)
        .step_by(((window[1] - window[0]) / 10.0) as usize + 1);
    let decades = decades.map(|k| {
        (f64::from(k), if k.abs() < 4 { format!("{}", 10f64.powi(k)) } else { format!("1e{k}") })
    });
    let step = 45.0 * 2f64.powf(((high - low) / 270.0).log2().ceil());
    let turns = (0..12)
        .map(|k| ((panel.up[0] / step).ceil() + f64::from(k)) * step)
        .filter(|angle| *angle <= panel.up[1])
        .map(|angle| (angle, format!("{}", angle + 0.0)));
    let up = if index == 1 && step >= 45.0 { turns.collect() } else { ticks(panel.up) };
    panel.draw(
        decades.collect(),
        up,
        [["", "gain (dB)"], [&format!("frequency ({unit})"), "phase (deg)"]][index],
        contents,
    )
}

fn nyquist(curves: &Curves, frequencies: &[f64], extras: &Extras) -> Group {
    let sets: Vec<(f64, Vec<Vec<Complex64>>)> =
        extras.sets.iter().map(|&frequency| (frequency, curves.frame(frequency, 24))).collect();
    let path: Vec<Complex64> =
        frequencies.iter().map(|&frequency| curves.nominal(frequency)).collect();
    // A far pole would shrink the neighbourhood of -1 to a dot.
    let reach = extras
        .marks
        .iter()
        .map(|mark| mark.frequency)
        .chain(extras.sets.iter().copied())
        .map(|frequency| curves.nominal(frequency).norm())
        .filter(|size| size.is_finite())
        .fold(1.0, f64::max)
        * 2.5;
    let shown = || {
        path.iter()
            .chain(sets.iter().flat_map(|(_, frame)| frame.iter().flatten()))
            .copied()
            .filter(|w| w.norm() <= reach)
            .chain([Complex64::new(-1.0, 0.0), Complex64::default()])
    };
    let extent = |part: fn(Complex64) -> f64| {
        shown().map(part).fold([0.0f64; 2], |[low, high], own| [low.min(own), high.max(own)])
    };
    let (across, up, height) = (extent(|w| w.re), extent(|w| w.im), PANELS[2][1]);
    let scale = 0.58 * ((across[1] - across[0]) / WIDTH).max((up[1] - up[0]) / height);
    let about = |[low, high]: Span, pixels: f64| {
        [-1.0, 1.0].map(|side| low.midpoint(high) + side * scale * pixels)
    };
    let panel = Panel { place: PANELS[2], across: about(across, WIDTH), up: about(up, height) };

    let circle = (0..=120)
        .map(|k| (f64::from(k) * 3.0).to_radians())
        .map(|angle| [angle.cos(), angle.sin()]);
    let mut contents =
        Group::new().add(panel.curve(circle, "#777", 1.0).set("stroke-dasharray", "4 3"));
    // A curve is broken where it goes through a pole.
    let pieces = |all: &[Complex64], colour: &str, width: f64| {
        let runs = all
            .split(|w| !w.is_finite())
            .flat_map(|run| run.chunk_by(|a, b| (a - b).norm() < 4.0 * reach));
        runs.fold(Group::new(), |group, run| {
            group.add(panel.curve(run.iter().map(|w| [w.re, w.im]), colour, width))
        })
    };
    for ((_, frame), colour) in sets.iter().zip(SETS.iter().cycle()) {
        contents =
            frame.iter().fold(contents, |contents, arc| contents.add(pieces(arc, colour, 0.9)));
    }
    contents = contents.add(pieces(&path, CURVE, 1.8));
    let mut last = [f64::MAX; 2];
    for (frequency, w) in extras
        .sets
        .iter()
        .map(|&frequency| (frequency, curves.nominal(frequency)))
        .filter(|(_, w)| w.is_finite())
    {
        let [x, y] = panel.at(w.re, w.im);
        contents = contents.add(dot([x, y], CURVE));
        if (x - last[0]).abs() > 50.0 || (y - last[1]).abs() > 16.0 {
            let digits = (2.0 - frequency.log10().floor()).clamp(0.0, 12.0) as usize;
            (contents, last) = (
                contents.add(label(format!("{frequency:.digits$}"), x + 6.0, y - 6.0, "start")),
                [x, y],
            );
        }
    }
    for w in extras
        .marks
        .iter()
        .map(|mark| mark.point.unwrap_or(curves.nominal(mark.frequency)))
        .filter(|w| w.is_finite())
    {
        contents = contents.add(dot(panel.at(w.re, w.im), MARK));
    }
    let [x, y] = panel.at(-1.0, 0.0);
    contents = contents
        .add(segment([x - 6.0, y, x + 6.0, y], INK).set("stroke-width", 2))
        .add(segment([x, y - 6.0, x, y + 6.0], INK).set("stroke-width", 2));
    panel.draw(ticks(panel.across), ticks(panel.up), ["real part", "imaginary part"], contents)
}

pub fn page(curves: &Curves, mut extras: Extras) -> String {
    let marked: Vec<f64> =
        extras.marks.iter().map(|mark| mark.frequency).chain(extras.sets.iter().copied()).collect();
    let window = curves.window(&marked);
    let frequencies = curves.frequencies(window, &marked);
    if extras.sets.is_empty() && curves.is_family {
        let grid =
            (1..10).map(|k| 10f64.powf(window[0] + (window[1] - window[0]) * f64::from(k) / 10.0));
        let largest = extras
            .marks
            .iter()
            .map(|mark| curves.nominal(mark.frequency).norm())
            .fold(3.0, f64::max);
        let is_apart =
            |frequency: &f64| marked.iter().all(|own| (own / frequency).log10().abs() > 0.15);
        extras.sets = grid
            .filter(|&frequency| (0.03..=largest).contains(&curves.nominal(frequency).norm()))
            .filter(is_apart)
            .chain(marked.iter().copied())
            .collect();
        extras.sets.sort_by(f64::total_cmp);
    }
    let [gain, phase] = envelopes(curves, &frequencies);
    let bottom = PANELS[2][0] + PANELS[2][1];
    Canvas { across: [0.0, 1.0], up: [0.0, 1.0] }
        .page(&curves.title, bottom + 92.0)
        .add(bode(0, window, &frequencies, &gain, &extras.marks, curves.unit))
        .add(bode(1, window, &frequencies, &phase, &extras.marks, curves.unit))
        .add(nyquist(curves, &frequencies, &extras))
        .add(label(extras.note, LEFT, bottom + 60.0, "start"))
        .add(label("The curves and the envelopes are drawn from samples. The margins and the norm are certified.", LEFT, bottom + 78.0, "start").set("fill", "#555"))
        .to_string()
}
