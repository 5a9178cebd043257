//! Placeholder for the optimize module.
