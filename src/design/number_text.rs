//! Numbers as a cover file writes them.

use rug::Rational;
use rug::float::Round;

use crate::prove::cover::rewrite::quoted;
use crate::prove::decimal::text::{exact_text, round_decimal};
use crate::trusted::cover_file::Parameter;
use crate::trusted::geometry::Point;
use crate::trusted::number::{Op, Real};
use crate::{Error, Result};

/// Shared subexpressions are written out each time, so the text can outgrow its source by far.
const MAX_LENGTH: usize = 20_000;

/// A float rounded to a number of decimals, which may be negative.
pub(crate) fn rounded(value: f64, decimals: i32, round: Round) -> Rational {
    round_decimal(
        &Rational::from_f64(value).unwrap_or_default(),
        decimals,
        round,
    )
}

/// A parameter's value to so many significant digits, in the unit that the file uses for it.
pub(crate) fn parameter_text(parameter: &Parameter, value: f64, digits: i32) -> String {
    let (value, unit) = match in_degrees(parameter) {
        true => (value.to_degrees(), " deg"),
        false => (value, if parameter.is_angle { " rad" } else { "" }),
    };
    exact_text(&significant(value, digits)) + unit
}

/// A value near the given one whose sine and cosine, for an angle, are rational.
pub(crate) fn algebraic_text(parameter: &Parameter, value: f64, digits: i32) -> String {
    if !parameter.is_angle {
        return parameter_text(parameter, value, digits);
    }
    // The tangent of the half angle is taken within a quarter turn of a multiple of π.
    let half_turns = (value / std::f64::consts::PI).round();
    let rest = format!(
        "2*atan({})",
        significant(
            (value / 2.0 - half_turns * std::f64::consts::FRAC_PI_2).tan(),
            digits
        )
    );
    if half_turns == 0.0 {
        rest
    } else {
        format!("{half_turns}*pi + {rest}")
    }
}

fn in_degrees(parameter: &Parameter) -> bool {
    let mut written = parameter.range.iter().flatten().chain([&parameter.value]);
    parameter.is_angle && written.any(|end| end.text().contains("deg") || end.text().contains('°'))
}

fn significant(value: f64, digits: i32) -> Rational {
    rounded(
        value,
        digits - 1 - value.abs().max(1e-300).log10().floor() as i32,
        Round::Nearest,
    )
}

pub(crate) fn degrees(angle: &Rational) -> String {
    match exact_text(angle) {
        fraction if fraction.contains('/') => format!("({fraction}) deg"),
        decimal => decimal + " deg",
    }
}

/// An expression for exactly this angle, in degrees if it was written in them.
pub(crate) fn angle_text(angle: &Real) -> Result<String> {
    let half_turns = match angle.op() {
        Op::Pi => Some(Rational::ONE),
        Op::Mul(factor, pi) if matches!(pi.op(), Op::Pi) => factor.as_rational(),
        _ => None,
    };
    match half_turns {
        Some(half_turns) => Ok(degrees(&(half_turns.clone() * 180))),
        None => Ok(format!("({}) rad", expression(angle)?)),
    }
}

/// `[x, y]`, with exactly the point's value.
pub(crate) fn pair(point: &Point) -> Result<String> {
    let part = |value: &Real| {
        expression(value).map(|text| {
            if text.parse::<f64>().is_ok() {
                text
            } else {
                quoted(&text)
            }
        })
    };
    Ok(format!("[{}, {}]", part(&point.x)?, part(&point.y)?))
}

/// `[[x, y], …]`, with exactly the points' values.
pub(crate) fn pairs(points: &[Point]) -> Result<String> {
    let pairs: Vec<_> = points.iter().map(pair).collect::<Result<_>>()?;
    Ok(format!("[{}]", pairs.join(", ")))
}

/// An expression with exactly this value.
pub(crate) fn expression(value: &Real) -> Result<String> {
    let mut text = String::new();
    append(&mut text, value, Tightness::Sum);
    if text.len() > MAX_LENGTH {
        return Err(
            Error::limit("a number of this cover is too involved to write out")
                .with_hint("describe the region more plainly"),
        );
    }
    Ok(text)
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Sum,
    Product,
    Atom,
}

/// Brackets the value if it binds less tightly than its place `needs`.
fn append(text: &mut String, value: &Real, needs: Tightness) {
    use Tightness::*;
    if text.len() > MAX_LENGTH {
        return;
    }
    let literal = value.as_rational().map(exact_text).unwrap_or_default();
    // What comes before, between and after the operands, and how tightly each must bind.
    let (own, words, places) = match value.op() {
        Op::Variable(..) => unreachable!("only a proof of a family has variables"),
        Op::Rational(_) if literal.starts_with('-') => (Sum, [&*literal, "", ""], [Sum; 2]),
        Op::Rational(_) => (
            if literal.contains('/') { Product } else { Atom },
            [&*literal, "", ""],
            [Sum; 2],
        ),
        Op::Pi => (Atom, ["pi", "", ""], [Sum; 2]),
        Op::Add(..) => (Sum, ["", " + ", ""], [Sum, Product]),
        Op::Sub(..) => (Sum, ["", " - ", ""], [Sum, Product]),
        Op::Mul(..) => (Product, ["", "*", ""], [Product, Atom]),
        Op::Div(..) => (Product, ["", "/", ""], [Product, Atom]),
        Op::Pow(..) => (Product, ["", "^", ""], [Atom; 2]),
        Op::Neg(_) => (Sum, ["-", "", ""], [Atom; 2]),
        Op::Max(..) => (Atom, ["max(", ", ", ")"], [Sum; 2]),
        Op::Sqrt(_) => (Atom, ["sqrt(", "", ")"], [Sum; 2]),
        Op::Sin(_) => (Atom, ["sin(", "", ")"], [Sum; 2]),
        Op::Cos(_) => (Atom, ["cos(", "", ")"], [Sum; 2]),
        Op::Atan(_) => (Atom, ["atan(", "", ")"], [Sum; 2]),
    };
    let brackets = if own < needs { ["(", ")"] } else { ["", ""] };
    text.extend([brackets[0], words[0]]);
    for (position, operand) in value.op().operands().enumerate() {
        text.push_str(if position == 0 { "" } else { words[1] });
        append(text, operand, places[position]);
    }
    text.extend([words[2], brackets[1]]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::expr::constant;
    use crate::trusted::number::Judge;

    #[test]
    fn written_numbers_keep_their_value() {
        for text in [
            "-(1/3 - pi)/(2*sqrt(3))",
            "1/(pi/7) - (pi - 1)",
            "cos(2*pi/7 + pi/2)*-3",
            "min(pi, 2*atan(1)/(1/3))",
        ] {
            let value = constant("test", text).unwrap();
            let again = constant("test", &expression(&value).unwrap()).unwrap();
            assert!(Judge::default().proves_zero(&(value - again)), "{text}");
        }
    }
}
