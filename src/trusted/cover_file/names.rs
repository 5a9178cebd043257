//! The names of parameters and definitions, and the order in which they get their values.

use rustc_hash::FxHashMap;

use super::Item;
use crate::trusted::error::excerpt;
use crate::trusted::expr::is_reserved;
use crate::{Error, Result};

/// `P` for `P.x`.
pub(crate) fn base(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

pub(super) fn unknown<'a>(name: &str, known: impl Iterator<Item = &'a String>) -> Error {
    let mut known: Vec<_> = known.map(String::as_str).chain(["pi"]).collect();
    known.sort_unstable();
    Error::input(format!("unknown name `{}`", excerpt(name))).suggesting(name, known)
}

pub(super) fn check(name: &str, item: &Item) -> Result<()> {
    let well_formed = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let hint = match () {
        () if is_reserved(name) => "expressions already use it; choose another",
        () if !well_formed => "use letters, digits and _, and start with a letter",
        () => return Ok(()),
    };
    let error = Error::input(format!("`{}` cannot be a name", excerpt(name)));
    Err(item.blame_key(error.with_hint(hint)))
}

/// Sorts bindings so that each follows those it uses; refuses unknown names and cycles.
pub(super) fn in_dependency_order(bindings: Vec<(String, Item)>) -> Result<Vec<(String, Item)>> {
    let mut places = FxHashMap::default();
    for (place, (name, item)) in bindings.iter().enumerate() {
        check(name, item)?;
        if places.insert(name.as_str(), place).is_some() {
            let error = format!("`{name}` is both a parameter and a definition");
            return Err(item.blame_key(Error::input(error)));
        }
    }
    let mut pending = vec![Vec::new(); bindings.len()];
    for (used, (_, item)) in pending.iter_mut().zip(&bindings) {
        for leaf in item.leaves() {
            let expression = leaf.expr()?;
            for name in expression.names().map(base) {
                let known = bindings.iter().map(|binding| &binding.0);
                let fault = || expression.blame_name(name, unknown(name, known));
                used.push(*places.get(name).ok_or_else(fault)?);
            }
        }
    }
    let (mut started, mut done) = (vec![false; bindings.len()], vec![false; bindings.len()]);
    let mut order = Vec::new();
    for first in 0..bindings.len() {
        let mut path = if done[first] { Vec::new() } else { vec![first] };
        while let Some(&current) = path.last() {
            started[current] = true;
            match pending[current].pop() {
                Some(next) if done[next] => {}
                Some(next) if started[next] => {
                    let cycle = path.iter().skip_while(|&&step| step != next).chain([&next]);
                    let cycle: Vec<_> = cycle.map(|&step| bindings[step].0.as_str()).collect();
                    let error = format!("cyclic definition: {}", excerpt(&cycle.join(" → ")));
                    let error =
                        Error::input(error).with_hint("give one of them a value of its own");
                    return Err(bindings[next].1.blame(error));
                }
                Some(next) => path.push(next),
                None => {
                    done[current] = true;
                    order.extend(path.pop().map(|place| bindings[place].clone()));
                }
            }
        }
    }
    Ok(order)
}
