//! Finds cycles, each within one group of points, whose edges cancel but for an outline.
//!
//! Any cycle in a group is a sum of triangles at the group's first point, so this is a linear
//! system. It is solved modulo a prime, and its solution is small whole numbers.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::layout::Shift;
use crate::prove::erased::OrderBy;
use crate::trusted::family::format::Stop;

const PRIME: i64 = 2_147_483_647;
/// The row of twice the area, in tiles.
const AREA: usize = 0;
const MAX_TRIANGLES: usize = 400_000;

/// A solution in which an edge occurs more often than this is taken for an accident of the prime.
const MAX_REPEATS: i64 = 8;

/// Stops, whose points are sites, that all lie in one group's sets.
pub(super) struct GroupCycle {
    pub group: usize,
    pub stops: Vec<Stop>,
}

/// A number modulo the prime, in a row of a column or as the multiple of a reduced column.
#[derive(Clone, Copy)]
struct Entry {
    place: usize,
    value: i64,
}

/// Its rows rise.
type Column = Vec<Entry>;

/// An edge up to periods.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Edge {
    from: usize,
    to: usize,
    shift: Shift,
}

struct Reduced {
    /// Its last entry is 1.
    column: Column,
    /// It is `factor` times what is left of the triangle when `taken` are subtracted.
    triangle: [Stop; 3],
    group: usize,
    taken: Vec<Entry>,
    factor: i64,
}

#[derive(Default)]
pub(super) struct Solver {
    has_area: bool,
    rows: FxHashMap<Edge, usize>,
    by_last_row: FxHashMap<usize, usize>,
    reduced: Vec<Reduced>,
    groups: FxHashMap<usize, Vec<Stop>>,
    triangles: usize,
    /// What is left of the outline when `taken` are subtracted.
    rest: Column,
    taken: Vec<Entry>,
}

/// By Fermat's little theorem.
fn inverse(value: i64) -> i64 {
    let power = (0..31).rev().map(|bit| (PRIME - 2) >> bit & 1);
    power.fold(1, |result, bit| {
        result * result % PRIME * if bit == 1 { value } else { 1 } % PRIME
    })
}

fn sum(mut entries: Vec<Entry>) -> Column {
    entries.order_by(|a, b| a.place.cmp(&b.place));
    let sums = entries
        .chunk_by(|a, b| a.place == b.place)
        .map(|row| Entry {
            place: row[0].place,
            value: row
                .iter()
                .map(|entry| entry.value)
                .sum::<i64>()
                .rem_euclid(PRIME),
        });
    sums.filter(|entry| entry.value != 0).collect()
}

impl Solver {
    /// With no outline, the cycles are to make up one tile of the plane.
    pub fn new(outline: &[[Stop; 2]]) -> Self {
        let mut solver = Self {
            has_area: outline.is_empty(),
            ..Self::default()
        };
        solver.rest = if solver.has_area {
            vec![Entry {
                place: AREA,
                value: 2,
            }]
        } else {
            solver.column(outline)
        };
        solver
    }

    fn column(&mut self, edges: &[[Stop; 2]]) -> Column {
        let mut entries = Vec::new();
        for &[from, to] in edges {
            let edge = |from: Stop, to: Stop| Edge {
                from: from.point,
                to: to.point,
                shift: [0, 1].map(|axis| to.shift[axis] - from.shift[axis]),
            };
            let (ahead, back, next) = (edge(from, to), edge(to, from), self.rows.len() + 1);
            entries.push(Entry {
                place: *self.rows.entry(ahead.min(back)).or_insert(next),
                value: back.cmp(&ahead) as i64,
            });
            let [[a, b], [c, d]] = [from, to].map(|stop| stop.shift.map(i64::from));
            entries.extend(self.has_area.then_some(Entry {
                place: AREA,
                value: a * d - b * c,
            }));
        }
        sum(entries)
    }

    fn reduce(&self, column: &mut Column, taken: &mut Vec<Entry>) {
        while let Some(&Entry { place, value }) = column.last()
            && let Some(&known) = self.by_last_row.get(&place)
        {
            let less = |own: &Entry| Entry {
                value: -own.value * value % PRIME,
                ..*own
            };
            column.extend(self.reduced[known].column.iter().map(less));
            *column = sum(std::mem::take(column));
            taken.push(Entry {
                place: known,
                value,
            });
        }
    }

    pub fn add(&mut self, group: usize, stop: Stop) {
        let mut stops = self.groups.remove(&group).unwrap_or_default();
        for &other in stops
            .iter()
            .skip(1)
            .take(MAX_TRIANGLES.saturating_sub(self.triangles))
        {
            let (mut column, mut taken) = (
                self.column(&[[stops[0], other], [other, stop], [stop, stops[0]]]),
                Vec::new(),
            );
            self.reduce(&mut column, &mut taken);
            if let Some(&Entry { place: row, value }) = column.last() {
                let (factor, triangle) = (inverse(value), [stops[0], other, stop]);
                column
                    .iter_mut()
                    .for_each(|entry| entry.value = entry.value * factor % PRIME);
                self.by_last_row.insert(row, self.reduced.len());
                self.reduced.push(Reduced {
                    column,
                    triangle,
                    group,
                    taken,
                    factor,
                });
            }
        }
        self.triangles += stops.len();
        stops.push(stop);
        self.groups.insert(group, stops);
    }

    pub fn is_solved(&mut self) -> bool {
        let (mut rest, mut taken) = (
            std::mem::take(&mut self.rest),
            std::mem::take(&mut self.taken),
        );
        self.reduce(&mut rest, &mut taken);
        (self.rest, self.taken) = (rest, taken);
        self.rest.is_empty()
    }

    pub fn cycles(&mut self) -> Option<Vec<GroupCycle>> {
        self.is_solved().then_some(())?;
        let mut multiples = vec![0; self.reduced.len()];
        self.taken
            .iter()
            .for_each(|own| multiples[own.place] = (multiples[own.place] + own.value) % PRIME);
        let mut edges = BTreeMap::<_, i64>::new();
        for (number, reduced) in self.reduced.iter().enumerate().rev() {
            let (count, group) = (multiples[number] * reduced.factor % PRIME, reduced.group);
            let [a, b, c] = reduced.triangle;
            for &Entry {
                place: known,
                value: times,
            } in reduced.taken.iter().filter(|_| count != 0)
            {
                multiples[known] = (multiples[known] - count * times).rem_euclid(PRIME);
            }
            for (from, to) in [(a, b), (b, c), (c, a)].into_iter().filter(|_| count != 0) {
                *edges.entry((group, from, to)).or_default() += count;
                *edges.entry((group, to, from)).or_default() -= count;
            }
        }
        let mut onward = BTreeMap::<_, Vec<Stop>>::new();
        for ((group, from, to), count) in edges {
            match count.rem_euclid(PRIME) {
                0 => {}
                count @ 1..=MAX_REPEATS => onward
                    .entry((group, from))
                    .or_default()
                    .extend(vec![to; count as usize]),
                count if count >= PRIME - MAX_REPEATS => {}
                _ => return None,
            }
        }
        let mut cycles = Vec::new();
        for (group, start) in onward.keys().copied().collect::<Vec<_>>() {
            let (mut cycle, mut at) = (Vec::new(), start);
            while let Some(next) = onward.get_mut(&(group, at))?.pop() {
                cycle.push(std::mem::replace(&mut at, next));
            }
            cycles.extend((!cycle.is_empty()).then_some(GroupCycle {
                group,
                stops: cycle,
            }));
        }
        Some(cycles)
    }
}
