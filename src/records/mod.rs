//! Placeholder for the records module.
