//! Writes certificates, which [`check`](crate::check) re-proves.

use std::collections::HashMap;

use rug::{Integer, Rational};

use crate::prove::decimal::text::exact_text;
use crate::prove::sight::{self, Stage};
use crate::prove::{Bound, Covering, Decision, Options, Proof, Undecided};
use crate::trusted::check::Rejection;
use crate::trusted::check::format::{Certificate, Covered, FORMAT, Gap, Object, Part, VERSION};
use crate::trusted::geometry::Line;
use crate::trusted::kernel::Step;
use crate::trusted::number::Real;
use crate::{CoverFile, Error, Result};

/// The certificate of a verdict reached on `file` with these options. Its density bound has
/// `digits` decimals. The inner error is a budget that ran out.
///
/// ```
/// use covercert::{certify, check, prove};
///
/// let file = covercert::CoverFile::parse("square lattice", r#"
///     region = { kind = "plane", periods = [[1, 0], [0, 1]] }
///     disc = [{ center = [0, 0], radius = "sqrt(1/2)" }]
/// "#)?;
/// let options = prove::Options::default();
/// let decision = prove::decide(&file.cover()?, &options)?;
/// let certificate = certify::decision(&file, &decision, 4, &options)?.unwrap();
/// let statement = check::check(certificate.as_bytes()).unwrap();
/// assert_eq!(statement.covered_at.unwrap(), "1");
/// assert_eq!(statement.density_bound.unwrap(), "1.5708");
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn decision(
    file: &CoverFile,
    decision: &Decision,
    digits: u32,
    options: &Options,
) -> Result<std::result::Result<String, Undecided>> {
    let options = &options.for_file(file);
    options.validate(digits)?;
    let cover = file.cover()?;
    if let Some(stage) = Stage::of(&cover, None) {
        return sight::certificate(stage, file, options);
    }
    write(
        file,
        Proof::of_decision(&cover, decision, digits, options)?,
        options,
    )
}

/// The certificate of a bound found for `file` with these options.
pub fn bound(
    file: &CoverFile,
    bound: &Bound,
    options: &Options,
) -> Result<std::result::Result<String, Undecided>> {
    let options = &options.for_file(file);
    options.validate(0)?;
    write(
        file,
        Proof::of_bound(&file.cover()?, bound, options)?,
        options,
    )
}

fn write(
    file: &CoverFile,
    proof: std::result::Result<Proof, Undecided>,
    options: &Options,
) -> Result<std::result::Result<String, Undecided>> {
    let proof = match proof {
        Ok(proof) => proof,
        Err(cause) => return Ok(Err(cause)),
    };
    let certificate = Certificate {
        format: FORMAT.into(),
        version: VERSION,
        cover: file.text().into(),
        set: Object(file.settings().iter().cloned().collect()),
        k: options.k,
        basis: proof
            .basis
            .map(|basis| basis.map(|row| row.map(|count| count.to_string()))),
        gap: proof
            .gap
            .map(|(scale, witness)| Gap {
                scale: exact_text(&scale),
                witness: witness.text(),
            })
            .map(Object),
        covered: proof.covering.as_ref().map(covered).map(Object),
    };
    checked_text(&certificate, |text| {
        crate::trusted::check::replay(text).map(drop)
    })
    .map(Ok)
}

/// A certificate past one of the checker's limits would be worthless, so each is replayed.
pub(crate) fn checked_text(
    certificate: &impl serde::Serialize,
    replay: fn(&[u8]) -> std::result::Result<(), Rejection>,
) -> Result<String> {
    let refused = |cause: String| {
        Error::limit(format!(
            "no certificate can be written, as it would be rejected: {cause}"
        ))
    };
    let text = serde_json::to_string_pretty(certificate)
        .map_err(|cause| refused(cause.to_string()))?
        + "\n";
    replay(text.as_bytes()).map_err(|cause| refused(cause.to_string()))?;
    Ok(text)
}

fn covered(covering: &Covering) -> Covered {
    let mut values = Recipes::default();
    let parts = covering.trees.iter().map(|tree| {
        let [low, high] = &tree.root;
        Part {
            vertices: tree.cycle.clone(),
            bounds: [&low.x, &low.y, &high.x, &high.y]
                .map(|end| end.as_rational().map(exact_text).unwrap_or_default()),
            tree: tree
                .steps
                .iter()
                .map(|step| values.step(step).into())
                .collect(),
        }
    });
    Covered {
        scale: exact_text(&covering.scale),
        density_bound: exact_text(&covering.density_bound),
        seams: covering.seams.clone(),
        parts: parts.map(Object).collect(),
        values: values.recipes,
    }
}

/// Names the irrational numbers in cuts, each recipe once.
#[derive(Default)]
pub(crate) struct Recipes {
    /// How many values come before the first recipe.
    given: usize,
    pub recipes: Vec<Box<str>>,
    by_recipe: HashMap<String, String>,
    /// The proof outlives this table, so addresses stay distinct.
    by_address: HashMap<usize, String>,
}

impl Recipes {
    /// These values have the first names, and need no recipe.
    pub fn after(given: &[Real]) -> Self {
        let named = |(place, value): (usize, &Real)| (value.address(), format!("v{place}"));
        Self {
            given: given.len(),
            by_address: given.iter().enumerate().map(named).collect(),
            ..Self::default()
        }
    }

    pub fn step(&mut self, step: &Step) -> String {
        match step {
            Step::Cut(line) => format!("cut {}", self.line(line)),
            Step::Outside(line) => format!("out {}", self.line(line)),
            Step::Inside(names) => names.iter().fold("in".into(), |text, name| {
                format!(
                    "{text} {} {} {} {}",
                    name.shape, name.piece, name.offset[0], name.offset[1]
                )
            }),
        }
    }

    pub fn line(&mut self, line: &Line) -> String {
        let numbers = [&line.normal.x, &line.normal.y, &line.offset];
        let words = match numbers.map(Real::as_rational) {
            [Some(a), Some(b), Some(c)] => {
                let common = Integer::from(a.denom().lcm_ref(b.denom())).lcm(c.denom());
                [a, b, c].map(|part| Rational::from(part * &common).to_string())
            }
            _ => numbers.map(|number| self.word(number)),
        };
        words.join(" ")
    }

    pub fn word(&mut self, number: &Real) -> String {
        if let Some(known) = self.by_address.get(&number.address()) {
            return known.clone();
        }
        if let Some(value) = number.as_rational() {
            return value.to_string();
        }
        let operator = number.op().name();
        let recipe = number
            .op()
            .operands()
            .fold(operator.into(), |text, operand| {
                format!("{text} {}", self.word(operand))
            });
        let name = self.by_recipe.entry(recipe).or_insert_with_key(|recipe| {
            self.recipes.push(recipe.as_str().into());
            format!("v{}", self.given + self.recipes.len() - 1)
        });
        self.by_address.insert(number.address(), name.clone());
        name.clone()
    }
}
