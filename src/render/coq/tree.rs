//! A certificate's tree in the form that the Coq library checks.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::evidence::{Evidence, MAX_BITS, Precision, reread};
use crate::prove::{Options, convex_tree};
use crate::trusted::check::format::Covered;
use crate::trusted::check::notation::Values;
use crate::trusted::check::{Proved, number};
use crate::trusted::geometry::{Lattice, Line, Point, Region};
use crate::trusted::kernel::{Cell, Fault, Kernel, PieceName, Step};
use crate::trusted::number::{Judge, Real};
use crate::{Error, Result};

fn too_tight(what: &str) -> Error {
    Error::input(format!(
        "Coq's intervals cannot check this certificate: {what}"
    ))
    .with_hint("export the certificate that `bound --certificate` writes, which has room to spare")
}

/// Whole numbers in hexadecimal, which Coq reads fastest.
fn line_text(line: &Line) -> Result<String> {
    let parts = [&line.normal.x, &line.normal.y, &line.offset].map(Real::as_rational);
    let [Some(a), Some(b), Some(c)] = parts else {
        return Err(too_tight(
            "its cuts are irrational, as in an exact proof of a tight cover",
        ));
    };
    let common = Integer::from(a.denom().lcm_ref(b.denom())).lcm(c.denom());
    let parts = [a, b, c].map(
        |part| match Rational::from(part * &common).into_numer_denom().0 {
            whole if whole < 0 => format!("(-{:#x})", -whole),
            whole => format!("{whole:#x}"),
        },
    );
    Ok(parts.join(" "))
}

/// A cell, with how many lines its path had when each side joined it, and how many it has now.
struct Reached {
    cell: Cell,
    joined: Vec<usize>,
    depth: usize,
}

impl Reached {
    fn halves(&self, line: &Arc<Line>, judge: &mut Judge) -> std::result::Result<[Self; 2], Fault> {
        Ok(self.cell.cut(line, judge)?.map(|cell| {
            let joined = cell.sides().map(|side| {
                let old = self.cell.sides().position(|old| std::ptr::eq(old, side));
                old.map_or(self.depth, |at| self.joined[at])
            });
            Self {
                joined: joined.collect(),
                depth: self.depth + 1,
                cell,
            }
        }))
    }

    /// Its sides by their places in the path, which lists the latest line first.
    fn sides(&self) -> String {
        let places = self
            .joined
            .iter()
            .map(|at| (self.depth - 1 - at).to_string());
        format!("[{}]", places.collect::<Vec<_>>().join("; "))
    }
}

struct Tree<'a> {
    proved: &'a Proved,
    kernel: Kernel<'a>,
    /// The tile's corners, unless it is round.
    corners: Vec<Point>,
    precision: Precision,
    judge: Judge,
}

/// The basis, and the steps of a tree over the whole tile. `corners` are a polygon's.
pub(super) fn tree(
    proved: &Proved,
    covered: &Covered,
    corners: &[usize],
) -> Result<Evidence<(String, Vec<String>)>> {
    let Proved {
        cover,
        lattice,
        certificate,
        ..
    } = proved;
    let scale = Real::from(reread(number(&covered.scale))?);
    let kernel = Kernel::new(cover, lattice.as_ref(), &scale, certificate.k);
    let vertices = kernel.vertices();
    let corners = match corners {
        [] => vertices,
        _ => corners
            .iter()
            .map(|&corner| vertices[corner].clone())
            .collect(),
    };
    let mut tree = Tree {
        proved,
        kernel,
        corners,
        precision: Precision(64),
        judge: Judge::patient(320),
    };
    let room =
        Real::from(reread(number(&covered.density_bound))?) - cover.density() * scale.square();
    if !tree.precision.shows_positive(&room) {
        return Err(too_tight("its density equals its bound"));
    }
    let (root, steps) = match &covered.parts[..] {
        [part] => {
            let values = reread(Values::new(Vec::new(), &covered.values, &mut tree.judge))?;
            let steps = part.0.tree.iter().map(|step| reread(values.step(step)));
            (reread(part.0.root())?, steps.collect::<Result<_>>()?)
        }
        // The library takes one tree for the whole polygon, so one is planned afresh.
        _ => {
            let options = Options {
                k: certificate.k,
                ..Options::default()
            };
            let planned = convex_tree(cover, &scale, tree.corners.clone(), &options)?;
            planned.map_err(|_| too_tight("no proof with room to spare was found"))?
        }
    };
    let steps = tree.steps(&root, &steps)?;
    let basis = lattice.as_ref().map_or("(1, 0, 0, 1)".into(), |lattice| {
        let mut rows = lattice.basis.clone();
        if !tree
            .judge
            .proves_positive(&lattice.sides[0].cross(&lattice.sides[1]))
        {
            rows.swap(0, 1);
        }
        let [[a, b], [c, d]] = rows;
        format!("({a}, {b}, {c}, {d})")
    });
    Ok(Evidence {
        terms: (basis, steps),
        bits: tree.precision.0,
    })
}

impl Tree<'_> {
    fn steps(&mut self, root: &[Point; 2], steps: &[Step]) -> Result<Vec<String>> {
        let touches =
            || too_tight("a cut touches the region's edge, as in an exact proof of a tight cover");
        let (cell, mut written) = (reread(Cell::from_box(root, &mut self.judge))?, Vec::new());
        // The cell's own sides may hold their offsets as products, which have no text.
        let [low, high] = root;
        for (a, b, offset) in [
            (0, 1, -&low.y),
            (-1, 0, high.x.clone()),
            (0, -1, high.y.clone()),
            (1, 0, -&low.x),
        ] {
            let normal = Point::new(a.into(), b.into());
            let side = Line { normal, offset };
            self.tile_is_above(&side)
                .then_some(())
                .ok_or_else(touches)?;
            written.push(format!("Trim {}", line_text(&side)?));
        }
        let mut waiting = vec![Reached {
            cell,
            joined: vec![0, 1, 2, 3],
            depth: 4,
        }];
        let mut steps = steps.iter().peekable();
        while let Some((step, here)) = steps.next().zip(waiting.pop()) {
            written.push(match step {
                Step::Cut(line) => {
                    let (text, [above, below]) = (
                        line_text(line)?,
                        reread(here.halves(line, &mut self.judge))?,
                    );
                    let flipped = line.flipped();
                    let trims = |next: &&Step| {
                        matches!(next, Step::Outside(_)) && self.tile_is_above(&flipped)
                    };
                    waiting.push(below);
                    if steps.next_if(trims).is_some() {
                        format!("Trim {}", line_text(&flipped)?)
                    } else {
                        waiting.push(above);
                        format!("Cut {text}")
                    }
                }
                Step::Outside(line) => {
                    // The cell may touch the line, so move that a little towards the tile.
                    let moved = (0..MAX_BITS).step_by(16).map(|finer| {
                        let offset = line
                            .offset
                            .as_rational()
                            .map(|c| (Rational::from(1) >> finer) + c);
                        Line {
                            normal: line.normal.clone(),
                            offset: offset.map_or(line.offset.clone(), Real::from),
                        }
                    });
                    let apart = self.tile_is_above(&line.flipped());
                    let mut moved = moved.take_while(|_| apart);
                    let line = moved
                        .find(|line| self.tile_is_above(&line.flipped()))
                        .ok_or_else(touches)?;
                    let heights = here.cell.corners().map(|corner| line.side_of(corner));
                    self.precision
                        .shows_all(heights)
                        .then_some(())
                        .ok_or_else(touches)?;
                    format!("Outside {} {}", line_text(&line)?, here.sides())
                }
                Step::Inside(names) => {
                    let copies = names.iter().map(|name| self.copy(name, &here.cell));
                    format!(
                        "Inside {} [{}]",
                        here.sides(),
                        copies.collect::<Result<Vec<_>>>()?.join("; ")
                    )
                }
            });
        }
        Ok(written)
    }

    fn tile_is_above(&mut self, line: &Line) -> bool {
        if let Region::Disc { center, radius } = &self.proved.cover.region {
            let reach = line.normal.length_squared().sqrt() * radius;
            return self
                .precision
                .shows_positive(&(line.value_at(center) - reach));
        }
        self.precision
            .shows_all(self.corners.iter().map(|corner| line.value_at(corner)))
    }

    /// A copy that holds the cell, with its offset in the periods as written.
    fn copy(&mut self, name: &PieceName, cell: &Cell) -> Result<String> {
        let piece = reread(self.kernel.pieces(name.shape, name.offset))?[name.piece].clone();
        let mut has_room = self
            .precision
            .shows_all(cell.corners().flat_map(|corner| piece.margins(corner)));
        if let (None, Region::Disc { center, radius }) = (&piece.conic, &self.proved.cover.region) {
            // The arc holds the whole region: the far side of that is within its shorter semi-axis.
            let shape = reread(self.kernel.copy(name.shape, name.offset))?;
            let far = ((center - shape.center()).length_squared().sqrt() + radius).square();
            let [u, v] = shape.axes();
            let (sum, product) = (
                u.length_squared() + v.length_squared(),
                u.cross(&v).square(),
            );
            has_room &= self
                .precision
                .shows_positive(&(far.square() + product - sum * far));
        }
        if !has_room {
            return Err(too_tight(
                "a cell touches a shape's outline, as in an exact proof of a tight cover",
            ));
        }
        let [i, j] = name.offset;
        let [m, n] = [0, 1].map(|at| match &self.proved.lattice {
            Some(Lattice { basis: [u, v], .. }) => Integer::from(&u[at] * i) + &v[at] * j,
            None => Integer::new(),
        });
        Ok(format!("({}, {m}, {n})", name.shape))
    }
}
