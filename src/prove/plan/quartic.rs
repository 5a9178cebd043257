//! Where a polynomial changes sign on [−1, 1].

use rug::Float;

/// Coefficients run from the constant term up. `positive_at` gives the signs at −1 and 1, so that
/// two polynomials that share an end cannot both claim, or both miss, a root there.
pub(super) fn sign_changes(polynomial: &[Float], positive_at: [bool; 2]) -> Vec<Float> {
    let ends = [-1, 1].map(|end| Float::with_val(polynomial[0].prec(), end));
    let slope: Vec<Float> = polynomial
        .iter()
        .zip(0u32..)
        .skip(1)
        .map(|(c, power)| c.clone() * power)
        .collect();
    // Between neighbouring turning points it is monotone.
    let turns = match slope.len() {
        0 | 1 => Vec::new(),
        _ => sign_changes(&slope, ends.each_ref().map(|end| value(&slope, end) > 0)),
    };
    let [low, high] = ends;
    let turns = turns
        .into_iter()
        .map(|turn| (value(polynomial, &turn) > 0, turn));
    let marks: Vec<_> = [(positive_at[0], low)]
        .into_iter()
        .chain(turns)
        .chain([(positive_at[1], high)])
        .collect();
    let brackets = marks.windows(2).filter(|pair| pair[0].0 != pair[1].0);
    brackets
        .map(|pair| {
            root(
                polynomial,
                &slope,
                [pair[0].1.clone(), pair[1].1.clone()],
                pair[1].0,
            )
        })
        .collect()
}

fn value(polynomial: &[Float], at: &Float) -> Float {
    let mut sum = Float::new(at.prec());
    for coefficient in polynomial.iter().rev() {
        sum *= at;
        sum += coefficient;
    }
    sum
}

/// Newton's method from an `f64` guess, bisecting whenever it would leave the bracket.
fn root(polynomial: &[Float], slope: &[Float], mut bracket: [Float; 2], rising: bool) -> Float {
    let bits = bracket[0].prec();
    let shadow: Vec<_> = polynomial.iter().map(Float::to_f64).collect();
    let mut rough = bracket.each_ref().map(Float::to_f64);
    for _ in 0..50 {
        let middle = 0.5 * (rough[0] + rough[1]);
        let positive = shadow.iter().rev().fold(0.0, |sum, c| sum * middle + c) > 0.0;
        rough[usize::from(positive == rising)] = middle;
    }
    let mut guess = Float::with_val(bits, rough[0]);
    let is_settled =
        |step: &Float| step.is_zero() || step.get_exp().is_some_and(|e| e < 16 - bits as i32);
    for _ in 0..2 * bits {
        if !(guess >= bracket[0] && guess <= bracket[1]) {
            guess = (bracket[0].clone() + &bracket[1]) >> 1u32;
        }
        let height = value(polynomial, &guess);
        bracket[usize::from((height > 0) == rising)] = guess.clone();
        let at_noise = height.get_exp().is_none_or(|e| e < 4 - bits as i32);
        let step = height / value(slope, &guess);
        if at_noise || is_settled(&step) || is_settled(&(bracket[1].clone() - &bracket[0])) {
            break;
        }
        guess -= step;
    }
    guess
}
