//! The `draw` command.

use super::Exit;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: Arguments, _json: bool) -> Result<Exit> {
    Err(Error::input("this command is not built yet"))
}
