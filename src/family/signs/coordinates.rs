//! Which nodes to make variables of.

use super::prover::Prover;
use crate::prove::erased::OrderBy;
use crate::trusted::signs::{Enclosed, Goal, Id, Node, Rule};

/// The most ways in which one requirement is solved.
const MAX_PATHS: usize = 8;

/// A requirement, and operand after operand down to the part that it is solved for.
struct Path {
    nodes: Vec<Id>,
    /// Whether it goes on past the first node that is a part of the goal.
    is_deep: bool,
}

impl Prover {
    /// Takes a requirement as a new variable, which is zero where it starts to hold.
    pub(super) fn in_new_coordinates(&mut self, goal: &Goal, order: u32) -> bool {
        let (value, context) = (goal.condition.value, &goal.context);
        context.given.iter().enumerate().any(|(number, given)| {
            let Some(found) = context.enclose(&[given.value], &mut self.tape) else {
                return false;
            };
            // A requirement can be solved only for a part that occurs in it once.
            if let Some(form) = self
                .identities
                .form(given.value, None, &found, &mut self.tape)
                && self.by(
                    goal,
                    Rule::Restate(number, form.image, form.identity),
                    order,
                )
            {
                return true;
            }
            let (mut paths, mut tried) = (Vec::new(), vec![value]);
            self.add_paths(vec![given.value], value, &found, &mut paths);
            // The whole of a part comes first. It keeps the goal simple, though it asks for more.
            paths.order_by(|a, b| (a.is_deep, a.nodes.last()).cmp(&(b.is_deep, b.nodes.last())));
            paths.into_iter().any(|Path { nodes: path, .. }| {
                let end = Some(given.strict);
                let rule = Rule::Coordinate { path, end };
                self.goals_left > 0
                    && self.apply(goal, rule, &mut |own, premise| {
                        let image = premise.condition.value;
                        let is_new = !tried.contains(&image);
                        tried.push(image);
                        (is_new || image == given.value) && own.holds(premise, order)
                    })
            })
        })
    }

    /// The paths on from this one that change `goal`: to its first part, and as deep as they go.
    fn add_paths(&mut self, path: Vec<Id>, goal: Id, found: &Enclosed, paths: &mut Vec<Path>) {
        let node = self.tape[path[path.len() - 1]];
        let parts = path.iter().filter(|&&id| {
            !matches!(self.tape[id], Node::Negate(_)) && self.tape.rests_on(goal, id)
        });
        let parts: Vec<_> = parts.copied().collect();
        if parts == path[path.len() - 1..] {
            paths.push(Path {
                nodes: path.clone(),
                is_deep: false,
            });
        }
        let before = paths.len();
        for (position, operand) in node.operands().enumerate() {
            let other = node.operands().nth(1 - position);
            let is_solvable = match (node, other) {
                _ if self.tape.constant(operand).is_some() || paths.len() >= MAX_PATHS => false,
                (_, Some(other)) if self.tape.rests_on(other, operand) => false,
                (Node::Negate(_) | Node::Sqrt(_) | Node::Add(..), _) => true,
                (Node::Divide(..), _) if position == 0 => true,
                (Node::Multiply(..) | Node::Divide(..), Some(other)) => found.is_nonzero(other),
                _ => false,
            };
            if is_solvable {
                self.add_paths([&path[..], &[operand]].concat(), goal, found, paths);
            }
        }
        if paths.len() == before && parts.len() > 1 {
            paths.push(Path {
                nodes: path,
                is_deep: true,
            });
        }
    }

    /// A root and its radicand, which mixes variables and is the only way by which one of them
    /// acts: a radius given by an area, say. Intervals do far better with the root as a variable.
    pub(super) fn carrying_root(&mut self, goal: &Goal) -> Option<[Id; 2]> {
        let (value, context) = (goal.condition.value, &goal.context);
        let given = context.given.iter().map(|given| given.value);
        let roots: Vec<_> = given.chain([value]).collect();
        let (all, own) = (self.tape.program(&roots), self.tape.program(&[value]));
        own.ids.iter().find_map(|&root| {
            let Node::Sqrt(radicand) = self.tape[root] else {
                return None;
            };
            let mut is_reached = vec![false; all.nodes.len()];
            for (place, node) in all.nodes.iter().enumerate().rev() {
                is_reached[place] |= roots.contains(&all.ids[place]);
                if is_reached[place] && all.ids[place] != radicand {
                    node.operands()
                        .for_each(|operand| is_reached[operand] = true);
                }
            }
            let inner = self.tape.program(&[radicand]);
            let is_shared = |&id: &Id| all.place(id).is_some_and(|place| is_reached[place]);
            let shared = inner.variables().iter().filter(|id| is_shared(id)).count();
            let mixes = (1..inner.variables().len()).contains(&shared);
            let found = mixes.then(|| context.enclose(&[radicand], &mut self.tape))??;
            found.is_nonzero(radicand).then_some([root, radicand])
        })
    }
}
