//! The source tree keeps its trust boundaries, and its imports run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each may import only from those before it.
const AREAS: [&str; 9] = [
    "trusted", "prove", "layout", "family", "report", "design", "papers", "render", "cli",
];
/// What may be named at the crate's root, with the area that it comes from.
const ROOT_NAMES: [(&str, &str); 9] = [
    ("Error", "trusted"),
    ("ErrorKind", "trusted"),
    ("Result", "trusted"),
    ("CoverFile", "trusted"),
    ("Cover", "trusted"),
    ("Enclosure", "prove"),
    ("Input", "report"),
    ("Verification", "report"),
    ("verify", "report"),
];

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| {
        if path.is_dir() {
            sources(&path)
        } else {
            vec![path]
        }
    });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .collect()
}

/// The module of a file, from the crate's root.
fn module(file: &Path) -> Vec<String> {
    let path = file.strip_prefix(src()).unwrap().with_extension("");
    let names = path.iter().map(|name| name.to_string_lossy().into_owned());
    names.filter(|name| name != "mod").collect()
}

/// Expands the path or the group of paths that starts `text`, and returns what follows it.
fn expand<'a>(prefix: &[String], text: &'a str, paths: &mut Vec<Vec<String>>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = expand(prefix, rest, paths);
            rest = &rest[rest.find([',', '}']).unwrap()..];
            rest = rest.strip_prefix(',').unwrap_or(rest);
        }
        return &rest.trim_start()[1..];
    }
    let (name, rest) = text.split_at(
        text.find(|c: char| c != '_' && !c.is_alphanumeric())
            .unwrap_or(text.len()),
    );
    let mut path = prefix.to_vec();
    match name {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" | "" => {}
        _ => path.push(name.into()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => expand(&path, rest, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

/// Every path that a file names from `crate` or `super`, outside its comments and unit tests.
fn imports(file: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: Vec<_> = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect();
    let (code, mut paths) = (code.join("\n"), Vec::new());
    let mut rest = &code[..];
    while let Some(at) = ["crate::", "super::"]
        .iter()
        .filter_map(|start| rest.find(start))
        .min()
    {
        rest = expand(&module(file), &rest[at..], &mut paths);
    }
    paths.retain(|path| !path.is_empty() && !file.ends_with("tests.rs"));
    paths
}

#[test]
fn areas_import_only_from_those_before_them() {
    let mut folders: Vec<_> = std::fs::read_dir(src())
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    folders.retain(|path| path.is_dir());
    assert_eq!(folders.len(), AREAS.len());
    for (rank, area) in AREAS.iter().enumerate() {
        for file in sources(&src().join(area)) {
            for path in imports(&file) {
                let root = ROOT_NAMES.iter().find(|root| root.0 == path[0]);
                let source = root.map_or(&*path[0], |root| root.1);
                assert!(
                    AREAS[..=rank].contains(&source),
                    "{file:?} uses {}",
                    path.join("::")
                );
            }
        }
    }
}

#[test]
fn the_filter_rests_on_no_code_that_only_guides() {
    let rigorous = [
        "filter",
        "area",
        "cover::figure",
        "cover::outline",
        "cover::stencil",
        "cover::table",
        "decimal::text",
        "control",
        "erased",
        "Options",
        "Undecided",
    ];
    for file in ["prove/filter", "prove/area"]
        .iter()
        .filter(|folder| src().join(folder).exists())
        .flat_map(|folder| sources(&src().join(folder)))
    {
        for path in imports(&file).iter().filter(|path| path[0] == "prove") {
            assert!(
                rigorous.iter().any(|module| {
                    let module: Vec<_> = module.split("::").map(String::from).collect();
                    path[1..].starts_with(&module)
                }),
                "{file:?} uses {}",
                path.join("::")
            );
        }
    }
}

/// The imports among modules that `is_counted`, between siblings, that lie on a cycle or lead to one.
fn cycles(is_counted: impl Fn(&[String]) -> bool) -> BTreeMap<Vec<String>, BTreeSet<Vec<String>>> {
    let mut uses = BTreeMap::<Vec<String>, BTreeSet<Vec<String>>>::new();
    for file in sources(&src()) {
        let own = module(&file);
        for path in imports(&file) {
            let common = own.iter().zip(&path).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (own.get(..=common), path.get(..=common))
                && is_counted(from)
                && is_counted(to)
            {
                uses.entry(from.into()).or_default().insert(to.into());
            }
        }
    }
    assert!(uses.len() > AREAS.len());
    while let Some(last) = uses
        .keys()
        .find(|&from| uses[from].iter().all(|to| !uses.contains_key(to)))
        .cloned()
    {
        uses.remove(&last);
    }
    uses
}

#[test]
fn folders_do_not_import_one_another_in_a_cycle() {
    let found = cycles(|path| src().join(path.join("/")).is_dir());
    assert!(found.is_empty(), "{found:?}");
}

/// What a file takes from its folder's `mod.rs` is not followed any further.
#[test]
fn files_do_not_import_one_another_in_a_cycle() {
    let found = cycles(|path| src().join(path.join("/")).with_extension("rs").is_file());
    assert!(found.is_empty(), "{found:?}");
}

/// Files with something to say about one or two kinds of shape. Since they do not name every kind,
/// the compiler makes them say what becomes of the others.
const SPECIALISTS: &[&str] = &[
    "design/compare/model.rs",
    "design/optimize/write.rs",
    "design/search/discs/setting.rs",
    "design/search/periodic/exact.rs",
    "family/proof/chain/layout.rs",
    "layout/assemble.rs",
    "layout/discs.rs",
    "layout/ground/atlas.rs",
    "layout/ground/corners.rs",
    "layout/ground/unions.rs",
    "layout/sight/sensors.rs",
    "layout/sites/extra.rs",
    "layout/sites/row_extra.rs",
    "prove/cover/figure.rs",
    "prove/filter/joined_sectors.rs",
    "prove/gaps/nested.rs",
    "prove/sight/footprint.rs",
    "render/coq/cover.rs",
    "render/design/compare_text.rs",
    "render/design/optimum.rs",
    "render/design/placements.rs",
    "report/range.rs",
    "report/statement/dimensions.rs",
];

/// The variants of the enum that a file defines under this name.
fn variants(file: &str, name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(src().join(file)).unwrap();
    let (_, rest) = text.split_once(&format!("enum {name} {{\n")).unwrap();
    let lines = rest.lines().take_while(|line| *line != "}");
    let words = lines.filter_map(|line| line.strip_prefix("    ")?.split([' ', '(', ',']).next());
    words
        .filter(|word| word.starts_with(char::is_uppercase))
        .map(String::from)
        .collect()
}

#[test]
fn a_new_shape_touches_only_the_files_that_the_manual_lists() {
    let manual = std::fs::read_to_string(src().join("../docs/architecture.md")).unwrap();
    let (_, section) = manual.split_once("### A new shape").unwrap();
    let rows = section.lines().take_while(|line| !line.starts_with('#'));
    let listed: Vec<_> = rows
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next())
        .collect();
    assert!((1..=8).contains(&listed.len()), "{listed:?}");
    for file in listed.iter().chain(SPECIALISTS) {
        assert!(src().join(file).is_file(), "there is no {file}");
    }
    let mut faults = Vec::new();
    for (home, name) in [
        ("trusted/geometry/shape.rs", "Shape"),
        ("prove/cover/table.rs", "Row"),
    ] {
        let kinds = variants(home, name);
        assert!(kinds.len() >= 3, "{kinds:?}");
        for file in sources(&src())
            .iter()
            .filter(|file| !file.ends_with("tests.rs"))
        {
            let text = std::fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code = match code.contains(&format!("impl {name} {{")) {
                true => code.replace("Self::", &format!("{name}::")),
                false => code.into(),
            };
            let is_named = |kind: &&String| {
                [kind, "*", "{"]
                    .iter()
                    .any(|end| code.contains(&format!("{name}::{end}")))
            };
            let named = kinds.iter().filter(is_named).count();
            let is_among = |files: &[&str]| files.iter().any(|own| file.ends_with(own));
            if named > 0 && !is_among(&listed) && (named == kinds.len() || !is_among(SPECIALISTS)) {
                faults.push(format!("{file:?} names {named} kinds of {name}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
