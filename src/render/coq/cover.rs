//! A cover file as Coq definitions. Each entry is written once, and its images as motions of it.

use std::fmt::Write;

use rug::Rational;

use super::terms::{Term, Writer, list};
use crate::trusted::cover_file::{Item, Mirror, add_images, read_shapes};
use crate::trusted::geometry::{AffineMap, Opening, Point, Region, Shape};
use crate::trusted::number::{Judge, Real};
use crate::{CoverFile, Error, ErrorKind, Result};

/// The definitions of a cover's names, of `region` and of `shapes`.
pub(super) struct Definitions {
    pub text: String,
    /// The numbers and points that have names, each after those it uses.
    pub names: Vec<String>,
}

/// A motion of the plane, and the same as motions in Coq, the first to apply first.
#[derive(Clone)]
struct Motion(AffineMap, Vec<Term>);

impl Motion {
    fn none() -> Self {
        Self(AffineMap::translation(Point::origin()), Vec::new())
    }

    fn after(&self, first: &Self) -> Self {
        Self(self.0.after(&first.0), [&first.1[..], &self.1].concat())
    }
}

/// `corners` are the numbers of a polygon's vertices that are corners, counter-clockwise.
pub(super) fn definitions(file: &CoverFile, corners: &[usize]) -> Result<Definitions> {
    let (mut writer, document) = (Writer::new(file)?, file.document());
    let (mut text, mut names) = (String::new(), Vec::new());
    let mut define = |name: &str, term: &dyn ToString| {
        let _ = writeln!(text, "Definition {name} := {}.", term.to_string());
        Term::atom(name)
    };
    for binding in file.bindings() {
        let (name, term) = writer.binding(binding)?;
        define(&name, &term);
        names.push(name);
    }
    let matrix = match document.get("affine") {
        Some(table) => {
            let [top, bottom] = table.need("matrix")?.tuple("two rows")?;
            let ([a, b], [c, d]) = (writer.coordinates(top)?, writer.coordinates(bottom)?);
            Some([[a, c], [b, d]])
        }
        None => None,
    };
    let table = document.need("region")?;
    define(
        "region",
        &region(table, corners, matrix.as_ref(), &mut writer)?,
    );

    let written = file.written_region(&mut writer.scope)?;
    let (mut mirror, mut mirrored) = (None, vec![Motion::none()]);
    if let Some(table) = document.get("mirror") {
        let read = mirror.insert(Mirror::read(table, &written, &mut writer.scope)?);
        let terms = writer.points(table.need("fragment")?)?;
        let reflections = (0..terms.len()).map(|side| {
            let ends = [side, (side + 1) % terms.len()];
            let term = Term::call("Mirror", ends.map(|end| &terms[end]));
            let map = AffineMap::reflection(&read.fragment[ends[0]], &read.fragment[ends[1]]);
            Motion(map, vec![define(&format!("mirror_{side}"), &term)])
        });
        mirrored = as_reflections(&read.maps, &reflections.collect::<Vec<_>>())?;
    }
    let mut shapes = Vec::new();
    for (number, (shape, entry)) in read_shapes(document, &mut writer.scope)?
        .into_iter()
        .enumerate()
    {
        let name = define(
            &format!("{}_{number}", shape.kind()),
            &self::shape(&shape, entry, &mut writer)?,
        );
        let mut images = Vec::new();
        add_images(
            &mut images,
            shape.clone(),
            entry,
            mirror.as_ref(),
            &written,
            &mut writer.scope,
        )?;
        // The images are these in this order, less any repeats.
        let mut motions = followed_by(&own_motions(entry, &mut writer)?, &mirrored).into_iter();
        for image in images {
            let gives =
                |motion: &Motion| shape.mapped(&motion.0).is_some_and(|s| is_same(&s, &image));
            let Motion(_, steps) = motions.find(gives).ok_or_else(unmatched)?;
            shapes.push(steps.iter().fold(name.clone(), |shape, step| {
                Term::call("Moved", [step, &shape])
            }));
        }
    }
    let mut shapes = Term::atom(list(&shapes));
    let mut map = |change: Term| shapes = Term::atom(format!("map ({change}) ({shapes})"));
    if let Some(item) = document.get("grow") {
        map(Term::call("Grown", [&writer.number(item)?]));
    }
    if let Some(columns) = &matrix {
        map(Term::call(
            "Stretched",
            &columns.each_ref().map(|[x, y]| Term::pair(x, y)),
        ));
    }
    define("shapes", &shapes);
    Ok(Definitions { text, names })
}

fn region(
    table: &Item,
    corners: &[usize],
    matrix: Option<&[[Term; 2]; 2]>,
    writer: &mut Writer,
) -> Result<Term> {
    let image = |point: Term| match matrix {
        Some([[a, c], [b, d]]) => {
            Term::call("linear", &[Term::pair(a, c), Term::pair(b, d), point])
        }
        None => point,
    };
    let mut length = |key, factor: fn(&[[Term; 2]; 2]) -> Term| {
        let length = writer.number(table.need(key)?)?;
        Result::Ok(matrix.map_or(length.clone(), |matrix| length.infix("*", &factor(matrix))))
    };
    Ok(match table.need("kind")?.text()? {
        "strip" => {
            let width = length("width", |[_, [_, d]]| d.clone())?;
            Term::call(
                "Strip",
                &[
                    width,
                    length("period", |[[a, _], _]| Term::call("Rabs", [a]))?,
                ],
            )
        }
        "disc" => {
            let radius = length("radius", |[[a, c], _]| {
                Term::call("sqrt", [&a.infix("*", a).infix("+", &c.infix("*", c))])
            })?;
            Term::call(
                "Round",
                &[image(writer.point(table.need("center")?)?), radius],
            )
        }
        "plane" => {
            let periods: Vec<_> = writer
                .points(table.need("periods")?)?
                .into_iter()
                .map(image)
                .collect();
            Term::call("Plane", &periods)
        }
        _ => {
            let mut vertices = Vec::new();
            for part in [table].into_iter().chain(table.repeated("more")?) {
                vertices.extend(part.need("vertices")?.array()?);
                for hole in part.get("holes").map_or(Ok(&[][..]), Item::array)? {
                    vertices.extend(hole.array()?);
                }
            }
            let corners = corners
                .iter()
                .map(|&corner| writer.point(vertices[corner]).map(image));
            Term::call(
                "Polygon",
                [&Term::atom(list(&corners.collect::<Result<Vec<_>>>()?))],
            )
        }
    })
}

fn shape(shape: &Shape, entry: &Item, writer: &mut Writer) -> Result<Term> {
    shape.require_oval_or_sector("exported to Coq")?;
    if let Some(points) = entry.get("through") {
        let name = if shape.kind() == "disc" {
            "circumdisc"
        } else {
            "steiner_ellipse"
        };
        return Ok(Term::call(name, &writer.points(points)?));
    }
    let (name, keys) = match shape {
        Shape::Ellipse { .. } => ("Ellipse", &[][..]),
        Shape::Sector(sector) if sector.opening != Opening::Full => {
            ("Sector", &["radius", "start", "angle"][..])
        }
        _ => ("Disc", &["radius"][..]),
    };
    let mut arguments = vec![writer.point(entry.need("center").or_else(|_| entry.need("apex"))?)?];
    for key in keys {
        arguments.push(writer.number(entry.need(key)?)?);
    }
    if let Some(axes) = entry.get("semi_axes") {
        arguments.extend(writer.coordinates(axes)?);
        let rotation = entry.get("rotation").map(|item| writer.number(item));
        arguments.push(rotation.unwrap_or(Ok(Term::atom("0")))?);
    }
    Ok(Term::call(name, &arguments))
}

/// Each of the second after each of the first, which vary fastest.
fn followed_by(first: &[Motion], second: &[Motion]) -> Vec<Motion> {
    let pairs = second
        .iter()
        .flat_map(|later| first.iter().map(|motion| later.after(motion)));
    pairs.collect()
}

/// The motions that an entry's `rotate` and `translate` ask for.
fn own_motions(entry: &Item, writer: &mut Writer) -> Result<Vec<Motion>> {
    let mut motions = vec![Motion::none()];
    for key in ["rotate", "translate"] {
        for table in entry.get(key).map_or(&[][..], Item::one_or_many) {
            let copies = writer
                .scope
                .count(table.need("copies")?, i32::MAX as usize)? as i32;
            let item = table.need(if key == "rotate" { "about" } else { "by" })?;
            let (point, term) = (writer.scope.point(item)?, writer.point(item)?);
            let motion = |step: i32| match key {
                _ if step == 0 => Motion::none(),
                "rotate" => {
                    let halves = Rational::from((2 * step, copies));
                    let angle = Term::rational(&halves).infix("*", &Term::atom("PI"));
                    let map = AffineMap::rotation(&point, &(Real::from(halves) * Real::pi()));
                    Motion(map, vec![Term::call("Turn", [&term, &angle])])
                }
                _ => {
                    let shift = Term::call("times", [&Term::rational(&step.into()), &term]);
                    let map = AffineMap::translation(point.times(&step.into()));
                    Motion(map, vec![Term::call("Shift", [&shift])])
                }
            };
            motions = followed_by(&motions, &(0..copies).map(motion).collect::<Vec<_>>());
        }
    }
    Ok(motions)
}

/// Each map of a mirrored fragment after the first is an earlier one, after one more reflection.
fn as_reflections(maps: &[AffineMap], reflections: &[Motion]) -> Result<Vec<Motion>> {
    let (mut found, mut tried) = (vec![Motion::none()], 0);
    let points = |map: &AffineMap| {
        [
            map.shift.clone(),
            map.columns[0].clone(),
            map.columns[1].clone(),
        ]
    };
    while let Some(wanted) = maps.get(found.len()) {
        let earlier = found.get(tried / reflections.len()).ok_or_else(unmatched)?;
        let next = earlier.after(&reflections[tried % reflections.len()]);
        found.extend(agree(&points(&next.0), &points(wanted)).then_some(next));
        tried += 1;
    }
    Ok(found)
}

fn is_same(first: &Shape, second: &Shape) -> bool {
    let points = |shape: &Shape| match shape {
        Shape::Sector(sector) => [sector.apex.clone(), sector.from.clone()],
        _ => [shape.center().clone(), shape.axes()[0].clone()],
    };
    agree(&points(first), &points(second))
}

/// Whether intervals cannot tell the points apart. A mistake here would only make Coq refuse.
fn agree(first: &[Point], second: &[Point]) -> bool {
    let mut judge = Judge::numeric(384, 384);
    let differences = first
        .iter()
        .zip(second)
        .flat_map(|(a, b)| [&a.x - &b.x, &a.y - &b.y]);
    differences
        .into_iter()
        .all(|part| judge.sign(&part).is_none_or(|sign| sign.is_eq()))
}

fn unmatched() -> Error {
    Error::new(
        ErrorKind::Contradiction,
        "an image of a shape is none of those that its entry asks for",
    )
}

/// The numbers of a convex polygon's corners, counter-clockwise; none for another kind of region.
pub(super) fn convex_corners(region: &Region) -> Option<Vec<usize>> {
    let Region::Polygon(polygons) = region else {
        return Some(Vec::new());
    };
    let next: std::collections::HashMap<_, _> =
        polygons.boundary().iter().map(|&[a, b]| (a, b)).collect();
    let first = *next.keys().min()?;
    let cycle = std::iter::successors(Some(first), |at| Some(next[at]).filter(|&to| to != first));
    let cycle: Vec<_> = cycle.take(next.len()).collect();
    if cycle.len() != polygons.boundary().len() {
        return None;
    }
    let (mut corners, mut judge) = (Vec::new(), Judge::default());
    for (at, &vertex) in cycle.iter().enumerate() {
        let [a, b, c] = [cycle.len() - 1, 0, 1]
            .map(|step| &polygons.vertices()[cycle[(at + step) % cycle.len()]]);
        let turn = judge
            .sign(&(b - a).cross(&(c - b)))
            .filter(|turn| turn.is_ge())?;
        corners.extend(turn.is_gt().then_some(vertex));
    }
    Some(corners)
}
