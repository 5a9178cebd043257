//! A layout over a box, and the check of each number in its report.

use covercert::prove::{Options, Verdict};
use covercert::read::table::{Layout, TableOptions};
use covercert::report::{self, Findings, Request};
use covercert::{Enclosure, Input};
use serde_json::{Value, json};

use super::sites::{Form, LonLat, Polar, Site};
use crate::ground::box_area;

/// The points along each side of the grid that a region is sampled on.
const GRID: u32 = 90;
/// How far a share on that grid may be from the true one.
const GRID_ERROR: f64 = 0.01;

#[derive(Debug)]
pub struct Case {
    pub sites: Vec<Site>,
    /// West, south, east and north. Its districts are its southern and its northern half.
    pub corners: [f64; 4],
    pub k: usize,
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
    pub fn new(corners: [f64; 4], sites: &[Site]) -> Self {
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

    pub fn input(&self) -> Input {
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

    pub fn verify<'a>(&self, input: &'a Input) -> Findings<'a> {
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
    pub fn checked(&self) -> Value {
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
