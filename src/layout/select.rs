//! Conditions on properties, as `--where` and `--sites-where` give them.

use rustc_hash::FxHashSet;

use super::layer::{Layer, find_heading};
use crate::prove::erased::OrderBy;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// Below this, floats tell whole numbers apart.
const EXACT_IN_FLOATS: f64 = 1e15;

/// The rows or features that conditions are about.
pub(super) struct Subject<'a> {
    pub file: &'a str,
    /// "row" or "feature".
    pub noun: &'a str,
    pub headings: &'a [String],
    /// The different values of a column, as its cells have them.
    pub values: &'a dyn Fn(usize) -> FxHashSet<&'a str>,
}

/// What the conditions ask of one column.
#[derive(Clone, Debug)]
struct Rule {
    place: usize,
    /// A cell must have one of these, if there are any.
    wanted: FxHashSet<String>,
    unwanted: FxHashSet<String>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    rules: Vec<Rule>,
    /// About conditions with `!=` that leave nothing out.
    pub notes: Vec<String>,
}

/// The place of the property that the user names.
pub(super) fn property(file: &str, noun: &str, headings: &[String], name: &str) -> Result<usize> {
    find_heading(headings, name).ok_or_else(|| {
        let shown = excerpt(name);
        Error::input(format!("no {noun} of {file} has a property `{shown}`"))
            .suggesting(name, headings.iter().map(String::as_str))
    })
}

/// The values that match as spelled, in any letter case, and as a number.
fn matches<'a>(values: &FxHashSet<&'a str>, wanted: &str) -> [Vec<&'a str>; 3] {
    let (lower, number) = (wanted.to_lowercase(), wanted.parse::<f64>().ok());
    let number = number.filter(|number| number.abs() < EXACT_IN_FLOATS);
    let tests: [&dyn Fn(&str) -> bool; 3] = [
        &|value| value == wanted || value.replace("\"\"", "\"") == wanted,
        &|value| value.to_lowercase() == lower,
        &|value| number.is_some_and(|number| value.parse() == Ok(number)),
    ];
    tests.map(|test| values.iter().copied().filter(|own| test(own)).collect())
}

impl Selection {
    /// A name that ends in `!` asks for any other value.
    pub fn new(subject: &Subject, conditions: &[(String, String)]) -> Result<Self> {
        let (mut selection, Subject { file, noun, .. }) = (Self::default(), subject);
        for (name, value) in conditions {
            let negated = (name.strip_suffix('!')).filter(|_| !subject.headings.contains(name));
            let name = negated.map_or(&**name, str::trim_end);
            let place = property(file, noun, subject.headings, name)?;
            let values = (subject.values)(place);
            let mut found = matches(&values, value).into_iter();
            let (heading, shown) = (excerpt(&subject.headings[place]), excerpt(value));
            let none = format!("no {noun} of {file} has {heading} = `{shown}`");
            if negated.is_some() {
                let all: Vec<_> = found.flatten().map(String::from).collect();
                let idle = all.is_empty().then(|| none + ", so != leaves none out");
                selection.notes.extend(idle);
                selection.rule(place).unwanted.extend(all);
            } else if let Some(best) = found.find(|values| !values.is_empty()) {
                let best = best.into_iter().map(String::from);
                selection.rule(place).wanted.extend(best);
            } else {
                let mut known: Vec<_> = values.into_iter().map(excerpt).collect();
                known.order_by(Ord::cmp);
                return Err(Error::input(none).suggesting(value, known.iter().map(String::as_str)));
            }
        }
        Ok(selection)
    }

    fn rule(&mut self, place: usize) -> &mut Rule {
        let known = self.rules.iter().position(|rule| rule.place == place);
        let at = known.unwrap_or(self.rules.len());
        self.rules.extend(known.is_none().then(|| Rule {
            place,
            wanted: FxHashSet::default(),
            unwanted: FxHashSet::default(),
        }));
        &mut self.rules[at]
    }

    /// The columns whose wanted values the user has listed.
    pub fn listed(&self) -> impl Iterator<Item = usize> {
        let rules = self.rules.iter().filter(|rule| !rule.wanted.is_empty());
        rules.map(|rule| rule.place)
    }

    pub fn admits<'c>(&self, cell: impl Fn(usize) -> &'c str) -> bool {
        self.rules.iter().all(|rule| {
            let value = cell(rule.place);
            (rule.wanted.is_empty() || rule.wanted.contains(value))
                && !rule.unwanted.contains(value)
        })
    }
}

impl Layer {
    pub fn selection(&self, conditions: &[(String, String)]) -> Result<Selection> {
        let values =
            |place| -> FxHashSet<_> { self.features.iter().map(|own| own.cell(place)).collect() };
        let subject = Subject {
            file: &self.name,
            noun: "feature",
            headings: &self.headings,
            values: &values,
        };
        Selection::new(&subject, conditions)
    }
}
