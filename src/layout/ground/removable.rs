//! Which sites can each be taken away without uncovering any point of the ground.

use super::boxes::{MAX_LEVELS, quarters};
use super::charts::{Charts, Depth, View};
use super::geodesic::{Ball, reach_of};
use super::sites::{center_of, local_shape};
use crate::prove::Options;
use crate::prove::filter::Rect;
use crate::prove::filter::raster::Relation;
use crate::prove::gaps::{Removable, is_nested};
use crate::trusted::geometry::ShapeStore;

/// With more open boxes than the first, outlines run side by side, and shapes may be nested. With
/// more than the second, the site is left undecided.
const MANY_BOXES: usize = 64;
const MAX_BOXES: usize = 4_096;

impl Charts<'_> {
    pub fn removable(&self, options: &Options) -> Removable {
        Removable::judged(self.sites().rows.len(), options, |site| {
            let mut is_proved = true;
            for cell in &self.cells {
                match self.view(cell).is_removable(site as u32) {
                    Some(false) => return Some(false),
                    Some(true) => {}
                    None => is_proved = false,
                }
            }
            is_proved.then_some(true)
        })
    }
}

impl View<'_> {
    /// Whether `k` other shapes hold all that a site holds of the cell. `None` if neither is proved.
    fn is_removable(&self, site: u32) -> Option<bool> {
        let own = &self.shapes()[site as usize];
        let reach = own.outer_box().intersection(self.border.outer_box);
        if reach.size().iter().any(|&side| side < 0.0) {
            return Some(true);
        }
        let is_other = |id: u32| match self.charts.members(id) {
            Some(members) => !members.contains(&site),
            None => id != site,
        };
        let is_open = |rect: &Rect| {
            self.relation(site, own, rect) != Relation::Misses
                && self.border.relation(rect) != Relation::Misses
                && self.depth(rect, is_other) != Depth::Held
        };
        let shows_need = |rect: &Rect| {
            let point = Rect::at(rect.center());
            self.relation(site, own, &point) == Relation::Holds
                && self.border.relation(&point) == Relation::Holds
                && self.depth(&point, is_other) == Depth::Bare
        };
        let (mut boxes, mut may_be_nested) = (vec![reach], true);
        for _ in 0..MAX_LEVELS {
            boxes.retain(is_open);
            if boxes.is_empty() || boxes.iter().any(shows_need) {
                return Some(boxes.is_empty());
            }
            if boxes.len() > MANY_BOXES
                && std::mem::take(&mut may_be_nested)
                && self.is_nested(site, &reach)
            {
                return Some(true);
            }
            if boxes.len() > MAX_BOXES {
                break;
            }
            boxes = quarters(&boxes);
        }
        None
    }

    /// True only if all of a site's shape lies in `k` of those that meet the box `reach`.
    fn is_nested(&self, site: u32, reach: &Rect) -> bool {
        let (table, k) = (self.charts.sites(), self.charts.k);
        let row = |id: u32| &table.rows[id as usize];
        let position = |id: u32| *{ *row(id) }.center_mut();
        let mut others = self.scene().index.near(reach);
        others.retain(|&id| id != site && self.charts.members(id).is_none());
        let (together, apart): (Vec<_>, Vec<_>) =
            (others.into_iter()).partition(|&id| position(id) == position(site));
        let ball = Ball {
            degrees: center_of(row(site), table),
            metres: reach_of(&local_shape(row(site), table, 1.0)),
        };
        let holds_ball = |&id: &u32| {
            let local = local_shape(row(id), table, 1.0);
            ball.relation_of(center_of(row(id), table), &local) == Relation::Holds
        };
        let holders = apart.into_iter().filter(holds_ball).take(k).count();
        // Shapes on one site share its own plane, so there they compare exactly.
        let shape = |id: u32| table.shape(id as usize);
        holders == k || is_nested(&shape(site), together.into_iter().map(shape), k - holders)
    }
}
