//! The cover file: a family of covers, one for each choice of its parameters.

use std::sync::Arc;

use super::scope::missing_unit;
use super::{Item, Scope, names, region, shapes, sight, symmetry};
use crate::trusted::error::excerpt;
use crate::trusted::expr::{Expr, Inequality, Source};
use crate::trusted::geometry::{Cover, Kept, Region, Shapes, Sight};
use crate::trusted::number::{Judge, Real};
use crate::{Error, ErrorKind, Result};

/// The version of the format that this release reads and writes.
const FORMAT: &str = "1";
/// Larger layouts belong in a table, which is read far faster.
pub(crate) const MAX_BYTES: u64 = 16 << 20;
const KEYS: &str = "format name source description k require grow parameters define region mirror \
                    affine";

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
    pub(crate) requirements: Vec<Inequality>,
    /// How many shapes must hold each point.
    pub(crate) k: usize,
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
    pub is_integer: bool,
}

impl CoverFile {
    /// Parses TOML text. Errors call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        if text.len() as u64 > MAX_BYTES {
            let limit = format!("{name} is larger than {} MiB", MAX_BYTES >> 20);
            return Err(Error::limit(limit));
        }
        let source = Source::new(name, text.strip_prefix('\u{feff}').unwrap_or(text));
        let document = Item::parse(&source)?;
        if let Some(format) = document.get("format").filter(|item| item.raw() != FORMAT) {
            let found = excerpt(format.raw());
            let error = Error::input(format!("this release reads format {FORMAT}, not {found}"));
            return Err(format.blame(error.with_hint("a later format needs a later covercert")));
        }
        let keys = KEYS
            .split(' ')
            .chain(shapes::keys())
            .chain(sight::KEYS)
            .chain(["claim"]);
        document.only(&keys.collect::<Vec<_>>())?;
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
        let requirements = document.get("require").map(Item::inequalities);
        let k = document.get("k").map_or(Ok(1), |k| {
            let count = k.raw().parse().ok().filter(|k| (1..=64).contains(k));
            count.ok_or_else(|| k.expected("a whole number from 1 to 64"))
        })?;
        Ok(Self {
            k,
            source,
            settings: Vec::new(),
            parameters,
            requirements: requirements.transpose()?.unwrap_or_default(),
            bindings: Arc::new(names::in_dependency_order(bindings)?),
            document: Arc::new(document),
        })
    }

    /// Gives a parameter another value, written as an expression.
    pub fn set(&mut self, name: &str, expression: &str) -> Result<()> {
        // A small bare number is radians, as in any expression; a large one is likely degrees.
        let is_large = (expression.trim().parse()).is_ok_and(|bare: f64| bare.abs() > 2.0);
        if is_large && self.parameter(name)?.is_angle {
            let value = Expr::parse(&format!("--set {name}"), expression)?;
            return Err(missing_unit(&value));
        }
        self.set_all([(name, expression)])
    }

    /// Lets a parameter that has been set vary again, if it has a range.
    pub(crate) fn release(&mut self, name: &str) {
        self.settings.retain(|setting| setting.0 != name);
    }

    /// Gives several parameters other values at once.
    pub(crate) fn set_all<'a>(
        &mut self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        let (mut document, mut all) = (None, self.settings.clone());
        for (name, expression) in settings {
            self.parameter(name)?;
            let document = document.get_or_insert_with(|| (*self.document).clone());
            let table = document.get_mut("parameters");
            let value = match table.and_then(|table| table.get_mut(name)) {
                Some(entry) if entry.is_table() => entry.get_mut("value"),
                entry => entry,
            };
            *value.expect("it was read") = Item::from_text(&format!("--set {name}"), expression);
            all.retain(|setting| setting.0 != name);
            all.push((name.into(), expression.into()));
        }
        if let Some(document) = document {
            let mut changed = Self::from_document(self.source.clone(), document)?;
            for (new, old) in changed.parameters.iter_mut().zip(&self.parameters) {
                new.is_angle |= old.is_angle;
            }
            (changed.settings, changed.requirements) = (all, self.requirements.clone());
            *self = changed;
        }
        Ok(())
    }

    pub(crate) fn parameter(&self, name: &str) -> Result<&Parameter> {
        let found = self.parameters.iter().find(|known| known.name == name);
        found.ok_or_else(|| {
            let error = format!("{} has no parameter `{}`", self.label(), excerpt(name));
            let (error, known) = (Error::input(error), self.parameters.iter());
            match self.definition(name) {
                Some(_) => error.with_hint("move it from [define] to [parameters] to set it"),
                None => error.suggesting(name, known.map(|known| &*known.name)),
            }
        })
    }

    /// The cover that the file describes, with its parameters as they stand.
    pub fn cover(&self) -> Result<Cover> {
        let scope = &mut self.scope(&[])?;
        if !self.has_sight() {
            return self.build(scope);
        }
        let region = self.written_region(scope)?;
        let sight = sight::read(&self.document, &region, scope)?;
        if sight.shape_count() == 0 {
            return Err(self.no_shapes());
        }
        Ok(Cover {
            k: self.k,
            ..Cover::of_sight(region, sight)
        })
    }

    /// Whether it has walls, blind zones, polygons, cameras or unlimited range.
    pub(crate) fn has_sight(&self) -> bool {
        sight::first_use(&self.document).is_some()
    }

    /// Refuses a file that has.
    pub(crate) fn require_plain(&self) -> Result<()> {
        sight::first_use(&self.document).map_or(Ok(()), |item| Err(item.blame(Cover::not_plain())))
    }

    /// Its region and its walls, for a table's sites.
    pub(crate) fn site_plan(&self) -> Result<(Region, Sight)> {
        let scope = &mut self.scope(&[])?;
        let region = self.written_region(scope)?;
        sight::read(&self.document, &region, scope).map(|sight| (region, sight))
    }

    fn no_shapes(&self) -> Error {
        Error::input(format!("{} has no shapes", self.label()))
            .with_hint("add a [[disc]], an [[ellipse]] or a [[sector]]")
    }

    /// The file's `name`, or else what it was called when it was read.
    pub fn name(&self) -> &str {
        self.field("name").unwrap_or(self.label())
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
        let mut scope = Scope::new(Judge::default(), overrides);
        scope.bind(self.bindings());
        for requirement in &self.requirements {
            scope.require(requirement)?;
        }
        self.bind_all(&mut scope).map(|()| scope)
    }

    /// Gives every name its value, and refuses a fraction for a whole-number parameter.
    pub(crate) fn bind_all(&self, scope: &mut Scope) -> Result<()> {
        scope.bind(self.bindings());
        for Parameter { name, value, .. } in self.parameters.iter().filter(|p| p.is_integer) {
            if scope.whole(&scope.value(name)?)?.is_none() {
                let error = format!("`{name}` must be a whole number");
                return Err(value.blame(Error::new(ErrorKind::UnmetRequirement, error)));
            }
        }
        scope.check_defined(&self.bindings)
    }

    /// Whether a parameter has a range and has not been set.
    pub(crate) fn is_free(&self, parameter: &Parameter) -> bool {
        parameter.range.is_some() && self.settings.iter().all(|set| set.0 != parameter.name)
    }

    /// The region before any `[affine]` map.
    pub(crate) fn written_region(&self, scope: &mut Scope) -> Result<Region> {
        let table = self.document.get("region").ok_or_else(|| {
            Error::input(format!("{} has no [region]", self.label()))
                .with_hint("add one, with kind = \"plane\", \"strip\", \"polygon\" or \"disc\"")
        })?;
        region::read(table, scope)
    }

    /// The cover at the values in `scope`.
    pub(crate) fn build(&self, scope: &mut Scope) -> Result<Cover> {
        self.mapped(self.build_written(scope)?, scope)
    }

    /// A cover under the file's `[affine]` map.
    pub(crate) fn mapped(&self, mut cover: Cover, scope: &mut Scope) -> Result<Cover> {
        if let Some(item) = self.document.get("affine") {
            cover = symmetry::affine_image(&cover, item, scope)?;
        }
        cover.k = self.k;
        Ok(cover)
    }

    /// The cover before any `[affine]` map.
    pub(crate) fn build_written(&self, scope: &mut Scope) -> Result<Cover> {
        self.require_plain()?;
        let region = self.written_region(scope)?;
        let read = |item| symmetry::Mirror::read(item, &region, scope);
        let mirror = self.document.get("mirror").map(read).transpose()?;
        let (mut listed, mut images, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for (shape, entry) in shapes::read_all(&self.document, scope)? {
            let first = listed.len();
            kept.extend(symmetry::add_images(
                &mut listed,
                shape,
                entry,
                mirror.as_ref(),
                &region,
                scope,
            )?);
            images.push(first..listed.len());
        }
        if listed.is_empty() {
            return Err(self.no_shapes());
        }
        if let Some(item) = self.document.get("grow") {
            let scale = scope.positive(item, "`grow`")?;
            listed = listed.iter().map(|shape| shape.grown(&scale)).collect();
        }
        for gap in mirror.iter().flat_map(|mirror| &mirror.gaps).cloned() {
            let shapes = 0..listed.len();
            kept.push(Kept { shapes, gap });
        }
        let mut cover = Cover::new(region, Shapes::Listed(listed));
        (cover.fragment, cover.images) = (mirror.map(|mirror| mirror.fragment), images);
        cover.kept = kept;
        Ok(cover)
    }
}

impl Parameter {
    fn read<'a>(name: &str, item: &'a Item) -> Result<(Self, &'a Item)> {
        names::check(name, item)?;
        let (mut value, mut range) = (item, None);
        if item.is_table() {
            value = item
                .only(&["value", "min", "max", "integer"])?
                .need("value")?;
            if item.get("min").or(item.get("max")).is_some() {
                let end = |key| item.need(key)?.expr().cloned();
                range = Some([end("min")?, end("max")?]);
            }
        }
        let has_unit = |value: &Expr| value.has_angle_unit() && !value.text().contains('(');
        let is_angle = has_unit(value.expr()?) || range.iter().flatten().any(has_unit);
        let parameter = Self {
            name: name.into(),
            value: value.expr()?.clone(),
            is_angle,
            range,
            is_integer: match item.get("integer") {
                Some(flag) => flag
                    .raw()
                    .parse()
                    .map_err(|_| flag.expected("true or false"))?,
                None => false,
            },
        };
        Ok((parameter, value))
    }
}
