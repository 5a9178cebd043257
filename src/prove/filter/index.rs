//! A fixed set of boxes, for finding those that meet a box.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::Rect;

/// Boxes are clamped to this much of the frame. Clamping keeps order, so boxes that met still
/// meet, and one far box does not spoil the sorting of the rest.
const REACH: f64 = 4.0;

#[derive(Debug)]
pub(crate) struct BoxIndex(StaticAABB2DIndex<f64>);

fn clamped(Rect { min, max }: Rect) -> [f64; 4] {
    [min[0], min[1], max[0], max[1]].map(|end| end.clamp(-REACH, REACH))
}

impl BoxIndex {
    /// Each box is known by its place in `boxes`.
    pub fn new(boxes: impl ExactSizeIterator<Item = Rect>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for [left, bottom, right, top] in boxes.map(clamped) {
            builder.add(left, bottom, right, top);
        }
        Self(builder.build().expect("as many boxes as were announced"))
    }

    /// Whether `test` holds of some box that may meet `rect`. It stops at the first.
    #[inline]
    pub fn any(&self, rect: &Rect, mut test: impl FnMut(u32) -> bool) -> bool {
        let [left, bottom, right, top] = clamped(*rect);
        if self.0.count() <= self.0.node_size() {
            let mut items = self.0.item_boxes().iter().zip(self.0.item_indices());
            return items
                .any(|(item, &id)| item.overlaps(left, bottom, right, top) && test(id as u32));
        }
        let mut visit = |id: usize| match test(id as u32) {
            true => Control::Break(()),
            false => Control::Continue,
        };
        let end = self.0.visit_query(left, bottom, right, top, &mut visit);
        matches!(end, Control::Break(()))
    }

    /// All boxes that may meet `rect`, in no set order.
    pub fn near(&self, rect: &Rect) -> Vec<u32> {
        let mut ids = Vec::new();
        self.any(rect, |id| {
            ids.push(id);
            false
        });
        ids
    }

    /// Every box, with neighbours close together.
    pub fn in_spatial_order(&self) -> impl Iterator<Item = u32> {
        self.0.item_indices().iter().map(|&id| id as u32)
    }
}
