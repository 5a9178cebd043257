//! A cover file's numbers and points as Coq terms.

use std::collections::HashMap;
use std::fmt;

use rug::Rational;

use crate::prove::decimal::text::exact_text;
use crate::trusted::cover_file::{Item, Scope};
use crate::trusted::expr::{Arithmetic, Operator};
use crate::trusted::number::{Judge, Real};
use crate::{CoverFile, Result};

/// Coq's keywords, and every name that a statement uses after the cover's own are defined.
const RESERVED: &str = "as at by cofix else end exists exists2 fix for forall fun if in is let match mod of \
    return then using where with IF Prop SProp Set Type Axiom CoFixpoint Definition Fixpoint Hypothesis \
    Parameter Theorem Variable Eval Inline PI Rabs Rmax Rmin Rpower sqrt sin cos tan cot atan atan2 arcsin \
    arccos degrees fst snd map times linear crossing circumdisc steiner_ellipse Shift Turn Mirror Disc Ellipse \
    Sector Moved Grown Stretched Plane Strip Round Polygon proper in_region covered density point region \
    shapes witness";
/// Names made here start with one of these.
const PREFIXES: [&str; 6] = ["disc_", "ellipse_", "sector_", "mirror_", "cover_", "gap_"];

/// Coq's levels of notation: the lower, the tighter it binds.
const ATOM: u8 = 0;
const APPLICATION: u8 = 10;
const POWER: u8 = 30;
const SIGN: u8 = 35;
const PRODUCT: u8 = 40;
const SUM: u8 = 50;

#[derive(Clone)]
pub(super) struct Term {
    text: String,
    level: u8,
}

impl Term {
    pub fn atom(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { text, level: ATOM }
    }

    pub fn rational(value: &Rational) -> Self {
        let text = exact_text(&value.clone().abs());
        let size = match text.split_once('/') {
            Some((p, q)) => Self::atom(p).infix("/", &Self::atom(q)),
            None => Self::atom(text),
        };
        if *value < 0 { size.negated() } else { size }
    }

    pub fn pair(x: &Self, y: &Self) -> Self {
        Self::atom(format!("({x}, {y})"))
    }

    pub fn call<'a>(function: &str, arguments: impl IntoIterator<Item = &'a Self>) -> Self {
        let append = |text, argument: &Self| format!("{text} {}", argument.within(ATOM));
        let text = arguments.into_iter().fold(function.into(), append);
        Self {
            text,
            level: APPLICATION,
        }
    }

    pub fn infix(&self, sign: &str, other: &Self) -> Self {
        let [level, left, right] = match sign {
            "+" | "-" => [SUM, SUM, PRODUCT],
            "^" => [POWER, ATOM, ATOM],
            _ => [PRODUCT, PRODUCT, POWER],
        };
        let text = format!("{} {sign} {}", self.within(left), other.within(right));
        Self { text, level }
    }

    fn negated(&self) -> Self {
        let text = format!("- {}", self.within(APPLICATION));
        Self { text, level: SIGN }
    }

    fn within(&self, level: u8) -> String {
        if self.level <= level {
            self.text.clone()
        } else {
            format!("({self})")
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// Terms with their exact values, which settle the cases where Coq's functions differ from ours.
struct Terms(Judge);

impl Arithmetic for Terms {
    type Number = (Term, Real);

    fn rational(&mut self, value: &Rational) -> Self::Number {
        (Term::rational(value), value.clone().into())
    }

    fn pi(&mut self) -> Self::Number {
        (Term::atom("PI"), Real::pi())
    }

    fn apply(
        &mut self,
        op: Operator,
        (a, x): &Self::Number,
        (b, y): &Self::Number,
    ) -> Result<Self::Number> {
        use Operator::*;
        let value = self.0.apply(op, x, y)?;
        let call = |name| Term::call(name, [a, b].into_iter().take(op.arity()));
        let term = match op {
            Add => a.infix("+", b),
            Subtract => a.infix("-", b),
            Multiply => a.infix("*", b),
            Divide => a.infix("/", b),
            Power => match y.as_rational().filter(|power| power.is_integer()) {
                Some(power) if *power >= 0 => a.infix("^", &Term::rational(power)),
                Some(power) => {
                    Term::atom("1").infix("/", &a.infix("^", &Term::rational(&-power.clone())))
                }
                // In Coq, every real power of 0 is 1.
                None if self.0.proves_zero(x) => Term::atom("0"),
                None => call("Rpower"),
            },
            Negate => a.negated(),
            Degrees => call("degrees"),
            Radians => a.clone(),
            Sqrt => call("sqrt"),
            Sin => call("sin"),
            Cos => call("cos"),
            Tan => call("tan"),
            Cot => call("cot"),
            Asin => call("arcsin"),
            Acos => call("arccos"),
            Atan => call("atan"),
            Atan2 if self.0.proves_zero(&(&value - Real::pi())) => Term::atom("PI"),
            Atan2 => call("atan2"),
            Floor | Ceil => Term::rational(&value.as_rational().cloned().unwrap_or_default()),
            Abs => call("Rabs"),
            Min => call("Rmin"),
            Max => call("Rmax"),
        };
        Ok((term, value))
    }
}

/// Writes the fields of one cover file.
pub(super) struct Writer {
    pub scope: Scope,
    terms: Terms,
    names: HashMap<String, String>,
}

/// The name itself if Coq can take it and it hides nothing; else one with a prime, which no name in
/// a cover file has.
fn coq_name(name: &str, place: usize) -> String {
    let is_letter = |c: char| c.is_ascii_alphabetic() || (('α'..='ω').contains(&c) && c != 'λ');
    let is_allowed = |c: &char| is_letter(*c) || c.is_ascii_digit() || *c == '_';
    let kept: String = name.chars().filter(is_allowed).collect();
    let is_taken = RESERVED.split_whitespace().any(|word| word == name)
        || PREFIXES.iter().any(|prefix| name.starts_with(prefix));
    match kept.starts_with(is_letter) {
        true if kept == name && !is_taken => kept,
        true => format!("{kept}'{place}"),
        false => format!("n{kept}'{place}"),
    }
}

impl Writer {
    pub fn new(file: &CoverFile) -> Result<Self> {
        let names = file.bindings().iter().enumerate();
        Ok(Self {
            scope: file.scope(&[])?,
            terms: Terms(Judge::default()),
            names: names
                .map(|(at, (name, _))| (name.clone(), coq_name(name, at)))
                .collect(),
        })
    }

    /// A parameter or a definition, under its name in Coq.
    pub fn binding(&mut self, (name, item): &(String, Item)) -> Result<(String, Term)> {
        let is_point = item.is_array() || item.is_table();
        let term = if is_point {
            self.point(item)
        } else {
            self.number(item)
        }?;
        Ok((self.names[name].clone(), term))
    }

    pub fn number(&mut self, item: &Item) -> Result<Term> {
        let lookup = |name: &str| {
            let value = self.scope.value(name)?;
            let (base, coordinate) = name.split_once('.').unwrap_or((name, ""));
            let named = Term::atom(&self.names[base]);
            Ok(match coordinate {
                "x" => (Term::call("fst", [&named]), value),
                "y" => (Term::call("snd", [&named]), value),
                _ => (named, value),
            })
        };
        Ok(item.expr()?.evaluate(&mut self.terms, lookup)?.0)
    }

    pub fn point(&mut self, item: &Item) -> Result<Term> {
        if item.is_array() {
            let [x, y] = self.coordinates(item)?;
            return Ok(Term::pair(&x, &y));
        }
        if let Ok(name) = item.text() {
            return Ok(Term::atom(&self.names[name]));
        }
        let mut arguments = Vec::new();
        for circle in item.need("crossing")?.array()? {
            arguments.push(self.point(circle.need("center")?)?);
            arguments.push(self.number(circle.need("radius")?)?);
        }
        let is_right = item
            .get("side")
            .is_some_and(|side| side.text().is_ok_and(|s| s == "right"));
        arguments.push(Term::rational(&if is_right { -1 } else { 1 }.into()));
        Ok(Term::call("crossing", &arguments))
    }

    pub fn points(&mut self, item: &Item) -> Result<Vec<Term>> {
        item.array()?.iter().map(|item| self.point(item)).collect()
    }

    pub fn coordinates(&mut self, item: &Item) -> Result<[Term; 2]> {
        if let Ok([x, y]) = item.array() {
            return Ok([self.number(x)?, self.number(y)?]);
        }
        let point = self.point(item)?;
        Ok(["fst", "snd"].map(|part| Term::call(part, [&point])))
    }
}

/// A list of one item a line, joined from pieces short enough for Coq's parser.
pub(super) fn list(items: &[impl ToString]) -> String {
    let pieces = items.chunks(200).map(|piece| {
        let lines: Vec<_> = piece.iter().map(ToString::to_string).collect();
        format!("[\n  {} ]", lines.join(";\n  "))
    });
    pieces.collect::<Vec<_>>().join(" ++ ")
}
