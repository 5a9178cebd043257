//! Certificates of version 4, for covers with walls, blind zones, polygons or cameras.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::format::{FORMAT, MAX_K, Object};
use super::notation::Values;
use super::{Rejection, number, parse, reject, stated_file};
use crate::CoverFile;
use crate::trusted::geometry::{Cover, Point, Polygons, Sight, Vec2};
use crate::trusted::kernel::{Cell, Fault, SightKernel, Step, check_cycles, walk};
use crate::trusted::number::Judge;

pub(crate) const VERSION: u32 = 4;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: String,
    pub version: u32,
    pub cover: String,
    pub set: Object<BTreeMap<String, String>>,
    pub k: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covered: Option<Object<Covered>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Covered {
    pub values: Vec<Box<str>>,
    /// They are numbered on from the region's vertices.
    pub points: Vec<[Box<str>; 2]>,
    pub seams: Vec<Vec<usize>>,
    pub parts: Vec<Object<Part>>,
}

/// A triangle, counter-clockwise, with either a tree or the wall that it lies in.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Part {
    pub vertices: [usize; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<Vec<Box<str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wall: Option<usize>,
}

/// A certificate whose statement has been proved of this cover.
pub(crate) struct Proved {
    pub certificate: Certificate,
    pub file: CoverFile,
    pub cover: Cover,
}

pub(crate) fn replay(bytes: &[u8]) -> Result<Proved, Rejection> {
    let certificate: Certificate = parse(bytes)?;
    if certificate.format != FORMAT || certificate.version != VERSION {
        return reject(format!("it is not version {VERSION} of `{FORMAT}`"));
    }
    let file = stated_file(&certificate.cover, &certificate.set.0)?;
    let cover = file.cover()?;
    let Some(sight) = &cover.sight else {
        return reject("its cover has no wall, blind zone, polygon, camera or unlimited range");
    };
    let (region, mut judge) = (Sight::polygon_of(&cover.region)?, Judge::patient(128));
    let kernel = SightKernel::new(region, sight, certificate.k);
    match (&certificate.witness, &certificate.covered) {
        _ if !(1..=MAX_K).contains(&certificate.k) => return reject("it states nothing"),
        (Some([x, y]), None) => {
            kernel.check_witness(&Vec2::new(number(x)?.into(), number(y)?.into()), &mut judge)?;
        }
        (None, Some(Object(covered))) => check_parts(covered, region, &kernel, &mut judge)?,
        _ => return reject("it needs either `witness` or `covered`"),
    }
    Ok(Proved {
        certificate,
        file,
        cover,
    })
}

fn check_parts(
    covered: &Covered,
    region: &Polygons,
    kernel: &SightKernel,
    judge: &mut Judge,
) -> Result<(), Fault> {
    let values = Values::new(Vec::new(), &covered.values, judge)?;
    let mut vertices: Vec<Point> = region.vertices().into();
    for [x, y] in &covered.points {
        let parts = values.numbers(&[x, y])?;
        vertices.push(Vec2::new(parts[0].clone(), parts[1].clone()));
    }
    let cycles: Vec<_> = covered
        .parts
        .iter()
        .map(|part| &part.0.vertices[..])
        .collect();
    check_cycles(
        region.edges().collect(),
        &vertices,
        &cycles,
        &covered.seams,
        judge,
    )?;
    for Object(part) in &covered.parts {
        let root = Cell::from_triangle(part.vertices.map(|vertex| &vertices[vertex]), judge)?;
        let unexpected =
            || Fault::Wrong("a part needs either a wall or a tree of `cut` and `in`".into());
        match (&part.tree, part.wall) {
            (None, Some(wall)) => kernel.check_in_wall(&root, wall, judge)?,
            (Some(tree), None) => {
                let steps = tree.iter().map(|step| values.step(step));
                walk(root, steps, judge, |cell, leaf, judge| match leaf {
                    Step::Inside(names) => kernel.check_inside(cell, &names, judge),
                    _ => Err(unexpected()),
                })?;
            }
            _ => return Err(unexpected()),
        }
    }
    Ok(())
}
