//! Goals that are false at one point, by 1e-30 or by touching zero: no rule may lead to a proof.

use std::rc::Rc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rug::Rational;

use super::{Limits, Prover};
use crate::CoverFile;
use crate::trusted::expr::{Expr, constant};
use crate::trusted::family::{Family, Role, Step, Trace};
use crate::trusted::signs::{Condition, Goal, Identity, Node, Rule, Sample, Tape};

const CASES: u64 = 48;
/// Each is not negative on the members.
const REQUIREMENTS: [&str; 6] = [
    "1",
    "X - Y",
    "X^2 - Y",
    "1 - X - Y",
    "X*Y - 1/4",
    "2*X - (1 - Y)*X - Y",
];

/// It has a value on all of the unit square.
fn expression(depth: u32, random: &mut ChaCha8Rng) -> String {
    if depth == 0 {
        let leaves = [
            "X",
            "Y",
            "X",
            "Y",
            "sqrt(X)",
            "sqrt(1 - Y)",
            "acos(X)",
            "(X - Y)",
            "2",
            "pi",
        ];
        return (*leaves.choose(random).unwrap()).into();
    }
    let forms = [
        "A + B",
        "A - B",
        "A*B",
        "A*B - B",
        "A/(1 + B^2)",
        "A^2",
        "-A",
        "sin(A)",
        "cos(A)",
        "atan(A)",
        "max(A, B)",
        "sqrt(A^2 + B^2)",
        "sin(A)*cos(B) - cos(A)*sin(B)",
    ];
    let [a, b] = [depth - 1, random.random_range(0..depth)].map(|depth| expression(depth, random));
    format!("({})", forms.choose(random).unwrap())
        .replace('A', &a)
        .replace('B', &b)
}

fn at(text: &str, [x, y]: [i32; 2]) -> String {
    text.replace('X', &format!("({x}/4)"))
        .replace('Y', &format!("({y}/4)"))
}

fn goal(text: &str, strict: bool, requirement: &str, tape: &mut Tape) -> Goal {
    let range = "{ value = 1, min = 0, max = 1 }";
    let file =
        format!("require = '{requirement} >= 0'\nparameters = {{ X = {range}, Y = {range} }}");
    let file = CoverFile::parse("test", &file).unwrap();
    let (family, sample) = (
        Family::new(&file).unwrap(),
        [(7, 11), (2, 7)].map(Rational::from),
    );
    let mut trace = Trace::new(&family, &vec![None; 2], &sample, tape).unwrap();
    trace.restrict(&file, file.requirements(), tape).unwrap();
    let value = trace
        .scope
        .evaluate(&Expr::parse("test", text).unwrap())
        .unwrap();
    let condition = Condition::new(tape.add(&value), strict);
    trace.steps.push(Step {
        condition,
        role: Role::Proof,
    });
    trace.goal(trace.steps.len() - 1, &family.whole, tape)
}

fn prover() -> Prover {
    Prover::new(2, u64::MAX)
}

/// Applies rules at random, and leaves to the usual search what they lead to.
fn at_random(goal: &Goal, depth: u32, prover: &mut Prover, random: &mut ChaCha8Rng) -> bool {
    if depth == 0 {
        return prover.search(goal, &mut Limits::boxes(6)).is_ok();
    }
    let roots = goal.context.conditions().chain([goal.condition]);
    let parts = prover
        .tape
        .program(&Vec::from_iter(roots.map(|own| own.value)));
    let mut path = vec![*parts.ids.choose(random).unwrap()];
    for _ in 0..random.random_range(0..4) {
        path.extend(Vec::from_iter(prover.tape[path[path.len() - 1]].operands()).choose(random));
    }
    let (variable, [first, second]) = (
        random.random_range(0..goal.context.sides.len()),
        random.random(),
    );
    let mut roots = parts
        .ids
        .iter()
        .filter(|&&id| matches!(prover.tape[id], Node::Sqrt(_)));
    let rules = [
        Rule::Narrow,
        Rule::Halve {
            variable,
            upper_first: first,
        },
        Rule::Multiplier {
            requirement: usize::from(first),
            factor: random.random_range(-2.0..4.0),
        },
        Rule::Cases(path[0]),
        Rule::Operands(first),
        Rule::Squares(*roots.next_back().unwrap_or(&path[0]), [first, second]),
        Rule::End {
            variable,
            upper: first,
            rises_strictly: second,
        },
        Rule::Coordinate {
            path: path.clone(),
            end: first.then_some(second),
        },
    ];
    let rule = rules.choose(random).unwrap().clone();
    prover.apply(goal, rule, &mut |prover, premise| {
        at_random(premise, depth - 1, prover, random)
    })
}

#[test]
fn a_function_that_dips_at_one_point_is_never_proved() {
    let mut proved_without_the_dip = 0;
    for seed in 0..CASES {
        let (mut random, mut prover) = (ChaCha8Rng::seed_from_u64(seed), prover());
        let (function, requirement) = (expression(2, &mut random), REQUIREMENTS[seed as usize % 6]);
        let value = |text: &str, point| constant("test", &at(text, point)).unwrap().to_f64();
        let members = (0..25)
            .map(|n| [n / 5, n % 5])
            .filter(|&point| value(requirement, point) >= 0.0);
        let values = members.map(|point| (value(&function, point), point));
        let least = values.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
        let excess = format!("{function} - {}", at(&function, least));
        let near = goal(&excess, false, requirement, &mut prover.tape);
        if let Ok(found) = prover.prove(&near, &mut Limits::boxes(20)) {
            assert!(
                found.adapted(&near, &mut prover.tape).is_some(),
                "seed {seed}: the steps do not replay"
            );
            proved_without_the_dip += 1;
        }
        for (text, strict) in [(format!("{excess} - 1e-30"), false), (excess, true)] {
            let false_goal = goal(&text, strict, requirement, &mut prover.tape);
            for depth in [0, 1, 1, 1, 2, 2] {
                let is_proved = at_random(&false_goal, depth, &mut prover, &mut random);
                assert!(!is_proved, "seed {seed}: {text} where {requirement} >= 0");
            }
        }
    }
    assert!(
        proved_without_the_dip > CASES / 2,
        "{proved_without_the_dip}"
    );
}

#[test]
fn a_form_replaces_a_node_only_where_it_is_equal_and_has_a_value() {
    let rewrites = |text: &str, image: &str, claimed: &str| {
        let mut prover = prover();
        let [own, image, claimed] =
            [text, image, claimed].map(|text| goal(text, false, "1", &mut prover.tape));
        let (tape, samples) = (
            &mut prover.tape,
            [(0, 0.7), (1, 0.3)].map(|(node, value)| Sample { node, value }),
        );
        let difference = tape.subtract(own.condition.value, image.condition.value);
        let identity =
            Identity::by_algebra(difference, &samples, &mut 1_000_000_000, tape).unwrap();
        let rule = Rule::Rewrite(claimed.condition.value, Rc::new(identity));
        prover.apply(&own, rule, &mut |prover, premise| {
            prover.search(premise, &mut Limits::boxes(50)).is_ok()
        })
    };
    assert!(rewrites("X^2 - 2*X*Y + Y^2", "(X - Y)^2", "(X - Y)^2"));
    assert!(!rewrites("X^2 - 2*X*Y + Y^2", "(X - Y)^2", "(X + Y)^2"));
    assert!(!rewrites(
        "X - 0.5",
        "sqrt(X - 0.5)*sqrt(4*X - 2)/2",
        "sqrt(X - 0.5)*sqrt(4*X - 2)/2"
    ));
    assert!(!rewrites(
        "X - 0.5",
        "sqrt((X - 0.5)^2)",
        "sqrt((X - 0.5)^2)"
    ));
}

#[test]
fn a_multiplier_and_a_proved_goal_serve_only_their_own_members() {
    let mut prover = prover();
    let mut by_multiplier = |text: &str, factor| {
        let goal = goal(text, false, "X - Y", &mut prover.tape);
        goal.premises(
            &Rule::Multiplier {
                requirement: 0,
                factor,
            },
            &mut prover.tape,
        )
        .is_some()
    };
    assert!(by_multiplier("2*X - 2*Y + 1e-9", 2.0));
    assert!(!by_multiplier("2*X - 2*Y - 1e-30", 2.0));
    for factor in [-2.0, f64::NAN, f64::INFINITY] {
        assert!(!by_multiplier("2*Y - 2*X + 1e-9", factor));
    }
    let [narrow, wide] = ["X - Y", "1"].map(|own| goal("X - Y", false, own, &mut prover.tape));
    let found = prover.prove(&narrow, &mut Limits::boxes(1)).ok().unwrap();
    assert!(found.adapted(&wide, &mut prover.tape).is_none());
}

#[test]
fn an_operation_outside_its_domain_is_no_constant() {
    let mut tape = Tape::new(0);
    let [zero, one, four, negative] = [0, 1, 4, -4].map(|value| tape.add(&value.into()));
    let mut value = |node| {
        let id = tape.push(node);
        tape.constant(id).map(|value| value.to_f64())
    };
    assert_eq!(value(Node::Divide(one, four)), Some(0.25));
    assert_eq!(value(Node::Sqrt(four)), Some(2.0));
    for node in [
        Node::Divide(one, zero),
        Node::Sqrt(negative),
        Node::Power(negative, one),
    ] {
        assert_eq!(value(node), None, "{node:?}");
    }
}
