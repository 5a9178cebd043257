//! Writes derivations as a certificate has them. `trusted::signs::replay` reads this notation.

use std::rc::Rc;

use super::derivation::Derivation;
use super::identities::{Identities, Method};
use super::prover::Prover;
use crate::prove::certify::Recipes;
use crate::trusted::signs::{Id, Identity, Node, Rule};

/// The constants, terms and identities that some derivations refer to.
pub(crate) struct Tables {
    pub values: Vec<Box<str>>,
    pub terms: Vec<Box<str>>,
    pub identities: Vec<Box<str>>,
    /// The nodes that are terms, rising.
    nodes: Vec<Id>,
    listed: Vec<Rc<Identity>>,
}

impl Tables {
    pub fn new(derivations: &[&Derivation], prover: &mut Prover) -> Self {
        let (mut roots, mut listed) = (Vec::new(), Vec::new());
        for derivation in derivations {
            roots.extend(&derivation.nodes);
            for rule in &derivation.steps {
                if let Rule::Identity(own) | Rule::Rewrite(_, own) | Rule::Restate(.., own) = rule {
                    list(own, &prover.identities, &mut listed);
                }
            }
        }
        let origins = Vec::from_iter(listed.iter().map(|own| prover.identities.origin(own)));
        roots.extend(origins.iter().map(|origin| origin.value));
        let (program, mut recipes) = (prover.tape.program(&roots), Recipes::default());
        let mut tables = Self {
            values: Vec::new(),
            terms: Vec::new(),
            identities: Vec::new(),
            nodes: program.ids[program.variables().len()..].into(),
            listed,
        };
        let term = |&id: &Id| match prover.tape.constant(id) {
            Some(value) => format!("constant {}", recipes.word(value)).into(),
            None => tables.operation(prover.tape[id]).into(),
        };
        tables.terms = tables.nodes.iter().map(term).collect();
        tables.values = recipes.recipes;
        for origin in origins {
            let value = tables.word(origin.value);
            let line = match &origin.method {
                Method::Sum { start, rest } => {
                    format!(
                        "sum {value} {} {}",
                        tables.identity(start),
                        tables.identity(rest)
                    )
                }
                Method::Algebra(samples) => {
                    let used = samples
                        .iter()
                        .filter(|own| program.place(own.node).is_some());
                    used.fold(format!("zero {value}"), |line, own| {
                        format!("{line} {}={:e}", tables.word(own.node), own.value)
                    })
                }
            };
            tables.identities.push(line.into());
        }
        tables
    }

    /// The name of a term, or of a variable.
    pub fn word(&self, id: Id) -> String {
        match self.nodes.binary_search(&id) {
            Ok(place) => format!("t{place}"),
            Err(_) => format!("x{id}"),
        }
    }

    pub fn steps(&self, derivation: &Derivation) -> Vec<Box<str>> {
        derivation
            .steps
            .iter()
            .map(|rule| self.step(rule).into())
            .collect()
    }

    fn words(&self, start: &str, ids: impl Iterator<Item = Id>) -> String {
        ids.fold(start.into(), |line, id| format!("{line} {}", self.word(id)))
    }

    fn identity(&self, identity: &Rc<Identity>) -> String {
        let place = self.listed.iter().position(|own| Rc::ptr_eq(own, identity));
        format!("i{}", place.expect("it has been listed"))
    }

    fn operation(&self, node: Node) -> String {
        let name = match node {
            Node::Add(..) => "add",
            Node::Multiply(..) => "mul",
            Node::Divide(..) => "div",
            Node::Max(..) => "max",
            Node::Power(..) => "pow",
            Node::Negate(_) => "neg",
            Node::Square(_) => "square",
            Node::Sqrt(_) => "sqrt",
            Node::Sin(_) => "sin",
            Node::Cos(_) => "cos",
            Node::Atan(_) => "atan",
            _ => unreachable!("the reader of a family makes no other operation"),
        };
        self.words(name, node.operands())
    }

    fn step(&self, rule: &Rule) -> String {
        let side = |is_upper| if is_upper { "upper" } else { "lower" };
        let relation = |is_strict| if is_strict { ">" } else { ">=" };
        match rule {
            Rule::Known => "known".into(),
            Rule::Intervals => "intervals".into(),
            Rule::Multiplier {
                requirement,
                factor,
            } => format!("multiplier {requirement} {factor:e}"),
            Rule::Narrow => "narrow".into(),
            Rule::Halve {
                variable,
                upper_first,
            } => format!("halve x{variable} {}", side(*upper_first)),
            Rule::Cases(maximum) => format!("cases {}", self.word(*maximum)),
            Rule::Identity(identity) => format!("identity {}", self.identity(identity)),
            Rule::Rewrite(image, identity) => {
                format!("rewrite {} {}", self.word(*image), self.identity(identity))
            }
            Rule::Restate(number, image, identity) => {
                format!(
                    "restate {number} {} {}",
                    self.word(*image),
                    self.identity(identity)
                )
            }
            Rule::Operands(other_way) => format!("operands {}", u8::from(*other_way)),
            Rule::Squares(root, signs) => {
                let [a, b] = signs.map(|is_known| if is_known { "+" } else { "?" });
                format!("squares {} {a} {b}", self.word(*root))
            }
            Rule::End {
                variable,
                upper,
                rises_strictly,
            } => {
                format!(
                    "end x{variable} {} {}",
                    side(*upper),
                    relation(*rises_strictly)
                )
            }
            Rule::Coordinate { path, end } => self.words(
                &format!("coordinate {}", end.map_or("?", relation)),
                path.iter().copied(),
            ),
        }
    }
}

/// Lists an identity once, after those that it rests on.
fn list(identity: &Rc<Identity>, all: &Identities, listed: &mut Vec<Rc<Identity>>) {
    if listed.iter().any(|own| Rc::ptr_eq(own, identity)) {
        return;
    }
    if let Method::Sum { start, rest } = &all.origin(identity).method {
        list(start, all, listed);
        list(rest, all, listed);
    }
    listed.push(identity.clone());
}
