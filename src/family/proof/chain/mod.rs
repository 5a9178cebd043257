//! Finds a chain that serves every sample of a cell.
//!
//! Candidate points are given by constructions that move with the parameters. Floats tell which
//! pieces hold each point at every sample, and linear algebra then finds cycles among them.

mod angles;
mod candidates;
mod floats;
mod holders;
mod layout;
mod number;
mod planner;
mod site;
mod solve;

pub(super) use planner::{Planner, Problem};
