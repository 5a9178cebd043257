//! A real sensor and a real strip, as parameters of sector models.

use super::Entrant;
use super::entrant::Sensors;
use crate::design::optimize::Objective;
use crate::family::minimize::unrestricted;
use crate::trusted::expr;
use crate::trusted::geometry::{Opening, Region};
use crate::trusted::number::Judge;
use crate::{CoverFile, Error, Result};

/// Expressions for what the user knows. The range and the width share a unit.
pub(crate) struct Sensor {
    pub range: Option<String>,
    pub area: Option<String>,
    /// Without it, the angle is optimised.
    pub angle: Option<String>,
    pub width: String,
    /// The most sensors that may be joined into one sector.
    pub join: i32,
}

impl Sensor {
    fn check(&self) -> Result<()> {
        let mut judge = Judge::default();
        let given = [
            ("--range", self.range.as_ref()),
            ("--area", self.area.as_ref()),
            ("--width", Some(&self.width)),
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
    pub fn entrants(&self, model: &CoverFile, objective: Objective) -> Result<Vec<Entrant>> {
        self.check()?;
        let parameter = |name: &str| {
            model
                .parameters()
                .iter()
                .find(|parameter| parameter.name == name)
        };
        let is_unit_strip =
            matches!(unrestricted(model)?.region()?, Region::Strip { width, .. } if width.is(1));
        let alpha = parameter("alpha").filter(|_| {
            is_unit_strip
                && parameter("R").or(parameter("S")).is_some()
                && model.document().get("affine").is_none()
        });
        let alpha = alpha.ok_or_else(|| {
            Error::input(format!("{} is not a model for sensors on a strip", model.name()))
                .with_hint("it needs a strip of width 1, the sectors' angle as `alpha`, and their radius as `R` or area as `S`")
        })?;
        let mut scaled = CoverFile::parse(model.label(), &self.scaled(model))?;
        scaled.set_all(
            model
                .settings()
                .iter()
                .map(|(name, text)| (&**name, &**text)),
        )?;
        let mut entrants = Vec::new();
        for count in 1..=self.join {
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
                if excess >= one.to_f64() * (1.0 - 1e-12) {
                    break;
                }
                // A sensor that sees more than the model's widest sector can stand in for it.
                file.set("alpha", widest.filter(|_| excess > 0.0).unwrap_or(&joined))?;
                whole_angle = (excess > 0.0).then_some(whole);
            }
            let radius = match (&self.range, &self.area) {
                (Some(range), _) => format!("({range})/({})", self.width),
                (None, area) => format!(
                    "sqrt(2*({})/{single})/({})",
                    area.as_deref().unwrap_or("1"),
                    self.width
                ),
            };
            match parameter("R") {
                Some(_) => file.set("R", &radius)?,
                None => file.set("S", &format!("alpha*({radius})^2/2"))?,
            }
            let mut entrant = Entrant::new(file, objective)?;
            entrant.sensors = Sensors { count, whole_angle };
            if count > 1 {
                entrant.label += &format!(", {count} joined");
            }
            entrants.push(entrant);
        }
        Ok(entrants)
    }

    /// The model's text, enlarged to the strip's width. Its claims are about width 1.
    fn scaled(&self, model: &CoverFile) -> String {
        let mut document = model.document().clone();
        document.put("claim", None);
        let width = crate::trusted::cover_file::quoted(&self.width);
        format!(
            "{}\n[affine]\nmatrix = [[{width}, 0], [0, {width}]]\n",
            document.to_toml()
        )
    }
}
