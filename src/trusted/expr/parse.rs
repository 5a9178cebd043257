//! The expression grammar, by recursive descent.

use std::ops::Range;
use std::sync::Arc;

use super::{Expr, Inequality, Operator, Source, Step};
use crate::trusted::error::excerpt;
use crate::trusted::number::parse_decimal;
use crate::{Error, Result};

/// How deep brackets, signs and powers may nest.
const MAX_NESTING: usize = 100;
const MAX_LENGTH: usize = 100_000;

const FUNCTIONS: [(&str, Operator); 13] = [
    ("sqrt", Operator::Sqrt),
    ("sin", Operator::Sin),
    ("cos", Operator::Cos),
    ("tan", Operator::Tan),
    ("asin", Operator::Asin),
    ("acos", Operator::Acos),
    ("atan", Operator::Atan),
    ("atan2", Operator::Atan2),
    ("abs", Operator::Abs),
    ("min", Operator::Min),
    ("max", Operator::Max),
    ("floor", Operator::Floor),
    ("ceil", Operator::Ceil),
];

/// Whether the grammar gives this word a meaning of its own. `floor` and `ceil` may also be names.
pub(crate) fn is_reserved(word: &str) -> bool {
    matches!(word, "pi" | "π" | "deg" | "rad") || FUNCTIONS[..11].iter().any(|f| f.0 == word)
}

impl Expr {
    /// Parses a text of its own, which errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::parse_within(&Source::new(name, text), 0..text.len())
    }

    /// Parses a byte range of `source`.
    pub fn parse_within(source: &Arc<Source>, span: Range<usize>) -> Result<Self> {
        let mut parser = Parser::new(source, span)?;
        let expression = parser.expression()?;
        parser.finish()?;
        Ok(expression)
    }
}

impl Inequality {
    /// Parses `a < b`, or a chain such as `1/2 < x <= 1`.
    pub fn parse_within(source: &Arc<Source>, span: Range<usize>) -> Result<Vec<Self>> {
        let mut parser = Parser::new(source, span)?;
        let mut left = parser.expression()?;
        let mut chain = Vec::new();
        while let Some(sign) = ["<=", ">=", "≤", "≥", "<", ">"]
            .into_iter()
            .find(|s| parser.take(s))
        {
            let right = parser.expression()?;
            let (lesser, greater) = if sign.starts_with(['<', '≤']) {
                (left, right.clone())
            } else {
                (right.clone(), left)
            };
            let strict = sign.len() == 1;
            chain.push(Self {
                lesser,
                greater,
                strict,
            });
            left = right;
        }
        if chain.is_empty() {
            return Err(parser.expected("one of <, <=, > and >="));
        }
        parser.finish()?;
        Ok(chain)
    }
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    /// Always at the start of a token.
    at: usize,
    /// The end of the last token taken.
    taken: usize,
    end: usize,
    nesting: usize,
    steps: Vec<(Step, Range<usize>)>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Arc<Source>, span: Range<usize>) -> Result<Self> {
        if span.len() > MAX_LENGTH {
            let limit = format!("an expression may be at most {MAX_LENGTH} bytes long");
            return Err(source.blame(Error::limit(limit), &span));
        }
        let mut parser = Self {
            source,
            at: span.start,
            taken: span.start,
            end: span.end,
            nesting: 0,
            steps: Vec::new(),
        };
        parser.advance(0);
        Ok(parser)
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.at..self.end]
    }

    fn advance(&mut self, bytes: usize) {
        self.at += bytes;
        self.taken = self.at;
        self.at = self.end - self.rest().trim_start().len();
    }

    fn take(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    fn word(&self) -> &'a str {
        let rest = self.rest();
        let outside = |c: char| !(c.is_alphanumeric() || c == '_' || c == '.');
        &rest[..rest.find(outside).unwrap_or(rest.len())]
    }

    fn fault(&self, error: Error, start: usize) -> Error {
        self.source.blame(error, &(start..self.taken))
    }

    fn expected(&self, what: &str) -> Error {
        let message = match self.rest().chars().next() {
            Some(found) => format!("expected {what}, found `{}`", found.escape_debug()),
            None => format!("expected {what}, but the expression ends"),
        };
        self.fault(Error::input(message), self.at)
    }

    fn finish(&self) -> Result<()> {
        let hint = match self.rest().chars().next() {
            None => return Ok(()),
            Some(',') => "decimals are written with a point, as in 0.5",
            Some(')') => "this bracket closes nothing",
            Some(_) => "a product needs its sign, as in 2*pi; angle units are deg, ° and rad",
        };
        Err(self.expected("an operator").with_hint(hint))
    }

    fn emit(&mut self, step: Step, start: usize) {
        self.steps.push((step, start..self.taken));
    }

    fn expression(&mut self) -> Result<Expr> {
        let start = self.at;
        self.sum()?;
        Ok(Expr {
            steps: std::mem::take(&mut self.steps),
            source: self.source.clone(),
            span: start..self.taken,
        })
    }

    fn sum(&mut self) -> Result<()> {
        let start = self.at;
        self.product()?;
        loop {
            let operator = match () {
                () if self.take("+") => Operator::Add,
                () if self.take("-") || self.take("−") => Operator::Subtract,
                () => return Ok(()),
            };
            self.product()?;
            self.emit(Step::Apply(operator), start);
        }
    }

    fn product(&mut self) -> Result<()> {
        let start = self.at;
        self.signed()?;
        loop {
            let mut operator = match () {
                () if self.take("*") => Operator::Multiply,
                () if self.take("/") => Operator::Divide,
                () => return Ok(()),
            };
            self.signed()?;
            let ends_in_degrees = self.steps.last().is_some_and(|(step, span)| {
                *step == Step::Apply(Operator::Degrees) && span.end == self.taken
            });
            if operator == Operator::Divide && ends_in_degrees {
                let error = Error::input("it is unclear whether `deg` covers the whole quotient")
                    .with_hint("add brackets: (360/7) deg, or alpha/(1 deg)");
                return Err(self.fault(error, start));
            }
            if let (Operator::Divide, Some((Step::Apply(last @ Operator::Tan), _))) =
                (operator, self.steps.last_mut())
            {
                (*last, operator) = (Operator::Cot, Operator::Multiply);
            }
            self.emit(Step::Apply(operator), start);
        }
    }

    /// A power under any signs: `-2^2` is −4, and `2^3^2` is 2⁹.
    fn signed(&mut self) -> Result<()> {
        let start = self.at;
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            let limit = format!("an expression may nest at most {MAX_NESTING} deep");
            return Err(self.fault(Error::limit(limit), start));
        }
        if self.take("-") || self.take("−") {
            self.signed()?;
            self.emit(Step::Apply(Operator::Negate), start);
        } else if self.take("+") {
            self.signed()?;
        } else {
            self.operand()?;
            self.unit(start);
            if self.take("^") {
                self.signed()?;
                self.emit(Step::Apply(Operator::Power), start);
            }
        }
        self.nesting -= 1;
        Ok(())
    }

    fn unit(&mut self, start: usize) {
        let (token, operator) = match self.word() {
            "deg" => ("deg", Operator::Degrees),
            "rad" => ("rad", Operator::Radians),
            _ => ("°", Operator::Degrees),
        };
        if self.take(token) {
            self.emit(Step::Apply(operator), start);
        }
    }

    fn operand(&mut self) -> Result<()> {
        let (start, word) = (self.at, self.word());
        if self.take("(") {
            self.sum()?;
            return self.close();
        }
        if word.is_empty() {
            let error = self.expected("a number, a name or `(`");
            return Err(if self.rest().starts_with('*') {
                error.with_hint("a power is written with ^")
            } else {
                error
            });
        }
        if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return self.number();
        }
        self.advance(word.len());
        let function = FUNCTIONS.iter().find(|known| known.0 == word);
        let function = function.filter(|_| is_reserved(word) || self.rest().starts_with('('));
        match (function, word) {
            (Some(&(name, operator)), _) => return self.call(name, operator, start),
            (_, "pi" | "π") => self.emit(Step::Pi, start),
            _ if self.rest().starts_with('(') => {
                let error = Error::input(format!("unknown function `{}`", excerpt(word)));
                return Err(self.fault(error.suggesting(word, FUNCTIONS.map(|f| f.0)), start));
            }
            _ => self.emit(Step::Name(word.into()), start),
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if self.take(")") {
            Ok(())
        } else {
            Err(self.expected("`)`"))
        }
    }

    fn number(&mut self) -> Result<()> {
        let (start, rest) = (self.at, self.rest());
        let run = |text: &str| {
            text.bytes()
                .take_while(|b| b.is_ascii_digit() || b"._".contains(b))
                .count()
        };
        let mut length = run(rest);
        if let Some(exponent) = rest[length..].strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if run(digits) > 0 {
                length = rest.len() - digits.len() + run(digits);
            }
        }
        self.advance(length);
        let value = parse_decimal(&rest[..length].replace('_', ""));
        let value = value.map_err(|cause| self.fault(Error::input(cause), start))?;
        self.emit(Step::Number(value), start);
        Ok(())
    }

    fn call(&mut self, name: &str, operator: Operator, start: usize) -> Result<()> {
        if !self.take("(") {
            return Err(self.expected(&format!("`(` after `{name}`")));
        }
        self.sum()?;
        let mut count = 1;
        while self.take(",") {
            self.sum()?;
            count += 1;
        }
        self.close()?;
        let chained = matches!(operator, Operator::Min | Operator::Max) && count > 2;
        if count != operator.arity() && !chained {
            let wanted = ["one argument", "two arguments"][operator.arity() - 1];
            return Err(self.fault(Error::input(format!("`{name}` takes {wanted}")), start));
        }
        for _ in operator.arity()..=count {
            self.emit(Step::Apply(operator), start);
        }
        Ok(())
    }
}
