//! What the draws found, and how to see it again.

use serde::{Serialize, Serializer};

use crate::CoverFile;
use crate::family::claim::Failure;
use crate::prove::Options;

/// The result of [`fuzz`](super::fuzz). It serialises as `fuzz --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The file's name.
    pub name: String,
    /// How the run came out.
    pub status: Status,
    /// The seed of the draws.
    pub seed: u64,
    /// The draws made, which in a shard are a part of the cases.
    pub draws: u64,
    /// The parameters that varied.
    pub varied: Vec<String>,
    /// One for each claim and cause.
    pub findings: Vec<Finding>,
    /// Draws, and claims judged once, of which something could not be decided.
    pub undecided: Tally,
    /// Isolated places that describe no cover. Each was replaced by another draw.
    pub degenerate: Tally,
    /// Members too large to prove. Their claims were tested, and each was replaced.
    pub oversized: Tally,
}

/// How a run came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Every draw passed.
    Clean,
    /// A draw failed.
    Finding,
    /// None failed, but not all were decided.
    Undecided,
}

/// A proved failure, at the simplest values found for it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What fails.
    pub cause: Failure,
    /// `None` if the construction itself fails.
    pub claim: Option<String>,
    /// How many draws failed in this way.
    pub draws: u64,
    /// One of them.
    #[serde(flatten)]
    pub example: Example,
}

/// Draws of one sort.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// How many there were.
    pub count: u64,
    /// The first.
    pub example: Option<Example>,
}

/// One member, and what is to be seen there.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// Names, and the expressions to give to [`CoverFile::set`].
    #[serde(serialize_with = "as_map")]
    pub parameters: Vec<(String, String)>,
    /// What was found, in words.
    pub detail: String,
    /// A command line that shows it.
    pub reproduce: String,
}

fn as_map<S: Serializer>(pairs: &[(String, String)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl Tally {
    pub(super) fn add(&mut self, example: impl FnOnce() -> Example) {
        self.count += 1;
        self.example.get_or_insert_with(example);
    }
}

impl Example {
    /// The member of `file` that has these values beside the file's own settings, as seen under `options`.
    pub(crate) fn new(
        file: &CoverFile,
        values: Vec<(String, String)>,
        detail: String,
        options: &Options,
    ) -> Self {
        let (parameters, label) = ([&values, file.settings()].concat(), file.label());
        let folder = if label.starts_with('-') && label != "-" {
            "./"
        } else {
            ""
        };
        let mut reproduce = format!("covercert verify {}", shell_word(&[folder, label].concat()));
        for (name, value) in &parameters {
            reproduce += &format!(" --set {}", shell_word(&format!("{name}={value}")));
        }
        reproduce += &flags(options, file);
        Self {
            parameters,
            detail,
            reproduce,
        }
    }

    /// The parameters as "alpha = 30 deg, R = 2".
    pub(crate) fn values(&self) -> String {
        let pairs = self.parameters.iter();
        let pairs: Vec<_> = pairs
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        pairs.join(", ")
    }
}

/// The flags that can change a verdict, as far as they differ from the defaults.
fn flags(options: &Options, file: &CoverFile) -> String {
    let listed = |options: Options| {
        [
            format!(" --k {}", options.k),
            format!(" --tolerance 1e-{}", options.tolerance_digits),
            format!(" --max-bits {}", options.max_bits),
            format!(" --max-cells {}", options.max_cells),
        ]
    };
    let usual = listed(Options::default().for_file(file));
    (listed(options.for_file(file))
        .into_iter()
        .filter(|flag| !usual.contains(flag)))
    .collect()
}

fn shell_word(text: &str) -> String {
    match (text.chars()).all(|c| c.is_ascii_alphanumeric() || "_-./=,:+".contains(c)) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
