//! The `records` command.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Exit, print, print_json};
use crate::design::optimize::Failure;
use crate::papers::records::{self, Section};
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
        .as_ref()
        .is_some_and(|path| path.extension().is_none())
    {
        return Err(
            Error::input("the page needs an extension, as in records.md")
                .with_hint("its pictures go into a folder named without it"),
        );
    }
    let watch = super::optimize::watch(None);
    let outcome = records::certify_all(&watch);
    watch.progress.finish_and_clear();
    let sections = match outcome {
        Ok(sections) if !watch.interrupted() => sections,
        Err(Failure::Refused(error)) => return Err(error),
        Ok(_) => return super::optimize::undecided("the run was interrupted", json),
        Err(Failure::Undecided(reason)) => return super::optimize::undecided(&reason, json),
    };
    if let Some(path) = &arguments.output {
        write_page(path, &sections)?;
    }
    if json {
        print_json(&json!({ "sections": sections }))?
    } else {
        print(&records::text(&sections))?
    }
    Ok(Exit::Success)
}

fn write_page(path: &Path, sections: &[Section]) -> Result<()> {
    let folder = path.with_extension("");
    std::fs::create_dir_all(&folder).map_err(|cause| {
        Error::new(
            ErrorKind::Io,
            format!("cannot make {}: {cause}", folder.display()),
        )
    })?;
    for record in sections.iter().flat_map(|section| &section.records) {
        write_atomically(&folder.join(record.picture_name()), record.picture()?)?;
    }
    write_atomically(
        path,
        records::markdown(
            sections,
            &path.file_stem().unwrap_or_default().to_string_lossy(),
        ),
    )
}
