//! Roles for columns with headings in other languages, and for pairs of columns.
//!
//! These only fill what English headings and flags leave open, and only if the cells fit. A false
//! friend, such as `radio`, then stays an unused column.

use super::cells::{compass_point, split_span, split_unit};
use super::column::{Column, Spare};
use super::columns::Columns;
use crate::layout::headings::{AXES, split_pair};
use crate::layout::numbers::is_number;
use crate::layout::options::TableOptions;
use crate::layout::roles::Role;
use crate::layout::units::{Angle, Length};
use crate::layout::vocabulary::Meaning;

fn is_length(cell: &str) -> bool {
    let (number, unit) = split_unit(cell);
    is_number(number) && unit.is_none_or(|unit| Length::named(unit).is_some())
}

fn is_angle(cell: &str) -> bool {
    let (number, unit) = split_unit(cell);
    let is_small = |value: f64| value.abs() <= super::signs::LARGEST_ANGLE;
    number.replace(',', ".").parse().is_ok_and(is_small)
        && unit.is_none_or(|unit| Angle::named(unit).is_some())
}

fn is_bearing(column: &Column, cell: &str) -> bool {
    is_angle(cell) || compass_point(cell, &column.languages).is_some()
}

impl Columns {
    /// For a table that has no other places.
    pub(super) fn assign_places(&mut self, spare: &Spare, settled: &[Role]) {
        let has_digit = |_: &Column, cell: &str| cell.contains(char::is_numeric);
        let axis = |role: Role, meaning| {
            // `Länge (m)` is a length.
            let may_be = |column: &Column| {
                matches!(role, Role::X | Role::Y) || !column.heading.names_length()
            };
            let whole = |column: &Column| may_be(column) && column.heading.means(meaning);
            let part = |column: &Column| may_be(column) && column.heading.mentions(meaning);
            let found = || {
                spare
                    .only(&whole, &has_digit)
                    .or(spare.only(&part, &has_digit))
            };
            let open = !settled.contains(&role);
            self.get(role).or(open.then(found).flatten()).cloned()
        };
        let [lon, lat, x, y] = AXES.map(|(role, meaning)| (role, axis(role, meaning)));
        for pair in [[lon, lat], [x, y]] {
            if let [(x, Some(first)), (y, Some(second))] = pair
                && first.place != second.place
            {
                self.set(x, &first);
                self.set(y, &second);
            }
        }
        let is_pair = |_: &Column, cell: &str| split_pair(cell).is_some();
        if !self.has_places()
            && let Some(column) = spare.only(&|column| column.heading.pair().is_some(), &is_pair)
            && let Some(roles) = column.heading.pair()
        {
            self.set_pair(roles, column);
        }
    }

    /// The first and the last bearing of a sector, if nothing else gives its angle.
    pub(super) fn assign_edges(&mut self, spare: &Spare) {
        let has_fov = |column: &&Column| {
            column
                .heading
                .suggestion()
                .is_some_and(|own| own.role == Role::Fov)
        };
        let edge = |role| {
            let is_bearings = |column: &Column, cell: &str| {
                cell.split(';').all(|part| is_bearing(column, part.trim()))
            };
            spare.only(&|column| column.heading.edge() == Some(role), &is_bearings)
        };
        if let (Some(from), Some(to)) = (edge(Role::From), edge(Role::To))
            && !spare.columns.iter().any(has_fov)
        {
            for (role, column) in [(Role::From, from), (Role::To, to)] {
                let is_from_sea = column.heading.is_seamark() || column.heading.is_of_chart();
                self.set(
                    role,
                    &Column {
                        is_from_sea,
                        ..column.clone()
                    },
                );
            }
        }
    }

    pub(super) fn assign_translated(
        &mut self,
        spare: &Spare,
        settled: &[Role],
        options: &TableOptions,
    ) {
        let is_open =
            |columns: &Self, role| columns.get(role).is_none() && !settled.contains(&role);
        if is_open(self, Role::Radius) && self.get(Role::A).is_none() && options.radius.is_none() {
            let fits = |_: &Column, cell: &str| is_length(cell);
            let radius = spare.meaning(Meaning::Radius, &fits);
            if let Some(column) = radius.or(spare.meaning(Meaning::Diameter, &fits)) {
                self.set(
                    Role::Radius,
                    &Column {
                        is_diameter: radius.is_none(),
                        ..column.clone()
                    },
                );
            }
        }
        if is_open(self, Role::Unit)
            && self.get(Role::Radius).is_some()
            && options.unit.is_none()
            && let Some(column) =
                spare.meaning(Meaning::Unit, &|_, cell| Length::named(cell).is_some())
        {
            self.set(Role::Unit, column);
        }
        if is_open(self, Role::Name)
            && let Some(column) = spare.meaning(Meaning::Name, &|_, _| true)
        {
            self.set(Role::Name, column);
        }
        if self.get(Role::A).or(self.get(Role::From)).is_some() || options.reads_discs() {
            return;
        }
        let is_direction = |column: &Column, cell: &str| {
            let is_one = |part| is_bearing(column, part) || split_span(part).is_some();
            cell.split(';').map(str::trim).all(is_one)
        };
        let has_direction = self.get(Role::Azimuth).or(self.get(Role::Start)).is_some()
            || options.azimuth.is_some();
        let has_fov = self.get(Role::Fov).is_some() || options.fov.is_some();
        let fits = |_: &Column, cell: &str| is_angle(cell);
        let azimuth = spare.meaning(Meaning::Azimuth, &is_direction);
        let fov = spare
            .meaning(Meaning::Fov, &fits)
            .or(spare.meaning(Meaning::Angle, &fits));
        let azimuth = azimuth.filter(|_| !has_direction && is_open(self, Role::Azimuth));
        let fov = fov.filter(|_| !has_fov && is_open(self, Role::Fov));
        // English words that have no role, such as `pan`, are left out for good reason, unless the
        // other heading shows them to be of another language. Half a sector would refuse the table.
        let is_foreign = [azimuth, fov]
            .iter()
            .flatten()
            .any(|column| !column.heading.is_english());
        let fov = fov.filter(|column| !column.heading.is_upright());
        if is_foreign && (has_direction || azimuth.is_some()) && (has_fov || fov.is_some()) {
            azimuth
                .into_iter()
                .for_each(|column| self.set(Role::Azimuth, column));
            fov.into_iter()
                .for_each(|column| self.set(Role::Fov, column));
        }
    }
}
