//! Degenerate regions on a small grid, held against a count of cells.

use covercert::check::{Rejection, Statement, check};
use covercert::prove::{Options, Verdict, decide};
use covercert::{CoverFile, certify};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

const SIDE: i32 = 4;

/// A convex outline whose edges run along the grid or its diagonals, counter-clockwise.
type Outline = Vec<[i32; 2]>;

/// The diagonals cut each square of the grid into four cells. Each is named by an inner point.
fn cells() -> impl Iterator<Item = [f64; 2]> {
    let squares = (0..SIDE * SIDE).map(|at| [at % SIDE, at / SIDE].map(f64::from));
    let inner = [[0.5, 0.25], [0.75, 0.5], [0.5, 0.75], [0.25, 0.5]];
    squares.flat_map(move |[x, y]| inner.map(|[dx, dy]| [x + dx, y + dy]))
}

fn surrounds(outline: &Outline, [x, y]: [f64; 2]) -> bool {
    (0..outline.len()).all(|at| {
        let [[a, b], [c, d]] = [at, at + 1].map(|at| outline[at % outline.len()].map(f64::from));
        (c - a) * (y - b) > (d - b) * (x - a)
    })
}

fn is_odd(outlines: &[Outline], point: [f64; 2]) -> bool {
    outlines.iter().filter(|o| surrounds(o, point)).count() % 2 == 1
}

/// Whether a point is in the closure of the odd cells: one of the eight wedges round it is odd.
fn holds(outlines: &[Outline], [x, y]: [f64; 2]) -> bool {
    (0..8).any(|wedge| {
        let (sin, cos) = (22.5 + 45.0 * f64::from(wedge)).to_radians().sin_cos();
        is_odd(outlines, [x + 1e-9 * cos, y + 1e-9 * sin])
    })
}

/// Adds a rectangle, and perhaps again its parts, itself, or something within it.
fn nest(outlines: &mut Vec<Outline>, [l, b, r, t]: [i32; 4], depth: u32, rng: &mut ChaCha8Rng) {
    let corners = vec![[l, b], [r, b], [r, t], [l, t]];
    if rng.random_bool(0.85) {
        outlines.push(corners.clone());
    }
    let [x, y] = [rng.random_range(l..r), rng.random_range(b..t)];
    let parts = match if depth == 0 {
        9
    } else {
        rng.random_range(0..7)
    } {
        0 | 1 if x > l => vec![[l, b, x, t], [x, b, r, t]],
        1 | 2 if y > b => vec![[l, b, r, y], [l, y, r, t]],
        3 => vec![[l, b, r, t]],
        4 | 5 => vec![[x, y, rng.random_range(x..r) + 1, rng.random_range(y..t) + 1]],
        _ if r - l == t - b => {
            let first = rng.random_range(0..4);
            for turn in [0, 2].into_iter().take(rng.random_range(0..3)) {
                outlines.push((0..3).map(|at| corners[(first + turn + at) % 4]).collect());
            }
            Vec::new()
        }
        _ => Vec::new(),
    };
    for part in parts {
        nest(outlines, part, depth - 1, rng);
    }
}

/// The `[region]` table, with each outline a hole or not as a cell just inside it suggests.
fn written(outlines: &[Outline], rng: &mut ChaCha8Rng) -> Option<String> {
    let mut lists = [Vec::new(), Vec::new()];
    for outline in outlines {
        let inside: Vec<_> = cells().filter(|&cell| surrounds(outline, cell)).collect();
        let is_hole = !is_odd(outlines, inside[rng.random_range(0..inside.len())]);
        let mut vertices = outline.clone();
        let repeated = rng.random_range(0..2 * vertices.len());
        if let Some(&vertex) = vertices.get(repeated) {
            vertices.insert(repeated, vertex);
        }
        vertices.rotate_left(rng.random_range(0..3));
        if rng.random_bool(0.5) {
            vertices.reverse();
        }
        lists[usize::from(is_hole)].push(vertices);
    }
    let [shells, holes] = lists;
    let (first, rest) = shells.split_first()?;
    let more = rest
        .iter()
        .map(|shell| format!("[[region.more]]\nvertices = {shell:?}\n"));
    let more: String = more.collect();
    Some(format!(
        "[region]\nkind = 'polygon'\nvertices = {first:?}\nholes = {holes:?}\n{more}"
    ))
}

fn with_gap(mut certificate: Value, point: [f64; 2]) -> Result<Statement, Rejection> {
    certificate["gap"] = json!({ "scale": "1", "witness": point.map(|part| part.to_string()) });
    check(certificate.to_string().as_bytes())
}

#[test]
fn area_membership_and_witnesses_agree_with_a_count_of_cells() {
    let (mut rng, options) = (ChaCha8Rng::seed_from_u64(9), Options::default());
    let (mut deep, mut covered, mut gaps) = (0, 0, 0);
    while covered + gaps < 40 {
        let mut outlines = Vec::new();
        nest(&mut outlines, [0, 0, SIDE, SIDE], 3, &mut rng);
        let Some(region) = written(&outlines, &mut rng) else {
            continue;
        };
        let disc = |x, y, radius| format!("[[disc]]\ncenter = [{x}, {y}]\nradius = {radius}\n");
        let bare = region.clone() + &disc(9, 9, 1.0);
        if CoverFile::parse("bare", &bare).unwrap().cover().is_err() {
            continue;
        }
        let depth = |cell| outlines.iter().filter(|o| surrounds(o, cell)).count();
        deep += usize::from(cells().any(|cell| depth(cell) >= 3));
        let area = cells().filter(|&cell| is_odd(&outlines, cell)).count() as f64 / 4.0;
        let bare = json!({ "format": "covercert certificate", "version": 1, "cover": bare, "set": {}, "k": 1 });
        let halves = (0..81).map(|at| [at % 9, at / 9].map(|half| f64::from(half) / 2.0));
        for point in halves.clone() {
            let outcome = with_gap(bare.clone(), point);
            assert_eq!(
                outcome.is_ok(),
                holds(&outlines, point),
                "{point:?} {region}"
            );
            if let Ok(statement) = outcome {
                let found = &statement.region.dimensions.last().unwrap().values[0];
                assert_eq!(found.to_f64(), area, "{region}");
            }
        }

        let discs = (0..3).map(|_| [0; 3].map(|_| rng.random_range(1..SIDE)));
        let discs: String = discs
            .map(|[x, y, r]| disc(x, y, 1.7 + 0.5 * f64::from(r)))
            .collect();
        let file = CoverFile::parse("layout", &(region.clone() + &discs)).unwrap();
        let decision = decide(&file.cover().unwrap(), &options).unwrap();
        let certificate = certify::decision(&file, &decision, 9, &options)
            .unwrap()
            .unwrap();
        if let Some(witness) = decision.witness {
            assert!(
                holds(&outlines, witness.text().map(|part| part.parse().unwrap())),
                "{region}"
            );
            gaps += 1;
        } else {
            assert_eq!(decision.verdict, Verdict::Covered, "{region}{discs}");
            let certificate: Value = serde_json::from_str(&certificate).unwrap();
            for point in halves {
                assert!(
                    with_gap(certificate.clone(), point).is_err(),
                    "{point:?} {region}{discs}"
                );
            }
            covered += 1;
        }
    }
    assert!(
        deep > 8 && covered > 8 && gaps > 8,
        "{deep} {covered} {gaps}"
    );
}

/// A square, its two parts, and their four.
const THREE_LEVELS: &str = "[region]
kind = 'polygon'
vertices = [[0, 0], [3, 0], [3, 3], [0, 3]]
more = [
  { vertices = [[0, 0], [1, 0], [1, 3], [0, 3]] }, { vertices = [[1, 0], [3, 0], [3, 3], [1, 3]] },
  { vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }, { vertices = [[1, 0], [3, 0], [3, 1], [1, 1]] },
  { vertices = [[0, 1], [1, 1], [1, 3], [0, 3]] }, { vertices = [[1, 1], [3, 1], [3, 3], [1, 3]] },
]
[[disc]]
center = [1.5, 1.5]
radius = 2.2";

#[test]
fn outlines_three_deep_count_their_area_once() {
    let (file, options) = (
        CoverFile::parse("levels", THREE_LEVELS).unwrap(),
        Options::default(),
    );
    let bound = covercert::prove::bound(&file.cover().unwrap(), 6, &options)
        .unwrap()
        .unwrap();
    assert_eq!(bound.density_bound(), "1.570797");
    let certificate = certify::bound(&file, &bound, &options).unwrap().unwrap();
    let rejection = check(certificate.replace("1.570797", "0.523599").as_bytes()).unwrap_err();
    assert!(rejection.to_string().contains("density"), "{rejection}");
}

#[test]
fn an_edge_that_a_hole_shares_with_its_shell_is_not_in_the_region() {
    let cover = "disc = [{ center = [9, 9], radius = 1 }]\n[region]\nkind = 'polygon'\n\
        vertices = [[0, 0], [4, 0], [4, 6], [0, 6]]\nholes = [[[0, 1], [3, 1], [3, 5], [0, 5]]]";
    let bare = json!({ "format": "covercert certificate", "version": 1, "cover": cover, "set": {}, "k": 1 });
    assert!(with_gap(bare.clone(), [0.0, 1.0]).is_ok());
    let rejection = with_gap(bare, [0.0, 3.0]).unwrap_err();
    assert!(
        rejection.to_string().contains("in the region"),
        "{rejection}"
    );
}
