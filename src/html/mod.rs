//! Placeholder for the html module.
