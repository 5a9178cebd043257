//! The reports of `verify` and `bound`: the answer first, then how the files were read.

use rug::Float;

use super::figures::{Units, coordinate, percent, to_decimals};
use super::output::csv_text;
use super::text::Sheet;
use crate::family::claim::Status;
use crate::layout::Reading;
use crate::prove::Verdict;
use crate::report::{BoundFindings, Feature, Findings, GapSummary, Removable};
use crate::trusted::error::excerpt;
use crate::trusted::number::parse_decimal;

/// The most names in one line.
const NAMES_BESIDE_A_GAP: usize = 6;
const REMOVABLE_NAMES: usize = 40;

pub(super) fn listed(names: &[String], most: usize) -> String {
    let shown: Vec<_> = names.iter().take(most).map(|name| excerpt(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}

/// A factor very near 1 is easier to read as its excess.
fn factor_text(factor: &str) -> String {
    match parse_decimal(factor) {
        Ok(value) if factor.starts_with("1.000000") => {
            format!("1 + {:.6e}", Float::with_val(64, value - 1u32))
        }
        _ => factor.into(),
    }
}

impl Findings<'_> {
    /// The report that `verify` prints.
    pub fn text(&self) -> String {
        self.sheet(true).text()
    }

    /// The verdict and the share of each district, as CSV. Each figure is given by both its ends.
    pub fn features_as_csv(&self) -> String {
        let ends = ["covered_share", "region_area", "uncovered_area"]
            .map(|key| ["lower", "upper"].map(|end| format!("{key}_{end}")));
        let mut rows = vec![[&["name", "verdict"].map(String::from), ends.as_flattened()].concat()];
        for Feature {
            name,
            verdict,
            coverage,
        } in &self.features
        {
            let ends = coverage.as_ref().map(|found| {
                [
                    &found.covered_share,
                    &found.region_area,
                    &found.uncovered_area,
                ]
                .map(|figure| [figure.lower(), figure.upper()])
            });
            rows.push(
                [
                    &[name.clone(), verdict.to_string()],
                    ends.unwrap_or_default().as_flattened(),
                ]
                .concat(),
            );
        }
        csv_text(&rows)
    }

    /// A page shows the gaps and the districts apart, so it asks for no `lists`.
    pub(crate) fn sheet(&self, lists: bool) -> Sheet {
        let (mut sheet, units) = (Sheet::default(), Units::of(Some(self.run.input)));
        self.add_answer(&mut sheet, &units);
        if lists {
            self.add_gaps(&mut sheet, &units);
        }
        self.add_repair(&mut sheet, &units);
        if lists {
            self.add_features(&mut sheet, &units);
        }
        self.add_figures(&mut sheet);
        if let Some(removable) = &self.removable {
            self.add_removable(&mut sheet, removable);
        }
        if let Some(checked) = &self.cross_check {
            let [low, high] = checked.polygon_density;
            sheet.add("sampler", &checked.sampler);
            sheet.add("polygons", &checked.polygons);
            sheet.add("", format!("their density runs from {low:.6} to {high:.6}"));
            sheet.add(
                "proof",
                format!("{}; no method contradicts another", checked.proof),
            );
            if checked.on_ground == Some(false) {
                sheet.add("", "all three are about the plane layout, not the ground");
            }
        }
        sheet.add_subject(self.run.input);
        match self.out_of_reach {
            Some(count) if count == self.shapes => {
                sheet.add("note", "no shape reaches the region; are both in the same coordinates, x or longitude first?")
            }
            Some(count @ 1..) => sheet.add("", format!("{count} of them cannot reach the region")),
            _ => {}
        }
        if let Some(names @ [_, ..]) = self
            .sight
            .as_ref()
            .map(|sight| &sight.inside_walls_names[..])
        {
            let (count, names) = (names.len(), listed(names, REMOVABLE_NAMES));
            sheet.add(
                "walled in",
                format!("{count} of them, which see nothing: {names}"),
            );
            if self.reading.is_some() {
                sheet.add(
                    "",
                    "--snap DISTANCE moves such a site onto a face that is so near",
                );
            }
        }
        sheet.add_reading(self.run.input);
        sheet
    }

    fn add_answer(&self, sheet: &mut Sheet, units: &Units) {
        let (found, decision) = (&self.verification, &self.verification.decision);
        let (some, none) = match self.k {
            1 => ("a shape".into(), "no shape".into()),
            k => (
                format!("{k} shapes or more"),
                format!("fewer than {k} shapes"),
            ),
        };
        let meaning = match decision.verdict {
            Verdict::Covered => format!("every point of the region lies in {some}"),
            Verdict::Tight => format!(
                "the covering scale is within 1e-{} of 1, side unknown",
                self.run.options.tolerance_digits
            ),
            Verdict::Gap => format!("the witness lies in the region and in {none}"),
            Verdict::Undecided => "nothing is proved".into(),
        };
        let proviso = self
            .reading
            .filter(|_| decision.verdict != Verdict::Undecided);
        let proviso = proviso.map(Reading::proviso).unwrap_or_default();
        sheet.add(
            "verdict",
            format!("{}: {meaning}{proviso}", decision.verdict),
        );
        decision
            .reason
            .iter()
            .for_each(|reason| sheet.add("because", reason));
        if self.on_ground == Some(true) {
            sheet.add("", "this holds on the ground, by geodesic range on WGS 84");
        }
        if let Some(plane) = (self.plane_layout.as_ref())
            .filter(|plane| self.on_ground == Some(false) && plane.verdict() != Verdict::Undecided)
        {
            let verdict = plane.verdict();
            sheet.add(
                "",
                format!(
                    "the plane layout's verdict is `{verdict}`, which proves nothing of the ground"
                ),
            );
        }
        let Some((share, whole)) = found.covered_share.as_ref().zip(found.region_area.as_ref())
        else {
            return;
        };
        let left = found
            .uncovered_area
            .as_ref()
            .map(|area| format!(", leaving {}", units.area(area)));
        if left.is_some() || self.reading.is_some() {
            sheet.add(
                "covered",
                format!(
                    "{} of {}{}",
                    percent(share),
                    units.area(whole),
                    left.unwrap_or_default()
                ),
            );
        }
        if let Some(digits) = self
            .run
            .request
            .digits
            .filter(|_| decision.verdict == Verdict::Gap)
        {
            sheet.add("share", to_decimals(share, digits));
        }
    }

    pub(super) fn gap_words(&self, gap: &GapSummary, units: &Units) -> [String; 2] {
        let [x, y] = match (gap.needs_every_digit, self.on_ground) {
            (false, _) => gap.witness.map(coordinate),
            (true, None) => gap.exact_witness.text(),
            (true, Some(_)) => gap.witness.map(|part| part.to_string()),
        };
        let beside = match (&gap.sites[..], self.reading) {
            ([], _) | (_, None) => String::new(),
            (sites, _) if sites[0].parse::<u64>().is_ok() => {
                format!(", beside site {}", listed(sites, NAMES_BESIDE_A_GAP))
            }
            (sites, _) => format!(", beside {}", listed(sites, NAMES_BESIDE_A_GAP)),
        };
        let area = gap
            .area
            .as_ref()
            .map_or("an unmeasured area".into(), |area| units.area(area));
        [area, format!("at ({x}, {y}){beside}")]
    }

    fn add_gaps(&self, sheet: &mut Sheet, units: &Units) {
        let gaps = &self.run.gaps;
        if gaps.count() == 0 && self.gap_count.is_none() {
            return;
        }
        let more = match gaps.is_complete() {
            true => "",
            false => " found, and there may be more",
        };
        let largest = match gaps.count() > self.largest_gaps.len() {
            true => "; the largest:",
            false => "",
        };
        sheet.add("gaps", format!("{}{more}{largest}", gaps.count()));
        self.largest_gaps
            .iter()
            .for_each(|gap| sheet.add("", self.gap_words(gap, units).join(" ")));
    }

    fn add_repair(&self, sheet: &mut Sheet, units: &Units) {
        let word = if self.reading.is_some() {
            "range"
        } else {
            "radius"
        };
        let (found, has_gap) = (
            &self.verification,
            self.verification.decision.verdict == Verdict::Gap,
        );
        if let Some(needed) = self
            .radius_needed
            .as_ref()
            .filter(|_| has_gap || self.reading.is_some())
        {
            sheet.add(
                "needed",
                format!("a {word} of {} would cover", units.range(needed.hi())),
            );
        }
        if self
            .sight
            .as_ref()
            .is_some_and(|sight| sight.no_range_covers)
        {
            sheet.add(
                "needed",
                "more sites: no range would do, since some of the region is out of view",
            );
        }
        if let Some(factor) = &found.repair_factor {
            sheet.add(
                "repair",
                format!("grow every shape by {}", factor_text(factor)),
            );
        }
        if let Some([x, y]) = found
            .decision
            .witness
            .as_ref()
            .map(|witness| witness.text())
        {
            // On the ground, the witness is that of the largest gap.
            let is_fine = (self.largest_gaps.first()).is_some_and(|gap| gap.needs_every_digit);
            sheet.add(
                "witness",
                match self.witness_lon_lat {
                    Some([lon, lat]) if is_fine => {
                        format!("longitude {lon}, latitude {lat}; on the plane layout ({x}, {y})")
                    }
                    Some([lon, lat]) => format!(
                        "longitude {lon:.7}, latitude {lat:.7}; on the plane layout ({x}, {y})"
                    ),
                    None => format!("({x}, {y})"),
                },
            );
        }
    }

    /// The name, the verdict, the share and the area left of each district.
    pub(super) fn feature_rows(&self, units: &Units) -> Vec<[String; 4]> {
        let row = |feature: &Feature| {
            let (share, left) = feature
                .coverage
                .as_ref()
                .map_or_else(Default::default, |found| {
                    let left = (feature.verdict == Verdict::Gap)
                        .then(|| units.area(&found.uncovered_area));
                    (percent(&found.covered_share), left.unwrap_or_default())
                });
            [
                excerpt(&feature.name),
                feature.verdict.to_string(),
                share,
                left,
            ]
        };
        self.features.iter().map(row).collect()
    }

    fn add_features(&self, sheet: &mut Sheet, units: &Units) {
        let rows = self.feature_rows(units);
        let width = |column: usize| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0)
        };
        let (names, verdicts, shares) = (width(0), width(1), width(2));
        for (at, [name, verdict, share, left]) in rows.iter().enumerate() {
            let left = if left.is_empty() {
                String::new()
            } else {
                format!("  leaving {left}")
            };
            sheet.add(
                if at == 0 { "districts" } else { "" },
                format!("{name:names$}  {verdict:verdicts$}  {share:>shares$}{left}"),
            );
        }
    }

    fn add_figures(&self, sheet: &mut Sheet) {
        let found = &self.verification;
        let digits = self
            .run
            .request
            .digits
            .unwrap_or(if self.reading.is_some() { 4 } else { 30 });
        let density = to_decimals(&found.density, digits.min(found.density.decimals().max(1)));
        match self
            .sight
            .as_ref()
            .is_some_and(|sight| sight.density_within_region)
        {
            true => sheet.add(
                "density",
                format!("{density}, counting what each shape holds of the region"),
            ),
            false => sheet.add("density", to_decimals(&found.density, digits)),
        }
        if let Some(cost) = &found.shapes_per_length {
            sheet.add(
                "cost",
                format!("{} shapes per unit length", to_decimals(cost, digits)),
            );
        }
        for claim in &found.claims {
            let status = match claim.status {
                Status::Holds => "holds",
                Status::Refuted => "REFUTED",
                Status::Undecided => "undecided",
            };
            sheet.add(
                "claim",
                format!("{}: {status}, {}", claim.heading(), claim.detail),
            );
        }
    }

    fn add_removable(&self, sheet: &mut Sheet, removable: &Removable) {
        let names = |sites: &[usize]| {
            let near = sites
                .iter()
                .filter(|site| self.run.distant.binary_search(site).is_err());
            let names: Vec<_> = near.map(|&site| self.run.input.site_name(site)).collect();
            (!names.is_empty())
                .then(|| format!("{}: {}", names.len(), listed(&names, REMOVABLE_NAMES)))
        };
        let apart = if self.run.distant.is_empty() {
            ""
        } else {
            "; not counting those that cannot reach the region"
        };
        let found = names(&removable.shapes)
            .map_or("none".into(), |names| format!("each on its own, {names}"));
        sheet.add("removable", found + apart);
        names(&removable.undecided)
            .iter()
            .for_each(|names| sheet.add("", format!("undecided for {names}")));
    }
}

impl BoundFindings<'_> {
    /// The report that `bound` prints.
    pub fn text(&self) -> String {
        self.sheet().text()
    }

    pub(crate) fn sheet(&self) -> Sheet {
        let mut sheet = Sheet::default();
        if self.on_ground == Some(false) {
            sheet.add(
                "about",
                "the plane layout, not the ground; `verify` gives the range needed there",
            );
        }
        sheet.add("scale above", self.scale.lower());
        sheet.add("scale at most", self.scale.upper());
        sheet.add("density bound", &self.density_bound);
        self.radius_needed.iter().for_each(|radius| {
            sheet.add(
                "radius needed",
                format!("at most {} {}", radius.upper(), self.unit.unwrap_or("")).trim_end(),
            )
        });
        sheet.add(
            "k",
            format!("{}, the shapes that must hold each point", self.k),
        );
        sheet.add_subject(self.input);
        sheet.add_reading(self.input);
        sheet
    }
}
