//! Expressions such as `2*pi/sqrt(27)` and `90 deg - alpha`.

mod exact;
mod parse;
mod syntax;

pub(crate) use exact::constant;
pub(crate) use parse::is_reserved;
pub(crate) use syntax::{Arithmetic, Expr, Inequality, Operator, Source, Step};
