//! The class COV_k(p, q) of a plane cover on a regular tiling.

use std::fmt;

use super::classifier::{Classifier, Found, outline};
use super::fragment::{Resident, sides};
use crate::trusted::geometry::{Lattice, Point};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The most tiles that may differ by more than a period.
const MAX_TILES: usize = 100;

/// Each regular tile with `corners` corners holds the centres of `shapes` shapes of `kinds`
/// congruence classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Class {
    pub corners: usize,
    pub shapes: usize,
    pub kinds: usize,
}

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "COV{}({},{})", self.corners, self.shapes, self.kinds)
    }
}

impl Classifier<'_> {
    /// The class on the tiling that `tile` belongs to, if all its tiles are covered alike.
    pub fn class(&mut self, tile: &[Point]) -> Found<Class> {
        let lattice = self.lattice()?;
        if !lattice.is_plane {
            return Err(Error::input("only a cover of the plane has a class"));
        }
        let tile = self.convex(tile)?;
        if !self.is_regular(&tile)? {
            return Ok(Err(
                "the tile is not a regular triangle, square or hexagon".into()
            ));
        }
        let residents = self.residents(&tile)?;
        let pattern = view(&tile, &residents, 0, false);
        for other in &self.distinct_tiles(&tile, &lattice)?[1..] {
            let others = self.residents(other)?;
            if others.len() != residents.len() {
                let (here, there) = (residents.len(), others.len());
                return Ok(Err(format!(
                    "this tile holds {here} shapes and another holds {there}"
                )));
            }
            if !self.shows(&pattern, other, &others)? {
                return Ok(Err("the shapes lie differently in another tile".into()));
            }
        }
        let classes = self.congruence_classes()?;
        let present = |class: &&Vec<usize>| {
            residents
                .iter()
                .any(|resident| class.contains(&resident.index))
        };
        Ok(Ok(Class {
            corners: tile.len(),
            shapes: residents.len(),
            kinds: classes.iter().filter(present).count(),
        }))
    }

    /// Equal sides, and corners equally far from the middle.
    fn is_regular(&mut self, tile: &[Point]) -> Result<bool> {
        let middle = Point::mean(tile);
        let spokes = tile.iter().map(|corner| corner - &middle).collect();
        let mut regular = [3, 4, 6].contains(&tile.len());
        for vectors in [sides(tile), spokes] {
            let lengths: Vec<_> = vectors.iter().map(Point::length_squared).collect();
            regular = regular && self.all_equal(&lengths, &lengths[1..])?;
        }
        Ok(regular)
    }

    /// One tile of each set that the periods carry into one another, starting with `first`.
    fn distinct_tiles(&mut self, first: &[Point], lattice: &Lattice) -> Result<Vec<Vec<Point>>> {
        let middle = Point::mean(first);
        let spokes: Vec<_> = first.iter().map(|corner| corner - &middle).collect();
        // A tile is its middle, and whether it is a triangle that points the other way.
        let mut tiles = vec![(middle, false)];
        let mut visited = 0;
        while let Some((middle, turned)) = tiles.get(visited).cloned() {
            'neighbours: for (spoke, next) in spokes.iter().zip(spokes.iter().cycle().skip(1)) {
                let step = spoke + next;
                let neighbour = (
                    if turned {
                        &middle - &step
                    } else {
                        &middle + &step
                    },
                    first.len() == 3 && !turned,
                );
                for known in tiles.iter().filter(|known| known.1 == neighbour.1) {
                    if self.all_whole(&lattice.coordinates(&(&known.0 - &neighbour.0)))? {
                        continue 'neighbours;
                    }
                }
                if tiles.len() == MAX_TILES {
                    return Err(Error::limit(format!(
                        "the tiling does not fall in step with the periods within {MAX_TILES} tiles"
                    )));
                }
                tiles.push(neighbour);
            }
            visited += 1;
        }
        let corners = |(middle, turned): &(Point, bool)| {
            spokes
                .iter()
                .map(|spoke| {
                    if *turned {
                        middle - spoke
                    } else {
                        middle + spoke
                    }
                })
                .collect()
        };
        Ok(tiles.iter().map(corners).collect())
    }

    /// Whether some symmetry of the tile makes its residents, as many as the pattern's, match it.
    fn shows(
        &mut self,
        pattern: &[Vec<Real>],
        tile: &[Point],
        residents: &[Resident],
    ) -> Result<bool> {
        'symmetries: for symmetry in 0..2 * tile.len() {
            let mut unmatched = view(tile, residents, symmetry / 2, symmetry % 2 == 1);
            'shapes: for wanted in pattern {
                for place in 0..unmatched.len() {
                    if self.all_equal(wanted, &unmatched[place])? {
                        unmatched.swap_remove(place);
                        continue 'shapes;
                    }
                }
                continue 'symmetries;
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// Each resident as seen from the tile's middle, facing one corner.
fn view(tile: &[Point], residents: &[Resident], corner: usize, mirrored: bool) -> Vec<Vec<Real>> {
    let middle = Point::mean(tile);
    let ahead = &tile[corner] - &middle;
    let left = ahead.perpendicular();
    let axes = [ahead, if mirrored { -&left } else { left }];
    let describe = |resident: &Resident| {
        let place = resident.shape.center() - &middle;
        let mut numbers = outline(&resident.shape, &axes);
        numbers.extend(axes.iter().map(|axis| axis.dot(&place)));
        numbers
    };
    residents.iter().map(describe).collect()
}
