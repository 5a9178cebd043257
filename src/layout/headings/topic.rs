//! What a heading is about, by the words of all languages.

use super::{AXES, Doubt, Heading};
use crate::layout::roles::Role;
use crate::layout::units::Length;
use crate::layout::vocabulary::{self, Meaning, Sense};

/// What a column without a role may hold, going by its heading alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) enum Topic {
    /// A name, an id, an address, a date, a height and the like.
    Harmless,
    /// Free text.
    Remark,
    Status,
    /// Such as `state`.
    StatusOrPlace,
    /// Such as `decommissioned on`.
    Retirement,
    Direction,
    /// Such as `dirección`.
    DirectionOrAddress,
    Opening,
    Range,
    Diameter,
    BlindZone,
    Unit,
    Unknown,
}

/// In the order in which they count, where a heading has words of several.
const OF_SHAPES: [(Meaning, Topic); 8] = [
    (Meaning::Blind, Topic::BlindZone),
    (Meaning::Unit, Topic::Unit),
    (Meaning::Azimuth, Topic::Direction),
    (Meaning::Fov, Topic::Opening),
    (Meaning::Diameter, Topic::Diameter),
    (Meaning::Radius, Topic::Range),
    (Meaning::Distance, Topic::Range),
    (Meaning::Angle, Topic::Opening),
];

impl Topic {
    /// The topic of the first of these meanings that counts.
    fn of(meanings: &[Meaning]) -> Option<Self> {
        let has = |meaning| meanings.contains(&meaning);
        let is_label = has(Meaning::Label) || has(Meaning::Name);
        let shapes = OF_SHAPES.iter().find(|(meaning, _)| has(*meaning));
        Some(match shapes.map(|&(_, topic)| topic) {
            _ if has(Meaning::Retired) => Self::Retirement,
            _ if has(Meaning::Other) => Self::Harmless,
            Some(topic) => topic,
            None if has(Meaning::Status) && is_label => Self::StatusOrPlace,
            None if has(Meaning::Status) => Self::Status,
            None if has(Meaning::Remark) => Self::Remark,
            None if is_label || AXES.iter().any(|&(_, axis)| has(axis)) => Self::Harmless,
            None => return None,
        })
    }
}

impl Heading {
    /// The senses of the heading as a whole, with or without its units and filling words.
    pub fn senses(&self) -> &'static [Sense] {
        let is_needed = |word: &&String| {
            !vocabulary::means(word.trim_end_matches(char::is_numeric), Meaning::Filler)
        };
        let needed: String = self.folded.iter().filter(is_needed).cloned().collect();
        let spellings = [self.folded_with_units.clone(), self.folded.concat(), needed];
        let mut found = spellings.iter().map(|text| vocabulary::senses(text));
        found.find(|senses| !senses.is_empty()).unwrap_or(&[])
    }

    pub fn means(&self, meaning: Meaning) -> bool {
        self.senses().iter().any(|sense| sense.meaning == meaning)
    }

    pub fn mentions(&self, meaning: Meaning) -> bool {
        self.means(meaning) || vocabulary::meanings_within(&self.folded).contains(&meaning)
    }

    pub fn is_english(&self) -> bool {
        self.senses().iter().any(|sense| sense.language == "en")
    }

    pub fn names_length(&self) -> bool {
        self.units.iter().any(|unit| Length::named(unit).is_some())
    }

    /// Whether a word that looks like one for an angle is known to mean something else here.
    pub(super) fn is_known_as_harmless(&self) -> bool {
        let is_harmless = self.means(Meaning::Label) || self.means(Meaning::Other);
        is_harmless && !self.is_english()
    }

    pub fn topic(&self) -> Topic {
        let whole: Vec<_> = self.senses().iter().map(|sense| sense.meaning).collect();
        let within = vocabulary::meanings_within(&self.folded);
        let topic = Topic::of(&whole).or_else(|| Topic::of(&within));
        match (topic, self.suggestion().map(|found| found.role)) {
            _ if self.is_tilt || self.is_drawn_arc() => Topic::Harmless,
            (Some(Topic::Direction), _) if whole.contains(&Meaning::Label) => {
                Topic::DirectionOrAddress
            }
            (Some(Topic::StatusOrPlace), _) if whole.is_empty() => Topic::Status,
            (Some(Topic::Range), _) if self.doubt(false) == Some(Doubt::InnerRange) => {
                Topic::BlindZone
            }
            (Some(topic), _) => topic,
            (None, Some(role)) if role.is_coordinate() => Topic::Harmless,
            (None, Some(Role::Radius)) => Topic::Range,
            (None, _) if self.rank_as_name().is_some() => Topic::Harmless,
            (None, _) => Topic::Unknown,
        }
    }
}
