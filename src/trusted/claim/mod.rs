//! What a file's claims say. Judging one at a single member is no part of a certificate.

mod member;
mod printed;
mod read;
mod relation;
mod statement;

pub(crate) use member::{Member, bare_measure, uses_measure};
pub(crate) use printed::Printed;
pub(crate) use relation::Relation;
pub(crate) use statement::{Claim, Kind, Minimum, Property, Trend};
