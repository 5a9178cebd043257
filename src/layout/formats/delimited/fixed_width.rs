//! Columns that are told apart by their place in the line.

use std::ops::Range;

/// So many rows show where the columns are.
const SAMPLE_ROWS: usize = 2_000;
const MAX_WIDTH: usize = 4_000;

/// The places that each column takes up, counted in characters.
#[derive(Clone, PartialEq)]
pub(super) struct Spans(Vec<Range<usize>>);

/// A line such as `---- ----` or `|:--|--:|`, under a header.
pub(super) fn is_rule(line: &str) -> bool {
    (line.contains("--") || line.contains("=="))
        && line
            .chars()
            .all(|c| c.is_whitespace() || "-=+|:".contains(c))
}

/// Where a word is in its line.
struct Word {
    bytes: Range<usize>,
    /// In characters.
    place: Range<usize>,
}

/// Which lines have something at one place.
#[derive(Clone, Copy, Default)]
struct Filled {
    by_header: bool,
    by_row: bool,
}

/// A column whose end is not yet known.
struct Span {
    place: Range<usize>,
    has_cells: bool,
}

fn words(line: &str) -> impl Iterator<Item = Word> {
    let (mut byte, mut place) = (0, 0);
    line.split_whitespace().map(move |word| {
        let start = word.as_ptr() as usize - line.as_ptr() as usize;
        let first = place + line[byte..start].chars().count();
        (byte, place) = (start + word.len(), first + word.chars().count());
        Word {
            bytes: start..byte,
            place: first..place,
        }
    })
}

impl Spans {
    /// The columns as a rule under the header marks them, or else as the places that are blank in
    /// every line part them. `None` if splitting at blanks reads the rows just as well.
    pub fn find(header: &str, body: &str) -> Option<Self> {
        let is_row = |line: &&str| !line.trim().is_empty() && !line.starts_with('#');
        let mut rows: Vec<_> = body.lines().filter(is_row).take(SAMPLE_ROWS).collect();
        if let Some(rule) = rows
            .first()
            .filter(|line| is_rule(line) && line.trim().contains(' '))
        {
            return Some(Self(words(rule).map(|word| word.place).collect()));
        }
        rows.retain(|line| !is_rule(line));
        let mut filled = vec![Filled::default(); MAX_WIDTH];
        for (number, line) in [header].iter().chain(&rows).enumerate() {
            if line.contains('\t') {
                return None;
            }
            for place in words(line).flat_map(|word| word.place) {
                let here = filled.get_mut(place)?;
                here.by_header |= number == 0;
                here.by_row |= number > 0;
            }
        }
        let is_blank = |here: &Filled| !here.by_header && !here.by_row;
        let (mut spans, mut start) = (Vec::<Span>::new(), 0);
        for run in filled.chunk_by(|a, b| is_blank(a) == is_blank(b)) {
            let has_heading = run.iter().any(|here| here.by_header);
            let has_cells = run.iter().any(|here| here.by_row);
            let end = start + run.len();
            match spans.last_mut() {
                _ if !has_heading && !has_cells => {}
                // A later word of a cell, or of a heading.
                Some(last)
                    if !has_heading
                        || (last.place.end + 1 == start && !(has_cells && last.has_cells)) =>
                {
                    last.place.end = end;
                    last.has_cells |= has_cells;
                }
                _ => spans.push(Span {
                    place: start..end,
                    has_cells,
                }),
            }
            start = end;
        }
        let spans = Self(spans.into_iter().map(|span| span.place).collect());
        let differs = |line: &&str| {
            let mut cells = Vec::new();
            !spans.split(line, &mut cells) || !line.split_whitespace().eq(cells.iter().copied())
        };
        // Numbers that merely run together are no reason.
        let is_plain = |line: &&str| words(line).count() == words(header).count();
        let lost_columns = spans.0.len() < words(header).count() && rows.iter().all(is_plain);
        (!lost_columns && [header].iter().chain(&rows).any(differs)).then_some(spans)
    }

    /// False if a word stands in two columns.
    pub fn split<'a>(&self, line: &'a str, cells: &mut Vec<&'a str>) -> bool {
        let mut found = vec![0..0; self.0.len()];
        for Word { bytes, place } in words(line) {
            let column = self
                .0
                .partition_point(|span| span.start < place.end)
                .saturating_sub(1);
            if column > 0 && place.start < self.0[column - 1].end {
                // A long cell has pushed the others along.
                cells.extend(line.split_whitespace());
                return cells.len() == self.0.len();
            }
            let Some(cell) = found.get_mut(column) else {
                return false;
            };
            *cell = if cell.end == 0 {
                bytes
            } else {
                cell.start..bytes.end
            };
        }
        cells.extend(found.into_iter().map(|bytes| &line[bytes]));
        true
    }
}
