//! Placeholder for the fuzz module.
