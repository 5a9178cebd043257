//! Covers on a coarse grid, where outlines often touch and coincide: the prover, the sampler, the
//! bound and the certificate checker must tell one story.
#![no_main]

use std::fmt::Write;

use arbitrary::Arbitrary;
use covercert::place::Scene;
use covercert::prove::{Options, Verdict, bound, decide};
use covercert::{CoverFile, certify, check, sample};

#[derive(Arbitrary, Debug)]
struct Layout {
    region: Region,
    twice: bool,
    shapes: Vec<(Shape, u8, u8, u8)>,
}

#[derive(Arbitrary, Debug)]
enum Region {
    Plane { shear: u8 },
    Strip,
    Square,
    Room,
    Disc,
}

#[derive(Arbitrary, Debug)]
enum Shape {
    Disc,
    Ellipse { minor: u8, rotation: u8 },
    Sector { start: u8, angle: u8 },
}

impl Layout {
    fn to_toml(&self) -> String {
        let mut text = String::from("[region]\n");
        text += &match self.region {
            Region::Plane { shear } => {
                format!("kind = 'plane'\nperiods = [[4, 0], [{}, 4]]", shear % 12)
            }
            Region::Strip => "kind = 'strip'\nwidth = 4\nperiod = 4".into(),
            Region::Square => {
                "kind = 'polygon'\nvertices = [[0, 0], [4, 0], [4, 4], [0, 4]]".into()
            }
            Region::Room => {
                "kind = 'polygon'\nvertices = [[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]\n\
                             holes = [[[0, 1], [1, 1], [1, 2]]]"
                    .into()
            }
            Region::Disc => "kind = 'disc'\ncenter = [2, 2]\nradius = 2".into(),
        };
        for (shape, x, y, size) in self.shapes.iter().take(10) {
            let place = format!("[{}, {}]", i32::from(x % 7) - 1, i32::from(y % 7) - 1);
            let size = format!("'sqrt({})'", 1 + size % 25);
            let degrees = |steps: u8| format!("'{} deg'", 15 * u32::from(steps));
            let _ = match *shape {
                Shape::Disc => write!(text, "\n[[disc]]\ncenter = {place}\nradius = {size}"),
                Shape::Ellipse { minor, rotation } => write!(
                    text,
                    "\n[[ellipse]]\ncenter = {place}\nsemi_axes = [{size}, 'sqrt({})']\nrotation = {}",
                    1 + minor % 9,
                    degrees(rotation % 12)
                ),
                Shape::Sector { start, angle } => write!(
                    text,
                    "\n[[sector]]\napex = {place}\nradius = {size}\nstart = {}\nangle = {}",
                    degrees(start % 24),
                    degrees(1 + angle % 24)
                ),
            };
        }
        text
    }
}

libfuzzer_sys::fuzz_target!(|layout: Layout| {
    let mut options = Options::default();
    options.k = 1 + usize::from(layout.twice);
    if layout.shapes.len() < options.k {
        return;
    }
    let text = layout.to_toml();
    let story = format!("k = {}\n{text}", options.k);
    let file = CoverFile::parse("fuzz", &text).expect(&story);
    let cover = file.cover().expect(&story);
    let decision = decide(&cover, &options).expect(&story);
    let found = bound(&cover, 12, &options).expect(&story).expect(&story);
    let scale = found.scale.to_f64();
    let sampled = sample::neediest_point(&Scene::new(&cover).expect(&story), options.k, 50, 1);
    let need = sampled.expect(&story).need;
    match decision.verdict {
        Verdict::Gap => assert!(scale > 1.0 - 1e-11, "{story}"),
        Verdict::Covered => assert!(scale < 1.0 + 1e-11 && need < scale + 1e-9, "{story}"),
        Verdict::Tight => assert!((scale - 1.0).abs() < 1e-11 && need < 1.0 + 1e-9, "{story}"),
        _ => panic!("undecided: {story}"),
    }
    for certificate in [
        certify::decision(&file, &decision, 12, &options),
        certify::bound(&file, &found, &options),
    ] {
        check::check(certificate.expect(&story).expect(&story).as_bytes()).expect(&story);
    }
});
