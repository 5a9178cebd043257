//! A tally of the cells of an unused column.

use rustc_hash::FxHashMap;

use super::cells::is_empty;
use super::signs::{self, LARGEST_ANGLE, Sign};
use crate::trusted::error::excerpt;

/// So many different texts are remembered, with their signs.
const MAX_REMEMBERED: usize = 64;
/// A column of categories has at most this many different words.
const MAX_CATEGORIES: usize = 12;
const YEARS: std::ops::RangeInclusive<f64> = 1900.0..=2060.0;
/// A greater number is an id, not a range.
const LARGEST_RANGE: f64 = 1e6;

/// The cells that show one sign. All numbers count as one sign.
#[derive(Clone, Debug)]
pub(super) struct Tally {
    pub sign: Sign,
    pub count: usize,
    /// The first of them, and where its row starts.
    pub example: String,
    pub start: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Profile {
    pub filled: usize,
    pub tallies: Vec<Tally>,
    /// How many numbers could be angles, and how many ranges.
    angles: usize,
    ranges: usize,
    least: f64,
    greatest: f64,
    sum: f64,
    are_whole: bool,
    texts: FxHashMap<String, Sign>,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            filled: 0,
            tallies: Vec::new(),
            angles: 0,
            ranges: 0,
            least: f64::INFINITY,
            greatest: f64::NEG_INFINITY,
            sum: 0.0,
            are_whole: true,
            texts: FxHashMap::default(),
        }
    }
}

fn is_number(sign: Sign) -> bool {
    matches!(sign, Sign::Number(_))
}

impl Profile {
    pub fn add(&mut self, cell: &str, start: usize) {
        if is_empty(cell) {
            return;
        }
        let known = signs::of_number(cell).or_else(|| self.texts.get(cell).copied());
        let sign = known.unwrap_or_else(|| {
            let sign = signs::of_text(cell);
            if self.texts.len() < MAX_REMEMBERED {
                self.texts.insert(cell.into(), sign);
            }
            sign
        });
        if let Sign::Number(value) = sign {
            self.angles += usize::from(value.abs() <= LARGEST_ANGLE);
            self.ranges += usize::from(value > 0.0 && value <= LARGEST_RANGE);
            (self.least, self.greatest) = (self.least.min(value), self.greatest.max(value));
            self.sum += value;
            self.are_whole &= value.fract() == 0.0;
        }
        self.filled += 1;
        match self.tally_mut(sign) {
            Some(tally) => tally.count += 1,
            None => self.tallies.push(Tally {
                sign,
                count: 1,
                example: excerpt(cell),
                start,
            }),
        }
    }

    fn tally_mut(&mut self, sign: Sign) -> Option<&mut Tally> {
        let is_same = |own: Sign| own == sign || (is_number(own) && is_number(sign));
        self.tallies.iter_mut().find(|tally| is_same(tally.sign))
    }

    pub fn merge(&mut self, later: Self) {
        for tally in later.tallies {
            match self.tally_mut(tally.sign) {
                Some(own) => own.count += tally.count,
                None => self.tallies.push(tally),
            }
        }
        let room = MAX_REMEMBERED.saturating_sub(self.texts.len());
        self.texts.extend(later.texts.into_iter().take(room));
        self.filled += later.filled;
        self.angles += later.angles;
        self.ranges += later.ranges;
        self.least = self.least.min(later.least);
        self.greatest = self.greatest.max(later.greatest);
        self.sum += later.sum;
        self.are_whole &= later.are_whole;
    }

    /// The first cell with such a sign.
    pub fn any(&self, is_wanted: &dyn Fn(Sign) -> bool) -> Option<&Tally> {
        self.tallies.iter().find(|tally| is_wanted(tally.sign))
    }

    fn count(&self, is_wanted: &dyn Fn(Sign) -> bool) -> usize {
        let wanted = self.tallies.iter().filter(|tally| is_wanted(tally.sign));
        wanted.map(|tally| tally.count).sum()
    }

    /// The same, if most cells have such a sign.
    pub fn most(&self, is_wanted: &dyn Fn(Sign) -> bool) -> Option<&Tally> {
        self.any(is_wanted)
            .filter(|_| 2 * self.count(is_wanted) > self.filled)
    }

    /// Whether each cell is this number.
    pub fn is_always(&self, value: f64) -> bool {
        self.count(&is_number) == self.filled && self.least == value && self.greatest == value
    }

    /// Whether the cells are 0 and 1, or yes and no, and of both kinds.
    pub fn is_switch(&self) -> bool {
        let is_binary = self.are_whole && self.least == 0.0 && self.greatest == 1.0;
        let has = |sign| self.any(&|own| own == sign).is_some();
        is_binary || (has(Sign::No) && self.tallies.len() > 1 && !has(Sign::Code))
    }

    /// Whether the cells number the rows from 0 or 1, in any order.
    pub fn counts_rows(&self) -> bool {
        let count = self.filled as f64;
        self.count(&is_number) == self.filled
            && self.are_whole
            && (0.0..=1.0).contains(&self.least)
            && self.greatest - self.least + 1.0 == count
            && 2.0 * self.sum == count * (self.least + self.greatest)
    }

    /// Real lists mark missing angles with such as 999, so a fifth of the cells is enough.
    pub fn may_be_angles(&self) -> bool {
        let lists = self.count(&|sign| matches!(sign, Sign::Angles | Sign::Degrees));
        5 * (self.angles + lists) > self.filled
    }

    pub fn may_be_ranges(&self) -> bool {
        let are_years =
            self.are_whole && YEARS.contains(&self.least) && YEARS.contains(&self.greatest);
        let lists = self.count(&|sign| matches!(sign, Sign::Angles | Sign::Length));
        2 * (self.ranges + lists) >= self.filled && (!are_years || self.least % 100.0 == 0.0)
    }

    /// Whether a few words repeat, as those of a status or a direction would.
    pub fn is_categorical(&self) -> bool {
        (2..=MAX_CATEGORIES).contains(&self.texts.len())
            && self.filled >= 2 * self.texts.len()
            && self.most(&|sign| sign == Sign::Word).is_some()
    }
}
