//! The verdict on a whole cover, and its proof in writing.

pub(crate) mod certify;
pub(super) mod decide;
pub(super) mod proof;
