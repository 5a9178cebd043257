//! A small picture of a periodic cover round the tile of its class.

use crate::prove::filter::Scene;
use crate::render::draw::thumbnail;
use crate::{CoverFile, Result};

/// The tile is the one that the file's class claim names, or else one period.
pub(super) fn svg(file: &CoverFile) -> Result<String> {
    let (cover, claims) = (file.cover()?, file.document().repeated("claim")?);
    let scene = Scene::new(&cover)?;
    let tile = match claims.iter().find_map(|claim| claim.get("tile")) {
        Some(item) => file.scope(&[])?.points(item)?,
        None => scene.partition.parts[0].corners.clone(),
    };
    Ok(thumbnail(&scene, &tile, file.name()))
}
