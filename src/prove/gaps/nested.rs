//! Shapes that lie within others and may share their outlines, such as twins.
//!
//! Cells cannot show this beside a gap, since the shape then borders the gap all along an arc.

use std::cmp::Ordering;

use crate::trusted::geometry::{Opening, Point, Sector, Shape};
use crate::trusted::number::{Judge, Real};

/// The most sectors on one apex that are put together.
const MAX_SECTORS: usize = 64;

/// True only if every point of the shape lies in `k` of the others.
pub(crate) fn is_nested(shape: &Shape, others: impl Iterator<Item = Shape>, k: usize) -> bool {
    let (mut judge, mut whole, mut wedges) = (Judge::default(), 0, Vec::new());
    for other in others {
        if !arc_holds(&other, shape, &mut judge) {
            continue;
        }
        match wedge_of(&other) {
            None => whole += usize::from(other.is_whole()),
            Some(wedge)
                if wedges.len() < MAX_SECTORS
                    && coincide(&wedge.apex, shape.center(), &mut judge) =>
            {
                wedges.push(wedge.clone())
            }
            Some(_) => {}
        }
        if whole >= k {
            return true;
        }
    }
    // Counter-clockwise, the number of wedges over a direction falls only where one ends.
    // A shape that is no sector is taken as all of its oval.
    let own = wedge_of(shape);
    let first = own.map_or(Point::unit(&0.into()), |own| own.from.clone());
    wedges
        .iter()
        .map(|wedge| &wedge.to)
        .chain([&first])
        .all(|direction| {
            own.is_some_and(|own| sweeps(own, direction, &mut judge) == Some(false)) || {
                let over = wedges
                    .iter()
                    .filter(|wedge| sweeps(wedge, direction, &mut judge) == Some(true));
                whole + over.count() >= k
            }
        })
}

fn wedge_of(shape: &Shape) -> Option<&Sector> {
    match shape {
        Shape::Sector(sector) if sector.opening != Opening::Full => Some(sector),
        _ => None,
    }
}

fn coincide(a: &Point, b: &Point, judge: &mut Judge) -> bool {
    judge.proves_zero(&(&a.x - &b.x)) && judge.proves_zero(&(&a.y - &b.y))
}

/// True only if the outer's oval holds the inner's.
fn arc_holds(outer: &Shape, inner: &Shape, judge: &mut Judge) -> bool {
    let axes = [outer, inner].map(Shape::axes);
    if outer.radius().is_some() && inner.radius().is_some() {
        let (room, apart) = (
            &axes[0][0].x - &axes[1][0].x,
            outer.center() - inner.center(),
        );
        return judge.proves_at_most(&apart.length_squared(), &room.square())
            && judge.proves_at_most(&0.into(), &room);
    }
    // About one centre, the outer's form u·uᵀ + v·vᵀ must exceed the inner's in every direction.
    let excess = |entry: fn(&Point) -> Real| {
        let [outer, inner] = axes.each_ref().map(|[u, v]| entry(u) + entry(v));
        outer - inner
    };
    coincide(outer.center(), inner.center(), judge) && {
        let (xx, xy, yy) = (
            excess(|p| p.x.square()),
            excess(|p| &p.x * &p.y),
            excess(|p| p.y.square()),
        );
        judge.proves_at_most(&0.into(), &(&xx + &yy))
            && judge.proves_at_most(&xy.square(), &(xx * yy))
    }
}

/// Whether a direction is the sector's first edge or lies before its last.
fn sweeps(sector: &Sector, direction: &Point, judge: &mut Judge) -> Option<bool> {
    // Whether the direction is less than half a turn on from the edge.
    let mut follows = |edge: &Point| match judge.sign(&edge.cross(direction))? {
        Ordering::Equal => judge.sign(&edge.dot(direction)).map(Ordering::is_gt),
        side => Some(side.is_gt()),
    };
    let (past_first, past_last) = (follows(&sector.from)?, follows(&sector.to)?);
    Some(match sector.opening {
        Opening::Reflex => past_first || !past_last,
        _ => past_first && !past_last,
    })
}
