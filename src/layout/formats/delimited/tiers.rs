//! Headers of two rows, in which one heading may stand over several columns.

use crate::layout::headings::{Heading, Topic};
use crate::layout::numbers::is_number;

fn cell(row: &[impl AsRef<str>], place: usize) -> &str {
    row.get(place).map_or("", AsRef::as_ref)
}

fn bears_on_shapes(heading: &Heading) -> bool {
    use Topic::{BlindZone, Diameter, Direction, Opening, Range};
    heading.suggestion().is_some()
        || matches!(
            heading.topic(),
            Direction | Opening | Range | Diameter | BlindZone
        )
}

/// Whether the line above a header is part of it, and no title.
pub(super) fn is_upper(upper: &[&str]) -> bool {
    let filled = upper.iter().filter(|cell| !cell.is_empty());
    // A lone heading over a group does not start the line, as a title does.
    (filled.clone().count() > 1 || upper.first() == Some(&""))
        && !filled.clone().any(|cell| is_number(cell))
}

/// Whether the line below a header is part of it, and no row that lacks its numbers.
pub(super) fn is_lower(upper: &[String], lower: &[&str]) -> bool {
    let is_new = |&place: &usize| !lower[place].is_empty() && lower[place] != cell(upper, place);
    let is_heading = |place: usize| {
        let heading = Heading::new(lower[place]);
        let is_whole =
            heading.suggestion().is_some_and(|own| own.is_whole) || !heading.senses().is_empty();
        heading.edge().is_some()
            || (is_whole && bears_on_shapes(&heading))
            || (place > 0 && cell(upper, place).is_empty())
    };
    !lower.iter().any(|cell| is_number(cell)) && (0..lower.len()).filter(is_new).any(is_heading)
}

/// One heading for each column. The lower stands alone, unless the upper says more of the shapes.
pub(super) fn join(upper: &[impl AsRef<str>], lower: &[impl AsRef<str>]) -> Vec<String> {
    let (mut group, mut headings) = ("", Vec::new());
    for place in 0..upper.len().max(lower.len()) {
        let (above, own) = (cell(upper, place), cell(lower, place));
        if own.is_empty() || own == above {
            group = "";
            headings.push(above.into());
            continue;
        }
        group = if above.is_empty() { group } else { above };
        let [over, under] = [group, own].map(Heading::new);
        let is_place = under
            .suggestion()
            .is_some_and(|own| own.role.is_coordinate());
        let joined = Heading::new(&format!("{group} {own}"));
        headings.push(match over.units.first() {
            _ if group.is_empty() || is_place => own.into(),
            _ if joined.edge().is_some() || (bears_on_shapes(&under) && joined.is_upright()) => {
                format!("{group} {own}")
            }
            Some(unit)
                if bears_on_shapes(&under)
                    && under.units.is_empty()
                    && over.names_length() == (under.topic() == Topic::Range) =>
            {
                format!("{own} ({unit})")
            }
            _ if bears_on_shapes(&over)
                && !bears_on_shapes(&under)
                && under.topic() != Topic::Harmless =>
            {
                format!("{group} {own}")
            }
            _ => own.into(),
        });
    }
    headings
}
