//! The `records` command.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::limits::ProofArguments;
use super::optimize::{failed, interruptible};
use super::{Exit, print, print_json};
use crate::design::proved::Failure;
use crate::papers::records::{self, Records};
use crate::render::design::records as page;
use crate::render::output::write_atomically;
use crate::{Error, ErrorKind, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print this record's cover file instead of the table
    #[arg(value_name = "NAME", conflicts_with = "output")]
    name: Option<String>,
    /// Write the table as a Markdown page, and its pictures into a folder of the same name
    #[arg(short, long, value_name = "FILE.md")]
    output: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    if let Some(name) = arguments.name {
        let text = records::cover_text(&name)?;
        if json {
            print_json(&json!({ "name": name, "text": text }))?
        } else {
            print(text)?
        }
        return Ok(Exit::Success);
    }
    if arguments
        .output
        .iter()
        .any(|path| path.extension().is_none())
    {
        return Err(
            Error::input("the page needs an extension, as in records.md")
                .with_hint("its pictures go into a folder named without it"),
        );
    }
    let limits = interruptible(&arguments.proof);
    let found = match (records::certify_all(&limits), limits.check_time()) {
        (Ok(found), Ok(())) => found,
        (Ok(_), Err(cause)) => return failed(Failure::Undecided(cause.to_string()), json),
        (Err(failure), _) => return failed(failure, json),
    };
    if let Some(path) = &arguments.output {
        write_page(path, &found)?;
    }
    if json {
        print_json(&found)?
    } else {
        print(&page::text(&found))?
    }
    Ok(Exit::Success)
}

fn write_page(path: &Path, found: &Records) -> Result<()> {
    let folder = path.with_extension("");
    std::fs::create_dir_all(&folder).map_err(|cause| {
        Error::new(
            ErrorKind::Io,
            format!("cannot make {}: {cause}", folder.display()),
        )
    })?;
    for record in found.sections.iter().flat_map(|section| &section.records) {
        write_atomically(
            &folder.join(page::picture_name(record)),
            page::picture(record)?,
        )?;
    }
    let folder = path.file_stem().unwrap_or_default().to_string_lossy();
    write_atomically(path, page::markdown(found, &folder))
}
