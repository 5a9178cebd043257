//! The same sheets from XlsxWriter, xlwt and odfpy; see `data/readers/make.py`.

use super::*;

const WORKBOOKS: [&str; 3] = ["sheets.xlsx", "sheets.xls", "sheets.ods"];

#[test]
fn a_sheet_reads_as_it_is_shown() {
    let sectors = "x,y,r,fov,az\n1,1,5,30,90\n2,1,5,30,90\n";
    for (sheet, region, same) in [
        ("Feet", FIELD, "lon,lat,r\n10,50,609.6\n"),
        ("Planar feet", HALL, "x,y,r\n1,1,5\n"),
        ("Merged", HALL, sectors),
        ("Two rows", HALL, sectors),
        ("Aside", HALL, "x,y,r\n1,1,5\n2,1,5\n"),
        (
            "Long",
            HALL,
            &("x,y,r\n".to_owned() + &"1,1.25,5\n".repeat(99)),
        ),
        ("Hidden", HALL, "x,y,r\n1,1,99\n"),
    ] {
        for name in WORKBOOKS {
            let flags = format!("layer {sheet}");
            assert_eq!(
                numbers(file(name), region, &flags),
                numbers(same, region, ""),
                "{name} {sheet}"
            );
        }
    }
}

#[test]
fn text_runs_on_across_records() {
    let flags = format!("layer Long; sites-where name={}", "Zażółć 98".repeat(9));
    for name in WORKBOOKS {
        assert_eq!(read(file(name), HALL, &flags).cover.shape_count(), 1);
    }
}

#[test]
fn a_date_or_an_uncomputed_formula_is_no_number() {
    for name in WORKBOOKS {
        assert_refused(
            file(name),
            HALL,
            "layer Date",
            "`2024-05-01` is not a number",
        );
        assert_refused(file(name), HALL, "layer Formula", "no stored value");
    }
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    assert_refused(file("hidden.xlsx"), HALL, "", "only where they are hidden");
    for name in WORKBOOKS {
        let offered = attempt(file(name), HALL, "").unwrap_err().to_string();
        assert!(
            offered.contains("`Long`") && !offered.contains("Hidden"),
            "{offered}"
        );
        assert!(
            read(file(name), HALL, "layer Hidden")
                .reading
                .format
                .contains("hidden sheet")
        );
    }
}
