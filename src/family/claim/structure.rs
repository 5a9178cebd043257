//! Claims about how a cover is built.

use rug::Rational;

use super::outcome::{Basis, Effort, Failure, Outcome};
use super::relation::shown;
use crate::family::classify::{AGREEMENT_DECIMALS, Class, Classifier};
use crate::prove::{self, Decision, Options, Verdict};
use crate::trusted::claim::{Member, Property};
use crate::trusted::cover_file::Item;
use crate::trusted::geometry::{Cover, Point};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The most corners of a tile or a fragment.
const MAX_CORNERS: usize = 24;
/// The greatest denominator with which a share is written as a fraction.
const MAX_PARTS: u32 = 720;

/// A claim that only the classifier can judge.
pub(super) enum Classified {
    Class {
        class: Class,
        tile: Item,
    },
    Designation {
        text: String,
        count: usize,
        terms: Terms,
        fragment: Option<Item>,
    },
    /// How many shapes of each congruence class there are, relatively, the largest first.
    Proportions(Vec<usize>),
    TwiceMirroredPlane,
}

pub(super) enum Terms {
    /// The general form, Cov_F(n, k).
    Kinds(usize),
    /// The structural form, Cov_F(n: 1_4, 1_2).
    Shares(Vec<Rational>),
}

/// Whether the cover bears a claim out, and what it shows.
struct Finding {
    holds: bool,
    detail: String,
}

impl Finding {
    fn new(holds: bool, detail: impl Into<String>) -> Self {
        let detail = detail.into();
        Self { holds, detail }
    }

    fn outcome(self, classifier: &Classifier) -> Outcome {
        let Self { holds, detail } = self;
        let caveat =
            format!("{detail}, if numbers that agree to {AGREEMENT_DECIMALS} decimals are equal");
        match (holds, classifier.all_proved()) {
            (true, true) => Outcome::holds(Basis::Proof, detail),
            (true, false) => Outcome::holds(Basis::Agreement, caveat),
            (false, true) => Outcome::refuted(Failure::StructureDiffers, detail),
            (false, false) => Outcome::undecided(caveat),
        }
    }
}

impl Classified {
    pub fn read(table: &Item) -> Result<Self> {
        let mut keys = ["class", "designation", "proportions"].into_iter();
        let Some((key, item)) = keys.find_map(|key| Some((key, table.get(key)?))) else {
            return Ok(Self::TwiceMirroredPlane);
        };
        let text = item.text()?;
        let packed = text.replace(' ', "").to_lowercase();
        match key {
            "class" => Ok(Self::Class {
                class: parse_class(&packed)
                    .ok_or_else(|| item.expected("a class such as \"COV3(6,2)\""))?,
                tile: table.need("tile")?.clone(),
            }),
            "designation" => {
                let (count, terms) = parse_designation(&packed).ok_or_else(|| {
                    item.expected("\"Cov_F(n, k)\", or n shares as in \"Cov_F(2: 1_12, 1_6)\"")
                })?;
                Ok(Self::Designation {
                    text: text.into(),
                    count,
                    terms,
                    fragment: table.get("fragment").cloned(),
                })
            }
            _ => (counts(&packed, &[':']).map(Self::Proportions))
                .ok_or_else(|| item.expected("whole numbers above zero, as in \"1:2:2\"")),
        }
    }

    pub fn statement(&self) -> String {
        match self {
            Self::Class { class, .. } => class.to_string(),
            Self::Designation { text, .. } => text.clone(),
            Self::Proportions(parts) => {
                format!("the numbers of shapes are as {}", ratio_text(parts))
            }
            Self::TwiceMirroredPlane => "the density is twice the mirrored plane's".into(),
        }
    }

    pub fn judge(&self, member: &mut Member) -> Result<Outcome> {
        let cover = member.cover()?.clone();
        let mut classifier = Classifier::new(&cover)?;
        let finding = match self {
            Self::Class { class, tile } => {
                match classifier
                    .class(&polygon(tile, member)?)
                    .map_err(|error| tile.blame(error))?
                {
                    Ok(found) => Finding::new(found == *class, format!("it is in {found}")),
                    Err(reason) => Finding::new(false, reason),
                }
            }
            Self::Designation {
                count,
                terms,
                fragment,
                ..
            } => {
                let corners = match (fragment, &cover.fragment) {
                    (Some(item), _) => polygon(item, member)?,
                    (None, Some(mirrored)) => mirrored.clone(),
                    (None, None) => {
                        return Err(Error::input(
                            "a designation needs a `fragment`, or a [mirror] to take it from",
                        ));
                    }
                };
                designation(&mut classifier, &corners, *count, terms)?
            }
            Self::Proportions(parts) => {
                let found: Vec<_> = classifier
                    .congruence_classes()?
                    .iter()
                    .map(Vec::len)
                    .collect();
                Finding::new(
                    lowest_terms(&found) == lowest_terms(parts),
                    format!("they are as {}", ratio_text(&lowest_terms(&found))),
                )
            }
            Self::TwiceMirroredPlane => {
                let plane = classifier.mirrored_plane_density()?;
                let is_half = classifier.equal(&cover.density(), &(&plane * Real::from(2)))?;
                Finding::new(is_half, format!("the plane's density is {}", shown(&plane)))
            }
        };
        Ok(finding.outcome(&classifier))
    }
}

pub(super) fn judge_property(
    property: Property,
    member: &mut Member,
    effort: Effort,
) -> Result<Outcome> {
    let cover = member.cover()?;
    if property == Property::Covers {
        return covers(cover, &effort.options(), effort.proves);
    }
    let mut classifier = Classifier::new(cover)?;
    let finding = match property {
        Property::NoCenterInside => match classifier.center_inside()? {
            Some(at) => Finding::new(
                false,
                format!("({}, {}) is inside", shown(&at.x), shown(&at.y)),
            ),
            None => Finding::new(true, "every centre is on an edge or outside"),
        },
        _ => match classifier.congruence_classes()?.len() {
            1 => Finding::new(true, "all shapes are congruent"),
            kinds => Finding::new(false, format!("there are {kinds} kinds of shape")),
        },
    };
    Ok(finding.outcome(&classifier))
}

/// Whether the shapes cover `as_written`, or else to within the tolerance of a `tight` verdict.
pub(crate) fn covers(cover: &Cover, options: &Options, as_written: bool) -> Result<Outcome> {
    let decision = match as_written {
        true => prove::decide(cover, options)?,
        false => prove::covers_within_tolerance(cover, options)?,
    };
    Ok(covering(decision, options.for_cover(cover).k, as_written))
}

fn covering(decision: Decision, k: usize, as_written: bool) -> Outcome {
    match (decision.verdict, decision.witness) {
        (Verdict::Gap, Some(witness)) => {
            let [x, y] = witness.text();
            let holders = match k {
                1 => "no shape holds".into(),
                _ => format!("fewer than {k} shapes hold"),
            };
            Outcome::refuted(Failure::Gap, format!("{holders} the point ({x}, {y})"))
        }
        (Verdict::Covered, _) if as_written => Outcome::holds(Basis::Proof, "a cover as written"),
        (Verdict::Covered | Verdict::Tight, _) => {
            Outcome::holds(Basis::Agreement, "a cover once grown by 1e-30")
        }
        _ => Outcome::undecided(decision.reason.unwrap_or_default()),
    }
}

fn polygon(item: &Item, member: &mut Member) -> Result<Vec<Point>> {
    if !(3..=MAX_CORNERS).contains(&item.array()?.len()) {
        return Err(item.expected(&format!("3 to {MAX_CORNERS} corners")));
    }
    member.scope.points(item)
}

fn designation(
    classifier: &mut Classifier,
    fragment: &[Point],
    count: usize,
    terms: &Terms,
) -> Result<Finding> {
    let found = match classifier.designation(fragment)? {
        Ok(found) => found,
        Err(reason) => return Ok(Finding::new(false, reason)),
    };
    let kinds = found.shares.len();
    Ok(match terms {
        Terms::Kinds(claimed) => Finding::new(
            (found.shapes, kinds) == (count, *claimed),
            format!("it is Cov_F({}, {kinds})", found.shapes),
        ),
        Terms::Shares(claimed) => {
            let mut same = kinds == count;
            for (share, claimed) in found.shares.iter().zip(claimed) {
                same = same && classifier.equal(share, &claimed.clone().into())?;
            }
            let shares: Vec<_> = found.shares.iter().map(share_text).collect();
            Finding::new(same, format!("it is Cov_F({kinds}: {})", shares.join(", ")))
        }
    })
}

/// A share as the papers write it, `1_12` for a twelfth. It is for display only.
fn share_text(share: &Real) -> String {
    let scaled = |parts: &u32| share.to_f64() * f64::from(*parts);
    match (1..=MAX_PARTS).find(|parts| (scaled(parts) - scaled(parts).round()).abs() < 1e-12) {
        Some(parts) => format!("{}_{parts}", scaled(&parts).round()),
        None => shown(share),
    }
}

fn counts(text: &str, separators: &[char]) -> Option<Vec<usize>> {
    text.split(separators)
        .map(|part| part.parse().ok().filter(|&count| count > 0))
        .collect()
}

fn parse_class(packed: &str) -> Option<Class> {
    let numbers = packed
        .strip_prefix("cov")?
        .trim_start_matches('_')
        .strip_suffix(')')?;
    let [corners, shapes, kinds] = counts(numbers, &['(', ','])?.try_into().ok()?;
    Some(Class {
        corners,
        shapes,
        kinds,
    })
}

fn parse_designation(packed: &str) -> Option<(usize, Terms)> {
    let inside = packed
        .strip_prefix("cov")?
        .trim_start_matches('_')
        .strip_prefix("f(")?
        .strip_suffix(')')?;
    let Some((count, terms)) = inside.split_once(':') else {
        let [count, kinds] = counts(inside, &[','])?.try_into().ok()?;
        return Some((count, Terms::Kinds(kinds)));
    };
    let share = |term| {
        let [shapes, parts] = counts(term, &['_', '/'])?.try_into().ok()?;
        Some(Rational::from((shapes, parts)))
    };
    let shares: Vec<_> = terms.split(',').map(share).collect::<Option<_>>()?;
    (count.parse() == Ok(shares.len())).then_some((shares.len(), Terms::Shares(shares)))
}

fn lowest_terms(parts: &[usize]) -> Vec<usize> {
    let common = parts.iter().fold(rug::Integer::new(), |common, &part| {
        common.gcd(&part.into())
    });
    parts
        .iter()
        .map(|part| part / common.to_usize().unwrap_or(1))
        .collect()
}

fn ratio_text(parts: &[usize]) -> String {
    parts
        .iter()
        .map(usize::to_string)
        .collect::<Vec<_>>()
        .join(":")
}
