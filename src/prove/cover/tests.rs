//! Figures that no cover file can write, through the code that works from the description.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::figure::Figure;
use super::stencil::Stencil;
use crate::prove::Options;
use crate::prove::area::assess;
use crate::prove::filter::raster::{Grid, Relation, SIDE, relation};
use crate::prove::filter::{Border, BoxIndex, FloatScene, FloatShape, Frame, Rect};
use crate::prove::overlay::{Fit, Window, uncovered};
use crate::prove::sample::Gauge;
use crate::trusted::geometry::{Line, Point, Vec2};
use crate::trusted::number::{Judge, Real};

/// The frame's unit. Figures stand at its origin.
const UNIT: f64 = 8.0;

struct Case {
    figure: Figure<Real>,
    area: f64,
    /// Points of its outline.
    rim: Vec<[f64; 2]>,
}

fn point([x, y]: [i32; 2]) -> Point {
    Vec2::new(x.into(), y.into())
}

fn side(from: [i32; 2], to: [i32; 2]) -> Line {
    let line = Line::through(&point(from), &point(to));
    line.map(|part| part / line.normal.length_squared().sqrt())
}

fn polygon(corners: &[[i32; 2]]) -> Vec<Line> {
    let ends = corners.iter().zip(corners.iter().cycle().skip(1));
    ends.map(|(&from, &to)| side(from, to)).collect()
}

fn figure(axes: [[i32; 2]; 2], polygons: Vec<Vec<Line>>) -> Figure<Real> {
    Figure {
        kind: "figure",
        is_circle: axes == [[axes[0][0], 0], [0, axes[0][0]]],
        axes: axes.map(point),
        stencil: Stencil::new(polygons),
        outline: Vec::new(),
        centroid: Point::origin(),
        area: 1.into(),
    }
}

/// A square less one corner, as a fan and as two boxes; an ellipse less a cap; and a disc whose
/// pieces reach past its arc.
fn cases() -> Vec<Case> {
    let corners = [[-2, -2], [2, -2], [2, 1], [1, 1], [1, 2], [-2, 2]];
    let triangle = |at: usize| polygon(&[[0, 0], corners[at], corners[(at + 1) % 6]]);
    let boxes = [
        [[-2, -2], [2, -2], [2, 1], [-2, 1]],
        [[-2, 1], [1, 1], [1, 2], [-2, 2]],
    ];
    let notched = |polygons| Case {
        figure: figure([[3, 0], [0, 3]], polygons),
        area: 15.0,
        rim: vec![
            [2.0, 0.3],
            [1.5, 1.0],
            [1.0, 1.5],
            [1.0, 1.0],
            [-1.0, 2.0],
            [-2.0, -2.0],
        ],
    };
    // What a chord half way out cuts from the unit disc.
    let cap = PI / 3.0 - 0.75f64.sqrt() / 2.0;
    vec![
        notched((0..6).map(triangle).collect()),
        notched(boxes.map(|corners| polygon(&corners)).into()),
        Case {
            figure: figure([[4, 0], [1, 2]], vec![vec![side([1, 1], [0, 1])]]),
            area: 8.0 * (PI - cap),
            rim: vec![[4.0, 0.0], [-1.0, -2.0], [3.0, 1.0], [-2.0, 1.0]],
        },
        Case {
            figure: figure(
                [[2, 0], [0, 2]],
                vec![
                    polygon(&[[-3, -1], [0, -1], [0, 1], [-3, 1]]),
                    polygon(&[[0, -1], [3, -1], [3, 1], [0, 1]]),
                ],
            ),
            area: 4.0 * (PI - 2.0 * cap),
            rim: vec![[2.0, 0.0], [-2.0, 0.0], [0.0, 1.0], [1.0, -1.0]],
        },
    ]
}

impl Case {
    fn floats(&self) -> FloatShape {
        let frame = Frame {
            origin: Point::origin(),
            unit: (UNIT as i32).into(),
        };
        FloatShape::of_figure(&Point::origin(), &self.figure, &frame)
    }

    fn rim(&self) -> impl Iterator<Item = Vec2<f64>> {
        self.rim.iter().map(|&[x, y]| Vec2::new(x, y).over(&UNIT))
    }

    /// By exact arithmetic.
    fn holds(&self, at: Vec2<f64>) -> bool {
        let (at, mut judge) = (
            at.map(|part| Real::from_f64(part * UNIT).unwrap()),
            Judge::default(),
        );
        let mut is_met = |margin: Real| judge.sign(&margin).unwrap().is_ge();
        let [u, v] = &self.figure.axes;
        is_met(u.cross(v).square() - at.cross(v).square() - u.cross(&at).square())
            && (self.figure.stencil.polygons())
                .any(|sides| sides.iter().all(|side| is_met(side.value_at(&at))))
    }
}

#[test]
fn the_filter_is_right_about_any_figure() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in cases() {
        let (rough, mut held, mut missed, mut painted) = (case.floats(), 0, 0, 0);
        for (rim, zoom) in case
            .rim()
            .flat_map(|rim| [3, 20, 38, 44].map(|zoom| (rim, zoom)))
        {
            let (rect, mut rows) = (Rect::at(rim).padded(0.5f64.powi(zoom)), [0; SIDE]);
            let corner = |column: usize, row: usize| {
                let at = |axis: usize, steps: usize| {
                    rect.min[axis] + rect.size()[axis] * steps as f64 / SIDE as f64
                };
                Vec2::new(at(0, column), at(1, row))
            };
            Grid::new(rect).paint(&rough, &mut rows);
            for _ in 0..40 {
                let [column, row] = [0; 2].map(|_| random.random_range(0..SIDE));
                let pixel = Rect::around([corner(column, row), corner(column + 1, row + 1)]);
                let truth = pixel.corners().map(|corner| case.holds(corner));
                let (found, is_painted) = (relation(&rough, &pixel), rows[row] >> column & 1 == 1);
                assert!(
                    truth == [true; 4] || (found != Relation::Holds && !is_painted),
                    "{pixel:?}"
                );
                assert!(
                    truth == [false; 4]
                        || (found != Relation::Misses && rough.outer_box().meets(&pixel)),
                    "{pixel:?}"
                );
                held += usize::from(found == Relation::Holds);
                missed += usize::from(found == Relation::Misses);
                painted += usize::from(is_painted);
            }
        }
        assert!(
            held.min(missed).min(painted) > 80,
            "{held} {missed} {painted}"
        );
    }
}

#[test]
fn the_tracer_and_the_overlay_measure_any_figure() {
    let tile = Rect::at(Vec2::new(0.0, 0.0)).padded(0.75);
    let corners = tile.corners();
    let border = Border::new(
        (0..4)
            .map(|at| [corners[at], corners[(at + 1) % 4]])
            .collect(),
        0.0,
    );
    for case in cases() {
        let left = 2.25 - case.area / (UNIT * UNIT);
        // Pieces of one shape count once, so two shapes hold nothing three times.
        for (k, expected) in [(1, left), (2, left), (3, 2.25)] {
            let shapes = [case.floats(), case.floats()];
            let index = BoxIndex::new(shapes.iter().map(FloatShape::outer_box));
            let scene = FloatScene {
                shapes: &shapes,
                index: &index,
                border: &border,
                k,
            };
            let found = assess(scene, 2.25, |_| {}, &Options::default())
                .unwrap()
                .uncovered;
            assert!(
                found.lo <= expected && expected <= found.hi && found.hi - found.lo < 1e-7,
                "{found:?} {expected}"
            );
        }
        let window = Window::over(tile, 1024);
        let region = corners.map(|corner| window.local(&corner)).into();
        let bare = uncovered(
            vec![region],
            vec![window.pieces(&case.floats(), Fit::Inscribed)],
            1,
        );
        assert!((geo::Area::unsigned_area(&bare) * window.area_scale() - left).abs() < 1e-5);
    }
}

#[test]
fn the_need_is_the_growth_that_brings_the_outline_to_a_point() {
    for case in cases() {
        let gauge = Gauge::rough(&case.floats());
        for (rim, growth) in case
            .rim()
            .flat_map(|rim| [0.5, 1.0, 3.0].map(|growth| (rim, growth)))
        {
            let need = gauge.slope_at(&rim.times(&growth)).need;
            assert!(
                (need - growth).abs() < 1e-12,
                "{rim:?}: {need}, not {growth}"
            );
        }
    }
}

#[test]
fn a_similar_figure_holds_the_images_of_its_points() {
    let (center, turn) = (Vec2::new(0.3, -0.1), Vec2::new(0.6, 0.8));
    let turned =
        |vector: &Vec2<f64>| &turn.times(&vector.x) + &turn.perpendicular().times(&vector.y);
    for case in cases() {
        let image = case.floats().similar(center, &turned, 0.5, 1e-12);
        for rim in case.rim() {
            let at = |share: f64| {
                relation(
                    &image,
                    &Rect::at(&center + &turned(&rim).times(&(0.5 * share))),
                )
            };
            assert_ne!(at(0.999), Relation::Misses);
            assert_eq!(at(1.001), Relation::Misses);
        }
    }
}
