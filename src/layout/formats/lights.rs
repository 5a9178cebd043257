//! OpenStreetMap numbers the sectors of a light, as in `seamark:light:2:range`. Here they become
//! lists under the tags of a single light, which give a shape for each.

use std::collections::BTreeMap;

use crate::Result;
use crate::layout::layer::{Feature, Layer};
use crate::layout::options::TableOptions;

const PREFIX: &str = "seamark:light:";
/// Each with the value of a light that shines all round.
const KEYS: [(&str, &str); 3] = [("range", ""), ("sector_start", "0"), ("sector_end", "360")];

/// A tag that gives part of a light's shape.
#[derive(Clone, Copy)]
struct Tag {
    /// `None` for the tag of a single light, or for the default of all.
    light: Option<u32>,
    /// Its place in [`KEYS`].
    key: usize,
}

fn tag(heading: &str) -> Option<Tag> {
    let rest = heading.strip_prefix(PREFIX)?;
    let (light, name) = match rest.split_once(':') {
        Some((number, name)) => (Some(number.parse().ok()?), name),
        None => (None, rest),
    };
    let key = KEYS.iter().position(|(own, _)| *own == name)?;
    Some(Tag { light, key })
}

/// Does nothing if the flags speak of a numbered tag.
pub(super) fn gather(layer: &mut Layer, options: &TableOptions) -> Result<()> {
    let is_numbered = |heading: &str| tag(heading).is_some_and(|tag| tag.light.is_some());
    let columns = options.columns.iter().map(|(_, column)| column);
    if !layer.headings.iter().any(|heading| is_numbered(heading))
        || columns.chain(&options.ignore).any(|name| is_numbered(name))
    {
        return Ok(());
    }
    let headings = layer.take_headings();
    for old in std::mem::take(&mut layer.features) {
        let (mut lights, cells) = (BTreeMap::<_, [Option<&str>; 3]>::new(), old.cells);
        let mut feature = Feature {
            cells: Vec::new(),
            ..old
        };
        for cell in &cells {
            match tag(&headings[cell.place]) {
                Some(Tag { light, key }) => {
                    lights.entry(light).or_default()[key] = Some(&cell.value)
                }
                None => layer.set(&mut feature, &headings[cell.place], &cell.value)?,
            }
        }
        let common = (lights.len() > 1).then(|| lights.remove(&None)).flatten();
        for (key, (name, all_round)) in KEYS.iter().enumerate() {
            let value = |light: &[Option<&str>; 3]| {
                let light = [0, 1, 2].map(|at| light[at].or(common.and_then(|all| all[at])));
                let is_all_round = light[1].is_none() && light[2].is_none();
                light[key]
                    .unwrap_or(if is_all_round { all_round } else { "" })
                    .to_owned()
            };
            let list: Vec<_> = lights.values().map(value).collect();
            layer.set(&mut feature, &format!("{PREFIX}{name}"), &list.join(";"))?;
        }
        layer.push(feature)?;
    }
    Ok(())
}
