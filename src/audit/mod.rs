//! Placeholder for the audit module.
