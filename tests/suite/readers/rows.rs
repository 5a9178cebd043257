//! No row vanishes and no column shifts.

use super::*;

use crate::common::{Finish, covercert};

const TWO: &str = "x,y,r\n1,50,2\n3,50,2\n";

#[test]
fn quotes_keep_the_columns_in_place() {
    for table in [
        "id, site, floor, x, y, r, note\n1, \"Hall A, east\" , 1, 1, 50, 2,\n2, b, 1, 3, 50, 2,\n",
        "x,y,r,\"a note\nhere\"\n1,50,2,a\n3,50,2,a\n",
        "x,y,r,note\n# a 5\" pole, \"tall\n1,50,2,5\" pipe\n# another \"\n3,50,2,\"Big\" tower\n",
        "name x y r\n\"North Hill\" 1 50 2\nMill 3 50 2\n",
        "'x','y','r'\n'1','50','2'\n'3','50','2'\n",
        "| x | y | r |\n|---|--:|---|\n| 1 | 50 | 2 |\n| 3 | 50 | 2 |\n",
    ] {
        assert_eq!(numbers(table, HALL, ""), numbers(TWO, HALL, ""), "{table}");
    }
}

#[test]
fn stray_quotes_and_separators_are_refused() {
    for (table, words) in [
        (
            "x,y,r,note\n1,1,1,pole\n3,1,1,\"\n5,1,1,\"\n",
            "takes in the rows below",
        ),
        (
            "x,y,r,note\n1,1,1,\"tall\n3,1,1,\n5,1,1,6\"\n",
            "takes in the rows below",
        ),
        ("x,y,r,note\n1,1,1,\"tall\n3,1,1,\n", "never closed"),
        ("x,y,r,\"note\n1,1,1,a\"\n3,1,1,\n", "takes in rows"),
        (
            "site,floor,x,y,r,height\n\",\",3,1,2,9\n",
            "lone quotation marks",
        ),
        ("x,y,r\n1,1,\"1\"5\n", "not a number"),
        (
            "site,floor,x,y,r,note\na,1,1,50,2,\nHall A, east,1,1,50,2,\n",
            "7 cells",
        ),
        ("site,floor,x,y,r,note\nHall A, east,1,1,50,2,\n", "7 cells"),
    ] {
        assert_refused(table, HALL, "", words);
    }
}

#[test]
fn a_second_byte_is_no_bar() {
    // ポ is 83 7C in Shift JIS.
    let table = b"name|id|x|y|r|note\n\x83\x7c\x81\x5b\x83\x8b|1|1|50|2|\n\x93\x8c|2|3|50|2|\n";
    assert_eq!(numbers(table, HALL, ""), numbers(TWO, HALL, ""));
    let latin = b"name|x|y|r\nCaf\xe9|1|50|2\nPr\xe9|3|50|2\n";
    assert_eq!(numbers(latin, HALL, ""), numbers(TWO, HALL, ""));
}

#[test]
fn columns_of_fixed_width_may_hold_blanks_or_nothing() {
    for table in [
        "ID NAME       ELEV X  Y  R\n-- ---------- ---- -- -- -\nA1 NORTH HILL      1  50 2\nA2 MILL       12   3  50 2\n",
        "SITE NAME   ELEV   X    Y   R\nNORTH HILL         1   50   2\nMÜHLE         12   3   50   2\n",
        "NAME        ELEV   X    Y   R\nNORTH HILL         1   50   2\nMILL          12   3   50   2\n",
    ] {
        assert_eq!(numbers(table, HALL, ""), numbers(TWO, HALL, ""), "{table}");
    }
}

#[test]
fn bad_rows_are_counted_or_listed() {
    let table = "x,y,r\n1,50,2\n,,2\n# 9,9,9\n2,2,big\n3,50,2\nTotal,100,4\n";
    assert_refused(table, HALL, "", "3 of 5 rows are bad; --skip-bad-rows");
    assert_eq!(numbers(table, HALL, "skip"), numbers(TWO, HALL, ""));
    let skipped = read(table, HALL, "skip").reading.skipped;
    assert_eq!(
        skipped.iter().map(|row| row.row).collect::<Vec<_>>(),
        [3, 4, 5, 7]
    );
    assert!(skipped[1].cause.contains("commented out") && skipped[2].cause.contains("`big`"));
    assert_refused("x,y\n1,1\n2,2\n", HALL, "skip", "all 2 rows are bad");
    assert!(has_note(
        &read("x,y,r,height\n1,1,5\n", HALL, ""),
        "fewer cells"
    ));

    let sites = collection(
        "",
        &[
            (r#""r":5"#, &point(10.0, 50.0)),
            (r#""name":"Gate""#, "null"),
        ],
    );
    assert_refused(&sites, FIELD, "", "feature 2 (Gate)");
    assert_eq!(
        read(&sites, FIELD, "skip").reading.skipped[0].place,
        "feature 2 (Gate)"
    );
}

#[test]
fn quoted_lines_may_straddle_the_parts_read_in_parallel() {
    let row = |number| format!("{number},1,2,\"a\n{}\nb\"\n", "long ".repeat(100));
    let table = "x,y,r,note\n".to_owned() + &(0..2_000).map(row).collect::<String>();
    assert_eq!(read(table, HALL, "").cover.shape_count(), 2_000);
}

#[test]
fn a_site_keeps_the_number_of_its_row() {
    let output = covercert(&[
        "verify",
        "-",
        "--region",
        HALL,
        "--removable",
        "--skip-bad-rows",
    ])
    .fed("x,y,r\n3,1,9\n,,1\n1,1,0.5\n");
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(report.contains("row 3"), "{report}");
}
