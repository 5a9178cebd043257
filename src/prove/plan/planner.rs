//! What the planner knows of one patch, and the work that it has left.

use std::rc::Rc;

use rug::Float;

use super::body::{Body, Oval};
use super::crossings::Crossings;
use super::float_cell::{Edge, Sketch, Spot};
use super::precision::{Mode, Scales};
use crate::prove::Undecided;
use crate::prove::filter::{Frame, Patch, Rect, Scene};
use crate::trusted::geometry::{Line, Point, Vec2};
use crate::trusted::kernel::{Kernel, Step};

/// Why no tree was made.
#[derive(Clone, Debug)]
pub(in crate::prove) enum Setback {
    /// No shape seems to hold this point. If `narrow`, it is too close to call at this resolution.
    Bare {
        point: Point,
        narrow: bool,
    },
    /// An outline touches a round region from outside here, so no polygon fits between them.
    Grazing(Point),
    /// Outlines meet at a point that could not be written exactly.
    Inexpressible,
    Spent(Undecided),
}

/// A cell that still has to be accounted for.
#[derive(Clone)]
pub(super) struct Task {
    pub cell: Sketch,
    /// The bodies that may still be of use.
    pub candidates: Vec<usize>,
    /// The bodies known to hold the cell.
    pub holders: Vec<usize>,
    pub stalls: u8,
    /// Whether the cell may still reach far outside a round region.
    pub untrimmed: bool,
}

pub(super) enum Work {
    Emit(Step),
    Solve(Task),
}

pub(in crate::prove) struct Planner<'a> {
    pub(super) mode: Mode,
    pub(super) k: usize,
    pub(super) scales: Scales,
    pub(super) frame: Frame,
    pub(super) bodies: Vec<Body>,
    /// The part's corners and sides, or its circle.
    pub(super) corners: &'a [Point],
    pub(super) fences: Vec<Rc<Edge>>,
    pub(super) circle: Option<Rc<Oval>>,
    pub(super) root: Sketch,
    pub(super) crossings: rustc_hash::FxHashMap<(usize, usize), Rc<Vec<Crossings>>>,
    pub(super) meetings: Vec<(Rc<Spot>, Point)>,
    /// What one task expands to, in the tree's order.
    pub(super) agenda: Vec<Work>,
}

impl<'a> Planner<'a> {
    pub fn new(
        scene: &'a Scene,
        kernel: &mut Kernel,
        patch: &Patch,
        k: usize,
        mode: Mode,
        resolution: u32,
    ) -> Self {
        let scales = Scales::new(mode, resolution);
        let unit = scene.frame.unit.enclose(64).hi().get_exp().unwrap_or(0);
        let exponent = unit + patch.rect.longer_side().log2().floor() as i32;
        let frame = Frame::near(&scene.frame.exact(patch.rect.center()), exponent);
        let mut bodies = Vec::new();
        for &id in &patch.candidates {
            let (shape, offset) = scene.origin_of(id);
            if let (Ok(copy), Ok(pieces)) =
                (kernel.copy(shape, offset), kernel.pieces(shape, offset))
            {
                bodies.extend(Body::all_of(
                    copy,
                    &pieces,
                    (shape, offset),
                    &frame,
                    scales.bits,
                ));
            }
        }
        let corners = &scene.parts()[patch.part].corners[..];
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let fences = sides
            .map(|(from, to)| Edge::exact(Line::through(from, to), &frame, scales.bits))
            .collect();
        let circle = Oval::of_region(&scene.cover.region, &frame, scales.bits);
        let root = Sketch::from_box(&root_box(scene, &patch.rect), &frame, scales.bits);
        Self {
            mode,
            k,
            scales,
            frame,
            bodies,
            corners,
            fences,
            circle,
            root,
            crossings: Default::default(),
            meetings: Vec::new(),
            agenda: Vec::new(),
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Plans for the whole box, as if the region went on for ever.
    pub fn unfenced(self) -> Self {
        Self {
            fences: Vec::new(),
            circle: None,
            ..self
        }
    }

    /// The least depth at which a corner counts as inside.
    pub(super) fn least_margin(&self) -> Float {
        match self.mode {
            Mode::Roomy => self.scales.noise.clone(),
            Mode::Exact => -self.scales.noise.clone(),
        }
    }

    pub(super) fn bare(&self, point: &Vec2<Float>, narrow: bool) -> Setback {
        Setback::Bare {
            point: self.global(point),
            narrow,
        }
    }

    /// A rational point near a local one, in the cover's coordinates.
    pub(super) fn global(&self, point: &Vec2<Float>) -> Point {
        let rounded = point.map(|part| {
            self.scales
                .on_grid(part)
                .to_rational()
                .unwrap_or_default()
                .into()
        });
        self.frame.global(&rounded)
    }
}

/// The lower left and upper right corner of a box of the scene's frame, exactly.
pub(in crate::prove) fn root_box(scene: &Scene, rect: &Rect) -> [Point; 2] {
    [rect.min, rect.max].map(|[x, y]| scene.frame.exact(Vec2::new(x, y)))
}
