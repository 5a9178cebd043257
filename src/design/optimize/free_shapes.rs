//! How the shapes of a cover may move while it keeps its structure.

use super::options::{OptimizeOptions, Release};
use super::relations::Relations;
use crate::design::engine::descend::{Moved, Space};
use crate::design::engine::find_symmetry::{self, CLOSE, Symmetry};
use crate::design::engine::float_cover::{
    BREADTH, FloatCover, FloatRegion, Kind, LENGTH, SHAPE_NUMBERS, TURN, Vector, X, Y, norm,
};
use crate::design::engine::motion::{Linear, Motion, Quadratic, substituted};
use crate::design::objective::Objective;
use crate::prove::erased::OrderBy;

/// Where a centre or apex is bound to stay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum OnEdge {
    None,
    /// On the strip's lower (0) or upper (1) edge.
    StripEdge(usize),
    /// Beyond that edge, in a cover with no centre inside the strip.
    Beyond(usize),
    /// On a polygon's edge.
    Edge([usize; 2]),
    Circle,
}

pub(super) struct FreeShapes {
    /// For each shape, the first that stays congruent to it.
    pub classes: Vec<usize>,
    pub symmetries: Vec<Symmetry>,
    pub on_edges: Vec<OnEdge>,
    /// The place of the number that each unknown is added to.
    pub unknowns: Vec<usize>,
    /// The change of each number, as a form in the unknowns.
    slopes: Vec<Linear>,
}

impl FreeShapes {
    /// Ellipses must be on their principal axes.
    pub fn of(floats: &FloatCover, options: &OptimizeOptions) -> Self {
        let keeps = |what: Release| !options.released.contains(&what);
        let shapes = 0..floats.kinds.len();
        let symmetries = if keeps(Release::Symmetry) {
            find_symmetry::symmetries(floats)
        } else {
            Vec::new()
        };
        let classes = if keeps(Release::Classes) {
            find_symmetry::classes(floats)
        } else {
            find_symmetry::orbits(shapes.len(), &symmetries)
        };
        let on_edges = if keeps(Release::Edges) {
            on_edges(floats)
        } else {
            vec![OnEdge::None; shapes.len()]
        };

        let mut relations = Relations(vec![Linear::new(); floats.numbers.len()]);
        for shape in shapes.clone() {
            let (kind, place) = (floats.kinds[shape], |number| {
                FloatCover::place(shape, number)
            });
            relations.free(place(X));
            relations.free(place(Y));
            if kind != Kind::Disc {
                relations.free(place(TURN));
            }
            if options.objective == Objective::Density && options.keep_ratios {
                for size in [LENGTH, BREADTH] {
                    let ratio = floats.number(shape, size) / floats.number(0, LENGTH);
                    relations.0[place(size)] = vec![(FloatCover::place(0, LENGTH), ratio)];
                }
            } else if options.objective == Objective::Density {
                let breadth = if kind == Kind::Ellipse {
                    BREADTH
                } else {
                    LENGTH
                };
                relations.0[place(LENGTH)] = vec![(FloatCover::place(classes[shape], LENGTH), 1.0)];
                relations.0[place(BREADTH)] =
                    vec![(FloatCover::place(classes[shape], breadth), 1.0)];
            }
        }
        match floats.region {
            FloatRegion::Strip => relations.free(floats.side_place(0)),
            // Density ignores scale and bearing, so one period can stay.
            FloatRegion::Plane if !keeps(Release::Lattice) => {
                (0..2).for_each(|axis| relations.free(floats.side_place(1) + axis))
            }
            _ => {}
        }
        let held = shapes.flat_map(|shape| edge_relations(floats, shape, on_edges[shape]));
        for form in held.chain(
            symmetries
                .iter()
                .flat_map(|symmetry| symmetry_relations(floats, symmetry)),
        ) {
            // Solving for a period would tie every shape to one of them.
            let is_side = |place| place >= floats.side_place(0);
            relations.impose(&form, |place| if is_side(place) { 1e-6 } else { 1.0 });
        }

        let mut users = vec![0; floats.numbers.len()];
        relations
            .0
            .iter()
            .flatten()
            .for_each(|&(place, _)| users[place] += 1);
        let mut unknowns: Vec<_> = (0..users.len()).filter(|&place| users[place] > 0).collect();
        // Local unknowns from left to right, then shared ones: the solver's matrix is then a band.
        let rank = |place: usize| match place < floats.side_place(0) && users[place] <= 2 {
            true => floats.center(place / SHAPE_NUMBERS).x,
            false => f64::INFINITY,
        };
        unknowns.order_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        let mut numbering = vec![Linear::new(); users.len()];
        unknowns
            .iter()
            .enumerate()
            .for_each(|(unknown, &place)| numbering[place].push((unknown, 1.0)));
        let slopes = relations
            .0
            .iter()
            .map(|form| substituted(form, &numbering))
            .collect();
        Self {
            classes,
            symmetries,
            on_edges,
            unknowns,
            slopes,
        }
    }

    /// Keeps a centre from leaving the part of its edge that no linear relation expresses.
    fn add_margins(&self, motion: &mut Motion, floats: &FloatCover, shape: usize) {
        let (center, place) = (floats.center(shape), FloatCover::place(shape, X));
        let along = |direction: Vector| substituted(&dot(place, direction), &self.slopes);
        match self.on_edges[shape] {
            OnEdge::None | OnEdge::StripEdge(_) => {}
            OnEdge::Beyond(edge) => {
                let outward = 2.0 * edge as f64 - 1.0;
                motion.add_margin(
                    outward * (center.y - edge as f64 * floats.sides()[1].y),
                    along(Vector::new(0.0, outward)),
                );
            }
            OnEdge::Edge([from, to]) => {
                for [near, far] in
                    [[from, to], [to, from]].map(|ends| ends.map(|end| floats.vertex(end)))
                {
                    let direction = (&far - &near).over(&norm(&far - &near));
                    motion.add_margin((&center - &near).dot(&direction), along(direction));
                }
            }
            OnEdge::Circle => {
                let (arm, radius) = (&center - &floats.vertex(0), floats.vertex(1).x);
                // Two opposite margins make an equation: the centre stays on the circle.
                for factor in [0.5 / radius, -0.5 / radius] {
                    let margin = motion.add_margin(
                        factor * (arm.length_squared() - radius * radius),
                        along(arm.times(&(2.0 * factor))),
                    );
                    for form in &self.slopes[place..place + 2] {
                        let pairs = form.iter().flat_map(|a| form.iter().map(move |b| (a, b)));
                        motion
                            .quadratics
                            .extend(pairs.map(|(&(first, a), &(second, b))| Quadratic {
                                place: margin,
                                unknowns: [first, second],
                                coefficient: factor * a * b,
                            }));
                    }
                }
            }
        }
    }
}

impl Space for FreeShapes {
    type Member = FloatCover;

    fn motion(&self, floats: &FloatCover, _reach: f64) -> Option<Motion> {
        let mut motion = Motion::linear(floats.clone(), self.unknowns.len(), self.slopes.clone());
        (0..floats.kinds.len()).for_each(|shape| self.add_margins(&mut motion, floats, shape));
        Some(motion)
    }

    fn moved(
        &self,
        _: &FloatCover,
        motion: &Motion,
        unknowns: &[f64],
    ) -> Option<Moved<FloatCover>> {
        Some(Moved {
            member: motion.float_cover(unknowns),
            drift: 0.0,
            retreat: 0.0,
        })
    }

    fn orbits(&self, floats: &FloatCover) -> Vec<usize> {
        find_symmetry::orbits(floats.kinds.len(), &self.symmetries)
    }
}

/// The dot product of a direction with the point kept at `place`.
fn dot(place: usize, direction: Vector) -> Linear {
    vec![(place, direction.x), (place + 1, direction.y)]
}

fn edges_through(floats: &FloatCover, center: Vector) -> impl Iterator<Item = [usize; 2]> {
    let edges = if let FloatRegion::Polygon(edges) = &floats.region {
        &edges[..]
    } else {
        &[]
    };
    edges.iter().copied().filter(move |edge| {
        let [from, to] = edge.map(|end| &floats.vertex(end) - &center);
        from.cross(&to).abs() < CLOSE * norm(&to - &from) && from.dot(&to) < CLOSE
    })
}

fn on_edges(floats: &FloatCover) -> Vec<OnEdge> {
    let width = floats.sides()[1].y;
    let centers = (0..floats.kinds.len()).map(|shape| floats.center(shape));
    let is_outer = centers
        .clone()
        .all(|center| center.y < CLOSE || center.y > width - CLOSE);
    let on_edge = |center: Vector| match (&floats.region, usize::from(center.y > width / 2.0)) {
        (FloatRegion::Strip, edge) if (center.y - edge as f64 * width).abs() < CLOSE => {
            OnEdge::StripEdge(edge)
        }
        (FloatRegion::Strip, edge) if is_outer => OnEdge::Beyond(edge),
        (FloatRegion::Disc, _)
            if (norm(&center - &floats.vertex(0)) - floats.vertex(1).x).abs() < CLOSE =>
        {
            OnEdge::Circle
        }
        _ => edges_through(floats, center)
            .next()
            .map_or(OnEdge::None, OnEdge::Edge),
    };
    centers.map(on_edge).collect()
}

fn edge_relations(floats: &FloatCover, shape: usize, on_edge: OnEdge) -> Vec<Linear> {
    let place = FloatCover::place(shape, X);
    let across = |[from, to]: [usize; 2]| {
        let along = &floats.vertex(to) - &floats.vertex(from);
        dot(place, along.perpendicular().over(&norm(along)))
    };
    match on_edge {
        OnEdge::StripEdge(_) => vec![dot(place, Vector::new(0.0, 1.0))],
        OnEdge::Edge(_) => edges_through(floats, floats.center(shape))
            .map(across)
            .collect(),
        _ => Vec::new(),
    }
}

/// What keeps a symmetry, whose shift is taken to be a fixed part of the periods.
fn symmetry_relations(floats: &FloatCover, Symmetry { turn, images }: &Symmetry) -> Vec<Linear> {
    let axes = [Vector::new(1.0, 0.0), Vector::new(0.0, 1.0)];
    // The turned point at `place`, plus the periods in `shift`, less the point at `image`.
    let keeps = |place: usize, image: Option<usize>, shift: Vector| {
        let multiples = floats.in_sides(shift);
        [0, 1].map(|axis| {
            let [x, y] = axes.map(|unit| turn.apply(unit).dot(&axes[axis]));
            let periods = (0..2).map(|side| (floats.side_place(side) + axis, multiples[side]));
            dot(place, Vector::new(x, y))
                .into_iter()
                .chain(periods)
                .chain(image.map(|image| (image + axis, -1.0)))
                .collect()
        })
    };
    let mut forms: Vec<Linear> = Vec::new();
    for side in 0..floats.periods() {
        forms.extend(keeps(
            floats.side_place(side),
            None,
            -&turn.apply(floats.sides()[side]),
        ));
    }
    for (shape, &image) in images.iter().enumerate() {
        let shift = &floats.center(image) - &turn.apply(floats.center(shape));
        forms.extend(keeps(
            FloatCover::place(shape, X),
            Some(FloatCover::place(image, X)),
            shift,
        ));
        forms.push(vec![
            (
                FloatCover::place(shape, TURN),
                if turn.reflects { -1.0 } else { 1.0 },
            ),
            (FloatCover::place(image, TURN), -1.0),
        ]);
    }
    forms
}
