//! A picture as TikZ, with its words set by TeX in the paper's own font.

use std::fmt::Write;

use super::marks::{Anchor, Mark, Picture, Point, Step, Text};
use crate::{Error, Result};

/// Points to a pixel: the usual picture then fits a page's text width.
const POINTS: f32 = 0.55;
/// More steps than this overflow TeX's memory.
const MAX_STEPS: usize = 40_000;
/// TeX holds no length past 16,384 pt.
const MAX_PIXELS: f32 = 25_000.0;

const START: &str = r"% Compile this file alone, or \input it after \usepackage{tikz}.
\expandafter\ifx\csname tikzpicture\endcsname\relax
  \documentclass{article}\usepackage{tikz}\pagestyle{empty}
  \def\covercertend{\end{document}}\begin{document}\noindent
\else\def\covercertend{}\fi
";

pub(super) fn picture(picture: &Picture) -> Result<String> {
    let (mut text, mut steps) = (String::from(START), 0);
    let _ = writeln!(
        text,
        r"\begin{{tikzpicture}}[x={POINTS}pt, y={POINTS}pt, line join=round]"
    );
    let _ = writeln!(
        text,
        r"\useasboundingbox (0,0) rectangle ({},{});",
        picture.width, picture.height
    );
    picture
        .marks
        .iter()
        .for_each(|mark| add(&mut text, mark, &mut steps));
    if steps > MAX_STEPS {
        let error = Error::limit(format!(
            "the picture has {steps} strokes, and TeX can hold about {MAX_STEPS}"
        ));
        return Err(error.with_hint("write it as .pdf, and use \\includegraphics"));
    }
    Ok(text + "\\end{tikzpicture}\\covercertend\n")
}

fn colour([red, green, blue]: [u8; 3]) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn at(point: Point) -> String {
    let [x, y] = [point.x, point.y].map(|part| part.clamp(-MAX_PIXELS, MAX_PIXELS));
    format!("({x:.2},{y:.2})")
}

fn path(steps: &[Step], count: &mut usize) -> String {
    *count += steps.len();
    let step = |step: &Step| match *step {
        Step::Move(to) => at(to),
        Step::Line(to) => format!("-- {}", at(to)),
        Step::Curve([a, b, to]) => format!(".. controls {} and {} .. {}", at(a), at(b), at(to)),
        Step::Close => "-- cycle".into(),
    };
    let lines = steps
        .chunks(4)
        .map(|steps| steps.iter().map(step).collect::<Vec<_>>().join(" "));
    lines.collect::<Vec<_>>().join("\n  ")
}

fn add(text: &mut String, mark: &Mark, count: &mut usize) {
    let _ = match mark {
        Mark::Clip(steps) => writeln!(text, r"\begin{{scope}}\clip {};", path(steps, count)),
        Mark::Unclip => writeln!(text, r"\end{{scope}}"),
        Mark::Fill(steps, brush) => {
            let rule = if brush.is_even_odd {
                ", even odd rule"
            } else {
                ""
            };
            writeln!(
                text,
                r"\path[fill={}, opacity={:.2}{rule}] {};",
                colour(brush.ink.colour),
                brush.ink.opacity,
                path(steps, count)
            )
        }
        Mark::Stroke(steps, pen) => {
            let mut style = format!(
                "draw={}, opacity={:.2}, line width={:.2}pt",
                colour(pen.ink.colour),
                pen.ink.opacity,
                POINTS * pen.width
            );
            if let [on, off, ..] = pen.dashes[..] {
                let _ = write!(
                    style,
                    ", dash pattern=on {:.2}pt off {:.2}pt",
                    POINTS * on,
                    POINTS * off
                );
            }
            writeln!(
                text,
                r"\path[{style}{}] {};",
                if pen.has_round_ends {
                    ", line cap=round"
                } else {
                    ""
                },
                path(steps, count)
            )
        }
        Mark::Text(words) => match escaped(&words.words) {
            Some(escaped) => writeln!(text, "{}", node(words, &escaped)),
            None => {
                return words
                    .outlines
                    .iter()
                    .for_each(|mark| add(text, mark, count));
            }
        },
    };
}

fn node(text: &Text, words: &str) -> String {
    let anchor = match text.anchor {
        Anchor::Start => "base west",
        Anchor::Middle => "base",
        Anchor::End => "base east",
    };
    // Scaled from the size that every font has.
    format!(
        r"\node[anchor={anchor}, inner sep=0, rotate={:.0}, scale={:.2}, text={}] at {} {{{words}}};",
        text.turn,
        1.1 * POINTS * text.size / 10.0,
        colour(text.colour),
        at(text.place)
    )
}

/// Words that TeX sets as they are, and never runs. `None` if plain LaTeX lacks one of the letters.
fn escaped(words: &str) -> Option<String> {
    let letter = |letter: char| {
        Some(match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{letter}"),
            '<' | '>' | '|' => format!("${letter}$"),
            '\\' => r"$\backslash$".into(),
            '^' | '~' => format!(r"\{letter}{{}}"),
            '°' => r"$^\circ$".into(),
            '×' => r"$\times$".into(),
            '²' => "$^2$".into(),
            '…' => r"\dots{}".into(),
            '–' => "--".into(),
            '"' | '`' => return None,
            ' '..='~' => letter.into(),
            _ => return None,
        })
    };
    words.chars().map(letter).collect()
}
