//! The circular functions at a point, from MPFR.
//!
//! They cost as much as hundreds of products, and the same angles come again and again: in each
//! formula of a file, and at the shared ends of boxes. So each thread keeps the latest results.

use std::cell::RefCell;
use std::hash::BuildHasher;

use rug::Float;
use rustc_hash::FxBuildHasher;

use super::Interval;

const SLOTS: usize = 2_048;
/// Longer numbers are seldom asked for twice, and would take room.
const MAX_KEPT_BITS: u32 = 320;

#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Circular {
    Sin,
    Cos,
    Atan,
}

#[derive(Clone)]
struct Known {
    function: Circular,
    argument: Float,
    value: Interval,
}

thread_local!(static LATEST: RefCell<Vec<Option<Known>>> = RefCell::new(vec![None; SLOTS]));

impl Circular {
    /// To the argument's precision. What was asked before has no bearing on the result.
    pub fn at(self, argument: &Float) -> Interval {
        let bits = argument.prec();
        let afresh = || match self {
            Self::Sin => Interval::around(bits, argument.sin_ref()),
            Self::Cos => Interval::around(bits, argument.cos_ref()),
            Self::Atan => Interval::around(bits, argument.atan_ref()),
        };
        // Zero has two signs, which compare equal.
        if bits > MAX_KEPT_BITS || !argument.is_normal() {
            return afresh();
        }
        let hash = FxBuildHasher.hash_one((self, bits, argument.to_f64().to_bits()));
        let is_same = |known: &Known| {
            known.function == self && known.argument.prec() == bits && known.argument == *argument
        };
        LATEST.with_borrow_mut(|latest| {
            let slot = &mut latest[hash as usize % SLOTS];
            slot.take_if(|known| !is_same(known));
            let known = slot.get_or_insert_with(|| Known {
                function: self,
                argument: argument.clone(),
                value: afresh(),
            });
            known.value.clone()
        })
    }
}
