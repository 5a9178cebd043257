//! Changes a stored certificate of a family, field by field. Whatever the checker still accepts,
//! `verify` must not refute at any member.
#![no_main]

#[allow(dead_code, reason = "the seeded test uses the rest")]
#[path = "../../tests/suite/forgery/mutate.rs"]
mod mutate;
#[path = "../../tests/suite/forgery/oracle.rs"]
mod oracle;

use std::sync::LazyLock;
use std::time::Duration;

use covercert::check::check;
use covercert::prove::Options;
use serde_json::Value;

const MAX_CHANGES: usize = 4;

static HONEST: LazyLock<[Value; 4]> = LazyLock::new(|| {
    [
        include_str!("../../tests/data/certificates/v3-twofold.json"),
        include_str!("../../tests/data/certificates/v3-claims.json"),
        include_str!("../../tests/data/certificates/v3-whole-numbers.json"),
        include_str!("../../tests/data/certificates/v3-every-rule.json"),
    ]
    .map(|text| serde_json::from_str(text).unwrap())
});

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let mut pairs = choices.chunks_exact(2);
    let pick = &mut |count: usize| {
        (pairs.next()).map_or(0, |pair| {
            usize::from(u16::from_le_bytes([pair[0], pair[1]])) % count
        })
    };
    let honest = &HONEST[pick(HONEST.len())];
    let mut forged = honest.clone();
    for _ in 0..=pick(MAX_CHANGES) {
        match mutate::KEYS.get(pick(mutate::KEYS.len() + 1)) {
            Some(key) => drop(mutate::mutate(&mut forged, key, pick)),
            None => mutate::resample(&mut forged, mutate::NUMBERS[pick(mutate::NUMBERS.len())]),
        }
    }
    let Some(family) = check(forged.to_string().as_bytes())
        .ok()
        .and_then(|statement| statement.family)
    else {
        return;
    };
    // With the statement as it was, there is nothing new to refute.
    let proved = |certificate: &Value| {
        Vec::from_iter(
            certificate["claims"]
                .as_array()
                .into_iter()
                .flatten()
                .map(|proof| proof["claim"].clone()),
        )
    };
    if ["cover", "set", "k"]
        .iter()
        .any(|key| forged[key] != honest[key])
        || proved(&forged) != proved(honest)
    {
        oracle::assert_true(
            &forged,
            &family,
            &Options::default().with_timeout(Duration::from_secs(1)),
        );
    }
});
