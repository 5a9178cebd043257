//! A certificate as a theorem for Coq.
