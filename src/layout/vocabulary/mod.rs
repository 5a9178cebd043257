//! What the words of `words.txt` mean.

mod fold;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use fold::is_unspaced;
pub(super) use fold::{fold, is_combining, narrow};

/// An entry is looked for among runs of at most this many words.
const LONGEST_PHRASE: usize = 4;

/// The keys of `words.txt`, which explains them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Lon,
    Lat,
    X,
    Y,
    Radius,
    Distance,
    Diameter,
    Azimuth,
    Fov,
    Angle,
    Blind,
    Unit,
    Name,
    Status,
    Retired,
    Active,
    Yes,
    No,
    Other,
    Label,
    Remark,
    Filler,
    /// Eighths of a turn, clockwise from north.
    Compass(u8),
    /// With the unit's symbol.
    Length(&'static str),
    Degrees,
}

/// One meaning of a word.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sense {
    pub meaning: Meaning,
    /// As the file heads its section.
    pub language: &'static str,
}

struct Stem {
    text: String,
    sense: Sense,
}

#[derive(Default)]
struct Vocabulary {
    words: FxHashMap<String, SmallVec<[Sense; 1]>>,
    stems: Vec<Stem>,
    /// The units of length that may end a word.
    unit_endings: Vec<&'static str>,
}

static VOCABULARY: LazyLock<Vocabulary> =
    LazyLock::new(|| Vocabulary::parse(include_str!("words.txt")));

impl Meaning {
    /// Of the entry at `place` in the list of `key`.
    fn listed(key: &'static str, place: usize) -> Self {
        match key {
            "lon" => Self::Lon,
            "lat" => Self::Lat,
            "x" => Self::X,
            "y" => Self::Y,
            "radius" => Self::Radius,
            "distance" => Self::Distance,
            "diameter" => Self::Diameter,
            "azimuth" => Self::Azimuth,
            "fov" => Self::Fov,
            "angle" => Self::Angle,
            "blind" => Self::Blind,
            "unit" => Self::Unit,
            "name" => Self::Name,
            "status" => Self::Status,
            "retired" => Self::Retired,
            "active" => Self::Active,
            "yes" => Self::Yes,
            "no" => Self::No,
            "other" => Self::Other,
            "label" => Self::Label,
            "remark" => Self::Remark,
            "filler" => Self::Filler,
            "compass" => Self::Compass(place as u8),
            "deg" => Self::Degrees,
            symbol => Self::Length(symbol),
        }
    }
}

impl Vocabulary {
    fn parse(text: &'static str) -> Self {
        let (mut vocabulary, mut language) = (Self::default(), "");
        vocabulary
            .words
            .reserve(text.matches(',').count() + text.lines().count());
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            if line.starts_with('[') {
                language = line.trim_matches(['[', ']']);
            } else if let Some((key, list)) = line.split_once(": ") {
                for (place, spellings) in list.split(", ").enumerate() {
                    let meaning = Meaning::listed(key, place);
                    for entry in spellings.split(" / ") {
                        vocabulary.add(entry, Sense { meaning, language });
                    }
                }
            }
        }
        vocabulary
    }

    fn add(&mut self, entry: &'static str, sense: Sense) {
        let (text, runs_on) = (fold(entry), entry.ends_with(is_unspaced));
        let is_stem = match sense.meaning {
            Meaning::Length(_) => {
                self.unit_endings.extend(runs_on.then_some(entry));
                false
            }
            Meaning::Compass(_) | Meaning::Yes | Meaning::No | Meaning::Active => false,
            _ => entry.starts_with('*') || (runs_on && text.chars().count() > 1),
        };
        if is_stem {
            let text = text.clone();
            self.stems.push(Stem { text, sense });
        }
        self.words.entry(text).or_default().push(sense);
    }
}

/// Starts to read the list on another thread, for a caller that has files to open first.
pub(super) fn prepare() {
    rayon::spawn(|| {
        LazyLock::force(&VOCABULARY);
    });
}

/// The senses of a folded word or phrase.
pub(super) fn senses(folded: &str) -> &'static [Sense] {
    VOCABULARY.words.get(folded).map_or(&[], SmallVec::as_slice)
}

pub(super) fn means(folded: &str, meaning: Meaning) -> bool {
    senses(folded).iter().any(|sense| sense.meaning == meaning)
}

/// Whether a folded text has this meaning, or holds a stem that has.
pub(super) fn holds(folded: &str, meaning: Meaning) -> bool {
    let is_held = |stem: &Stem| stem.sense.meaning == meaning && folded.contains(&stem.text);
    means(folded, meaning) || VOCABULARY.stems.iter().any(is_held)
}

/// The meanings of all entries within some folded words. A lone letter is too little to go by.
pub(super) fn meanings_within(words: &[String]) -> Vec<Meaning> {
    let (whole, mut found) = (words.concat(), Vec::new());
    for length in 1..=LONGEST_PHRASE {
        for (start, run) in words.windows(length).enumerate() {
            let phrase = run.concat();
            let phrase = phrase.trim_end_matches(|c: char| c.is_ascii_digit());
            // English ends on what a heading is about: `station code` is a label, `station tilt` not.
            let is_last = words[start + length..]
                .iter()
                .all(|word| word.chars().all(char::is_numeric));
            let counts = |sense: &&Sense| {
                is_last
                    || phrase == "id"
                    || sense.meaning != Meaning::Label
                    || sense.language != "en"
            };
            let own = senses(phrase)
                .iter()
                .filter(|_| phrase.len() > 1)
                .filter(counts);
            found.extend(own.map(|sense| sense.meaning));
        }
    }
    let stems = VOCABULARY.stems.iter();
    found.extend(stems.filter_map(|stem| whole.contains(&stem.text).then_some(stem.sense.meaning)));
    found
}

/// The unit of length at the end of a word such as 半径公里.
pub(super) fn unit_ending(word: &str) -> Option<&'static str> {
    let endings = VOCABULARY.unit_endings.iter();
    let found = endings.filter(|&ending| word.ends_with(ending));
    let ending = found.max_by_key(|ending| ending.len())?;
    (ending.len() < word.len()).then_some(ending)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::units::Length;

    #[test]
    fn every_key_is_known_and_every_compass_has_eight_points() {
        for sense in VOCABULARY.words.values().flatten() {
            if let Meaning::Length(symbol) = sense.meaning {
                assert!(Length::named(symbol).is_some(), "{sense:?}");
            }
        }
        let lines = include_str!("words.txt").lines();
        for line in lines.filter(|line| line.starts_with("compass: ")) {
            assert_eq!(line.split(", ").count(), 8, "{line}");
        }
    }

    #[test]
    fn a_longer_unit_goes_before_one_that_ends_it() {
        assert_eq!(unit_ending("半径千米"), Some("千米"));
        assert_eq!(unit_ending("半径米"), Some("米"));
        assert_eq!(unit_ending("반경킬로미터"), Some("킬로미터"));
        assert_eq!(unit_ending("千米"), None);
    }
}
