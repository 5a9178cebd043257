//! Sectors between two bearings, and sea marks.

use super::*;

fn sectors(rows: &str) -> String {
    numbers(format!("x,y,r,az,fov\n{rows}"), HALL, "")
}

#[test]
fn two_bearings_bound_a_sector_clockwise() {
    let across_north = sectors("1,1,5,395,90\n");
    for headings in [
        "from,to",
        "azim_1,azim_2",
        "start azimuth,end azimuth",
        "bearing_from,bearing_to",
    ] {
        assert_eq!(
            numbers(format!("x,y,r,{headings}\n1,1,5,350,80\n"), HALL, ""),
            across_north
        );
    }
    assert_eq!(
        numbers(
            "x,y,r,p,q\n1,1,5,350,80\n",
            HALL,
            "column from=p; column to=q"
        ),
        across_north
    );
    let table = |cells: &str| format!("x,y,r,from,to\n1,1,5,{cells}\n");
    assert_eq!(
        numbers(table("NE,S"), HALL, ""),
        sectors("1,1,5,112.5,135\n")
    );
    assert_eq!(numbers(table("0,360"), HALL, ""), sectors("1,1,5,,\n"));
    assert_eq!(numbers(table("2019,2024"), HALL, ""), sectors("1,1,5,,\n"));
    assert_refused(table("90,90"), HALL, "", "bearings are equal");
    assert_refused(
        table("10,20\n1,1,5,10,"),
        HALL,
        "",
        "last bearing is missing",
    );
}

#[test]
fn a_direction_may_be_a_span() {
    let facing = |cell: &str, flags| {
        numbers(
            format!("x,y,r,camera:direction\n1,1,5,{cell}\n"),
            HALL,
            flags,
        )
    };
    assert_eq!(facing("230-290", ""), sectors("1,1,5,260,60\n"));
    assert_eq!(facing("NE-SE", ""), sectors("1,1,5,90,90\n"));
    assert_eq!(
        facing("10-20;90", "fov 45"),
        sectors("1,1,5,15,10\n1,1,5,90,45\n")
    );
    assert_eq!(facing("-30", "fov 45"), sectors("1,1,5,-30,45\n"));
    assert_eq!(facing("5e-1", "fov 45"), sectors("1,1,5,0.5,45\n"));
}

#[test]
fn lists_of_equal_length_go_together() {
    assert_eq!(
        sectors("1,1,5;6,0;90,30;60\n"),
        sectors("1,1,5,0,30\n1,1,6,90,60\n")
    );
    assert_refused(
        "x,y,r,az,fov\n1,1,5,0;90,30;60;90\n",
        HALL,
        "",
        "not a number",
    );
}

#[test]
fn a_light_shines_away_from_its_bearings_and_in_nautical_miles() {
    let light = |tags: &str| {
        let tags = tags.replace('~', "seamark:light:");
        numbers(collection("", &[(&tags, &point(10.0, 50.0))]), FIELD, "")
    };
    let plain = |rows: &str| numbers(format!("lon,lat,r,az,fov\n{rows}"), FIELD, "");
    let to_south_east = plain("10,50,9260,135,30\n");
    assert_eq!(
        light(r#""~range":"5","~radius":"0.2""#),
        plain("10,50,9260,,\n")
    );
    assert_eq!(
        light(r#""~range":"5","~sector_start":"300","~sector_end":"330""#),
        to_south_east
    );
    assert_eq!(
        light(r#""VALNMR":5,"SECTR1":300,"SECTR2":330"#),
        to_south_east
    );
    assert_eq!(
        light(
            r#""~1:range":5,"~1:sector_start":300,"~1:sector_end":330,"~2:range":1,"~2:colour":"red""#
        ),
        plain("10,50,9260,135,30\n10,50,1852,,\n")
    );
    let named = "column from=SECTR1; column to=SECTR2";
    let chart = "x,y,r,SECTR1,SECTR2\n1,1,5,300,330\n";
    assert_eq!(numbers(chart, HALL, named), sectors("1,1,5,315,30\n"));
    assert_eq!(assumed(chart, HALL, named), ["SECTR1"]);
}
