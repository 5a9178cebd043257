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

/// Each word's bytes and its place in characters.
fn words(line: &str) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let (mut byte, mut place) = (0, 0);
    line.split_whitespace().map(move |word| {
        let start = word.as_ptr() as usize - line.as_ptr() as usize;
        let first = place + line[byte..start].chars().count();
        (byte, place) = (start + word.len(), first + word.chars().count());
        (start..byte, first..place)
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
            return Some(Self(words(rule).map(|word| word.1).collect()));
        }
        rows.retain(|line| !is_rule(line));
        // For each place, whether the header fills it and whether any row does.
        let mut filled = vec![[false; 2]; MAX_WIDTH];
        for (line, part) in [(header, 0)]
            .into_iter()
            .chain(rows.iter().map(|&row| (row, 1)))
        {
            if line.contains('\t') {
                return None;
            }
            for place in words(line).flat_map(|word| word.1) {
                filled.get_mut(place)?[part] = true;
            }
        }
        let (mut spans, mut start) = (Vec::<(Range<usize>, bool)>::new(), 0);
        for run in filled.chunk_by(|a, b| a.contains(&true) == b.contains(&true)) {
            let [has_heading, has_cells] = [0, 1].map(|part| run.iter().any(|place| place[part]));
            let end = start + run.len();
            match spans.last_mut() {
                _ if !has_heading && !has_cells => {}
                // A later word of a cell, or of a heading.
                Some(last)
                    if !has_heading || (last.0.end + 1 == start && !(has_cells && last.1)) =>
                {
                    (last.0.end, last.1) = (end, last.1 || has_cells);
                }
                _ => spans.push((start..end, has_cells)),
            }
            start = end;
        }
        let spans = Self(spans.into_iter().map(|span| span.0).collect());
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
        for (bytes, place) in words(line) {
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
