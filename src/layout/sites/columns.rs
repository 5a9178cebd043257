//! Which column holds what.

use super::doubts::Watched;
use crate::layout::headings::{Doubt, Heading, Suggestion, role_named};
use crate::layout::layer::find_heading;
use crate::layout::options::TableOptions;
use crate::layout::roles::{ROLES, Role};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

const PLANE: [Role; 2] = [Role::X, Role::Y];
const GLOBE: [Role; 2] = [Role::Lon, Role::Lat];

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub place: usize,
    /// As a message shows it.
    pub title: String,
    pub heading: Heading,
}

#[derive(Clone, Debug)]
pub(super) struct Columns {
    by_role: [Option<Column>; ROLES.len()],
    /// The column of WKT, if that gives the places.
    pub geometry: Option<usize>,
    /// The headings of those with no bearing on the shapes.
    pub ignored: Vec<String>,
    pub watched: Vec<Watched>,
}

/// Where the places are if no columns name coordinates.
#[derive(Clone, Copy)]
pub(super) enum Places<'a> {
    /// In the features' geometry.
    Apart,
    /// In one of these columns of WKT.
    Within(&'a [usize]),
}

fn find(headings: &[String], name: &str) -> Result<usize> {
    find_heading(headings, name).ok_or_else(|| {
        Error::input(format!("there is no column `{}`", excerpt(name)))
            .suggesting(name, headings.iter().map(String::as_str))
    })
}

impl Columns {
    pub fn new(headings: &[String], places: Places, options: &TableOptions) -> Result<Self> {
        let column = |(place, text): (usize, &String)| Column {
            place,
            title: if text.is_empty() {
                format!("column {}", place + 1)
            } else {
                excerpt(text)
            },
            heading: Heading::new(text),
        };
        let all: Vec<_> = headings.iter().enumerate().map(column).collect();
        let mut columns = Self {
            by_role: Default::default(),
            geometry: None,
            ignored: Vec::new(),
            watched: Vec::new(),
        };
        // A role is settled, and a column no longer free, once a flag speaks of it.
        let (mut settled, mut is_free) = (Vec::new(), vec![true; all.len()]);
        for name in &options.ignore {
            let list = find_heading(headings, name)
                .is_none()
                .then(|| name.split(','));
            for name in list.map_or(vec![&**name], |list| list.map(str::trim).collect()) {
                is_free[find(headings, name)?] = false;
            }
        }
        for (role, name) in &options.columns {
            let role = role_named(role).ok_or_else(|| {
                Error::input(format!("--column knows no `{}`", excerpt(role)))
                    .suggesting(role, ROLES.map(|own| own.name))
            })?;
            let place = (!name.is_empty())
                .then(|| find(headings, name))
                .transpose()?;
            place.into_iter().for_each(|place| is_free[place] = false);
            columns.by_role[role as usize] = place.map(|place| all[place].clone());
            settled.push(role);
        }
        let free: Vec<_> = all.iter().filter(|column| is_free[column.place]).collect();
        let asks_for_places = settled
            .iter()
            .any(|role| PLANE.contains(role) || GLOBE.contains(role));
        let mut fixed = settled.clone();
        if matches!(places, Places::Apart) && !asks_for_places {
            fixed.extend(PLANE.into_iter().chain(GLOBE));
        }
        columns.assign(&free, &fixed)?;
        columns.choose_places(places, &settled, options, |place| {
            is_free[place].then(|| &*all[place].title)
        })?;
        let unused: Vec<_> = all
            .iter()
            .filter(|column| !columns.uses(column.place))
            .collect();
        let watched = unused
            .iter()
            .filter(|column| is_free[column.place])
            .filter_map(|column| {
                let doubt = column.heading.doubt(columns.get(Role::Start).is_some())?;
                let is_settled = columns.settles(doubt, &settled, options);
                (!is_settled).then(|| Watched::new(column.place, &column.title, doubt, options))
            });
        columns.watched = watched.collect();
        // A separator at the end of the header makes no column.
        let is_column =
            |column: &&&Column| column.place + 1 < all.len() || !headings[column.place].is_empty();
        columns.ignored = unused
            .iter()
            .filter(is_column)
            .map(|column| column.title.clone())
            .collect();
        Ok(columns)
    }

    /// Gives each role that the user has not settled to the one column that suggests it.
    fn assign(&mut self, free: &[&Column], settled: &[Role]) -> Result<()> {
        let suggested: Vec<_> = free
            .iter()
            .filter_map(|&column| Some((column.heading.suggestion()?, column)))
            .collect();
        let roles = ROLES.map(|own| own.role);
        for role in roles.into_iter().filter(|role| !settled.contains(role)) {
            let name = role.name();
            let with = |is_whole| -> Vec<_> {
                suggested
                    .iter()
                    .filter(|(suggestion, _)| *suggestion == Suggestion { role, is_whole })
                    .map(|&(_, column)| column)
                    .collect()
            };
            match Some(with(true))
                .filter(|found| !found.is_empty())
                .unwrap_or_else(|| with(false))[..]
            {
                [] => {}
                [column] => self.by_role[role as usize] = Some(column.clone()),
                [first, second, ..] => {
                    let (first, second) = (&first.title, &second.title);
                    let error =
                        Error::input(format!("both `{first}` and `{second}` could be the {name}"));
                    return Err(error.with_hint(format!(
                        "choose with --column \"{name}={first}\", or neither with --column {name}="
                    )));
                }
            }
        }
        if !settled.contains(&Role::Name) {
            let ranked = free
                .iter()
                .filter_map(|&column| Some((column.heading.rank_as_name()?, column)));
            self.by_role[Role::Name as usize] = ranked
                .min_by_key(|&(rank, _)| rank)
                .map(|(_, column)| column.clone());
        }
        if !self.has_both([Role::A, Role::B]) {
            if settled.contains(&Role::Rotation) && self.get(Role::Rotation).is_some() {
                let error = Error::input("a rotation is an ellipse's, but there are no semi-axes");
                return Err(error.with_hint("a sector's direction is its azimuth or its start"));
            }
            self.clear([Role::A, Role::B, Role::Rotation]);
            if let Some(axis) = free
                .iter()
                .find(|column| column.heading.starts_with("major"))
            {
                let error = Error::input(format!(
                    "`{}` may be a whole axis or half of one",
                    axis.title
                ));
                return Err(error.with_hint("name semi-axes with --column a=… --column b=…"));
            }
        }
        if self.get(Role::Radius).or(self.get(Role::A)).is_none() {
            self.clear([Role::Unit]);
        }
        Ok(())
    }

    /// `title_if_free` gives the heading of a column that the user has not spoken of.
    fn choose_places<'a>(
        &mut self,
        places: Places,
        settled: &[Role],
        options: &TableOptions,
        title_if_free: impl Fn(usize) -> Option<&'a str>,
    ) -> Result<()> {
        let named = [Role::X, Role::Lon]
            .into_iter()
            .find(|role| settled.contains(role));
        let wants_degrees = options.geographic.or(named.map(|role| role == Role::Lon));
        match (self.has_both(PLANE), self.has_both(GLOBE), wants_degrees) {
            (true, false, _) | (true, true, Some(false)) => self.clear(GLOBE),
            (false, true, _) | (true, true, Some(true)) => self.clear(PLANE),
            (true, true, None) => {
                let error = Error::input("there are both x and y, and longitude and latitude");
                return Err(error.with_hint("choose with --planar or --lonlat"));
            }
            (false, false, _) => {
                self.clear([Role::X, Role::Y, Role::Lon, Role::Lat]);
                let Places::Within(columns) = places else {
                    return Ok(());
                };
                let free = columns
                    .iter()
                    .filter_map(|&place| Some((place, title_if_free(place)?)));
                match free.collect::<Vec<_>>()[..] {
                    [(place, _)] => self.geometry = Some(place),
                    [(_, first), (_, second), ..] => {
                        let error = Error::input(format!("both `{first}` and `{second}` hold WKT"));
                        return Err(error
                            .with_hint(format!("leave one out, as with --ignore \"{second}\"")));
                    }
                    [] => {
                        let error = Error::input("no columns are named x and y, or lon and lat");
                        return Err(error.with_hint(
                            "name them with --column x=NAME --column y=NAME, by heading or by number",
                        ));
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the flags, or the columns in use, answer a doubt about another column.
    fn settles(&self, doubt: Doubt, settled: &[Role], options: &TableOptions) -> bool {
        let any = |roles: &[Role]| roles.iter().any(|role| settled.contains(role));
        let are_discs = options
            .fov
            .as_deref()
            .is_some_and(|fov| fov.trim() == "360")
            && self.get(Role::Fov).is_none();
        match doubt {
            Doubt::Opening | Doubt::OpeningIfDegrees => are_discs || any(&[Role::Fov]),
            Doubt::Direction => are_discs || any(&[Role::Azimuth, Role::Start, Role::Rotation]),
            Doubt::OtherRange => any(&[Role::Radius]),
            Doubt::PartOfPlace => self.axes().is_none(),
            Doubt::System => self.get(Role::Lon).is_some() || options.geographic == Some(false),
            Doubt::Datum => options.crs.is_some(),
            Doubt::InnerRange | Doubt::AngleUnit => false,
        }
    }

    fn has_both(&self, roles: [Role; 2]) -> bool {
        roles.iter().all(|&role| self.get(role).is_some())
    }

    fn clear<const N: usize>(&mut self, roles: [Role; N]) {
        roles
            .into_iter()
            .for_each(|role| self.by_role[role as usize] = None);
    }

    /// Whether a column bears on the shapes.
    pub fn uses(&self, place: usize) -> bool {
        let mut used = self.all().filter(|&(role, _)| role != Role::Name);
        used.any(|(_, column)| column.place == place) || self.geometry == Some(place)
    }

    /// The roles of the columns that give the places, if two columns do.
    pub fn axes(&self) -> Option<[Role; 2]> {
        [PLANE, GLOBE]
            .into_iter()
            .find(|pair| self.get(pair[0]).is_some())
    }

    pub fn get(&self, role: Role) -> Option<&Column> {
        self.by_role[role as usize].as_ref()
    }

    pub fn all(&self) -> impl Iterator<Item = (Role, &Column)> {
        ROLES
            .iter()
            .filter_map(|own| Some((own.role, self.get(own.role)?)))
    }
}
