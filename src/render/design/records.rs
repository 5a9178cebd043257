//! The records as a table for the terminal and as a page of the manual.

use super::rows::aligned;
use crate::Result;
use crate::papers::records::{Record, Section, Standing};
use crate::prove::filter::Scene;
use crate::render::draw::thumbnail;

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

const HEADER: &str = "Class | Printed | The printed value | Paper's cover | Best here";

fn cells(record: &Record, paper: String, best: String) -> Vec<String> {
    let mut verdict = String::from(match record.standing {
        None => "",
        Some(Standing::Stands) => "stands",
        Some(Standing::RoundedDown) => "is rounded down",
        Some(Standing::NotReached) => "is not reached",
        Some(Standing::Undercut) => "is no floor",
    });
    if record.standing != Some(Standing::Stands) && record.printed_is_proved == Some(true) {
        verdict += ", but true by the best here";
    }
    let printed = record.printed.clone().unwrap_or("none".into());
    vec![record.class.clone(), printed, verdict, paper, best]
}

pub(crate) fn picture_name(record: &Record) -> String {
    let model = format!("model-{}", record.model);
    format!("{}.svg", record.record.as_ref().unwrap_or(&model))
}

/// The best cover round the tile that its class claim names, or else round one period.
pub(crate) fn picture(Record { best, .. }: &Record) -> Result<String> {
    let (cover, claims) = (best.cover()?, best.document().repeated("claim")?);
    let scene = Scene::new(&cover)?;
    let tile = match claims.iter().find_map(|claim| claim.get("tile")) {
        Some(item) => best.scope(&[])?.points(item)?,
        None => scene.parts()[0].corners.clone(),
    };
    Ok(thumbnail(&scene, &tile, best.name()))
}

pub(crate) fn text(sections: &[Section]) -> String {
    let row = |record: &Record| {
        let best = record.record.as_ref().map_or(String::new(), |name| {
            format!("{} {name}", record.density_bound)
        });
        cells(
            record,
            format!("{} {}", record.model_bound, record.model),
            best,
        )
    };
    let table = |section: &Section| {
        let mut rows = vec![HEADER.split(" | ").map(str::to_lowercase).collect()];
        rows.extend(section.records.iter().map(row));
        format!("{}\n{}", section.title, aligned(&rows))
    };
    sections.iter().map(table).collect::<Vec<_>>().join("\n")
}

/// The page, for a place in `docs`, with its pictures in `folder` beside it.
pub(crate) fn markdown(sections: &[Section], folder: &str) -> String {
    let mut page = INTRODUCTION.to_string();
    for section in sections {
        let (title, text) = (&section.title, &section.text);
        page += &format!("\n## {title}\n\n{text}\n\n| {HEADER} | Picture |\n");
        page += "|---|---|---|---|---|---|\n";
        for record in &section.records {
            let (model, bound) = (&record.model, &record.density_bound);
            let paper = format!(
                "{} [{model}](../papers/models/{model}.toml)",
                record.model_bound
            );
            let best = match &record.record {
                Some(name) => format!("**{bound}** [{name}](../papers/records/{name}.toml)"),
                None => "the same".into(),
            };
            let picture = format!("![{}]({folder}/{})", record.class, picture_name(record));
            let cells = cells(record, paper, best).join(" | ");
            page += &format!("| {cells} | {picture} |\n");
        }
    }
    page
}
