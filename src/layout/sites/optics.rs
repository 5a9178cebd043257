//! The columns of a camera's height, tilt and vertical angle.

use super::column::Column;
use super::columns::Columns;
use super::extra::Image;
use crate::layout::options::TableOptions;
use crate::layout::roles::Role;
use crate::{Error, Result};

const CAMERA_ROLES: [Role; 3] = [Role::Height, Role::Tilt, Role::Vfov];

impl Image {
    fn roles(image: Option<Self>) -> &'static [Role] {
        match image {
            None => &[],
            Some(Self::Round) => &CAMERA_ROLES[..2],
            Some(Self::Rectangular) => &CAMERA_ROLES,
        }
    }
}

impl Columns {
    /// Heights and tilts bear on the shapes only with `--camera`.
    pub(super) fn assign_optics(
        &mut self,
        free: &[&Column],
        settled: &[Role],
        options: &TableOptions,
    ) -> Result<()> {
        let wanted = Image::roles(Image::of(options)?);
        for role in CAMERA_ROLES {
            let name = role.name();
            if !wanted.contains(&role) && self.get(role).is_some() {
                let error = Error::input(format!("the {name} would not be used"));
                return Err(error
                    .with_hint("a footprint needs --camera cone, or with a vfov --camera frame"));
            }
            if !wanted.contains(&role) || settled.contains(&role) {
                continue;
            }
            let found = free
                .iter()
                .filter(|own| own.heading.optical_role() == Some(role));
            let [column] = found.collect::<Vec<_>>()[..] else {
                let error = Error::input(format!("--camera needs one column for the {name}"));
                return Err(error.with_hint(format!("name it with --column {name}=NAME")));
            };
            self.set(role, column);
        }
        Ok(())
    }
}
