//! A picture in other formats than SVG. Each is made from the SVG, so all show the same.

mod marks;
mod pdf;
mod png;
mod read;
mod tikz;

use std::path::Path;

use super::output::write_atomically;
use crate::{Error, Result};

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot render the picture: {cause}"))
}

type Converter = fn(&str) -> Result<Vec<u8>>;

/// Turns SVG into the format that a file's name asks for.
pub(crate) fn converter(path: &Path) -> Result<Converter> {
    let extension = path.extension().map(|e| e.to_string_lossy().to_lowercase());
    Ok(match extension.as_deref() {
        Some("svg") => |svg| Ok(svg.into()),
        Some("png") => |svg| png::image(&read::picture(svg)?),
        Some("pdf") => |svg| Ok(pdf::document(&read::picture(svg)?)),
        Some("tex" | "tikz") => |svg| tikz::picture(&read::picture(svg)?).map(String::into_bytes),
        _ => {
            let error = Error::input(format!(
                "cannot tell a picture format from {}",
                path.display()
            ));
            return Err(
                error.with_hint("end the name in .svg or .png, or in .pdf or .tex for a paper")
            );
        }
    })
}

/// Writes one of covercert's pictures as SVG, PNG, PDF or TikZ (`.tex`, `.tikz`), as the file's
/// extension says. The file is replaced only once it is whole.
///
/// ```
/// use covercert::draw;
///
/// let cover = covercert::CoverFile::model("m1").unwrap().cover()?;
/// let folder = tempfile::tempdir().unwrap();
/// draw::write(&folder.path().join("m1.pdf"), &draw::svg(&cover, &Default::default(), &Default::default())?)?;
/// assert!(std::fs::read(folder.path().join("m1.pdf")).unwrap().starts_with(b"%PDF"));
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn write_picture(path: &Path, svg: &str) -> Result<()> {
    write_atomically(path, converter(path)?(svg)?)
}
