//! Results as text, pictures and files.

pub(crate) mod coq;
pub(crate) mod design;
pub(crate) mod draw;
pub(crate) mod family;
mod figures;
mod findings;
pub(crate) mod formats;
mod geojson;
mod outlines;
pub(crate) mod output;
pub(crate) mod page;
pub(crate) mod svg;
pub(crate) mod text;
mod texts;

/// What this area adds to the crate's root.
pub(crate) mod public {
    /// Certificates as theorems for a proof assistant.
    pub mod export {
        pub use crate::render::coq::{CoqFile, coq};
    }

    /// Pictures of a cover.
    pub mod draw {
        pub use crate::render::draw::*;
        pub use crate::render::formats::write_picture as write;
    }
}
