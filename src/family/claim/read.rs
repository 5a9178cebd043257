//! The `[[claim]]` table.

use super::member::{bare_measure, uses_measure};
use super::printed::Printed;
use super::relation::Relation;
use super::structure::{Property, Structure};
use crate::trusted::cover_file::Item;
use crate::trusted::expr::{Expr, Inequality};
use crate::{CoverFile, Error, Result};

/// The keys that say what is claimed. A claim has exactly one.
const ASSERTIONS: [&str; 9] = [
    "formula",
    "printed",
    "at_most",
    "at_least",
    "trend",
    "class",
    "designation",
    "proportions",
    "property",
];

/// One statement about a cover file.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub name: String,
    /// Values that parameters take for this claim alone.
    pub at: Vec<(String, Item)>,
    /// The claim is only about members that meet these.
    pub given: Vec<Inequality>,
    pub kind: Kind,
    /// The table itself, for errors to point at.
    pub(super) table: Item,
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
    Structure(Structure),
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
    pub fn read_all(file: &CoverFile) -> Result<Vec<Self>> {
        let tables = file.document().repeated("claim")?;
        tables.iter().map(|table| Self::read(table, file)).collect()
    }

    /// The first claim that gives a measure for every member.
    pub fn for_measure(measure: &str, file: &CoverFile) -> Result<Option<Self>> {
        let claims = Self::read_all(file)?.into_iter();
        let mut general = claims.filter(|claim| claim.at.is_empty() && claim.given.is_empty());
        Ok(general.find(|claim| {
            matches!(&claim.kind, Kind::Value { quantity, relation: Relation::Equals(_) } if bare_measure(quantity) == Some(measure))
        }))
    }

    /// That claim's name and formula.
    pub fn formula_for(measure: &str, file: &CoverFile) -> Result<Option<(String, Expr)>> {
        let formula =
            |claim: Self| Some((claim.name.clone(), (*claim.expressions().last()?).clone()));
        Ok(Self::for_measure(measure, file)?.and_then(formula))
    }

    /// The file of just those members that it speaks of.
    pub fn members(&self, file: &CoverFile) -> Result<CoverFile> {
        let mut pinned = self.pin(file)?;
        pinned.requirements.extend(self.given.iter().cloned());
        Ok(pinned)
    }

    /// Reads a table as a claim about `file`.
    pub fn read(table: &Item, file: &CoverFile) -> Result<Self> {
        let kind = read_kind(table, file)?;
        let at = table.get("at").map_or(Ok(&[][..]), Item::entries)?;
        for (name, value) in at {
            value.expr()?;
            if matches!(&kind, Kind::Minimum(minimum) if minimum.over.contains(name))
                || matches!(&kind, Kind::Trend { along, .. } if along == name)
            {
                return Err(value.blame_key(Error::input(
                    "a claim cannot both hold a parameter and vary it",
                )));
            }
        }
        let given = table.get("given").map(Item::inequalities).transpose()?;
        let mut claim = Self {
            name: String::new(),
            at: at.to_vec(),
            given: given.unwrap_or_default(),
            kind,
            table: table.clone(),
        };
        claim.name = match table.get("name") {
            Some(name) => name.text()?.into(),
            None => claim.statement(),
        };
        Ok(claim)
    }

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

    /// What is claimed, in one line.
    pub fn statement(&self) -> String {
        let held = self
            .at
            .iter()
            .filter_map(|(name, value)| Some(format!("{name} = {}", value.expr().ok()?.text())));
        match held.collect::<Vec<_>>().join(", ") {
            held if held.is_empty() => self.assertion(),
            held => format!("{}, at {held}", self.assertion()),
        }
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
            Kind::Structure(structure) => structure.statement(),
        }
    }

    /// For a claim about a minimum, a text that claims about the same minimum share.
    pub fn search(&self) -> Option<String> {
        let Kind::Minimum(minimum) = &self.kind else {
            return None;
        };
        let [at, given] = ["at", "given"].map(|key| self.table.get(key).map(Item::raw));
        Some(format!(
            "{:?}",
            (minimum.objective.text(), &minimum.over, at, given)
        ))
    }

    /// Whether it speaks of every member, so that any one of them may refute it.
    pub fn is_general(&self) -> bool {
        match &self.kind {
            Kind::Value { relation, .. } => !matches!(relation, Relation::Printed(_)),
            Kind::Minimum(minimum) => {
                minimum.is_about_the_least_value()
                    && !matches!(minimum.relation, Relation::AtMost(_))
            }
            Kind::Trend { .. } | Kind::Structure(Structure::Property(Property::Covers)) => true,
            Kind::Structure(_) => false,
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
            Kind::Structure(_) => Vec::new(),
        }
    }
}

impl Minimum {
    /// As opposed to where that value lies.
    pub fn is_about_the_least_value(&self) -> bool {
        self.quantity.steps().eq(self.objective.steps())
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

fn read_kind(table: &Item, file: &CoverFile) -> Result<Kind> {
    let allow =
        |extra: &[&str]| table.only(&[&["name", "at", "given"], &ASSERTIONS[..], extra].concat());
    allow(&[
        "quantity",
        "minimum_over",
        "minimum_of",
        "along",
        "tile",
        "fragment",
    ])?;
    let mut assertions = table
        .entries()?
        .iter()
        .filter(|entry| ASSERTIONS.contains(&entry.0.as_str()));
    let Some((key, item)) = assertions.next() else {
        let hint = format!("add one of: {}", ASSERTIONS.join(", "));
        return Err(table.blame(Error::input("this claim claims nothing").with_hint(hint)));
    };
    if let Some((_, second)) = assertions.next() {
        let error = Error::input(format!("this claim already has `{key}`"));
        return Err(second.blame_key(error.with_hint("give each its own [[claim]]")));
    }
    let relation = match key.as_str() {
        "formula" => Relation::Equals(item.expr()?.clone()),
        "at_most" => Relation::AtMost(item.expr()?.clone()),
        "at_least" => Relation::AtLeast(item.expr()?.clone()),
        "printed" => Relation::Printed(Printed::read(item)?),
        "trend" => {
            allow(&["quantity", "along"])?;
            return Ok(Kind::Trend {
                quantity: table.need("quantity")?.expr()?.clone(),
                trend: item.one_of(&TRENDS)?,
                along: free_parameter(table.need("along")?, file)?,
            });
        }
        _ => {
            allow(Structure::extra_keys(key))?;
            return Structure::read(key, item, table).map(Kind::Structure);
        }
    };
    allow(&["quantity", "minimum_over", "minimum_of"])?;
    let quantity = table.need("quantity")?.expr()?.clone();
    if table
        .get("minimum_over")
        .or(table.get("minimum_of"))
        .is_none()
    {
        return Ok(Kind::Value { quantity, relation });
    }
    let list = table.need("minimum_over")?;
    let over = list
        .one_or_many()
        .iter()
        .map(|name| free_parameter(name, file))
        .collect::<Result<Vec<_>>>()?;
    if over.is_empty() || (1..over.len()).any(|place| over[..place].contains(&over[place])) {
        return Err(list.expected("one or more parameters, each once"));
    }
    let objective = table
        .get("minimum_of")
        .map_or(Ok(&quantity), Item::expr)?
        .clone();
    Ok(Kind::Minimum(Minimum {
        quantity,
        relation,
        objective,
        over,
    }))
}

fn free_parameter(item: &Item, file: &CoverFile) -> Result<String> {
    let name = item.text()?;
    let free = || {
        file.parameters()
            .iter()
            .filter(|p| p.range.is_some())
            .map(|p| p.name.as_str())
    };
    if free().any(|known| known == name) {
        return Ok(name.into());
    }
    Err(item.blame(
        Error::input("expected a parameter that has a min and a max").suggesting(name, free()),
    ))
}
