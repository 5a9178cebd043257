//! The records as a table for the terminal and as a page of the manual.

use super::rows::aligned;
use crate::Result;
use crate::papers::records::{EqualDiscs, Record, Records, Section, Standing};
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

Under each table, a [`search`](search.md) command finds each better cover from nothing.
✓ marks a bound that [Coq](coq.md) has checked: the shapes cover, at no more than that density or
radius. Coq does not check that they belong to the class.
`covercert records NAME` prints one as a cover file. In the pictures, congruent shapes share a colour
and the class's tile is outlined.

`covercert records -o docs/records.md` writes this page and its pictures.
";

const EQUAL_DISCS: &str = "
## Equal discs

The square and the equilateral triangle have side 1. Each radius is certified and rounded up, and is
**below that of the source named**. That is the whole claim. \"Birgin\" is the configuration that
Birgin, Gardenghi and Laurain publish in the repository `johngardenghi/bglcovering`, after
`optimize --free`. It is one solver's result, and need not be the best known.

Nurmela and Östergård (2000) treat the square up to 30 discs. Their full tables were not available,
and the rows for 19, 28 and 29 discs very likely only match them, so those are not in bold.
[disc-30](../papers/records/disc-30.toml), 30 discs over a disc, has no row: no published record was
found to compare it with.

| Region | Discs | Radius in the source | Source | Best here |
|---|---|---|---|---|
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

fn mark(is_checked: bool) -> &'static str {
    if is_checked { " ✓" } else { "" }
}

fn commands<'a>(named: impl Iterator<Item = (&'a String, &'a String)>) -> String {
    let lines: String = named
        .map(|(name, command)| format!("covercert {command} -o {name}.toml\n"))
        .collect();
    if lines.is_empty() {
        lines
    } else {
        format!("\n```sh\n{lines}```\n")
    }
}

fn disc_cells(row: &EqualDiscs, mut best: String) -> Vec<String> {
    if let Some(table) = &row.likely_matches {
        best += &format!("; very likely only matches {table}");
    }
    vec![
        row.region.clone(),
        row.discs.to_string(),
        row.known.clone(),
        row.source.clone(),
        best,
    ]
}

pub(crate) fn text(
    Records {
        sections,
        equal_discs,
    }: &Records,
) -> String {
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
    let mut rows = vec![
        ["region", "discs", "in the source", "source", "best here"]
            .map(String::from)
            .into(),
    ];
    rows.extend(
        equal_discs
            .iter()
            .map(|row| disc_cells(row, format!("{} {}", row.radius, row.record))),
    );
    let tables: String = sections
        .iter()
        .map(|section| table(section) + "\n")
        .collect();
    format!("{tables}Equal discs\n{}", aligned(&rows))
}

/// The page, for a place in `docs`, with its pictures in `folder` beside it.
pub(crate) fn markdown(
    Records {
        sections,
        equal_discs,
    }: &Records,
    folder: &str,
) -> String {
    let mut page = INTRODUCTION.to_string();
    for section in sections {
        let (title, text) = (&section.title, &section.text);
        page += &format!("\n## {title}\n\n{text}\n\n| {HEADER} | Picture |\n");
        page += "|---|---|---|---|---|---|\n";
        for record in &section.records {
            let (model, bound) = (&record.model, &record.density_bound);
            let [first, second] = record.checked_by_coq.map(mark);
            let paper = format!(
                "{}{first} [{model}](../papers/models/{model}.toml)",
                record.model_bound
            );
            let best = match &record.record {
                Some(name) => {
                    format!("**{bound}**{second} [{name}](../papers/records/{name}.toml)")
                }
                None => "the same".into(),
            };
            let picture = format!("![{}]({folder}/{})", record.class, picture_name(record));
            let cells = cells(record, paper, best).join(" | ");
            page += &format!("| {cells} | {picture} |\n");
        }
        let records = section.records.iter();
        page += &commands(records.filter_map(|own| own.record.as_ref().zip(own.command.as_ref())));
    }
    page += EQUAL_DISCS;
    for row in equal_discs {
        let (name, mark) = (&row.record, mark(row.checked_by_coq));
        let radius = match row.likely_matches {
            Some(_) => row.radius.clone(),
            None => format!("**{}**", row.radius),
        };
        let best = format!("{radius}{mark} [{name}](../papers/records/{name}.toml)");
        page += &format!("| {} |\n", disc_cells(row, best).join(" | "));
    }
    page + &commands(equal_discs.iter().map(|row| (&row.record, &row.command)))
}
