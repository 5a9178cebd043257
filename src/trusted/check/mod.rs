//! Re-proves a certificate's statement from the certificate alone.
//!
//! It searches for nothing and imports nothing from the prover: it reads the cover, replays the
//! recorded steps and hands them to the kernel.

pub(crate) mod format;
pub(crate) mod notation;
pub(crate) mod sight;

use std::collections::BTreeMap;
use std::fmt;

use rug::{Integer, Rational};
use serde::Deserialize;

use crate::trusted::error::{excerpt, printable};
use crate::trusted::geometry::{Cover, Lattice, Point, Region, Vec2};
use crate::trusted::kernel::{Cell, Fault, Kernel};
use crate::trusted::number::{Judge, Real, parse_rational};
use crate::{CoverFile, Error};
use format::{Certificate, Covered, FORMAT, Header, MAX_K, Object, Part, VERSION};
use notation::Values;

/// The largest certificate, in bytes.
pub const MAX_BYTES: usize = 32 << 20;

/// A certificate whose every statement has been proved of this cover.
pub(crate) struct Proved {
    pub certificate: Certificate,
    pub file: CoverFile,
    pub cover: Cover,
    pub lattice: Option<Lattice>,
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) String);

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

pub(crate) fn reject<T>(reason: impl Into<String>) -> Result<T, Rejection> {
    Err(Rejection(reason.into()))
}

/// Checks the bytes of a certificate file.
pub(crate) fn replay(bytes: &[u8]) -> Result<Proved, Rejection> {
    let Header { format, version } = parse(bytes)?;
    if format != FORMAT || version != VERSION {
        let format = excerpt(&format);
        return reject(format!(
            "it is version {version} of `{format}`; this release reads versions 1 to 4 of `{FORMAT}`"
        ));
    }
    let certificate: Certificate = parse(bytes)?;
    let Certificate {
        k,
        gap,
        covered,
        set,
        ..
    } = &certificate;
    let file = stated_file(&certificate.cover, &set.0)?;
    file.require_plain()?;
    let cover = file.cover()?;
    let lattice = lattice(&cover.region, &certificate)?;
    if !(1..=MAX_K).contains(k) || (covered.is_none() && gap.is_none()) {
        return reject("it states nothing");
    }
    let kernel = |scale: &str| match number(scale)? {
        scale if scale > 0 => Ok(Kernel::new(&cover, lattice.as_ref(), &scale.into(), *k)),
        _ => reject("a scale must be positive"),
    };
    let mut judge = Judge::patient(320);
    if let Some(Object(gap)) = gap {
        let [x, y] = &gap.witness;
        let witness = Vec2::new(number(x)?.into(), number(y)?.into());
        kernel(&gap.scale)?.check_witness(&witness, 0..cover.shape_count(), &mut judge)?;
    }
    if let Some(Object(covered)) = covered {
        let density = cover.density() * Real::from(number(&covered.scale)?).square();
        if !judge.proves_at_most(&density, &number(&covered.density_bound)?.into()) {
            return reject("the density is not shown to be within its bound");
        }
        check_trees(covered, &mut kernel(&covered.scale)?, &mut judge)?;
    }
    Ok(Proved {
        certificate,
        file,
        cover,
        lattice,
    })
}

/// The cover file that a certificate is about.
pub(crate) fn stated_file(
    text: &str,
    set: &BTreeMap<String, String>,
) -> Result<CoverFile, Rejection> {
    let mut file = CoverFile::parse("the certificate's cover", text)?;
    file.set_all(set.iter().map(|(name, value)| (&**name, &**value)))?;
    Ok(file)
}

/// Reads a whole file as one JSON object.
pub(crate) fn parse<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Rejection> {
    if bytes.len() > MAX_BYTES {
        return reject(format!("it is larger than {} MiB", MAX_BYTES >> 20));
    }
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let Object(parsed) = serde_json::from_slice(bytes).map_err(|cause| {
        let cause: String = printable(&cause.to_string()).chars().take(300).collect();
        Rejection(format!("it is not a whole certificate: {cause}"))
    })?;
    Ok(parsed)
}

pub(crate) fn number(text: &str) -> Result<Rational, Rejection> {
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

impl Part {
    /// The lower left and upper right corner of its box.
    pub(crate) fn root(&self) -> Result<[Point; 2], Rejection> {
        let [left, bottom, right, top] = self
            .bounds
            .each_ref()
            .map(|end| number(end).map(Real::from));
        Ok([Vec2::new(left?, bottom?), Vec2::new(right?, top?)])
    }
}

fn check_trees(covered: &Covered, kernel: &mut Kernel, judge: &mut Judge) -> Result<(), Rejection> {
    let cycles = covered.parts.iter().map(|part| &part.0.vertices[..]);
    kernel.check_partition(&cycles.collect::<Vec<_>>(), &covered.seams)?;
    let (values, vertices) = (
        Values::new(Vec::new(), &covered.values, judge)?,
        kernel.vertices(),
    );
    for Object(part) in &covered.parts {
        let hull = kernel.hull(part.vertices.iter().map(|&vertex| &vertices[vertex]));
        let root = Cell::from_box(&part.root()?, judge)?;
        for side in root.sides() {
            hull.check_within(side, judge, "a part of the region reaches outside its box")?;
        }
        let steps = part.tree.iter().map(|step| values.step(step));
        kernel.check_tree(&hull, root, steps, judge)?;
    }
    Ok(())
}
