//! One reference system, and its points on WGS 84.

use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::code::{WGS_84, epsg_code};
#[cfg(feature = "gis")]
use super::definition::{Definition, Shift};
use crate::layout::units::Length;
use crate::layout::words::shown_point;
#[cfg(feature = "gis")]
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// A point whose way to degrees and back misses it by more metres than this is off the map.
const ROUND_TRIP: f64 = 0.25;
/// Two systems agree on a point if they place it within this many degrees, about a centimetre.
const SAME_PLACE: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(in crate::layout) struct System {
    pub name: String,
    pub code: Option<u32>,
    /// `None` for longitude and latitude.
    pub unit: Option<Length>,
    /// What is approximate about its way to WGS 84.
    pub caveat: Option<&'static str>,
    /// Whether it is known where its datum lies, to some metres.
    pub is_anchored: bool,
    /// `None` if its coordinates serve as degrees on WGS 84.
    #[cfg(feature = "gis")]
    conversion: Option<Box<Definition>>,
}

/// How a map departs from the ground at some points.
#[derive(Clone, Copy, Default)]
pub(super) struct Distortion {
    /// The most by which a length is off, as a share of itself.
    pub scale: f64,
    /// The most degrees between +y and north; 180 for a mirror image.
    pub turn: f64,
}

/// Longitudes may run on past the antimeridian, or from 0 to 360.
pub(in crate::layout) fn is_on_globe([lon, lat]: [f64; 2]) -> bool {
    lon.abs() <= 360.0 + 1e-9 && lat.abs() <= 90.0 + 1e-9
}

/// Whether a system's own definition is known to put the easting or the longitude first.
pub(in crate::layout) fn starts_with_easting(name: &str) -> bool {
    #[cfg(feature = "gis")]
    if epsg_code(name).is_some_and(super::definition::starts_with_easting) {
        return true;
    }
    name.to_uppercase().contains("CRS84")
}

impl System {
    pub fn wgs_84() -> Self {
        Self {
            name: "WGS 84".into(),
            code: Some(WGS_84),
            unit: None,
            caveat: None,
            is_anchored: true,
            #[cfg(feature = "gis")]
            conversion: None,
        }
    }

    /// From a code, WKT or a PROJ string. `None` for a local plane in metres. The error is a cause.
    pub fn parse(text: &str) -> std::result::Result<Option<Self>, String> {
        let (text, lower) = (text.trim(), text.trim().to_lowercase());
        let is_local = ["local_cs", "engcrs", "engineeringcrs"]
            .iter()
            .any(|word| lower.starts_with(word));
        match epsg_code(text) {
            Some(WGS_84) => Ok(Some(Self::wgs_84())),
            None if is_local
                && ["foot", "feet", "inch", "yard", "milli", "kilo"]
                    .iter()
                    .any(|unit| lower.contains(unit)) =>
            {
                Err("it is a local plane that is not in metres".into())
            }
            None if is_local => Ok(None),
            #[cfg(feature = "gis")]
            code => code
                .map_or_else(|| Definition::of_text(text), Definition::of_code)
                .map(|found| Some(Self::new(found, text))),
            #[cfg(not(feature = "gis"))]
            _ => Err("this build lacks the feature `gis`".into()),
        }
    }

    #[cfg(feature = "gis")]
    fn new(definition: Definition, text: &str) -> Self {
        let title = excerpt(definition.title.as_deref().unwrap_or(text));
        Self {
            name: definition
                .code
                .map_or(format!("the system `{title}`"), |code| {
                    format!("EPSG:{code} ({title})")
                }),
            code: definition.code,
            unit: definition.unit,
            caveat: match definition.shift {
                Shift::Needless => None,
                Shift::Slight => Some(
                    "its datum is taken as WGS 84, which is approximate: such datums lie up to 2 m from it",
                ),
                Shift::Helmert => Some(
                    "its datum shift to WGS 84 is approximate: one set of parameters and no grid, \
                     off by some metres where they were fitted and by up to hundreds elsewhere",
                ),
                Shift::Unknown => Some(
                    "no datum shift to WGS 84 is known, so its places are approximate, by up to some hundred metres",
                ),
            },
            is_anchored: definition.shift != Shift::Unknown,
            conversion: (!definition.needs_no_conversion()).then(|| definition.into()),
        }
    }

    pub fn needs_conversion(&self) -> bool {
        #[cfg(feature = "gis")]
        return self.conversion.is_some();
        #[cfg(not(feature = "gis"))]
        false
    }

    /// Longitude and latitude on WGS 84.
    pub fn to_degrees(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        let converted = Some(point);
        #[cfg(feature = "gis")]
        let converted = self
            .conversion
            .as_ref()
            .map_or(converted, |own| own.to_degrees(point));
        let comes_back = |degrees: &[f64; 2]| {
            let [x, y] = self.to_own(*degrees);
            self.unit.is_none_or(|unit| {
                (x - point[0]).hypot(y - point[1]) * unit.in_metres() < ROUND_TRIP
            })
        };
        converted
            .filter(|&degrees| is_on_globe(degrees))
            .filter(comes_back)
            .ok_or_else(|| {
                Error::input(format!(
                    "{} is no place in {}",
                    shown_point(point),
                    self.name
                ))
                .with_hint("x is the easting or longitude; check the reference system")
            })
    }

    /// The inverse of [`Self::to_degrees`]; not a number off the map.
    pub fn to_own(&self, degrees: [f64; 2]) -> [f64; 2] {
        #[cfg(feature = "gis")]
        if let Some(conversion) = &self.conversion {
            return conversion.to_own(degrees).unwrap_or([f64::NAN; 2]);
        }
        degrees
    }

    /// Whether two systems, however spelled, put these points in the same places.
    pub fn agrees_with(&self, other: &Self, points: &[[f64; 2]]) -> bool {
        let agree = |&point: &[f64; 2]| match [self, other].map(|system| system.to_degrees(point)) {
            [Ok(a), Ok(b)] => (a[0] - b[0]).hypot(a[1] - b[1]) < SAME_PLACE,
            _ => false,
        };
        self.name == other.name && self.code.is_some()
            || (self.unit == other.unit && !points.is_empty() && points.iter().all(agree))
    }

    /// `None` if a point is off the map.
    pub(super) fn distortion(&self, points: &[[f64; 2]]) -> Option<Distortion> {
        const STEP: f64 = 100.0;
        let (globe, step) = (Geodesic::wgs84(), STEP / self.unit?.in_metres());
        points
            .iter()
            .try_fold(Distortion::default(), |worst, &[x, y]| {
                let from = self.to_degrees([x, y]).ok()?;
                let on_ground = |to: [f64; 2]| {
                    let to = self.to_degrees(to).ok()?;
                    let (length, bearing, _, _): (f64, f64, f64, f64) =
                        globe.inverse(from[1], from[0], to[1], to[0]);
                    let (east, north) = bearing.to_radians().sin_cos();
                    Some([east, north].map(|part| part * length / STEP))
                };
                let ([a, c], [b, d]) = (on_ground([x + step, y])?, on_ground([x, y + step])?);
                // The singular values of the matrix are the sum and the difference of these.
                let (direct, mirrored) = ((a + d).hypot(c - b) / 2.0, (a - d).hypot(c + b) / 2.0);
                let scale = (direct.max(mirrored) - 1.0).abs() + direct.min(mirrored);
                let turn = if mirrored > direct {
                    180.0
                } else {
                    b.atan2(d).to_degrees().abs()
                };
                Some(Distortion {
                    scale: worst.scale.max(scale),
                    turn: worst.turn.max(turn),
                })
            })
    }
}
