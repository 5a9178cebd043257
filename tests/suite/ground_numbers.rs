//! Every number in a report on the ground, against GeographicLib's geodesics.

use covercert::prove::{Options, Verdict};
use covercert::read::table::{Layout, TableOptions};
use covercert::report::{self, Findings, Request};
use covercert::{Enclosure, Input};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic, PolygonArea, Winding};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::ground::box_area;

/// The points along each side of the grid that a region is sampled on.
const GRID: u32 = 90;
/// How far a share on that grid may be from the true one.
const GRID_ERROR: f64 = 0.01;

type LonLat = [f64; 2];

/// Lengths are in metres, and directions in compass degrees.
#[derive(Clone, Copy, Debug)]
enum Form {
    Disc { range: f64 },
    Sector { range: f64, azimuth: f64, fov: f64 },
    Ellipse { a: f64, b: f64, azimuth: f64 },
}

#[derive(Clone, Copy, Debug)]
struct Site {
    at: LonLat,
    form: Form,
}

/// A point by its distance and azimuth from a site.
#[derive(Clone, Copy)]
struct Polar {
    distance: f64,
    azimuth: f64,
}

impl Form {
    /// Whether it holds a point once it is grown about its centroid.
    fn holds(self, point: Polar, scale: f64) -> bool {
        let along_and_across = |axis: f64| {
            let (sin, cos) = (point.azimuth - axis).to_radians().sin_cos();
            [point.distance * cos, point.distance * sin]
        };
        match self {
            Self::Disc { range } => point.distance <= scale * range,
            Self::Ellipse { a, b, azimuth } => {
                let [along, across] = along_and_across(azimuth);
                (along / a).hypot(across / b) <= scale
            }
            Self::Sector {
                range,
                azimuth,
                fov,
            } => {
                let ([along, across], half) = (along_and_across(azimuth), fov.to_radians() / 2.0);
                let along = along + (scale - 1.0) * 2.0 * range * half.sin() / (3.0 * half);
                along.hypot(across) <= scale * range && across.abs().atan2(along) <= half
            }
        }
    }

    /// Its outline, clockwise, with this many steps to an arc and to an edge.
    fn outline(self, steps: u32) -> Vec<Polar> {
        let shares = (0..steps).map(|step| f64::from(step) / f64::from(steps));
        let polar = |distance, azimuth| Polar { distance, azimuth };
        match self {
            Self::Disc { range } => shares.map(|share| polar(range, 360.0 * share)).collect(),
            Self::Ellipse { a, b, azimuth } => shares
                .map(|share| (std::f64::consts::TAU * share).sin_cos())
                .map(|(sin, cos)| [a * cos, b * sin])
                .map(|[x, y]| polar(x.hypot(y), azimuth + y.atan2(x).to_degrees()))
                .collect(),
            Self::Sector {
                range,
                azimuth,
                fov,
            } => (shares.chain([1.0]))
                .map(|share| polar(range, azimuth + fov * (share - 0.5)))
                .chain([polar(0.0, 0.0)])
                .collect(),
        }
    }
}

impl Site {
    fn sees(&self, [lon, lat]: LonLat) -> Polar {
        let (distance, azimuth, _, _): (f64, f64, f64, f64) =
            Geodesic::wgs84().inverse(self.at[1], self.at[0], lat, lon);
        Polar { distance, azimuth }
    }

    /// That of inscribed geodesic polygons, extrapolated.
    fn area(&self) -> f64 {
        let globe = Geodesic::wgs84();
        let polygon = |steps| {
            let mut area = PolygonArea::new(&globe, Winding::Clockwise);
            for point in self.form.outline(steps) {
                let (lat, lon) =
                    globe.direct(self.at[1], self.at[0], point.azimuth, point.distance);
                area.add_point(lat, lon);
            }
            area.compute(false).1
        };
        (4.0 * polygon(1_024) - polygon(512)) / 3.0
    }

    fn row(&self) -> String {
        let [lon, lat] = self.at;
        match self.form {
            Form::Disc { range } => format!("{lon},{lat},{range},,,,\n"),
            Form::Sector {
                range,
                azimuth,
                fov,
            } => format!("{lon},{lat},{range},{fov},{azimuth},,\n"),
            Form::Ellipse { a, b, azimuth } => format!("{lon},{lat},,,{azimuth},{a},{b}\n"),
        }
    }
}

#[derive(Debug)]
struct Case {
    sites: Vec<Site>,
    /// West, south, east and north. Its districts are its southern and its northern half.
    corners: [f64; 4],
    k: usize,
}

/// A point of the region, as each site sees it, with the share of the region that it stands for.
struct Sample {
    seen: Vec<Polar>,
    weight: f64,
}

#[derive(Clone, Copy)]
struct Ends {
    lower: f64,
    upper: f64,
}

fn ends(enclosure: &Enclosure) -> Ends {
    Ends {
        lower: enclosure.lower().parse().unwrap(),
        upper: enclosure.upper().parse().unwrap(),
    }
}

impl Ends {
    fn hold(self, value: f64, error: f64) -> bool {
        self.lower - error <= value && value <= self.upper + error
    }
}

impl Case {
    fn new(corners: [f64; 4], sites: &[Site]) -> Self {
        let sites = sites.into();
        Self {
            sites,
            corners,
            k: 1,
        }
    }

    fn districts(&self) -> [[f64; 4]; 2] {
        let [west, south, east, north] = self.corners;
        let middle = 0.5 * (south + north);
        [[west, south, east, middle], [west, middle, east, north]]
    }

    fn input(&self) -> Input {
        let feature = |[west, south, east, north]: [f64; 4]| {
            // An edge longer than 180° may mean the other way round.
            let lons = [
                west,
                (2.0 * west + east) / 3.0,
                (west + 2.0 * east) / 3.0,
                east,
            ];
            let [below, above] = [south, north].map(|lat| lons.map(|lon| [lon, lat]));
            let ring: Vec<_> =
                (below.iter().chain(above.iter().rev()).chain(&below[..1])).collect();
            json!({ "type": "Feature", "properties": { "name": format!("from {south}") },
                    "geometry": { "type": "Polygon", "coordinates": [ring] } })
        };
        let region =
            json!({ "type": "FeatureCollection", "features": self.districts().map(feature) });
        let rows: String = self.sites.iter().map(Site::row).collect();
        let table = format!("lon,lat,radius,fov,azimuth,a,b\n{rows}");
        let mut options = TableOptions::default();
        options.by = Some("name".into());
        let layout = Layout::read(
            ("sites", table.into()),
            ("region", region.to_string().into()),
            &options,
        );
        Input::from_layout("sites", layout.unwrap())
    }

    fn verify<'a>(&self, input: &'a Input) -> Findings<'a> {
        let (mut request, mut options) = (Request::default(), Options::default());
        (request.gaps, request.removable, options.k) = (true, true, self.k);
        report::verify(input, &request, &options).unwrap()
    }

    fn seen(&self, point: LonLat) -> Vec<Polar> {
        self.sites.iter().map(|site| site.sees(point)).collect()
    }

    /// A grid over a box, with its edges and corners.
    fn samples(&self, corners @ [west, south, east, north]: [f64; 4]) -> Vec<Sample> {
        let share = |step: f64| (step / f64::from(GRID)).clamp(0.0, 1.0);
        let at = |x: f64, y: f64| {
            [
                west + (east - west) * share(x),
                south + (north - south) * share(y),
            ]
        };
        let sample = |number: u32| {
            let [x, y] = [number % (GRID + 1), number / (GRID + 1)].map(f64::from);
            let ([left, bottom], [right, top]) = (at(x - 0.5, y - 0.5), at(x + 0.5, y + 0.5));
            Sample {
                seen: self.seen(at(x, y)),
                weight: box_area([left, bottom, right, top]) / box_area(corners),
            }
        };
        (0..(GRID + 1).pow(2)).map(sample).collect()
    }

    fn depth(&self, seen: &[Polar], scale: f64) -> usize {
        let sites = self.sites.iter().zip(seen);
        sites
            .filter(|(site, seen)| site.form.holds(**seen, scale))
            .count()
    }

    fn covers(&self, samples: &[Sample], scale: f64) -> bool {
        (samples.iter()).all(|sample| self.depth(&sample.seen, scale) >= self.k)
    }

    fn is_in_gap(&self, [lon, lat]: LonLat) -> bool {
        let [west, south, east, north] = self.corners;
        (lon - west).rem_euclid(360.0) <= east - west
            && (south..=north).contains(&lat)
            && self.depth(&self.seen([lon, lat]), 1.0) < self.k
    }

    /// Checks every number of the report, and gives its JSON.
    fn checked(&self) -> Value {
        let input = self.input();
        let found = self.verify(&input);
        let (whole, samples) = (&found.verification, self.samples(self.corners));
        let verdict = whole.decision.verdict;
        assert_eq!(
            found.on_ground,
            Some(verdict != Verdict::Undecided),
            "{self:?}"
        );
        let (share, area) = (whole.covered_share.as_ref(), whole.region_area.as_ref());
        self.check_part(
            self.corners,
            &samples,
            verdict,
            share.unwrap(),
            area.unwrap(),
            whole.uncovered_area.as_ref(),
        );
        for (feature, corners) in found.features.iter().zip(self.districts()) {
            let part = feature.coverage.as_ref().unwrap();
            let (share, area) = (&part.covered_share, &part.region_area);
            self.check_part(
                corners,
                &self.samples(corners),
                feature.verdict,
                share,
                area,
                Some(&part.uncovered_area),
            );
        }
        let density = self.sites.iter().map(Site::area).sum::<f64>() / box_area(self.corners);
        assert!(
            ends(&whole.density).hold(density, 1e-6 * density),
            "{density} {self:?}"
        );
        self.check_growth(&found, &samples);
        self.check_sites(&found, &samples);
        if verdict == Verdict::Gap {
            self.check_gaps(&found);
        }
        serde_json::to_value(&found).unwrap()
    }

    fn check_part(
        &self,
        corners: [f64; 4],
        samples: &[Sample],
        verdict: Verdict,
        share: &Enclosure,
        area: &Enclosure,
        uncovered: Option<&Enclosure>,
    ) {
        let held = samples
            .iter()
            .filter(|sample| self.depth(&sample.seen, 1.0) >= self.k);
        let (sampled, whole) = (held.map(|sample| sample.weight).sum(), box_area(corners));
        assert!(ends(area).hold(whole, 1e-8 * whole), "{self:?}");
        assert!(
            ends(share).hold(sampled, GRID_ERROR),
            "{sampled} {share} {self:?}"
        );
        assert!(
            ends(share).upper - ends(share).lower < 0.02,
            "{share} {self:?}"
        );
        let left = (1.0 - sampled) * whole;
        assert!(
            uncovered.is_none_or(|area| ends(area).hold(left, GRID_ERROR * whole)),
            "{self:?}"
        );
        assert!(
            verdict != Verdict::Covered || self.covers(samples, 1.0),
            "{self:?}"
        );
        assert!(
            verdict != Verdict::Gap || ends(share).lower < 1.0,
            "{self:?}"
        );
    }

    fn check_growth(&self, found: &Findings, samples: &[Sample]) {
        if let Some(factor) = &found.verification.repair_factor {
            let factor: f64 = factor.parse().unwrap();
            assert!(self.covers(samples, factor), "{factor} {self:?}");
            assert!(
                factor < 1.25 || !self.covers(samples, 0.8 * factor),
                "{factor} {self:?}"
            );
        }
        if let (Some(needed), Form::Disc { range }) = (&found.radius_needed, self.sites[0].form) {
            let ([west, south, east, north], needed) = (self.corners, ends(needed));
            let step = 112e3 * (east - west).hypot(north - south) / f64::from(GRID);
            assert!(self.covers(samples, needed.upper / range), "{self:?}");
            assert!(
                !self.covers(samples, (needed.lower - step) / range),
                "{self:?}"
            );
        }
    }

    fn check_sites(&self, found: &Findings, samples: &[Sample]) {
        let held_by = |site: usize| {
            let form = self.sites[site].form;
            samples
                .iter()
                .filter(move |sample| form.holds(sample.seen[site], 1.0))
        };
        for &site in &found.removable.as_ref().unwrap().shapes {
            let is_spare = |sample: &Sample| self.depth(&sample.seen, 1.0) > self.k;
            assert!(held_by(site).all(is_spare), "{site} {self:?}");
        }
        let idle = (0..self.sites.len()).filter(|&site| held_by(site).count() == 0);
        assert!(found.out_of_reach.unwrap() <= idle.count(), "{self:?}");
    }

    fn check_gaps(&self, found: &Findings) {
        let uncovered = ends(found.verification.uncovered_area.as_ref().unwrap());
        assert!(self.is_in_gap(found.witness_lon_lat.unwrap()), "{self:?}");
        let text = found.text();
        let printed = |before: &str, between: &str, after: char| {
            let (lon, rest) = text
                .split_once(before)
                .unwrap()
                .1
                .split_once(between)
                .unwrap();
            [lon, rest.split_once(after).unwrap().0].map(|part| part.parse().unwrap())
        };
        assert!(
            self.is_in_gap(printed("  longitude ", ", latitude ", ';')),
            "{text}"
        );
        assert!(self.is_in_gap(printed(" at (", ", ", ')')), "{text}");
        assert_eq!(
            text.contains("there may be more"),
            !found.gaps_complete,
            "{text}"
        );
        let gaps: Value = serde_json::from_str(&found.gaps_as_geojson()).unwrap();
        assert_eq!(gaps["complete"], found.gaps_complete);
        let gaps = gaps["features"].as_array().unwrap();
        assert_eq!(Some(gaps.len()), found.gap_count);
        let areas: Vec<_> = gaps
            .iter()
            .map(|gap| self.checked_gap(gap, uncovered))
            .collect();
        assert!(areas.iter().map(|area| area.lower).sum::<f64>() <= uncovered.upper);
        let most: f64 = areas.iter().map(|area| area.upper).sum();
        assert!(!found.gaps_complete || most >= uncovered.lower, "{self:?}");
    }

    /// Checks one feature of the GeoJSON, and gives its area.
    fn checked_gap(&self, gap: &Value, uncovered: Ends) -> Ends {
        let own = &gap["properties"];
        let end = |end: &str| own["area_range"][end].as_str().unwrap().parse().unwrap();
        let area = Ends {
            lower: end("lower"),
            upper: end("upper"),
        };
        assert!(
            area.lower <= uncovered.lower && area.upper <= uncovered.upper,
            "{self:?}"
        );
        assert!(
            self.is_in_gap(serde_json::from_value(own["witness"].clone()).unwrap()),
            "{self:?}"
        );
        let is_sharp = area.upper - area.lower < 1e-3 * area.upper;
        if gap["geometry"]["type"] != "Polygon" || !is_sharp {
            return area;
        }
        let rings: Vec<Vec<LonLat>> =
            serde_json::from_value(gap["geometry"]["coordinates"].clone()).unwrap();
        let below = |edge: &[LonLat]| {
            box_area([
                edge[1][0],
                rings[0][0][1],
                edge[0][0],
                0.5 * (edge[0][1] + edge[1][1]),
            ])
        };
        let drawn: f64 = rings
            .iter()
            .flat_map(|ring| ring.windows(2).map(below))
            .sum();
        assert!(
            area.hold(drawn, 2e-3 * box_area(self.corners)),
            "{drawn} {own} {self:?}"
        );
        for name in own["sites"].as_array().unwrap() {
            let site = self.sites[name.as_str().unwrap().parse::<usize>().unwrap()];
            let is_near = |corner: &LonLat| site.form.holds(site.sees(*corner), 1.05);
            assert!(rings.iter().flatten().any(is_near), "{name} {self:?}");
        }
        area
    }
}

fn disc(at: LonLat, range: f64) -> Site {
    let form = Form::Disc { range };
    Site { at, form }
}

fn sector(at: LonLat, range: f64, azimuth: f64, fov: f64) -> Site {
    let form = Form::Sector {
        range,
        azimuth,
        fov,
    };
    Site { at, form }
}

fn ellipse(at: LonLat, a: f64, b: f64, azimuth: f64) -> Site {
    let form = Form::Ellipse { a, b, azimuth };
    Site { at, form }
}

fn number(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn every_number_agrees_with_geodesics_from_a_field_to_a_continent() {
    let mut random = ChaCha8Rng::seed_from_u64(20);
    let regions = [
        [8.0, 47.0, 8.004, 47.003],
        [179.8, -17.2, 180.3, -16.8],
        [20.0, 68.0, 30.0, 71.0],
        [-180.0, 86.0, 180.0, 90.0],
        [100.0, -90.0, 160.0, -75.0],
        [-125.0, 25.0, -65.0, 50.0],
    ];
    let (mut covered, mut repaired, mut removable) = (0, 0, 0);
    for round in 0..4 * regions.len() {
        let corners @ [west, south, east, north] = regions[round / 4];
        let size = box_area(corners).sqrt() * random.random_range(0.5..1.2);
        let site = |number: usize| {
            let lon = random.random_range(west..east);
            let at = [
                (lon + 180.0) % 360.0 - 180.0,
                random.random_range(south..north),
            ];
            let (range, azimuth) = (
                size * random.random_range(0.3..1.0),
                random.random_range(0.0..360.0),
            );
            match (round % 4, number % 3) {
                (0, _) => disc(at, 0.7 * size),
                (1, _) | (3, 0) => sector(at, range, azimuth, random.random_range(40.0..300.0)),
                (2, _) | (3, 1) => {
                    ellipse(at, range, range * random.random_range(0.2..0.9), azimuth)
                }
                _ => disc(at, range),
            }
        };
        let sites: Vec<_> = (0..6).map(site).collect();
        let k = 1 + usize::from(round % 5 == 4);
        let found = Case { sites, corners, k }.checked();
        assert_ne!(found["verdict"], "undecided", "round {round}");
        assert_eq!(
            found["verdict"] == "gap",
            found["repair_factor"].is_string(),
            "round {round}"
        );
        assert_eq!(found["removable"]["undecided"], json!([]), "round {round}");
        covered += usize::from(found["verdict"] == "covered");
        repaired += usize::from(found["repair_factor"].is_string());
        removable += found["removable"]["shapes"].as_array().unwrap().len();
    }
    assert!(
        covered > 0 && repaired > 12 && removable > 12,
        "{covered} {repaired} {removable}"
    );
}

#[test]
fn a_lone_shape_covers_its_own_geodesic_area() {
    let (corners, at) = ([9.0, 59.0, 11.0, 60.0], [10.1, 59.5]);
    for site in [
        sector(at, 3e4, 70.0, 100.0),
        sector(at, 3e4, 10.0, 300.0),
        ellipse(at, 4e4, 1e4, 25.0),
    ] {
        let found = Case::new(corners, &[site]).checked();
        let [lower, upper] = ["lower", "upper"].map(|end| number(&found["covered_share"][end]));
        let share = site.area() / box_area(corners);
        assert!(
            lower <= share && share <= upper && upper - lower < 2e-4,
            "{share} {found}"
        );
        assert_eq!(
            (&found["gap_count"], &found["gaps_complete"]),
            (&json!(1), &json!(true))
        );
    }
}

#[test]
fn the_repair_factor_is_that_of_the_ground() {
    // The corner (10, 55) needs 19.76069, where the plane layout needs only 19.72388.
    let site = ellipse([10.0, 45.0], 4e5, 4e4, 135.0);
    let found = Case::new([0.0, 45.0, 10.0, 55.0], &[site]).checked();
    assert!(
        (19.7606..19.77).contains(&number(&found["repair_factor"])),
        "{found}"
    );
}

#[test]
fn ranges_too_long_for_the_map_are_judged_by_geodesics() {
    // All of the first region is within 11,132 km.
    let (near, far) = ([60.0, -30.0, 100.0, 30.0], [120.0, -40.0, 175.0, 40.0]);
    for (corners, site, verdict) in [
        (near, disc([0.0, 0.0], 12e6), "covered"),
        (near, disc([0.0, 0.0], 11.2e6), "covered"),
        (near, disc([0.0, 0.0], 11.1e6), "gap"),
        (near, sector([0.0, 0.0], 12e6, 90.0, 100.0), "covered"),
        (near, ellipse([0.0, 0.0], 14e6, 12e6, 90.0), "covered"),
        (far, disc([0.0, 0.0], 19.6e6), "covered"),
        (far, disc([0.0, 0.0], 16e6), "gap"),
        (far, sector([0.0, 0.0], 17e6, 60.0, 70.0), "gap"),
        (
            [-180.0, -90.0, 180.0, 90.0],
            disc([30.0, 50.0], 15e6),
            "gap",
        ),
    ] {
        let found = Case::new(corners, &[site]).checked();
        assert_eq!(found["verdict"], verdict, "{site:?}");
    }
}

#[test]
fn a_shape_with_no_place_on_the_map_gives_no_gap_and_no_certificate() {
    let (corners, at) = ([60.0, -30.0, 140.0, 30.0], [0.0, 0.0]);
    // It reaches the farthest point, (140, 0), with nothing to spare.
    let range = disc(at, 0.0).sees([140.0, 0.0]).distance;
    let input = Case::new(corners, &[disc(at, range)]).input();
    let mut request = Request::default();
    (request.certificate, request.cross_check) = (true, true);
    let found = report::verify(&input, &request, &Options::default()).unwrap();
    assert_eq!(found.verification.decision.verdict, Verdict::Undecided);
    assert!(found.plane_layout.is_none() && found.largest_gaps.is_empty() && !found.gaps_complete);
    assert!(found.certificate.is_none() && found.cross_check.is_none());
    assert_eq!(found.unfinished.len(), 2);
}

#[test]
fn the_plane_layout_never_lends_its_verdict() {
    let (corners, at) = ([10.0, 50.0, 10.01, 50.01], [10.0, 50.0]);
    let range = disc(at, 0.0).sees([10.01, 50.01]).distance;
    let case = Case::new(corners, &[disc(at, range)]);
    let found = case.checked();
    assert_eq!(
        (&found["verdict"], &found["witness"]),
        (&json!("undecided"), &Value::Null)
    );
    assert_ne!(
        found["plane_layout"]["verdict"].as_str().unwrap(),
        "undecided"
    );
    let input = case.input();
    assert!(
        case.verify(&input)
            .page()
            .contains("<title>sites: undecided</title>")
    );
    let bound = report::bound(&input, &Request::default(), &Options::default());
    assert_eq!(bound.unwrap().unwrap().on_ground, Some(false));
}

#[test]
fn a_gap_beside_a_roughly_mapped_shape_is_listed() {
    let site = ellipse([-100.0, 40.0], 2e6, 1e5, 30.0);
    let found = Case::new([-125.0, 25.0, -65.0, 50.0], &[site]).checked();
    assert_eq!(found["largest_gaps"][0]["sites"], json!(["0"]));
    assert_eq!(found["gaps_complete"], false);
}

#[test]
fn a_site_is_removable_as_it_lies_on_the_ground() {
    // The second site is 100 km north of the first.
    let (first, second) = ([9.0, -5.0], [9.0, -4.095_687_803_927_405]);
    for (inner, removable) in [
        (disc(second, 99_900.0), json!([1])),
        (disc(second, 99_999.99), json!([1])),
        (disc(second, 100_000.1), json!([])),
        (sector(second, 99_900.0, 0.0, 90.0), json!([1])),
        (sector(second, 100_100.0, 0.0, 90.0), json!([])),
        (ellipse(second, 120_000.0, 50_000.0, 90.0), json!([1])),
        (sector(first, 200_000.0, 270.0, 90.0), json!([1])),
        (disc(first, 200_000.0), json!([0, 1])),
    ] {
        let found =
            Case::new([-10.0, -10.0, 10.0, 0.0], &[disc(first, 200_000.0), inner]).checked();
        assert_eq!(
            found["removable"],
            json!({ "shapes": removable, "undecided": [] }),
            "{inner:?}"
        );
    }
}

#[test]
fn a_gap_names_the_sector_of_a_mast_that_borders_it() {
    let mast = [0.0, 120.0, 240.0].map(|azimuth| sector([10.0, 50.0], 3e3, azimuth, 120.0));
    for k in [1, 2] {
        let sites = [&mast[..], &[disc([10.0, 50.0], 9e3)][..k - 1]].concat();
        // The region lies to the south-west, where only the third sector reaches.
        let corners = [9.95, 49.99, 9.99, 50.0];
        let found = Case { sites, corners, k }.checked();
        assert_eq!(found["largest_gaps"][0]["sites"], json!(["2"]), "{k}");
    }
}

#[test]
fn masts_with_sectors_of_several_ranges_cover_along_their_seams() {
    let ring = |range: f64, turn: f64| {
        [0.0, 120.0, 240.0].map(|azimuth| sector([10.0, 50.0], range, azimuth + turn, 120.0))
    };
    for turn in [0.0, 45.0] {
        let sites = [ring(9e3, 0.0), ring(1e3, turn), ring(8e3, turn)].concat();
        for (k, verdict) in [(1, "covered"), (2, "covered"), (3, "gap")] {
            let (sites, corners) = (sites.clone(), [9.953, 49.971, 10.04, 50.03]);
            assert_eq!(
                Case { sites, corners, k }.checked()["verdict"],
                verdict,
                "{turn} {k}"
            );
        }
    }
}

#[test]
fn a_camera_on_a_corner_covers_it_only_if_it_stands_exactly_there() {
    let verdict = |row: &str, region: &str| {
        let table = format!("lon,lat,range,azimuth,fov\n{row}\n");
        let region = format!("POLYGON(({region}))");
        let layout = Layout::read(
            ("sites", table.into()),
            ("yard", region.into()),
            &Default::default(),
        );
        let input = Input::from_layout("sites", layout.unwrap());
        let found = report::verify(&input, &Request::default(), &Options::default());
        found.unwrap().verification.decision.verdict
    };
    let yard = "10 50, 10.001 50, 10.001 50.001, 10 50.001, 10 50";
    let clockwise = "10 50, 10 50.001, 10.001 50.001, 10.001 50, 10 50";
    for region in [yard, clockwise] {
        assert_eq!(verdict("10,50,500,45,100", region), Verdict::Covered);
        assert_eq!(
            verdict("10,50,500,20,50\n10,50,500,70,50", region),
            Verdict::Covered
        );
        assert_eq!(verdict("10,50,500,45,89.9", region), Verdict::Gap);
        assert_eq!(verdict("10,50,500,225,280", region), Verdict::Gap);
        assert_ne!(
            verdict("10.00000000000000001,50,500,45,100", region),
            Verdict::Covered
        );
    }
    // The corner is a hundredth of a nanometre behind the camera.
    let longer = "9.9999999999999999 50, 10.001 50, 10.001 50.001, 10 50.001";
    assert_ne!(verdict("10,50,500,45,100", longer), Verdict::Covered);
    // A second polygon, 7 cm across, touches that corner from behind.
    let touched = format!("{yard})) POLYGON((10 50, 9.999999 50, 10 49.999999, 10 50");
    assert_eq!(verdict("10,50,500,45,100", &touched), Verdict::Gap);
}
