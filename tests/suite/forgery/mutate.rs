//! Changes a family's certificate as a forger might. The fuzz target for families uses this too.

use serde_json::{Value, json};

/// Picks a number below its argument, which is not zero.
pub type Pick<'a> = &'a mut dyn FnMut(usize) -> usize;

/// Where families tend to degenerate, and a little to either side.
pub const NUMBERS: [&str; 14] = [
    "0", "1", "2", "3", "-1", "0.5", "-0.5", "0.25", "0.75", "1.5", "0.999", "1.001", "1e-101",
    "10",
];
/// Words that may stand for one another in a cover file, or in a line of a proof.
const RELATED: [&[&str]; 11] = [
    &["<", "<=", ">", ">="],
    &["+", "-", "?"],
    &["lower", "upper"],
    &["in", "out", "cut"],
    &["plan", "member"],
    &["add", "sub", "mul", "div", "max", "pow"],
    &["neg", "square", "sqrt", "sin", "cos", "atan"],
    &["known", "intervals", "narrow"],
    &["formula", "at_most", "at_least"],
    &["increasing", "decreasing", "convex", "concave"],
    &["covers", "equal_shapes", "no_center_inside"],
];
/// Every key of a certificate, but for those that only name its format.
pub const KEYS: [&str; 29] = [
    "cover",
    "set",
    "k",
    "family",
    "claims",
    "claim",
    "formula",
    "proof",
    "example",
    "but_near_copies",
    "tree",
    "plans",
    "members",
    "values",
    "terms",
    "identities",
    "signs",
    "sample",
    "chain",
    "empty",
    "points",
    "cycles",
    "lies",
    "stops",
    "cell",
    "plan",
    "term",
    "strict",
    "steps",
];

fn one_of<'a, T>(all: &'a [T], pick: Pick) -> &'a T {
    &all[pick(all.len())]
}

/// Calls `visit` on each value that has this key, at any depth.
pub fn each(value: &mut Value, key: &str, visit: &mut dyn FnMut(&mut Value)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each(item, key, visit)),
        Value::Object(entries) => {
            for (name, item) in entries {
                match name == key {
                    true => visit(item),
                    false => each(item, key, visit),
                }
            }
        }
        _ => {}
    }
}

/// Changes one of the values that have this key. False if there is none.
pub fn mutate(certificate: &mut Value, key: &str, pick: Pick) -> bool {
    let mut count = 0;
    each(certificate, key, &mut |_| count += 1);
    let (chosen, mut place) = (pick(count.max(1)), 0);
    each(certificate, key, &mut |value| {
        if place == chosen {
            change(value, pick);
        }
        place += 1;
    });
    count > 0
}

/// Gives every plan the same value for every parameter.
pub fn resample(certificate: &mut Value, number: &str) {
    each(certificate, "sample", &mut |sample| {
        (sample.as_array_mut().into_iter().flatten()).for_each(|value| *value = number.into());
    });
}

/// The same proof of covering in version 2, whose steps `check` finds for itself. That makes it the
/// stronger forger.
pub fn without_steps(certificate: &Value) -> Value {
    let mut family = json!({});
    for key in ["tree", "plans", "members"] {
        family[key] = certificate["family"][key].clone();
    }
    for plan in family["plans"].as_array_mut().into_iter().flatten() {
        plan.as_object_mut().map(|plan| plan.remove("empty"));
    }
    let [format, cover, set, k] = ["format", "cover", "set", "k"].map(|key| &certificate[key]);
    json!({ "format": format, "version": 2, "cover": cover, "set": set, "k": k, "family": family })
}

fn change(value: &mut Value, pick: Pick) {
    match value {
        Value::Null => {}
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            *value = (number.as_i64().unwrap_or(0) + one_of(&[-2, -1, 1, 2], pick)).into()
        }
        Value::String(text) => *text = reworded(text, pick),
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => match (pick(6), pick(items.len()), pick(items.len())) {
            (0, place, _) => drop(items.remove(place)),
            (1, place, other) => items.insert(place, items[other].clone()),
            (2, place, other) => items.swap(place, other),
            (_, place, _) => change(&mut items[place], pick),
        },
        // The free parameters of the families that are forged here go by these names.
        Value::Object(entries) if entries.is_empty() => {
            entries.insert(
                (*one_of(&["a", "b"], pick)).into(),
                (*one_of(&NUMBERS, pick)).into(),
            );
        }
        Value::Object(entries) => {
            let key = one_of(&Vec::from_iter(entries.keys().cloned()), pick).clone();
            match pick(6) {
                0 => drop(entries.remove(&key)),
                _ => change(&mut entries[&key], pick),
            }
        }
    }
}

/// The text with one number, name or word replaced by another of its sort.
fn reworded(text: &str, pick: Pick) -> String {
    let sort = |c: char| {
        (
            c.is_alphanumeric() || "._".contains(c),
            "<>=".contains(c),
            "+-?".contains(c),
        )
    };
    let characters: Vec<char> = text.chars().collect();
    let mut words: Vec<String> = characters
        .chunk_by(|&a, &b| sort(a) == sort(b))
        .map(String::from_iter)
        .collect();
    let others = |word: &str| -> Vec<String> {
        let numbered = word
            .strip_prefix(['t', 'v', 'x', 'i'])
            .and_then(|number| number.parse::<usize>().ok());
        let related = RELATED.iter().find(|related| related.contains(&word));
        match (numbered, related) {
            (Some(number), _) => [0, number.saturating_sub(1), number + 1]
                .map(|other| format!("{}{other}", &word[..1]))
                .into(),
            (_, Some(related)) => related.iter().map(ToString::to_string).collect(),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => NUMBERS.map(String::from).into(),
            _ => Vec::new(),
        }
    };
    let places: Vec<_> = (0..words.len())
        .filter(|&place| !others(&words[place]).is_empty())
        .collect();
    if !places.is_empty() {
        let place = *one_of(&places, pick);
        words[place] = one_of(&others(&words[place]), pick).clone();
    }
    words.concat()
}
