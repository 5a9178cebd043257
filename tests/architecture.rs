//! The source tree keeps its trust boundary.

use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| match path.is_dir() {
            true => sources(&path),
            false => vec![path],
        })
        .collect()
}

#[test]
fn the_checker_imports_nothing_from_the_prover() {
    for path in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/trusted")) {
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(!text.contains("prove::"), "{path:?} uses the prover");
    }
}
