//! What each of a list of operations can be over a box of its variables.

use std::rc::Rc;
use std::sync::LazyLock;

use rug::Float;

use super::node::{Id, Node, Program, Sample};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{
    self, HALF_TURN, NOT_NEGATIVE, ONE, ZERO, hull, meet, product, reciprocal, square, sum,
};

/// How far from the middle of a box its point lies along each variable, as a part of that side. In the
/// middle, symmetry would make too much vanish. MPFR's sines are the same on every machine.
static OFF_MIDDLE: LazyLock<[f64; 64]> = LazyLock::new(|| {
    std::array::from_fn(|variable| Float::with_val(53, variable + 1).sin().to_f64())
});
const MOST_OFF_MIDDLE: f64 = 0.0137;

/// Encloses each node at every point of a box where it has a value.
pub(crate) struct Values {
    pub ranges: Vec<Bounds>,
    /// Whether the node is defined and continuous on the whole box. Only then do its slopes count.
    pub regular: Vec<bool>,
    /// Each node's partial derivatives in turn. At a kink they hold those of both sides.
    slopes: Vec<Bounds>,
    variables: usize,
}

/// A multiple of a node that is not negative at the points of interest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiple {
    pub node: usize,
    pub factor: f64,
}

/// A function less some [`Multiple`]s, over a box.
pub(crate) struct Lagrangian {
    /// The function itself is at least this wherever none of those nodes is negative.
    pub floor: f64,
    pub slopes: Vec<Bounds>,
}

/// One operation over its operands' ranges.
pub(crate) struct Local {
    pub range: Bounds,
    regular: bool,
    /// With respect to each operand.
    pub partials: [Bounds; 2],
}

/// `None` if it has a value nowhere.
pub(crate) fn operate(node: Node, ranges: &[Bounds], sides: &[Bounds]) -> Option<Local> {
    let local = |range, regular, partials| {
        Some(Local {
            range,
            regular,
            partials,
        })
    };
    let unary = |range, regular, slope| local(range, regular, [slope, ZERO]);
    let mut operands = node.operands().map(|operand| ranges[operand]);
    let (a, b) = (
        operands.next().unwrap_or(ZERO),
        operands.next().unwrap_or(ZERO),
    );
    match node {
        Node::Constant([lo, hi], _) => unary(
            Bounds {
                lo: f64::from_bits(lo),
                hi: f64::from_bits(hi),
            },
            true,
            ZERO,
        ),
        Node::Variable(number) => unary(sides[number], true, ZERO),
        Node::Add(..) => local(sum(a, b), true, [ONE, ONE]),
        Node::Multiply(..) => local(product(a, b), true, [b, a]),
        Node::Divide(..) if b == ZERO => None,
        Node::Divide(..) => {
            let (inverse, quotient) = (reciprocal(b), product(a, reciprocal(b)));
            local(
                quotient,
                b.lo > 0.0 || b.hi < 0.0,
                [inverse, -product(quotient, inverse)],
            )
        }
        Node::Max(..) if a.lo > b.hi => local(a, true, [ONE, ZERO]),
        Node::Max(..) if b.lo > a.hi => local(b, true, [ZERO, ONE]),
        Node::Max(..) => local(a.max(b), true, [hull(ZERO, ONE); 2]),
        Node::Atan2(..) => match range::atan2(a, b) {
            Some(angle) => {
                let inverse = reciprocal(sum(square(a), square(b)));
                local(angle, true, [product(b, inverse), -product(a, inverse)])
            }
            None => local(hull(-HALF_TURN, HALF_TURN), false, [Bounds::ENTIRE; 2]),
        },
        Node::Negate(_) => unary(-a, true, -ONE),
        Node::Square(_) => unary(square(a), true, sum(a, a)),
        Node::Sqrt(_) => {
            let root = range::sqrt(meet(a, NOT_NEGATIVE)?);
            unary(root, a.lo >= 0.0, reciprocal(sum(root, root)))
        }
        Node::Sin(_) | Node::Cos(_) => match (node, range::cos_sin(a)) {
            (Node::Sin(_), [cos, sin]) => unary(sin, true, cos),
            (_, [cos, sin]) => unary(cos, true, -sin),
        },
        Node::Atan(_) => unary(range::atan(a), true, reciprocal(sum(ONE, square(a)))),
        Node::Floor(_) => {
            let [lo, hi] = [a.lo, a.hi].map(f64::floor);
            unary(Bounds { lo, hi }, lo == hi, ZERO)
        }
        // A negative base has a power, of either sign, wherever the exponent is whole.
        Node::Power(..) if a.lo < 0.0 && b.lo.ceil() <= b.hi => {
            let size = range::exp(product(range::ln(range::size(a)), b));
            local(hull(-size, size), false, [Bounds::ENTIRE; 2])
        }
        Node::Power(..) => {
            let base = meet(a, NOT_NEGATIVE)?;
            let logarithm = range::ln(base);
            let power = range::exp(product(logarithm, b));
            local(
                power,
                a.lo > 0.0,
                [
                    product(product(power, b), reciprocal(base)),
                    product(power, logarithm),
                ],
            )
        }
    }
}

impl Values {
    /// `None` if no point of the box gives every node a value. With the values at a point of the
    /// box, each node is also held to its mean value form, whose excess is of second order.
    pub fn over(nodes: &[Node], sides: &[Bounds], anchor: Option<&Self>) -> Option<Self> {
        Self::new(nodes, sides, sides.len(), anchor)
    }

    /// With the slopes along the first `variables` only.
    fn new(
        nodes: &[Node],
        sides: &[Bounds],
        variables: usize,
        anchor: Option<&Self>,
    ) -> Option<Self> {
        let (ranges, regular) = (
            Vec::with_capacity(nodes.len()),
            Vec::with_capacity(nodes.len()),
        );
        let mut values = Self {
            ranges,
            regular,
            slopes: vec![ZERO; nodes.len() * variables],
            variables,
        };
        for (number, &node) in nodes.iter().enumerate() {
            let mut local = operate(node, &values.ranges, sides)?;
            let (earlier, own) = values.slopes.split_at_mut(number * variables);
            if let Node::Variable(variable) = node
                && variable < variables
            {
                own[variable] = ONE;
            }
            for (operand, partial) in node.operands().zip(local.partials) {
                local.regular &= values.regular[operand];
                for (own, &inner) in own
                    .iter_mut()
                    .zip(&earlier[operand * variables..][..variables])
                {
                    if inner != ZERO {
                        *own = sum(*own, product(partial, inner));
                    }
                }
            }
            if let Some(anchor) = anchor.filter(|_| local.regular) {
                let expansion = anchor.expand(
                    anchor.ranges[number],
                    own[..variables].iter().copied(),
                    sides,
                );
                local.range = meet(local.range, expansion)?;
            }
            values.ranges.push(local.range);
            values.regular.push(local.regular);
        }
        Some(values)
    }

    pub fn at(nodes: &[Node], point: &[f64]) -> Option<Self> {
        if !point.iter().all(|x| x.is_finite()) {
            return None;
        }
        Self::over(
            nodes,
            &point.iter().map(|&x| Bounds::exact(x)).collect::<Vec<_>>(),
            None,
        )
    }

    pub fn slopes(&self, node: usize) -> &[Bounds] {
        &self.slopes[node * self.variables..][..self.variables]
    }

    /// Where the edge of a requirement crosses the box, this can leave an error of second order.
    /// `anchor` has the values at a point of the box. `None` if a factor or a node will not serve.
    pub fn lagrangian(&self, node: usize, less: &[Multiple], anchor: &Self) -> Option<Lagrangian> {
        let (mut value, mut slopes) = (anchor.ranges[node], self.slopes(node).to_vec());
        for &Multiple { node, factor } in less {
            (factor.is_finite() && factor > 0.0 && self.regular[node]).then_some(())?;
            let reduce =
                |own: &mut Bounds, part| *own = sum(*own, -product(Bounds::exact(factor), part));
            reduce(&mut value, anchor.ranges[node]);
            for (slope, &part) in slopes.iter_mut().zip(self.slopes(node)) {
                reduce(slope, part);
            }
        }
        let floor = anchor
            .expand(value, slopes.iter().copied(), &self.ranges)
            .lo;
        self.regular[node].then_some(Lagrangian { floor, slopes })
    }

    /// The mean value form, about the point of these values, of a function with this value there
    /// and these slopes over the box.
    fn expand(
        &self,
        value: Bounds,
        slopes: impl Iterator<Item = Bounds>,
        sides: &[Bounds],
    ) -> Bounds {
        let offsets = sides
            .iter()
            .zip(&self.ranges)
            .map(|(&side, &at)| sum(side, -at));
        slopes.zip(offsets).fold(value, |total, (slope, offset)| {
            sum(total, product(slope, offset))
        })
    }
}

/// A program over a box, and without slopes at a point in it.
pub(crate) struct Enclosed {
    pub program: Rc<Program>,
    pub over: Values,
    pub at: Option<Values>,
}

impl Enclosed {
    /// `None` if some node has a value nowhere in the box.
    pub(super) fn new(program: Rc<Program>, side: impl Fn(Id) -> Bounds) -> Option<Self> {
        let sides: Vec<_> = program.variables().iter().map(|&v| side(v)).collect();
        let inner = |(v, side): (usize, &Bounds)| {
            let offset = (side.hi - side.lo) * MOST_OFF_MIDDLE * OFF_MIDDLE[v % OFF_MIDDLE.len()];
            Bounds::exact((side.middle() + offset).max(side.lo).min(side.hi))
        };
        let point: Vec<_> = sides.iter().enumerate().map(inner).collect();
        let at = Values::new(&program.nodes, &point, 0, None);
        let at = at.filter(|_| sides.iter().all(|side| side.is_finite()));
        let over = Values::over(&program.nodes, &sides, at.as_ref())?;
        Some(Self { program, over, at })
    }

    pub fn place(&self, id: Id) -> usize {
        self.program.place(id).expect("it is in the program")
    }

    pub fn range(&self, id: Id) -> Bounds {
        self.over.ranges[self.place(id)]
    }

    pub fn is_nonzero(&self, id: Id) -> bool {
        self.range(id).sign().is_some_and(|sign| sign.is_ne())
    }

    /// Each variable with its value at the point; nothing if some node has none there.
    pub fn point(&self) -> Vec<Sample> {
        let values = self.at.iter().flat_map(|at| &at.ranges);
        let pairs = self.program.variables().iter().zip(values);
        pairs
            .map(|(&node, at)| Sample { node, value: at.lo })
            .collect()
    }

    /// Whether it is analytic in the variables that `move`, all over the box.
    pub(super) fn is_smooth(&self, moves: impl Fn(Id) -> bool) -> bool {
        let (ranges, mut moved) = (&self.over.ranges, Vec::new());
        let mut nodes = self.program.nodes.iter().zip(&self.program.ids);
        nodes.all(|(&node, &id)| {
            let is_moved = match node {
                Node::Variable(_) => moves(id),
                _ => node.operands().any(|a| moved[a]),
            };
            moved.push(is_moved);
            match node {
                Node::Divide(_, b) if moved[b] => ranges[b].lo > 0.0 || ranges[b].hi < 0.0,
                Node::Sqrt(a) | Node::Power(a, _) if is_moved => ranges[a].lo > 0.0,
                Node::Max(..) => !is_moved,
                _ => true,
            }
        })
    }
}

/// Narrows ranges that conditions have been laid on, first back to the variables and then forward
/// again (Benhamou's HC4). `None` if no point meets the conditions.
pub(crate) fn narrow(nodes: &[Node], ranges: &mut [Bounds]) -> Option<()> {
    for (number, &node) in nodes.iter().enumerate().rev() {
        let result = ranges[number];
        // What one factor can be. If the other may be zero, a product of zero says nothing.
        let factor = |product_range: Bounds, other: Bounds| match meet(product_range, ZERO)
            .and(meet(other, ZERO))
        {
            Some(_) => Bounds::ENTIRE,
            None => product(product_range, reciprocal(other)),
        };
        let implied = match node {
            Node::Add(a, b) => [sum(result, -ranges[b]), sum(result, -ranges[a])],
            Node::Multiply(a, b) => [factor(result, ranges[b]), factor(result, ranges[a])],
            Node::Divide(a, b) => [product(result, ranges[b]), factor(ranges[a], result)],
            Node::Negate(_) => [-result; 2],
            Node::Sqrt(_) => [square(result); 2],
            Node::Square(_) => [hull(-range::sqrt(result), range::sqrt(result)); 2],
            Node::Max(..) => {
                [Bounds {
                    lo: f64::NEG_INFINITY,
                    hi: result.hi,
                }; 2]
            }
            _ => continue,
        };
        for (operand, range) in node.operands().zip(implied) {
            ranges[operand] = meet(ranges[operand], range)?;
        }
    }
    for (number, &node) in nodes.iter().enumerate() {
        ranges[number] = meet(ranges[number], operate(node, ranges, ranges)?.range)?;
    }
    Some(())
}
