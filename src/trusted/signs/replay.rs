//! Reads a certificate's terms, identities and steps, and applies each step as it is listed.

use std::rc::Rc;

use super::goal::Goal;
use super::identity::Identity;
use super::node::{Id, Node, Sample};
use super::rules::Rule;
use super::tape::Tape;
use crate::trusted::check::notation::Values;
use crate::trusted::check::{Rejection, reject};
use crate::trusted::error::excerpt;
use crate::trusted::number::Judge;

/// The work of algebra on one identity, in rough nanoseconds, and on all of one proof's.
pub(crate) const IDENTITY_WORK: u64 = 4_000_000_000;
const ALGEBRA_WORK: u64 = 25 * IDENTITY_WORK;
/// The most nodes that one proof may enclose, and that it may make.
const MAX_ENCLOSED: u64 = 1_000_000_000;
const MAX_NODES: usize = 4_000_000;
/// The most goals that may wait for their steps at one time.
const MAX_WAITING: usize = 5_000;

/// What the steps of one proof refer to.
pub(crate) struct Replay<'a> {
    pub tape: Tape,
    terms: Vec<Id>,
    identities: Vec<Rc<Identity>>,
    is_stopped: &'a dyn Fn() -> bool,
}

fn refused(what: &str, line: &str) -> Rejection {
    Rejection(format!("`{}` is no {what} here", excerpt(line)))
}

/// Which of two words it is.
fn choice(word: &str, [no, yes]: [&str; 2]) -> Option<bool> {
    (word == no || word == yes).then_some(word == yes)
}

impl<'a> Replay<'a> {
    /// The terms go on the tape before anything else does. Their order is then the same as where the
    /// proof was found, and so is every rounding.
    pub fn new(
        parameters: usize,
        [values, terms, identities]: [&[Box<str>]; 3],
        is_stopped: &'a dyn Fn() -> bool,
    ) -> Result<Self, Rejection> {
        let values = Values::new(Vec::new(), values, &mut Judge::default())?;
        let mut replay = Self {
            tape: Tape::new(parameters),
            terms: Vec::new(),
            identities: Vec::new(),
            is_stopped,
        };
        for line in terms {
            let term = replay.read_term(line, &values);
            replay
                .terms
                .push(term.ok_or_else(|| refused("term", line))?);
            replay.check_work()?;
        }
        let mut work = ALGEBRA_WORK;
        for line in identities {
            let identity = replay.read_identity(line, &mut work);
            let identity = identity.ok_or_else(|| refused("identity", line))?;
            replay.identities.push(Rc::new(identity));
            replay.check_work()?;
        }
        Ok(replay)
    }

    /// Accepts only if the steps prove the goal. Each is followed by the proofs of its premises.
    pub fn prove(&mut self, goal: Goal, steps: &[Box<str>]) -> Result<(), Rejection> {
        let mut waiting = vec![goal];
        for step in steps {
            let Some(goal) = waiting.pop().filter(|_| waiting.len() < MAX_WAITING) else {
                return reject("a sign's steps go on after its last goal, or leave too many open");
            };
            let premises =
                (self.read_rule(step)).and_then(|rule| goal.premises(&rule, &mut self.tape));
            waiting.extend(
                premises
                    .ok_or_else(|| refused("valid step", step))?
                    .into_iter()
                    .rev(),
            );
            self.check_work()?;
        }
        match waiting.is_empty() {
            true => Ok(()),
            false => reject("a sign's steps end with goals unproved"),
        }
    }

    pub fn check_work(&self) -> Result<(), Rejection> {
        match self.tape.enclosed > MAX_ENCLOSED || self.tape.len() > MAX_NODES {
            true => reject("it takes more work than a check may spend"),
            false if (self.is_stopped)() => reject("the check was stopped"),
            false => Ok(()),
        }
    }

    /// `x3` is a variable, and `t3` a listed term.
    pub fn term(&self, word: &str) -> Option<Id> {
        let (letter, number) = word.split_at_checked(1)?;
        let number = number.parse().ok()?;
        match letter {
            "x" => (number < self.tape.zero()).then_some(number),
            "t" => self.terms.get(number).copied(),
            _ => None,
        }
    }

    fn identity(&self, word: &str) -> Option<Rc<Identity>> {
        let number: usize = word.strip_prefix('i')?.parse().ok()?;
        self.identities.get(number).cloned()
    }

    fn read_term(&mut self, line: &str, values: &Values) -> Option<Id> {
        let (operation, operands) = line.split_once(' ')?;
        if operation == "constant" {
            return Some(self.tape.add(&values.numbers(&[operands]).ok()?[0]));
        }
        let operands: Option<Vec<_>> = operands.split(' ').map(|word| self.term(word)).collect();
        Some(self.tape.push(match (operation, &operands?[..]) {
            ("add", &[a, b]) => Node::Add(a, b),
            ("mul", &[a, b]) => Node::Multiply(a, b),
            ("div", &[a, b]) => Node::Divide(a, b),
            ("max", &[a, b]) => Node::Max(a, b),
            ("pow", &[a, b]) => Node::Power(a, b),
            ("neg", &[a]) => Node::Negate(a),
            ("square", &[a]) => Node::Square(a),
            ("sqrt", &[a]) => Node::Sqrt(a),
            ("sin", &[a]) => Node::Sin(a),
            ("cos", &[a]) => Node::Cos(a),
            ("atan", &[a]) => Node::Atan(a),
            _ => return None,
        }))
    }

    fn read_identity(&mut self, line: &str, work: &mut u64) -> Option<Identity> {
        let sample = |word: &&str| {
            let (node, value) = word.split_once('=')?;
            let (node, value) = (self.term(node)?, value.parse().ok()?);
            Some(Sample { node, value })
        };
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["zero", term, ref samples @ ..] => {
                let samples: Option<Vec<_>> = samples.iter().map(sample).collect();
                Identity::by_algebra(self.term(term)?, &samples?, work, &mut self.tape)
            }
            ["sum", term, start, rest] => {
                let (start, rest) = (self.identity(start)?, self.identity(rest)?);
                Identity::by_sum(self.term(term)?, &start, &rest, &mut self.tape)
            }
            _ => None,
        }
    }

    fn read_rule(&self, line: &str) -> Option<Rule> {
        let is_upper = |word| choice(word, ["lower", "upper"]);
        let is_strict = |word| choice(word, [">=", ">"]);
        let is_positive = |word| choice(word, ["?", "+"]);
        Some(match line.split(' ').collect::<Vec<_>>()[..] {
            ["known"] => Rule::Known,
            ["intervals"] => Rule::Intervals,
            ["multiplier", requirement, factor] => Rule::Multiplier {
                requirement: requirement.parse().ok()?,
                factor: factor.parse().ok()?,
            },
            ["narrow"] => Rule::Narrow,
            ["halve", variable, first] => Rule::Halve {
                variable: self.term(variable)?,
                upper_first: is_upper(first)?,
            },
            ["cases", maximum] => Rule::Cases(self.term(maximum)?),
            ["identity", identity] => Rule::Identity(self.identity(identity)?),
            ["rewrite", image, identity] => {
                Rule::Rewrite(self.term(image)?, self.identity(identity)?)
            }
            ["restate", number, image, identity] => Rule::Restate(
                number.parse().ok()?,
                self.term(image)?,
                self.identity(identity)?,
            ),
            ["operands", way] => Rule::Operands(choice(way, ["0", "1"])?),
            ["squares", root, a, b] => {
                Rule::Squares(self.term(root)?, [is_positive(a)?, is_positive(b)?])
            }
            ["end", variable, end, slope] => Rule::End {
                variable: self.term(variable)?,
                upper: is_upper(end)?,
                rises_strictly: is_strict(slope)?,
            },
            ["coordinate", sign, ref path @ ..] => Rule::Coordinate {
                path: path
                    .iter()
                    .map(|word| self.term(word))
                    .collect::<Option<_>>()?,
                end: if sign == "?" {
                    None
                } else {
                    Some(is_strict(sign)?)
                },
            },
            _ => return None,
        })
    }
}
