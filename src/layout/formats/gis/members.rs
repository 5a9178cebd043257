//! Which file of an archive holds the sites or the region.

use super::archive::Archive;
use super::{kml, shapefile};
use crate::layout::formats::Opening;
use crate::layout::formats::choice::{Choice, LayerNames};
use crate::layout::formats::opened::Opened;
use crate::layout::source::{COMPANIONS, Source};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// What is looked for. Of files that differ only in this, the first is taken.
const EXTENSIONS: [&str; 15] = [
    "shp", "gpkg", "geojson", "kml", "kmz", "xlsx", "xls", "ods", "csv", "tsv", "wkt", "json",
    "zip", "txt", "dat",
];
/// A file with one of these that cannot be read may still be the one that is meant.
const GEOGRAPHIC: [&str; 5] = ["shp", "gpkg", "geojson", "kml", "kmz"];
/// Such a file is more often a licence than a table, and counts only if no other would do.
const TEXT: [&str; 2] = ["txt", "dat"];
/// With more files than this, they are not opened to see what they hold.
const MAX_OPENED: usize = 50;

/// A file that may hold the sites or the region.
struct Member {
    path: String,
    /// Its path without the extension.
    stem: String,
    extension: &'static str,
    would_do: bool,
    /// If it has been opened.
    content: Option<Content>,
}

struct Content {
    opened: Result<Opened>,
    /// As they stand once it is read.
    layers: LayerNames,
}

impl Member {
    fn short_name(&self) -> &str {
        self.stem.rsplit('/').next().unwrap_or(&self.stem)
    }

    fn source(&self, archive: &mut Archive) -> Result<Source> {
        let name = format!("{}/{}", archive.name, excerpt(&self.path));
        let mut source = Source::new(&name, archive.unpack(&self.path)?);
        for companion in COMPANIONS {
            let path = match companion.strip_prefix('-') {
                Some(_) => format!("{}{companion}", self.path),
                None => format!("{}.{companion}", self.stem),
            };
            // A `.prj` beside a shapefile of the same name is the shapefile's.
            let is_own = self.extension == "shp" || !archive.has(&format!("{}.shp", self.stem));
            if archive.has(&path) && (is_own || companion.starts_with('-')) {
                source.companions.insert(companion, archive.unpack(&path)?);
            }
        }
        Ok(source)
    }

    fn look_inside(&mut self, archive: &mut Archive, opening: &mut Opening) -> Result<()> {
        if self.extension == "shp" {
            // The index has the same header as the shapes, and is small.
            let index = Some(format!("{}.shx", self.stem)).filter(|path| archive.has(path));
            self.would_do = shapefile::holds(
                &archive.unpack(index.as_ref().unwrap_or(&self.path))?,
                opening.wanted,
            );
            return Ok(());
        }
        let (source, before) = (self.source(archive)?, opening.layers.clone());
        let opened = opening.open_member(source, archive.allowance());
        self.would_do = match &opened {
            Ok(opened) => opened.holds(opening.wanted, opening.options),
            Err(error) => {
                GEOGRAPHIC.contains(&self.extension) && !error.message().contains("has no layer")
            }
        };
        let layers = std::mem::replace(opening.layers, before);
        self.content = Some(Content { opened, layers });
        Ok(())
    }
}

fn members(archive: &mut Archive) -> Result<Vec<Member>> {
    let mut found = Vec::new();
    for extension in EXTENSIONS {
        for path in archive.paths() {
            let parts = path
                .rsplit_once('.')
                .filter(|parts| parts.1.eq_ignore_ascii_case(extension));
            found.extend(parts.map(|(stem, _)| Member {
                path: path.into(),
                stem: stem.into(),
                extension,
                would_do: !TEXT.contains(&extension),
                content: None,
            }));
        }
    }
    // GDAL's KMZ has a file for each layer, and a main file that only links to them.
    let main = found
        .iter()
        .position(|own| own.path.eq_ignore_ascii_case("doc.kml"));
    if let Some(main) = main.filter(|_| found.len() > 1) {
        let links = archive.with_xml("doc.kml", |root| Ok(kml::only_links(root)));
        if links
            .is_ok_and(|links| links.is_some_and(|all| all.iter().all(|path| archive.has(path))))
        {
            found.remove(main);
        }
    }
    Ok(found)
}

pub(in crate::layout::formats) fn open(
    archive: &mut Archive,
    opening: &mut Opening,
) -> Result<Opened> {
    let (mut found, name) = (members(archive)?, archive.name);
    if found.is_empty() {
        let error = Error::input(format!("{name} holds no file in a format that is read"));
        return Err(error.with_hint("save it as CSV, .xlsx, GeoPackage or a shapefile"));
    }
    let is_named = |own: &Member| {
        opening
            .options
            .layers
            .iter()
            .any(|asked| asked.eq_ignore_ascii_case(own.short_name()))
    };
    let named: Vec<_> = found.iter().map(is_named).collect();
    let (count, has_names) = (found.len(), named.contains(&true));
    // The named first, then the rest, then text; each only if none before would do.
    for round in 0..3 {
        let is_due = |at: usize, own: &Member| {
            round
                == if named[at] {
                    0
                } else {
                    1 + usize::from(TEXT.contains(&own.extension))
                }
        };
        let mut is_found = false;
        for (at, member) in found
            .iter_mut()
            .enumerate()
            .filter(|(at, own)| is_due(*at, own))
        {
            if count > 1 && (named[at] || count <= MAX_OPENED || member.extension == "shp") {
                member.look_inside(archive, opening)?;
            }
            is_found |= member.would_do;
        }
        if is_found && (round > 0 || has_names) {
            break;
        }
    }
    let chosen = choose(name, &mut found, opening)?;
    let mut member = found.swap_remove(chosen);
    match member.content.take() {
        Some(Content { opened, layers }) => {
            opening.layers.take_over(layers);
            opened
        }
        None => {
            let source = member.source(archive)?;
            opening.open_member(source, archive.allowance())
        }
    }
}

fn choose(archive: &str, found: &mut [Member], opening: &mut Opening) -> Result<usize> {
    let read_before = opening.layers.read_count();
    let has_named_layer = |own: &Member| {
        own.would_do
            && own
                .content
                .as_ref()
                .is_some_and(|own| own.layers.read_count() > read_before)
    };
    if let [only] = (0..found.len())
        .filter(|&at| has_named_layer(&found[at]))
        .collect::<Vec<_>>()[..]
    {
        return Ok(only);
    }
    let (mut stems, mut names) = (
        rustc_hash::FxHashSet::default(),
        rustc_hash::FxHashSet::default(),
    );
    let mut are_distinct = true;
    for member in found.iter_mut().filter(|own| own.would_do) {
        let is_first = stems.insert(member.stem.to_lowercase());
        // The same data in another format may lie in a folder of its own.
        let is_copy = names.iter().any(|(name, extension): &(String, &str)| {
            name == member.short_name() && *extension != member.extension
        });
        member.would_do = is_first && !is_copy;
        are_distinct &=
            !member.would_do || names.insert((member.short_name().to_owned(), member.extension));
    }
    let choices: Vec<_> = (found.iter())
        .map(|own| Choice {
            name: if are_distinct {
                own.short_name()
            } else {
                &own.stem
            },
            would_do: own.would_do,
            is_hidden: false,
        })
        .collect();
    opening.layers.choose(archive, &choices, opening.wanted)
}
