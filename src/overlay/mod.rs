//! Placeholder for the overlay module.
