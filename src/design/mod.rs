//! Finding and comparing covers. It only proposes: every result goes through `prove`.

pub(crate) mod compare;
pub(crate) mod optimize;

/// What this area adds to the crate's root.
pub(crate) mod public {}
