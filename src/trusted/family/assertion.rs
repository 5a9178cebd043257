//! A claim, as conditions that every member must meet.

use rug::Rational;

use super::members::Family;
use super::trace::{Role, Trace};
use crate::CoverFile;
use crate::trusted::check::{Rejection, reject};
use crate::trusted::claim::{Claim, Kind, Member, Property, Trend, uses_measure};
use crate::trusted::cover_file::Scope;
use crate::trusted::expr::Expr;
use crate::trusted::geometry::{Cover, Region};
use crate::trusted::number::{Judge, Margin, Real};
use crate::trusted::signs::{Condition, Id, Node, Tape, Values};

/// A claim that comes to signs of each member's numbers.
pub(crate) struct Assertion<'a> {
    claim: &'a Claim,
    /// Its quantity or a minimum's objective, or a formula that is proved equal to that.
    subject: Option<&'a Expr>,
    /// For a claim about where a minimum lies, the objective at one member. Only members that do as
    /// well can be where it is least.
    ceiling: Option<Real>,
}

impl<'a> Assertion<'a> {
    /// For a minimum, what one member must show is tested here, on `example`.
    pub fn new(
        claim: &'a Claim,
        formula: Option<&'a Expr>,
        family: &Family,
        example: &CoverFile,
    ) -> Result<Self, Rejection> {
        let mut assertion = Self {
            claim,
            subject: claim.expressions().first().copied(),
            ceiling: None,
        };
        let Kind::Minimum(minimum) = &claim.kind else {
            return Ok(assertion);
        };
        minimum.validate(family.file)?;
        let objective = *assertion
            .subject
            .insert(formula.unwrap_or(&minimum.objective));
        if minimum.is_a_lower_bound() {
            return Ok(assertion);
        }
        if family
            .free
            .iter()
            .any(|free| !minimum.over.contains(&free.name))
        {
            return reject("one member shows nothing of a minimum while other parameters vary");
        }
        let mut example = Member::new(example, Vec::new())?;
        let best = example.measure(objective)?;
        if !minimum.is_about_the_least_value() {
            assertion.ceiling = Some(best);
        } else if let Some(upper) = minimum.relation.margins(&best, &mut example.scope)?.upper
            && !example.scope.judge.proves(&upper)
        {
            return reject("its example does not reach the minimum that is claimed");
        }
        Ok(assertion)
    }

    /// Adds the steps under which the claim holds, to a trace that has the requirements.
    pub(super) fn add_steps(
        &self,
        family: &Family,
        sample: &[Rational],
        trace: &mut Trace,
        tape: &mut Tape,
    ) -> Result<(), Rejection> {
        let file = family.file;
        if let Kind::Minimum(minimum) = &self.claim.kind
            && minimum.is_an_upper_bound()
        {
            // The example has shown all of it.
            return Ok(());
        }
        if self.subject.is_some_and(|subject| !uses_measure(subject)) {
            file.bind_all(&mut trace.scope)?;
            return self.add_own_steps(family, None, sample, trace, tape);
        }
        let [written, mapped] = trace.build(file, tape)?;
        for kept in &written.kept {
            trace.push(Condition::new(tape.add(&kept.gap), true), Role::Distinct);
        }
        self.add_own_steps(family, Some(mapped), sample, trace, tape)?;
        trace.keep_apart(&written.kept, &(0..written.shape_count()).collect(), tape);
        Ok(())
    }

    fn add_own_steps(
        &self,
        family: &Family,
        cover: Option<Cover>,
        sample: &[Rational],
        trace: &mut Trace,
        tape: &mut Tape,
    ) -> Result<(), Rejection> {
        let scope = std::mem::replace(&mut trace.scope, Scope::new(Judge::default(), &[]));
        let mut member = Member::of_scope(family.file, scope, cover);
        let value = self
            .subject
            .map(|subject| member.measure(subject))
            .transpose()?;
        let mut margins = self.margins(value.as_ref(), &mut member)?;
        // This judge goes further than the tape's, which matters where nothing varies.
        margins.retain(|margin| margin.value.varies() || !member.scope.judge.proves(margin));
        trace.scope = member.scope;
        trace.note(Role::Proof, tape);
        if let Some((ceiling, objective)) = self.ceiling.as_ref().zip(value.as_ref()) {
            trace.push(
                Condition::new(tape.add(&(ceiling - objective)), false),
                Role::Given,
            );
        }
        for Margin { value, strict } in margins {
            trace.push(Condition::new(tape.add(&value), strict), Role::Proof);
        }
        let (Kind::Trend { trend, along, .. }, Some(value)) = (&self.claim.kind, value) else {
            return Ok(());
        };
        let axis = (family.free.iter()).position(|free| free.name == *along && !free.is_integer);
        let added =
            axis.and_then(|axis| add_trend(tape.add(&value), *trend, axis, sample, trace, tape));
        added.ok_or_else(|| Rejection("its trend has no derivative".into()))
    }

    /// What each member must meet, where `value` is the subject's.
    fn margins(&self, value: Option<&Real>, member: &mut Member) -> Result<Vec<Margin>, Rejection> {
        let scope = &mut member.scope;
        let both = match (&self.claim.kind, value) {
            (Kind::Trend { .. }, _) => return Ok(Vec::new()),
            (Kind::Property(property), _) => return property_margins(*property, member.cover()?),
            (Kind::Value { relation, .. }, Some(value)) => relation.margins(value, scope)?,
            (Kind::Minimum(minimum), Some(value)) if minimum.is_about_the_least_value() => {
                return Ok(Vec::from_iter(
                    minimum.relation.margins(value, scope)?.lower,
                ));
            }
            (Kind::Minimum(minimum), _) => {
                let place = scope.evaluate(&minimum.quantity)?;
                minimum.relation.margins(&place, scope)?
            }
            _ => return reject("no proof of that kind of claim can be listed"),
        };
        Ok(both.upper.into_iter().chain(both.lower).collect())
    }
}

fn property_margins(property: Property, cover: &Cover) -> Result<Vec<Margin>, Rejection> {
    let values: Vec<_> = match (property, &cover.region) {
        (Property::NoCenterInside, Region::Strip { width, .. }) => (cover.all_shapes())
            .map(|shape| &shape.center().y * (&shape.center().y - width))
            .collect(),
        (Property::EqualShapes, _)
            if let Some(sizes) = cover
                .all_shapes()
                .map(|shape| shape.sizes())
                .collect::<Option<Vec<_>>>() =>
        {
            let pairs = sizes.iter().flat_map(|own| own.iter().zip(&sizes[0]));
            let differences = pairs.map(|(size, first)| size - first);
            differences
                .flat_map(|difference| [-&difference, difference])
                .collect()
        }
        _ => return reject("that property is no matter of signs in this cover"),
    };
    Ok(values
        .into_iter()
        .map(|value| Margin {
            value,
            strict: false,
        })
        .collect())
}

/// Adds the steps under which `quantity` keeps a trend along every stretch of members.
fn add_trend(
    quantity: Id,
    trend: Trend,
    axis: Id,
    sample: &[Rational],
    trace: &mut Trace,
    tape: &mut Tape,
) -> Option<()> {
    let smooth = without_maxima(quantity, sample, trace, tape)?;
    // A continuous function rises if it does between its kinks, but it need not bend one way.
    let is_bend = matches!(trend, Trend::Convex | Trend::Concave);
    trace.function = Some(if is_bend { smooth } else { quantity });
    for radicand in moving_radicands(smooth, axis, tape) {
        // A root has no derivative where its radicand is zero, so such places must be isolated.
        let slope = tape.derivative(radicand, axis)?;
        let square = tape.push(Node::Square(slope));
        let sum = tape.push(Node::Add(radicand, square));
        trace.push(Condition::new(sum, true), Role::Proof);
        // With a root inside it, the slope itself may have no value there.
        for inner in moving_radicands(radicand, axis, tape) {
            trace.push(Condition::new(inner, true), Role::Proof);
        }
    }
    let mut change = tape.derivative(smooth, axis)?;
    if is_bend {
        change = tape.derivative(change, axis)?;
    }
    let falls = matches!(trend, Trend::Decreasing | Trend::Concave);
    trace.push(
        Condition::new(tape.signed(change, falls), false),
        Role::Proof,
    );
    Some(())
}

fn moving_radicands(root: Id, axis: Id, tape: &mut Tape) -> Vec<Id> {
    let program = tape.program(&[root]);
    let radicands = program.ids.iter().filter_map(|&id| match tape[id] {
        Node::Sqrt(radicand) => tape.rests_on(radicand, axis).then_some(radicand),
        _ => None,
    });
    radicands.collect()
}

/// The node with each maximum replaced by its operand that is greater at the sample, and steps that
/// say so.
fn without_maxima(
    mut value: Id,
    sample: &[Rational],
    trace: &mut Trace,
    tape: &mut Tape,
) -> Option<Id> {
    loop {
        let found = tape
            .program(&[value])
            .ids
            .iter()
            .find_map(|&id| match tape[id] {
                Node::Max(a, b) => Some((id, a, b)),
                _ => None,
            });
        let Some((maximum, a, b)) = found else {
            return Some(value);
        };
        let lead = tape.subtract(a, b);
        let program = tape.program(&[lead]);
        let point: Vec<_> = program
            .variables()
            .iter()
            .map(|&axis| sample[axis].to_f64())
            .collect();
        let is_second = Values::at(&program.nodes, &point)?.ranges.last()?.hi < 0.0;
        trace.push(
            Condition::new(tape.signed(lead, is_second), false),
            Role::Proof,
        );
        value = tape.substitute(value, &[(maximum, if is_second { b } else { a })]);
    }
}
