//! Holds what `check` accepts of a family to what `verify` says of its members.

use covercert::check::{Members, Varied};
use covercert::claim::Status;
use covercert::prove::{Options, Verdict};
use covercert::{CoverFile, ErrorKind};
use serde_json::Value;

use super::mutate::NUMBERS;

const DIGITS: u32 = 10;

/// Both ends of a range, and the numbers inside it that a forger would try.
fn values(range: &Varied) -> Vec<String> {
    // The ends are rounded inwards, which leaves a short decimal as it is.
    let ends = [range.min.upper(), range.max.lower()];
    let is_inside = |text: &&str| {
        let value: f64 = text.parse().unwrap();
        range.min.to_f64() < value
            && value < range.max.to_f64()
            && (!range.integer || value.fract() == 0.0)
    };
    ends.into_iter()
        .chain(NUMBERS.into_iter().filter(is_inside).map(String::from))
        .collect()
}

/// Panics if `verify` contradicts the statement at a member. Returns how many members it tried.
pub fn assert_true(certificate: &Value, family: &Members, options: &Options) -> usize {
    let mut file = CoverFile::parse("forged", certificate["cover"].as_str().unwrap()).unwrap();
    for (name, value) in certificate["set"].as_object().unwrap() {
        file.set(name, value.as_str().unwrap()).unwrap();
    }
    let k = certificate["k"].as_u64().unwrap() as usize;
    let mut options = options.clone();
    options.k = k;
    // `verify` cannot be asked for less than the file's own `k`.
    let asks_more = k == 1
        && file
            .to_toml()
            .lines()
            .any(|line| line.starts_with("k =") && line != "k = 1");
    let values: Vec<_> = family.ranges.iter().map(values).collect();
    let corners = (0..1 << values.len().min(3))
        .map(|corner| Vec::from_iter((0..values.len()).map(|axis| corner >> axis & 1)));
    let longest = values.iter().map(Vec::len).max().unwrap_or(0);
    let inner =
        (2..longest).map(|place| Vec::from_iter((0..values.len()).map(|axis| place + axis)));
    let mut tried = 0;
    for places in corners.chain(inner) {
        let mut member = file.clone();
        for ((range, values), place) in family.ranges.iter().zip(&values).zip(places) {
            member
                .set(&range.name, &values[place % values.len()])
                .unwrap();
        }
        let shown = member.to_toml();
        match member.cover() {
            Err(error)
                if matches!(error.kind(), ErrorKind::UnmetRequirement | ErrorKind::Limit) =>
            {
                continue;
            }
            Err(error) => panic!("a member has no cover: {error}\n{shown}\n{certificate}"),
            Ok(_) => tried += 1,
        }
        // A claim that the certificate leaves out may well be malformed.
        let (verdict, claims) = match covercert::verify(&member, DIGITS, &options) {
            Ok(found) => (found.decision.verdict, found.claims),
            Err(_) => match covercert::prove::decide(&member.cover().unwrap(), &options) {
                Ok(decision) => (decision.verdict, Vec::new()),
                Err(_) => continue,
            },
        };
        let tiny = shown.contains("1e-101") || shown.contains(&"0".repeat(100));
        // Only a number as small as this can bring two images so near, and a proof may say that it leaves those aside.
        let is_aside = |statement: &str| statement.contains("less than 1e-100") && tiny;
        let is_excused = asks_more || family.except.as_deref().is_some_and(is_aside);
        assert!(
            verdict != Verdict::Gap || is_excused,
            "a member has a gap:\n{shown}\n{certificate}"
        );
        let proofs = certificate["claims"]
            .as_array()
            .into_iter()
            .flatten()
            .zip(&family.claims);
        for (proof, _) in proofs.filter(|(_, stated)| !is_aside(&stated.statement)) {
            let claim = claims.get(proof["claim"].as_u64().unwrap() as usize);
            assert!(
                claim.is_none_or(|claim| claim.status != Status::Refuted),
                "{claim:?}\n{shown}\n{certificate}"
            );
        }
    }
    tried
}
