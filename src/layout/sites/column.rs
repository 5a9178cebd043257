//! One column, and what is known of all before the rows are read.

use super::cells::is_empty;
use crate::layout::headings::Heading;
use crate::layout::vocabulary::Meaning;
use crate::trusted::error::excerpt;

/// So many cells of a column show whether it fits a role.
const SAMPLE_CELLS: usize = 50;

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub place: usize,
    /// As a message shows it.
    pub title: String,
    pub heading: Heading,
    /// Those in which the heading means a direction, unless English is one.
    pub languages: Vec<&'static str>,
    /// Which of the two numbers in each cell has the role, if the column holds both coordinates.
    pub part: Option<usize>,
    pub is_diameter: bool,
    /// Whether its bearings run towards the site.
    pub is_from_sea: bool,
}

/// What is known of a file before its rows are read.
pub(super) struct Glance<'a> {
    pub headings: &'a [String],
    /// The first filled cells of each column.
    pub samples: Vec<Vec<&'a str>>,
    pub places: Places<'a>,
}

/// Where the places are if no columns name coordinates.
#[derive(Clone, Copy)]
pub(super) enum Places<'a> {
    /// In the features' geometry.
    Apart,
    /// In one of these columns of WKT.
    Within(&'a [usize]),
}

/// The columns that no flag speaks of, and that have no role yet.
pub(super) struct Spare<'a> {
    pub columns: Vec<&'a Column>,
    /// The first filled cells of every column.
    pub samples: &'a [Vec<&'a str>],
}

impl<'a> Glance<'a> {
    /// `cells` are some of the file's, each with the place of its column.
    pub fn new(
        headings: &'a [String],
        cells: impl Iterator<Item = (usize, &'a str)>,
        places: Places<'a>,
    ) -> Self {
        let mut samples = vec![Vec::new(); headings.len()];
        for (place, cell) in cells.filter(|(_, cell)| !is_empty(cell)) {
            let sample = samples
                .get_mut(place)
                .filter(|own| own.len() < SAMPLE_CELLS);
            sample.into_iter().for_each(|sample| sample.push(cell));
        }
        Self {
            headings,
            samples,
            places,
        }
    }

    pub fn column(&self, place: usize) -> Column {
        let text = &self.headings[place];
        let heading = Heading::new(text);
        let senses = heading.senses().iter();
        let directions = senses.filter(|sense| sense.meaning == Meaning::Azimuth);
        let is_english = heading.suggestion().is_some();
        let mut languages: Vec<_> = directions.map(|sense| sense.language).collect();
        if is_english || languages.contains(&"en") {
            languages.clear();
        }
        Column {
            place,
            title: match &**text {
                "" => format!("column {}", place + 1),
                _ => excerpt(text),
            },
            languages,
            part: None,
            is_diameter: false,
            is_from_sea: heading.is_seamark(),
            heading,
        }
    }
}

impl<'a> Spare<'a> {
    /// The one column with such a heading and such cells.
    pub fn only(
        &self,
        is_named: &dyn Fn(&Column) -> bool,
        fits: &dyn Fn(&Column, &str) -> bool,
    ) -> Option<&'a Column> {
        let mut found = self.columns.iter().filter(|column| {
            let cells = &self.samples[column.place];
            // One bad row among others does not make it another kind of column.
            let fitting = || cells.iter().filter(|cell| fits(column, cell)).count();
            is_named(column) && 2 * fitting() > cells.len()
        });
        found.next().copied().filter(|_| found.next().is_none())
    }

    pub fn meaning(
        &self,
        meaning: Meaning,
        fits: &dyn Fn(&Column, &str) -> bool,
    ) -> Option<&'a Column> {
        self.only(&|column| column.heading.means(meaning), fits)
    }
}
