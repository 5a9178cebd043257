//! What a valid certificate proves, in enough detail to tell its cover from any other.

mod dimensions;
mod members;
mod sensors;
mod wording;

use std::fmt;

use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::family::proof::version_2;
use crate::prove::decimal::text::exact_text;
use crate::trusted::check::format::Header;
use crate::trusted::check::{Proved, Rejection, number, parse, replay, sight};
use crate::trusted::family;
use crate::{Cover, CoverFile, Enclosure};
pub use dimensions::{CongruenceClass, Dimension, Extent};
use dimensions::{congruence_classes, enclosed};
pub use members::{Members, ProvedClaim, Varied};
use wording::{listed, quoted, quoted_whole, shown};

/// Text lists this many congruence classes at most.
const MAX_LISTED: usize = 60;

/// What a valid certificate proves. It displays as sentences.
///
/// A rational is written as a plain decimal if it is one, and else as `p/q` in lowest terms.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// The region and the shapes, in words.
    pub subject: String,
    /// The region and its size.
    pub region: Extent,
    /// The shapes, of one period if they repeat, the largest first. Their dimensions include
    /// `grow`, but neither `covered_at` nor `gap_at`.
    pub classes: Vec<CongruenceClass>,
    /// The cover file's `grow`.
    pub grow: Option<Enclosure>,
    /// The parameters that have other values than in the cover file.
    pub set: Vec<Setting>,
    /// The SHA-256 of the cover file's text, in hexadecimal.
    pub cover_sha256: String,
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
    /// For a certificate of a whole family, its members, all of which cover. The region, the shapes
    /// and the values above are then those of one member.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<Members>,
}

/// A parameter that a certificate gives another value.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Setting {
    /// The parameter.
    pub name: String,
    /// The expression, as written.
    pub expression: String,
    /// Its value; an angle is in radians.
    pub value: Enclosure,
}

/// Checks the bytes of a certificate file.
///
/// ```
/// let certificate = r#"{
///     "format": "covercert certificate", "version": 1, "set": {}, "k": 1,
///     "cover": "region = { kind = 'disc', center = [0, 0], radius = 2 }\ndisc = [{ center = [0, 0], radius = 1 }]",
///     "gap": { "scale": "3/2", "witness": ["0", "1.75"] }
/// }"#;
/// let statement = covercert::check::check(certificate.as_bytes())?;
/// assert_eq!(statement.gap_at.as_deref(), Some("1.5"));
/// assert!(statement.to_string().contains("1 disc: radius 1"));
/// # Ok::<(), covercert::check::Rejection>(())
/// ```
pub fn check(bytes: &[u8]) -> Result<Statement, Rejection> {
    let header: Header = parse(bytes)?;
    let proved = match header.version {
        sight::VERSION => return Statement::of_sight(&sight::replay(bytes)?),
        _ if !header.is_of_a_family() => return Statement::new(&replay(bytes)?),
        version_2::VERSION => version_2::replay(bytes)?,
        _ => family::replay(bytes)?,
    };
    let (example, members) = (&proved.example, Members::new(&proved)?);
    let mut statement = Statement::of_cover(example, &example.cover()?, &proved.file, proved.k)?;
    (statement.covered_at, statement.family) = (Some("1".into()), Some(members));
    Ok(statement)
}

impl Statement {
    pub(crate) fn new(proved: &Proved) -> Result<Self, Rejection> {
        let Proved {
            certificate,
            file,
            cover,
            ..
        } = proved;
        let normal = |text: &String| number(text).map(|value| exact_text(&value));
        let covered = certificate.covered.as_ref().map(|covered| &covered.0);
        let gap = certificate.gap.as_ref().map(|gap| &gap.0);
        let witness = gap.map(|gap| gap.witness.each_ref().map(normal));
        Ok(Self {
            covered_at: covered.map(|c| normal(&c.scale)).transpose()?,
            density_bound: covered.map(|c| normal(&c.density_bound)).transpose()?,
            gap_at: gap.map(|gap| normal(&gap.scale)).transpose()?,
            witness: witness
                .map(|[x, y]| x.and_then(|x| Ok([x, y?])))
                .transpose()?,
            cover_sha256: format!("{:x}", Sha256::digest(&certificate.cover)),
            ..Self::of_cover(file, cover, file, certificate.k)?
        })
    }

    fn of_sight(proved: &sight::Proved) -> Result<Self, Rejection> {
        let sight::Proved {
            certificate,
            file,
            cover,
        } = proved;
        let normal = |text: &String| number(text).map(|value| exact_text(&value));
        let witness = certificate
            .witness
            .as_ref()
            .map(|point| point.each_ref().map(normal));
        Ok(Self {
            covered_at: certificate.covered.as_ref().map(|_| "1".into()),
            gap_at: witness.as_ref().map(|_| "1".into()),
            witness: witness
                .map(|[x, y]| x.and_then(|x| Ok([x, y?])))
                .transpose()?,
            cover_sha256: format!("{:x}", Sha256::digest(&certificate.cover)),
            ..Self::of_cover(file, cover, file, certificate.k)?
        })
    }

    /// Describes the cover of `member`, which is `file` or one of its family.
    fn of_cover(
        member: &CoverFile,
        cover: &Cover,
        file: &CoverFile,
        k: usize,
    ) -> Result<Self, Rejection> {
        let mut scope = member.scope(&[])?;
        let mut subject = cover.description();
        if let Some(name) = file.field("name") {
            subject = format!("{}: {subject}", quoted(name));
        }
        let mut set = Vec::new();
        for (name, expression) in file.settings().iter().cloned() {
            let value = enclosed(&scope.value(&name)?)?;
            subject += &format!(", {} = {}", quoted(&name).trim_matches('"'), shown(&value));
            set.push(Setting {
                name,
                expression,
                value,
            });
        }
        let grow = file.document().get("grow");
        Ok(Self {
            subject,
            region: Extent::of(&cover.region)?,
            classes: match &cover.sight {
                Some(sight) => sensors::classes(sight)?,
                None => congruence_classes(cover)?,
            },
            grow: grow
                .map(|item| enclosed(&scope.number(item)?))
                .transpose()?,
            set,
            cover_sha256: format!("{:x}", Sha256::digest(file.text())),
            k,
            covered_at: None,
            density_bound: None,
            gap_at: None,
            witness: None,
            family: None,
        })
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.family {
            Some(members) => write!(out, "{members}\nThat member is {}.", self.subject)?,
            None => write!(out, "The cover is {}.", self.subject)?,
        }
        let mut row = |label: &str, text: String| write!(out, "\n  {label:<8} {text}");
        let Extent { kind, dimensions } = &self.region;
        row("region", format!("{kind}: {}", listed(dimensions)))?;
        for (place, class) in self.classes.iter().take(MAX_LISTED).enumerate() {
            let CongruenceClass { kind, count, .. } = class;
            let plural = if *count == 1 { "" } else { "s" };
            let doubt = if class.proved {
                ""
            } else {
                " (alike to 60 digits; not proved congruent)"
            };
            let colon = if class.dimensions.is_empty() {
                ""
            } else {
                ": "
            };
            let text = format!(
                "{count} {kind}{plural}{colon}{}{doubt}",
                listed(&class.dimensions)
            );
            row(if place == 0 { "shapes" } else { "" }, text)?;
        }
        if let Some(more @ 1..) = self.classes.len().checked_sub(MAX_LISTED) {
            row("", format!("and {more} more classes, which --json lists"))?;
        }
        if let Some(grow) = &self.grow {
            row(
                "grow",
                format!("{}, included in those dimensions", shown(grow)),
            )?;
        }
        for Setting {
            name, expression, ..
        } in &self.set
        {
            row("set", quoted_whole(&format!("{name} = {expression}")))?;
        }
        row("k", self.k.to_string())?;
        row("sha256", self.cover_sha256.clone())?;
        let shapes = |scale: &str| match scale {
            "1" => "As written, the shapes".into(),
            _ => format!("Grown about their centroids by {scale}, the shapes"),
        };
        let (times, fail) = match self.k {
            1 => (String::new(), "miss".into()),
            k => (format!(" {k} times"), format!("cover fewer than {k} times")),
        };
        if let Some(members) = &self.family {
            write!(
                out,
                "\nAs written, the shapes of every member cover every point of its region{times}."
            )?;
            if let Some(aside) = &members.except {
                write!(out, "\nThat leaves aside {aside}.")?;
            }
            if !members.claims.is_empty() {
                write!(
                    out,
                    "\nEach of these claims speaks of some member, and holds:"
                )?;
            }
            for claim in &members.claims {
                write!(out, "\n  claim    {}", quoted_whole(&claim.statement))?;
            }
        }
        if let Some(scale) = self.covered_at.as_ref().filter(|_| self.family.is_none()) {
            let (shapes, bound) = (shapes(scale), self.density_bound.as_ref());
            let bound = bound.map_or(String::new(), |bound| {
                format!(", with density at most {bound}")
            });
            write!(
                out,
                "\n{shapes} cover every point of the region{times}{bound}."
            )?;
        }
        if let (Some(scale), Some([x, y])) = (&self.gap_at, &self.witness) {
            let shapes = shapes(scale);
            write!(out, "\n{shapes} {fail} the point ({x}, {y}) of the region.")?;
        }
        Ok(())
    }
}
