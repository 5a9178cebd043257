//! The embedded models are the folder's, and answer to their names.

use super::*;

#[test]
fn every_model_builds_and_answers_to_each_spelling() {
    for model in all() {
        let built = model.cover();
        assert!(built.is_ok(), "{}", built.unwrap_err());
        for spelling in [model.name(), model.label(), &model.name().to_lowercase()] {
            assert_eq!(find(spelling).unwrap().name(), model.name());
        }
    }
    assert!(find("m1.toml").is_none() && find("./m1").is_none());
}

#[test]
fn every_file_in_the_folder_is_embedded() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/papers/models")).unwrap();
    assert_eq!(folder.count(), MODELS.len());
}
