//! A titled frame with two labelled scales and a legend.

use super::rows::figure;
use crate::render::svg::{COLOURS, Svg};

const TOP: f64 = 48.0;
const WIDTH: f64 = 560.0;
const MARGIN: f64 = 84.0;
/// About the width of a letter, for leaving room.
const LETTER: f64 = 7.6;
const MAX_LETTERS: usize = 40;

pub(super) fn colour(rank: usize) -> String {
    // Further hues follow the golden angle.
    let further = format!("hsl({}, 55%, {}%)", rank * 137 % 360, 30 + rank % 3 * 12);
    COLOURS
        .get(rank)
        .map_or(further, |colour| colour.to_string())
}

pub(super) struct Scale {
    label: String,
    ends: [f64; 2],
    logarithmic: bool,
}

impl Scale {
    pub fn new(label: String, [low, high]: [f64; 2], logarithmic: bool) -> Self {
        let is_point = (high - low).abs() <= 1e-9 * high.abs();
        let pad = f64::from(is_point) * 0.05 * high.abs().max(f64::from(high == 0.0));
        let ends = [low - pad, high + pad];
        Self {
            label,
            ends,
            logarithmic,
        }
    }

    /// From 0 to 1 between the ends; values far outside are brought nearer.
    fn part(&self, value: f64) -> f64 {
        let [low, high, value] = [self.ends[0], self.ends[1], value]
            .map(|value| if self.logarithmic { value.ln() } else { value });
        ((value - low) / (high - low)).clamp(-50.0, 50.0)
    }

    fn ticks(&self) -> Vec<f64> {
        let [low, high] = self.ends;
        let ticks: Vec<_> = if self.logarithmic {
            let decades = low.log10().floor() as i32..=high.log10().ceil() as i32;
            let (digits, stride): (&[f64], _) = if high / low < 1e4 {
                (&[1.0, 2.0, 5.0], 1)
            } else {
                (&[1.0], 1 + (high / low).log10() as usize / 10)
            };
            decades
                .step_by(stride)
                .flat_map(|decade| digits.iter().map(move |digit| digit * 10_f64.powi(decade)))
                .collect()
        } else {
            let decade = 10_f64.powf(((high - low) / 10.0).log10().floor());
            let step = decade
                * [1.0, 2.0, 5.0]
                    .into_iter()
                    .find(|digit| (high - low) / (digit * decade) <= 10.0)
                    .unwrap_or(10.0);
            (0..=12)
                .map(|count| ((low / step).floor() + f64::from(count)) * step)
                .collect()
        };
        ticks
            .into_iter()
            .filter(|&tick| (-1e-9..=1.0 + 1e-9).contains(&self.part(tick)))
            .collect()
    }
}

pub(super) struct Chart {
    across: Scale,
    up: Scale,
    left: f64,
    height: f64,
    /// Drawn within the frame and cut off at it.
    pub inside: Svg,
    outside: Svg,
    legend: Vec<(String, String)>,
}

fn shortened(text: &str) -> String {
    let mut short: String = text.chars().take(MAX_LETTERS).collect();
    short.extend((short.len() < text.len()).then_some('…'));
    short
}

fn room_for<'a>(labels: impl Iterator<Item = &'a str>) -> f64 {
    let letters = labels.map(|label| shortened(label).chars().count());
    LETTER * letters.max().unwrap_or(0) as f64
}

impl Chart {
    fn empty(across: Scale, up: Scale, left: f64, height: f64) -> Self {
        let (inside, outside, legend) = Default::default();
        Self {
            across,
            up,
            left,
            height,
            inside,
            outside,
            legend,
        }
    }

    pub fn new(across: Scale, up: Scale) -> Self {
        let mut chart = Self::empty(across, up, MARGIN, 400.0);
        for tick in chart.up.ticks() {
            let y = chart.y(tick);
            chart.path(
                &format!("M{MARGIN} {y:.2}h{WIDTH}"),
                r##"stroke="#e4e4e4""##,
            );
            chart.row_label(tick, &figure(tick, 10));
        }
        chart
    }

    /// With a named row at each whole number from 0, downwards.
    pub fn with_rows(across: Scale, labels: &[&str]) -> Self {
        let (rows, left) = (labels.len() as f64, room_for(labels.iter().copied()) + 28.0);
        let up = Scale::new(String::new(), [rows - 0.4, -0.6], false);
        let mut chart = Self::empty(across, up, left, 30.0 * rows + 6.0);
        for (row, label) in labels.iter().enumerate() {
            chart.row_label(row as f64, &shortened(label));
        }
        chart
    }

    fn row_label(&mut self, at: f64, label: &str) {
        let (x, y) = (self.left, self.y(at));
        self.outside
            .element(format_args!(r#"path d="M{x} {y:.2}h-5" stroke="black""#));
        self.write([x - 9.0, y + 4.5], "end", label);
    }

    pub fn x(&self, value: f64) -> f64 {
        self.left + WIDTH * self.across.part(value)
    }

    pub fn y(&self, value: f64) -> f64 {
        TOP + self.height * (1.0 - self.up.part(value))
    }

    pub fn path(&mut self, path: &str, style: &str) {
        self.inside
            .element(format_args!(r#"path d="{path}" {style}"#));
    }

    pub fn write(&mut self, at: [f64; 2], anchor: &str, text: &str) {
        self.outside
            .text(at, format_args!(r#"text-anchor="{anchor}""#), text);
    }

    pub fn add_legend(&mut self, colour: String, label: &str) {
        self.legend.push((colour, shortened(label)));
    }

    pub fn finish(mut self, title: &str) -> String {
        let (left, bottom, height) = (self.left, TOP + self.height, self.height);
        for tick in self.across.ticks() {
            let x = self.x(tick);
            self.outside.element(format_args!(
                r#"path d="M{x:.2} {bottom}v5" stroke="black""#
            ));
            self.write([x, bottom + 20.0], "middle", &figure(tick, 10));
        }
        let label = self.across.label.clone();
        self.write([left + WIDTH / 2.0, bottom + 44.0], "middle", &label);
        let mut svg = Svg::default();
        svg.framed("frame", [left, TOP, WIDTH, height], &self.inside);
        svg.append(&self.outside);
        for (row, (colour, label)) in self.legend.iter().enumerate() {
            let (x, y) = (left + WIDTH + 16.0, TOP + 22.0 * row as f64);
            let square = format!(r#"x="{x}" y="{y}" width="14" height="14""#);
            svg.element(format!(r##"rect {square} fill="{colour}" stroke="#777""##));
            svg.text([x + 21.0, y + 12.0], "", label);
        }
        svg.text([left, 30.0], r#"font-size="15""#, title);
        let upright = r#"transform="rotate(-90)" text-anchor="middle""#;
        svg.text([-TOP - height / 2.0, 20.0], upright, &self.up.label);
        let width = left + WIDTH + 52.0 + room_for(self.legend.iter().map(|entry| &*entry.1));
        let height = (bottom + 60.0).max(TOP + 22.0 * self.legend.len() as f64);
        svg.document([width, height], title)
    }
}
