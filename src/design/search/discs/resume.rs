//! Earlier results, as the first candidates of a search.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::moves::{FINE, Mover};
use super::outline::Outline;
use super::relax::Discs;
use super::setting::Setting;
use crate::Result;
use crate::design::search::options::SearchOptions;
use crate::design::search::runner::Resumed;

/// Low, so that a cover that gains or loses discs keeps most of its pattern.
const PRESSURE: f64 = 0.1;
/// The part to which the radius of an unchanged cover is found again.
const ROUNDING: f64 = 1e-14;

/// The earlier results, each brought to `count` discs if that is given.
pub(super) fn resumed(
    setting: &Setting,
    outline: &Outline,
    count: Option<usize>,
    options: &SearchOptions,
) -> Result<Resumed<Discs>> {
    let mut random = ChaCha8Rng::seed_from_u64(options.seed);
    let (mut mover, mut pool) = (
        Mover::new(outline, options.proof.k, &mut random, &|| true),
        Vec::new(),
    );
    for input in &options.resume {
        let mut discs = setting.resumed(input, outline)?;
        match count.filter(|&count| count != discs.centers.len()) {
            Some(count) => {
                mover.resize(&mut discs, count);
                pool.extend(mover.solve(discs, PRESSURE, FINE));
            }
            None => pool.extend(mover.close(discs, ROUNDING)),
        }
    }
    let salt = pool
        .iter()
        .flat_map(|own| &own.centers)
        .fold(0, |salt: u64, at| salt.rotate_left(7) ^ at.x.to_bits());
    Ok(Resumed {
        candidates: pool,
        salt,
    })
}
