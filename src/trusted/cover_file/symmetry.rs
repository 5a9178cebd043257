//! Shapes made from other shapes: `rotate`, `translate`, `[mirror]` and `[affine]`.

use super::likeness::{Comparer, Signature};
use super::{Item, Scope};
use crate::trusted::geometry::{
    AffineMap, Cover, Kept, Point, Polygons, Region, Ring, Shape, Shapes, Vec2,
};
use crate::trusted::number::{Agreement, Difference, Real};
use crate::{Error, Result};

/// The most images that one entry may have, and the most copies of a fragment in a tile.
const MAX_IMAGES: usize = 720;
/// The most images that `translate` may bring an entry to, where there is no mirror.
const MAX_TRANSLATED: usize = 10_000;
/// The most shapes that a cover file may come to.
const MAX_SHAPES: usize = 1_000_000;

/// The maps that carry a fragment to each of its copies in the tile.
pub(crate) struct Mirror {
    pub fragment: Vec<Point>,
    pub maps: Vec<AffineMap>,
    /// In a family, the gaps that keep the copies different.
    pub gaps: Vec<Real>,
}

impl Mirror {
    /// Walks breadth first from the fragment, across its sides in order.
    pub fn read(table: &Item, region: &Region, scope: &mut Scope) -> Result<Self> {
        let item = table.only(&["fragment"])?.need("fragment")?;
        let fragment = scope.points(item)?;
        if !(3..=4).contains(&fragment.len()) {
            return Err(item.expected("three or four vertices"));
        }
        let outline = Ring {
            vertices: fragment.clone(),
            is_hole: false,
        };
        let area = Polygons::new(vec![outline], &mut scope.judge)
            .map_err(|e| item.blame(e))?
            .area()
            .clone();
        let mut reflections = Vec::new();
        for (from, to) in fragment.iter().zip(fragment.iter().cycle().skip(1)) {
            scope.nonzero(
                &(from - to).length_squared(),
                item,
                "the fragment repeats a vertex",
            )?;
            reflections.push(AffineMap::reflection(from, to));
        }
        let misfit = || {
            item.blame(Error::degenerate("the fragment's mirror images do not tile the region").with_hint(
                "use a rectangle or a 30-60-90, right isosceles or equilateral triangle, inside the region, \
                 and periods that carry its images to one another",
            ))
        };
        let copies = region.area() / area;
        if copies.to_f64() > MAX_IMAGES as f64 + 0.5 {
            return Err(item.blame(Error::limit(format!(
                "a tile may hold at most {MAX_IMAGES} fragments"
            ))));
        }
        // This only ends a hopeless walk early. The count is compared exactly after it.
        let most = match copies.varies() {
            true => MAX_IMAGES,
            false => copies.to_f64().round() as usize,
        };
        let (comparer, middle) = (Comparer::new(region), Point::mean(&fragment));
        let (mut maps, mut seen, mut gaps) = (Vec::<AffineMap>::new(), Vec::new(), Vec::new());
        let mut waiting =
            std::collections::VecDeque::from([AffineMap::translation(Point::origin())]);
        while let Some(map) = waiting.pop_front() {
            let place = map.point(&middle);
            let bearing = map
                .columns
                .iter()
                .flat_map(|column| [column.x.clone(), column.y.clone()]);
            let signature = comparer.signature(&place, bearing.collect());
            let mut same = |earlier: &Signature, wholly| {
                if comparer.are_far(earlier, &signature) {
                    return false;
                }
                let agreement = comparer.compare([earlier, &signature], wholly, &mut scope.judge);
                if let Agreement::DifferentWhere(gap) = &agreement {
                    scope.judge.assume(gap, true);
                    gaps.push(gap.clone());
                }
                matches!(agreement, Agreement::Same)
            };
            let earlier = seen.iter().find(|earlier| same(earlier, false));
            match earlier.map(|earlier| same(earlier, true)) {
                Some(true) => {}
                None if !region.proves_holds(&place, &mut scope.judge) => {}
                None if maps.len() < most => {
                    waiting.extend(reflections.iter().map(|reflection| map.after(reflection)));
                    seen.push(signature);
                    maps.push(map);
                }
                _ => return Err(misfit()),
            }
        }
        let excess = Difference {
            value: copies - Real::from(maps.len() as i32),
            wraps: false,
        };
        if !matches!(scope.judge.agreement(&[excess]), Agreement::Same) {
            return Err(misfit());
        }
        Ok(Self {
            fragment,
            maps,
            gaps,
        })
    }
}

/// Adds an entry's shape with its rotated and mirrored images, each distinct one once. For a family,
/// it returns the conditions under which they stay distinct.
pub(crate) fn add_images(
    shapes: &mut Vec<Shape>,
    shape: Shape,
    entry: &Item,
    mirror: Option<&Mirror>,
    region: &Region,
    scope: &mut Scope,
) -> Result<Vec<Kept>> {
    let (mut images, mut rows) = (vec![shape], Vec::new());
    if let Some(table) = entry.get("rotate") {
        let about = scope.point(table.only(&["about", "copies"])?.need("about")?)?;
        let copies = scope.count(table.need("copies")?, MAX_IMAGES)? as i32;
        for step in 1..copies {
            let rotation =
                AffineMap::rotation(&about, &(Real::ratio(2 * step, copies) * Real::pi()));
            images.extend(images[0].mapped(&rotation));
        }
    }
    let maps = mirror.map_or(&[][..], |mirror| &mirror.maps);
    let most = mirror.map_or(MAX_TRANSLATED, |_| MAX_IMAGES);
    let within_limits =
        |count: usize| match count * maps.len().max(1) <= most && shapes.len() < MAX_SHAPES {
            true => Ok(()),
            false => Err(entry.blame(Error::limit(format!(
                "an entry may have at most {most} images, and a file {MAX_SHAPES} shapes"
            )))),
        };
    within_limits(images.len())?;
    for table in entry.get("translate").map_or(&[][..], Item::one_or_many) {
        let by = scope.point(table.only(&["by", "copies"])?.need("by")?)?;
        let (copies, count) = (
            scope.count(table.need("copies")?, MAX_TRANSLATED)?,
            images.len(),
        );
        within_limits(copies * count)?;
        rows.push(Row {
            stride: count,
            copies,
        });
        for place in count..copies * count {
            let shift = by.times(&Real::from((place / count) as i32));
            images.push(images[place % count].translated(&shift));
        }
    }
    let unmirrored = images.len();
    let mirrored = maps
        .iter()
        .skip(1)
        .flat_map(|map| images.iter().filter_map(|image| image.mapped(map)));
    images.extend(mirrored.collect::<Vec<_>>());
    if images.len() == 1 {
        shapes.append(&mut images);
        return Ok(Vec::new());
    }
    // Such a pair is an earlier pair moved back along a row, so its differences are the same.
    let is_repeat = |a: usize, b: usize| {
        a / unmirrored == b / unmirrored
            && rows.iter().any(|row| row.has_moved(a) && row.has_moved(b))
    };
    let (comparer, mut seen, mut kept) = (Comparer::new(region), Vec::new(), Vec::new());
    let end = shapes.len() + images.len();
    'images: for (place, image) in images.into_iter().enumerate() {
        let (signature, is_none_dropped) = (comparer.of_shape(&image), seen.len() == place);
        let mut gaps = Vec::from_iter(image.has_bearing_where().filter(|_| place > 0));
        for (earlier, old) in seen.iter().enumerate() {
            if comparer.are_far(old, &signature) || (is_none_dropped && is_repeat(earlier, place)) {
                continue;
            }
            match comparer.compare([old, &signature], true, &mut scope.judge) {
                Agreement::Same => continue 'images,
                Agreement::Different => {}
                Agreement::DifferentWhere(gap) => gaps.push(gap),
            }
        }
        // Later images rest on these comparisons too, if they are repeats.
        let own = shapes.len()..if rows.is_empty() {
            shapes.len() + 1
        } else {
            end
        };
        kept.extend(gaps.into_iter().map(|gap| Kept {
            shapes: own.clone(),
            gap,
        }));
        seen.push(signature);
        shapes.push(image);
    }
    for condition in &mut kept {
        condition.shapes.end = condition.shapes.end.min(shapes.len());
    }
    Ok(kept)
}

/// One `translate` of an entry. Images that are one step apart along it differ by `stride` in number.
struct Row {
    stride: usize,
    copies: usize,
}

impl Row {
    fn has_moved(&self, image: usize) -> bool {
        !(image / self.stride).is_multiple_of(self.copies)
    }
}

impl Cover {
    /// Whether some part of it has no image under a shear.
    fn needs_angles_kept(&self) -> bool {
        let shear = AffineMap {
            columns: [Vec2::new(1.into(), 0.into()), Vec2::new(1.into(), 1.into())],
            ratio: None,
            ..AffineMap::translation(Point::origin())
        };
        matches!(self.region, Region::Disc { .. })
            || self
                .all_shapes()
                .any(|shape| shape.mapped(&shear).is_none())
    }
}

/// The image of a whole cover under the `[affine]` table's matrix.
pub(super) fn affine_image(cover: &Cover, table: &Item, scope: &mut Scope) -> Result<Cover> {
    let item = table.only(&["matrix"])?.need("matrix")?;
    let [top, bottom] = item.tuple("two rows, as [[a, b], [c, d]]")?;
    let (top, bottom) = (scope.point(top)?, scope.point(bottom)?);
    let reverses = scope
        .nonzero(&top.cross(&bottom), item, "the matrix flattens the plane")?
        .is_lt();
    let distortions = [
        top.dot(&bottom),
        top.length_squared() - bottom.length_squared(),
    ];
    // A disc is also an ellipse, so a family need not tell at which members the map keeps angles.
    let is_moot = distortions.iter().any(Real::varies) && !cover.needs_angles_kept();
    let keeps_angles = !is_moot && distortions.iter().all(|part| scope.judge.proves_zero(part));
    let map = AffineMap {
        ratio: keeps_angles.then(|| top.length_squared().sqrt()),
        columns: [
            Vec2::new(top.x.clone(), bottom.x.clone()),
            Vec2::new(top.y, bottom.y.clone()),
        ],
        shift: Point::origin(),
        reverses,
    };
    let unfit = |what: &str| {
        let error = Error::input(format!("the image of {what} under this matrix is not one"));
        item.blame(error.with_hint("sectors and round regions allow only turning, mirroring and scaling; a strip needs c = 0 and d > 0"))
    };
    let points = |points: &[Point]| points.iter().map(|point| map.point(point)).collect();
    let region = match &cover.region {
        Region::Plane { periods } => Region::Plane {
            periods: periods.each_ref().map(|period| map.vector(period)),
        },
        Region::Strip { width, period } => {
            if !scope.judge.proves_zero(&bottom.x) || !scope.judge.proves_positive(&bottom.y) {
                return Err(unfit("a strip"));
            }
            Region::Strip {
                width: width * bottom.y,
                period: period * top.x.abs(),
            }
        }
        Region::Polygon(polygons) => {
            let rings = polygons.rings().map(|(ring, is_hole)| Ring {
                vertices: points(ring),
                is_hole,
            });
            Region::Polygon(
                Polygons::new(rings.collect(), &mut scope.judge).map_err(|e| item.blame(e))?,
            )
        }
        Region::Disc { center, radius } => {
            let ratio = map.ratio.as_ref().ok_or_else(|| unfit("a round region"))?;
            Region::Disc {
                center: map.point(center),
                radius: radius * ratio,
            }
        }
    };
    let shapes = cover.all_shapes().map(|shape| {
        shape
            .mapped(&map)
            .ok_or_else(|| unfit(&format!("a {}", shape.kind())))
    });
    let mut image = Cover::new(region, Shapes::Listed(shapes.collect::<Result<_>>()?));
    image.fragment = cover.fragment.as_deref().map(points);
    Ok(image)
}
