//! A claim: what it says, and of which members.

use rustc_hash::FxHashSet;

use super::member::{bare_measure, uses_measure};
use super::relation::Relation;
use crate::trusted::cover_file::{Item, base};
use crate::trusted::expr::{Expr, Inequality};
use crate::{CoverFile, Error, Result};

/// One statement about a cover file.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    /// What the file calls it.
    pub title: Option<String>,
    /// Values that parameters take for this claim alone.
    pub at: Vec<(String, Item)>,
    /// The claim is only about members that meet these.
    pub given: Vec<Inequality>,
    pub kind: Kind,
    /// The table itself, for errors to point at.
    pub table: Item,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Value {
        quantity: Expr,
        relation: Relation,
    },
    Minimum(Minimum),
    Trend {
        quantity: Expr,
        trend: Trend,
        along: String,
    },
    Property(Property),
    /// A class or the like, with what it says. No certificate holds one.
    Classified(String),
}

/// A claim about the value of `quantity` where `objective` is least.
#[derive(Clone, Debug)]
pub(crate) struct Minimum {
    pub quantity: Expr,
    pub relation: Relation,
    pub objective: Expr,
    pub over: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    /// As often as the file's own `k` asks.
    Covers,
    EqualShapes,
    NoCenterInside,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trend {
    Increasing,
    Decreasing,
    Convex,
    Concave,
}

pub(super) const TRENDS: [(&str, Trend); 4] = [
    ("increasing", Trend::Increasing),
    ("decreasing", Trend::Decreasing),
    ("convex", Trend::Convex),
    ("concave", Trend::Concave),
];

impl Claim {
    /// The file with the values of `at`.
    pub fn pin(&self, file: &CoverFile) -> Result<CoverFile> {
        let mut pinned = file.clone();
        for (name, value) in &self.at {
            pinned
                .set(name, value.expr()?.text())
                .map_err(|error| value.blame_key(error))?;
        }
        Ok(pinned)
    }

    /// The file of just those members that it speaks of. What it varies runs through its whole range.
    pub fn members(&self, file: &CoverFile) -> Result<CoverFile> {
        let mut pinned = self.pin(file)?;
        pinned.requirements.extend(self.given.iter().cloned());
        self.varied().iter().for_each(|name| pinned.release(name));
        Ok(pinned)
    }

    /// The parameters that a minimum is taken over, or that a trend runs along.
    pub fn varied(&self) -> &[String] {
        match &self.kind {
            Kind::Minimum(minimum) => &minimum.over,
            Kind::Trend { along, .. } => std::slice::from_ref(along),
            _ => &[],
        }
    }

    /// What reports call it.
    pub fn name(&self) -> String {
        self.title.clone().unwrap_or_else(|| self.statement())
    }

    /// Each value of `at`, as "alpha = 30 deg".
    pub fn held(&self) -> Vec<String> {
        let setting = |(name, value): &(String, Item)| {
            Some(format!("{name} = {}", value.expr().ok()?.text()))
        };
        self.at.iter().filter_map(setting).collect()
    }

    /// What is claimed, in one line that leaves out `given`.
    pub fn statement(&self) -> String {
        match self.held().join(", ") {
            held if held.is_empty() => self.assertion(),
            held => format!("{}, at {held}", self.assertion()),
        }
    }

    /// All that is claimed.
    pub fn whole_statement(&self) -> String {
        let mut text = self.statement();
        if let Kind::Minimum(minimum) = &self.kind {
            text += &format!(", over {}", minimum.over.join(" and "));
        }
        for (place, condition) in self.given.iter().enumerate() {
            text += &format!(
                "{} {condition}",
                if place == 0 { ", given" } else { " and" }
            );
        }
        text
    }

    fn assertion(&self) -> String {
        match &self.kind {
            Kind::Value { quantity, relation } => {
                format!("{} {}", quantity.text(), relation.text())
            }
            Kind::Minimum(minimum) if minimum.is_about_the_least_value() => {
                format!(
                    "least {} {}",
                    minimum.quantity.text(),
                    minimum.relation.text()
                )
            }
            Kind::Minimum(Minimum {
                quantity,
                relation,
                objective,
                ..
            }) => {
                format!(
                    "{} {} where {} is least",
                    quantity.text(),
                    relation.text(),
                    objective.text()
                )
            }
            Kind::Trend {
                quantity,
                trend,
                along,
            } => format!("{} is {} in {along}", quantity.text(), trend.word()),
            Kind::Property(Property::Covers) => "the shapes cover the region".into(),
            Kind::Property(Property::EqualShapes) => "all shapes are congruent".into(),
            Kind::Property(Property::NoCenterInside) => "no centre lies inside the strip".into(),
            Kind::Classified(statement) => statement.clone(),
        }
    }

    /// Whether its quantity is measured on the shapes.
    pub fn is_measured(&self) -> bool {
        self.expressions()
            .first()
            .is_none_or(|quantity| uses_measure(quantity))
    }

    /// Every expression that the claim compares.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Value { quantity, relation }
            | Kind::Minimum(Minimum {
                quantity, relation, ..
            }) => [quantity]
                .into_iter()
                .chain(relation.expression())
                .collect(),
            Kind::Trend { quantity, .. } => vec![quantity],
            Kind::Property(_) | Kind::Classified(_) => Vec::new(),
        }
    }
}

impl Minimum {
    /// As opposed to where that value lies.
    pub fn is_about_the_least_value(&self) -> bool {
        self.quantity.steps().eq(self.objective.steps())
    }

    /// Whether it only says that no member does better than some value.
    pub fn is_a_lower_bound(&self) -> bool {
        self.is_about_the_least_value() && matches!(self.relation, Relation::AtLeast(_))
    }

    /// Whether it only says that some member does as well as some value.
    pub fn is_an_upper_bound(&self) -> bool {
        self.is_about_the_least_value() && matches!(self.relation, Relation::AtMost(_))
    }

    /// Refuses a claim that has no meaning.
    pub fn validate(&self, file: &CoverFile) -> Result<()> {
        let Minimum {
            quantity,
            objective,
            relation,
            over,
        } = self;
        if uses_measure(objective) && bare_measure(objective).is_none() {
            let error = Error::input("a measure can be minimised only by itself");
            return Err(objective
                .blame(error.with_hint("write \"density\" or \"shapes_per_length\" alone")));
        }
        if uses_measure(quantity) && !self.is_about_the_least_value() {
            return Err(quantity.blame(Error::input(
                "where a minimum lies is told by parameters and definitions, not by a measure",
            )));
        }
        let mut varying: FxHashSet<&str> = over.iter().map(String::as_str).collect();
        for (name, item) in file.bindings() {
            if mentions(item, &varying) {
                varying.insert(name);
            }
        }
        match relation.expression() {
        Some(claimed) if uses_any(claimed, &varying) => Err(claimed.blame(Error::input(
            "what is claimed of a minimum cannot depend on the parameters that it is taken over",
        ))),
        _ => Ok(()),
    }
    }
}

impl Trend {
    pub fn word(self) -> &'static str {
        TRENDS
            .iter()
            .find(|known| known.1 == self)
            .map_or("", |known| known.0)
    }
}

fn uses_any(expression: &Expr, names: &FxHashSet<&str>) -> bool {
    expression.names().any(|name| names.contains(base(name)))
}

fn mentions(item: &Item, names: &FxHashSet<&str>) -> bool {
    item.expressions()
        .into_iter()
        .any(|expression| uses_any(expression, names))
}
