//! Gauss–Legendre quadrature over [0, 1].

pub(super) struct Node {
    place: f64,
    weight: f64,
}

const fn node(place: f64, weight: f64) -> Node {
    Node { place, weight }
}

pub(super) const GAUSS_2: [Node; 2] = [
    node(0.211_324_865_405_187_1, 0.5),
    node(0.788_675_134_594_812_9, 0.5),
];
pub(super) const GAUSS_5: [Node; 5] = [
    node(0.046_910_077_030_668, 0.118_463_442_528_094_54),
    node(0.230_765_344_947_158_45, 0.239_314_335_249_683_23),
    node(0.5, 0.284_444_444_444_444_44),
    node(0.769_234_655_052_841_5, 0.239_314_335_249_683_23),
    node(0.953_089_922_969_332, 0.118_463_442_528_094_54),
];

/// By a rule on each of `steps` equal parts.
pub(super) fn integral(rule: &[Node], steps: u32, value: impl Fn(f64) -> f64) -> f64 {
    let width = 1.0 / f64::from(steps);
    let step = |step: u32| {
        rule.iter()
            .map(|node| node.weight * value((f64::from(step) + node.place) * width))
            .sum::<f64>()
    };
    (0..steps).map(step).sum::<f64>() * width
}
