//! How exact a plan is, and the lengths that follow from that.

use rug::Float;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::prove) enum Mode {
    /// Rational cuts that keep clear of every outline. It needs room to spare everywhere.
    Roomy,
    /// Cuts along shapes' own sides and through the exact points where outlines meet.
    Exact,
}

/// Lengths in the patch's own frame, each far above the next.
pub(super) struct Scales {
    pub bits: u32,
    /// Less room than this counts as none.
    pub tight: Float,
    /// How far a rational cut keeps from an outline.
    pub clearance: Float,
    /// A rational cut's numbers are multiples of 2 to minus this.
    pub grid_bits: u32,
    /// Rounding errors stay below this.
    pub noise: Float,
}

impl Scales {
    pub fn new(mode: Mode, resolution: u32) -> Self {
        let bits = working_bits(mode, resolution);
        let power = |below: u32| Float::with_val(bits, 1) >> (resolution + below);
        Self {
            bits,
            tight: power(0),
            clearance: power(20),
            grid_bits: resolution + 40,
            noise: power(56),
        }
    }

    pub fn on_grid(&self, value: &Float) -> Float {
        (value.clone() << self.grid_bits).round() >> self.grid_bits
    }
}

/// Where outlines touch, a crossing is found to only half the digits, so exact mode doubles them.
pub(in crate::prove) fn working_bits(mode: Mode, resolution: u32) -> u32 {
    match mode {
        Mode::Roomy => (resolution + 112).next_multiple_of(64),
        Mode::Exact => (2 * resolution + 64).next_multiple_of(64),
    }
}
