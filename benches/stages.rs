//! Each stage alone, on E3(6,2), and the polygon union against geo-booleanop.

mod timing;

use covercert::place::Scene;
use covercert::prove::{Options, bound, decide};
use covercert::{CoverFile, certify, check, draw, integrate, overlay, sample};
use geo_booleanop::boolean::BooleanOp;
use geo_types_06::{MultiPolygon, Polygon};
use timing::Table;

fn stages(table: &Table) {
    let text = include_str!("../tests/data/cases/e3-6-2.toml");
    let read = || {
        let mut file = CoverFile::parse("e3-6-2", text).unwrap();
        file.set("phi", "2*atan(77/500)").unwrap();
        file
    };
    let (file, options) = (read(), Options::default());
    let cover = file.cover().unwrap();
    let (scene, found) = (
        Scene::new(&cover).unwrap(),
        bound(&cover, 30, &options).unwrap().unwrap(),
    );
    let certificate = certify::bound(&file, &found, &options).unwrap().unwrap();
    table.time("read", || drop(read().cover().unwrap()));
    table.time("place", || drop(Scene::new(&cover).unwrap()));
    table.time("sample", || {
        assert!(sample::neediest_point(&scene, 1, 1_000, 0).is_some())
    });
    table.time("overlay", || {
        assert!(overlay::uncovered_share(&scene, 1, 64).low < 1e-6)
    });
    table.time("prove exactly", || drop(decide(&cover, &options).unwrap()));
    table.time("bound", || drop(bound(&cover, 30, &options).unwrap()));
    table.time("integrate", || {
        drop(integrate::density(&cover, 30).unwrap())
    });
    table.time("check", || {
        drop(check::check(certificate.as_bytes()).unwrap())
    });
    table.time("draw", || {
        drop(draw::svg(&cover, &Default::default(), &options).unwrap())
    });
}

/// Twenty-five discs in general position, as 64-gons.
fn unions(table: &Table) {
    let centres: Vec<_> = (0..25)
        .map(|n| [n % 5, n / 5].map(|k| f64::from(k) + 0.1 * f64::from(n * n + k).sin()))
        .collect();
    let discs: String = centres
        .iter()
        .map(|[x, y]| format!("[[disc]]\ncenter = [{x}, {y}]\nradius = 0.7\n"))
        .collect();
    let text = format!(
        "region = {{ kind = 'polygon', vertices = [[0, 0], [4, 0], [4, 4], [0, 4]] }}\n{discs}"
    );
    let cover = CoverFile::parse("discs", &text).unwrap().cover().unwrap();
    let scene = Scene::new(&cover).unwrap();
    let polygon = |[x, y]: &[f64; 2], radius: f64| {
        let corners =
            (0..64).map(|step| (f64::from(step) * std::f64::consts::TAU / 64.0).sin_cos());
        Polygon::new(
            corners
                .map(|(sin, cos)| (x + radius * cos, y + radius * sin))
                .collect::<Vec<_>>()
                .into(),
            Vec::new(),
        )
    };
    let union = |radius| {
        centres
            .iter()
            .fold(MultiPolygon(Vec::new()), |all, centre| {
                all.union(&polygon(centre, radius))
            })
    };
    table.time("inner and outer union, geo", || {
        overlay::uncovered_share(&scene, 1, 64)
    });
    table.time("inner and outer union, geo-booleanop", || {
        [0.7, 0.701].map(union)
    });
}

fn main() {
    let table = Table::start();
    stages(&table);
    unions(&table);
}
