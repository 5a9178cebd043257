//! Placeholder for the minimize module.
