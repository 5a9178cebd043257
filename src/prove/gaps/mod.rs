//! Every gap, with an outline from the overlay and a witness from the prover.

mod area;
mod cluster;
mod geojson;
mod removable;

use geo::{Contains, InteriorPoint, Polygon};
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::prove::filter::{Rect, Scene};
use crate::prove::overlay::{Bracket, Fit, rings, tile_area, unsnapped_area};
use crate::prove::{
    Budget, Options, Patch, Witness, hairline_witnesses, open_patches, witness_close_to,
};
use crate::trusted::geometry::Vec2;
pub(crate) use area::{area_of, uncovered_share};
use cluster::{Cluster, clusters, segments_for};
pub(crate) use geojson::geojson;
pub use removable::Removable;
pub(crate) use removable::removable;

/// The sides that all polygons may have together.
const SIDES: usize = 16_000_000;

pub(crate) struct Gap {
    /// The outline and its holes in the scene's frame. They contain the gap, to the polygons' error.
    pub rings: Vec<Vec<Vec2<f64>>>,
    /// As a share of the tile.
    pub share: Bracket,
    pub witness: Witness,
    /// The witness in the scene's frame.
    pub place: Vec2<f64>,
}

/// A witness with its place in the scene's frame.
type Located = (Witness, Vec2<f64>);

struct Finder<'a> {
    scene: &'a Scene<'a>,
    options: &'a Options,
    tile: f64,
    /// The witnesses of patches that show no plain opening.
    hairlines: RTree<GeomWithData<[f64; 2], Witness>>,
}

impl Gap {
    /// Holds the outline and the witness.
    pub fn outer_box(&self) -> Rect {
        Rect::around(self.rings.iter().flatten().copied().chain([self.place]))
    }
}

/// The gaps in the tile, largest first. `None` if the time ran out.
pub(crate) fn find(scene: &Scene, options: &Options) -> Option<Vec<Gap>> {
    let (mut patches, mut closed): (Vec<_>, Vec<_>) = open_patches(scene, options.k)
        .into_iter()
        .partition(|patch| patch.opening.is_some());
    let hairlines = hairline_witnesses(scene, options, &mut closed)
        .into_iter()
        .map(|witness| {
            let (witness, place) = located(scene, witness);
            GeomWithData::new([place.x, place.y], witness)
        });
    let finder = Finder {
        scene,
        options,
        tile: tile_area(scene),
        hairlines: RTree::bulk_load(hairlines.collect()),
    };
    patches.append(&mut closed);
    let segments = segments_for(&patches, SIDES);
    let gaps = clusters(patches, segments).into_par_iter().map(|cluster| {
        Budget(options)
            .check(0)
            .ok()
            .map(|()| finder.gaps(&cluster))
    });
    let mut gaps: Vec<_> = gaps
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect();
    gaps.sort_by(|a, b| b.share.high.total_cmp(&a.share.high));
    Budget(options).check(0).ok().map(|()| gaps)
}

fn located(scene: &Scene, witness: Witness) -> Located {
    let place = scene.frame.local(&witness.point()).to_f64();
    (witness, place)
}

impl Finder<'_> {
    fn hairlines_in(&self, Rect { min, max }: Rect) -> impl Iterator<Item = Located> {
        let found = self
            .hairlines
            .locate_in_envelope_intersecting(AABB::from_corners(min, max));
        found.map(|item| (item.data.clone(), Vec2::new(item.geom()[0], item.geom()[1])))
    }

    fn gaps(&self, cluster: &Cluster) -> Vec<Gap> {
        let [outer, inner] = [Fit::Inscribed, Fit::Circumscribed]
            .map(|fit| cluster.uncovered(self.scene, self.options.k, fit));
        let core = |core: &Polygon| {
            Some(GeomWithData::new(
                core.interior_point()?.into(),
                unsnapped_area(core)[0],
            ))
        };
        let cores = RTree::bulk_load(
            inner
                .iter()
                .filter_map(core)
                .filter(|core| core.data > 0.0)
                .collect(),
        );
        let outlines = outer.0.par_iter();
        let mut gaps: Vec<_> = outlines
            .filter_map(|outline| self.gap(cluster, outline, &cores))
            .collect();
        // A gap that snapping has closed is given as its witness alone.
        for (witness, place) in cluster
            .patches
            .iter()
            .flat_map(|patch| self.hairlines_in(patch.rect))
        {
            if !gaps
                .iter()
                .any(|gap| gap.outer_box().padded(1e-13).meets(&Rect::at(place)))
            {
                gaps.push(Gap {
                    rings: Vec::new(),
                    share: Bracket {
                        low: 0.0,
                        high: 0.0,
                    },
                    witness,
                    place,
                });
            }
        }
        gaps
    }

    /// What inscribed polygons leave is a gap if a witness is found in it. `cores` has a point
    /// and the area of each piece that even circumscribed ones leave.
    fn gap(
        &self,
        cluster: &Cluster,
        outline: &Polygon,
        cores: &RTree<GeomWithData<[f64; 2], f64>>,
    ) -> Option<Gap> {
        let window = &cluster.window;
        let rings: Vec<Vec<_>> = rings(outline).collect();
        let Rect { min, max } = Rect::around(rings[0].iter().copied());
        let holds = |point: [f64; 2]| outline.contains(&geo::Point::from(point));
        let mut own: Vec<_> = cores
            .locate_in_envelope_intersecting(AABB::from_corners(min, max))
            .filter(|core| holds(*core.geom()))
            .collect();
        own.sort_by(|a, b| b.data.total_cmp(&a.data));
        let in_core = |core: &&GeomWithData<[f64; 2], f64>| {
            let place = window.in_frame(&Vec2::new(core.geom()[0], core.geom()[1]));
            let blur = (core.data * window.area_scale()).sqrt();
            Some((
                witness_close_to(self.scene, self.options.k, place, blur)?,
                place,
            ))
        };
        let rings: Vec<Vec<_>> = rings
            .iter()
            .map(|ring| ring.iter().map(|point| window.in_frame(point)).collect())
            .collect();
        let rect = Rect::around(rings[0].iter().copied()).padded(1e-13);
        let is_own = |found: &Located| {
            let Vec2 { x, y } = window.local(&found.1);
            holds([x, y])
        };
        let (witness, place) = (own.iter().take(3).find_map(in_core))
            .or_else(|| self.hairlines_in(rect).next())
            .or_else(|| self.search(cluster, rect).find(is_own))?;
        let share = |area: f64| area * window.area_scale() / self.tile;
        let share = Bracket {
            low: share(own.iter().fold(0.0, |sum, core| sum + core.data)),
            high: share(unsnapped_area(outline)[1]),
        };
        Some(Gap {
            rings,
            share,
            witness,
            place,
        })
    }

    /// Witnesses near a box, for a gap too thin for polygons that shares its patch with another.
    fn search(&self, cluster: &Cluster, rect: Rect) -> impl Iterator<Item = Located> {
        let near = cluster
            .patches
            .iter()
            .filter(|patch| patch.rect.padded(-1e-14).meets(&rect));
        let mut patches = near
            .map(|patch| Patch {
                rect: patch.rect.intersection(rect),
                opening: None,
                ..patch.clone()
            })
            .collect();
        let found = hairline_witnesses(self.scene, self.options, &mut patches);
        found
            .into_iter()
            .map(|witness| located(self.scene, witness))
    }
}
