//! Re-proves a certificate's statement from the certificate alone.
//!
//! It searches for nothing and imports nothing from the prover: it reads the cover, replays the
//! recorded steps and hands them to the kernel.

pub(crate) mod format;
mod notation;

use std::fmt;

use rug::{Integer, Rational};
use serde::Serialize;

use crate::trusted::error::{excerpt, printable};
use crate::trusted::geometry::{Cover, Lattice, Region, Vec2};
use crate::trusted::kernel::{Cell, Fault, Hull, Kernel};
use crate::trusted::number::{Judge, Real, parse_rational};
use crate::{CoverFile, Error};
use format::{Certificate, Covered, FORMAT, Gap, Header, VERSION};
use notation::Values;

/// The largest certificate, in bytes.
pub const MAX_BYTES: usize = 32 << 20;

/// What a valid certificate proves. It displays as sentences.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// The region and the shapes, in words.
    pub subject: String,
    /// How many shapes must hold each point.
    pub k: usize,
    /// The shapes grown by this factor cover the region.
    pub covered_at: Option<String>,
    /// The density of that cover is at most this.
    pub density_bound: Option<String>,
    /// The shapes grown by this factor leave out the witness.
    pub gap_at: Option<String>,
    /// A point of the region.
    pub witness: Option<[String; 2]>,
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(String);

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}

impl From<Fault> for Rejection {
    fn from((Fault::Wrong(reason) | Fault::Unknown(reason)): Fault) -> Self {
        Self(reason)
    }
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self(format!("its cover cannot be read: {error}"))
    }
}

fn reject<T>(reason: impl Into<String>) -> Result<T, Rejection> {
    Err(Rejection(reason.into()))
}

/// Checks the bytes of a certificate file.
pub fn check(bytes: &[u8]) -> Result<Statement, Rejection> {
    let certificate = parse(bytes)?;
    let mut file = CoverFile::parse("the certificate's cover", &certificate.cover)?;
    file.set_all(
        certificate
            .set
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str())),
    )?;
    let cover = file.cover()?;
    let lattice = lattice(&cover.region, &certificate)?;
    if !(1..=64).contains(&certificate.k)
        || (certificate.covered.is_none() && certificate.gap.is_none())
    {
        return reject("it states nothing");
    }
    let kernel = |scale: &str| match number(scale)? {
        scale if scale > 0 => Ok(Kernel::new(
            &cover,
            lattice.as_ref(),
            &scale.into(),
            certificate.k,
        )),
        _ => reject("a scale must be positive"),
    };
    let mut judge = Judge::patient(320);
    if let Some(
        gap @ Gap {
            witness: [x, y], ..
        },
    ) = &certificate.gap
    {
        let witness = Vec2::new(number(x)?.into(), number(y)?.into());
        kernel(&gap.scale)?.check_witness(&witness, 0..cover.shape_count(), &mut judge)?;
    }
    if let Some(covered) = &certificate.covered {
        let density = cover.density() * Real::from(number(&covered.scale)?).square();
        if !judge.proves_at_most(&density, &number(&covered.density_bound)?.into()) {
            return reject("the density is not shown to be within its bound");
        }
        check_trees(covered, &cover, &mut kernel(&covered.scale)?, &mut judge)?;
    }
    let (covered_at, density_bound) = certificate
        .covered
        .map(|c| (c.scale, c.density_bound))
        .unzip();
    let (gap_at, witness) = certificate.gap.map(|gap| (gap.scale, gap.witness)).unzip();
    Ok(Statement {
        subject: subject(&file, &cover),
        k: certificate.k,
        covered_at,
        density_bound,
        gap_at,
        witness,
    })
}

fn parse(bytes: &[u8]) -> Result<Certificate, Rejection> {
    if bytes.len() > MAX_BYTES {
        return reject(format!("it is larger than {} MiB", MAX_BYTES >> 20));
    }
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let malformed = |cause: serde_json::Error| {
        let cause: String = printable(&cause.to_string()).chars().take(300).collect();
        Rejection(format!("it is not a whole certificate: {cause}"))
    };
    let header: Header = serde_json::from_slice(bytes).map_err(malformed)?;
    if header.format != FORMAT || header.version != VERSION {
        let found = format!(
            "version {} of `{}`",
            header.version,
            excerpt(&header.format)
        );
        return reject(format!(
            "it is {found}; this release reads version {VERSION} of `{FORMAT}`"
        ));
    }
    serde_json::from_slice(bytes).map_err(malformed)
}

fn number(text: &str) -> Result<Rational, Rejection> {
    parse_rational(text).map_err(Rejection)
}

fn lattice(region: &Region, certificate: &Certificate) -> Result<Option<Lattice>, Rejection> {
    let whole = |text: &String| {
        number(text)
            .ok()
            .filter(Rational::is_integer)
            .map(|n| n.into_numer_denom().0)
    };
    let row = |[a, b]: &[String; 2]| -> Option<[Integer; 2]> { Some([whole(a)?, whole(b)?]) };
    let lattice = match (region, &certificate.basis) {
        (Region::Polygon(_) | Region::Disc { .. }, None) => return Ok(None),
        (_, Some([first, second])) => row(first)
            .zip(row(second))
            .and_then(|(a, b)| Lattice::with_basis(region, [a, b])),
        (_, None) => None,
    };
    lattice
        .map(Some)
        .ok_or_else(|| Rejection("its basis does not span the region's periods".into()))
}

fn check_trees(
    covered: &Covered,
    cover: &Cover,
    kernel: &mut Kernel,
    judge: &mut Judge,
) -> Result<(), Rejection> {
    let cycles: Vec<_> = covered
        .parts
        .iter()
        .map(|part| &part.vertices[..])
        .collect();
    kernel.check_partition(&cycles, &covered.seams)?;
    let (values, vertices) = (Values::new(&covered.values, judge)?, kernel.vertices());
    for part in &covered.parts {
        let hull = match &cover.region {
            Region::Disc { center, radius } => Hull::Disc {
                center: center.clone(),
                radius: radius.clone(),
            },
            _ => Hull::Points(
                part.vertices
                    .iter()
                    .map(|&vertex| vertices[vertex].clone())
                    .collect(),
            ),
        };
        let [left, bottom, right, top] = part
            .bounds
            .each_ref()
            .map(|text| number(text).map(Real::from));
        let root = Cell::from_box(&[Vec2::new(left?, bottom?), Vec2::new(right?, top?)], judge)?;
        for side in root.sides() {
            hull.check_within(side, judge, "a part of the region reaches outside its box")?;
        }
        kernel.check_tree(
            &hull,
            root,
            part.tree.iter().map(|step| values.step(step)),
            judge,
        )?;
    }
    Ok(())
}

fn subject(file: &CoverFile, cover: &Cover) -> String {
    let name = file
        .field("name")
        .map_or(String::new(), |name| format!("\"{}\": ", excerpt(name)));
    let settings = file
        .settings()
        .iter()
        .map(|(name, value)| format!(", {name} = {}", excerpt(value)));
    format!(
        "{name}{}{}",
        cover.description(),
        settings.collect::<String>()
    )
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shapes = |scale: &str| match scale {
            "1" => "As written, the shapes".into(),
            _ => format!("Grown about their centroids by {scale}, the shapes"),
        };
        write!(out, "The cover is {}.", self.subject)?;
        if let (Some(scale), Some(bound)) = (&self.covered_at, &self.density_bound) {
            let times = if self.k > 1 {
                format!(" {} times", self.k)
            } else {
                String::new()
            };
            write!(
                out,
                "\n{} cover every point of the region{times}, with density at most {bound}.",
                shapes(scale)
            )?;
        }
        if let (Some(scale), Some([x, y])) = (&self.gap_at, &self.witness) {
            let fail = if self.k > 1 {
                format!("cover fewer than {} times", self.k)
            } else {
                "miss".into()
            };
            write!(
                out,
                "\n{} {fail} the point ({x}, {y}) of the region.",
                shapes(scale)
            )?;
        }
        Ok(())
    }
}
