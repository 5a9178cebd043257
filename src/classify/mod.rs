//! Placeholder for the classify module.
