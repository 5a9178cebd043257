//! Names the place at which a doubtful step's value is zero, to split there or to test that member.

use rug::Rational;
use rug::float::Round;

use super::attempt::{Attempt, Doubt};
use super::cell::{Split, Values};
use super::work::Work;
use crate::prove::decimal::text::decimal_text;
use crate::trusted::expr::constant;
use crate::trusted::family::Role;
use crate::trusted::number::{Bounds, Real, least_gap};
use crate::trusted::signs::{self, Condition, Id, Node, Program};

/// A zero is sought only for a step that has no more variables than this.
const MAX_VARIABLES: usize = 3;
const BISECTIONS: usize = 60;
/// The part of a side within which a zero is recognised as a simple number.
const RECOGNISED: f64 = 1e-6;
/// A value below this is taken for zero.
const VANISHES: f64 = 1e-11;
/// Two images count as one within 1e-100 of where they meet, so so many decimals name such a member.
const MEETING_DECIMALS: u32 = 120;
const MEETING_BITS: u32 = 1_024;
/// Each of Newton's steps doubles the digits that are right.
const NEWTON_STEPS: usize = 8;

/// A step's value with one parameter moved from a place.
fn moved(program: &Program, place: &[f64], axis: usize, value: f64) -> Bounds {
    let at = |&variable: &Id| {
        if variable == axis {
            value
        } else {
            place[variable]
        }
    };
    let point: Values = program.variables().iter().map(at).collect();
    let values = signs::Values::at(&program.nodes, &point);
    (values.and_then(|values| values.ranges.last().copied())).unwrap_or(Bounds::ENTIRE)
}

impl Work<'_> {
    /// A split at a simple number where a doubtful step's value is exactly zero.
    pub fn exact_split(&mut self, attempt: &Attempt, doubt: &Doubt) -> Option<Split> {
        let (goal, place) = (
            attempt.trace.steps[doubt.step].condition,
            doubt.place.as_ref()?,
        );
        let program = self.prover.tape.program(&[goal.value]);
        let axes = Some(program.variables()).filter(|axes| axes.len() <= MAX_VARIABLES)?;
        axes.iter().find_map(|&axis| {
            let ([low, high], mut zero) = (self.sides.floats[axis], place[axis]);
            let sample = attempt.plan.sample[axis].parse::<f64>().ok()?;
            let mut good = sample;
            for _ in (0..BISECTIONS).filter(|_| doubt.is_false) {
                let middle = f64::midpoint(good, zero);
                let holds = moved(&program, place, axis, middle).lo >= 0.0;
                *(if holds { &mut good } else { &mut zero }) = middle;
            }
            let text = self.probe.recognised(axis, zero, RECOGNISED * (high - low));
            let exact = constant("a split", &text).ok()?;
            let (id, at) = (self.prover.tape.add(&exact), exact.to_f64());
            let is_zero = |start: &[f64]| moved(&program, start, axis, at).magnitude() < VANISHES;
            if !is_zero(place) || !is_zero(&self.sides.middle()) {
                return None;
            }
            let mut ends = self.sides.cell[axis].iter();
            let strict = match ends.position(|end| self.prover.tape.add(&end.value) == id) {
                // A strict step cannot hold at this end, which becomes a cell of its own.
                Some(end) if goal.strict && !self.sides.cell[axis][end].strict => end == 1,
                Some(_) => return None,
                None => goal.strict == (sample < at),
            };
            (low..=high)
                .contains(&at)
                .then_some(Split { axis, text, strict })
        })
    }

    /// If the doubt is whether two images stay apart, tests a member at which they meet.
    pub fn examine_meeting(&mut self, attempt: &Attempt, doubt: &Doubt) -> Option<()> {
        let (step, place) = (attempt.trace.steps[doubt.step], doubt.place.as_ref()?);
        matches!(step.role, Role::Distinct | Role::Apart { .. }).then_some(())?;
        let program = self.prover.tape.program(&[step.condition.value]);
        for &axis in program.variables().iter().take(MAX_VARIABLES) {
            let (mut texts, [low, high]) = (self.texts(place), self.sides.floats[axis]);
            texts[axis] = self
                .probe
                .recognised(axis, place[axis], RECOGNISED * (high - low));
            let mut values = Vec::new();
            for text in &texts {
                values.push(constant("a member", text).ok()?);
            }
            if !self.is_unmet(step.condition, &values) {
                self.approach_zero(step.condition.value, axis, &mut values)?;
                let near = values[axis].as_rational()?;
                texts[axis] =
                    decimal_text(near, MEETING_DECIMALS, Round::Nearest) + self.probe.radians(axis);
            }
            if self.is_unmet(step.condition, &values) && self.examine_exactly(texts) {
                break;
            }
        }
        Some(())
    }

    /// Whether a gap between two images is too small at these values for them to count as two.
    fn is_unmet(&mut self, condition: Condition, values: &[Real]) -> bool {
        let value = self.exactly(condition.value, values);
        value.is_some_and(|value| *(value - least_gap()).enclose(MEETING_BITS).hi() <= 0)
    }

    /// Moves one value to where a sum of squares is least, by Newton's method on its slope.
    fn approach_zero(&mut self, function: Id, axis: usize, values: &mut [Real]) -> Option<()> {
        let slope = self.prover.tape.derivative(function, axis)?;
        let bend = self.prover.tape.derivative(slope, axis)?;
        for _ in 0..NEWTON_STEPS {
            let next = &values[axis] - self.exactly(slope, values)? / self.exactly(bend, values)?;
            let next: Rational = next.enclose(MEETING_BITS).middle().to_rational()?;
            values[axis] = next.into();
        }
        Some(())
    }

    /// A node at these values. It only guides, so no domain is checked.
    fn exactly(&mut self, root: Id, values: &[Real]) -> Option<Real> {
        self.prover.tape.fold(root, |tape, id, of| match tape[id] {
            Node::Variable(axis) => values.get(axis).cloned(),
            Node::Constant(..) => tape.constant(id).cloned(),
            node => node.exactly(|operand| Some(of(operand))),
        })
    }
}
