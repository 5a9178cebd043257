//! The outline of what fewer than `k` shapes hold of the tile.
//!
//! It consists of the tile's edges where fewer than `k` shapes hold them, and of shapes' outlines,
//! within the tile, where exactly `k` − 1 others do. Each curve is classified on its own. Where
//! intervals cannot tell, the stretch is neither kept nor dropped: its length is added to a doubt.

use rayon::prelude::*;

use super::curve::{Curve, HALVES, Kind, Widened, box_of};
use super::enclosing::Enclosing;
use super::signs::{Runs, Side, merged, spans};
use crate::prove::filter::raster::Relation;
use crate::prove::filter::{FloatScene, Rect};
use crate::prove::{Options, Undecided};
use crate::trusted::geometry::{Line, Vec2};
use crate::trusted::number::Bounds;

/// A curve is halved when more small shapes, or more edges, than this are near it.
const CROWD: usize = 48;
const MAX_HALVINGS: u32 = 40;
/// Outlines are traced in runs of a fixed length, so sums do not depend on the thread count.
const RUN: usize = 512;
/// So many neighbouring outlines share one search of the index, unless it finds too many shapes.
const BATCH: usize = 16;
const MAX_NEARBY: usize = 200;

/// A scene in intervals, with every shape widened.
pub(super) trait Outlines: Sync {
    type Number: Enclosing;
    fn shape(&self, id: u32) -> Option<Widened<Self::Number>>;
    /// The most by which a widened shape passes the box of its floats.
    fn overhang(&self) -> f64;
    fn edge(&self, id: u32) -> [Vec2<Self::Number>; 2];
    fn round_region(&self) -> Option<&Widened<Self::Number>>;
    fn zero(&self) -> Self::Number;
}

/// Names a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Shape(u32, u16),
    Edge(u32),
    Rim(u16),
}

/// A stretch of the outline. Its `ends` and `area` are taken with the uncovered set on the left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub source: Source,
    pub range: [f64; 2],
    pub ends: [Vec2<f64>; 2],
    pub area: Bounds,
}

pub(super) struct Traced<T> {
    /// ½∫(x dy − y dx) along all stretches that are sure.
    pub area: T,
    /// At least the length of those that are not.
    pub doubt: T,
    pub in_doubt: bool,
    pub stretches: Vec<Stretch>,
}

/// How many other shapes surely hold a run, and how many may. Neither is counted past `k`.
type Depth = (u8, u8);

type End<O> = <<O as Outlines>::Number as Enclosing>::End;

struct Tracer<'a, O: Outlines> {
    scene: FloatScene<'a>,
    outlines: &'a O,
    found: Traced<O::Number>,
    /// All shapes that may meet `nearby_box`, each with its own box.
    nearby: Vec<(Rect, u32)>,
    nearby_box: Rect,
}

/// Traces the tile's outline and those of the shapes `ids`, which must include all that border a gap.
pub(super) fn trace<O: Outlines>(
    scene: FloatScene,
    outlines: &O,
    ids: &[u32],
    options: &Options,
) -> Result<Traced<O::Number>, Undecided> {
    let start = || Tracer {
        scene,
        outlines,
        found: Traced::new(outlines.zero()),
        nearby: Vec::new(),
        nearby_box: Rect::EMPTY,
    };
    let count = ids.len() + scene.border.edges.len();
    let runs = (0..count.div_ceil(RUN)).into_par_iter().map(|run| {
        let mut tracer = start();
        options
            .monitor
            .report("measuring the gaps", (run * RUN) as u64, Some(count as u64));
        for at in run * RUN..count.min((run + 1) * RUN) {
            if at % BATCH == 0 {
                options.check_time()?;
                let outer_box = |at: usize| match ids.get(at) {
                    Some(&id) => scene.shapes[id as usize].outer_box(),
                    None => Rect::around(scene.border.edges[at - ids.len()]),
                };
                tracer.fetch(
                    (at..count.min(at + BATCH))
                        .map(outer_box)
                        .fold(Rect::EMPTY, Rect::union),
                );
            }
            match ids.get(at) {
                Some(&id) => tracer.shape(id),
                None => tracer.edge((at - ids.len()) as u32),
            }
        }
        Ok(tracer.found)
    });
    let runs = runs.collect::<Result<Vec<_>, _>>()?;
    let mut rim = start();
    for number in 0..HALVES {
        if let Some(disc) = outlines.round_region() {
            rim.whole(Source::Rim(number), &disc.curve(number));
        }
    }
    let mut total = rim.found;
    total
        .stretches
        .reserve(runs.iter().map(|run| run.stretches.len()).sum());
    for run in runs {
        total.area = total.area + run.area;
        total.doubt = total.doubt + run.doubt;
        total.in_doubt |= run.in_doubt;
        total.stretches.extend(run.stretches);
    }
    Ok(total)
}

impl<T: Clone> Traced<T> {
    fn new(zero: T) -> Self {
        Self {
            area: zero.clone(),
            doubt: zero,
            in_doubt: false,
            stretches: Vec::new(),
        }
    }
}

fn halves<T: Enclosing>([low, high]: &[T::End; 2]) -> [[T::End; 2]; 2] {
    let middle = T::spanning(low, high).midpoint();
    [[low.clone(), middle.clone()], [middle, high.clone()]]
}

impl<O: Outlines> Tracer<'_, O> {
    fn fetch(&mut self, rect: Rect) {
        let rect = rect.padded(2.0 * self.outlines.overhang() + 1e-14);
        self.nearby.clear();
        let is_crowded = self.scene.index.any(&rect, |id| {
            self.nearby
                .push((self.scene.shapes[id as usize].outer_box(), id));
            self.nearby.len() > MAX_NEARBY
        });
        self.nearby_box = if is_crowded { Rect::EMPTY } else { rect };
    }

    /// Visits the shapes that may meet a box once widened, until `visit` returns true.
    fn visit_near(&self, rect: Rect, mut visit: impl FnMut(u32) -> bool) {
        let rect = rect.padded(self.outlines.overhang());
        if self.nearby_box.union(rect) != self.nearby_box {
            self.scene.index.any(&rect, visit);
            return;
        }
        for chunk in self.nearby.chunks(64) {
            // Without a branch, since which boxes meet is as good as random.
            let mut meeting = chunk.iter().rev().fold(0u64, |bits, near| {
                bits << 1 | u64::from(near.0.meets(&rect))
            });
            while meeting != 0 {
                if visit(chunk[meeting.trailing_zeros() as usize].1) {
                    return;
                }
                meeting &= meeting - 1;
            }
        }
    }

    fn full_range(&self) -> [End<O>; 2] {
        [-1.0, 1.0].map(|end| self.found.area.like(end).midpoint())
    }

    fn whole(&mut self, source: Source, curve: &Curve<O::Number>) {
        let range = self.full_range();
        self.among_shapes(source, curve, &range, curve.outer_box(&range), 0);
    }

    fn edge(&mut self, id: u32) {
        let (ends, range) = (self.outlines.edge(id), self.full_range());
        let rect = box_of(&ends[0]).union(box_of(&ends[1]));
        self.among_shapes(Source::Edge(id), &Curve::segment(&ends), &range, rect, 0);
    }

    fn shape(&mut self, id: u32) {
        let Some(shape) = self.outlines.shape(id) else {
            return;
        };
        let range = self.full_range();
        let Some(count) = shape.curve_count() else {
            self.found.doubt = self.found.doubt.like(f64::MAX);
            self.found.in_doubt = true;
            return;
        };
        for number in 0..count {
            let (source, curve) = (Source::Shape(id, number), shape.curve(number));
            for (part, side) in spans(&range[0], &shape.outline_on(number, &curve, &range)) {
                let rect = match side {
                    Side::Outside => continue,
                    // The common case, and the box of half a circle is plain.
                    _ if curve.kind == Kind::Circle && part == range => {
                        let rim = [
                            &(&curve.anchor + &curve.u) + &curve.v,
                            &curve.anchor - &curve.v,
                        ];
                        box_of(&rim[0]).union(box_of(&rim[1]))
                    }
                    _ => curve.outer_box(&part),
                };
                match side {
                    Side::Inside => self.among_shapes(source, &curve, &part, rect, 0),
                    _ => self.doubtful(source, &curve, &part, rect),
                }
            }
        }
    }

    /// A run that may be no part of its shape's outline matters only if others leave it open.
    fn doubtful(
        &mut self,
        source: Source,
        curve: &Curve<O::Number>,
        range: &[End<O>; 2],
        rect: Rect,
    ) {
        let k = self.scene.k as u8;
        let depths = self.depths(source, curve, range, rect, false);
        if self.scene.border.relation(&rect) != Relation::Misses
            && depths.is_none_or(|depths| depths.iter().any(|run| run.1.0 < k))
        {
            self.add_doubt(curve, range);
        }
    }

    fn add_doubt(&mut self, curve: &Curve<O::Number>, range: &[End<O>; 2]) {
        self.found.doubt = curve.length_bound(range) + &self.found.doubt;
        self.found.in_doubt = true;
    }

    /// How deep in other shapes a range of a curve lies. `None` if it had better be halved first.
    fn depths(
        &self,
        source: Source,
        curve: &Curve<O::Number>,
        range: &[End<O>; 2],
        rect: Rect,
        may_halve: bool,
    ) -> Option<Runs<End<O>, Depth>> {
        let (k, small_size) = (self.scene.k as u8, rect.longer_side() / 8.0);
        let (mut depths, mut small) = (Runs::new(), 0);
        depths.push((range[1].clone(), (0, 0)));
        self.visit_near(rect, |id| {
            if matches!(source, Source::Shape(own, _) if own == id) {
                return false;
            }
            let [u, v] = self.scene.shapes[id as usize].axes();
            small += usize::from(
                may_halve && u.length_squared() + v.length_squared() < small_size * small_size,
            );
            let Some(shape) = self.outlines.shape(id) else {
                return false;
            };
            let sides = shape.sides(curve, range);
            if !matches!(sides[..], [(_, Side::Outside)]) {
                depths = merged(&depths, &sides, |(sure, possible), side| {
                    let count = |count: u8, holds: bool| k.min(count + u8::from(holds));
                    (
                        count(sure, side == Side::Inside),
                        count(possible, side != Side::Outside),
                    )
                });
            }
            small > CROWD || matches!(depths[..], [(_, (sure, _))] if sure == k)
        });
        (small <= CROWD).then_some(depths)
    }

    fn among_shapes(
        &mut self,
        source: Source,
        curve: &Curve<O::Number>,
        range: &[End<O>; 2],
        rect: Rect,
        halvings: u32,
    ) {
        if !rect.meets(&self.scene.border.outer_box) {
            return;
        }
        let Some(depths) = self.depths(source, curve, range, rect, halvings < MAX_HALVINGS) else {
            for half in halves::<O::Number>(range) {
                self.among_shapes(source, curve, &half, curve.outer_box(&half), halvings + 1);
            }
            return;
        };
        let k = self.scene.k as u8;
        let mut is_inside = None;
        for (part, (sure, possible)) in spans(&range[0], &depths) {
            let Source::Shape(..) = source else {
                match (sure < k, possible < k) {
                    (_, true) => self.keep(source, curve, &part),
                    (true, _) => self.add_doubt(curve, &part),
                    _ => {}
                }
                continue;
            };
            if sure == k || possible < k - 1 {
                continue;
            }
            let is_inside = *is_inside
                .get_or_insert_with(|| self.scene.border.relation(&rect) == Relation::Holds);
            match (sure == possible, is_inside) {
                (true, true) => self.keep(source, curve, &part),
                (true, false) => self.within_tile(source, curve, &part, 0),
                (false, false)
                    if self.scene.border.relation(&curve.outer_box(&part)) == Relation::Misses => {}
                (false, _) => self.add_doubt(curve, &part),
            }
        }
    }

    /// Keeps what lies in the tile of a range that borders the uncovered set.
    fn within_tile(
        &mut self,
        source: Source,
        curve: &Curve<O::Number>,
        range: &[End<O>; 2],
        halvings: u32,
    ) {
        let sides = match self.outlines.round_region() {
            Some(disc) => spans(&range[0], &disc.sides(curve, range)).collect(),
            None => {
                let most = if halvings < MAX_HALVINGS {
                    CROWD
                } else {
                    usize::MAX
                };
                let Some(edges) = self.scene.border.edges_near(&curve.outer_box(range), most)
                else {
                    for half in halves::<O::Number>(range) {
                        self.within_tile(source, curve, &half, halvings + 1);
                    }
                    return;
                };
                self.between_crossings(curve, range, &edges)
            }
        };
        for (part, side) in sides {
            match side {
                Side::Inside => self.keep(source, curve, &part),
                Side::Unsure => self.add_doubt(curve, &part),
                Side::Outside => {}
            }
        }
    }

    /// Cuts a range wherever it may meet one of the edges. Between cuts it keeps its side of the tile.
    fn between_crossings(
        &self,
        curve: &Curve<O::Number>,
        range: &[End<O>; 2],
        edges: &[u32],
    ) -> Vec<([End<O>; 2], Side)> {
        let mut cuts = Vec::new();
        for &id in edges {
            let [from, to] = self.outlines.edge(id);
            let extent = box_of(&from).union(box_of(&to));
            let line = Line {
                normal: (&to - &from).perpendicular(),
                offset: self.outlines.zero(),
            };
            let sides = curve.line_sides(&line, &(&curve.anchor - &from), range);
            for (part, side) in spans(&range[0], &sides) {
                let cut = match side {
                    Side::Unsure => part,
                    _ if part[1] == range[1] => continue,
                    _ => [part[1].clone(), part[1].clone()],
                };
                cuts.extend(curve.outer_box(&cut).meets(&extent).then_some(cut));
            }
        }
        cuts.sort_by(|a, b| a[0].partial_cmp(&b[0]).unwrap_or(std::cmp::Ordering::Equal));
        cuts.push([range[1].clone(), range[1].clone()]);
        let (mut parts, mut reached) = (Vec::new(), range[0].clone());
        for [from, to] in cuts {
            if from > reached {
                let part = [std::mem::replace(&mut reached, from.clone()), from];
                let side = self.side_of_tile(curve, &part);
                parts.push((part, side));
            }
            if to > reached {
                parts.push((
                    [std::mem::replace(&mut reached, to.clone()), to],
                    Side::Unsure,
                ));
            }
        }
        parts
    }

    /// The side of the tile on which a range lies that meets no edge.
    fn side_of_tile(&self, curve: &Curve<O::Number>, [from, to]: &[End<O>; 2]) -> Side {
        let (from, to) = (O::Number::at(from), O::Number::at(to));
        let sides = [0.4871, 0.2903, 0.7219].into_iter().map(|share| {
            let place = (to.clone() - &from) * &from.like(share) + &from;
            let point = curve.point(&place.midpoint());
            match self.scene.border.relation(&box_of(&point)) {
                Relation::Holds => Some(true),
                Relation::Misses => Some(false),
                Relation::Unsure => self.crosses_oddly(&point),
            }
        });
        sides.flatten().next().map_or(Side::Unsure, |holds| {
            if holds { Side::Inside } else { Side::Outside }
        })
    }

    /// For a point too near an edge for floats: whether a ray from it leaves the tile once more
    /// than it enters.
    fn crosses_oddly(&self, point: &Vec2<O::Number>) -> Option<bool> {
        let mut odd = false;
        for id in self.scene.border.edges_rightwards(box_of(point)) {
            let [from, to] = self.outlines.edge(id).map(|end| &end - point);
            let [from_above, to_above] = [from.y.sure_sign()?.is_gt(), to.y.sure_sign()?.is_gt()];
            odd ^= from_above != to_above && from.cross(&to).sure_sign()?.is_gt() == to_above;
        }
        Some(odd)
    }

    fn keep(&mut self, source: Source, curve: &Curve<O::Number>, range: &[End<O>; 2]) {
        let (mut area, mut ends) = curve.swept_area(range);
        if let Source::Shape(..) = source {
            area = -area;
            ends.reverse();
        }
        self.found.stretches.push(Stretch {
            source,
            range: range
                .each_ref()
                .map(|end| O::Number::at(end).to_f64_bounds().middle()),
            ends: ends.map(|end| box_of(&end).center()),
            area: area.to_f64_bounds(),
        });
        self.found.area = area + &self.found.area;
    }
}
