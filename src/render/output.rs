//! Writing results: atomic files, escaping, and pictures as PNG.

use std::fs;
use std::io::Write;
use std::path::Path;

use resvg::{tiny_skia, usvg};

use crate::{Error, ErrorKind, Result};

/// The font that PNGs are drawn with. It is built in, so they look the same everywhere.
const FONT_FAMILY: &str = "DejaVu Sans";

/// Replaces `path` only once all of `content` is on disk.
pub(crate) fn write_atomically(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let write = || {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|file| !file.is_file()) {
            // A pipe or a device such as /dev/stdout must be written to, not replaced.
            return fs::write(path, content.as_ref());
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let create = |draft: &Path| fs::File::create_new(draft);
        let mut draft =
            tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
        draft.write_all(content.as_ref())?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft
            .persist(&target)
            .map(drop)
            .map_err(|failure| failure.error)
    };
    write().map_err(|cause| {
        Error::new(
            ErrorKind::Io,
            format!("cannot write {}: {cause}", path.display()),
        )
    })
}

/// Text for use in SVG or HTML, in an element or an attribute.
pub(crate) fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Text for a CSV cell, marked so that a spreadsheet does not run it as a formula.
pub(crate) fn inert_cell(text: &str) -> String {
    let risky = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    format!("{}{text}", if risky { "'" } else { "" })
}

/// Renders an SVG at `zoom` pixels a unit.
pub(crate) fn svg_to_png(svg: &str, zoom: f32) -> Result<Vec<u8>> {
    let failed = |cause: String| Error::limit(format!("cannot render the picture: {cause}"));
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
    let tree = usvg::Tree::from_str(svg, &options, &resolvers)
        .map_err(|cause| failed(cause.to_string()))?;
    let pixels = |length: f32| (length * zoom).ceil() as u32;
    let mut canvas =
        tiny_skia::Pixmap::new(pixels(tree.size().width()), pixels(tree.size().height()))
            .ok_or_else(|| failed("its size is out of range".into()))?;
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(zoom, zoom),
        &mut canvas.as_mut(),
    );
    canvas
        .encode_png()
        .map_err(|cause| failed(cause.to_string()))
}

/// Writes a picture as SVG or PNG, as the file's extension says.
pub(crate) fn write_picture(path: &Path, svg: &str) -> Result<()> {
    let extension = path.extension().map(|e| e.to_string_lossy().to_lowercase());
    match extension.as_deref() {
        Some("svg") => write_atomically(path, svg),
        Some("png") => write_atomically(path, svg_to_png(svg, 2.0)?),
        _ => Err(Error::input(format!(
            "cannot tell a picture format from {}",
            path.display()
        ))
        .with_hint("end the name in .svg or .png")),
    }
}
