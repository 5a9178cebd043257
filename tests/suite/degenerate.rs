//! Layouts at the edge of what floats can see still get a verdict, and a certificate for it.

use covercert::prove::{Verdict, decide};
use covercert::read::table::Layout;
use covercert::{CoverFile, certify};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::k_fold;

const SQUARE: &str = "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))";

fn table_verdict(table: &str, region: &str, k: usize) -> Verdict {
    let layout = Layout::read(
        ("table", table.into()),
        ("region", region.into()),
        &Default::default(),
    );
    decide(&layout.unwrap().cover, &k_fold(k)).unwrap().verdict
}

/// The verdict, once its certificate has been written, which checks it.
fn certified(text: &str, k: usize) -> Verdict {
    let (file, options) = (CoverFile::parse("layout", text).unwrap(), k_fold(k));
    let decision = decide(&file.cover().unwrap(), &options).unwrap();
    let certificate = certify::decision(&file, &decision, 6, &options);
    assert!(
        matches!(certificate, Ok(Ok(_))),
        "{certificate:?}\nk = {k}\n{text}"
    );
    decision.verdict
}

#[test]
fn a_nearly_full_sector_leaves_a_gap() {
    for nines in [12, 20, 22, 37, 60, 300] {
        for start in [309, 0, 45] {
            let fov = format!("359.{}", "9".repeat(nines));
            let table = format!("x,y,radius,start,fov\n3,3.5,12,{start},{fov}\n");
            assert_eq!(table_verdict(&table, SQUARE, 1), Verdict::Gap, "{table}");
        }
        for region in [
            "kind = 'disc', center = [1, 0], radius = 2",
            "kind = 'polygon', vertices = [[-1, -1], [3, 0], [0, 2]]",
        ] {
            let sector = format!(
                "apex = [0, 0], radius = 5, start = '10 deg', angle = '(360 - 1e-{nines}) deg'"
            );
            let text = format!("region = {{ {region} }}\nsector = [{{ {sector} }}]");
            assert_eq!(certified(&text, 1), Verdict::Gap, "{text}");
        }
    }
}

#[test]
fn a_verdict_does_not_depend_on_the_distance_from_the_origin() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for round in 0..8 {
        let discs: Vec<_> = (0..40)
            .map(|_| [0..10, 0..10, 2..5].map(|range| rng.random_range(range)))
            .collect();
        let verdict = |zeros: usize| {
            let far = |part: i32| format!("3{}{part}", "0".repeat(zeros));
            let rows = discs
                .iter()
                .map(|&[x, y, r]| format!("{},{},{r}\n", far(x), far(y)));
            let ring = |corners: &[[i32; 2]]| {
                let corners = corners
                    .iter()
                    .chain(&corners[..1])
                    .map(|&[x, y]| format!("{} {}", far(x), far(y)));
                corners.collect::<Vec<_>>().join(", ")
            };
            let region = format!(
                "POLYGON(({}), ({}))",
                ring(&[[1, 1], [9, 1], [9, 9], [1, 9]]),
                ring(&[[1, 5], [5, 3], [5, 7]])
            );
            table_verdict(
                &format!("x,y,radius\n{}", rows.collect::<String>()),
                &region,
                1 + round % 3,
            )
        };
        let near = verdict(3);
        assert!(matches!(near, Verdict::Gap | Verdict::Covered));
        for zeros in [13, 16, 19, 21, 23, 40, 200] {
            assert_eq!(verdict(zeros), near, "round {round}, {zeros} zeros");
        }
    }
}

/// Shapes on a coarse grid, so that outlines often touch and coincide.
fn grid_layout(rng: &mut ChaCha8Rng) -> String {
    let regions = [
        "kind = 'polygon'\nvertices = [[0, 0], [4, 0], [4, 4], [0, 4]]",
        "kind = 'polygon'\nvertices = [[0, 0], [4, 0], [4, 4], [0, 4]]\nholes = [[[0, 2], [2, 1], [2, 3]]]",
        "kind = 'polygon'\nvertices = [[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]",
        "kind = 'disc'\ncenter = [2, 2]\nradius = 2",
        "kind = 'strip'\nwidth = 4\nperiod = 4",
        "kind = 'plane'\nperiods = [[4, 0], [2, 4]]",
    ];
    let mut text = format!(
        "[region]\n{}\n",
        regions[rng.random_range(0..regions.len())]
    );
    for _ in 0..rng.random_range(4..24) {
        let place = [0; 2].map(|_| rng.random_range(0..5));
        let [a, b] = [0; 2].map(|_| {
            [
                "1",
                "2",
                "3",
                "4",
                "2.5",
                "'sqrt(2)'",
                "'sqrt(5)'",
                "'sqrt(8)'",
            ][rng.random_range(0..8)]
        });
        let [start, angle] = [0, 1].map(|least| 45 * rng.random_range(least..8));
        text += &match rng.random_range(0..5) {
            0 | 1 => format!("[[disc]]\ncenter = {place:?}\nradius = {a}\n"),
            2 => format!(
                "[[ellipse]]\ncenter = {place:?}\nsemi_axes = [{a}, {b}]\nrotation = '{start} deg'\n"
            ),
            _ => format!(
                "[[sector]]\napex = {place:?}\nradius = {a}\nstart = '{start} deg'\nangle = '{angle} deg'\n"
            ),
        };
    }
    text
}

/// In each an outline touches a round region from outside, while other shapes have room there.
#[test]
fn a_cover_has_a_certificate_though_an_outline_grazes_the_region() {
    for (seed, k) in [(1786, 3), (1927, 3), (2091, 2), (2222, 5)] {
        let text = grid_layout(&mut ChaCha8Rng::seed_from_u64(seed));
        assert!(text.contains("kind = 'disc'"), "{text}");
        assert_eq!(certified(&text, k), Verdict::Covered, "{text}");
    }
}
