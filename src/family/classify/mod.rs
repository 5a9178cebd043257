//! What sort of cover this is: its congruence classes, its class, its designation.

mod band;
mod classifier;
mod fragment;
mod tiling;

pub(crate) use classifier::{AGREEMENT_DECIMALS, Classifier};
pub(crate) use tiling::Class;
