//! Placeholder for the compare module.
