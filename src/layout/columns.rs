//! Which column holds what.

use super::TableOptions;
use super::units::is_unit;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    X,
    Y,
    Lon,
    Lat,
    Radius,
    Azimuth,
    Start,
    Fov,
    A,
    B,
    Rotation,
}

/// Each role's name, the words that mark it anywhere in a heading, and whole headings that do.
const ROLES: [(Role, &str, &[&str], &[&str]); 11] = [
    (Role::X, "x", &["x", "easting"], &["cx", "xc", "x0", "east"]),
    (
        Role::Y,
        "y",
        &["y", "northing"],
        &["cy", "yc", "y0", "north"],
    ),
    (Role::Lon, "lon", &["lon", "lng", "longitude"], &["long"]),
    (Role::Lat, "lat", &["lat", "latitude"], &[]),
    (
        Role::Radius,
        "radius",
        &["radius", "range"],
        &["r", "reach"],
    ),
    (
        Role::Azimuth,
        "azimuth",
        &["azimuth", "az", "bearing", "heading"],
        &["direction"],
    ),
    (Role::Start, "start", &[], &["start", "startangle"]),
    (
        Role::Fov,
        "fov",
        &["fov", "hfov", "beamwidth"],
        &["angle", "halfangle", "fieldofview", "aperture", "hpbw"],
    ),
    (
        Role::A,
        "a",
        &["semimajor"],
        &["a", "rx", "semia", "semiaxisa", "semimajoraxis", "radiusx"],
    ),
    (
        Role::B,
        "b",
        &["semiminor"],
        &["b", "ry", "semib", "semiaxisb", "semiminoraxis", "radiusy"],
    ),
    (
        Role::Rotation,
        "rotation",
        &["rotation"],
        &["theta", "rot", "orientation"],
    ),
];

/// A heading with one of these words is not about the plane, whatever else it says.
const UPRIGHT: [&str; 3] = ["vertical", "vert", "elevation"];

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub place: usize,
    pub heading: String,
    pub unit: Option<String>,
    /// Whether the heading says that it is half of an angle.
    pub is_half: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Columns([Option<Column>; 11]);

/// A heading's words in lower case, less a final unit, and that unit.
fn words(heading: &str) -> (Vec<String>, Option<String>) {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for letter in heading.chars().take(200) {
        spaced.extend((after_lower && letter.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        after_lower = letter.is_lowercase();
    }
    let mut words: Vec<_> = spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|w| !w.is_empty())
        .map(String::from)
        .collect();
    if let [.., first, last] = &words[..]
        && first == "nautical"
        && last.starts_with("mile")
    {
        words.splice(words.len() - 2.., ["nmi".into()]);
    }
    let has_unit = words.len() > 1 && words.last().is_some_and(|last| is_unit(last));
    let unit = has_unit.then(|| words.pop()).flatten();
    (words, unit)
}

/// The role that a heading suggests, and whether the whole heading names it.
pub(super) fn role_of(heading: &str) -> Option<(Role, bool)> {
    let words = words(heading).0;
    let whole = words.concat();
    let named = ROLES
        .iter()
        .find(|role| role.2.contains(&&*whole) || role.3.contains(&&*whole));
    let has_any = |marks: &[&str]| words.iter().any(|word| marks.contains(&&**word));
    let marked = || {
        ROLES
            .iter()
            .find(|role| has_any(role.2) && !has_any(&UPRIGHT))
    };
    named
        .map(|role| (role.0, true))
        .or_else(|| marked().map(|role| (role.0, false)))
}

impl Role {
    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    fn parse(name: &str) -> Result<Self> {
        let unknown = || {
            Error::input(format!("--column knows no `{}`", excerpt(name)))
                .suggesting(name, ROLES.map(|role| role.1))
        };
        role_of(name)
            .filter(|found| found.1)
            .map(|found| found.0)
            .ok_or_else(unknown)
    }
}

impl Columns {
    /// Whether a line of these cells names a pair of coordinates.
    pub fn is_header(cells: &[String], options: &TableOptions) -> bool {
        let chosen = |cell: &String| {
            options
                .columns
                .iter()
                .find(|pair| pair.1.eq_ignore_ascii_case(cell))
        };
        let roles = cells
            .iter()
            .filter_map(|cell| role_of(chosen(cell).map_or(cell, |pair| &pair.0)));
        let roles: Vec<_> = roles.map(|role| role.0).collect();
        [[Role::X, Role::Y], [Role::Lon, Role::Lat]]
            .iter()
            .any(|pair| pair.iter().all(|role| roles.contains(role)))
    }

    pub fn new(headings: &[String], options: &TableOptions) -> Result<Self> {
        let (mut columns, mut settled) = (Self::default(), Vec::new());
        let column = |place: usize| {
            let (words, unit) = words(&headings[place]);
            let whole = words.concat();
            Column {
                place,
                heading: excerpt(&headings[place]),
                unit,
                is_half: whole.contains("half") && !whole.contains("halfpower"),
            }
        };
        for (role, name) in &options.columns {
            let numbered = name
                .parse()
                .ok()
                .filter(|number| (1..=headings.len()).contains(number))
                .map(|n: usize| n - 1);
            let place = headings
                .iter()
                .position(|heading| heading.to_lowercase() == name.to_lowercase())
                .or(numbered);
            if place.is_none() && !name.is_empty() {
                let error = Error::input(format!("there is no column `{}`", excerpt(name)));
                return Err(error.suggesting(name, headings.iter().map(String::as_str)));
            }
            settled.push(Role::parse(role)?);
            columns.0[Role::parse(role)? as usize] = place.map(column);
        }
        let taken: Vec<_> = columns
            .0
            .iter()
            .flatten()
            .map(|column| column.place)
            .collect();
        let suggested: Vec<_> = headings.iter().map(|heading| role_of(heading)).collect();
        for (role, name, ..) in ROLES.iter().filter(|role| !settled.contains(&role.0)) {
            let places = |whole: bool| -> Vec<_> {
                (0..headings.len())
                    .filter(|place| {
                        suggested[*place] == Some((*role, whole)) && !taken.contains(place)
                    })
                    .collect()
            };
            match Some(places(true))
                .filter(|places| !places.is_empty())
                .unwrap_or_else(|| places(false))[..]
            {
                [] => {}
                [place] => columns.0[*role as usize] = Some(column(place)),
                [first, second, ..] => {
                    let (first, second) = (column(first).heading, column(second).heading);
                    let error =
                        Error::input(format!("both `{first}` and `{second}` could be the {name}"));
                    return Err(error.with_hint(format!(
                        "choose with --column \"{name}={first}\", or neither with --column {name}="
                    )));
                }
            }
        }
        if !columns.has_both([Role::A, Role::B]) {
            columns.clear([Role::A, Role::B, Role::Rotation]);
            if let Some(axis) = headings
                .iter()
                .find(|heading| words(heading).0.first().is_some_and(|word| word == "major"))
            {
                let error = Error::input(format!(
                    "`{}` may be a whole axis or half of one",
                    excerpt(axis)
                ));
                return Err(error.with_hint("name semi-axes with --column a=… --column b=…"));
            }
        }
        columns
            .choose_coordinates(&settled, options)
            .map(|()| columns)
    }

    fn choose_coordinates(&mut self, settled: &[Role], options: &TableOptions) -> Result<()> {
        let (plane, globe) = ([Role::X, Role::Y], [Role::Lon, Role::Lat]);
        let asked = options.geographic.or([Role::X, Role::Lon]
            .iter()
            .position(|role| settled.contains(role))
            .map(|at| at == 1));
        match (self.has_both(plane), self.has_both(globe), asked) {
            (true, false, _) | (true, true, Some(false)) => self.clear(globe),
            (false, true, _) | (true, true, Some(true)) => self.clear(plane),
            (true, true, None) => {
                return Err(
                    Error::input("there are both x and y, and longitude and latitude")
                        .with_hint("choose with --planar or --lonlat"),
                );
            }
            (false, false, _) => {
                let error = Error::input("no columns are named x and y, or lon and lat");
                return Err(error.with_hint(
                    "name them with --column x=NAME --column y=NAME, by heading or by number",
                ));
            }
        }
        Ok(())
    }

    fn has_both(&self, roles: [Role; 2]) -> bool {
        roles.iter().all(|&role| self.get(role).is_some())
    }

    fn clear<const N: usize>(&mut self, roles: [Role; N]) {
        roles
            .into_iter()
            .for_each(|role| self.0[role as usize] = None);
    }

    pub fn get(&self, role: Role) -> Option<&Column> {
        self.0[role as usize].as_ref()
    }

    pub fn all(&self) -> impl Iterator<Item = (Role, &Column)> {
        ROLES
            .iter()
            .filter_map(|role| Some((role.0, self.get(role.0)?)))
    }
}
