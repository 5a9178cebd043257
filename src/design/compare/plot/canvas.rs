//! A titled frame with two labelled scales and a legend, in SVG.

use std::fmt::Write;

use crate::design::compare::table::figure;
use crate::render::output::escape_xml;

const TOP: f64 = 48.0;
const WIDTH: f64 = 560.0;
const MARGIN: f64 = 84.0;
/// About the width of a letter, for leaving room.
const LETTER: f64 = 7.6;
const MAX_LETTERS: usize = 40;
/// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS: [&str; 7] = [
    "#d55e00", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#b8ad1c",
];

pub(crate) fn colour(rank: usize) -> String {
    // Further hues follow the golden angle.
    COLOURS.get(rank).map_or_else(
        || format!("hsl({}, 55%, {}%)", rank * 137 % 360, 30 + rank % 3 * 12),
        |colour| colour.to_string(),
    )
}

pub(super) struct Scale {
    label: String,
    ends: [f64; 2],
    logarithmic: bool,
}

impl Scale {
    pub fn new(label: String, [low, high]: [f64; 2], logarithmic: bool) -> Self {
        let pad = if high - low > 1e-9 * high.abs() {
            0.0
        } else {
            0.05 * high.abs().max(f64::from(high == 0.0))
        };
        Self {
            label,
            ends: [low - pad, high + pad],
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

pub(super) struct Canvas {
    across: Scale,
    up: Scale,
    left: f64,
    height: f64,
    /// Drawn within the frame and cut off at it.
    pub inside: String,
    outside: String,
    legend: Vec<(String, String)>,
}

fn shortened(text: &str) -> String {
    let mut short: String = text.chars().take(MAX_LETTERS).collect();
    short.extend((short.len() < text.len()).then_some('…'));
    short
}

fn room_for<'a>(labels: impl Iterator<Item = &'a str>) -> f64 {
    LETTER
        * labels
            .map(|label| shortened(label).chars().count())
            .max()
            .unwrap_or(0) as f64
}

impl Canvas {
    pub fn new(across: Scale, up: Scale) -> Self {
        let (inside, outside, legend) = Default::default();
        let mut canvas = Self {
            across,
            up,
            left: MARGIN,
            height: 400.0,
            inside,
            outside,
            legend,
        };
        for tick in canvas.up.ticks() {
            let y = canvas.y(tick);
            let _ = write!(
                canvas.inside,
                r##"<path d="M{MARGIN} {y:.2}h{WIDTH}" stroke="#e4e4e4"/>"##
            );
            canvas.row_label(tick, &figure(tick, 10));
        }
        canvas
    }

    /// With a named row at each whole number from 0, downwards.
    pub fn with_rows(across: Scale, labels: &[&str]) -> Self {
        let up = Scale {
            label: String::new(),
            ends: [labels.len() as f64 - 0.4, -0.6],
            logarithmic: false,
        };
        let (inside, outside, legend) = Default::default();
        let (left, height) = (
            room_for(labels.iter().copied()) + 28.0,
            30.0 * labels.len() as f64 + 6.0,
        );
        let mut canvas = Self {
            across,
            up,
            left,
            height,
            inside,
            outside,
            legend,
        };
        labels
            .iter()
            .enumerate()
            .for_each(|(row, label)| canvas.row_label(row as f64, &shortened(label)));
        canvas
    }

    fn row_label(&mut self, at: f64, label: &str) {
        let (x, y) = (self.left, self.y(at));
        let _ = write!(self.outside, r#"<path d="M{x} {y:.2}h-5" stroke="black"/>"#);
        self.write(x - 9.0, y + 4.5, "end", label);
    }

    pub fn x(&self, value: f64) -> f64 {
        self.left + WIDTH * self.across.part(value)
    }

    pub fn y(&self, value: f64) -> f64 {
        TOP + self.height * (1.0 - self.up.part(value))
    }

    pub fn write(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        let _ = writeln!(
            self.outside,
            r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}">{}</text>"#,
            escape_xml(text)
        );
    }

    pub fn add_legend(&mut self, colour: String, label: &str) {
        self.legend.push((colour, shortened(label)));
    }

    pub fn finish(mut self, title: &str) -> String {
        let (left, bottom, height) = (self.left, TOP + self.height, self.height);
        for tick in self.across.ticks() {
            let x = self.x(tick);
            let _ = write!(
                self.outside,
                r#"<path d="M{x:.2} {bottom}v5" stroke="black"/>"#
            );
            self.write(x, bottom + 20.0, "middle", &figure(tick, 10));
        }
        self.write(
            left + WIDTH / 2.0,
            bottom + 44.0,
            "middle",
            &self.across.label.clone(),
        );
        let legend = std::mem::take(&mut self.legend);
        for (row, (colour, label)) in legend.iter().enumerate() {
            let (x, y) = (left + WIDTH + 16.0, TOP + 22.0 * row as f64);
            let _ = write!(
                self.outside,
                r##"<rect x="{x}" y="{y}" width="14" height="14" fill="{colour}" stroke="#777"/>"##
            );
            self.write(x + 21.0, y + 12.0, "start", label);
        }
        let whole_width = left + WIDTH + 52.0 + room_for(legend.iter().map(|entry| &*entry.1));
        let whole_height = (bottom + 60.0).max(TOP + 22.0 * legend.len() as f64);
        let frame = format!(r#"x="{left}" y="{TOP}" width="{WIDTH}" height="{height}""#);
        let (title, side_label) = (escape_xml(title), escape_xml(&self.up.label));
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{whole_width:.0}" height="{whole_height:.0}" viewBox="0 0 {whole_width:.0} {whole_height:.0}" font-family="DejaVu Sans, sans-serif" font-size="13">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
<clipPath id="frame"><rect {frame}/></clipPath>
<g clip-path="url(#frame)">{}</g>
<rect {frame} fill="none" stroke="black"/>
<text x="{left}" y="30" font-size="15">{title}</text>
<text transform="translate(20 {}) rotate(-90)" text-anchor="middle">{side_label}</text>
{}</svg>
"#,
            self.inside,
            TOP + height / 2.0,
            self.outside
        )
    }
}
