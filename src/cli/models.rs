//! The `models` command.

use std::fmt::Write;

use serde::Serialize;

use super::{Exit, print, print_json};
use crate::papers::catalogue;
use crate::{CoverFile, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print this model's cover file, to start your own from
    #[arg(value_name = "MODEL")]
    name: Option<String>,
}

#[derive(Serialize)]
struct Listing {
    models: Vec<Model>,
}

#[derive(Serialize)]
struct Model {
    name: String,
    /// The shell-friendly spelling.
    id: String,
    source: String,
    description: String,
    region: String,
    class: String,
    parameters: Vec<Parameter>,
    /// Only when one model is asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

#[derive(Serialize)]
struct Parameter {
    name: String,
    value: String,
    min: Option<String>,
    max: Option<String>,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let models = match &arguments.name {
        None => catalogue::all()
            .map(|file| describe(&file))
            .collect::<Result<_>>()?,
        Some(name) => {
            let file = catalogue::named(name)?;
            vec![Model {
                file: Some(file.text().into()),
                ..describe(&file)?
            }]
        }
    };
    match &models[0].file {
        _ if json => print_json(&Listing { models })?,
        Some(text) => print(text)?,
        None => print(&table(&models))?,
    }
    Ok(Exit::Success)
}

fn describe(file: &CoverFile) -> Result<Model> {
    let document = file.document();
    let claims = document.repeated("claim")?;
    let class = claims
        .iter()
        .find_map(|claim| claim.get("class").or(claim.get("designation")));
    let parameters = file.parameters().iter().map(|parameter| {
        let end = |side: usize| {
            parameter
                .range
                .as_ref()
                .map(|range| range[side].text().into())
        };
        Parameter {
            name: parameter.name.clone(),
            value: parameter.value.text().into(),
            min: end(0),
            max: end(1),
        }
    });
    Ok(Model {
        name: file.name().into(),
        id: file.label().into(),
        source: file.field("source").unwrap_or_default().into(),
        description: file.field("description").unwrap_or_default().into(),
        region: document.need("region")?.need("kind")?.text()?.into(),
        // The papers give no class to their covers by sectors.
        class: class
            .map_or(Ok("equal sectors"), |class| class.text())?
            .into(),
        parameters: parameters.collect(),
        file: None,
    })
}

fn table(models: &[Model]) -> String {
    let row = |[name, id, region, class, parameters]: [&str; 5]| {
        format!("  {name:<11} {id:<10} {region:<7} {class:<29} {parameters}")
            .trim_end()
            .to_owned()
    };
    let mut text = row(["Model", "Type it", "Region", "Class", "Parameters"]) + "\n";
    for group in models.chunk_by(|a, b| a.source == b.source) {
        let _ = writeln!(text, "\n{}", group[0].source);
        for model in group {
            let names: Vec<_> = model.parameters.iter().map(|p| p.name.as_str()).collect();
            let cells = [
                &model.name,
                &model.id,
                &model.region,
                &model.class,
                &names.join(", "),
            ];
            let _ = writeln!(text, "{}", row(cells.map(String::as_str)));
        }
    }
    text + "\n`covercert models NAME` prints a model's cover file."
}
