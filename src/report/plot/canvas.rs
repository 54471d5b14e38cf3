//! Axes, ticks and text for an SVG plot. The `svg` crate escapes the text.

use svg::Document;
use svg::node::element::{ClipPath, Group, Line, Rectangle, Text};

use super::trace::Span;

pub const LEFT: f64 = 84.0;
pub const TOP: f64 = 48.0;
pub const WIDTH: f64 = 680.0;
pub const HEIGHT: f64 = 500.0;
pub const LEGEND_CHARACTERS: usize = 76;
pub const INK: &str = "#1c1c1c";

/// From parameter values to pixels.
pub struct Canvas {
    pub across: Span,
    pub up: Span,
}

fn tidy(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

pub fn label(text: impl Into<String>, x: f64, y: f64, anchor: &str) -> Text {
    Text::new(text).set("x", tidy(x)).set("y", tidy(y)).set("text-anchor", anchor)
}

pub fn segment([x1, y1, x2, y2]: [f64; 4], colour: &str) -> Line {
    Line::new()
        .set("x1", tidy(x1))
        .set("y1", tidy(y1))
        .set("x2", tidy(x2))
        .set("y2", tidy(y2))
        .set("stroke", colour)
}

/// The square of a legend, beside text on the line `y`.
pub fn swatch(x: f64, y: f64, fill: &str) -> Rectangle {
    Rectangle::new()
        .set("x", x)
        .set("y", y - 11.0)
        .set("width", 14)
        .set("height", 14)
        .set("fill", fill)
        .set("stroke", INK)
}

pub fn shortened(text: String, most: usize) -> String {
    if text.chars().count() <= most {
        text
    } else {
        text.chars().take(most).chain(" ...".chars()).collect()
    }
}

fn frame() -> Rectangle {
    Rectangle::new().set("x", LEFT).set("y", TOP).set("width", WIDTH).set("height", HEIGHT)
}

/// Multiples of 1, 2 or 5 times a power of ten, with their texts.
pub fn ticks([low, high]: Span) -> Vec<(f64, String)> {
    let exponent = ((high - low) / 8.0).log10().floor();
    let unit = 10f64.powf(exponent);
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|m| m * unit)
        .find(|step| (high - low) / step <= 9.0)
        .unwrap_or(10.0 * unit);
    let top = low.abs().max(high.abs()).log10().floor();
    let text = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if (-4.0..6.0).contains(&top) => {
            format!("{value:.*}", (-step.log10().floor()).max(0.0) as usize)
        }
        _ => format!("{value:.*e}", (top - exponent).clamp(0.0, 15.0) as usize),
    };
    (0..12)
        .map(|k| ((low / step).ceil() + f64::from(k)) * step)
        .filter(|value| *value <= high + step * 1e-9)
        .map(|value| (value, text(value)))
        .collect()
}

impl Canvas {
    pub fn x(&self, value: f64) -> f64 {
        tidy(LEFT + WIDTH * (value - self.across[0]) / (self.across[1] - self.across[0]))
    }

    /// Far values stop well outside the frame, which keeps the visible slope of a steep curve.
    pub fn y(&self, value: f64) -> f64 {
        tidy(TOP + HEIGHT * ((self.up[1] - value) / (self.up[1] - self.up[0])).clamp(-20.0, 21.0))
    }

    /// Long tick labels push the picture's left edge out.
    pub fn left_edge(&self) -> f64 {
        let longest = ticks(self.up).iter().map(|(_, text)| text.len()).max().unwrap_or(0);
        (40.0 - 8.0 * longest as f64).min(0.0)
    }

    /// A white page with a title, and the clip path `frame`.
    pub fn page(&self, title: &str, height: f64) -> Document {
        let left = self.left_edge();
        let (width, title) =
            (LEFT + WIDTH + 30.0 - left, shortened(title.to_owned(), LEGEND_CHARACTERS - 4));
        Document::new()
            .set("viewBox", (left, 0, width, height))
            .set("width", width)
            .set("height", height)
            .set("font-family", "sans-serif")
            .set("font-size", 13)
            .set("fill", INK)
            .add(
                Rectangle::new()
                    .set("x", left)
                    .set("width", width)
                    .set("height", height)
                    .set("fill", "white"),
            )
            .add(ClipPath::new().set("id", "frame").add(frame()))
            .add(label(title, LEFT + WIDTH / 2.0, TOP - 18.0, "middle").set("font-size", 15))
    }

    pub fn axes(&self, names: &[String]) -> Group {
        let (bottom, middle) = (TOP + HEIGHT, TOP + HEIGHT / 2.0);
        let mut axes = Group::new().add(frame().set("fill", "none").set("stroke", INK));
        for (value, text) in ticks(self.across) {
            let x = self.x(value);
            axes = axes.add(segment([x, bottom, x, bottom + 5.0], INK)).add(label(
                text,
                x,
                bottom + 20.0,
                "middle",
            ));
        }
        for (value, text) in ticks(self.up) {
            let y = self.y(value);
            axes = axes.add(segment([LEFT - 5.0, y, LEFT, y], INK)).add(label(
                text,
                LEFT - 8.0,
                y + 4.0,
                "end",
            ));
        }
        let angle = if names[1].chars().count() > 3 { -90 } else { 0 };
        let x = self.left_edge() + 20.0;
        let upright = label(&names[1], x, middle, "middle")
            .set("transform", format!("rotate({angle} {x} {middle})"));
        let titles = Group::new().set("font-size", 16).set("font-style", "italic");
        axes.add(
            titles.add(label(&names[0], LEFT + WIDTH / 2.0, bottom + 42.0, "middle")).add(upright),
        )
    }
}
