//! Which shapes hold nothing of the region that `k` others do not.

use std::ops::ControlFlow::{Break, Continue};

use crate::prove::Options;
use crate::prove::gaps::Removable;
use crate::prove::sight::Lookout;
use crate::prove::sight::cuts::{Event, Mode, Splitter, Task};
use crate::prove::sight::mesh::Settled;
use crate::prove::sight::survey::Closed;

impl Splitter<'_> {
    /// Whether tracing shows all that counts to be held, or some to be open.
    pub(super) fn is_held(&self, task: Task) -> Settled<Option<bool>> {
        let mut is_held = Some(true);
        self.run(task, &mut |event| {
            let traced = match event {
                Event::Cut(_) | Event::Held(_) => return Continue(()),
                Event::Bare(_) | Event::Pierced(_) => Some(false),
                Event::Unknown(_) => None,
                Event::Curved(cell, rule) => match rule.trace(cell) {
                    traced if !traced.stretches.is_empty() => Some(false),
                    traced if traced.doubt.is_some() => None,
                    _ => return Continue(()),
                },
            };
            is_held = traced;
            if traced.is_some() {
                Break(())
            } else {
                Continue(())
            }
        })?;
        Ok(is_held)
    }
}

impl Lookout<'_> {
    pub fn removable(&self, options: &Options) -> Removable {
        let parts = self.parts();
        let [tracing, closing] =
            [Mode::Trace, Mode::Close].map(|mode| self.splitter(mode, options));
        Removable::judged(parts.len(), options, |shape| {
            let mut is_removable = Some(true);
            for &part in &parts[shape] {
                for task in self.tasks_within(shape, part).ok()? {
                    let task = task.held_by(&tracing, self.views.of(part.face), Some(shape as u32));
                    match tracing.is_held(task.clone()).ok()? {
                        Some(true) => {}
                        Some(false) => return Some(false),
                        None => match closing.settle(task).ok()? {
                            Closed::Covered => {}
                            Closed::Gap(_) => return Some(false),
                            Closed::Unknown => is_removable = None,
                        },
                    }
                }
            }
            is_removable
        })
    }
}
