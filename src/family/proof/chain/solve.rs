//! Finds cycles, each within one group of points, whose edges cancel but for an outline.
//!
//! Any cycle in a group is a sum of triangles at the group's first point, so this is a linear
//! system. It is solved modulo a prime, and its solution is small whole numbers.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::layout::Shift;

const PRIME: i64 = 2_147_483_647;
/// The row of twice the area, in tiles.
const AREA: usize = 0;
const MAX_TRIANGLES: usize = 400_000;

/// A site by its number, moved by whole periods.
pub(super) type Stop = (usize, Shift);
/// Rows, rising, with their entries.
type Column = Vec<(usize, i64)>;
/// Multiples of reduced columns, by number.
type Multiples = Vec<(usize, i64)>;

struct Reduced {
    /// Its last entry is 1.
    column: Column,
    /// It is `factor` times what is left of the triangle when `taken` are subtracted.
    triangle: (usize, [Stop; 3]),
    taken: Multiples,
    factor: i64,
}

#[derive(Default)]
pub(super) struct Solver {
    has_area: bool,
    rows: FxHashMap<(usize, usize, Shift), usize>,
    by_last_row: FxHashMap<usize, usize>,
    reduced: Vec<Reduced>,
    groups: FxHashMap<usize, Vec<Stop>>,
    triangles: usize,
    /// What is left of the outline when `taken` are subtracted.
    rest: Column,
    taken: Multiples,
}

fn inverse(value: i64) -> i64 {
    let power = (0..31).rev().map(|bit| (PRIME - 2) >> bit & 1);
    power.fold(1, |result, bit| {
        result * result % PRIME * if bit == 1 { value } else { 1 } % PRIME
    })
}

fn sum(entries: impl IntoIterator<Item = (usize, i64)>) -> Column {
    let mut entries: Column = entries.into_iter().collect();
    entries.sort_by_key(|entry| entry.0);
    let rows = entries.chunk_by(|a, b| a.0 == b.0);
    let sums = rows.map(|row| {
        (
            row[0].0,
            row.iter()
                .map(|entry| entry.1)
                .sum::<i64>()
                .rem_euclid(PRIME),
        )
    });
    sums.filter(|entry| entry.1 != 0).collect()
}

impl Solver {
    /// With no outline, the cycles are to make up one tile of the plane.
    pub fn new(outline: &[[Stop; 2]]) -> Self {
        let mut solver = Self {
            has_area: outline.is_empty(),
            ..Self::default()
        };
        solver.rest = if solver.has_area {
            vec![(AREA, 2)]
        } else {
            solver.column(outline)
        };
        solver
    }

    fn column(&mut self, edges: &[[Stop; 2]]) -> Column {
        let mut entries = Vec::new();
        for &[(from, [a, b]), (to, [c, d])] in edges {
            let (ahead, back) = ((from, to, [c - a, d - b]), (to, from, [a - c, b - d]));
            let next = self.rows.len() + 1;
            entries.push((
                *self.rows.entry(ahead.min(back)).or_insert(next),
                back.cmp(&ahead) as i64,
            ));
            entries.extend(self.has_area.then(|| {
                (
                    AREA,
                    i64::from(a) * i64::from(d) - i64::from(b) * i64::from(c),
                )
            }));
        }
        sum(entries)
    }

    fn reduce(&self, column: &mut Column, taken: &mut Multiples) {
        while let Some(&(row, entry)) = column.last()
            && let Some(&known) = self.by_last_row.get(&row)
        {
            let less = self.reduced[known]
                .column
                .iter()
                .map(|&(row, own)| (row, -own * entry % PRIME));
            *column = sum(column.iter().copied().chain(less));
            taken.push((known, entry));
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
            if let Some(&(row, entry)) = column.last() {
                let (factor, triangle) = (inverse(entry), (group, [stops[0], other, stop]));
                column
                    .iter_mut()
                    .for_each(|entry| entry.1 = entry.1 * factor % PRIME);
                self.by_last_row.insert(row, self.reduced.len());
                self.reduced.push(Reduced {
                    column,
                    triangle,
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

    /// The cycles, each with its group.
    pub fn cycles(&mut self) -> Option<Vec<(usize, Vec<Stop>)>> {
        self.is_solved().then_some(())?;
        let mut multiples = vec![0; self.reduced.len()];
        self.taken
            .iter()
            .for_each(|&(known, count)| multiples[known] = (multiples[known] + count) % PRIME);
        let mut edges = BTreeMap::<_, i64>::new();
        for (number, reduced) in self.reduced.iter().enumerate().rev() {
            let (count, (group, [a, b, c])) =
                (multiples[number] * reduced.factor % PRIME, reduced.triangle);
            for &(known, times) in reduced.taken.iter().filter(|_| count != 0) {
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
                count @ 1..=8 => {
                    onward
                        .entry((group, from))
                        .or_default()
                        .extend(vec![to; count as usize])
                }
                count if count >= PRIME - 8 => {}
                _ => return None,
            }
        }
        let mut cycles = Vec::new();
        for (group, start) in onward.keys().copied().collect::<Vec<_>>() {
            let (mut cycle, mut at) = (Vec::new(), start);
            while let Some(next) = onward.get_mut(&(group, at))?.pop() {
                cycle.push(std::mem::replace(&mut at, next));
            }
            cycles.extend((!cycle.is_empty()).then_some((group, cycle)));
        }
        Some(cycles)
    }
}
