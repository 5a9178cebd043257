//! A picture in other formats than SVG. Each is made from the SVG, so all show the same.

mod marks;
mod pdf;
mod tikz;

use std::path::Path;

use resvg::{tiny_skia, usvg};

use super::output::write_atomically;
use crate::{Error, Result};

/// The font that PNGs and PDFs are drawn with. It is built in, so they look the same everywhere.
const FONT_FAMILY: &str = "DejaVu Sans";
/// Pixels of a PNG to one of the SVG.
const ZOOM: f32 = 2.0;

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot render the picture: {cause}"))
}

fn parsed(svg: &str) -> Result<usvg::Tree> {
    let options = usvg::Options {
        font_family: FONT_FAMILY.into(),
        ..Default::default()
    };
    let fonts = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts.set_sans_serif_family(FONT_FAMILY);
        fonts.set_serif_family(FONT_FAMILY);
        fonts
    });
    let resolvers = usvg::Resolvers {
        font: &fonts,
        ..Default::default()
    };
    usvg::Tree::from_str(svg, &options, &resolvers).map_err(failed)
}

fn png(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let pixels = |length: f32| (length * ZOOM).ceil() as u32;
    let mut canvas =
        tiny_skia::Pixmap::new(pixels(tree.size().width()), pixels(tree.size().height()))
            .ok_or_else(|| failed("its size is out of range"))?;
    resvg::render(
        tree,
        tiny_skia::Transform::from_scale(ZOOM, ZOOM),
        &mut canvas.as_mut(),
    );
    canvas.encode_png().map_err(failed)
}

type Converter = fn(&str) -> Result<Vec<u8>>;

/// Turns SVG into the format that a file's name asks for.
pub(crate) fn converter(path: &Path) -> Result<Converter> {
    let extension = path.extension().map(|e| e.to_string_lossy().to_lowercase());
    Ok(match extension.as_deref() {
        Some("svg") => |svg| Ok(svg.into()),
        Some("png") => |svg| png(&parsed(svg)?),
        Some("pdf") => |svg| Ok(pdf::document(&parsed(svg)?)),
        Some("tex" | "tikz") => |svg| tikz::picture(&parsed(svg)?).map(String::into_bytes),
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
