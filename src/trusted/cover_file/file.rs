//! The cover file: a family of covers, one for each choice of its parameters.

use std::path::Path;
use std::sync::Arc;

use super::scope::{self, Scope};
use super::{Item, region, shapes, symmetry, text};
use crate::trusted::error::excerpt;
use crate::trusted::expr::{Expr, Inequality, Source};
use crate::trusted::geometry::{Cover, Shapes};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The version of the format that this release reads and writes.
const FORMAT: &str = "1";
/// Larger layouts belong in a table, which is read far faster.
const MAX_BYTES: u64 = 16 << 20;
const KEYS: [&str; 15] = [
    "format",
    "name",
    "source",
    "description",
    "require",
    "grow",
    "parameters",
    "define",
    "region",
    "mirror",
    "affine",
    "disc",
    "ellipse",
    "sector",
    "claim",
];

/// A parsed cover file.
///
/// ```
/// let mut file = covercert::CoverFile::parse("square.toml", r#"
///     parameters = { r = 0.7 }
///     region = { kind = "polygon", vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }
///     disc = [{ center = [0.5, 0.5], radius = "r" }]
/// "#)?;
/// file.set("r", "sqrt(1/2)")?;
/// assert_eq!(file.cover()?.shape_count(), 1);
/// # Ok::<(), covercert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CoverFile {
    source: Arc<Source>,
    document: Arc<Item>,
    settings: Vec<(String, String)>,
    parameters: Vec<Parameter>,
    requirements: Vec<Inequality>,
    /// Parameters' values and definitions, each after the names it uses.
    bindings: Arc<Vec<(String, Item)>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub value: Expr,
    /// The least and greatest value, for a parameter that may vary.
    pub range: Option<[Expr; 2]>,
    /// Whether the file writes it with an angle's unit.
    pub is_angle: bool,
}

impl CoverFile {
    /// Reads a file; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = text::read_bytes(path.as_ref(), MAX_BYTES)?;
        Self::parse(&name, &text::decode(&name, bytes)?.0)
    }

    /// Parses TOML text. Errors call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        if text.len() as u64 > MAX_BYTES {
            return Err(Error::limit(format!(
                "{name} is larger than {} MiB",
                MAX_BYTES >> 20
            )));
        }
        let source = Source::new(name, text.strip_prefix('\u{feff}').unwrap_or(text));
        let document = Item::parse(&source)?;
        if let Some(format) = document
            .get("format")
            .filter(|format| format.raw() != FORMAT)
        {
            let error = Error::input(format!(
                "this release reads format {FORMAT}, not {}",
                excerpt(format.raw())
            ));
            return Err(format.blame(error.with_hint("a later format needs a later covercert")));
        }
        document.only(&KEYS)?;
        for key in ["name", "source", "description"] {
            document.get(key).map(Item::text).transpose()?;
        }
        Self::from_document(source, document)
    }

    fn from_document(source: Arc<Source>, document: Item) -> Result<Self> {
        let entries = |key| document.get(key).map_or(Ok(&[][..]), Item::entries);
        let (mut parameters, mut bindings) = (Vec::new(), Vec::new());
        for (name, item) in entries("parameters")? {
            let (parameter, value) = Parameter::read(name, item)?;
            parameters.push(parameter);
            bindings.push((name.clone(), value.clone()));
        }
        bindings.extend_from_slice(entries("define")?);
        let requirements = match document.get("require") {
            Some(list) if list.is_array() => list.array()?,
            other => other.map_or(&[][..], std::slice::from_ref),
        };
        let requirements = requirements
            .iter()
            .map(Item::inequalities)
            .collect::<Result<Vec<_>>>()?;
        Ok(Self {
            source,
            settings: Vec::new(),
            parameters,
            requirements: requirements.concat(),
            bindings: Arc::new(scope::in_dependency_order(bindings)?),
            document: Arc::new(document),
        })
    }

    /// Gives a parameter another value, written as an expression.
    pub fn set(&mut self, name: &str, expression: &str) -> Result<()> {
        let value = self.setting(name, expression)?;
        // A small bare number is radians, as in any expression; a large one is likely degrees.
        let is_angle = self
            .parameters
            .iter()
            .any(|parameter| parameter.name == name && parameter.is_angle);
        if is_angle
            && expression
                .trim()
                .parse()
                .is_ok_and(|bare: f64| bare.abs() > 2.0)
        {
            return Err(scope::missing_unit(value.expr()?));
        }
        self.set_all([(name, expression)])
    }

    /// Gives several parameters other values at once.
    pub(crate) fn set_all<'a>(
        &mut self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        let (mut document, mut all_settings) = (None, self.settings.clone());
        for (name, expression) in settings {
            let value = self.setting(name, expression)?;
            let document = document.get_or_insert_with(|| (*self.document).clone());
            match document
                .get_mut("parameters")
                .and_then(|table| table.get_mut(name))
            {
                Some(entry) if entry.is_table() => entry.put("value", Some(value)),
                Some(entry) => *entry = value,
                None => {}
            }
            all_settings.retain(|setting| setting.0 != name);
            all_settings.push((name.into(), expression.into()));
        }
        if let Some(document) = document {
            let mut changed = Self::from_document(self.source.clone(), document)?;
            for (new, old) in changed.parameters.iter_mut().zip(&self.parameters) {
                new.is_angle |= old.is_angle;
            }
            *self = Self {
                settings: all_settings,
                ..changed
            };
        }
        Ok(())
    }

    /// A new value for the parameter of this name.
    fn setting(&self, name: &str, expression: &str) -> Result<Item> {
        if self
            .parameters
            .iter()
            .any(|parameter| parameter.name == name)
        {
            return Ok(Item::from_text(&format!("--set {name}"), expression));
        }
        let error = Error::input(format!(
            "{} has no parameter `{}`",
            self.label(),
            excerpt(name)
        ));
        Err(match self.definition(name) {
            Some(_) => error.with_hint("move it from [define] to [parameters] to set it"),
            None => error.suggesting(name, self.parameters.iter().map(|p| p.name.as_str())),
        })
    }

    /// The cover that the file describes, with its parameters as they stand.
    pub fn cover(&self) -> Result<Cover> {
        self.build(&mut self.scope(&[])?)
    }

    /// The file's `name`, or else what it was called when it was read.
    pub fn name(&self) -> &str {
        self.field("name").unwrap_or(self.label())
    }

    /// The file as TOML, with the values given to [`Self::set`]. Comments are not kept.
    pub fn to_toml(&self) -> String {
        self.document.to_toml()
    }

    /// The file with every shape grown by `factor`, less its claims, which would no longer hold.
    pub(crate) fn grown(&self, factor: &str) -> Result<String> {
        let mut document = (*self.document).clone();
        let factor = match document.get("grow") {
            Some(earlier) => format!("({})*{factor}", earlier.expr()?.text()),
            None => factor.into(),
        };
        document.put("grow", Some(Item::from_text("grow", &factor)));
        document.put("claim", None);
        Ok(document.to_toml())
    }

    /// What errors call the file.
    pub(crate) fn label(&self) -> &str {
        &self.source.name
    }

    /// The text that was parsed, without [`Self::settings`].
    pub(crate) fn text(&self) -> &str {
        &self.source.text
    }

    /// The names and expressions given to [`Self::set`].
    pub(crate) fn settings(&self) -> &[(String, String)] {
        &self.settings
    }

    pub(crate) fn document(&self) -> &Item {
        &self.document
    }

    /// A top-level string: `name`, `source` or `description`.
    pub(crate) fn field(&self, key: &str) -> Option<&str> {
        self.document.get(key)?.text().ok()
    }

    pub(crate) fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    pub(crate) fn requirements(&self) -> &[Inequality] {
        &self.requirements
    }

    /// Parameters' values and definitions, each after the names it uses.
    pub(crate) fn bindings(&self) -> &[(String, Item)] {
        &self.bindings
    }

    pub(crate) fn definition(&self, name: &str) -> Option<&Item> {
        self.document.get("define")?.get(name)
    }

    /// The values of all names, with some parameters given other values. Checks `require`.
    pub(crate) fn scope(&self, overrides: &[(&str, Real)]) -> Result<Scope> {
        let mut scope = Scope::new(&self.bindings, overrides);
        for requirement in &self.requirements {
            scope.require(requirement)?;
        }
        scope.check_all_defined(&self.bindings)?;
        Ok(scope)
    }

    /// The cover at the values in `scope`.
    pub(crate) fn build(&self, scope: &mut Scope) -> Result<Cover> {
        let region = self.document.get("region").ok_or_else(|| {
            Error::input(format!("{} has no [region]", self.label()))
                .with_hint("add one, with kind = \"plane\", \"strip\", \"polygon\" or \"disc\"")
        })?;
        let region = region::read(region, scope)?;
        let mirror = (self
            .document
            .get("mirror")
            .map(|item| symmetry::Mirror::read(item, &region, scope)))
        .transpose()?;
        let mut listed = Vec::new();
        for (shape, entry) in shapes::read_all(&self.document, scope)? {
            symmetry::add_images(&mut listed, shape, entry, mirror.as_ref(), &region, scope)?;
        }
        if listed.is_empty() {
            return Err(Error::input(format!("{} has no shapes", self.label()))
                .with_hint("add a [[disc]], an [[ellipse]] or a [[sector]]"));
        }
        if let Some(item) = self.document.get("grow") {
            let scale = scope.positive(item, "`grow`")?;
            listed = listed.iter().map(|shape| shape.grown(&scale)).collect();
        }
        let mut cover = Cover::new(region, Shapes::Listed(listed));
        cover.fragment = mirror.map(|mirror| mirror.fragment);
        match self.document.get("affine") {
            Some(item) => symmetry::affine_image(&cover, item, scope),
            None => Ok(cover),
        }
    }

    /// The file's region alone, for use with shapes from elsewhere.
    pub(crate) fn region(&self) -> Result<crate::trusted::geometry::Region> {
        if self.document.get("affine").is_some() {
            return Ok(self.cover()?.region);
        }
        region::read(self.document.need("region")?, &mut self.scope(&[])?)
    }
}

impl Parameter {
    fn read<'a>(name: &str, item: &'a Item) -> Result<(Self, &'a Item)> {
        scope::check_name(name, item)?;
        let (mut value, mut range) = (item, None);
        if item.is_table() {
            value = item.only(&["value", "min", "max"])?.need("value")?;
            if item.get("min").or(item.get("max")).is_some() {
                range = Some([
                    item.need("min")?.expr()?.clone(),
                    item.need("max")?.expr()?.clone(),
                ]);
            }
        }
        let expression = value.expr()?.clone();
        let is_angle = range
            .iter()
            .flatten()
            .chain([&expression])
            .any(|written| written.has_angle_unit() && !written.text().contains('('));
        Ok((
            Self {
                name: name.into(),
                value: expression,
                range,
                is_angle,
            },
            value,
        ))
    }
}
