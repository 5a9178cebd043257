//! Results as a person reads them.

use rug::float::Round;
use rug::{Float, Rational};

use crate::Enclosure;
use crate::Verification;
use crate::family::claim::Status;
use crate::prove::gaps::Removable;
use crate::prove::{Options, Verdict};
use crate::report::{BoundFindings, Findings};
use crate::trusted::error::printable;
use crate::trusted::number::{decimal_text, parse_decimal, power_of_ten};

/// Labelled lines, with the values in a column.
#[derive(Default)]
pub(crate) struct Sheet(Vec<(String, String)>);

impl Sheet {
    /// What was read, and how.
    pub fn about(input: &crate::Input) -> Self {
        let mut sheet = Self::default();
        sheet.add(
            "cover",
            format!("{}: {}", input.name(), input.cover().description()),
        );
        if let Some(reading) = input.layout().map(|layout| &layout.reading) {
            for (label, text) in reading.lines() {
                sheet.add(label, text);
            }
        }
        sheet
    }

    pub fn add(&mut self, label: &str, value: impl AsRef<str>) {
        self.0.push((label.into(), printable(value.as_ref())));
    }

    /// Writes a file, and says so.
    pub fn write(&mut self, path: &std::path::Path, content: &str) -> crate::Result<()> {
        super::output::write_atomically(path, content)?;
        self.add("wrote", path.display().to_string());
        Ok(())
    }

    pub fn lines(&self) -> &[(String, String)] {
        &self.0
    }

    pub fn text(&self) -> String {
        let width = self.0.iter().map(|line| line.0.len()).max().unwrap_or(0);
        self.0
            .iter()
            .map(|(label, value)| format!("{label:width$}  {value}\n"))
            .collect()
    }

    pub fn add_verification(
        &mut self,
        found: &Verification,
        lon_lat: Option<[f64; 2]>,
        digits: u32,
        options: &Options,
    ) {
        let decision = &found.decision;
        let (some, none) = match options.k {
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
                options.tolerance_digits
            ),
            Verdict::Gap => format!("the witness lies in the region and in {none}"),
            Verdict::Undecided => "nothing is proved".into(),
        };
        self.add("verdict", format!("{}: {meaning}", decision.verdict));
        if let Some(reason) = &decision.reason {
            self.add("because", reason);
        }
        if let Some([x, y]) = decision.witness.as_ref().map(|witness| witness.text()) {
            let degrees = lon_lat.map(|place| {
                format!(
                    " in metres: longitude {:.7}, latitude {:.7}",
                    place[0], place[1]
                )
            });
            self.add(
                "witness",
                format!("({x}, {y}){}", degrees.unwrap_or_default()),
            );
        }
        if let Some(area) = &found.uncovered_area {
            let estimate = match *area.lo() > 0 {
                true => format!("an area of {} to {}", area.lower(), area.upper()),
                false => format!("an area below {:.2e}", Float::with_val(32, area.hi())),
            };
            self.add("uncovered", format!("{estimate}, estimated by polygons"));
        }
        if let Some(factor) = &found.repair_factor {
            self.add(
                "repair",
                format!("grow every shape by {}", factor_text(factor)),
            );
        }
        self.add("density", rounded(&found.density, digits));
        if let Some(cost) = &found.shapes_per_length {
            self.add(
                "cost",
                format!("{} shapes per unit length", rounded(cost, digits)),
            );
        }
        for claim in &found.claims {
            let status = match claim.status {
                Status::Holds => "holds",
                Status::Refuted => "REFUTED",
                Status::Undecided => "undecided",
            };
            self.add(
                "claim",
                format!("{}: {status}, {}", claim.name, claim.detail),
            );
        }
    }

    fn add_removable(&mut self, removable: &Removable) {
        let listed = |numbers: &[usize]| {
            let shown: Vec<_> = numbers.iter().take(40).map(usize::to_string).collect();
            let rest = if numbers.len() > shown.len() {
                ", … (--json lists all)"
            } else {
                ""
            };
            format!(
                "{} of the shapes, numbered from 0: {}{rest}",
                numbers.len(),
                shown.join(", ")
            )
        };
        match &removable.shapes[..] {
            [] => self.add("removable", "none"),
            shapes => self.add("removable", format!("each on its own, {}", listed(shapes))),
        }
        if !removable.undecided.is_empty() {
            self.add(
                "",
                format!("undecided for {}", listed(&removable.undecided)),
            );
        }
    }
}

impl Findings<'_> {
    /// The report that `verify` prints.
    pub fn text(&self) -> String {
        self.sheet().text()
    }

    pub(crate) fn sheet(&self) -> Sheet {
        let (run, mut sheet) = (&self.run, Sheet::about(self.run.input));
        sheet.add_verification(
            &self.verification,
            self.witness_lon_lat,
            run.request.decimals(),
            &run.options,
        );
        if self.verification.decision.witness.is_some()
            && self.reading.is_some()
            && run.scene.is_bare()
        {
            sheet.add("note", "no shape reaches the region; are both in the same coordinates, x or longitude first?");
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
        }
        self.removable
            .iter()
            .for_each(|removable| sheet.add_removable(removable));
        self.gap_count
            .iter()
            .for_each(|count| sheet.add("gaps", count.to_string()));
        sheet
    }
}

impl BoundFindings<'_> {
    /// The report that `bound` prints.
    pub fn text(&self) -> String {
        self.sheet().text()
    }

    pub(crate) fn sheet(&self) -> Sheet {
        let mut sheet = Sheet::about(self.input);
        sheet.add(
            "k",
            format!("{}, the shapes that must hold each point", self.k),
        );
        sheet.add("scale above", self.scale.lower());
        sheet.add("scale at most", self.scale.upper());
        sheet.add("density bound", &self.density_bound);
        sheet
    }
}

/// The middle of an enclosure to `digits` decimals, if that is within one unit of both ends.
fn rounded(enclosure: &Enclosure, digits: u32) -> String {
    if Rational::from(enclosure.hi() - enclosure.lo()) > power_of_ten(-(digits as i32)) {
        return format!("{} to {}", enclosure.lower(), enclosure.upper());
    }
    let middle = Rational::from(enclosure.lo() + enclosure.hi()) / 2u32;
    format!(
        "{} ± 1e-{digits}",
        decimal_text(&middle, digits, Round::Nearest)
    )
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
