//! What is wrong with a row, in words.

use super::columns::Columns;
use super::shape::Flaw;
use crate::Error;
use crate::layout::roles::Role;

/// What is wrong with a row.
#[derive(Clone)]
pub(super) struct Fault {
    pub culprit: Culprit,
    pub error: Error,
}

/// What a fault is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Culprit {
    Row,
    Cell(usize),
    /// The place, which lies off the globe.
    Position,
    /// A whole column, so that leaving out the row would not help.
    Column(usize),
    /// The whole table, which no row's leaving out would mend either.
    Table,
}

impl Fault {
    /// Whether the table is refused even if bad rows may be skipped.
    pub fn is_fatal(&self) -> bool {
        matches!(self.culprit, Culprit::Column(_) | Culprit::Table)
    }

    pub fn of_row(error: Error) -> Self {
        Self {
            culprit: Culprit::Row,
            error,
        }
    }

    pub fn in_cell(columns: &Columns, role: Role, cause: &str) -> Fault {
        match columns.get(role) {
            Some(column) => Fault {
                culprit: Culprit::Cell(column.place),
                error: Error::input(format!("in column `{}`, {cause}", column.title)),
            },
            None => Fault::of_row(Error::input(cause)),
        }
    }

    pub fn of_shape(columns: &Columns, flaw: Flaw) -> Fault {
        let role = match flaw {
            Flaw::Other(role, cause) => return Self::in_cell(columns, role, cause),
            Flaw::NotPositive(role) => {
                return Self::in_cell(
                    columns,
                    role,
                    &format!("the {} must be positive", role.name()),
                );
            }
            Flaw::Missing(role) => role,
        };
        let Fault { culprit, error } =
            Self::in_cell(columns, role, &format!("the {} is missing", role.noun()));
        let hint = match role {
            Role::Radius | Role::Azimuth => format!(
                "supply it with --{0}, or name its column with --column {0}=NAME",
                role.name()
            ),
            Role::From | Role::To => {
                "a sector needs both bearings: see --column from=NAME and --column to=NAME".into()
            }
            Role::Fov => "supply it with --fov, or read the rows as discs with --fov 360".into(),
            _ => "fill it in, or remove the row".into(),
        };
        Fault {
            culprit,
            error: error.with_hint(hint),
        }
    }
}
