//! Headings: understood, ignored and listed, or refused.

use super::*;

const DISC: &str = "x,y,r\n1,1,5\n";

#[test]
fn harmless_columns_are_listed() {
    let table = ",id,x,y,r,height,tilt,tilt_angle,vertical beamwidth,sector,wind direction,\n0,7,1,1,5,9,3,3,7,2,90,\n";
    assert_eq!(numbers(table, HALL, ""), numbers(DISC, HALL, ""));
    let reading = read(table, HALL, "").reading;
    let listed =
        "column 1, id, height, tilt, tilt_angle, vertical beamwidth, sector, wind direction";
    assert_eq!(reading.ignored.join(", "), listed);
    assert_eq!(reading.named_by.as_deref(), Some("id"));
}

#[test]
fn a_column_that_may_change_the_shapes_needs_a_word() {
    for heading in [
        "arc",
        "view",
        "coverage (°)",
        "HORIZANGLE",
        "angle_of_v",
        "Öffnungswinkel",
        "beam",
        "sweep (deg)",
        "sector_start",
        "facing",
        "pan",
        "dir",
        "orientation",
        "azimuth2",
        "azimuth_start",
        "min_range_night",
        "near range",
        "range_night",
        "epsg",
    ] {
        let table = format!("x,y,r,{heading}\n1,1,5,\n1,1,5,2\n");
        assert_refused(&table, HALL, "", &format!("--ignore \"{heading}\""));
        assert_refused(&table, HALL, "skip", "--ignore");
        assert_eq!(
            read(&table, HALL, &format!("ignore {heading}"))
                .reading
                .ignored,
            [heading]
        );
    }
    assert_refused(
        "lat,lon,lat_min,r\n50,10,30,5\n",
        FIELD,
        "",
        "part of a coordinate",
    );
    assert_refused(
        "lat,lon,lon_dir,r\n50,10,W,5\n",
        FIELD,
        "",
        "part of a coordinate",
    );
    assert_refused("lat,lon,datum,r\n50,10,NAD27,5\n", FIELD, "", "--crs");
    assert_refused("x,y,r,sector\n1,1,5,60°\n", HALL, "", "field of view");
    assert_refused("x,y,min_range\n1,1,5\n", HALL, "", "radius is missing");
    assert_refused(DISC, HALL, "ignore hight", "no column `hight`");
}

#[test]
fn such_a_column_passes_while_its_cells_change_nothing() {
    let disc = numbers(DISC, HALL, "");
    assert_eq!(
        numbers("x,y,r,min_range,arc,pan\n1,1,5,0,360,NA\n", HALL, ""),
        disc
    );
    assert_eq!(
        numbers("x,y,r,arc,pan\n1,1,5,30,40\n", HALL, "fov 360"),
        disc
    );
}

#[test]
fn a_view_angle_makes_a_sector() {
    let sector = numbers("x,y,r,azimuth,fov\n1,1,5,90,54\n", HALL, "");
    for heading in [
        "angle_of_view",
        "View Angle",
        "beam width",
        "AOV",
        "fovdeg",
        "3 dB beamwidth",
    ] {
        assert_eq!(
            numbers(format!("x,y,r,azimuth,{heading}\n1,1,5,90,54\n"), HALL, ""),
            sector
        );
        assert_refused(
            format!("x,y,r,{heading}\n1,1,5,54\n"),
            HALL,
            "",
            "--azimuth",
        );
    }
}

#[test]
fn openstreetmap_gives_a_direction_and_a_tilt() {
    let camera = collection(
        "",
        &[(
            r#""camera:direction":"NE","camera:angle":"20""#,
            &point(10.0, 50.0),
        )],
    );
    assert_refused(&camera, FIELD, "radius 90", "--fov");
    let table = "lon,lat,r,az,fov\n10,50,90,45,60\n";
    assert_eq!(
        numbers(&camera, FIELD, "radius 90; fov 60"),
        numbers(table, FIELD, "")
    );
}

#[test]
fn an_empty_name_picks_no_column() {
    let table = ",x,y,range\n500,1,1,8\n";
    assert_eq!(
        numbers(table, HALL, "column radius=; radius 5"),
        numbers(DISC, HALL, "")
    );
    assert_eq!(
        numbers(table, HALL, "ignore range; radius 5"),
        numbers(DISC, HALL, "")
    );
}

#[test]
fn a_unit_counts_anywhere_in_a_heading() {
    let table = |heading: &str| format!("lon,lat,{heading}\n10,50,1000\n");
    let metres = numbers("lon,lat,r\n10,50,304.8\n", FIELD, "");
    for heading in [
        "range_ft_max",
        "ft_range",
        "RANGEFT",
        "Range in feet",
        "radius [ft] max",
    ] {
        assert_eq!(numbers(table(heading), FIELD, ""), metres, "{heading}");
    }
    for heading in [
        "range (versts)",
        "range_furlongs",
        "range (x100 m)",
        "range_100m",
        "range_km2",
        "range [']",
    ] {
        assert_refused(table(heading), FIELD, "", "--unit");
        assert_eq!(numbers(table(heading), FIELD, "unit ft"), metres);
    }
    let titled = format!("All ranges in feet\n{}", table("range"));
    assert_refused(&titled, FIELD, "", "--unit ft");
    assert_eq!(numbers(&titled, FIELD, "unit ft"), metres);
    assert_refused(table("range_km_mi"), FIELD, "", "both `km` and `mi`");
}

#[test]
fn keys_that_differ_in_case_are_kept_apart() {
    let site = |properties| collection("", &[(properties, &point(10.0, 50.0))]);
    let both = site(r#""Range":5,"range":5000"#);
    assert_refused(&both, FIELD, "", "both `Range` and `range`");
    assert_eq!(
        numbers(&both, FIELD, "column radius=range"),
        numbers(site(r#""r":5000"#), FIELD, "")
    );
    assert_refused(
        site(r#""range":5,"range":5000"#),
        FIELD,
        "",
        "range (again)",
    );
    assert_refused(site(r#""r":5,"lens":{"arc":60}"#), FIELD, "", "lens.arc");
}

#[test]
fn holes_are_said_not_to_block_the_view() {
    let yard = "POLYGON((0 0, 6 0, 6 6, 0 6, 0 0), (2 2, 3 2, 3 3, 2 2))";
    let sector = "x,y,r,az,fov\n0,0,9,45,90\n";
    let noted = |sites, region| has_note(&read(sites, region, ""), "do not block");
    assert_eq!(
        [noted(sector, yard), noted(sector, HALL), noted(DISC, yard)],
        [true, false, true]
    );
}
