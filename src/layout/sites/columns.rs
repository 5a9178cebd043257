//! Which column holds what.

use super::cells::split_unit;
use super::column::{Column, Glance, Places, Spare};
use super::doubts::Watched;
use super::unused::Unused;
use crate::layout::headings::{Doubt, Suggestion, Topic, pair_named, role_named};
use crate::layout::layer::find_heading;
use crate::layout::options::TableOptions;
use crate::layout::roles::{ROLES, Role};
use crate::layout::select::Selection;
use crate::layout::units::Length;
use crate::layout::vocabulary::Meaning;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

const PLANE: [Role; 2] = [Role::X, Role::Y];
const GLOBE: [Role; 2] = [Role::Lon, Role::Lat];
/// What `--column` takes besides the roles.
const OTHER_NAMES: [&str; 4] = ["diameter", "latlon", "lonlat", "xy"];
const NAME_THE_PLACES: &str = "name them by heading or by number: --column lon=NAME --column lat=NAME, \
    or --column x=NAME --column y=NAME on a plane, or --column latlon=NAME for both in one cell";

#[derive(Clone, Debug)]
pub(super) struct Columns {
    by_role: [Option<Column>; ROLES.len()],
    /// The column of WKT, if that gives the places.
    pub geometry: Option<usize>,
    /// The headings of those with no bearing on the shapes.
    pub ignored: Vec<String>,
    pub watched: Vec<Watched>,
    /// Those among them that their cells may still speak against.
    pub unused: Vec<Unused>,
    /// The roles that flags speak of.
    settled: Vec<Role>,
}

fn find(headings: &[String], name: &str) -> Result<usize> {
    find_heading(headings, name).ok_or_else(|| {
        Error::input(format!("there is no column `{}`", excerpt(name)))
            .suggesting(name, headings.iter().map(String::as_str))
    })
}

impl Columns {
    pub fn new(glance: &Glance, selection: &Selection, options: &TableOptions) -> Result<Self> {
        let Glance {
            headings, places, ..
        } = *glance;
        let all: Vec<_> = (0..headings.len())
            .map(|place| glance.column(place))
            .collect();
        let mut columns = Self {
            by_role: Default::default(),
            geometry: None,
            ignored: Vec::new(),
            watched: Vec::new(),
            unused: Vec::new(),
            settled: Vec::new(),
        };
        let is_free = columns.apply_flags(&all, headings, options)?;
        let spare = |columns: &Self| {
            let is_spare = |own: &&Column| is_free[own.place] && !columns.uses(own.place);
            Spare {
                columns: all.iter().filter(is_spare).collect(),
                samples: &glance.samples,
            }
        };
        let (settled, mut fixed) = (columns.settled.clone(), columns.settled.clone());
        let takes_places =
            !matches!(places, Places::Apart) || settled.iter().any(|role| role.is_coordinate());
        if !takes_places {
            fixed.extend(PLANE.into_iter().chain(GLOBE));
        }
        columns.assign_optics(&spare(&columns).columns, &settled, options)?;
        let angles = [Role::Azimuth, Role::Start, Role::Fov, Role::From, Role::To];
        if !options.reads_discs() && !angles.iter().any(|role| settled.contains(role)) {
            columns.assign_edges(&spare(&columns));
        }
        columns.assign(&spare(&columns).columns, &fixed)?;
        if takes_places && !columns.has_places() && !matches!(places, Places::Within([_, ..])) {
            let free = Spare {
                columns: all.iter().filter(|own| is_free[own.place]).collect(),
                samples: &glance.samples,
            };
            columns.assign_places(&free, &settled);
        }
        columns.choose_places(places, &settled, options, |place| {
            is_free[place].then(|| &*all[place].title)
        })?;
        columns.assign_translated(&spare(&columns), &settled, options);
        if columns.get(Role::Radius).or(columns.get(Role::A)).is_none() {
            columns.clear([Role::Unit]);
        }
        columns.take_units_of_axes(&glance.samples);
        for column in spare(&columns).columns {
            columns.watch(column, selection, options);
        }
        // A separator at the end of the header makes no column.
        let is_column =
            |own: &&Column| own.place + 1 < all.len() || !headings[own.place].is_empty();
        let unused = all.iter().filter(|own| !columns.uses(own.place));
        columns.ignored = unused
            .filter(is_column)
            .map(|own| own.title.clone())
            .collect();
        Ok(columns)
    }

    /// Tells for each column whether it is still free, since no flag speaks of it.
    fn apply_flags(
        &mut self,
        all: &[Column],
        headings: &[String],
        options: &TableOptions,
    ) -> Result<Vec<bool>> {
        let mut is_free = vec![true; all.len()];
        for name in &options.ignore {
            let list = find_heading(headings, name)
                .is_none()
                .then(|| name.split(','));
            for name in list.map_or(vec![&**name], |list| list.map(str::trim).collect()) {
                is_free[find(headings, name)?] = false;
            }
        }
        for (name, heading) in &options.columns {
            let place = (!heading.is_empty())
                .then(|| find(headings, heading))
                .transpose()?;
            place.into_iter().for_each(|place| is_free[place] = false);
            let column = place.map(|place| &all[place]);
            if let Some(roles) = pair_named(name) {
                column
                    .into_iter()
                    .for_each(|column| self.set_pair(roles, column));
                self.settled.extend(roles);
                continue;
            }
            let is_diameter = name.eq_ignore_ascii_case("diameter");
            let role = role_named(name)
                .or(is_diameter.then_some(Role::Radius))
                .ok_or_else(|| {
                    Error::input(format!("--column knows no `{}`", excerpt(name))).suggesting(
                        name,
                        ROLES.map(|own| own.name).into_iter().chain(OTHER_NAMES),
                    )
                })?;
            self.by_role[role as usize] = column.map(|own| Column {
                is_diameter,
                ..own.clone()
            });
            self.settled.push(role);
        }
        Ok(is_free)
    }

    /// A unit in every cell of x or y counts as one in its heading.
    fn take_units_of_axes(&mut self, samples: &[Vec<&str>]) {
        for role in PLANE {
            let Some(column) = &mut self.by_role[role as usize] else {
                continue;
            };
            let mut units = samples[column.place]
                .iter()
                .map(|cell| Length::named(split_unit(cell).1?));
            if let Some(Some(first)) = units.next()
                && column.heading.units.is_empty()
                && units.all(|unit| unit == Some(first))
            {
                column.heading.units.push(first.symbol.into());
            }
        }
    }

    /// Keeps an eye on a column that has no role.
    fn watch(&mut self, column: &Column, selection: &Selection, options: &TableOptions) {
        let is_inner = column.heading.may_be_inner() && self.get(Role::Radius).is_some();
        let doubt = match is_inner {
            true => Some(Doubt::InnerRange),
            false => column.heading.doubt(self.get(Role::Start).is_some()),
        };
        if let Some(doubt) = doubt.filter(|&doubt| !self.settles(doubt, options)) {
            self.watched
                .push(Watched::new(column.place, &column.title, doubt, options));
        }
        let topic = column.heading.topic();
        let is_name = self
            .get(Role::Name)
            .is_some_and(|own| own.place == column.place);
        let is_picked = selection.listed().any(|place| place == column.place);
        if topic != Topic::Harmless && !is_name && !is_picked {
            let column = column.clone();
            self.unused.push(Unused { column, topic });
        }
    }

    /// Whether an unused column could still give the shapes a direction or an opening.
    pub fn leave_angles_open(&self, options: &TableOptions) -> bool {
        let is_known = |roles: &[Role]| {
            (roles.iter()).any(|role| self.get(*role).is_some() || self.settled.contains(role))
        };
        let has_direction = is_known(&[Role::Azimuth, Role::Start, Role::Rotation, Role::From]);
        let has_opening = is_known(&[Role::Fov, Role::To, Role::A]);
        !(self.are_discs(options) || (has_direction && has_opening))
    }

    fn are_discs(&self, options: &TableOptions) -> bool {
        options.reads_discs() && self.get(Role::Fov).is_none()
    }

    pub(super) fn set(&mut self, role: Role, column: &Column) {
        self.by_role[role as usize] = Some(column.clone());
    }

    pub(super) fn set_pair(&mut self, roles: [Role; 2], column: &Column) {
        for (part, role) in roles.into_iter().enumerate() {
            self.set(
                role,
                &Column {
                    part: Some(part),
                    ..column.clone()
                },
            );
        }
    }

    pub(super) fn has_places(&self) -> bool {
        self.has_both(PLANE) || self.has_both(GLOBE)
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
                [column] => {
                    let is_diameter =
                        role == Role::Radius && column.heading.mentions(Meaning::Diameter);
                    self.set(
                        role,
                        &Column {
                            is_diameter,
                            ..column.clone()
                        },
                    );
                }
                // `radius_in` is left to be doubted as a blind zone.
                [column, inner] | [inner, column]
                    if role == Role::Radius && inner.heading.may_be_inner() =>
                {
                    self.set(role, column);
                }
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
                        return Err(error.with_hint(NAME_THE_PLACES));
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the flags, or the columns in use, answer a doubt about another column.
    fn settles(&self, doubt: Doubt, options: &TableOptions) -> bool {
        let any = |roles: &[Role]| roles.iter().any(|role| self.settled.contains(role));
        let are_discs = self.are_discs(options);
        match doubt {
            Doubt::Opening | Doubt::OpeningIfDegrees => are_discs || any(&[Role::Fov, Role::To]),
            Doubt::Direction => {
                are_discs || any(&[Role::Azimuth, Role::Start, Role::Rotation, Role::From])
            }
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
