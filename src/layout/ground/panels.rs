//! A region in degrees, cut into panels small enough for one conformal plane each.

use super::conformal::{NOISE, Place, Stereographic};
use super::rings::{FloatRing, edges, in_floats, joined, signed_area, steps_along};
use crate::Result;
use crate::prove::erased::OrderBy;

use crate::prove::filter::{Border, Rect};
use crate::prove::sample::clipped;
use crate::trusted::geometry::{Line, Vec2};

/// The angle from a panel's centre to its corners, at most and at least, in degrees.
const MAX_RADIUS: f64 = 65.0;
const LEAST_RADIUS: f64 = 11.0;
/// The map ends a little short of the point opposite its centre, this many degrees out.
const FARTHEST: f64 = 174.0;
/// Cutting rounds a vertex to this many decimals of a degree, which is a tenth of a micrometre.
const DECIMALS: i32 = 12;
/// Chords of the edges may miss about this share of the area, unless there would be too many.
const CHORD_SHARE: f64 = 5e-8;
/// Beside shapes with large errors of their own, they may miss up to this share.
const MAX_CHORD_SHARE: f64 = 1e-4;
const MAX_CHORDS: f64 = 150_000.0;

#[derive(Debug)]
pub(super) struct Panel {
    pub map: Stereographic,
    /// All of it lies within this angle of the map's centre.
    pub radius: f64,
    /// Boxes of degrees between −180° and 180°, none wider than 180°, that make it up.
    pub cells: Vec<Rect>,
}

/// The narrowest box round the rings. Its east side may lie past 180°.
pub(super) fn extent(rings: &[FloatRing]) -> Rect {
    let mut boxes: Vec<_> = rings
        .iter()
        .map(|ring| Rect::around(ring.points.iter().copied()))
        .collect();
    for rect in &mut boxes {
        let shift = 360.0 * ((rect.min[0] + 180.0) / 360.0).floor();
        (rect.min[0], rect.max[0]) = (rect.min[0] - shift, rect.max[0] - shift);
    }
    boxes.order_by(|a, b| a.min[0].total_cmp(&b.min[0]));
    let mut whole = boxes.iter().copied().fold(Rect::EMPTY, Rect::union);
    // The box starts where the widest run of longitudes without any ring ends.
    let (mut reached, mut widest, mut sides) = (whole.max[0] - 360.0, 0.0, [-180.0, 180.0]);
    for (at, rect) in boxes.iter().enumerate() {
        if rect.min[0] - reached > widest {
            let east = if at == 0 {
                whole.max[0]
            } else {
                reached + 360.0
            };
            (widest, sides) = (rect.min[0] - reached, [rect.min[0], east]);
        }
        reached = reached.max(rect.max[0]);
    }
    [whole.min[0], whole.max[0]] = sides;
    whole
}

/// Panels that together hold a box. No shape of the angular size `largest` that reaches one
/// reaches the point opposite its centre.
pub(super) fn panels(rect: Rect, largest: f64) -> Vec<Panel> {
    let room = FARTHEST - 2.0 * largest.to_degrees();
    // A shape so large that no panel suits it is left to geodesics.
    let limit = if room < LEAST_RADIUS {
        MAX_RADIUS
    } else {
        room.min(MAX_RADIUS)
    };
    let [width, height] = rect.size();
    let center = match width > 180.0 {
        true => Vec2::new(rect.center().x, 90f64.copysign(rect.center().y)),
        false => rect.center(),
    };
    let corners = rect
        .corners()
        .map(|corner| Place::at(center).angle_to(&Place::at(corner)));
    let radius = corners.into_iter().fold(0.0, f64::max) * 1.001 + 1e-11;
    if radius > limit.to_radians() {
        let nearest_equator = 0f64.clamp(rect.min[1], rect.max[1]);
        let axis = usize::from(height > width * nearest_equator.to_radians().cos());
        let (mut low, mut high) = (rect, rect);
        let middle = 0.5 * (rect.min[axis] + rect.max[axis]);
        (low.max[axis], high.min[axis]) = (middle, middle);
        return [low, high]
            .into_iter()
            .flat_map(|half| panels(half, largest))
            .collect();
    }
    // Cut at the antimeridian, so that no gap is written across it, and so that a polar cap is
    // no ring. The sides are moved out a little, since shifting them by a turn rounds.
    let step = if width > 180.0 { 180.0 } else { 360.0 };
    let cell = |number: i32| {
        let west = -180.0 + f64::from(number) * step;
        let shift = 360.0 * ((west + 180.0) / 360.0).floor();
        let [low, high] = [rect.min[0].max(west), rect.max[0].min(west + step)];
        (low < high).then_some(Rect {
            min: [low - shift, rect.min[1]],
            max: [high - shift, rect.max[1]],
        })
    };
    vec![Panel {
        map: Stereographic::new(center, radius),
        radius,
        cells: (0..4).filter_map(cell).collect(),
    }]
}

/// The part of a region in a cell, whichever turn its longitudes were given in.
pub(super) fn within(rings: &[FloatRing], cell: &Rect) -> Result<Vec<FloatRing>> {
    let (mut found, mut is_plain, mut shifts) = (Vec::new(), true, Vec::new());
    let sides: Vec<_> = edges(&cell.corners())
        .map(|[from, to]| Line::through(&from, &to))
        .collect();
    let slack = 10f64.powi(-DECIMALS);
    for polygon in rings.chunk_by(|_, next| next.is_hole) {
        let own = Rect::around(polygon[0].points.iter().copied());
        for shift in [-360.0, 0.0, 360.0] {
            let rect = Rect {
                min: [own.min[0] + shift, own.min[1]],
                max: [own.max[0] + shift, own.max[1]],
            };
            if rect
                .intersection(*cell)
                .size()
                .iter()
                .any(|&side| side <= 0.0)
            {
                continue;
            }
            let is_whole = cell.padded(slack).union(rect) == cell.padded(slack);
            shifts.push(shift);
            is_plain &= is_whole && shift == shifts[0];
            for FloatRing {
                points: ring,
                is_hole,
            } in polygon
            {
                let ring = ring
                    .iter()
                    .map(|point| Vec2::new(point.x + shift, point.y))
                    .collect();
                let ring = if is_whole {
                    ring
                } else {
                    sides.iter().fold(ring, clipped)
                };
                match (ring.len() < 3, is_hole) {
                    (true, false) => break,
                    (true, true) => {}
                    (false, _) => found.push(FloatRing {
                        points: ring,
                        is_hole: *is_hole,
                    }),
                }
            }
        }
    }
    if is_plain || found.is_empty() {
        return Ok(found);
    }
    Ok(in_floats(&joined(found, DECIMALS)?))
}

impl Panel {
    /// The outline of a region within this panel, with each curved edge replaced by chords. They
    /// need stray by no less than the angle `enough`.
    pub fn border(&self, rings: &[FloatRing], enough: f64) -> Border {
        let all = || rings.iter().flat_map(|ring| edges(&ring.points));
        // A chord strays from its curve by at most an eighth of the curve's acceleration.
        let sag = |[from, to]: [Vec2<f64>; 2]| {
            let Vec2 { x, y } = (&to - &from).map(|part| part.abs().to_radians());
            1.02 * (0.5 * x * x + 2.0 * x * y + 0.02 * y * y + self.map.unit * (x * x + y * y))
                / 8.0
        };
        let area: f64 = rings
            .iter()
            .map(|ring| signed_area(&ring.points).abs() * if ring.is_hole { -0.5 } else { 0.5 })
            .sum();
        let length: f64 = all()
            .map(|[from, to]| (&to - &from).length_squared().sqrt())
            .sum();
        let thickness = (area / length).to_radians();
        let most = (CHORD_SHARE * thickness)
            .max((all().map(|edge| sag(edge).sqrt()).sum::<f64>() / MAX_CHORDS).powi(2))
            .max(enough.min(MAX_CHORD_SHARE * thickness).max(NOISE));
        let mut chords = Vec::new();
        for FloatRing {
            points: ring,
            is_hole,
        } in rings
        {
            let steps = edges(ring)
                .flat_map(|edge| steps_along(edge, (sag(edge) / most).sqrt().ceil() as u32));
            let mut points: Vec<_> = steps
                .map(|point| self.map.forward(&Place::at(point)))
                .collect();
            if (signed_area(ring) < 0.0) != *is_hole {
                points.reverse();
            }
            chords.extend(edges(&points).filter(|[from, to]| from != to));
        }
        let strayed = most.min(all().map(sag).fold(0.0, f64::max))
            + 2.0 * 10f64.powi(-DECIMALS).to_radians()
            + NOISE;
        Border::new(
            chords,
            strayed * (1.0 + self.map.unit.powi(2)) / self.map.unit,
        )
    }
}
