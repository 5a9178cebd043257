//! Writes certificates of version 4.

use std::ops::ControlFlow::{Break, Continue};

use crate::prove::certify::{Recipes, checked_text};
use crate::prove::erased::parallel;
use crate::prove::sight::cuts::{Event, Holder, Mode, Splitter};
use crate::prove::sight::floor::Face;
use crate::prove::sight::footprint::Footprints;
use crate::prove::sight::mesh::{Settled, Vertex};
use crate::prove::sight::{Lookout, Survey};
use crate::prove::{Options, Undecided, Verdict, Witness};
use crate::trusted::check::format::{FORMAT, Object};
use crate::trusted::check::sight::{Certificate, Covered, Part, VERSION, replay};
use crate::trusted::geometry::Vec2;
use crate::trusted::kernel::{PieceName, SightKernel, Step};
use crate::trusted::number::Judge;
use crate::{CoverFile, Result};

/// Offsets within a witness's room, as shares of it, that lie on no line through two round points.
const NUDGES: [[f64; 2]; 2] = [[0.371_39, 0.618_03], [-0.577_21, 0.141_59]];

impl Lookout<'_> {
    /// The certificate of a survey's verdict. `file` must give this lookout's cover, on the plane.
    pub fn certificate(
        &self,
        survey: &Survey,
        file: &CoverFile,
        options: &Options,
    ) -> Result<Settled<String>> {
        let mut certificate = Certificate {
            format: FORMAT.into(),
            version: VERSION,
            cover: file.text().into(),
            set: Object(file.settings().iter().cloned().collect()),
            k: options.k,
            witness: None,
            covered: None,
        };
        let proved = match survey.decision().verdict {
            Verdict::Covered => self
                .covered(options)
                .map(|own| certificate.covered = Some(Object(own))),
            _ => self
                .witness(survey, options)
                .map(|own| certificate.witness = Some(own.text())),
        };
        match proved {
            Ok(()) => checked_text(&certificate, |text| replay(text).map(drop)).map(Ok),
            Err(cause) => Ok(Err(cause)),
        }
    }

    /// The kernel wants a wall crossed between its ends, so a witness must be in line with none.
    fn witness(&self, survey: &Survey, options: &Options) -> Settled<Witness> {
        let (stage, stuck) = (&self.floor.stage, Undecided::Precision(options.max_bits));
        let (gap, kernel) = (
            survey.clearest_gap().ok_or(stuck.clone())?,
            SightKernel::new(stage.region, stage.sight, options.k),
        );
        let nudged = NUDGES.iter().filter_map(|&[x, y]| {
            let place = &gap.place + &Vec2::new(x, y).times(&gap.room);
            Witness::within(&self.floor.frame, place, 1e-6 * gap.room)
        });
        let is_accepted = |own: &Witness| {
            kernel
                .check_witness(&own.point(), &mut Judge::default())
                .is_ok()
        };
        [gap.witness.clone()]
            .into_iter()
            .chain(nudged)
            .find(is_accepted)
            .ok_or(stuck)
    }

    fn tree(&self, face: Face, footprints: &Footprints, options: &Options) -> Settled<Vec<Step>> {
        let splitter = Splitter {
            footprints,
            ..self.splitter(Mode::Close, options)
        };
        let (mut steps, mut is_closed) = (Vec::new(), true);
        let name = |holder: &Holder| PieceName {
            shape: holder.shape as usize,
            offset: [0, 0],
            piece: holder.piece.into(),
        };
        options.check_time()?;
        splitter.run(self.task(&splitter, face), &mut |event| {
            match event {
                Event::Cut(cut) => steps.push(Step::Cut(cut.line(self.floor).into())),
                Event::Held(holders) => {
                    steps.push(Step::Inside(holders.iter().map(name).collect()))
                }
                _ => is_closed = false,
            }
            if is_closed { Continue(()) } else { Break(()) }
        })?;
        is_closed
            .then_some(steps)
            .ok_or(Undecided::Precision(options.max_bits))
    }

    /// The number of a vertex of the mesh: its points follow the region's own.
    fn number(&self, vertex: Vertex) -> usize {
        self.floor.corners.len() + vertex as usize
    }

    /// Flat triangles that lead from the region's edges as written to the mesh's along them.
    fn seams(&self) -> Settled<Vec<Vec<usize>>> {
        let (floor, mut seams) = (self.floor, Vec::new());
        let mut fan = |chain: Vec<usize>| {
            seams.extend(
                chain[1..]
                    .windows(2)
                    .map(|pair| vec![chain[0], pair[0], pair[1]]),
            );
        };
        for edge @ [from, to] in floor.stage.region.edges() {
            let stops = floor.stage.region.stops(edge).into_iter();
            let stops = stops.map(|stop| self.number(floor.corners[stop]));
            fan([from].into_iter().chain(stops).chain([to]).collect());
        }
        for ends in floor.stage.region.boundary() {
            let path = floor.mesh.path(ends.map(|end| floor.corners[end]))?;
            fan(path.into_iter().map(|vertex| self.number(vertex)).collect());
        }
        Ok(seams)
    }

    fn covered(&self, options: &Options) -> Settled<Covered> {
        let floor = self.floor;
        let faces = (0..floor.face_count() as Face).filter(|&face| floor.is_in_region(face));
        let faces: Vec<_> = faces.collect();
        let narrowed = Footprints::new(floor, None).narrowed(floor);
        let either = |face| {
            (self.tree(face, &narrowed, options))
                .or_else(|_| self.tree(face, &self.footprints, options))
        };
        let tree = |&face: &Face| floor.is_open(face).then(|| either(face)).transpose();
        let (trees, mut values) = (parallel::try_map(&faces, tree)?, Recipes::default());
        let point = |vertex: usize| {
            let Vec2 { x, y } = &floor.mesh.spot(vertex as Vertex).exact;
            [x, y].map(|part| values.word(part).into())
        };
        let points = (0..floor.mesh.vertex_count()).map(point).collect();
        let part = |(&face, tree): (&Face, &Option<Vec<Step>>)| Part {
            vertices: floor.vertices(face).map(|vertex| self.number(vertex)),
            tree: (tree.as_ref())
                .map(|steps| steps.iter().map(|step| values.step(step).into()).collect()),
            wall: floor.wall_round(face),
        };
        let parts = faces.iter().zip(&trees).map(part).map(Object).collect();
        Ok(Covered {
            points,
            parts,
            seams: self.seams()?,
            values: values.recipes,
        })
    }
}
