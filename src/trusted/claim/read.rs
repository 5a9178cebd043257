//! The `[[claim]]` table.

use super::member::bare_measure;
use super::printed::Printed;
use super::relation::Relation;
use super::statement::{Claim, Kind, Minimum, Property, TRENDS};
use crate::trusted::cover_file::Item;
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
        let title = table.get("name").map(Item::text).transpose()?;
        Ok(Self {
            title: title.map(String::from),
            at: at.to_vec(),
            given: given.unwrap_or_default(),
            kind,
            table: table.clone(),
        })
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
            allow(match key.as_str() {
                "class" => &["tile"],
                "designation" => &["fragment"],
                _ => &[],
            })?;
            let properties = [
                ("covers", Some(Property::Covers)),
                ("equal_shapes", Some(Property::EqualShapes)),
                ("no_center_inside", Some(Property::NoCenterInside)),
                ("twice_mirrored_plane", None),
            ];
            let property = (key == "property").then(|| item.one_of(&properties));
            return Ok(match property.transpose()?.flatten() {
                Some(property) => Kind::Property(property),
                None => Kind::Classified(item.text()?.into()),
            });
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
