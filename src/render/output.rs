//! Writing results: atomic files, and escaping.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Error, ErrorKind, Result};

/// The most symbolic links that a path may pass through, as on Linux.
const MAX_LINKS: usize = 40;

/// Where a path leads: to a place in a folder, or to a file that is open already.
enum Destination {
    Named(PathBuf),
    Descriptor(u32),
}

/// Follows symbolic links, even to a file that is not there yet, but not through `/dev/fd`.
fn destination(path: &Path) -> io::Result<Destination> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        let lists_descriptors = folder.ends_with("fd")
            && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"));
        let number = path
            .file_name()
            .and_then(|name| name.to_str()?.parse().ok());
        if let Some(number) = number.filter(|_| lists_descriptors) {
            return Ok(Destination::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Destination::Named(path)),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

/// Whether a new file in its place would cut it off from others: a pipe, a device, or a file that
/// has a second name.
fn is_shared(file: &fs::Metadata) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(file) > 1 {
        return true;
    }
    !file.is_file()
}

/// A hidden file that did not exist before. In the same folder, renaming it is atomic.
fn new_file_beside(target: &Path) -> io::Result<(PathBuf, fs::File)> {
    let mut attempt = 0_u64;
    loop {
        let path = target.with_file_name(format!(".covercert-{}-{attempt}", std::process::id()));
        match fs::File::create_new(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            file => return Ok((path, file?)),
        }
    }
}

/// Replaces a plain file only once all of `content` is on disk. Anything else is written through,
/// and a reader that has gone away is no error.
pub(crate) fn write_atomically(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let content = content.as_ref();
    let send = |stream: &mut dyn Write| stream.write_all(content).and_then(|()| stream.flush());
    let write = || {
        let target = match destination(path)? {
            // Opening these again would lose the position that the shell gave them.
            Destination::Descriptor(1) => return send(&mut io::stdout()),
            Destination::Descriptor(2) => return send(&mut io::stderr()),
            Destination::Descriptor(_) => {
                return send(&mut fs::File::options().append(true).open(path)?);
            }
            Destination::Named(target) => target,
        };
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(is_shared) {
            return fs::write(target, content);
        }
        let (draft, mut file) = new_file_beside(&target)?;
        let replace = || {
            file.write_all(content)?;
            if let Some(existing) = existing {
                file.set_permissions(existing.permissions())?;
            }
            file.sync_all()?;
            drop(file);
            fs::rename(&draft, &target)
        };
        replace().inspect_err(|_| drop(fs::remove_file(&draft)))
    };
    match write() {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            let fault = format!("cannot write {}: {cause}", path.display());
            Err(Error::new(ErrorKind::Io, fault))
        }
        _ => Ok(()),
    }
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

/// A CSV cell that a spreadsheet neither runs as a formula nor splits, whichever separator it
/// expects, and that a terminal shows as it is.
fn csv_cell(text: &str) -> String {
    let is_risky =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    let mut cell = String::from(if is_risky { "'" } else { "" });
    for character in text.chars() {
        match character {
            '"' => cell += "\"\"",
            _ if character.is_control() => cell.extend(character.escape_default()),
            _ => cell.push(character),
        }
    }
    match cell.contains([',', ';', '"']) {
        true => format!("\"{cell}\""),
        false => cell,
    }
}

pub(crate) fn csv_text(rows: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| {
        row.iter()
            .map(|cell| csv_cell(cell))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    rows.iter().map(line).collect()
}
