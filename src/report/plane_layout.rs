//! The plane layout of a table on the ground. What is proved of it is no result about the ground.

use serde::Serialize;

use super::CrossCheck;
use crate::layout::Ground;
use crate::prove::filter::Scene;
use crate::prove::{self, Decision, Options, Undecided, Verdict, certify};
use crate::{Cover, CoverFile, Result};

pub(super) struct PlaneLayout<'a> {
    scene: Scene<'a>,
    ground: &'a Ground,
}

/// What is proved of the plane layout. Its verdict may differ from that on the ground.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PlaneLayoutFindings {
    #[serde(flatten)]
    decision: Decision,
}

impl PlaneLayoutFindings {
    /// The verdict on the plane layout, which says nothing of the ground.
    pub fn verdict(&self) -> Verdict {
        self.decision.verdict
    }
}

impl<'a> PlaneLayout<'a> {
    pub fn new(cover: &'a Cover, ground: &'a Ground) -> Result<Self> {
        let scene = Scene::new(cover)?;
        Ok(Self { scene, ground })
    }

    pub fn drawn(&self) -> &Scene<'a> {
        &self.scene
    }

    /// Whether its shapes have the sizes that were given.
    pub fn has_true_sizes(&self) -> bool {
        self.ground.stretch().is_some()
    }

    /// The inner error says why there is nothing to decide.
    pub fn decide(
        &self,
        options: &Options,
    ) -> Result<std::result::Result<PlaneLayoutFindings, String>> {
        if let Some(cause) = self.ground.missing_from_plane() {
            return Ok(Err(cause));
        }
        let decision = prove::decide_scene(&self.scene, options)?;
        Ok(Ok(PlaneLayoutFindings { decision }))
    }

    pub fn cross_check(
        &self,
        found: &PlaneLayoutFindings,
        options: &Options,
    ) -> Result<std::result::Result<CrossCheck, Undecided>> {
        let checked = CrossCheck::new(&self.scene, options, found.verdict(), None)?;
        Ok(checked.map(|checked| CrossCheck {
            on_ground: Some(false),
            ..checked
        }))
    }
}

impl PlaneLayoutFindings {
    /// `file` is the plane layout's.
    pub(super) fn certificate(
        &self,
        file: &CoverFile,
        digits: u32,
        options: &Options,
    ) -> Result<std::result::Result<String, Undecided>> {
        certify::decision(file, &self.decision, digits, options)
    }
}
