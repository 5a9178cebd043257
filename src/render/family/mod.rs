//! Findings about a family as text and pictures.
