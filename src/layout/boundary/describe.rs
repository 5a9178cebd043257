//! What a region was made of, in words.

use super::features::{OtherFeatures, RegionFile};
use super::{Boundary, repairs};
use crate::layout::words::counted;

impl RegionFile {
    /// With `holds_sites`, the file's points are the sites, and so are not left out.
    pub(super) fn describe(&self, boundary: &mut Boundary, holds_sites: bool) {
        let (picked, all) = (self.selected.len(), self.layer.features.len());
        let holes = boundary.rings.iter().filter(|ring| ring.is_hole).count();
        let features = match picked {
            _ if picked < all => format!(", {picked} of {}", counted(all, "feature")),
            1 => String::new(),
            _ => format!(", {picked} features"),
        };
        let with_holes = if holes > 0 {
            format!(" with {}", counted(holes, "hole"))
        } else {
            String::new()
        };
        let polygons = counted(boundary.rings.len() - holes, "polygon");
        boundary.description = format!("{}{features}: {polygons}{with_holes}", self.layer.format);
        let OtherFeatures {
            points,
            lines,
            empty,
        } = self.other_features();
        let points = if holds_sites { 0 } else { points };
        let only_polygons = "left out: only polygons make a region, even if a line is closed";
        let left_out = [
            repairs::plain("point", points, "point", "left out, which moves no area"),
            repairs::plain("line", lines, "line", only_polygons),
            repairs::plain("empty", empty, "feature", "with no geometry left out"),
        ];
        (boundary.mended).extend(left_out.into_iter().filter(|repair| repair.count > 0));
    }
}
