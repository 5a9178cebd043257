//! Every gap, with an outline from the overlay and a witness from the prover.

mod geojson;
mod removable;

use geo::{Area, Contains, InteriorPoint, MultiPolygon, Polygon};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::Vec2;
use crate::overlay::{Bracket, Fit, Lens, rings, tile_area};
use crate::place::{Rect, Scene};
use crate::prove::{Budget, Options, Patch, Witness, hairline_witnesses, sift, witness_close_to};
pub(crate) use geojson::geojson;
pub(crate) use removable::{Removable, removable};

/// The sides of a whole circle's polygon; with very many shapes at once, fewer.
const SEGMENTS: [usize; 2] = [512, 64];
const MANY_SHAPES: usize = 2_000;

pub(crate) struct Gap {
    /// The outline and its holes in the scene's frame. They contain the gap, to the polygons' error.
    pub rings: Vec<Vec<Vec2<f64>>>,
    /// As a share of the tile.
    pub share: Bracket,
    pub witness: Witness,
    /// The witness in the scene's frame.
    pub place: Vec2<f64>,
}

/// Patches that touch one another, to be overlaid together.
struct Cluster {
    patches: Vec<Patch>,
    lens: Lens,
    ids: Vec<u32>,
}

fn clusters(scene: &Scene, k: usize, patches: Vec<Patch>) -> Vec<Cluster> {
    let boxes = patches.iter().enumerate().map(|(number, patch)| {
        GeomWithData::new(
            Rectangle::from_corners(patch.rect.min, patch.rect.max),
            number,
        )
    });
    let index = RTree::bulk_load(boxes.collect());
    let mut unclaimed: Vec<_> = patches.into_iter().map(Some).collect();
    let mut clusters = Vec::new();
    for first in 0..unclaimed.len() {
        let (mut members, mut next): (Vec<_>, _) =
            (unclaimed[first].take().into_iter().collect(), 0);
        while let Some(Rect { min, max }) = members.get(next).map(|patch| patch.rect.padded(1e-14))
        {
            let mut touching: Vec<_> = index
                .locate_in_envelope_intersecting(AABB::from_corners(min, max))
                .map(|item| item.data)
                .collect();
            touching.sort_unstable();
            members.extend(
                touching
                    .into_iter()
                    .filter_map(|number| unclaimed[number].take()),
            );
            next += 1;
        }
        if !members.is_empty() {
            let mut ids: Vec<_> = members
                .iter()
                .flat_map(|patch| patch.candidates.iter().copied())
                .collect();
            ids.sort_unstable();
            ids.dedup();
            let rect = members
                .iter()
                .map(|patch| patch.rect)
                .fold(Rect::EMPTY, Rect::union);
            let crowded = ids.len() * k > MANY_SHAPES || scene.roughs.len() > 50 * MANY_SHAPES;
            clusters.push(Cluster {
                lens: Lens::over(rect, SEGMENTS[usize::from(crowded)]),
                patches: members,
                ids,
            });
        }
    }
    clusters
}

impl Cluster {
    fn uncovered(&self, scene: &Scene, k: usize, fit: Fit) -> MultiPolygon {
        let boxes: Vec<_> = self
            .patches
            .iter()
            .map(|patch| (patch.part, patch.rect))
            .collect();
        self.lens.uncovered(scene, &boxes, &self.ids, k, fit)
    }

    fn gaps(
        &self,
        scene: &Scene,
        options: &Options,
        hairlines: &[(Witness, Vec2<f64>)],
        tile: f64,
    ) -> Vec<Gap> {
        let [outer, inner] =
            [Fit::Inscribed, Fit::Circumscribed].map(|fit| self.uncovered(scene, options.k, fit));
        let cores: Vec<_> = inner
            .iter()
            .filter_map(|core| Some((core.interior_point()?, core.unsigned_area())))
            .collect();
        let cores = RTree::bulk_load(
            cores
                .iter()
                .map(|(point, area)| GeomWithData::new([point.x(), point.y()], *area))
                .collect(),
        );
        let gap = |outline: &Polygon| {
            let rings: Vec<Vec<_>> = rings(outline).collect();
            let Rect { min, max } = rings[0]
                .iter()
                .map(|&point| Rect::at(point))
                .fold(Rect::EMPTY, Rect::union);
            let holds = |[x, y]: [f64; 2]| outline.contains(&geo::Point::new(x, y));
            let mut own: Vec<_> = cores
                .locate_in_envelope_intersecting(AABB::from_corners(min, max))
                .filter(|core| holds(*core.geom()))
                .collect();
            own.sort_by(|a, b| b.data.total_cmp(&a.data));
            let prove = |core: &&GeomWithData<[f64; 2], f64>| {
                let place = self
                    .lens
                    .in_frame(&Vec2::new(core.geom()[0], core.geom()[1]));
                let blur = (core.data * self.lens.area_scale()).sqrt();
                Some((witness_close_to(scene, options.k, place, blur)?, place))
            };
            let in_box = Rect::at(self.lens.in_frame(&Vec2::new(min[0], min[1])))
                .union(Rect::at(self.lens.in_frame(&Vec2::new(max[0], max[1]))));
            let hairline = || {
                hairlines
                    .iter()
                    .find(|found| in_box.padded(1e-13).meets(&Rect::at(found.1)))
                    .cloned()
            };
            let (witness, place) = own.iter().take(3).find_map(prove).or_else(hairline)?;
            let share = |area: f64| area * self.lens.area_scale() / tile;
            let share = Bracket {
                low: share(own.iter().fold(0.0, |sum, core| sum + core.data)),
                high: share(outline.unsigned_area()),
            };
            let rings = rings
                .iter()
                .map(|ring| ring.iter().map(|point| self.lens.in_frame(point)).collect())
                .collect();
            Some(Gap {
                rings,
                share,
                witness,
                place,
            })
        };
        let mut gaps: Vec<_> = outer.iter().filter_map(gap).collect();
        // A gap that snapping has closed is given as its witness alone.
        for (witness, place) in hairlines {
            let lists = |gap: &Gap| {
                gap.rings
                    .iter()
                    .flatten()
                    .fold(Rect::at(gap.place), |rect, &p| rect.union(Rect::at(p)))
                    .padded(1e-13)
                    .meets(&Rect::at(*place))
            };
            if !gaps.iter().any(lists) {
                gaps.push(Gap {
                    rings: Vec::new(),
                    share: Bracket {
                        low: 0.0,
                        high: 0.0,
                    },
                    witness: witness.clone(),
                    place: *place,
                });
            }
        }
        gaps
    }
}

/// The gaps in the tile, largest first. `None` if the time ran out.
pub(crate) fn find(scene: &Scene, options: &Options) -> Option<Vec<Gap>> {
    let (mut patches, mut closed): (Vec<_>, Vec<_>) = sift(scene, options.k)
        .into_iter()
        .partition(|patch| patch.opening.is_some());
    let found = hairline_witnesses(scene, options, &mut closed);
    let located = |witness: Witness| {
        let place = scene.frame.local(&witness.point()).to_f64();
        (witness, place)
    };
    let hairlines: Vec<_> = found.into_iter().map(located).collect();
    patches.append(&mut closed);
    let tile = tile_area(scene);
    let clusters = clusters(scene, options.k, patches);
    let places = RTree::bulk_load(
        hairlines
            .iter()
            .enumerate()
            .map(|(at, found)| GeomWithData::new([found.1.x, found.1.y], at))
            .collect(),
    );
    let gaps = clusters.par_iter().map(|cluster| {
        Budget(options).check(0).ok()?;
        let near = |patch: &Patch| {
            places
                .locate_in_envelope_intersecting(AABB::from_corners(patch.rect.min, patch.rect.max))
                .map(|item| item.data)
        };
        let mut own: Vec<_> = cluster.patches.iter().flat_map(near).collect();
        own.sort_unstable();
        Some(
            cluster.gaps(
                scene,
                options,
                &own.iter()
                    .map(|&at| hairlines[at].clone())
                    .collect::<Vec<_>>(),
                tile,
            ),
        )
    });
    let mut gaps: Vec<_> = gaps
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect();
    gaps.sort_by(|a, b| b.share.high.total_cmp(&a.share.high));
    Budget(options).check(0).ok().map(|()| gaps)
}

/// The uncovered share of the tile. `None` if the time ran out.
pub(crate) fn uncovered_share(scene: &Scene, options: &Options) -> Option<Bracket> {
    let (tile, mut patches) = (tile_area(scene), sift(scene, options.k));
    // A tight grid has a speck at every meeting point: count each whole rather than overlay it.
    let area = |patch: &Patch| patch.rect.size()[0] * patch.rect.size()[1] / tile;
    let crowded = patches.len() > 10 * MANY_SHAPES;
    let specks = patches.extract_if(.., |patch| {
        crowded && patch.opening.is_none() && area(patch) < 1e-10
    });
    let specks = Bracket {
        low: 0.0,
        high: specks.map(|patch| area(&patch)).sum(),
    };
    let shares = clusters(scene, options.k, patches)
        .into_par_iter()
        .map(|cluster| {
            Budget(options).check(0).ok()?;
            let share = |fit| {
                cluster.uncovered(scene, options.k, fit).unsigned_area() * cluster.lens.area_scale()
                    / tile
            };
            // Snapping may close a hairline as long as the cluster.
            Some([
                share(Fit::Circumscribed),
                share(Fit::Inscribed) + 1e-8 * cluster.lens.area_scale() / tile,
            ])
        });
    let shares = shares.collect::<Option<Vec<_>>>()?;
    Some(shares.iter().fold(specks, |sum, [low, high]| Bracket {
        low: sum.low + low,
        high: sum.high + high,
    }))
}

/// A share of the tile as an area in the cover's units, with six digits or so.
pub(crate) fn area_of(share: Bracket, scene: &Scene) -> Option<crate::Enclosure> {
    let tile = scene.cover.region.area().enclose_within(64).middle();
    let [low, high] = [share.low.min(share.high), share.high].map(|share| tile.clone() * share);
    let decimals =
        (7.0 - f64::from(high.get_exp().unwrap_or(0)) * std::f64::consts::LOG10_2).max(0.0);
    Some(crate::Enclosure::new(
        &low.to_rational()?,
        &high.to_rational()?,
        decimals as u32,
    ))
}
