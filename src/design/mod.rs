//! Finding and comparing covers. It only proposes: every result goes through `prove`.

pub(crate) mod compare;
pub(crate) mod engine;
mod number_text;
pub(crate) mod objective;
pub(crate) mod optimize;
pub(crate) mod proved;
pub(crate) mod search;

/// What this area adds to the crate's root.
pub(crate) mod public {
    pub use crate::design::compare::compare;
    pub use crate::design::optimize::optimize;
    pub use crate::design::search::search;

    /// The options and results of [`compare()`].
    pub mod compare {
        pub use crate::design::compare::{
            Axis, Boundary, CompareOptions, Comparison, Member, Model, Point, Sensor, Standing,
        };
    }

    /// The options and results of [`optimize()`].
    pub mod optimize {
        pub use crate::design::objective::Objective;
        pub use crate::design::optimize::{
            FormulaMinimum, Kept, Method, OptimizeOptions, Optimum, Release,
        };
        pub use crate::design::proved::{Failure, ProvedCover};
    }

    /// The goals, options and results of [`search()`].
    pub mod search {
        pub use crate::design::search::{
            Class, Found, Goal, Run, SearchOptions, Site, named_region,
        };
    }
}
