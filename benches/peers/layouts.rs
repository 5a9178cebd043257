//! Seeded layouts over a box, as CSV.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Layout {
    pub csv: String,
    pub size: [f64; 2],
    pub covered: bool,
}

const ROW: f64 = 0.866_025_403_784_438_6;

/// About `count` shapes of the named family.
pub fn layout(family: &str, count: usize) -> Layout {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut between = |low: f64, high: f64| random.random_range(low..high);
    let share = match family {
        "sectors" | "shared edges" | "clustered discs" | "clustered, gaps" => 3,
        "duplicates" => 100,
        _ => 1,
    };
    let side = ((count / share) as f64).sqrt().round().max(3.0) as usize;
    let mut size = [side as f64 - 1.5, ((side - 1) as f64 * ROW).floor()];
    let mut csv = String::from(match family {
        "sectors" | "shared edges" => "x,y,radius,azimuth,fov\n",
        "ellipses" => "x,y,a,b,rotation\n",
        _ => "x,y,radius\n",
    });
    let mut add = |numbers: &[f64], decimals: usize| {
        let cells: Vec<_> = numbers
            .iter()
            .map(|number| format!("{number:.decimals$}"))
            .collect();
        writeln!(csv, "{}", cells.join(",")).unwrap();
    };
    let hubs: Vec<_> = (0..20)
        .map(|_| [between(0.0, size[0]), between(0.0, size[1])])
        .collect();
    for (i, j) in (0..side).flat_map(|j| (0..side).map(move |i| (i, j))) {
        let node = [i as f64 - 0.5 * (j % 2) as f64, j as f64 * ROW];
        let [x, y] = node.map(|part| part + between(-0.05, 0.05));
        let radius = between(0.65, 0.70);
        match family {
            "discs" | "one huge disc" => add(&[x, y, radius], 6),
            "discs, gaps" => add(&[x, y, radius - 0.06], 6),
            "ellipses" => add(&[x, y, radius + 0.1, radius, between(0.0, 180.0)], 6),
            "sectors" => {
                let azimuth = between(0.0, 360.0);
                for turn in [0.0, 120.0, 240.0] {
                    // Set back, so that the three overlap round the node.
                    let (sin, cos) = f64::to_radians(azimuth + turn).sin_cos();
                    add(
                        &[
                            x - 0.1 * sin,
                            y - 0.1 * cos,
                            radius + 0.1,
                            azimuth + turn,
                            125.0,
                        ],
                        6,
                    );
                }
            }
            "shared edges" => {
                let azimuth = between(0.0, 360.0).round();
                for turn in [0.0, 120.0, 240.0] {
                    add(&[x, y, radius, azimuth + turn, 120.0], 6);
                }
            }
            "scattered, gaps" => add(&[between(0.0, size[0]), between(0.0, size[1]), 1.0], 6),
            "clustered discs" | "clustered, gaps" => {
                add(
                    &[
                        x,
                        y,
                        radius
                            - if family == "clustered, gaps" {
                                0.06
                            } else {
                                0.0
                            },
                    ],
                    6,
                );
                for _ in 0..2 {
                    let (hub, spread) = (
                        hubs[between(0.0, 20.0) as usize],
                        between(0.0, 1.0).powi(2) * size[0] / 20.0,
                    );
                    add(
                        &[
                            hub[0] + spread * between(-1.0, 1.0),
                            hub[1] + spread * between(-1.0, 1.0),
                            between(0.1, 0.7),
                        ],
                        6,
                    );
                }
            }
            "duplicates" => (0..100).for_each(|_| add(&[x, y, radius], 6)),
            "heavy overlap" => add(&[x, y, radius * 30.0], 6),
            "tight grid" => add(&[0.6 * i as f64, 0.8 * j as f64, 0.5], 1),
            "one gap of 1e-9" => {
                // Three discs back on their nodes fall 1e-9 short of their common point.
                let (column, row) = (side / 2, side / 4 * 2);
                let planted =
                    [(column, row), (column + 1, row), (column + 1, row + 1)].contains(&(i, j));
                let near = i.abs_diff(column) < 4 && j.abs_diff(row) < 4;
                let [x, y] = if near { node } else { [x, y] };
                add(
                    &[
                        x,
                        y,
                        if planted {
                            3f64.sqrt().recip() - 1e-9
                        } else {
                            radius
                        },
                    ],
                    12,
                );
            }
            _ => panic!("no family {family}"),
        }
    }
    match family {
        "one huge disc" => add(&[0.0, 0.0, 0.7 * size[0]], 6),
        "tight grid" => size = [6, 8].map(|tenths| (tenths * (side - 1)) as f64 / 10.0),
        _ => {}
    }
    Layout {
        csv,
        size,
        covered: !family.contains("gap"),
    }
}
