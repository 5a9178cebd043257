//! Which system the sites and the region are each in, and whether they meet on a map or on the ground.

use super::system::{System, is_on_globe};
use crate::layout::layer::Declared;
use crate::layout::options::TableOptions;
use crate::layout::words::{shown_point, significant};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// A map whose lengths are this near to those on the ground is used as it is, with exact numbers.
const MAX_SCALE_ERROR: f64 = 0.003;
/// And if shapes have directions, its +y must be within this many degrees of north.
const MAX_TURN: f64 = 4.0;

/// What is known of one file's coordinates.
pub(in crate::layout) struct Side<'a> {
    pub name: &'a str,
    pub declared: &'a Declared,
    /// Some of its points: the first site, or the corners and the middle of the region's box.
    pub points: Vec<[f64; 2]>,
}

/// The reference systems of the two files.
#[derive(Clone)]
pub(in crate::layout) struct Pair {
    pub sites: System,
    pub region: System,
}

/// Either both systems are known or neither is.
#[derive(Default)]
pub(in crate::layout) struct Systems {
    pub pair: Option<Pair>,
    /// Whether both go to degrees on WGS 84, and from there to a projection of ours.
    pub on_ground: bool,
    pub notes: Vec<String>,
}

impl Side<'_> {
    pub fn may_be_degrees(&self) -> bool {
        self.points.iter().all(|&point| is_on_globe(point))
    }

    /// The system that the file itself settles. `flag` stands in for one that is unknown.
    fn own(
        &self,
        flag: Option<&System>,
        is_planar: bool,
        notes: &mut Vec<String>,
    ) -> Result<Option<System>> {
        let text = match self.declared {
            Declared::Named(text) => text,
            Declared::Degrees => {
                let datum = flag.filter(|system| system.unit.is_none());
                return Ok(Some(datum.cloned().unwrap_or_else(System::wgs_84)));
            }
            Declared::Nothing | Declared::DegreesByDefault => return Ok(None),
        };
        System::parse(text).or_else(|cause| {
            let title = text
                .split('"')
                .nth(1)
                .filter(|_| text.contains('['))
                .unwrap_or(text);
            let unknown = format!(
                "{} is in the unknown reference system `{}`",
                self.name,
                excerpt(title)
            );
            if flag.is_none() && !is_planar {
                let error = Error::input(format!("{unknown}: {cause}"));
                return Err(error.with_hint(
                    "say what it is with --crs, or take the numbers as they stand with --planar",
                ));
            }
            notes.push(format!("{unknown}, which the flags override"));
            Ok(flag.cloned())
        })
    }

    /// The system of a further file, such as one of walls, beside a region that is in `system`.
    pub fn joining(
        &self,
        region: &Self,
        system: Option<&System>,
        options: &TableOptions,
        notes: &mut Vec<String>,
    ) -> Result<Option<System>> {
        let (is_planar, name) = (options.geographic == Some(false), self.name);
        let own = self
            .own(None, is_planar, notes)?
            .filter(|own| !is_planar || own.unit.is_some());
        let (own, system) = match (own, system) {
            (Some(own), None) if !is_planar => {
                let error = Error::input(format!(
                    "{name} is in {}, but the region names no reference system",
                    own.name
                ));
                return Err(error.with_hint(
                    "name it with --crs, or take the numbers as they stand with --planar",
                ));
            }
            (_, None) => return Ok(None),
            (Some(own), Some(system)) => (own, system),
            (None, Some(system)) if is_planar => (system.clone(), system),
            (None, Some(system)) => (self.beside(region, system)?, system),
        };
        if !own.agrees_with(system, &region.points) {
            if !(own.is_anchored && system.is_anchored) {
                let error = Error::input(format!(
                    "no shift is known from the datum of {name} ({}) to the region's",
                    own.name
                ));
                return Err(
                    error.with_hint("convert the file to the region's reference system first")
                );
            }
            let caveat = own
                .caveat
                .map_or(String::new(), |caveat| format!("; {caveat}"));
            notes.push(format!(
                "{name} is taken from {}, vertex by vertex{caveat}",
                own.name
            ));
        }
        Ok(Some(own))
    }

    /// The system of a file that names none, beside one that is in `system`.
    fn beside(&self, other: &Self, system: &System) -> Result<System> {
        let is_geojson = *self.declared == Declared::DegreesByDefault;
        match (system.unit, self.may_be_degrees()) {
            (None, true) if is_geojson => Ok(System::wgs_84()),
            (Some(_), true) if !other.may_be_degrees() => Ok(System::wgs_84()),
            (None, false) => {
                let point = self.points.iter().find(|&&point| !is_on_globe(point));
                let (point, name) = (shown_point(*point.unwrap_or(&[0.0; 2])), self.name);
                let error = Error::input(format!(
                    "{name} reaches {point}, which is no longitude and latitude, but {} is in those",
                    other.name
                ));
                Err(error.with_hint("longitude comes first; name a projected system with --crs CODE, or pass --planar"))
            }
            _ => Ok(system.clone()),
        }
    }
}

impl Systems {
    pub fn choose(
        sites: Option<&Side>,
        region: &Side,
        has_directions: bool,
        options: &TableOptions,
    ) -> Result<Self> {
        // Each array of two here has the sites first, and then the region.
        let sides = [sites.unwrap_or(region), region];
        let flag = options.crs.as_deref().map(|text| {
            System::parse(text).map_err(|cause| {
                Error::input(format!(
                    "unknown reference system `{}`: {cause}",
                    excerpt(text)
                ))
                .with_hint("give --crs an EPSG code such as 32632, or WKT, or a PROJ string")
            })
        });
        let (flag, mut systems) = (flag.transpose()?.flatten(), Self::default());
        let is_planar = options.geographic == Some(false);
        let own = sides.map(|side| side.own(flag.as_ref(), is_planar, &mut systems.notes));
        systems.notes.dedup();
        let [first, second] = own;
        let mut own = [first?, second?];
        if is_planar {
            own = own.map(|system| {
                system
                    .or(flag.clone())
                    .filter(|system| system.unit.is_some())
            });
            systems.pair = match own {
                [Some(a), Some(b)] if !a.agrees_with(&b, &region.points) => {
                    let error = Error::input(format!(
                        "the sites are in {}, but the region is in {}",
                        a.name, b.name
                    ));
                    return Err(error.with_hint("without --planar they are brought together"));
                }
                [a, b] => a.or(b).map(|region| Pair {
                    sites: region.clone(),
                    region,
                }),
            };
            return Ok(systems);
        }
        let pair = match apply_flags(sides, own, flag.as_ref(), options)? {
            [Some(a), Some(b)] => [a, b],
            [Some(a), None] => [a.clone(), sides[1].beside(sides[0], &a)?],
            [None, Some(b)]
                if *sides[0].declared == Declared::DegreesByDefault
                    && sides[0].may_be_degrees() =>
            {
                [System::wgs_84(), b]
            }
            [None, Some(b)] => [sides[0].beside(sides[1], &b)?, b],
            // Sites in GeoJSON are in degrees; a region in it is often on a plane, like its sites.
            [None, None]
                if *sides[0].declared == Declared::DegreesByDefault
                    && (sites.is_some() || region.may_be_degrees()) =>
            {
                let a = System::wgs_84();
                [
                    a.clone(),
                    if sides[0].may_be_degrees() {
                        sides[1].beside(sides[0], &a)?
                    } else {
                        a
                    },
                ]
            }
            [None, None] => return Ok(systems),
        };
        systems.meet(sides, pair, has_directions)?;
        Ok(systems)
    }

    /// Decides between the map and the ground, and says what was taken to be in which system.
    fn meet(&mut self, sides: [&Side; 2], pair: [System; 2], has_directions: bool) -> Result<()> {
        // A region that is no polygon has no box.
        let [sites, region] = sides;
        let points = if region.points.is_empty() {
            &sites.points
        } else {
            &region.points
        };
        let are_same = pair[0].agrees_with(&pair[1], points);
        let distortion = pair[1].distortion(points).filter(|_| are_same);
        let usable = distortion.filter(|map| {
            map.scale <= MAX_SCALE_ERROR && (map.turn <= MAX_TURN || !has_directions)
        });
        self.on_ground = usable.is_none();
        let are_plain = pair
            .iter()
            .all(|system| !system.needs_conversion() && system.caveat.is_none());
        for (side, system) in sides.iter().zip(&pair) {
            if !are_same && !system.is_anchored {
                let error = Error::input(format!(
                    "no shift is known from the datum of {} ({}) to WGS 84",
                    side.name, system.name
                ));
                return Err(
                    error.with_hint("convert the file to the other's reference system first")
                );
            }
            let is_assumed = matches!(
                side.declared,
                Declared::Nothing | Declared::DegreesByDefault
            );
            let verb = if is_assumed {
                "names no reference system, and is taken to be in"
            } else {
                "is in"
            };
            let caveat = system
                .caveat
                .filter(|_| self.on_ground)
                .map(|text| format!("; {text}"));
            let note = format!(
                "{} {verb} {}{}",
                side.name,
                system.name,
                caveat.unwrap_or_default()
            );
            self.notes.extend((!are_plain).then_some(note));
        }
        self.notes.dedup();
        if let Some(map) = usable {
            let scale = significant(100.0 * map.scale, 2);
            self.notes.push(format!("the verdict is about that map, on which the region's lengths are up to {scale}% off those on the ground"));
            let turn = significant(map.turn, 2);
            self.notes.extend(has_directions.then(|| {
                format!("directions are from the map's axes, which are up to {turn}° off north")
            }));
        } else if pair[0].unit.is_some() {
            let directions = if has_directions {
                ", and directions from true north and east"
            } else {
                ""
            };
            self.notes.push(format!(
                "ranges are lengths on the ground, not on that map{directions}"
            ));
        }
        let [sites, region] = pair;
        self.pair = Some(Pair { sites, region });
        Ok(())
    }
}

/// Gives the files that name no system the one that `--crs` or `--lonlat` says.
fn apply_flags(
    sides: [&Side; 2],
    own: [Option<System>; 2],
    flag: Option<&System>,
    options: &TableOptions,
) -> Result<[Option<System>; 2]> {
    let in_degrees = options.geographic == Some(true);
    let are_both_small =
        own.iter().all(Option::is_none) && sides.iter().all(|side| side.may_be_degrees());
    let chosen = [0, 1].map(|at| {
        let keeps_degrees = sides[at].may_be_degrees() && (in_degrees || !are_both_small);
        match (&own[at], flag) {
            (Some(system), _) => Some(system.clone()),
            (None, Some(system)) if system.unit.is_some() && keeps_degrees => {
                Some(System::wgs_84())
            }
            // `beside` says what is wrong with it.
            (None, _)
                if at == 1
                    && !sides[1].may_be_degrees()
                    && flag.is_none_or(|system| system.unit.is_none()) =>
            {
                None
            }
            (None, Some(system)) => Some(system.clone()),
            (None, None) => in_degrees.then(System::wgs_84),
        }
    });
    let is_in = |wanted: &dyn Fn(&System, &Side) -> bool| {
        chosen
            .iter()
            .zip(sides)
            .any(|(system, side)| system.as_ref().is_some_and(|system| wanted(system, side)))
    };
    let flag_is_idle = flag.is_some_and(|flag| {
        !is_in(&|system, side| system.name == flag.name || system.agrees_with(flag, &side.points))
    });
    match (
        flag_is_idle,
        in_degrees && !is_in(&|system, _| system.unit.is_none()),
    ) {
        (false, false) => Ok(chosen),
        (by_crs, _) => {
            let flag = if by_crs { "--crs" } else { "--lonlat" };
            let mut names: Vec<_> = chosen
                .iter()
                .flatten()
                .map(|system| &*system.name)
                .collect();
            names.dedup();
            let error = Error::input(format!(
                "{flag} fits neither file: they are in {}",
                names.join(" and ")
            ));
            Err(error.with_hint(format!(
                "{flag} is for a file that names no reference system itself"
            )))
        }
    }
}
