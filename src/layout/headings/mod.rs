//! What a column's heading says: its role, its unit, or that it may bear on the shapes.

mod bearings;
mod pairs;
mod topic;

use super::options::TableOptions;
use super::roles::{ROLES, Role, Spellings};
use super::units::{Angle, Length, is_unit};
use super::vocabulary::{self, Meaning, fold, is_combining, narrow};
pub(super) use pairs::{pair_named, split_pair};
pub(super) use topic::Topic;

/// No more of a heading is read than this, and no more headings in telling a header.
const MAX_HEADING_CHARS: usize = 200;
const MAX_HEADINGS: usize = 10_000;

/// A heading with one of these words is not about the plane, whatever else it says.
const UPRIGHT: &str =
    "vertical vert elevation elev tilt downtilt pitch roll inclination slope vfov height altitude";
/// One with these is about something other than a shape's size or direction.
const FOREIGN: &str = "id error err accuracy uncertainty sigma std stddev resolution frequency freq price date \
    time temperature wind type name code note notes comment ip address street road traffic dynamic url sun solar \
    hours gis roof addr st pre prefix suffix";
/// One with these names a limit of a quantity, not the quantity.
const INNER: &str = "min minimum minimal inner blind dead deadzone blindzone near rmin rin";
const EDGES: &str = "start end stop from left right diagonal offset";

/// Words for a sector's opening and for a direction. A stem counts within a longer word too, but
/// not within one of `NOT_STEMS`.
const OPENING: &str =
    "arc aov sweep spread span opening cone hpbw hbw aperture coverageangle apertura ouverture";
const OPENING_STEMS: &str = "angle angul ángul beam fov fieldofv winkel hoek угол 角";
const DIRECTION: &str = "az azi azm dir facing pan yaw compass boresight theta rot pointing aim";
const DIRECTION_STEMS: &str = "azim bearing heading direct direcc direz orient rotation richtung richting азимут направлен 方位 方向 向き";
const NOT_STEMS: &str = "triangle rectangle quadrangle director directory orange";
const SIZE: &str = "range radius r reach distance dist zone spot";

/// The roles that give a place, each with its meaning in the vocabulary.
pub(super) const AXES: [(Role, Meaning); 4] = [
    (Role::Lon, Meaning::Lon),
    (Role::Lat, Meaning::Lat),
    (Role::X, Meaning::X),
    (Role::Y, Meaning::Y),
];

/// How a column that has no role may still bear on the shapes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Doubt {
    Opening,
    /// A heading such as `sector`, which more often holds a number of another kind.
    OpeningIfDegrees,
    Direction,
    InnerRange,
    OtherRange,
    AngleUnit,
    /// Minutes, seconds or the hemisphere of a coordinate.
    PartOfPlace,
    System,
    Datum,
}

/// The role that a heading suggests.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Suggestion {
    pub role: Role,
    /// Whether the whole heading names it. Such a column goes before one that only has the word.
    pub is_whole: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    /// In lower case, without the units.
    words: Vec<String>,
    whole: String,
    /// The words as the vocabulary has them.
    folded: Vec<String>,
    folded_with_units: String,
    pub units: Vec<String>,
    /// What stands in brackets, if that is no unit.
    pub remark: Option<String>,
    /// Whether it names a unit of angle.
    is_in_degrees: bool,
    /// OpenStreetMap's `camera:angle`, which is a tilt.
    is_tilt: bool,
}

fn lists(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// Words in lower case, parted at marks and capitals, and between a role and its unit.
fn words_of(text: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    let letters = text.chars().filter(|&letter| !is_combining(letter));
    for letter in letters.take(MAX_HEADING_CHARS).map(narrow) {
        spaced.extend((after_lower && letter.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase().filter(|&own| !is_combining(own)));
        after_lower = letter.is_lowercase();
    }
    let mut words: Vec<String> = Vec::new();
    for word in spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        let joined = match (words.last().map_or("", |last| last), word) {
            ("nautical", "mile" | "miles") => Some("nmi"),
            ("us" | "survey", "ft" | "feet" | "foot") | ("ft", "us") => Some("usft"),
            ("d", "b" | "bm") => Some("db"),
            _ => None,
        };
        let with_unit = |role| Some([role, word.strip_prefix(role).filter(|unit| is_unit(unit))?]);
        let ending = vocabulary::unit_ending(word).filter(|_| !is_unit(word));
        let parted = (["range", "radius", "fov", "azimuth"]
            .into_iter()
            .find_map(with_unit))
        .or(ending.map(|unit| [&word[..word.len() - unit.len()], unit]));
        match (joined, parted) {
            (Some(unit), _) => drop(words.splice(words.len() - 1.., [unit.into()])),
            (None, Some(pair)) => words.extend(pair.map(String::from)),
            (None, None) => words.push(word.into()),
        }
    }
    words
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let mut words = words_of(text);
        let folded_with_units = fold(&words.concat());
        // `rad_m` is not in two units, nor `range in km` in inches.
        let first_unit = usize::from(words.iter().all(|word| is_unit(word)));
        let mut is_last = (1..=words.len()).rev().map(|left| left == 1);
        words.retain(|word| is_last.next() == Some(true) || word != "in");
        let first_unit = first_unit.min(words.len());
        let mut units: Vec<_> = words
            .extract_if(first_unit.., |word| is_unit(word))
            .collect();
        units.dedup();
        let bracketed = text.split_once(['(', '[']).map(|parts| words_of(parts.1));
        let is_plain = |word: &String| {
            is_unit(word)
                || vocabulary::means(&fold(word), Meaning::Filler)
                || lists(
                    "max maximum approx nominal effective est estimated typical r statute",
                    word,
                )
        };
        let is_scaled = !units.is_empty()
            && words
                .iter()
                .any(|word| word.ends_with("00") || word.starts_with("thousand"));
        // Such as `100m` or `km2`.
        let is_altered =
            |word: &&String| word.len() > 2 && is_unit(word.trim_matches(char::is_numeric));
        let remark = match bracketed {
            Some(words) if !words.iter().all(is_plain) => Some(words.join(" ")),
            _ if text.trim_end_matches([')', ']']).ends_with(['\'', '′']) => Some("'".into()),
            _ if is_scaled => Some(words.join(" ")),
            _ => words.iter().skip(1).find(is_altered).cloned(),
        };
        let is_in_degrees = units.iter().any(|unit| Angle::named(unit).is_some())
            || (text.contains('°') && !words.iter().any(|word| lists("c f", word)));
        let mut heading = Self {
            whole: words.concat(),
            folded: words.iter().map(|word| fold(word)).collect(),
            folded_with_units,
            words,
            units,
            remark,
            is_in_degrees,
            is_tilt: text.to_lowercase().ends_with("camera:angle"),
        };
        let is_at_sea = heading.is_seamark() || heading.is_of_chart();
        if is_at_sea && heading.units.is_empty() && heading.has("range valnmr") {
            heading.units.push("nmi".into());
        }
        heading
    }

    fn has(&self, list: &str) -> bool {
        self.words
            .iter()
            .any(|word| lists(list, word.trim_end_matches(char::is_numeric)))
    }

    fn has_stem(&self, stems: &str) -> bool {
        !self.has(NOT_STEMS)
            && stems
                .split_whitespace()
                .any(|stem| self.whole.contains(stem))
    }

    pub fn is_upright(&self) -> bool {
        self.has(UPRIGHT) || self.is_tilt || (self.has("v") && !self.has("of"))
    }

    /// Whether the heading says that it is half of an angle.
    pub fn is_half(&self) -> bool {
        self.whole.contains("half") && !self.whole.contains("halfpower")
    }

    fn names_unit(&self) -> bool {
        !self.units.is_empty() || is_unit(&self.whole)
    }

    /// The unit that a title such as "Ranges in feet" gives to lengths.
    pub fn unit_of_ranges(&self) -> Option<Length> {
        let is_about_ranges =
            self.has("range ranges radius radii distance distances lengths unit units");
        self.units
            .iter()
            .find_map(|unit| Length::named(unit))
            .filter(|_| is_about_ranges)
    }

    /// Whether it ends in `in`, which beside another range means "inner" and not "inches".
    pub fn may_be_inner(&self) -> bool {
        self.units == ["in"] && self.has(SIZE)
    }

    pub fn starts_with(&self, word: &str) -> bool {
        self.words.first().is_some_and(|first| first == word)
    }

    pub fn suggestion(&self) -> Option<Suggestion> {
        let whole = ROLES
            .iter()
            .find(|own| lists(own.words, &self.whole) || lists(own.headings, &self.whole));
        let is_other =
            self.has(FOREIGN) || self.has(INNER) || self.has(EDGES) || self.has("unit units");
        let is_marked = |own: &&Spellings| {
            let is_limit = own.role != Role::Radius && self.has("max maximum");
            self.words.iter().any(|word| lists(own.words, word))
                && !(self.is_upright() || self.is_drawn_arc())
                && (own.role.is_coordinate() || !(is_other || is_limit))
        };
        let role = match whole {
            None if self.has("unit units") && self.has("range radius") => Role::Unit,
            Some(own) => own.role,
            None => ROLES.iter().find(is_marked)?.role,
        };
        // A plain `range` goes before a `max range`.
        let is_whole = whole.is_some() && self.whole != "maxrange";
        Some(Suggestion { role, is_whole })
    }

    /// The role that it has if the rows are cameras.
    pub fn optical_role(&self) -> Option<Role> {
        let is = |headings| lists(headings, &self.whole);
        match () {
            () if self.is_tilt
                || is("tilt tiltangle downtilt cameratilt depression depressionangle") =>
            {
                Some(Role::Tilt)
            }
            () if is(
                "height h mountheight mountingheight cameraheight poleheight heightagl agl",
            ) =>
            {
                Some(Role::Height)
            }
            () if is(
                "vfov fovv verticalfov fovvertical verticalfieldofview verticalangleofview",
            ) =>
            {
                Some(Role::Vfov)
            }
            () => None,
        }
    }

    /// How well the column would name a site: the lower the better.
    pub fn rank_as_name(&self) -> Option<usize> {
        const THINGS: &str =
            "site station sensor camera cam mast tower node device radar antenna cell tags";
        let rest = THINGS
            .split(' ')
            .find_map(|thing| self.whole.strip_prefix(thing));
        let ranks = [
            "name nom nombre nome naam",
            "label title",
            "callsign call icao",
            "ref id no number code",
        ];
        match rest {
            Some("") => Some(ranks.len()),
            _ => ranks
                .iter()
                .position(|rank| lists(rank, rest.unwrap_or(&self.whole))),
        }
    }

    /// What the column may be, if it is left without a role. `has_start` tells whether another
    /// column gives a sector's first edge.
    pub fn doubt(&self, has_start: bool) -> Option<Doubt> {
        let is_place = self.has("lat latitude lon long lng longitude");
        let is_angle = self.has(OPENING) || self.has_stem(OPENING_STEMS);
        let is_direction = self.has(DIRECTION) || self.has_stem(DIRECTION_STEMS);
        let is_range =
            self.has("range radius rmax") || (self.has("r") && self.has("max out outer"));
        let is_inner = (self.has(INNER)
            && (self.has(SIZE) || self.has("inner blind rmin rin deadzone blindzone")))
            || self.has_stem(
                "minrange minrad innerrad innerrange rangemin radiusmin blindrange mindist",
            );
        Some(match () {
            () if lists(
                "epsg srid crs srs epsgcode projection utmzone coordinatesystem",
                &self.whole,
            ) =>
            {
                Doubt::System
            }
            () if lists("datum horizontaldatum geodeticdatum", &self.whole) => Doubt::Datum,
            () if is_place
                && self
                    .has("min minutes sec seconds dir direction hem hemi hemisphere ref ns ew") =>
            {
                Doubt::PartOfPlace
            }
            () if lists("ns ew hemisphere", &self.whole) => Doubt::PartOfPlace,
            () if self.is_upright() || self.has(FOREIGN) => return None,
            () if self.is_drawn_arc() || self.is_known_as_harmless() => return None,
            () if (is_angle || is_direction) && self.has("unit units") => Doubt::AngleUnit,
            () if is_inner => Doubt::InnerRange,
            () if is_direction => Doubt::Direction,
            () if is_angle || (has_start && lists("end stop", &self.whole)) => Doubt::Opening,
            () if self.whole == "view" => Doubt::Opening,
            () if self.has("sector view") && self.has("width size start end from to") => {
                Doubt::Opening
            }
            () if self.is_in_degrees && !is_place && !self.has("x y temp") => Doubt::Opening,
            () if is_range => Doubt::OtherRange,
            () if self.has("sector width coverage") => Doubt::OpeningIfDegrees,
            () => return None,
        })
    }
}

/// A role by its name, or by a heading that means it.
pub(super) fn role_named(name: &str) -> Option<Role> {
    let own = ROLES.iter().find(|own| own.name.eq_ignore_ascii_case(name));
    let meant = || {
        Heading::new(name)
            .suggestion()
            .filter(|found| found.is_whole)
    };
    own.map(|own| own.role).or_else(|| Some(meant()?.role))
}

/// Whether a line of these cells names a pair of coordinates.
pub(super) fn is_header(cells: &[impl AsRef<str>], options: &TableOptions) -> bool {
    let role_of = |cell: &str| {
        let mut flags = options.columns.iter();
        if let Some((role, _)) =
            flags.find(|(_, column)| !cell.is_empty() && column.eq_ignore_ascii_case(cell))
        {
            return role_named(role);
        }
        let heading = Heading::new(cell);
        let english = heading.suggestion().map(|found| found.role);
        let translated = AXES
            .into_iter()
            .find(|&(_, meaning)| heading.mentions(meaning));
        english.or(translated.map(|(role, _)| role))
    };
    let cells = cells.iter().take(MAX_HEADINGS);
    let roles: Vec<_> = cells.filter_map(|cell| role_of(cell.as_ref())).collect();
    let pairs = [[Role::X, Role::Y], [Role::Lon, Role::Lat]];
    pairs
        .iter()
        .any(|pair| pair.iter().all(|role| roles.contains(role)))
}

/// The same with no flags, and where one column may hold both.
pub(super) fn names_places(headings: &[String]) -> bool {
    let mut own = headings.iter().take(MAX_HEADINGS);
    is_header(headings, &TableOptions::default())
        || own.any(|text| Heading::new(text).pair().is_some())
}

/// Whether a row holds units, such as `deg,deg,km`, and no number.
pub(super) fn is_row_of_units(cells: &[&str]) -> bool {
    let names_unit = |cell: &&str| cell.contains('°') || Heading::new(cell).names_unit();
    // A digit after a letter is part of a name, as in WGS84 or m2.
    let has_number = |cell: &&str| {
        let mut words = cell.split(|c: char| !c.is_alphanumeric());
        words.any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
    };
    let has_none = cells.contains(&"-") && cells.iter().all(|cell| ["", "-"].contains(cell));
    has_none || (!cells.iter().any(has_number) && cells.iter().any(names_unit))
}
