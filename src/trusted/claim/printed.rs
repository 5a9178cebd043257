//! A number as a paper prints it, which speaks for its digits and no more.

use rug::Rational;

use crate::Result;
use crate::trusted::cover_file::Item;
use crate::trusted::number::{End, MAX_EXPONENT, Real, parse_decimal, power_of_ten};

#[derive(Clone, Debug)]
pub(crate) struct Printed {
    pub text: String,
    value: Rational,
    /// The place of the last digit; negative for `12e3`.
    pub decimals: i32,
    pub in_degrees: bool,
}

impl Printed {
    pub(super) fn read(item: &Item) -> Result<Self> {
        let text = item.text().unwrap_or(item.raw()).trim();
        let degrees = text.strip_suffix("deg").or(text.strip_suffix('°'));
        let number = degrees.or(text.strip_suffix("rad")).unwrap_or(text).trim();
        let malformed =
            || item.expected("a decimal as it was printed, such as \"1.0786\" or \"29.6 deg\"");
        let value = parse_decimal(number).map_err(|_| malformed())?;
        let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let fraction = mantissa
            .split_once('.')
            .map_or(0, |parts| parts.1.len() as i32);
        let decimals = fraction - exponent.parse::<i32>().map_err(|_| malformed())?;
        if decimals > MAX_EXPONENT {
            return Err(item.expected(&format!("at most {MAX_EXPONENT} decimals")));
        }
        Ok(Self {
            text: text.into(),
            value,
            decimals,
            in_degrees: degrees.is_some(),
        })
    }

    /// The least and greatest value that rounds to it; a tie may go either way.
    pub fn rounded_from(&self) -> [Real; 2] {
        let half = power_of_ten(-self.decimals) / 2;
        [Rational::from(&self.value - &half), half + &self.value].map(|end| self.in_radians(end))
    }

    /// The ends of the values that round to it or are cut short to it. The next decimal away from
    /// zero is not cut short to this one.
    pub fn printed_from(&self) -> [End; 2] {
        let step = power_of_ten(-self.decimals);
        let [low, high] = self.rounded_from().map(End::closed);
        let next = |value| End {
            value: self.in_radians(value),
            strict: true,
        };
        match self.text.starts_with('-') {
            true => [next(&self.value - step), high],
            false => [low, next(&self.value + step)],
        }
    }

    fn in_radians(&self, value: Rational) -> Real {
        match self.in_degrees {
            true => Real::from(value / 180) * Real::pi(),
            false => value.into(),
        }
    }
}
