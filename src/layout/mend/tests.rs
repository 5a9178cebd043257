use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::grid::side;
use super::*;
use crate::trusted::geometry::{Point, Polygons};
use crate::trusted::number::{Judge, Real};

/// Probes lie on a grid this much finer than the rings'.
const FINE: i64 = 1009;

/// `None` on the line of an edge.
fn winds_round(ring: &GridRing, probe: GridPoint) -> Option<bool> {
    let fine: Vec<_> = ring.points.iter().map(|p| p.map(|c| c * FINE)).collect();
    let mut turns = 0;
    for (&a, &b) in fine.iter().zip(fine.iter().cycle().skip(1)) {
        let side = Some(side([a, b], probe)).filter(|&side| side != 0 || a == b)?;
        if (a[1] <= probe[1]) != (b[1] <= probe[1]) && (side > 0) == (a[1] < b[1]) {
            turns += side;
        }
    }
    Some(turns != 0)
}

/// On a small grid, rings touch, cross, overlap and nest in every way.
#[test]
fn the_union_of_scribbles_is_well_formed_and_holds_the_right_points() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut compared = 0;
    for case in 0..600 {
        let size = [4, 7, 30][case % 3];
        let polygon = |random: &mut ChaCha8Rng| {
            let ring = |number: usize| {
                let width = random.random_range(1..=size);
                let corner = [0; 2].map(|_| random.random_range(0..=size - width));
                let points = (0..random.random_range(1..8))
                    .map(|_| corner.map(|part| part + random.random_range(0..=width)));
                GridRing {
                    points: points.collect(),
                    is_hole: number > 0,
                }
            };
            GridPolygon {
                rings: (0..1 + case % 2).map(ring).collect(),
                feature: 0,
            }
        };
        let polygons: Vec<_> = (0..1 + case % 7).map(|_| polygon(&mut random)).collect();
        let mended = mend(&polygons, &Grid::new(0), |point| point).unwrap();
        let has_islands = mended.flaws.iter().any(|f| f.kind == FlawKind::Island);
        let judge = &mut Judge::default();
        let region = (!mended.rings.is_empty()).then(|| {
            Polygons::new(mended.rings, judge).unwrap_or_else(|e| panic!("{e}: {polygons:?}"))
        });
        for _ in 0..25 {
            let probe = [0; 2].map(|_| random.random_range(0..size * FINE));
            let held: Option<Vec<Vec<bool>>> = (polygons.iter())
                .map(|p| p.rings.iter().map(|r| winds_round(r, probe)).collect())
                .collect();
            let Some(held) = held else { continue };
            let in_lone_hole = held.iter().any(|rings| rings[..] == [false, true]);
            let expected = held.iter().any(|r| r[0] && !r[1..].contains(&true));
            if has_islands && in_lone_hole && !expected {
                continue;
            }
            let [x, y] = probe.map(|part| Real::ratio(part as i32, FINE as i32));
            let holds = |region: &Polygons| region.holds(&Point::new(x, y), judge).unwrap();
            assert_eq!(region.as_ref().is_some_and(holds), expected, "{polygons:?}");
            compared += usize::from(expected);
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn each_hole_follows_its_own_shell() {
    let square = |low: i64, high: i64, is_hole| {
        let points = vec![[low, low], [high, low], [high, high], [low, high]];
        GridRing { points, is_hole }
    };
    // An island with a pond, in a lake; the last square overlaps the first, so all is traced.
    let rings = vec![
        square(3, 7, false),
        square(4, 6, true),
        square(0, 10, false),
        square(2, 8, true),
        square(9, 12, false),
    ];
    let joined = union_of_decimals(rings, 1).unwrap();
    let lowest = |ring: &Ring| {
        ring.vertices
            .iter()
            .map(|v| v.x.to_f64())
            .fold(9.0, f64::min)
    };
    let found: Vec<_> = (joined.iter())
        .map(|ring| ((lowest(ring) * 10.0).round(), ring.is_hole))
        .collect();
    assert_eq!(
        found,
        [(3.0, false), (4.0, true), (0.0, false), (2.0, true)]
    );
}
