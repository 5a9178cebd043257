//! Damaged files give an error or a layout, never a panic. `DAMAGE_CASES` raises the number of tries.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const SITES: [&str; 5] = [
    "Title\nname, x, y, range (m), az, fov\n,m,m,m,°,deg\n\"a, \"\"b\"\"\",1,1,2 km,90;NW,60\n# c\n'd',\"2,5\",1,3,,\n",
    "ID NAME   LAT        LON   R\n-- ------ ---------- ----- -\n1  é é    50°0'18\"N  10.5E 2\n",
    "SITE NAME  X  Y  R\nÄ b        1  1  2\nc             1  2\n",
    "wkt;r;unit\n\"SRID=4326;MULTIPOINT Z ((10 50 1), EMPTY)\";1;km\n",
    r#"{"elements":[{"type":"node","id":1,"lat":50,"lon":10,"tags":{"range":"2","a":{"é":1}}}]}"#,
];
const REGIONS: [&str; 4] = [
    "GEOMETRYCOLLECTION(POINT(1 1), MULTIPOLYGON(((0 0, 9 0, 9 9, 0 9), (1 1, 2 1, 2 2)), ((5 5, 12 5, 7 8))))",
    "name,wkt\né,\"POLYGON((0 0, 9 0, 9 9, 4 1e0))\"\n",
    r#"{"type":"Feature","id":1,"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9,1]]]}}"#,
    "<kml><Placemark><name>é</name><Point><coordinates>1,1</coordinates></Point></Placemark></kml>",
];

fn damaged(bytes: &[u8], random: &mut ChaCha8Rng) -> Vec<u8> {
    let mut damaged = bytes.to_vec();
    for _ in 0..random.random_range(1..4) {
        let [at, from] = [0; 2].map(|_| random.random_range(0..damaged.len()));
        match random.random_range(0..4) {
            0 => damaged[at] = random.random(),
            1 => damaged[at] = damaged[from],
            2 => damaged.insert(at, damaged[from]),
            _ => drop(damaged.remove(at)),
        }
    }
    damaged
}

#[test]
fn damage_is_met_without_a_panic() {
    let cases = std::env::var("DAMAGE_CASES").map_or(40, |count| count.parse().unwrap());
    let (random, mut refused) = (&mut ChaCha8Rng::seed_from_u64(1), 0);
    let shapefile = std::fs::read("tests/data/readers/feet.shp").unwrap();
    for _ in 0..cases {
        for sites in SITES {
            let region = "POLYGON((10 50, 10.01 50, 10 50.01))";
            refused += usize::from(attempt(damaged(sites.as_bytes(), random), region, "").is_err());
        }
        for region in REGIONS.map(str::as_bytes).into_iter().chain([&*shapefile]) {
            refused += usize::from(attempt("1 1 1", damaged(region, random), "").is_err());
        }
    }
    assert!((cases..9 * cases).contains(&refused), "{refused}");
}

#[cfg(feature = "gis")]
#[test]
fn so_is_damage_to_a_binary_file() {
    let cases = std::env::var("DAMAGE_CASES").map_or(40, |count| count.parse().unwrap());
    let (random, mut refused) = (&mut ChaCha8Rng::seed_from_u64(2), 0);
    for (name, flags) in [("sheets.xls", "layer Aside"), ("edited.gpkg", "")] {
        for _ in 0..cases {
            refused += usize::from(attempt(damaged(&file(name), random), HALL, flags).is_err());
        }
    }
    assert!((1..2 * cases).contains(&refused), "{refused}");
}
