//! Cells as people type them.

use super::*;

#[test]
fn a_range_may_carry_its_unit() {
    let plain = numbers("lon,lat,r\n10,50,2000\n10,50,152.4\n", FIELD, "");
    for table in [
        "lon,lat,range\n10,50,2 km\n10,50,500ft\n",
        "lon;lat;range_km\n１０;50;2\n10;50;152,4 m\n",
        "lon,lat,range,Unit of range\n10,50,2,km\n10,50,500 ft.,\n",
        "lon,lat,range\nlongitude,latitude,km\n10,50,2\n10,50,0.1524\n",
        "lon,lat,range,unit\n10,50,2,km\n10,50,500,Feet\n",
        "lon,lat,range\ndeg,°,[km]\n10,50,2\n10,50,0.1524\n",
        "lon lat range\ndegrees_east degrees_north km\n10 50 2\n10 50 0.1524\n",
    ] {
        assert_eq!(numbers(table, FIELD, ""), plain, "{table}");
    }
    assert_refused(
        "lon,lat,range\n10,50,2 km\n10,50,3\n",
        FIELD,
        "",
        "others are in km",
    );
    assert_refused("lon,lat,range\n10,50,2°\n", FIELD, "", "not a number");
    assert_refused(
        "lon,lat,range_m,unit\n10,50,2,km\n",
        FIELD,
        "",
        "both km and m",
    );
    assert_refused("x,y,range\n1,1,2 km\n", HALL, "", "name no unit");
}

#[test]
fn directions_may_be_compass_points_and_lists() {
    let table = |rows: &str| numbers(format!("x,y,r,fov,direction\n{rows}"), HALL, "");
    assert_eq!(
        table("1,1,5,60,NW\n1,1,5,60,south-south-east\n"),
        table("1,1,5,60,315\n1,1,5,60,157.5\n")
    );
    assert_eq!(
        table("1,1,5,60,90; W\n"),
        table("1,1,5,60,90\n1,1,5,60,270\n")
    );
    assert_eq!(table("1,1,5,60°,100 gon\n"), table("1,1,5,60,90\n"));
    for (cell, words) in [
        ("\"60,180,300\"", "within 720"),
        ("45-135", "not a number"),
        (";", "1 to 36"),
    ] {
        assert_refused(format!("x,y,r,fov,az\n1,1,5,60,{cell}\n"), HALL, "", words);
    }
}

#[test]
fn degrees_may_have_minutes_and_seconds() {
    let region = "POLYGON((-1 -34, 0 -34, 0 -33, -1 -34))";
    let table = |row: &str| format!("lat,lon,r\n{row},9\n");
    let plain = numbers(table("-33.505,-0.51"), region, "");
    for row in [
        "\"33°30'18\"\"S\",\"0°30'36\"\"W\"",
        "33°30'18\"S,0°30'36\"W",
        "S 33 30 18,W 000 30 36",
        "-33:30:18,-0:30:36",
        "33-30-18.0S,000-30-36.0W",
        "33° 30.3′ S,−0° 30.6′",
        "-33d30m18s,0d30m36sW",
        "33.505°S,0.51 W",
    ] {
        assert_eq!(numbers(table(row), region, ""), plain, "{row}");
    }
    for row in [
        "33°61'S,0",
        "-33.5S,0",
        "33.5W,0",
        "33.5°30',0",
        "33 30 18 5,0",
    ] {
        assert_refused(table(row), region, "", "not a number");
    }
}

#[test]
fn a_column_of_wkt_gives_the_places() {
    let degrees = numbers("lon,lat,r\n10.005,50.005,2000\n", FIELD, "");
    for table in [
        "WKT,name,range\n\"POINT (10.005 50.005)\",a,2000\n",
        "id;geom;range_km\n1;\"SRID=4326;POINT Z (10.005 50.005 7)\";2\n",
        "location\trange_km\nMULTIPOINT(10.005 50.005)\t2\n",
    ] {
        assert_eq!(numbers(table, FIELD, ""), degrees, "{table}");
    }
    assert_eq!(
        numbers("wkt,r\nPOINT(1 1),5\n", HALL, ""),
        numbers("1 1 5", HALL, "")
    );
    assert_refused(
        "wkt,r\n\"LINESTRING(1 1, 2 2)\",5\n",
        HALL,
        "",
        "must be a point",
    );
}
