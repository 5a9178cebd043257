//! What a campaign found, and how to see it again.

use std::fmt;

use serde::Serialize;

use crate::family::claim::Failure;
use crate::trusted::error::printable;

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub name: String,
    /// `finding`, else `undecided` if any draw is, else `clean`.
    pub status: &'static str,
    pub seed: u64,
    /// The draws made, which under `--shard` are a part of the cases.
    pub draws: u64,
    pub varied: Vec<String>,
    pub findings: Vec<Finding>,
    /// Draws, and claims judged once, of which something could not be decided.
    pub undecided: Tally,
    /// Isolated places that describe no cover. Each was replaced by another draw.
    pub degenerate: Tally,
    /// Members too large to prove. Their claims were tested, and each was replaced.
    pub oversized: Tally,
}

#[derive(Debug, Serialize)]
pub(crate) struct Finding {
    pub cause: &'static str,
    /// `None` if the construction itself fails.
    pub claim: Option<String>,
    /// How many draws failed in this way.
    pub draws: u64,
    #[serde(flatten)]
    pub example: Example,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Tally {
    pub count: u64,
    pub example: Option<Example>,
}

/// One member, and what is to be seen there.
#[derive(Debug, Serialize)]
pub(crate) struct Example {
    /// Names, and the expressions to give to `--set`.
    pub parameters: serde_json::Map<String, serde_json::Value>,
    pub detail: String,
    pub reproduce: String,
}

impl Example {
    pub(super) fn new(cover: &str, settings: Vec<(String, String)>, detail: String) -> Self {
        let path = if cover.starts_with('-') && cover != "-" {
            format!("./{cover}")
        } else {
            cover.into()
        };
        let mut reproduce = format!("covercert verify {}", shell_word(&path));
        for (name, value) in &settings {
            reproduce += &format!(" --set {}", shell_word(&format!("{name}={value}")));
        }
        let parameters = settings
            .into_iter()
            .map(|(name, value)| (name, value.into()))
            .collect();
        Self {
            parameters,
            detail,
            reproduce,
        }
    }

    /// The parameters as "alpha = 30 deg, R = 2".
    pub fn values(&self) -> String {
        let pairs = self
            .parameters
            .iter()
            .map(|(name, value)| format!("{name} = {}", value.as_str().unwrap_or_default()));
        pairs.collect::<Vec<_>>().join(", ")
    }
}

fn shell_word(text: &str) -> String {
    match text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_-./=,:+".contains(c))
    {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

pub(super) fn cause_name(failure: Failure) -> &'static str {
    match failure {
        Failure::Gap => "gap",
        Failure::NoCover => "construction_undefined",
        Failure::DensityBelowOne => "density_below_one",
        Failure::Undefined => "formula_undefined",
        Failure::Differs => "value_differs",
        Failure::PastBound => "bound_broken",
        Failure::Beaten => "minimum_beaten",
        Failure::WrongTrend => "trend_broken",
        Failure::Structure => "structure_differs",
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Example {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "  {}\n  {}",
            printable(&self.detail),
            printable(&self.reproduce)
        )
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.findings.len() {
            0 => self.status.into(),
            count => counted(count as u64, "finding"),
        };
        write!(
            out,
            "{}: {verdict} after {}",
            printable(&self.name),
            counted(self.draws, "draw")
        )?;
        match self.varied.is_empty() {
            true => writeln!(
                out,
                ", as no parameter is free; give one a min and a max to vary it"
            )?,
            false => writeln!(out, " of {} (seed {})", self.varied.join(", "), self.seed)?,
        }
        for Finding {
            cause,
            claim,
            draws,
            example,
        } in &self.findings
        {
            let subject = claim.as_ref().map_or("the construction".into(), |name| {
                format!("claim \"{}\"", printable(name))
            });
            let often = if *draws == 0 {
                String::new()
            } else {
                format!(", in {}", counted(*draws, "draw"))
            };
            write!(
                out,
                "\n{subject}: {}{often}\n{example}",
                cause.replace('_', " ")
            )?;
        }
        for (tally, noun, fate) in [
            (&self.undecided, "draw", "could not be decided"),
            (
                &self.degenerate,
                "place",
                "described no cover, and others were drawn instead",
            ),
            (
                &self.oversized,
                "member",
                "had only the claims tested, and others were drawn instead",
            ),
        ] {
            if let Some(example) = &tally.example {
                write!(
                    out,
                    "\n{} {fate}. The first:\n{example}",
                    counted(tally.count, noun)
                )?;
            }
        }
        Ok(())
    }
}
