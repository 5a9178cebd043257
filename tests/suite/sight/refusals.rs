//! What cannot honour walls says so, and bad input names its cause.

use super::{ROOM, SHED, options, read};
use crate::common::{Finish, covercert};

const WALLED: &str = "parameters = { r = { value = 9, min = 8, max = 10 } }
    region = { kind = 'polygon', vertices = [[0, 0], [4, 0], [4, 4], [0, 4]] }
    disc = [{ center = [1, 1], radius = 'r' }]
    wall = [{ line = [[2, 0], [2, 4]] }]";

#[test]
fn other_commands_refuse_walls() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| {
        covercert(&line.split(' ').collect::<Vec<_>>())
            .current_dir(&folder)
            .fed("")
    };
    for (name, text) in [
        ("c.toml", WALLED),
        ("room.wkt", ROOM),
        ("sites.csv", "x,y,radius\n1,1,3\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(
        run("verify c.toml --certificate c.json").status.code(),
        Some(1)
    );
    assert_eq!(run("check c.json").status.code(), Some(0));
    for line in [
        "bound c.toml",
        "prove c.toml",
        "fuzz c.toml",
        "optimize c.toml",
        "optimize c.toml --free",
        "compare c.toml c.toml",
        "verify c.toml --cross-check",
        "export c.json --coq",
        "bound sites.csv --region room.wkt --walls region --planar",
        "optimize sites.csv --region room.wkt --walls region --planar --free",
        "search --region room.wkt --walls region --discs 2 --planar",
        "search --region room.wkt --walls region --radius 4 --keep sites.csv --planar",
        "search --region c.toml --discs 2",
    ] {
        let output = run(line);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains("cannot honour walls"),
            "{line}: {said}"
        );
    }
}

#[test]
fn bad_rows_and_walls_name_their_cause() {
    let cone = |tilt| format!("x,y,height,tilt,azimuth,fov\n1,1,3,{tilt},0,60\n");
    for (sites, camera, walls, cause) in [
        (
            "x,y,range,inner\n1,1,2,2\n".into(),
            None,
            &[][..],
            "between 0 and the range",
        ),
        (
            "x,y,range,inner\n1,1,2,-1\n".into(),
            None,
            &[],
            "between 0 and the range",
        ),
        (
            "x,y,range\n1,1,2\n".into(),
            None,
            &["POINT(1 1)"],
            "no line and no polygon",
        ),
        (
            "x,y,range\n1,1,2\n".into(),
            Some("cone"),
            &[SHED],
            "column for the height",
        ),
        (cone(30), Some("cone"), &[], "needs a range"),
        (cone(-40), Some("cone"), &[], "sees no ground"),
        (cone(100), Some("cone"), &[], "at most 90"),
        (cone(60), Some("frame"), &[], "column for the vfov"),
    ] {
        let mut options = options("", walls);
        options.camera = camera.map(String::from);
        let error = read(&sites, ROOM, &options).unwrap_err().to_string();
        assert!(error.contains(cause), "{sites}: {error}");
    }
    let filled = read("x,y\n0,0\n", ROOM, &options("5", &[ROOM])).unwrap();
    let error = covercert::prove::decide(filled.cover(), &Default::default()).unwrap_err();
    assert!(error.to_string().contains("fill the whole region"));
}

#[test]
fn a_deadline_leaves_it_undecided() {
    let input = read("x,y\n0,0\n", ROOM, &options("5", &[SHED])).unwrap();
    let options = covercert::prove::Options::default().with_timeout(std::time::Duration::ZERO);
    let found = covercert::report::verify(&input, &Default::default(), &options).unwrap();
    assert!(found.text().contains("the time ran out") && found.page().contains("undecided"));
}
