//! The floating-point filter against exact arithmetic, and repeats against planted faults.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::filter::raster::{Grid, Relation, SIDE, relation};
use super::*;
use crate::CoverFile;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::filter::{Rect, Scene};
use crate::trusted::geometry::{Corner, Cover, Opening, Shape, Vec2};
use crate::trusted::number::Judge;

fn decimal(digits: i64, exponent: i16) -> Entry {
    Entry::Decimal {
        negative: digits < 0,
        digits: digits.unsigned_abs(),
        exponent,
    }
}

fn over_box(rows: Vec<Row>, [width, height]: [&str; 2]) -> Cover {
    let text = format!(
        "region = {{ kind = 'polygon', vertices = [[0, 0], [{width}, 0], [{width}, {height}], [0, {height}]] }}"
    );
    let region = CoverFile::parse("box", &text).unwrap().region().unwrap();
    ShapeTable {
        rows,
        shared: Vec::new(),
    }
    .over(region)
}

fn random_row(random: &mut ChaCha8Rng) -> Row {
    let mut thousandths = |range: std::ops::Range<i64>| random.random_range(range);
    let center = [
        decimal(thousandths(0..1000), -3),
        decimal(thousandths(0..1000), -3),
    ];
    let (radius, minor) = (
        decimal(thousandths(50..900), -3),
        decimal(thousandths(1..900), -3),
    );
    let (middle, degrees) = (
        decimal(15 * thousandths(-30..30), 0),
        15 * thousandths(1..25),
    );
    let angle = decimal(degrees, 0);
    let opening = Opening::of(
        &crate::trusted::expr::constant("angle", &format!("{degrees} deg")).unwrap(),
        &mut Judge::default(),
    )
    .unwrap();
    match thousandths(0..3) {
        0 => Row::Disc { center, radius },
        1 => Row::Ellipse {
            center,
            semi_axes: [radius, minor],
            rotation: middle,
        },
        _ => Row::Sector {
            apex: center,
            radius,
            middle,
            angle,
            opening,
        },
    }
}

fn holds(shape: &Shape, scene: &Scene, point: Vec2<f64>) -> bool {
    let (corner, mut judge) = (Corner::from(&scene.frame.exact(point)), Judge::default());
    shape.pieces().iter().any(|piece| {
        piece
            .margins(&corner)
            .all(|margin| judge.sign(&margin).unwrap().is_ge())
    })
}

#[test]
fn the_filter_is_right_at_every_zoom() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let cover = over_box(
        (0..60).map(|_| random_row(&mut random)).collect(),
        ["1", "1"],
    );
    let mut painted_pixels = 0;
    for scale in ["1", "1.3"] {
        let scene = Scene::at_scale(
            &cover,
            &crate::trusted::expr::constant("scale", scale).unwrap(),
        )
        .unwrap();
        for (rough, id) in scene.floats.iter().zip(0..) {
            // Bisect towards a point of the outline, and look at ever smaller boxes round it.
            let shape = scene.shape(id);
            let mut inside = scene.frame.local(&shape.centroid()).to_f64();
            let mut outside = &inside + &Vec2::new(random.random_range(-3.0..3.0), 2.0);
            for step in 0..50 {
                let middle = (&inside + &outside).times(&0.5);
                *(if holds(&shape, &scene, middle) {
                    &mut inside
                } else {
                    &mut outside
                }) = middle;
                assert!(rough.outer_box().meets(&Rect::at(inside)));
                assert_ne!(relation(rough, &Rect::at(inside)), Relation::Misses);
                assert_ne!(relation(rough, &Rect::at(outside)), Relation::Holds);
                if step % 10 != 0 {
                    continue;
                }
                let (rect, mut rows) = (Rect::at(inside).padded(0.5f64.powi(step)), [0; SIDE]);
                Grid::new(rect).paint(rough, &mut rows);
                for (row, bits) in rows
                    .iter()
                    .enumerate()
                    .filter(|row| row.0 % 7 == 0 && *row.1 != 0)
                {
                    painted_pixels += 1;
                    let columns = [bits.trailing_zeros(), SIDE as u32 - bits.leading_zeros()];
                    for (column, level) in columns
                        .into_iter()
                        .flat_map(|column| [(column, row), (column, row + 1)])
                    {
                        let at = |axis: usize, steps: f64| {
                            rect.min[axis] + rect.size()[axis] * steps / SIDE as f64
                        };
                        assert!(holds(
                            &shape,
                            &scene,
                            Vec2::new(at(0, column.into()), at(1, level as f64))
                        ));
                    }
                }
            }
        }
    }
    assert!(
        painted_pixels > 2_000,
        "only {painted_pixels} rows were painted"
    );
}

/// Discs of radius 0.5 on a 0.6 by 0.8 grid meet by fours with nothing to spare.
fn tight_grid(change: impl Fn(i64, i64, &mut [i64; 3])) -> Cover {
    let disc = |number: i64| {
        let (i, j) = (number % 21, number / 21);
        let mut numbers = [6 * i, 8 * j, 5].map(|tenths| tenths * 10i64.pow(15));
        change(i, j, &mut numbers);
        let [x, y, radius] = numbers.map(|digits| decimal(digits, -16));
        Row::Disc {
            center: [x, y],
            radius,
        }
    };
    over_box((0..21 * 21).map(disc).collect(), ["12", "16"])
}

#[test]
fn a_repeat_is_only_an_exact_one() {
    let verdict = |cover: Cover| decide(&cover, &Options::default()).unwrap().verdict;
    assert_eq!(verdict(tight_grid(|_, _, _| {})), Verdict::Covered);
    // Opposite discs hold the point where four meet, so a gap takes two neighbours.
    let is_odd = |i, j| (i == 13 || i == 14) && j == 9;
    assert_eq!(
        verdict(tight_grid(
            |i, j, numbers| numbers[2] -= i64::from(is_odd(i, j))
        )),
        Verdict::Gap
    );
    assert_eq!(
        verdict(tight_grid(
            |i, j, numbers| numbers[1] -= i64::from(is_odd(i, j))
        )),
        Verdict::Gap
    );
}
