//! The `draw` command.

use std::path::PathBuf;

use super::layout::InputArguments;
use super::limits::ProofArguments;
use super::{Exit, print, print_json};
use crate::Result;
use crate::render::draw::Style;
use crate::render::formats::{converter, write_picture};
use crate::report::{self, Request};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The picture to write, ending in .svg, .png, .pdf, or .tex for TikZ
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Draw each shape's inscribed and circumscribed polygon
    #[arg(long)]
    polygons: bool,
    /// The sides of a whole circle's polygon
    #[arg(long, value_name = "N", default_value_t = 16, requires = "polygons", value_parser = clap::value_parser!(u16).range(3..=1000))]
    sides: u16,
    /// Draw the cells of the proof; for a gap, of the repaired cover's
    #[arg(long)]
    cells: bool,
    /// Label each centre with its site's name, or its number
    #[arg(long, visible_alias = "centres")]
    centers: bool,
    /// Label the points that the file names in [define]
    #[arg(long)]
    points: bool,
    /// Label both
    #[arg(long)]
    labels: bool,
    /// The words above the picture [default: the cover's name]
    #[arg(long)]
    title: Option<String>,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    input: InputArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = arguments.proof.options();
    arguments.input.protect([&arguments.output])?;
    converter(&arguments.output)?;
    let input = arguments.input.load()?;
    let style = Style {
        title: arguments.title.unwrap_or_else(|| input.name().into()),
        polygons: arguments.polygons.then_some(arguments.sides.into()),
        cells: arguments.cells,
        centers: arguments.centers || arguments.labels,
        points: arguments.points || arguments.labels,
    };
    let request = Request {
        gaps: true,
        ..Request::default()
    };
    write_picture(
        &arguments.output,
        &report::verify(&input, &request, &options)?.svg(&style)?,
    )?;
    let path = arguments.output.display().to_string();
    if json {
        print_json(&serde_json::json!({ "picture": path }))
    } else {
        print(&format!("wrote {path}"))
    }?;
    Ok(Exit::Success)
}
