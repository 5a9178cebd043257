//! The uncovered area by geo-booleanop, from polygons made here. It needs general position.

use geo_booleanop::boolean::BooleanOp;
use geo_types_06::{LineString, MultiPolygon, Polygon};

use super::layout::{Kind, Layout, SQUARE, Shape};

const SIDES: u32 = 90;

/// Inscribed in the shape.
fn polygon(shape: &Shape) -> Polygon<f64> {
    let size = shape.size_squared.sqrt();
    let (minor, turn, sweep) = match shape.kind {
        Kind::Disc => (size, 0.0, 360.0),
        Kind::Ellipse {
            minor_squared,
            rotation,
        } => (minor_squared.sqrt(), rotation, 360.0),
        Kind::Sector { start, angle } => (size, start, angle),
    };
    let (sin, cos) = f64::to_radians(turn).sin_cos();
    let arc = (0..SIDES + u32::from(sweep < 360.0)).map(|step| {
        let (across, along) = f64::to_radians(sweep * f64::from(step) / f64::from(SIDES)).sin_cos();
        (
            shape.center[0] + size * along * cos - minor * across * sin,
            shape.center[1] + size * along * sin + minor * across * cos,
        )
    });
    let apex = (sweep < 360.0).then_some((shape.center[0], shape.center[1]));
    Polygon::new(arc.chain(apex).collect::<Vec<_>>().into(), Vec::new())
}

fn area(ring: &LineString<f64>) -> f64 {
    ring.0
        .windows(2)
        .map(|pair| pair[0].x * pair[1].y - pair[1].x * pair[0].y)
        .sum::<f64>()
        .abs()
        / 2.0
}

/// The share of the square that inscribed polygons leave.
pub fn uncovered_share(layout: &Layout) -> f64 {
    // A little askew, so that no side is vertical and no apex lies on one.
    let corners = SQUARE.map(|[x, y]| (x + 1e-7 * (y - 1.3), y + 1e-7 * (x - 1.7)));
    let square = MultiPolygon(vec![Polygon::new(corners.to_vec().into(), Vec::new())]);
    let rest = layout
        .shapes
        .iter()
        .fold(square, |rest, shape| rest.difference(&polygon(shape)));
    rest.0
        .iter()
        .map(|part| area(part.exterior()) - part.interiors().iter().map(area).sum::<f64>())
        .sum::<f64>()
        / 16.0
}
