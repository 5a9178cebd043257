//! Unused columns are judged by their cells too: refused, assumed not to matter, or passed.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use crate::common::{Finish, covercert, printed_json};

const NONE: [&str; 0] = [];

/// Two sites with one more column.
fn with_column(heading: &str, [first, second]: [&str; 2]) -> String {
    format!("x;y;{heading}\n1;1;{first}\n4;1;{second}\n")
}

#[test]
fn a_strong_sign_in_the_cells_is_refused() {
    for (cells, meaning) in [
        (["120°", ""], "an angle"),
        (["7", "120 deg"], "an angle"),
        (["120도", ""], "an angle"),
        (["N45°E", ""], "an angle"),
        (["NW", "S"], "a direction"),
        (["Südost", "Nord"], "a direction"),
        (["북", "남"], "a direction"),
        (["60 m", "0.2 km"], "a range"),
        (
            ["{'kind': 'dome', 'camera:direction': '330'}", ""],
            "a direction",
        ),
        (["[{'azimuth': 120, 'beamwidth': 65}]", ""], "a direction"),
        (
            [r#""""a""=>""b"",""camera:direction""=>""NE""""#, ""],
            "a direction",
        ),
        (["<tr><td>Azimut</td><td>120</td></tr>", ""], "a direction"),
        (["fov=60", ""], "a field of view"),
        (["Reichweite: 60", ""], "a range"),
    ] {
        let table = with_column("qq", cells);
        assert_refused(&table, HALL, "radius 9", meaning);
        assert_refused(&table, HALL, "radius 9", "--ignore \"qq\"");
        assert_eq!(assumed(&table, HALL, "radius 9; ignore qq"), NONE);
    }
    assert_refused(
        "lon,lat,r,qq\n10,50,9,ft\n",
        FIELD,
        "",
        "the unit of the ranges",
    );
    assert_refused(
        "x,y,r,az,fov,qq\n1,1,9,1,2,rad\n",
        HALL,
        "",
        "the unit of the angles",
    );
    let late = "x,y,r,qq\n".to_owned() + &"1,1,9,\n".repeat(100_000) + "1,1,9,45°\n";
    assert_eq!(
        attempt(late, HALL, "").unwrap_err().position(),
        Some((100_002, 7))
    );
}

#[test]
fn a_weak_sign_is_an_assumption() {
    for (heading, cells) in [
        ("qq", ["120", "135,5"]),
        ("qq", ["230-290", "0/120/240"]),
        ("qq", ["2500", "4000"]),
        ("qq", ["N", "S"]),
        ("qq", ["yes", "no"]),
        ("qq", ["in use", "dismantled"]),
        ("station_qq", ["120", "135"]),
        ("direction_code", ["gate", "yard"]),
        ("note", ["", "facing north"]),
        ("beschallungsradius", ["60", "80"]),
        ("diameter", ["60", "80"]),
        ("status", ["A", "B"]),
        ("state", ["active", "retired"]),
        ("active", ["1", "0"]),
        ("active", ["x", ""]),
        ("decommissioned", ["", "2020-01-31"]),
    ] {
        let table = with_column(heading, cells);
        assert_eq!(assumed(&table, HALL, "radius 9"), [heading], "{table}");
        assert_eq!(
            assumed(&table, HALL, &format!("radius 9; ignore {heading}")),
            NONE
        );
    }
    let unknown_words = "x,y,r,hali\n".to_owned() + &"1,1,9,hai\n1,1,9,imekufa\n".repeat(2);
    assert_eq!(assumed(unknown_words, HALL, ""), ["hali"]);
}

#[test]
fn ordinary_columns_raise_no_doubt() {
    for (heading, cells) in [
        ("height", ["12", "18 m"]),
        ("tilt", ["5°", "7°"]),
        ("site_id", ["17", "120"]),
        ("address", ["3 Mill Lane", "North"]),
        ("dirección", ["Calle Mayor 3", "Sol 7"]),
        ("Einrichtung", ["Schule", "Bad"]),
        ("district", ["North", "South"]),
        ("state", ["NE", "MI"]),
        ("wind direction", ["NW", "120"]),
        ("status", ["active", "In Betrieb"]),
        ("note", ["wind direction: 90", "pole 12"]),
        ("qq", ["2019-04-02", "30/11/21"]),
        ("qq", ["2019", "2021"]),
        ("qq", ["30001794", "30001795"]),
        ("qq", ["Mill", "Quay"]),
        ("qq", ["25°C", "KX3P"]),
    ] {
        assert_eq!(
            assumed(with_column(heading, cells), HALL, "radius 9"),
            NONE,
            "{heading} {cells:?}"
        );
    }
    assert_eq!(assumed("qq,x,y,r\n1,1,1,9\n2,1,1,9\n", HALL, ""), NONE);
}

#[test]
fn what_is_settled_is_not_doubted() {
    assert_eq!(
        assumed("x,y,r,az,fov,qq\n1,1,9,90,60,10°\n", HALL, ""),
        NONE
    );
    assert_eq!(assumed("x,y,r,qq\n1,1,9,120\n", HALL, "fov 360"), NONE);
    assert_eq!(assumed("x,y,r,qq\n1,1,9,2500\n", HALL, ""), NONE);
    assert_eq!(assumed("lon,lat,r,qq\n10,50,9,m\n", FIELD, ""), NONE);
}

#[test]
fn a_flag_drops_no_range_in_silence() {
    let two = "x,y,range,range_night\n1,1,9,3\n";
    assert_eq!(assumed(two, HALL, "column radius=range"), ["range_night"]);
    assert_eq!(
        assumed("x,y,range\n1,1,2\n", HALL, "column radius=; radius 9"),
        ["range"]
    );
    assert_eq!(
        assumed("x,y,diameter\n1,1,9\n", HALL, "column radius=diameter"),
        ["diameter"]
    );
    assert_eq!(assumed("1 2 9\n2 8 9\n", HALL, "radius 2"), ["column 3"]);
    assert_eq!(assumed("1 2 9\n2 8 9\n3 5 8\n", HALL, ""), ["column 3"]);
    assert_eq!(assumed("1 2 9\n4 8 9\n3 5 8\n", HALL, ""), NONE);
}

#[test]
fn a_diameter_is_halved() {
    let disc = numbers("lon,lat,r\n10,50,100\n", FIELD, "");
    for (heading, cell, flags) in [
        ("range_diameter_m", "200", ""),
        ("Durchmesser", "0.2 km", ""),
        ("qq", "200", "column diameter=qq"),
    ] {
        assert_eq!(
            numbers(format!("lon,lat,{heading}\n10,50,{cell}\n"), FIELD, flags),
            disc
        );
    }
}

#[test]
fn an_unused_flag_gets_a_note() {
    let sector = "x,y,r,az,fov\n1,1,9,90,60\n";
    for flag in ["radius", "fov", "azimuth"] {
        let note = format!("--{flag} is not used");
        assert!(has_note(&read(sector, HALL, &format!("{flag} 5")), &note));
        assert!(!has_note(
            &read("x,y\n1,1\n", HALL, "radius 5; fov 5; azimuth 5"),
            &note
        ));
    }
    assert!(has_note(
        &read("x,y,range_km\n1,1,9\n", HALL, "unit m"),
        "but --unit says m"
    ));
}

#[test]
fn sites_are_picked_by_a_property() {
    let table = "x,y,r,status\n1,1,9,Retired\nnone,1,9,retired\n2,1,3,active\n3,1,3,new\n";
    let picked = numbers("x,y,r\n2,1,3\n3,1,3\n", HALL, "");
    let both = "sites-where status=active; sites-where status=NEW";
    assert_eq!(numbers(table, HALL, both), picked);
    assert_eq!(assumed(table, HALL, both), NONE);
    assert_eq!(numbers(table, HALL, "sites-where status!=retired"), picked);
    assert!(has_note(&read(table, HALL, both), "leaves out 2 of 4 rows"));
    let mistyped = read(table, HALL, "sites-where status!=retierd; skip");
    assert!(has_note(&mistyped, "leaves none out") && mistyped.reading.assumptions.len() == 1);
    assert_refused(
        table,
        HALL,
        "sites-where status=activ",
        "did you mean `active`",
    );
    assert_refused(
        table,
        HALL,
        "sites-where state=active",
        "no row of sites has a property",
    );
    assert_refused(
        table,
        HALL,
        "sites-where status=new; sites-where r=9",
        "meets every",
    );

    let features = [
        (r#""r":5,"kind":"a""#, &*point(10.0, 50.0)),
        (r#""kind":"b""#, "null"),
    ];
    assert_eq!(
        read(collection("", &features), FIELD, "sites-where kind=a")
            .cover
            .shape_count(),
        1
    );
}

#[test]
fn the_verdict_says_what_it_assumes() {
    let run = |flags: &[&str]| {
        let arguments = [&["verify", "-", "--region", HALL], flags].concat();
        covercert(&arguments).fed("x,y,r,c7\n3,1,9,120\n")
    };
    let plain = run(&[]);
    let text = String::from_utf8(plain.stdout).unwrap();
    let first = text.lines().next().unwrap();
    assert!(
        first.contains("covered:") && first.ends_with("assuming that `c7` gives no angle"),
        "{text}"
    );
    assert!(text.contains("--ignore \"c7\""), "{text}");
    let codes = [
        &["--strict"][..],
        &["--no-assumptions"],
        &["--no-assumptions", "--ignore", "c7"],
    ];
    assert_eq!(
        codes.map(|flags| run(flags).status.code()),
        [0, 3, 0].map(Some)
    );
    assert_eq!(plain.status.code(), Some(0));
    let found = printed_json(&run(&["--json"]));
    assert_eq!(found["assumptions"][0]["column"], "c7");
    assert!(
        found["assumptions"][0]["text"]
            .as_str()
            .unwrap()
            .contains("`120`")
    );
    assert_eq!(
        crate::common::json(&["verify", "c3-3-1"])["assumptions"],
        serde_json::json!([])
    );
}

/// Each sector stands in the hall and is under 180° wide, so it leaves a gap behind it. As a disc,
/// it would cover.
#[test]
fn renamed_sectors_are_never_covered_without_an_assumption() {
    let heading = prop_oneof![
        "[a-z]{2,12}",
        "[A-Za-z][A-Za-z0-9_ ]{1,14}[a-z0-9]",
        "[а-я]{3,10}",
        "[一-龥]{2,4}",
        "[가-힣]{2,4}",
    ];
    let direction = prop_oneof![
        (0..360u32).prop_map(|degrees| degrees.to_string()),
        (-3.0..3.0f64).prop_map(|radians| format!("{radians:.3}")),
        "(N|E|S|W|NE|SW|north|west)",
    ];
    let tables = (
        heading.clone(),
        heading,
        direction,
        1..180,
        1..4usize,
        any::<bool>(),
    );
    let config = Config {
        cases: 400,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let assumed = std::cell::Cell::new(0);
    let outcome = runner.run(
        &tables,
        |(first, second, direction, angle, rows, has_range)| {
            let (range, flags) = if has_range {
                (["r,", "9,"], "")
            } else {
                (["", ""], "radius 9")
            };
            let table = |first: &str, second: &str| {
                format!("x,y,{}{first},{second}\n", range[0])
                    + &format!("3,1,{}{direction},{angle}\n", range[1]).repeat(rows)
            };
            prop_assert_eq!(
                verdict(&read(table("azimuth", "fov"), HALL, flags)),
                Verdict::Gap
            );
            if let Ok(layout) = attempt(table(&first, &second), HALL, flags)
                && verdict(&layout) == Verdict::Covered
            {
                prop_assert!(!layout.reading.assumptions.is_empty());
                assumed.set(assumed.get() + 1);
            }
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(assumed.get() > 200, "{}", assumed.get());
}
