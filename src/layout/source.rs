//! A file's bytes, with those of the files that belong to it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::text::read_bytes;
use crate::Result;

/// The largest table or region file, and the most that an archive may unpack to, in bytes.
pub const MAX_BYTES: usize = 1 << 30;

/// The files that may belong to another: by their extensions, or for SQLite's, by what follows the
/// other's whole name.
pub(super) const COMPANIONS: [&str; 6] = ["dbf", "shx", "prj", "cpg", "-wal", "-journal"];

/// The extensions of text files that may have a `.prj`.
const TEXT: [&str; 4] = ["csv", "tsv", "txt", "wkt"];
pub(super) const SQLITE: &[u8] = b"SQLite format 3\0";

/// A table or a region, not yet read.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
    /// By their entries in [`COMPANIONS`].
    pub(super) companions: BTreeMap<&'static str, Vec<u8>>,
}

impl Source {
    /// Bytes, with a name for errors to use. The format is told from the bytes.
    ///
    /// ```
    /// use covercert::read::table::{Layout, Source};
    ///
    /// let region = Source::new("yard", "POLYGON((0 0, 4 0, 4 3, 0 0))");
    /// let layout = Layout::from_sources(None, region, &Default::default())?;
    /// assert_eq!(layout.cover.shape_count(), 0);
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into(),
            companions: BTreeMap::new(),
        }
    }

    /// A file, or standard input for `-`, with what belongs to it: a `.prj`, the parts of a
    /// shapefile, or a GeoPackage's log.
    ///
    /// ```
    /// use covercert::read::table::{Layout, Source};
    ///
    /// let sites = Source::open("examples/layouts/cameras.csv")?;
    /// let region = Source::open("examples/layouts/yard.geojson")?;
    /// let layout = Layout::from_sources(Some(sites), region, &Default::default())?;
    /// assert_eq!(layout.cover.shape_count(), 5);
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, read) = (path.as_ref(), |path: &Path| {
            read_bytes(path, MAX_BYTES as u64)
        });
        if path == Path::new("-") {
            return Ok(Self::new("standard input", read(path)?));
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let shapes = beside(path, "shp");
        let (path, extension) = match (extension.to_str().unwrap_or(""), &shapes) {
            ("shx" | "dbf" | "prj", Some(shapes)) => (&**shapes, "shp"),
            (extension, _) => (path, extension),
        };
        let mut source = Self::new(&path.display().to_string(), read(path)?);
        let is_database = source.bytes.starts_with(SQLITE);
        // Behind a link, they may lie beside the file itself.
        let target = path.canonicalize().unwrap_or(path.into());
        for companion in COMPANIONS {
            let found = match companion {
                "-wal" | "-journal" if is_database => {
                    let mut name = target.clone().into_os_string();
                    name.push(companion);
                    Some(PathBuf::from(name)).filter(|path| path.is_file())
                }
                "-wal" | "-journal" => None,
                // A `.prj` beside a shapefile of the same name is the shapefile's.
                _ if extension == "shp"
                    || (companion == "prj" && shapes.is_none() && TEXT.contains(&extension)) =>
                {
                    beside(path, companion).or_else(|| beside(&target, companion))
                }
                _ => None,
            };
            if let Some(path) = found {
                source.companions.insert(companion, read(&path)?);
            }
        }
        Ok(source)
    }

    pub(super) fn companion(&self, extension: &str) -> Option<&[u8]> {
        (self.companions.get(extension).map(Vec::as_slice))
            .filter(|bytes| !bytes.trim_ascii().is_empty())
    }
}

fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    (spellings
        .map(|spelling| path.with_extension(spelling))
        .into_iter())
    .find(|path| path.is_file())
}
