//! The conformal map's error bounds against GeographicLib's geodesics.

use geographiclib_rs::{DirectGeodesic, Geodesic};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::conformal::{Place, Stereographic};
use super::geodesic::{Ball, offset};
use super::panels::panels;
use super::rings::FloatRing;
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatShape, Rect, Wedge};
use crate::trusted::geometry::Vec2;

/// The point this far east and north of `from`, by geodesic distance and azimuth.
fn travelled(from: Vec2<f64>, offset: Vec2<f64>) -> Vec2<f64> {
    let bearing = offset.x.atan2(offset.y).to_degrees();
    let (lat, lon): (f64, f64) =
        Geodesic::wgs84().direct(from.y, from.x, bearing, offset.x.hypot(offset.y));
    Vec2::new(lon, lat)
}

fn unit(angle: f64) -> Vec2<f64> {
    Vec2::new(angle.cos(), angle.sin())
}

/// Two radians wide, from a direction.
fn wedge(radius: f64, turn: f64) -> Wedge {
    Wedge {
        radius,
        from: unit(turn),
        to: unit(turn + 2.0),
        reflex: false,
    }
}

#[test]
fn true_outlines_lie_within_half_the_error_of_the_mapped_ones() {
    let (mut random, mut mapped) = (ChaCha8Rng::seed_from_u64(3), 0);
    for round in 0..3_000 {
        let center = Vec2::new(
            random.random_range(-180.0..180.0),
            random.random_range(-90.0..=90.0),
        );
        let [away, size] =
            [7e6, 12.7e6].map(|most| most * 10f64.powf(-random.random_range(0.0..2.4f64).powi(2)));
        let (map, turn) = (
            Stereographic::new(center, 1.1),
            random.random_range(0.0..7.0),
        );
        let site = travelled(center, unit(random.random_range(0.0..7.0)).times(&away));
        let axes = [
            unit(turn).times(&size),
            unit(turn).perpendicular().times(&(0.4 * size)),
        ];
        let origin = Vec2::new(0.0, 0.0);
        // A grown sector has its apex behind its site.
        let apex = match round % 2 {
            0 => unit(turn + 1.0).times(&(-0.3 * size)),
            _ => origin,
        };
        let local = match round % 3 {
            0 => FloatShape::disc(origin, size, 0.0),
            1 => FloatShape::ellipse(origin, axes, 0.0),
            _ => FloatShape::sector(apex, wedge(size, turn), 0.0),
        };
        let Some(shape) = map.shape(&Place::at(site), &local) else {
            continue;
        };
        mapped += 1;
        for share in (0..=12).map(|step| f64::from(step) / 12.0) {
            let [u, v] = local.axes();
            let outline = match local.as_wedge() {
                Some(Wedge { from, to, .. }) => [
                    unit(turn + 2.0 * share),
                    from.times(&share),
                    to.times(&share),
                ]
                .map(|p| p.times(&size)),
                _ => [0.0, 2.1, 4.2]
                    .map(|start| unit(start + 2.1 * share))
                    .map(|p| &u.times(&p.x) + &v.times(&p.y)),
            };
            for offset in outline {
                let point = map.forward(&Place::at(travelled(site, &local.center + &offset)));
                let halved = shape.with_error(0.5 * shape.error);
                assert_eq!(
                    relation(&halved, &Rect::at(point)),
                    Relation::Unsure,
                    "{center:?} {site:?} {local:?}"
                );
            }
        }
        let back = map.inverse(map.forward(&Place::at(site)));
        assert!(Place::at(back).angle_to(&Place::at(site)) < 1e-14);
    }
    assert!(mapped > 2_700);
}

#[test]
fn true_edges_lie_within_half_the_error_of_their_chords() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..12 {
        let size = 40.0 * 10f64.powf(-random.random_range(0.0..4.0));
        let south = random.random_range(-90.0..90.0 - size);
        let ring: Vec<_> = (0..3)
            .map(|_| {
                Vec2::new(
                    random.random_range(0.0..size),
                    south + random.random_range(0.0..size),
                )
            })
            .collect();
        let panel = panels(Rect::around(ring.iter().copied()), 0.0).remove(0);
        let border = panel.border(
            &[FloatRing {
                points: ring.clone(),
                is_hole: false,
            }],
            0.0,
        );
        for step in 0..300 {
            let (from, to) = (ring[step % 3], ring[(step + 1) % 3]);
            let point = panel
                .map
                .forward(&Place::at(&from + &(&to - &from).times(&random.random())));
            let is_close = |id: u32| {
                let [from, to] = &border.edges[id as usize];
                (to - from).cross(&(&point - from)).abs()
                    <= 0.5 * border.error * (to - from).length_squared().sqrt()
            };
            assert!(border.any_edge(&Rect::at(point), is_close), "{ring:?}");
        }
    }
}

#[test]
fn a_ball_is_judged_only_as_all_its_points_lie() {
    let (mut random, mut judged) = (ChaCha8Rng::seed_from_u64(5), 0);
    for _ in 0..2_000 {
        let site = Vec2::new(0.0, random.random_range(-90.0..=90.0));
        let (size, turn) = (random.random_range(1e6..2e7), random.random_range(0.0..7.0));
        let local = FloatShape::sector(Vec2::new(0.0, 0.0), wedge(size, turn), 1e-6);
        // Beside an edge, where the site's own plane stretches most.
        let toward = unit(turn + random.random_range(-0.2..0.2));
        let ball = Ball {
            degrees: travelled(site, toward.times(&(size * random.random_range(0.5..1.0)))),
            metres: random.random_range(1e4..5e5),
        };
        let verdict = ball.relation_of(site, &local);
        if verdict == Relation::Unsure {
            continue;
        }
        judged += 1;
        for step in 0..12 {
            let point = travelled(
                ball.degrees,
                unit(0.52 * f64::from(step)).times(&ball.metres),
            );
            let own = relation(&local, &Rect::at(offset(site, point)));
            assert_eq!(own, verdict, "{site:?} {local:?}");
        }
    }
    assert!(judged > 400);
}
