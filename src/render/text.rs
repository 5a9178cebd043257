//! Labelled lines of text.

use crate::Input;
use crate::trusted::error::printable;

/// Labelled lines, with the values in a column.
#[derive(Default)]
pub(crate) struct Sheet(Vec<(String, String)>);

impl Sheet {
    /// What was read, and how.
    pub fn about(input: &Input) -> Self {
        let mut sheet = Self::default();
        sheet.add_subject(input);
        sheet.add_reading(input);
        sheet
    }

    pub fn add_subject(&mut self, input: &Input) {
        let description = match input.layout().and_then(|layout| layout.ground()) {
            Some(ground) => format!("{} on the ground", ground.sites.description()),
            None => input.cover().description(),
        };
        self.add("cover", format!("{}: {description}", input.name()));
    }

    pub fn add_reading(&mut self, input: &Input) {
        for (label, text) in input
            .layout()
            .iter()
            .flat_map(|layout| layout.reading.lines())
        {
            self.add(label, text);
        }
    }

    pub fn add(&mut self, label: &str, value: impl AsRef<str>) {
        self.0.push((label.into(), printable(value.as_ref())));
    }

    /// Writes a file, and says so.
    pub fn write(&mut self, path: &std::path::Path, content: &str) -> crate::Result<()> {
        super::output::write_atomically(path, content)?;
        self.add("wrote", path.display().to_string());
        Ok(())
    }

    pub fn lines(&self) -> &[(String, String)] {
        &self.0
    }

    pub fn text(&self) -> String {
        let width = self.0.iter().map(|line| line.0.len()).max().unwrap_or(0);
        self.0
            .iter()
            .map(|(label, value)| format!("{label:width$}  {value}\n"))
            .collect()
    }
}
