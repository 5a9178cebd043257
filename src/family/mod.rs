//! A file's family of covers: its claims, classes and minima, and the hunt for faults in them.

mod branching;
pub(crate) mod claim;
pub(crate) mod classify;
mod floats;
mod formulas;
pub(crate) mod fuzz;
pub(crate) mod minimize;
pub(crate) mod proof;
mod signs;

/// What this area adds to the crate's root.
pub(crate) mod public {
    /// A file's claims, judged against the geometry.
    pub mod claim {
        pub use crate::family::claim::*;
    }

    /// Proofs about every member of a family.
    pub mod families {
        pub use crate::family::proof::*;
    }

    /// The search for parameters at which a construction or a claim fails.
    pub mod fuzz {
        pub use crate::family::fuzz::*;
    }
}
