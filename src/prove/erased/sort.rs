//! A stable sort that ranks the items' positions, and then moves the items.

use std::cmp::Ordering;

pub(crate) trait OrderBy<T> {
    /// The same as `sort_by`.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);
}

impl<T> OrderBy<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let ranking = ranking(self.len(), &|a, b| compare(&self[a], &self[b]));
        arrange(ranking, &mut |a, b| self.swap(a, b));
    }
}

#[inline(never)]
fn ranking(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..count);
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings to each position the item that `sources` names for it, one cycle at a time.
#[inline(never)]
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        loop {
            // A position that is done names itself.
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_ordered_as_the_standard_sort_orders_it() {
        for length in 0..=5 {
            for digits in 0..4_u32.pow(length) {
                let keys = (0..length).map(|place| digits >> (2 * place) & 3);
                let mut ours: Vec<_> = keys.enumerate().collect();
                let mut standard = ours.clone();
                ours.order_by(|(_, a), (_, b)| a.cmp(b));
                standard.sort_by_key(|&(_, key)| key);
                assert_eq!(ours, standard);
            }
        }
    }
}
