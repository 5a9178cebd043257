//! What is to be said of flags that went unused, or that overrule a heading.

use super::plan::Plan;
use super::shape::Supplied;
use crate::layout::reading::Assumption;
use crate::layout::roles::Role;
use crate::layout::units::Length;
use crate::layout::vocabulary::Meaning;

impl Plan<'_> {
    pub fn notes_on_flags(&self, supplied: Supplied) -> Vec<String> {
        let (options, mut notes) = (self.options, Vec::new());
        for (flag, given, is_used) in [
            ("radius", &options.radius, supplied.radius),
            ("fov", &options.fov, supplied.fov),
            ("azimuth", &options.azimuth, supplied.azimuth),
        ] {
            if given.is_some() && !is_used {
                notes.push(format!("--{flag} is not used: no row needs it"));
            }
        }
        let flagged = options.unit.as_deref().and_then(Length::named);
        for role in [Role::Radius, Role::A, Role::B] {
            if let Some((column, flagged)) = self.columns.get(role).zip(flagged)
                && let Some(own) = column
                    .heading
                    .units
                    .iter()
                    .find_map(|unit| Length::named(unit))
                && own != flagged
            {
                let (title, [own, flagged]) = (&column.title, [own.symbol, flagged.symbol]);
                notes.push(format!(
                    "`{title}` is in {own} by its heading, but --unit says {flagged}"
                ));
            }
        }
        notes
    }

    /// Where `--column` gives a role that the heading speaks against.
    pub fn assumptions_of_flags(&self) -> Vec<Assumption> {
        let mut found = Vec::new();
        if let Some(column) = self.columns.get(Role::Radius)
            && column.heading.mentions(Meaning::Diameter)
            && !column.is_diameter
        {
            let title = &column.title;
            let text = format!(
                "`{title}` is read as the radius, but may be a diameter; if so, use --column \"diameter={title}\""
            );
            found.push(Assumption::new(title, "is no diameter", text));
        }
        if let Some(column) = self.columns.get(Role::From)
            && column.heading.is_of_chart()
            && !column.is_from_sea
        {
            let title = &column.title;
            let text = format!(
                "`{title}` is read as a bearing from the site, but on a chart it runs from the sea; without --column it is read so"
            );
            found.push(Assumption::new(title, "is no bearing from the sea", text));
        }
        found
    }
}
