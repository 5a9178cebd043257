//! A picture of one or two parameters' ranges: proved, refuted and open.

use super::fuzz::words;
use crate::family::fuzz::{Probe, simplest_near};
use crate::family::proof::{Range, Report, State};
use crate::render::svg::{COLOURS, INK, Svg};
use crate::{CoverFile, Error, Result};

const LEFT: f64 = 70.0;
const TOP: f64 = 40.0;
const WIDTH: f64 = 540.0;
/// The rows on which the edge of `require` is found, and the columns in each.
const ROWS: usize = 240;
const STATES: [(State, &str, &str); 4] = [
    (State::Proved, COLOURS[4], "proved"),
    (State::Open, "#f0e442", "open"),
    (State::Refuted, "#d55e00", "holds a gap"),
    (State::Empty, "#eee", "no member"),
];

pub(crate) fn check_drawable(file: &CoverFile) -> Result<()> {
    match file
        .parameters()
        .iter()
        .filter(|known| file.is_free(known))
        .count()
    {
        1 | 2 => Ok(()),
        count => Err(Error::input(format!(
            "a picture shows one or two parameters, and {count} are free"
        ))
        .with_hint("hold the others with --set")),
    }
}

/// A whole number takes up the room from a half below it to a half above.
fn span(range: &Range) -> [f64; 2] {
    let half = if range.integer || range.ends[0] == range.ends[1] {
        0.5
    } else {
        0.0
    };
    [range.ends[0] - half, range.ends[1] + half]
}

/// Round values within a range, about six of them.
fn ticks(range: &Range) -> impl Iterator<Item = f64> {
    let [low, high] = span(range);
    let unit = 10f64.powf(((high - low) / 6.0).log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|times| times * unit)
        .into_iter()
        .find(|step| (high - low) / step <= 8.0);
    let step = step
        .unwrap_or(unit)
        .max(if range.integer { 1.0 } else { 0.0 });
    let counts = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
    counts.map(move |count| simplest_near(count as f64 * step, 1e-9 * step))
}

pub(crate) fn picture(file: &CoverFile, report: &Report) -> Result<String> {
    check_drawable(file)?;
    let (probe, axes) = (Probe::new(file, None, &Default::default())?, &report.ranges);
    let height = if axes.len() == 2 { 400.0 } else { 60.0 };
    let pixel = |axis: usize, value: f64| {
        let [low, high] = span(&axes[axis]);
        let part = (value - low) / (high - low);
        [LEFT + WIDTH * part, TOP + height * (1.0 - part)][axis]
    };
    let rectangle = |[left, right]: [f64; 2], [bottom, top]: [f64; 2]| {
        let (width, height) = ((right - left).max(1.0), (bottom - top).max(1.0));
        format!(r#"rect x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}""#)
    };
    let mut map = Svg::default();
    for (state, colour, _) in STATES.into_iter().cycle().skip(3).take(4) {
        map.open(format_args!(
            r##"fill="{colour}" stroke="#fff" stroke-opacity=".5" stroke-width=".3""##
        ));
        for part in report.parts.iter().filter(|part| part.state == state) {
            let side = |axis: usize| {
                let range = part.ranges.get(axis)?;
                Some(
                    if range.integer || axes[axis].ends[0] == axes[axis].ends[1] {
                        span(range)
                    } else {
                        range.ends
                    }
                    .map(|end| pixel(axis, end)),
                )
            };
            map.element(rectangle(
                side(0).unwrap_or_default(),
                side(1).unwrap_or([TOP + height, TOP]),
            ));
        }
        map.close();
    }
    map.open(format_args!(
        r#"fill="{}" shape-rendering="crispEdges""#,
        STATES[3].1
    ));
    let rows = if axes.len() == 2 { ROWS } else { 1 };
    for row in (0..rows).filter(|_| probe.has_conditions()) {
        let is_outside = |column: &usize| {
            let value = |(axis, step): (usize, usize)| {
                let [low, high] = span(&axes[axis]);
                (low + (high - low) * (step as f64 + 0.5) / ROWS as f64) / probe.in_unit(axis, 1.0)
            };
            let values: Vec<_> = [*column, row]
                .into_iter()
                .enumerate()
                .take(axes.len())
                .map(value)
                .collect();
            probe.violation(&values) > 0.0
        };
        let outside: Vec<_> = (0..ROWS).filter(is_outside).collect();
        for run in outside.chunk_by(|a, b| a + 1 == *b) {
            let across = [run[0], run[run.len() - 1] + 1]
                .map(|column| LEFT + WIDTH * column as f64 / ROWS as f64);
            map.element(rectangle(
                across,
                [row, row + 1].map(|row| TOP + height * (1.0 - row as f64 / rows as f64)),
            ));
        }
    }
    map.close();
    let (mut svg, bottom) = (Svg::default(), TOP + height);
    let title = format!("{}: {}", report.name, words(report.verdict));
    svg.text(
        [LEFT, TOP - 14.0],
        r#"font-size="14""#,
        &crate::trusted::error::excerpt(&title),
    );
    svg.framed("ranges", [LEFT, TOP, WIDTH, height], &map);
    for (axis, range) in axes.iter().enumerate() {
        let unit = if probe.in_unit(axis, 1.0) > 1.0 {
            "°"
        } else {
            ""
        };
        for value in ticks(range) {
            let at = pixel(axis, value);
            let (mark, place, anchor) = match axis {
                0 => (
                    format!("M{at:.1} {bottom}v4"),
                    [at, bottom + 18.0],
                    "middle",
                ),
                _ => (format!("M{LEFT} {at:.1}h-4"), [LEFT - 7.0, at + 4.0], "end"),
            };
            svg.element(format_args!(r#"path d="{mark}" stroke="{INK}""#));
            svg.text(
                place,
                format_args!(r#"text-anchor="{anchor}" font-size="11""#),
                &format!("{value}{unit}"),
            );
        }
        let middle = TOP + height / 2.0;
        let (place, turn) = [
            ([LEFT + WIDTH / 2.0, bottom + 38.0], 0),
            ([18.0, middle], -90),
        ][axis];
        svg.text(
            place,
            format_args!(r#"text-anchor="middle" transform="rotate({turn} 18 {middle})""#),
            &range.name,
        );
    }
    for (number, (_, colour, label)) in STATES.into_iter().enumerate() {
        let left = LEFT + 135.0 * number as f64;
        let swatch = rectangle([left, left + 14.0], [bottom + 66.0, bottom + 52.0]);
        svg.element(format_args!(
            r##"{swatch} fill="{colour}" stroke="#777" stroke-width=".5""##
        ));
        svg.text([left + 20.0, bottom + 64.0], "", label);
    }
    Ok(svg.document([LEFT + WIDTH + 30.0, bottom + 80.0], &title))
}
