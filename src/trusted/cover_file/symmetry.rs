//! Shapes made from other shapes: `rotate`, `translate`, `[mirror]` and `[affine]`.

use super::{Item, Scope};
use crate::trusted::geometry::{
    AffineMap, Cover, Lattice, Point, Polygons, Region, Ring, Shape, Shapes, Vec2,
};
use crate::trusted::number::{Judge, Real, power_of_ten};
use crate::{Error, Result};

/// The most images that one entry may have, and the most copies of a fragment in a tile.
const MAX_IMAGES: usize = 720;
/// The most images that `translate` may bring an entry to, where there is no mirror.
const MAX_TRANSLATED: usize = 10_000;
/// The most shapes that a cover file may come to.
const MAX_SHAPES: usize = 1_000_000;
/// Images that agree to this many decimals count once.
const AGREEMENT_DECIMALS: i32 = 100;

/// The maps that carry a fragment to each of its copies in the tile.
pub(crate) struct Mirror {
    pub fragment: Vec<Point>,
    pub maps: Vec<AffineMap>,
}

/// What tells two images apart, free of units: a place, taken up to periods, and a bearing.
struct Signature {
    place: [Real; 2],
    bearing: Vec<Real>,
    rough_place: [f64; 2],
    varies: bool,
}

struct Comparer {
    lattice: Option<Lattice>,
    length: Real,
}

impl Comparer {
    fn new(region: &Region) -> Self {
        Self {
            lattice: Lattice::of(region),
            length: region.area().sqrt(),
        }
    }

    fn signature(&self, point: &Point, bearing: Vec<Real>) -> Signature {
        let place = match &self.lattice {
            Some(lattice) => lattice.coordinates(point),
            None => [&point.x / &self.length, &point.y / &self.length],
        };
        Signature {
            rough_place: place.each_ref().map(|part| match part.varies() {
                true => part.approximate(64).to_f64(),
                false => part.tight_bounds().middle(),
            }),
            varies: place.iter().chain(&bearing).any(Real::varies),
            place,
            bearing,
        }
    }

    fn of_shape(&self, shape: &Shape) -> Signature {
        self.signature(shape.center(), shape.bearing())
    }

    /// Whether two signatures have the same place, or with `wholly` the same bearing too.
    /// Where they vary, what is found at the sample is assumed; that they differ, only if `counts`.
    fn same(&self, [a, b]: [&Signature; 2], wholly: bool, counts: bool, judge: &mut Judge) -> bool {
        let repeats = |axis: usize| {
            self.lattice
                .as_ref()
                .is_some_and(|lattice| axis == 0 || lattice.is_plane)
        };
        let apart = [0, 1].map(|axis| a.rough_place[axis] - b.rough_place[axis]);
        let periods = [0, 1].map(|axis| {
            if repeats(axis) {
                apart[axis].round()
            } else {
                0.0
            }
        });
        let is_far = |axis: usize| {
            (apart[axis] - periods[axis]).abs() > 1e-9 * (1.0 + a.rough_place[axis].abs())
        };
        let is_assumed = counts && (a.varies || b.varies);
        if (is_far(0) || is_far(1)) && !is_assumed {
            return false;
        }
        let shift = |axis: usize| Real::from_f64(periods[axis]).unwrap_or_else(|| 0.into());
        let places =
            [0, 1].map(|axis| (&a.place[axis] - &b.place[axis] - shift(axis), repeats(axis)));
        let bearings = a.bearing.iter().zip(&b.bearing).filter(|_| wholly);
        let differences: Vec<_> = places
            .into_iter()
            .chain(bearings.map(|(a, b)| (a - b, false)))
            .collect();
        let differing: Vec<_> = (differences.iter())
            .filter(|part| !agrees(&part.0, judge))
            .collect();
        if differing.is_empty() {
            return (differences.iter()).all(|part| !part.0.varies() || judge.proves_zero(&part.0));
        }
        if is_assumed && differing.iter().all(|part| part.0.varies()) {
            let gaps = differing.iter().map(|(difference, repeats)| match repeats {
                true => (difference * Real::pi()).sin().square(),
                false => difference.square(),
            });
            judge.assume(&Real::sum(&Vec::from_iter(gaps)), true);
        }
        false
    }
}

/// Whether a difference counts as none, at the sample if it varies.
fn agrees(difference: &Real, judge: &Judge) -> bool {
    if let Some(sign) = judge.guess(difference) {
        return sign.is_eq();
    }
    difference.bounds().lo < 1e-90 && difference.bounds().hi > -1e-90 && {
        let limit = power_of_ten(-2 * AGREEMENT_DECIMALS).into();
        Judge::numeric(384, 8192).proves_at_most(&difference.square(), &limit)
    }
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
        let count = copies.to_f64().round() as usize;
        let (comparer, middle) = (Comparer::new(region), Point::mean(&fragment));
        let (mut maps, mut seen) = (Vec::<AffineMap>::new(), Vec::new());
        let mut waiting =
            std::collections::VecDeque::from([AffineMap::translation(Point::origin())]);
        while let Some(map) = waiting.pop_front() {
            let place = map.point(&middle);
            let bearing = map
                .columns
                .iter()
                .flat_map(|column| [column.x.clone(), column.y.clone()]);
            let signature = comparer.signature(&place, bearing.collect());
            let mut same = |earlier, wholly| {
                comparer.same([earlier, &signature], wholly, true, &mut scope.judge)
            };
            let earlier = seen.iter().find(|earlier| same(earlier, false));
            match earlier.map(|earlier| same(earlier, true)) {
                Some(true) => {}
                None if !region.proves_holds(&place, &mut scope.judge) => {}
                None if maps.len() < count => {
                    waiting.extend(reflections.iter().map(|reflection| map.after(reflection)));
                    seen.push(signature);
                    maps.push(map);
                }
                _ => return Err(misfit()),
            }
        }
        let excess = copies - Real::from(maps.len() as i32);
        if !agrees(&excess, &scope.judge) || (excess.varies() && !scope.judge.proves_zero(&excess))
        {
            return Err(misfit());
        }
        Ok(Self { fragment, maps })
    }
}

/// Adds an entry's shape with its rotated and mirrored images, each distinct one once.
pub(crate) fn add_images(
    shapes: &mut Vec<Shape>,
    shape: Shape,
    entry: &Item,
    mirror: Option<&Mirror>,
    region: &Region,
    scope: &mut Scope,
) -> Result<()> {
    let mut images = vec![shape];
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
        for place in count..copies * count {
            let shift = by.times(&Real::from((place / count) as i32));
            images.push(images[place % count].translated(&shift));
        }
    }
    let mirrored = maps
        .iter()
        .skip(1)
        .flat_map(|map| images.iter().filter_map(|image| image.mapped(map)));
    images.extend(mirrored.collect::<Vec<_>>());
    if images.len() == 1 {
        shapes.append(&mut images);
        return Ok(());
    }
    let (comparer, mut seen) = (Comparer::new(region), Vec::new());
    for image in images {
        let signature = comparer.of_shape(&image);
        let counts = scope.judge.counts_images;
        if !seen
            .iter()
            .any(|old| comparer.same([old, &signature], true, counts, &mut scope.judge))
        {
            seen.push(signature);
            shapes.push(image);
        }
    }
    Ok(())
}

/// The image of a whole cover under the `[affine]` table's matrix.
pub(super) fn affine_image(cover: &Cover, table: &Item, scope: &mut Scope) -> Result<Cover> {
    let item = table.only(&["matrix"])?.need("matrix")?;
    let [top, bottom] = item.tuple("two rows, as [[a, b], [c, d]]")?;
    let (top, bottom) = (scope.point(top)?, scope.point(bottom)?);
    let reverses = scope
        .nonzero(&top.cross(&bottom), item, "the matrix flattens the plane")?
        .is_lt();
    let keeps_angles = scope.judge.proves_zero(&top.dot(&bottom))
        && scope
            .judge
            .proves_zero(&(top.length_squared() - bottom.length_squared()));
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
