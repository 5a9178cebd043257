//! Family certificates are changed in every field. Whatever `check` still accepts must be true.

mod mutate;
mod oracle;

use std::collections::{BTreeMap, BTreeSet};

use covercert::CoverFile;
use covercert::check::check;
use covercert::claim::Status;
use covercert::families::{Options, prove};
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use mutate::{KEYS, NUMBERS, mutate, resample, without_steps};

/// The changes that each key gets in each family. Set `FORGERIES` for more.
const ROUNDS: usize = 6;

/// The two discs fall together at a = 1, just outside the range, and then cover only once.
const TWOFOLD: &str = "k = 2
    parameters = { a = { value = 0.75, min = 0.5, max = 0.999 } }
    region = { kind = 'strip', width = 1, period = 1 }
    disc = [{ center = [0, 0.5], radius = 0.75, translate = { by = ['a', 0], copies = 2 } }]
    claim = [{ quantity = 'shapes', formula = 2 }]";
/// The turned discs fall together at a = 0.
const THREEFOLD: &str = "k = 3
    parameters = { a = { value = 0.25, min = 0.001, max = 0.25 } }
    region = { kind = 'disc', center = [0, 0], radius = 1 }
    disc = [{ center = ['a', 0], radius = 1.5, rotate = { about = [0, 0], copies = 3 } }]
    claim = [{ property = 'equal_shapes' }, { quantity = 'density', at_least = 6 }]";
const MIRRORED: &str = "
    parameters = { b = { value = 0.25, min = 0, max = 0.5 } }
    region = { kind = 'plane', periods = [[2, 0], [0, 2]] }
    mirror = { fragment = [[0, 0], [1, 0], [1, 1], [0, 1]] }
    disc = [{ center = ['b', 0], radius = 1.5 }]
    claim = [{ quantity = 'shapes', formula = 2, given = 'b >= 0.001' }]";
/// Tight, with a requirement, and with a claim of each kind.
const LATTICE: &str = "require = 'a >= b'
    parameters = { a = { value = 1.5, min = 1, max = 2 }, b = { value = 1, min = 1, max = 3 } }
    region = { kind = 'plane', periods = [['a', 0], [0, 'b']] }
    disc = [{ center = [0, 0], radius = 'sqrt(a^2 + b^2)/2' }]
    claim = [
        { quantity = 'density', formula = 'pi*(a/b + b/a)/4' },
        { quantity = 'density', trend = 'increasing', along = 'a' },
        { quantity = 'density', at_most = 2, given = 'a <= 1.5' },
        { quantity = 'density', at = { b = 1 }, minimum_over = 'a', printed = '1.57' },
        { quantity = 'a', at = { b = 1 }, minimum_of = '(a - sqrt(2))^2', minimum_over = 'a', at_least = 1.25 },
        { property = 'covers', at = { a = 2, b = 1 } },
    ]";
/// Whole numbers, a split at a step of `ceil`, and a cell with no member.
const ROW: &str = "require = 'a <= b'
    parameters = { a = { value = 1, min = 1, max = 3, integer = true }, b = { value = 2, min = 1, max = 2 } }
    region = { kind = 'polygon', vertices = [[0, 0], ['b', 0], ['b', 1], [0, 1]] }
    disc = [{ center = [0.5, 0.5], radius = 'a*sqrt(1/2)', translate = { by = [1, 0], copies = 'ceil(b)' } }]";

/// What has been accepted and rejected of one family's forgeries.
#[derive(Default)]
struct Tally {
    statements: BTreeSet<String>,
    members: usize,
    rejected: BTreeMap<&'static str, usize>,
}

impl Tally {
    fn offer(&mut self, forged: &Value, key: &'static str) {
        let Ok(statement) = check(forged.to_string().as_bytes()) else {
            return *self.rejected.entry(key).or_default() += 1;
        };
        let family = statement.family.unwrap();
        let said = format!(
            "{} {} {} {:?}",
            forged["cover"], forged["set"], forged["k"], family.claims
        );
        if self.statements.insert(said) {
            self.members += oracle::assert_true(forged, &family, &Default::default());
        }
    }
}

fn certificate(family: &str) -> Value {
    let report = prove(
        &CoverFile::parse("family", family).unwrap(),
        &Options::default(),
    )
    .unwrap();
    assert!(
        report
            .claims
            .iter()
            .all(|claim| claim.status == Status::Holds),
        "{report:?}"
    );
    serde_json::from_str(&report.certificate.unwrap()).unwrap()
}

/// Forges a family's certificate, with each of its ranges' `ends` moved, and at random.
fn forge(family: &str, ends: &[[&str; 2]], seed: u64) -> Tally {
    let (honest, mut tally) = (certificate(family), Tally::default());
    tally.offer(&honest, "nothing");
    assert!(tally.rejected.is_empty() && tally.members > 0);
    for [from, to] in ends {
        assert!(family.contains(from));
        for sample in NUMBERS {
            let mut forged = honest.clone();
            forged["cover"] = family.replace(from, to).into();
            resample(&mut forged, sample);
            tally.offer(&forged, "range");
            tally.offer(&without_steps(&forged), "range");
        }
    }
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let pick = &mut |count: usize| random.random_range(0..count);
    let rounds = std::env::var("FORGERIES").map_or(ROUNDS, |count| count.parse().unwrap());
    for (round, key) in (0..rounds).flat_map(|round| KEYS.map(|key| (round, key))) {
        let mut forged = honest.clone();
        if !mutate(&mut forged, key, pick) {
            continue;
        }
        // Most changes can do harm only beside a change of the statement.
        if round % 2 == 1 {
            mutate(&mut forged, "cover", pick);
        }
        tally.offer(&forged, key);
        if round % 3 == 2 {
            tally.offer(&without_steps(&forged), key);
        }
    }
    for key in ["tree", "stops", "steps", "terms", "cover"] {
        assert!(
            tally.rejected.contains_key(key),
            "no change of `{key}` was rejected"
        );
    }
    tally
}

#[test]
fn images_that_merge_a_period_apart() {
    let tally = forge(TWOFOLD, &[["max = 0.999", "max = 1"]], 1);
    assert_eq!(tally.rejected["range"], 2 * NUMBERS.len());
}

#[test]
fn images_that_merge_at_the_centre_of_a_turn() {
    let tally = forge(
        THREEFOLD,
        &[["min = 0.001", "min = 0"], ["min = 0.001", "min = 1e-101"]],
        2,
    );
    assert_eq!(tally.rejected["range"], 4 * NUMBERS.len());
}

#[test]
fn images_that_merge_on_a_mirror() {
    forge(MIRRORED, &[["b >= 0.001", "b > 0"]], 3);
}

#[test]
fn claims_of_every_kind() {
    assert!(forge(LATTICE, &[], 4).rejected.contains_key("claim"));
}

#[test]
fn whole_numbers_and_cells_with_no_member() {
    forge(ROW, &[["max = 2 }", "max = 2.001 }"]], 5);
}

#[test]
fn a_claim_that_is_made_false_loses_its_proof() {
    let honest = certificate(LATTICE);
    for [from, to] in [
        ["(a/b + b/a)/4", "(a/b + b/a)/4 + 1e-90"],
        ["increasing", "decreasing"],
        ["increasing", "concave"],
        ["at_most = 2", "at_most = 1.7"],
        ["a <= 1.5", "a <= 0.5"],
        ["printed = '1.57'", "printed = '1.58'"],
        ["printed = '1.57'", "printed = '1.56'"],
        ["printed = '1.57'", "at_most = 1.57"],
        ["at = { b = 1 }, minimum_over", "minimum_over"],
        ["at_least = 1.25", "at_least = 1.42"],
        ["at_least = 1.25", "at_least = 'a - 1'"],
        ["{ a = 2, b = 1 }", "{ a = 1, b = 2 }"],
        ["property = 'covers'", "proportions = '1:2'"],
    ] {
        let mut forged = honest.clone();
        forged["cover"] = LATTICE.replace(from, to).into();
        let rejection = check(forged.to_string().as_bytes())
            .unwrap_err()
            .to_string();
        assert!(rejection.starts_with("claim "), "{to}: {rejection}");
    }
}
