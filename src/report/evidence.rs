//! The certificate and the cross-check. Both need one exact plane.

use super::subject::Subject;
use super::{CrossCheck, Findings};
use crate::Result;
use crate::prove::{Verdict, certify};

/// A result, or why there is none.
type Made<T> = std::result::Result<T, String>;

fn with_cause<T>(made: std::result::Result<T, impl ToString>) -> Made<T> {
    made.map_err(|cause| cause.to_string())
}

impl Findings<'_> {
    pub(super) fn add_evidence(&mut self) -> Result<()> {
        let (input, request, options) = (self.run.input, &self.run.request, &self.run.options);
        let decision = &self.verification.decision;
        let is_decided = decision.verdict != Verdict::Undecided;
        let (mut cross_check, mut certificate) = (None, None);
        match &self.run.subject {
            Subject::Plane(scene) => {
                if request.cross_check {
                    let figures = Some(&self.verification);
                    let checked = CrossCheck::new(scene, options, decision.verdict, figures)?;
                    cross_check = Some(with_cause(checked));
                }
                if request.certificate && is_decided {
                    let file = input.to_file()?;
                    let text = certify::decision(&file, decision, request.decimals(), options)?;
                    certificate = Some(with_cause(text));
                }
            }
            Subject::Ground(_, layout) => {
                let is_next_best = !is_decided && layout.has_true_sizes();
                if !(request.cross_check || request.certificate || is_next_best) {
                    return Ok(());
                }
                let plane = layout.decide(options)?;
                if request.cross_check {
                    cross_check = Some(match &plane {
                        Ok(plane) => with_cause(layout.cross_check(plane, options)?),
                        Err(cause) => Err(cause.clone()),
                    });
                }
                certificate = match &plane {
                    _ if !request.certificate => None,
                    Err(cause) => Some(Err(cause.clone())),
                    Ok(plane) if is_decided && plane.verdict() != decision.verdict => {
                        Some(Err(format!(
                            "it would be about the plane layout, whose verdict is `{}`",
                            plane.verdict()
                        )))
                    }
                    Ok(plane) if plane.verdict() == Verdict::Undecided => None,
                    Ok(plane) => {
                        let file = input.to_file()?;
                        Some(with_cause(plane.certificate(
                            &file,
                            request.decimals(),
                            options,
                        )?))
                    }
                };
                self.plane_layout = plane.ok();
            }
        }
        self.cross_check = self.finished("the result of the cross-check", cross_check);
        self.certificate = self.finished("the certificate", certificate);
        Ok(())
    }

    /// Notes the cause of what was asked for and could not be made.
    pub(super) fn finished<T>(&mut self, what: &'static str, made: Option<Made<T>>) -> Option<T> {
        made?
            .map_err(|cause| self.unfinished.push((what, cause)))
            .ok()
    }
}
