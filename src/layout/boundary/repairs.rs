//! Repairs to a region, in words.

use super::antimeridian::Way;
use crate::layout::mend::{Flaw, FlawKind};
use crate::layout::reading::Repair;
use crate::layout::words::{counted, shown_point, significant};

/// Names features, in the file's own terms.
pub(super) type Labels<'a> = &'a dyn Fn(usize) -> String;

/// A repair that moves no area. `text` follows the count of `noun`s.
pub(super) fn plain(kind: &'static str, count: usize, noun: &str, text: &str) -> Repair {
    Repair {
        kind,
        count,
        area: 0.0,
        description: format!("{} {text}", counted(count, noun)),
    }
}

pub(super) fn place(flaw: &Flaw, labels: Labels) -> String {
    let features: Vec<_> = flaw
        .features
        .iter()
        .map(|&feature| labels(feature))
        .collect();
    format!(
        "in {} near {}",
        features.join(" and "),
        shown_point(flaw.near)
    )
}

/// `unit` is that of lengths, if it is known.
pub(super) fn of_flaw(flaw: &Flaw, unit: Option<&str>, labels: Labels) -> Repair {
    let (kind, noun, done, effect) = match flaw.kind {
        FlawKind::Overlap => ("overlap", "overlap", "joined", "now counted once"),
        FlawKind::Repeat => ("repeat", "repeated outline", "dropped", ""),
        FlawKind::Twist => (
            "crossing",
            "loop",
            "kept where a ring crosses itself",
            "counted once",
        ),
        FlawKind::Pinch => ("pinch", "pinched ring", "split", ""),
        FlawKind::Spike => ("spike", "ring", "rid of spikes", ""),
        FlawKind::Collapse => ("collapsed", "collapsed ring", "dropped", ""),
        FlawKind::Overcut => (
            "hole",
            "hole",
            "trimmed to what there is to cut",
            "not taken away",
        ),
        FlawKind::Island => (
            "island",
            "hole",
            "with nothing to cut taken as area",
            "added",
        ),
    };
    let area = match (effect, unit) {
        ("", _) => "no area moved".into(),
        (_, Some("m")) if flaw.area >= 1e6 => {
            format!("{} km² {effect}", significant(flaw.area / 1e6, 3))
        }
        (_, Some(unit)) => format!("{} {unit}² {effect}", significant(flaw.area, 3)),
        (_, None) => format!("an area of {} {effect}", significant(flaw.area, 3)),
    };
    let which = match (flaw.count, effect) {
        (1, _) => "",
        (_, "") => "one ",
        _ => "the largest ",
    };
    Repair {
        area: flaw.area,
        ..plain(
            kind,
            flaw.count,
            noun,
            &format!("{done}, {area}; {which}{}", place(flaw, labels)),
        )
    }
}

pub(super) fn of_long_edges(way: Way, count: usize, place: &str) -> String {
    let (reading, other) = match way {
        Way::Long => (
            "the long way, straight in degrees as RFC 7946 has it",
            "to cross the antimeridian, write 181 for -179",
        ),
        Way::Short => (
            "the short way, across the antimeridian",
            "for the long way, add a vertex halfway",
        ),
        Way::RoundPole => (
            "to go round the pole",
            "for the long way, add a vertex halfway",
        ),
    };
    format!(
        "an edge of over 180° in {} is taken {reading}; {place}; {other}",
        counted(count, "polygon")
    )
}
