//! Reads a certificate's one-line values and steps.

use std::sync::Arc;

use crate::trusted::error::excerpt;
use crate::trusted::geometry::{Line, Vec2};
use crate::trusted::kernel::{Fault, PieceName, Step};
use crate::trusted::number::{Judge, Real, parse_rational};

const MAX_VALUES: usize = 50_000;
const MAX_DEPTH: u32 = 2_000;
/// A leaf for the greatest `k` has this many words.
const MAX_WORDS: usize = 1 + 4 * 64;

/// The numbers that steps call `v0`, `v1` and so on.
pub(crate) struct Values(Vec<Real>);

fn malformed(text: &str) -> Fault {
    Fault::Wrong(format!("`{}` is malformed", excerpt(text)))
}

fn words(text: &str) -> Vec<&str> {
    text.splitn(MAX_WORDS + 1, ' ').collect()
}

impl Values {
    /// The recipes are numbered on from the `given` values.
    pub fn new(given: Vec<Real>, recipes: &[Box<str>], judge: &mut Judge) -> Result<Self, Fault> {
        if recipes.len() > MAX_VALUES {
            return Err(Fault::Wrong(format!(
                "it has more than {MAX_VALUES} values"
            )));
        }
        let mut values = Self(given);
        for recipe in recipes {
            let words = words(recipe);
            let value = match (words[0], &values.numbers(&words[1..])?[..]) {
                ("pi", []) => Ok(Real::pi()),
                ("neg", [a]) => Ok(-a),
                ("sin", [a]) => Ok(a.sin()),
                ("cos", [a]) => Ok(a.cos()),
                ("atan", [a]) => Ok(a.atan()),
                ("sqrt", [a]) => judge.sqrt(a),
                ("add", [a, b]) => Ok(a + b),
                ("sub", [a, b]) => Ok(a - b),
                ("mul", [a, b]) => Ok(a * b),
                ("max", [a, b]) => Ok(a.max(b)),
                ("div", [a, b]) => judge.divide(a, b),
                ("pow", [a, b]) if judge.proves_positive(a) => Ok(a.pow(b)),
                _ => return Err(malformed(recipe)),
            };
            let value = value.map_err(|cause| {
                Fault::Wrong(format!("`{}`: {}", excerpt(recipe), cause.reason))
            })?;
            if value.depth() > MAX_DEPTH {
                return Err(Fault::Wrong(format!(
                    "its values are nested more than {MAX_DEPTH} deep"
                )));
            }
            values.0.push(value);
        }
        Ok(values)
    }

    pub fn numbers(&self, words: &[&str]) -> Result<Vec<Real>, Fault> {
        let number = |word: &&str| match word.strip_prefix('v') {
            Some(place) => place
                .parse()
                .ok()
                .and_then(|place: usize| self.0.get(place))
                .cloned()
                .ok_or_else(|| malformed(word)),
            None => parse_rational(word).map(Real::from).map_err(Fault::Wrong),
        };
        words.iter().map(number).collect()
    }

    pub fn step(&self, text: &str) -> Result<Step, Fault> {
        let words = words(text);
        let line = || match <[Real; 3]>::try_from(self.numbers(&words[1..])?) {
            Ok([a, b, offset]) => Ok(Arc::new(Line {
                normal: Vec2::new(a, b),
                offset,
            })),
            Err(_) => Err(malformed(text)),
        };
        let name = |words: &[&str]| match words {
            [shape, piece, i, j] => Some(PieceName {
                shape: shape.parse().ok()?,
                piece: piece.parse().ok()?,
                offset: [i.parse().ok()?, j.parse().ok()?],
            }),
            _ => None,
        };
        match words[0] {
            "cut" => line().map(Step::Cut),
            "out" => line().map(Step::Outside),
            "in" => words[1..]
                .chunks(4)
                .map(name)
                .collect::<Option<_>>()
                .map(Step::Inside)
                .ok_or_else(|| malformed(text)),
            _ => Err(malformed(text)),
        }
    }
}
