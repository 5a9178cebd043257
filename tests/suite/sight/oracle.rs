//! What sites see among walls on a grid, in whole numbers and by the definition alone.
//!
//! Every wall, and every line from a site through an end of a wall or along a side of its sector,
//! cuts the box. All of one cell is then seen by the same sites, so one point of it decides.

pub type Node = [i128; 2];
/// The point (x / w, y / w) with w > 0, or the line a·x + b·y + c = 0.
type Triple = [i128; 3];

/// The eighths of a turn from east, counter-clockwise.
pub const COMPASS: [Node; 8] = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
];

#[derive(Clone, Debug)]
pub struct Site {
    pub at: Node,
    /// In eighths of a turn; a width of 8 is all round.
    pub start: usize,
    pub width: usize,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub region: Vec<Vec<Node>>,
    pub region_blocks: bool,
    pub lines: Vec<[Node; 2]>,
    pub solids: Vec<Vec<Node>>,
    pub sites: Vec<Site>,
    /// Shapes with no site.
    pub polygons: Vec<Vec<Node>>,
}

pub struct Cell {
    pub area: f64,
    /// The sites that see it, and then the polygons that hold it, by number.
    pub holders: Vec<usize>,
}

fn cross(a: Triple, b: Triple) -> Triple {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn side(line: Triple, point: Triple) -> i128 {
    (0..3).map(|i| line[i] * point[i]).sum::<i128>().signum()
}

fn lift([x, y]: Node) -> Triple {
    [x, y, 1]
}

fn through([a, b]: [Node; 2]) -> Triple {
    cross(lift(a), lift(b))
}

fn edges(ring: &[Node]) -> impl Iterator<Item = [Node; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}

fn is_inside<'a>(point: Triple, rings: impl IntoIterator<Item = &'a Vec<Node>>) -> bool {
    let crosses = |&[a, b]: &[Node; 2]| {
        let [a_above, b_above] = [a, b].map(|end| end[1] * point[2] > point[1]);
        a_above != b_above && (side(through([a, b]), point) > 0) == b_above
    };
    rings
        .into_iter()
        .flat_map(|ring| edges(ring))
        .filter(crosses)
        .count()
        % 2
        == 1
}

/// The corner at the end of each side of a convex polygon.
fn corners(sides: &[Triple]) -> Vec<Triple> {
    (0..sides.len())
        .map(|at| cross(sides[at], sides[(at + 1) % sides.len()]))
        .collect()
}

fn split(sides: Vec<Triple>, line: Triple) -> Vec<Vec<Triple>> {
    let signs: Vec<_> = corners(&sides)
        .into_iter()
        .map(|corner| side(line, corner))
        .collect();
    if !signs.contains(&1) || !signs.contains(&-1) {
        return vec![sides];
    }
    let half = |sense: i128| {
        let mut kept = Vec::new();
        for (at, &own) in sides.iter().enumerate() {
            let [start, end] =
                [at + sides.len() - 1, at].map(|at| signs[at % sides.len()] == sense);
            kept.extend((start || end).then_some(own));
            kept.extend((start && !end).then_some(line.map(|part| sense * part)));
        }
        kept
    };
    vec![half(1), half(-1)]
}

impl Site {
    fn ray(&self, eighths: usize) -> Triple {
        let [x, y] = COMPASS[eighths % 8];
        through([self.at, [self.at[0] + x, self.at[1] + y]])
    }

    fn faces(&self, point: Triple) -> bool {
        let [after, before] =
            [self.start, self.start + self.width].map(|own| side(self.ray(own), point));
        match self.width {
            8 => true,
            ..4 => after > 0 && before < 0,
            _ => after > 0 || before < 0,
        }
    }
}

impl Plan {
    fn walls(&self) -> Vec<[Node; 2]> {
        let rings = self
            .solids
            .iter()
            .chain(self.region.iter().filter(|_| self.region_blocks));
        rings
            .flat_map(|ring| edges(ring))
            .chain(self.lines.iter().copied())
            .collect()
    }

    /// Those of the region that lie in no wall. All must lie within `size` of the origin.
    pub fn cells(&self, size: i128) -> Vec<Cell> {
        let walls = self.walls();
        let outlines = self
            .region
            .iter()
            .chain(&self.polygons)
            .flat_map(|ring| edges(ring));
        let mut lines: Vec<_> = outlines.chain(walls.iter().copied()).map(through).collect();
        for site in &self.sites {
            lines.extend(walls.iter().flatten().map(|&end| through([site.at, end])));
            lines.extend([site.start, site.start + site.width].map(|own| site.ray(own)));
        }
        let mut cells = vec![vec![[0, 1, 0], [-1, 0, size], [0, -1, size], [1, 0, 0]]];
        for line in lines {
            cells = cells
                .into_iter()
                .flat_map(|cell| split(cell, line))
                .collect();
        }
        cells
            .iter()
            .filter_map(|sides| self.judge(&corners(sides), &walls))
            .collect()
    }

    fn judge(&self, corners: &[Triple], walls: &[[Node; 2]]) -> Option<Cell> {
        let point = [0, 1, 2].map(|part| corners.iter().map(|corner| corner[part]).sum());
        if !is_inside(point, &self.region)
            || self.solids.iter().any(|ring| is_inside(point, [ring]))
        {
            return None;
        }
        let sees = |site: &Site| {
            let (from, ray) = (lift(site.at), cross(lift(site.at), point));
            let blocks = |&wall: &[Node; 2]| {
                side(ray, lift(wall[0])) * side(ray, lift(wall[1])) < 0
                    && side(through(wall), from) * side(through(wall), point) < 0
            };
            site.faces(point) && !walls.iter().any(blocks)
        };
        let holds = (self.sites.iter().map(sees))
            .chain(self.polygons.iter().map(|ring| is_inside(point, [ring])));
        let floats: Vec<_> = corners
            .iter()
            .map(|&[x, y, w]| [x, y].map(|part| part as f64 / w as f64))
            .collect();
        let pairs = floats.iter().zip(floats.iter().cycle().skip(1));
        Some(Cell {
            area: pairs.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0,
            holders: holds
                .enumerate()
                .filter(|own| own.1)
                .map(|own| own.0)
                .collect(),
        })
    }
}
