//! `covercert records`: the page is current, and its covers stand on their own.

use std::path::Path;

use serde_json::Value;

use crate::common::{Finish, ROOT, covercert, json, number};

#[test]
fn the_page_is_current_and_each_record_is_a_better_cover_of_its_class() {
    let (root, folder) = (Path::new(ROOT), tempfile::tempdir().unwrap());
    let page = folder.path().join("records.md");
    let found = json(&["records", "-o", page.to_str().unwrap()]);
    let read = |path: &Path| std::fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(
        read(&page) == read(&root.join("docs/records.md")),
        "run `covercert records -o docs/records.md`"
    );
    for picture in std::fs::read_dir(folder.path().join("records")).unwrap() {
        assert!(
            root.join("docs/records")
                .join(picture.unwrap().file_name())
                .exists()
        );
    }

    // Nurmela and Östergård's tables go up to 30 discs over the square.
    for row in found["equal_discs"].as_array().unwrap() {
        let is_in_tables = row["region"] == "square" && row["discs"].as_u64().unwrap() <= 30;
        assert_eq!(row["likely_matches"].is_string(), is_in_tables, "{row}");
    }

    let sections = found["sections"].as_array().unwrap();
    let rows: Vec<_> = sections
        .iter()
        .flat_map(|section| section["records"].as_array().unwrap())
        .collect();
    for (model, target) in [
        ("c3-7-3", 1.06145),
        ("c3-12-4", 1.04896),
        ("e3-9-3", 1.05078),
        ("sa-3", 2.19143),
    ] {
        let row = rows.iter().find(|row| row["model"] == model).unwrap();
        assert!(number(&row["density_bound"]) <= target, "{row}");
    }
    for (row, name) in rows
        .iter()
        .filter_map(|row| Some((row, row["record"].as_str()?)))
    {
        let path = folder.path().join("cover.toml");
        std::fs::write(&path, covercert(&["records", name]).exits_with(0).stdout).unwrap();
        let verified = json(&["verify", path.to_str().unwrap()]);
        assert_eq!(verified["verdict"], "covered", "{name}");
        let bound = number(&row["density_bound"]);
        assert!(
            number(&verified["density"]["upper"]) <= bound && bound < number(&row["model_bound"]),
            "{name}"
        );
        let class = match row["class"].as_str().unwrap() {
            "Three radii" => ", 3)",
            "Four radii" => ", 4)",
            class => class.trim_end_matches(", discs"),
        };
        let holds = |claim: &Value| {
            claim["name"].as_str().unwrap().ends_with(class) && claim["status"] == "holds"
        };
        assert!(
            verified["claims"].as_array().unwrap().iter().any(holds),
            "{name}"
        );
        assert!(
            !row["class"].as_str().unwrap().ends_with("discs")
                || !read(&path).contains("[[ellipse]]"),
            "{name}"
        );
    }
}
