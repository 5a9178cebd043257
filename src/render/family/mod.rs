//! What is found of a family, and of the papers' claims, in words and pictures.

pub(crate) mod audit;
pub(crate) mod domain;
pub(crate) mod fuzz;
pub(crate) mod proof;
