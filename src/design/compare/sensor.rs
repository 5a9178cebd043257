//! A real sensor and a real strip, as parameters of sector models.

use super::model::Model;
use crate::design::objective::Objective;
use crate::prove::cover::rewrite::quoted;
use crate::trusted::expr;
use crate::trusted::geometry::{Opening, Region};
use crate::trusted::number::Judge;
use crate::{CoverFile, Error, Result};

/// A real sensor on a strip, by expressions. The range and the width share a unit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sensor {
    /// Its range.
    pub range: Option<String>,
    /// The area that it sees, in place of its range.
    pub area: Option<String>,
    /// Its angle of view. Without it, the angle is optimised.
    pub angle: Option<String>,
    /// The strip's width, if not 1.
    pub width: Option<String>,
    /// The most sensors that may be joined into one sector, if more than 1.
    pub join: Option<u8>,
}

impl Sensor {
    fn check(&self) -> Result<()> {
        let mut judge = Judge::default();
        let given = [
            ("--range", self.range.as_ref()),
            ("--area", self.area.as_ref()),
            ("--width", self.width.as_ref()),
        ];
        for (flag, text) in given
            .into_iter()
            .filter_map(|(flag, text)| Some((flag, text?)))
        {
            if !judge.proves_positive(&expr::constant(flag, text)?) {
                return Err(Error::input(format!("{flag} must be positive")));
            }
        }
        if let Some(angle) = &self.angle {
            if expr::Expr::parse("--angle", angle)?.is_bare_number() {
                return Err(Error::input("--angle needs a unit")
                    .with_hint("write --angle \"45 deg\" or --angle \"0.8 rad\""));
            }
            Opening::of(&expr::constant("--angle", angle)?, &mut judge)?;
        }
        Ok(())
    }

    /// The model at the strip's true size, once for each number of sensors joined.
    pub(super) fn models(&self, model: &CoverFile, objective: Objective) -> Result<Vec<Model>> {
        self.check()?;
        let width = self.width.as_deref().unwrap_or("1");
        let parameter = |name: &str| {
            model
                .parameters()
                .iter()
                .find(|parameter| parameter.name == name)
        };
        let is_unit_strip =
            matches!(model.unrestricted()?.region()?, Region::Strip { width, .. } if width.is(1));
        let alpha = parameter("alpha").filter(|_| {
            is_unit_strip
                && parameter("R").or(parameter("S")).is_some()
                && model.document().get("affine").is_none()
        });
        let alpha = alpha.ok_or_else(|| {
            Error::input(format!("{} is not a model for sensors on a strip", model.name()))
                .with_hint("it needs a strip of width 1, the sectors' angle as `alpha`, and their radius as `R` or area as `S`")
        })?;
        let mut scaled = CoverFile::parse(model.label(), &scaled(model, width))?;
        scaled.set_all(
            model
                .settings()
                .iter()
                .map(|(name, text)| (&**name, &**text)),
        )?;
        let mut models = Vec::new();
        for count in 1..=self.join.map_or(1, i32::from) {
            let (mut file, mut whole_angle) = (scaled.clone(), None);
            let mut single = format!("(alpha/{count})");
            if let Some(angle) = &self.angle {
                single = format!("({angle})");
                let joined = if count == 1 {
                    angle.clone()
                } else {
                    format!("{count}*{single}")
                };
                let (whole, one) = (
                    expr::constant("--angle", &joined)?,
                    expr::constant("--angle", angle)?,
                );
                let widest = alpha.range.as_ref().map(|range| range[1].text());
                let excess = widest
                    .map(|widest| expr::constant("alpha", widest))
                    .transpose()?
                    .map_or(0.0, |widest| (&whole - widest).to_f64());
                // The last sensor joined would add nothing.
                if excess >= one.to_f64() * (1.0 - 1e-12) {
                    break;
                }
                // A sensor that sees more than the model's widest sector can stand in for it.
                file.set("alpha", widest.filter(|_| excess > 0.0).unwrap_or(&joined))?;
                whole_angle = (excess > 0.0).then_some(whole);
            }
            let area = self.area.as_deref().unwrap_or("1");
            let radius = match &self.range {
                Some(range) => format!("({range})/({width})"),
                None => format!("sqrt(2*({area})/{single})/({width})"),
            };
            match parameter("R") {
                Some(_) => file.set("R", &radius)?,
                None => file.set("S", &format!("alpha*({radius})^2/2"))?,
            }
            let mut model = Model::new(file, objective)?;
            (model.joined, model.whole_angle) = (count, whole_angle);
            if count > 1 {
                model.name += &format!(", {count} joined");
            }
            models.push(model);
        }
        Ok(models)
    }
}

/// The model's text, enlarged to the strip's width. Its claims are about width 1.
fn scaled(model: &CoverFile, width: &str) -> String {
    let mut document = model.document().clone();
    document.put("claim", None);
    let (text, width) = (document.to_toml(), quoted(width));
    format!("{text}\n[affine]\nmatrix = [[{width}, 0], [0, {width}]]\n")
}
