//! Which shapes can each be taken away without uncovering any point.

use rayon::prelude::*;
use serde::Serialize;

use crate::prove::filter::Scene;
use crate::prove::{Options, is_removable};

/// Shapes by number, counted from 0. All others are proved to be needed.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Removable {
    /// Within the region, each lies wholly in `k` others.
    pub shapes: Vec<usize>,
    /// Neither that nor the contrary was proved.
    pub undecided: Vec<usize>,
}

pub(crate) fn removable(scene: &Scene, options: &Options) -> Removable {
    let mut copies = vec![Vec::new(); scene.cover.shape_count()];
    for id in 0..scene.floats.len() as u32 {
        copies[scene.origin_of(id).0].push(id);
    }
    let answers: Vec<_> = copies
        .par_iter()
        .map(|ids| is_removable(scene, ids, options))
        .collect();
    let those = |wanted| {
        (0..answers.len())
            .filter(|&number| answers[number] == wanted)
            .collect()
    };
    Removable {
        shapes: those(Some(true)),
        undecided: those(None),
    }
}
