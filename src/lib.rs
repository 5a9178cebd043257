//! Proves or refutes that discs, ellipses and sectors cover a plane, a strip or a finite region.
//!
//! [`verify`] does the whole job on a [`CoverFile`]. The modules are its stages, and each can be
//! called alone: [`read`], [`place`], [`sample`], [`overlay`], [`prove`], [`integrate`].
#![warn(missing_docs)]

// The areas. Each imports only from those before it.
mod trusted;

pub mod prove;

mod layout;

mod family;

pub mod report;

mod design;

mod papers;

mod render;

#[doc(hidden)]
pub mod cli;

pub use design::public::*;
pub use family::public::*;
pub use papers::public::*;
pub use prove::decimal::enclosure::Enclosure;
pub use render::public::*;
pub use report::Input;
pub use report::verification::{Verification, verify};
pub use trusted::cover_file::CoverFile;
pub use trusted::error::{Error, ErrorKind, Result};
pub use trusted::geometry::Cover;

/// Re-proves a certificate's statement from the certificate alone.
pub mod check {
    pub use crate::report::statement::{
        CongruenceClass, Dimension, Extent, Members, ProvedClaim, Setting, Statement, Varied, check,
    };
    pub use crate::trusted::check::{MAX_BYTES, Rejection};
}

/// From text to an exact [`Cover`].
pub mod read {
    pub use crate::CoverFile;

    /// Shapes from a table of sites, over a region from a file of boundaries.
    pub mod table {
        pub use crate::layout::*;
    }
}

/// Writes certificates, which [`check`] re-proves.
pub mod certify {
    pub use crate::prove::certify::{bound, decision};
}

/// The shapes that reach one tile.
pub mod place {
    pub use crate::prove::filter::Scene;
}

/// Seeded points, and a climb to the least covered.
pub mod sample {
    pub use crate::prove::sample::{Sampled, neediest_point};
}

/// Polygons inside and round every shape, and what their union leaves.
pub mod overlay {
    pub use crate::prove::overlay::{Bracket, density, uncovered_share};
}

/// Density by Green's theorem.
pub mod integrate {
    pub use crate::prove::integrate::density;
}
