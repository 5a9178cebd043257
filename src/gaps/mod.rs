//! Placeholder for the gaps module.
