//! The records as a table for the terminal and as a page of the manual.

use super::{Record, Section, Standing};
use crate::design::compare::aligned;

const INTRODUCTION: &str = "# Records

For each class in the papers: the density they print, what their own cover reaches, and the best
cover known to this project. A bold figure is **better than these papers**. That is the whole claim:
no other literature was searched, and no cover here is proved best in its class.

Every figure but the printed one is a certified density bound, rounded up, and each cover's class is
checked by the claims in its file. The paper's cover is taken at the best parameters that
[`optimize`](optimize.md) finds. A printed bound *stands* if that cover is no denser, and is *rounded
down* if the cover exceeds it by less than one unit of its last digit. Otherwise it is *not reached*,
and the [errata](errata.md) say why.

The better covers come from `optimize --free`. On triangular tiles and on the band it ran from seeded
random structures, symmetric and not: some tens for each class that gained, and about 140 for the band
with three radii. On square and hexagonal tiles it only ran from the paper's own covers.
`covercert records NAME` prints one as a cover file. In the pictures, congruent shapes share a colour
and the class's tile is outlined.

`covercert records -o docs/records.md` writes this page and its pictures.
";

const HEADER: [&str; 5] = [
    "Class",
    "Printed",
    "The printed value",
    "Paper's cover",
    "Best here",
];

impl Record {
    fn verdict(&self) -> String {
        let standing = match self.standing {
            None => "",
            Some(Standing::Stands) => "stands",
            Some(Standing::RoundedDown) => "is rounded down",
            Some(Standing::NotReached) => "is not reached",
            Some(Standing::Undercut) => "is no floor",
        };
        let rescued =
            self.standing != Some(Standing::Stands) && self.printed_is_proved == Some(true);
        format!(
            "{standing}{}",
            if rescued {
                ", but true by the best here"
            } else {
                ""
            }
        )
    }

    fn cells(&self, paper: String, best: String) -> Vec<String> {
        vec![
            self.class.clone(),
            self.printed.clone().unwrap_or("none".into()),
            self.verdict(),
            paper,
            best,
        ]
    }
}

pub(crate) fn text(sections: &[Section]) -> String {
    let row = |record: &Record| {
        let best = record.record.as_ref().map_or(String::new(), |name| {
            format!("{} {name}", record.density_bound)
        });
        record.cells(format!("{} {}", record.model_bound, record.model), best)
    };
    let table = |section: &Section| {
        let rows = [HEADER.map(str::to_lowercase).to_vec()]
            .into_iter()
            .chain(section.records.iter().map(row));
        format!("{}\n{}", section.title, aligned(&rows.collect::<Vec<_>>()))
    };
    sections.iter().map(table).collect::<Vec<_>>().join("\n")
}

/// The page, for a place in `docs`, with its pictures in `folder` beside it.
pub(crate) fn markdown(sections: &[Section], folder: &str) -> String {
    let mut page = INTRODUCTION.to_string();
    for section in sections {
        page += &format!(
            "\n## {}\n\n{}\n\n| {} | Picture |\n|---|---|---|---|---|---|\n",
            section.title,
            section.text,
            HEADER.join(" | ")
        );
        for record in &section.records {
            let paper = format!(
                "{} [{model}](../papers/models/{model}.toml)",
                record.model_bound,
                model = record.model
            );
            let best = match &record.record {
                Some(name) => format!(
                    "**{}** [{name}](../papers/records/{name}.toml)",
                    record.density_bound
                ),
                None => "the same".into(),
            };
            let picture = format!("![{}]({folder}/{})", record.class, record.picture_name());
            page += &format!(
                "| {} | {picture} |\n",
                record.cells(paper, best).join(" | ")
            );
        }
    }
    page
}
