//! The commands. Each returns its JSON, its text and any file that it makes.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use covercert::optimize::{Objective, OptimizeOptions};
use covercert::prove::Monitor;
use covercert::report::{self, Request};
use covercert::search::{Class, Goal, SearchOptions};
use covercert::{CoverFile, draw, families};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::input::{Input, Source, table_options};
use crate::running::{Failure, parsed, proof_options, run};

type Answer = (String, String, Option<String>);

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("results hold only strings, numbers and lists")
}

/// The options of all commands. Each reads those that it has.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Choices {
    digits: Option<u32>,
    certificate: bool,
    gaps: bool,
    removable: bool,
    cross_check: bool,
    title: Option<String>,
    cells: bool,
    centers: bool,
    points: bool,
    ranges: Vec<[String; 3]>,
    seed: u64,
    cases: Option<u64>,
    free: bool,
    exact: bool,
    by_cost: bool,
    fixed: Vec<String>,
    restarts: u64,
    discs: Option<usize>,
    radius: Option<String>,
    class: String,
    discs_only: bool,
    starts: Option<u64>,
}

impl Choices {
    fn request(&self) -> Request {
        let mut request = Request::default();
        (request.digits, request.certificate, request.gaps) =
            (self.digits, self.certificate, self.gaps);
        (request.removable, request.cross_check) = (self.removable, self.cross_check);
        request
    }
}

type Borrowed<'a> = report::Findings<'a>;

self_cell::self_cell!(
    struct Owned {
        owner: Arc<covercert::Input>,
        #[not_covariant]
        dependent: Borrowed,
    }
);

/// What `verify` found, kept for the reports that are asked for later.
#[pyclass(frozen, module = "covercert._core")]
pub struct Findings(Arc<Owned>);

impl Findings {
    fn render<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&covercert::Input, &Borrowed) -> covercert::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let owned = self.0.clone();
        run(py, &Monitor::default(), move || {
            Ok(owned.with_dependent(|input, found| work(input, found))?)
        })
    }
}

#[pymethods]
impl Findings {
    fn answer(&self) -> Answer {
        self.0
            .with_dependent(|_, found| (json(found), found.text(), found.certificate.clone()))
    }

    fn unfinished(&self) -> Vec<(&'static str, String)> {
        self.0.with_dependent(|_, found| found.unfinished.clone())
    }

    fn geojson(&self, py: Python) -> PyResult<String> {
        self.render(py, |_, found| Ok(found.gaps_as_geojson()))
    }

    fn page(&self, py: Python) -> PyResult<String> {
        self.render(py, |_, found| Ok(found.page()))
    }

    fn svg(&self, py: Python, options: &str) -> PyResult<String> {
        let choices: Choices = parsed(options)?;
        self.render(py, move |input, found| {
            let mut style = draw::Style::default();
            style.title = choices.title.unwrap_or_else(|| input.name().into());
            (style.cells, style.centers, style.points) =
                (choices.cells, choices.centers, choices.points);
            found.svg(&style)
        })
    }
}

#[pyfunction]
pub fn verify(py: Python, input: &Input, options: &str) -> PyResult<Findings> {
    let (input, request, proof) = (
        input.0.clone(),
        parsed::<Choices>(options)?.request(),
        proof_options(options)?,
    );
    run(py, &proof.monitor.clone(), move || {
        Ok(Findings(
            Owned::try_new(input, |input| report::verify(input, &request, &proof))?.into(),
        ))
    })
}

/// Its file is the certificate, and the grown cover comes last.
#[pyfunction]
pub fn bound(py: Python, input: &Input, options: &str) -> PyResult<(Answer, Option<String>)> {
    let (input, request, proof) = (
        input.0.clone(),
        parsed::<Choices>(options)?.request(),
        proof_options(options)?,
    );
    run(py, &proof.monitor.clone(), move || {
        let found = report::bound(&input, &request, &proof)?
            .map_err(|cause| Failure::Undecided(cause.to_string()))?;
        let repaired = found.repaired().ok().map(|repaired| repaired.0);
        Ok(((json(&found), found.text(), found.certificate), repaired))
    })
}

#[pyfunction]
pub fn check(py: Python, certificate: Vec<u8>) -> PyResult<Answer> {
    run(py, &Monitor::default(), move || {
        let (found, text) = match covercert::check::check(&certificate) {
            Ok(statement) => (
                serde_json::json!({ "valid": true, "statement": statement }),
                format!("valid\n{statement}"),
            ),
            Err(reason) => (
                serde_json::json!({ "valid": false, "reason": reason.to_string() }),
                format!("rejected: {reason}"),
            ),
        };
        Ok((json(&found), text, None))
    })
}

#[pyfunction]
pub fn prove(py: Python, input: &Input, options: &str) -> PyResult<(Answer, Option<String>)> {
    let (input, choices, mut own) = (
        input.0.clone(),
        parsed::<Choices>(options)?,
        families::Options::default(),
    );
    own.proof = proof_options(options)?;
    run(py, &own.proof.monitor.clone(), move || {
        let mut file = input.to_file()?.into_owned();
        choices
            .ranges
            .iter()
            .try_for_each(|[name, min, max]| file.set_range(name, min, max))?;
        own.maps = true;
        let report = families::prove(&file, &own)?;
        let picture = report.svg(&file).ok();
        Ok(((json(&report), report.text(), report.certificate), picture))
    })
}

#[pyfunction]
pub fn fuzz(py: Python, input: &Input, options: &str) -> PyResult<Answer> {
    let (input, choices, mut own) = (
        input.0.clone(),
        parsed::<Choices>(options)?,
        covercert::fuzz::Options::default(),
    );
    (own.proof, own.seed, own.cases) = (
        proof_options(options)?,
        choices.seed,
        choices.cases.unwrap_or(own.cases),
    );
    run(py, &own.proof.monitor.clone(), move || {
        let report = covercert::fuzz::fuzz(&*input.to_file()?, &own)?;
        Ok((json(&report), report.text(), None))
    })
}

#[pyfunction]
pub fn optimize(py: Python, input: &Input, options: &str) -> PyResult<Answer> {
    let (input, choices, mut own) = (
        input.0.clone(),
        parsed::<Choices>(options)?,
        OptimizeOptions::default(),
    );
    (own.proof, own.seed, own.restarts) = (proof_options(options)?, choices.seed, choices.restarts);
    (own.free, own.exact, own.fixed) = (choices.free, choices.exact, choices.fixed);
    if choices.by_cost {
        own.objective = Objective::ShapesPerLength;
    }
    run(py, &own.proof.monitor.clone(), move || {
        let found = covercert::optimize(&*input.to_file()?, &own)?;
        Ok((
            json(&found),
            found.text()?,
            Some(found.cover.file.to_toml()),
        ))
    })
}

#[pyfunction]
#[pyo3(signature = (region, kept, options, table))]
pub fn search(
    py: Python,
    region: Option<&Source>,
    kept: Option<&Source>,
    options: &str,
    table: &str,
) -> PyResult<(Answer, Input)> {
    let (choices, mut own) = (parsed::<Choices>(options)?, SearchOptions::default());
    (own.proof, own.table) = (proof_options(options)?, table_options(table)?);
    (own.seed, own.starts) = (choices.seed, choices.starts);
    let goal = match (
        region.map(|region| region.0.clone()),
        choices.discs,
        choices.radius,
    ) {
        (Some(region), Some(discs), _) => Goal::LeastRadius { region, discs },
        (Some(region), _, Some(radius)) => Goal::Fewest {
            region,
            radius,
            kept: kept.map(|kept| kept.0.clone()),
        },
        _ => {
            let mut class = Class::parse(&choices.class).map_err(Failure::from)?;
            class.discs_only = choices.discs_only;
            Goal::LeastDensity(class)
        }
    };
    run(py, &own.proof.monitor.clone(), move || {
        let found = covercert::search(&goal, &own)?;
        Ok((
            (json(&found), found.text(), None),
            Input(found.cover.into()),
        ))
    })
}

#[pyfunction]
pub fn models() -> Vec<String> {
    CoverFile::model_names()
}

#[pyfunction]
pub fn write_picture(py: Python, path: PathBuf, svg: String) -> PyResult<()> {
    run(py, &Monitor::default(), move || {
        Ok(draw::write(&path, &svg)?)
    })
}

/// The command line. It returns the exit code.
#[pyfunction]
pub fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| covercert::cli::run_on(arguments))
}
