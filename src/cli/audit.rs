//! The `audit` command.

use std::path::PathBuf;

use super::{Exit, print};
use crate::family::claim::Status;
use crate::papers::audit::{Options, audit};
use crate::render::family::audit::{markdown, text};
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
    let mut options = Options::default();
    options.proof.monitor = super::progress::monitor();
    options.models = arguments.models;
    let audit = audit(&options)?;
    let report = match (json, arguments.markdown) {
        (true, _) => {
            serde_json::to_string_pretty(&audit)
                .map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?
                + "\n"
        }
        (_, true) => markdown(&audit),
        _ => text(&audit, arguments.all),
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
