//! Judges each unused column by its heading and its cells together.
//!
//! A strong sign that the column bears on the shapes refuses the table. A weak one becomes an
//! [`Assumption`].

use super::column::Column;
use super::profile::{Profile, Tally};
use super::signs::Sign;
use crate::Error;
use crate::layout::headings::Topic;
use crate::layout::reading::Assumption;
use crate::layout::units::Length;

/// Unless a column comes first, fewer cells than this do not show that it numbers the rows.
const LEAST_NUMBERED_ROWS: usize = 5;

/// What the columns in use and the flags leave for an unused column to say.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub angles: bool,
    pub range: bool,
    /// The unit that ranges are read in, if no heading names it.
    pub unit: Option<Length>,
    /// Whether that unit is the one that `--unit` gives.
    pub is_unit_flagged: bool,
    pub has_angle_columns: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Unused {
    pub column: Column,
    pub topic: Topic,
}

/// What a column may be.
#[derive(Clone, Copy, PartialEq)]
enum Suspicion {
    Angle,
    Direction,
    Opening,
    Range,
    Diameter,
    BlindZone,
    Unit,
    AngleUnit,
    Status,
    /// A status or a direction, in words that are not known.
    Category,
}

/// A strong sign, and the row that shows it.
pub(super) struct Refusal {
    pub error: Error,
    pub start: usize,
}

struct Finding<'a> {
    suspicion: Suspicion,
    cell: &'a Tally,
}

fn is_compass(sign: Sign) -> bool {
    matches!(sign, Sign::Compass | Sign::CompassLetters)
}

fn is_numeric(sign: Sign) -> bool {
    matches!(
        sign,
        Sign::Number(_) | Sign::Angles | Sign::Degrees | Sign::Length
    )
}

fn as_a(suspicion: Suspicion, cell: Option<&Tally>) -> Option<Finding<'_>> {
    cell.map(|cell| Finding { suspicion, cell })
}

impl Suspicion {
    fn noun(self) -> &'static str {
        match self {
            Self::Angle => "angle",
            Self::Direction => "direction",
            Self::Opening => "field of view",
            Self::Range => "range",
            Self::Diameter => "diameter",
            Self::BlindZone => "blind zone",
            Self::Unit => "unit of the ranges",
            Self::AngleUnit => "unit of the angles",
            Self::Status => "status",
            Self::Category => "status or direction",
        }
    }

    fn with_article(self) -> String {
        let article = match self {
            Self::Angle => "an",
            Self::Unit | Self::AngleUnit => "the",
            _ => "a",
        };
        format!("{article} {}", self.noun())
    }

    fn remedy(self, title: &str, sign: Sign) -> String {
        let choose = |role: &str| format!("use it with --column \"{role}={title}\"");
        match self {
            _ if matches!(sign, Sign::Key(_) | Sign::Mention(_)) => {
                "give that value a column of its own".into()
            }
            Self::Angle => choose("azimuth") + &format!(" or \"fov={title}\""),
            Self::Direction => choose("azimuth"),
            Self::Opening => choose("fov"),
            Self::Range => choose("radius"),
            Self::Diameter => choose("diameter"),
            Self::BlindZone => choose("inner"),
            Self::Unit => choose("unit"),
            Self::AngleUnit => "put the unit in the angle's heading".into(),
            Self::Status | Self::Category => format!("pick sites with --sites-where \"{title}=…\""),
        }
    }
}

impl Open {
    /// What a key of this topic would say, if that is still open.
    fn asks(self, topic: Topic) -> Option<Suspicion> {
        match topic {
            Topic::Direction if self.angles => Some(Suspicion::Direction),
            Topic::Opening if self.angles => Some(Suspicion::Opening),
            Topic::Range if self.range => Some(Suspicion::Range),
            Topic::BlindZone => Some(Suspicion::BlindZone),
            _ => None,
        }
    }

    fn other_unit(self, profile: &Profile) -> Option<&Tally> {
        profile.most(&|sign| matches!(sign, Sign::Unit(_)))?;
        profile.any(
            &|sign| matches!(sign, Sign::Unit(own) if self.unit.is_some_and(|unit| unit != own)),
        )
    }
}

impl Unused {
    pub fn judge(
        &self,
        profile: &Profile,
        open: Open,
        rows: usize,
    ) -> Result<Option<Assumption>, Refusal> {
        let title = &self.column.title;
        let confirm = format!("confirm that it does not matter with --ignore \"{title}\"");
        let words = |Finding { suspicion, cell }: &Finding| {
            let (example, meaning) = (&cell.example, suspicion.with_article());
            let verb = match cell.sign {
                Sign::Key(_) | Sign::Mention(_) => "hold",
                _ => "be",
            };
            [
                format!("`{title}` is not used, but its `{example}` may {verb} {meaning}"),
                format!("{}, or {confirm}", suspicion.remedy(title, cell.sign)),
            ]
        };
        if let Some(finding) = self.strong_sign(profile, open) {
            let [cause, hint] = words(&finding);
            let (error, start) = (Error::input(cause).with_hint(hint), finding.cell.start);
            return Err(Refusal { error, start });
        }
        let finding = self
            .weak_sign(profile, open)
            .or_else(|| self.status_sign(profile, rows));
        Ok(finding.map(|finding| {
            let claim = match finding.suspicion {
                Suspicion::Status => "retires no site".into(),
                other => format!("gives no {}", other.noun()),
            };
            Assumption::new(title, &claim, words(&finding).join("; "))
        }))
    }

    fn strong_sign<'a>(&self, profile: &'a Profile, open: Open) -> Option<Finding<'a>> {
        if self.topic == Topic::StatusOrPlace {
            return None;
        }
        let keyed = profile.tallies.iter().find_map(|cell| match cell.sign {
            Sign::Key(topic) => as_a(open.asks(topic)?, Some(cell)),
            _ => None,
        });
        let degrees = profile.any(&|sign| sign == Sign::Degrees);
        let compass = profile.most(&is_compass).and(match self.topic {
            Topic::Direction => profile.any(&is_compass),
            _ => profile.any(&|sign| sign == Sign::Compass),
        });
        let lengths = profile.most(&|sign| sign == Sign::Length);
        let is_range = open.range && matches!(self.topic, Topic::Unknown | Topic::Range);
        // In capitals, MI, IN and NM are more often states.
        let is_plain_unit = |cell: &&Tally| {
            !open.is_unit_flagged
                && (self.topic == Topic::Unit || cell.example.contains(char::is_lowercase))
        };
        let angle_unit = profile.most(&|sign| sign == Sign::AngleUnit);
        keyed
            .or(as_a(Suspicion::Angle, degrees.filter(|_| open.angles)))
            .or(as_a(Suspicion::Direction, compass.filter(|_| open.angles)))
            .or(as_a(Suspicion::Range, lengths.filter(|_| is_range)))
            .or(as_a(
                Suspicion::Unit,
                open.other_unit(profile).filter(is_plain_unit),
            ))
            .or(as_a(
                Suspicion::AngleUnit,
                angle_unit.filter(|_| open.has_angle_columns),
            ))
    }

    fn weak_sign<'a>(&self, profile: &'a Profile, open: Open) -> Option<Finding<'a>> {
        let number = profile.any(&is_numeric).filter(|_| !profile.is_always(0.0));
        let undated = profile.any(&|sign| sign != Sign::Date);
        let by_heading = match self.topic {
            Topic::StatusOrPlace => return None,
            Topic::Direction if open.angles => as_a(Suspicion::Direction, undated),
            Topic::DirectionOrAddress if open.angles && profile.may_be_angles() => {
                as_a(Suspicion::Direction, profile.any(&is_numeric))
            }
            Topic::Opening if open.angles && !profile.is_always(360.0) => {
                as_a(Suspicion::Opening, undated)
            }
            Topic::Range => as_a(Suspicion::Range, number),
            Topic::Diameter => as_a(Suspicion::Diameter, number),
            Topic::BlindZone => as_a(Suspicion::BlindZone, number),
            Topic::Unit if open.unit.is_some() => {
                as_a(Suspicion::Unit, profile.any(&|sign| sign == Sign::Word))
            }
            Topic::Unknown => self.sign_of_numbers(profile, open),
            _ => None,
        };
        let mentioned = profile.tallies.iter().find_map(|cell| match cell.sign {
            Sign::Mention(topic) => as_a(open.asks(topic)?, Some(cell)),
            _ => None,
        });
        let compass = profile.most(&is_compass).filter(|_| open.angles);
        by_heading
            .or(mentioned)
            .or(as_a(Suspicion::Direction, compass))
            .or(as_a(Suspicion::Unit, open.other_unit(profile)))
    }

    /// Under a heading that says nothing.
    fn sign_of_numbers<'a>(&self, profile: &'a Profile, open: Open) -> Option<Finding<'a>> {
        let is_long_enough = self.column.place == 0 || profile.filled >= LEAST_NUMBERED_ROWS;
        if profile.counts_rows() && is_long_enough && profile.filled > 1 {
            return None;
        }
        let is_length = self.column.heading.names_length()
            || profile.most(&|sign| sign == Sign::Length).is_some();
        let suspicion = match () {
            () if !is_length && open.angles && profile.may_be_angles() => Suspicion::Angle,
            () if (is_length || open.range) && profile.may_be_ranges() => Suspicion::Range,
            () => return None,
        };
        as_a(suspicion, profile.any(&is_numeric))
    }

    fn status_sign<'a>(&self, profile: &'a Profile, rows: usize) -> Option<Finding<'a>> {
        let first = profile.tallies.first();
        let by_heading = match self.topic {
            Topic::Status if profile.filled < rows => first,
            Topic::Status if !profile.is_always(1.0) => profile.any(&|sign| sign != Sign::Active),
            Topic::Retirement if !profile.is_always(0.0) => profile.any(&|sign| sign != Sign::No),
            Topic::Unknown | Topic::StatusOrPlace if profile.is_switch() => first,
            _ => None,
        };
        let category = first.filter(|_| self.topic == Topic::Unknown && profile.is_categorical());
        as_a(
            Suspicion::Status,
            profile.any(&|sign| sign == Sign::Retired).or(by_heading),
        )
        .or(as_a(Suspicion::Category, category))
    }
}
