//! One member of a file's family, and the quantities measured on it.

use crate::trusted::cover_file::Scope;
use crate::trusted::expr::{Expr, Inequality, Step};
use crate::trusted::geometry::Cover;
use crate::trusted::number::Real;
use crate::{CoverFile, Error, ErrorKind, Result};

/// The names that, in a claim's `quantity`, mean something measured on the geometry.
const MEASURES: [&str; 3] = ["density", "shapes_per_length", "shapes"];

/// A file with a value for every parameter. Its cover is built when it is first needed.
pub(crate) struct Member<'a> {
    pub file: &'a CoverFile,
    /// The parameters whose values are not the file's.
    pub values: Vec<(&'a str, Real)>,
    pub scope: Scope,
    cover: Option<Cover>,
    density: Option<Real>,
}

pub(crate) fn uses_measure(quantity: &Expr) -> bool {
    quantity.names().any(|name| MEASURES.contains(&name))
}

/// The measure that a quantity consists of, if it is nothing else.
pub(crate) fn bare_measure(quantity: &Expr) -> Option<&str> {
    match quantity.steps().collect::<Vec<_>>()[..] {
        [Step::Name(name)] if uses_measure(quantity) => Some(name),
        _ => None,
    }
}

impl<'a> Member<'a> {
    pub fn new(file: &'a CoverFile, values: Vec<(&'a str, Real)>) -> Result<Self> {
        Ok(Self {
            file,
            scope: file.scope(&values)?,
            values,
            cover: None,
            density: None,
        })
    }

    /// The member that these values of the file's names describe.
    pub fn of_scope(file: &'a CoverFile, scope: Scope, cover: Option<Cover>) -> Self {
        Self {
            file,
            values: Vec::new(),
            scope,
            cover,
            density: None,
        }
    }

    pub fn cover(&mut self) -> Result<&Cover> {
        let cover = match self.cover.take() {
            Some(cover) => cover,
            None => self.file.build(&mut self.scope)?,
        };
        Ok(self.cover.insert(cover))
    }

    /// The exact density: the shapes' area over the tile's.
    pub fn density(&mut self) -> Result<Real> {
        let density = match self.density.take() {
            Some(density) => density,
            None => self.cover()?.density(),
        };
        Ok(self.density.insert(density).clone())
    }

    /// The value of a `quantity`, in which the measures hide any of the file's own names.
    pub fn measure(&mut self, quantity: &Expr) -> Result<Real> {
        let mut measured = Vec::new();
        for name in MEASURES
            .into_iter()
            .filter(|&name| quantity.names().any(|used| used == name))
        {
            let value = match name {
                "density" => self.density()?,
                "shapes" => rug::Integer::from(self.cover()?.shape_count()).into(),
                _ => (self.cover()?.shapes_per_length()).ok_or_else(|| {
                    quantity.blame_name(name, Error::input("only a strip has shapes per length"))
                })?,
            };
            measured.push((name, value));
        }
        let mut judge = std::mem::take(&mut self.scope.judge);
        let value = quantity.evaluate(&mut judge, |name| {
            match measured.iter().find(|known| known.0 == name) {
                Some(known) => Ok(known.1.clone()),
                None => self.scope.value(name).map_err(|error| match error.kind() {
                    ErrorKind::Input if !name.contains('.') => {
                        let own = self
                            .file
                            .bindings()
                            .iter()
                            .map(|binding| binding.0.as_str());
                        error.suggesting(name, MEASURES.into_iter().chain(own))
                    }
                    _ => error,
                }),
            }
        });
        self.scope.judge = judge;
        value
    }

    /// An error if that cannot be told.
    pub fn meets(&mut self, conditions: &[Inequality]) -> Result<bool> {
        for condition in conditions {
            let lesser = self.scope.evaluate(&condition.lesser)?;
            let greater = self.scope.evaluate(&condition.greater)?;
            let order = (self.scope.judge.compare(&lesser, &greater))
                .ok_or_else(|| Error::limit("the sides of a condition cannot be told apart"))?;
            if order.is_gt() || (order.is_eq() && condition.strict) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
