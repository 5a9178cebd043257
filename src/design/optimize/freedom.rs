//! How the shapes of a cover may move while it keeps its structure.

use super::engine::motion::{Bend, Form, Motion, substituted};
use super::engine::sketch::{
    BREADTH, Frame, Kind, LENGTH, SHAPE_NUMBERS, Sketch, Spot, TURN, X, Y, norm,
};
use super::engine::symmetry::{self, CLOSE, Symmetry};
use super::engine::{Moved, Space};
use super::relations::Relations;
use super::{Objective, Release};
use crate::trusted::geometry::Opening;

/// Where a centre or apex is bound to stay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tether {
    None,
    /// On the strip's lower (0) or upper (1) edge.
    StripEdge(usize),
    /// Beyond that edge, in a cover with no centre inside the strip.
    Beyond(usize),
    /// On a polygon's edge.
    Edge([usize; 2]),
    Circle,
}

pub(super) struct Freedom {
    pub classes: Vec<usize>,
    pub symmetries: Vec<Symmetry>,
    pub tethers: Vec<Tether>,
    /// The place of the number that each unknown is added to.
    pub unknowns: Vec<usize>,
    slopes: Vec<Form>,
}

impl Freedom {
    /// Ellipses must be on their principal axes.
    pub fn of(sketch: &Sketch, objective: Objective, released: &[Release]) -> Self {
        let keeps = |what: Release| !released.contains(&what);
        let shapes = 0..sketch.kinds.len();
        let symmetries = if keeps(Release::Symmetry) {
            symmetry::symmetries(sketch)
        } else {
            Vec::new()
        };
        let classes = if keeps(Release::Classes) {
            symmetry::classes(sketch)
        } else {
            symmetry::orbits(shapes.len(), &symmetries)
        };
        let tethers = if keeps(Release::Edges) {
            tethers(sketch)
        } else {
            vec![Tether::None; shapes.len()]
        };

        let mut relations = Relations(vec![Form::new(); sketch.numbers.len()]);
        for shape in shapes.clone() {
            let (kind, place) = (sketch.kinds[shape], |number| Sketch::place(shape, number));
            relations.free(place(X));
            relations.free(place(Y));
            if !matches!(kind, Kind::Disc | Kind::Sector(Opening::Full)) {
                relations.free(place(TURN));
            }
            if objective == Objective::Density {
                let breadth = if kind == Kind::Ellipse {
                    BREADTH
                } else {
                    LENGTH
                };
                relations.0[place(LENGTH)] = vec![(Sketch::place(classes[shape], LENGTH), 1.0)];
                relations.0[place(BREADTH)] = vec![(Sketch::place(classes[shape], breadth), 1.0)];
            }
        }
        match sketch.frame {
            Frame::Strip => relations.free(sketch.side_place(0)),
            // Density ignores scale and bearing, so one period can stay.
            Frame::Plane if !keeps(Release::Lattice) => {
                (0..2).for_each(|axis| relations.free(sketch.side_place(1) + axis))
            }
            _ => {}
        }
        let held = shapes.flat_map(|shape| tether_relations(sketch, shape, tethers[shape]));
        for form in held.chain(
            symmetries
                .iter()
                .flat_map(|symmetry| symmetry_relations(sketch, symmetry)),
        ) {
            // Solving for a period would tie every shape to one of them.
            relations.impose(&form, |place| {
                if place < sketch.side_place(0) {
                    1.0
                } else {
                    1e-6
                }
            });
        }

        let mut users = vec![0; sketch.numbers.len()];
        relations
            .0
            .iter()
            .flatten()
            .for_each(|term| users[term.0] += 1);
        let mut unknowns: Vec<_> = (0..users.len()).filter(|&place| users[place] > 0).collect();
        // Local unknowns from left to right, then shared ones: the solver's matrix is then a band.
        let rank = |place: usize| match place < sketch.side_place(0) && users[place] <= 2 {
            true => sketch.center(place / SHAPE_NUMBERS).x,
            false => f64::INFINITY,
        };
        unknowns.sort_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        let mut numbering = vec![Form::new(); users.len()];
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
            tethers,
            unknowns,
            slopes,
        }
    }

    /// Keeps a centre from leaving the part of its tether that no linear relation expresses.
    fn add_margins(&self, motion: &mut Motion, sketch: &Sketch, shape: usize) {
        let (center, place) = (sketch.center(shape), Sketch::place(shape, X));
        let along = |direction: Spot| substituted(&dot(place, direction), &self.slopes);
        match self.tethers[shape] {
            Tether::None | Tether::StripEdge(_) => {}
            Tether::Beyond(edge) => {
                let outward = 2.0 * edge as f64 - 1.0;
                motion.add_margin(
                    outward * (center.y - edge as f64 * sketch.sides()[1].y),
                    along(Spot::new(0.0, outward)),
                );
            }
            Tether::Edge([from, to]) => {
                for [near, far] in
                    [[from, to], [to, from]].map(|ends| ends.map(|end| sketch.landmark(end)))
                {
                    let direction = (&far - &near).over(&norm(&far - &near));
                    motion.add_margin((&center - &near).dot(&direction), along(direction));
                }
            }
            Tether::Circle => {
                let (arm, radius) = (&center - &sketch.landmark(0), sketch.landmark(1).x);
                for factor in [0.5 / radius, -0.5 / radius] {
                    let margin = motion.add_margin(
                        factor * (arm.length_squared() - radius * radius),
                        along(arm.times(&(2.0 * factor))),
                    );
                    for form in &self.slopes[place..place + 2] {
                        let pairs = form.iter().flat_map(|a| form.iter().map(move |b| (a, b)));
                        motion.bends.extend(pairs.map(|(a, b)| Bend {
                            place: margin,
                            unknowns: [a.0, b.0],
                            coefficient: factor * a.1 * b.1,
                        }));
                    }
                }
            }
        }
    }
}

impl Space for Freedom {
    type Member = Sketch;

    fn motion(&self, sketch: &Sketch, _reach: f64) -> Option<Motion> {
        let mut motion = Motion::linear(sketch.clone(), self.unknowns.len(), self.slopes.clone());
        (0..sketch.kinds.len()).for_each(|shape| self.add_margins(&mut motion, sketch, shape));
        Some(motion)
    }

    fn moved(&self, _: &Sketch, motion: &Motion, unknowns: &[f64]) -> Option<Moved<Sketch>> {
        Some(Moved {
            member: motion.sketch(unknowns),
            drift: 0.0,
            retreat: 0.0,
        })
    }

    fn orbits(&self, sketch: &Sketch) -> Vec<usize> {
        symmetry::orbits(sketch.kinds.len(), &self.symmetries)
    }
}

/// The dot product of a direction with the point kept at `place`.
fn dot(place: usize, direction: Spot) -> Form {
    vec![(place, direction.x), (place + 1, direction.y)]
}

fn edges_through(sketch: &Sketch, center: Spot) -> impl Iterator<Item = [usize; 2]> {
    let edges = if let Frame::Polygon(edges) = &sketch.frame {
        &edges[..]
    } else {
        &[]
    };
    edges.iter().copied().filter(move |edge| {
        let [from, to] = edge.map(|end| &sketch.landmark(end) - &center);
        from.cross(&to).abs() < CLOSE * norm(&to - &from) && from.dot(&to) < CLOSE
    })
}

fn tethers(sketch: &Sketch) -> Vec<Tether> {
    let width = sketch.sides()[1].y;
    let centers = (0..sketch.kinds.len()).map(|shape| sketch.center(shape));
    let is_outer = centers
        .clone()
        .all(|center| center.y < CLOSE || center.y > width - CLOSE);
    let tether = |center: Spot| match (&sketch.frame, usize::from(center.y > width / 2.0)) {
        (Frame::Strip, edge) if (center.y - edge as f64 * width).abs() < CLOSE => {
            Tether::StripEdge(edge)
        }
        (Frame::Strip, edge) if is_outer => Tether::Beyond(edge),
        (Frame::Disc, _)
            if (norm(&center - &sketch.landmark(0)) - sketch.landmark(1).x).abs() < CLOSE =>
        {
            Tether::Circle
        }
        _ => edges_through(sketch, center)
            .next()
            .map_or(Tether::None, Tether::Edge),
    };
    centers.map(tether).collect()
}

fn tether_relations(sketch: &Sketch, shape: usize, tether: Tether) -> Vec<Form> {
    let place = Sketch::place(shape, X);
    let across = |[from, to]: [usize; 2]| {
        let along = &sketch.landmark(to) - &sketch.landmark(from);
        dot(place, along.perpendicular().over(&norm(along)))
    };
    match tether {
        Tether::StripEdge(_) => vec![dot(place, Spot::new(0.0, 1.0))],
        Tether::Edge(_) => edges_through(sketch, sketch.center(shape))
            .map(across)
            .collect(),
        _ => Vec::new(),
    }
}

/// What keeps a symmetry, whose shift is taken to be a fixed part of the periods.
fn symmetry_relations(sketch: &Sketch, Symmetry { turn, images }: &Symmetry) -> Vec<Form> {
    let axes = [Spot::new(1.0, 0.0), Spot::new(0.0, 1.0)];
    // The turned point at `place`, plus the periods in `shift`, less the point at `image`.
    let keeps = |place: usize, image: Option<usize>, shift: Spot| {
        let multiples = sketch.in_sides(shift);
        [0, 1].map(|axis| {
            let [x, y] = axes.map(|unit| turn.apply(unit).dot(&axes[axis]));
            let periods = (0..2).map(|side| (sketch.side_place(side) + axis, multiples[side]));
            dot(place, Spot::new(x, y))
                .into_iter()
                .chain(periods)
                .chain(image.map(|image| (image + axis, -1.0)))
                .collect()
        })
    };
    let mut forms: Vec<Form> = Vec::new();
    for side in 0..sketch.periods() {
        forms.extend(keeps(
            sketch.side_place(side),
            None,
            -&turn.apply(sketch.sides()[side]),
        ));
    }
    for (shape, &image) in images.iter().enumerate() {
        let shift = &sketch.center(image) - &turn.apply(sketch.center(shape));
        forms.extend(keeps(
            Sketch::place(shape, X),
            Some(Sketch::place(image, X)),
            shift,
        ));
        forms.push(vec![
            (
                Sketch::place(shape, TURN),
                if turn.reflects { -1.0 } else { 1.0 },
            ),
            (Sketch::place(image, TURN), -1.0),
        ]);
    }
    forms
}
