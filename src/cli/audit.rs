//! The `audit` command.

use std::path::PathBuf;

use indicatif::ProgressBar;

use super::{Exit, print};
use crate::family::claim::Status;
use crate::papers::audit;
use crate::render::output::write_atomically;
use crate::{Error, ErrorKind, Result};

#[derive(clap::Args)]
#[command(after_help = "The exit code is 1 when a claim is refuted, as some in these papers are.")]
pub(super) struct Arguments {
    /// Judge only what is printed about these models
    #[arg(value_name = "MODEL")]
    models: Vec<String>,
    /// Also list the claims that hold, as Markdown and JSON always do
    #[arg(long)]
    all: bool,
    /// Write the report as Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let wanted = arguments
        .models
        .iter()
        .map(|name| super::models::named(name).map(|model| model.name().to_owned()));
    let wanted = wanted.collect::<Result<Vec<_>>>()?;
    let mut entries = audit::entries()?;
    entries.retain(|entry| wanted.is_empty() || wanted.contains(&entry.model));
    let bar = ProgressBar::new(entries.len() as u64);
    let audit = audit::run(&entries, &|count| bar.inc(count as u64));
    bar.finish_and_clear();
    let audit = audit?;
    let report = match (json, arguments.markdown) {
        (true, _) => {
            serde_json::to_string_pretty(&audit)
                .map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?
                + "\n"
        }
        (_, true) => audit::markdown(&audit),
        _ => audit::text(&audit, arguments.all),
    };
    match &arguments.output {
        Some(path) => write_atomically(path, report)?,
        None => print(&report)?,
    }
    let any = |status| audit.claims.iter().any(|ruling| ruling.status == status);
    Ok(match (any(Status::Refuted), any(Status::Undecided)) {
        (true, _) => Exit::Refuted,
        (_, true) => Exit::Undecided,
        _ => Exit::Success,
    })
}
