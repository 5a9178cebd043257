//! The `export` command.

use super::Exit;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments, _: bool) -> Result<Exit> {
    Err(Error::input("this build has no `export`"))
}
