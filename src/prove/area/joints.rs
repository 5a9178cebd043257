//! Joins stretches, each given by its start and its end, into loops.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::trusted::geometry::Vec2;

/// Ends this close are one point, up to rounding.
pub(super) const SAME_POINT: f64 = 1e-14;

/// Stretches in order, by their places.
pub(super) type Loop = Vec<u32>;

pub(super) fn distance(a: &Vec2<f64>, b: &Vec2<f64>) -> f64 {
    (a.x - b.x).abs() + (a.y - b.y).abs()
}

/// For each stretch the one that starts where it ends, and whether another starts where it does.
fn successors(stretches: &[[Vec2<f64>; 2]]) -> (Vec<u32>, Vec<bool>) {
    let point = |id: u32, end: usize| stretches[id as usize][end];
    // Slanted, so that the rows and columns of a grid do not tie.
    let key = |point: Vec2<f64>| point.x + 0.618_033_988_7 * point.y;
    let [starts, ends] = [0, 1].map(|end| {
        let mut keyed: Vec<_> = (0..stretches.len() as u32)
            .map(|id| (key(point(id, end)), id))
            .collect();
        keyed.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        keyed
    });
    let (mut next, mut shared) = (vec![0; stretches.len()], vec![false; stretches.len()]);
    for pair in starts.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        pair.iter()
            .for_each(|start| shared[start.1 as usize] = true);
    }
    let (mut free, mut loose) = (Vec::new(), Vec::new());
    for (start, end) in starts.into_iter().zip(ends) {
        if distance(&point(start.1, 0), &point(end.1, 1)) < SAME_POINT {
            next[end.1 as usize] = start.1;
        } else {
            free.push((start.0, Some(start.1)));
            loose.push(end);
        }
    }
    for (own, id) in loose {
        let middle = free.partition_point(|start| start.0 < own);
        let mut best = (f64::INFINITY, 0);
        let outwards: [&mut dyn Iterator<Item = usize>; 2] =
            [&mut (middle..free.len()), &mut (0..middle).rev()];
        for places in outwards {
            for at in places {
                if (free[at].0 - own).abs() > best.0 {
                    break;
                }
                let apart = free[at].1.map_or(f64::INFINITY, |start| {
                    distance(&point(start, 0), &point(id, 1))
                });
                best = if apart < best.0 { (apart, at) } else { best };
            }
        }
        next[id as usize] = free[best.1].1.take().unwrap_or(id);
    }
    (next, shared)
}

/// Loops that pass no point twice, as they could where the tile touches itself.
pub(crate) fn loops(stretches: &[[Vec2<f64>; 2]]) -> Vec<Loop> {
    let (next, shared) = successors(stretches);
    let (mut loops, mut seen) = (Vec::new(), vec![false; stretches.len()]);
    for first in 0..stretches.len() {
        let (mut open, mut at) = (Loop::new(), first);
        let mut passed = FxHashMap::default();
        while !std::mem::replace(&mut seen[at], true) {
            if shared[at] {
                let Vec2 { x, y } = stretches[at][0].map(|part| part.to_bits());
                let earlier = *passed.entry([x, y]).or_insert(open.len());
                if earlier < open.len() {
                    loops.push(open.split_off(earlier));
                    passed.retain(|_, place| *place <= earlier);
                }
            }
            open.push(at as u32);
            at = next[at] as usize;
        }
        loops.extend((!open.is_empty()).then_some(open));
    }
    loops
}
