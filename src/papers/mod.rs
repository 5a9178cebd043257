//! The published models, the audit of their claims, and the best covers known.

pub(crate) mod audit;
pub(crate) mod catalogue;
mod open;
pub(crate) mod records;

/// What this area adds to the crate's root.
pub(crate) mod public {
    /// The claims that the papers print about the built-in models, judged by computation.
    pub mod audit {
        pub use crate::papers::audit::*;
    }
}
