//! Placeholder for the draw module.
