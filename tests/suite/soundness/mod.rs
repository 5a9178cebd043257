//! Properties that an unsound verdict would break. `PROPTEST_CASES` raises the number of cases.

mod layout;
mod masts;
mod second_opinion;

use covercert::place::Scene;
use covercert::prove::{Bound, Verdict, bound, decide};
use covercert::{CoverFile, certify, check, integrate, overlay, sample};
use layout::{Layout, Region, View, layouts, views};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::k_fold;

fn seeded() -> ProptestConfig {
    let from_environment = |name| std::env::var(name).ok().and_then(|text| text.parse().ok());
    ProptestConfig {
        cases: from_environment("PROPTEST_CASES").unwrap_or(48),
        rng_seed: RngSeed::Fixed(from_environment("PROPTEST_RNG_SEED").unwrap_or(1).into()),
        max_shrink_iters: 200,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn any_layout() -> impl Strategy<Value = Layout> {
    prop_oneof![layouts(1), layouts(1000)]
}

fn verdict(file: &CoverFile, k: usize) -> Verdict {
    decide(&file.cover().unwrap(), &k_fold(k)).unwrap().verdict
}

fn scale(file: &CoverFile, k: usize) -> Bound {
    bound(&file.cover().unwrap(), 30, &k_fold(k))
        .unwrap()
        .unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_verdict_agrees_with_the_definitions(layout in any_layout(), k in 1..=2usize) {
        let file = layout.file(&View::default());
        let cover = file.cover().unwrap();
        let decision = decide(&cover, &k_fold(k)).unwrap();
        let scale = scale(&file, k).scale.to_f64();
        let need = sample::neediest_point(&Scene::new(&cover).unwrap(), k, 200, 7).unwrap().need;
        if let Some(witness) = &decision.witness {
            let point = witness.text().map(|part| part.parse().unwrap());
            prop_assert!(layout.region_holds(point) && layout.holders(point, 1.0 - 1e-9) < k);
            prop_assert!(scale >= 1.0 && decision.verdict == Verdict::Gap);
        } else {
            prop_assert_eq!(decision.verdict, Verdict::Covered);
            prop_assert!(scale < 1.0 + 1e-12 && need < scale + 1e-9);
        }
        for point in (0..17 * 17).map(|n| [f64::from(n % 17) / 4.0, f64::from(n / 17) / 4.0]) {
            prop_assert!(!layout.region_holds(point) || layout.holders(point, scale * (1.0 + 1e-9)) >= k);
        }
    }

    #[test]
    fn the_point_of_view_changes_nothing(layout in any_layout(), view in views()) {
        let [plain, seen] = [&View::default(), &view].map(|view| layout.file(view));
        prop_assert_eq!(verdict(&plain, 1), verdict(&seen, 1));
        prop_assert_eq!(&scale(&plain, 1).density_bound()[..25], &scale(&seen, 1).density_bound()[..25]);
        let [first, second] = [plain, seen].map(|file| integrate::density(&file.cover().unwrap(), 30).unwrap());
        prop_assert!((first.to_f64() / layout.density() - 1.0).abs() < 1e-13);
        prop_assert_eq!(first, second);
    }

    #[test]
    fn the_scale_parts_covers_from_hairline_gaps(layout in any_layout(), k in 1..=2usize) {
        let found = scale(&layout.file(&View::default()), k).scale;
        let grown = |grow: String| verdict(&layout.file(&View { grow, ..View::default() }), k);
        prop_assert_eq!(grown(found.lower()), Verdict::Gap);
        prop_assert_eq!(grown(found.upper()), Verdict::Covered);
        prop_assert_eq!(grown(format!("{}*(1 - 1e-12)", found.upper())), Verdict::Gap);
        prop_assert_eq!(grown(format!("{}*1.37", found.upper())), Verdict::Covered);
    }

    #[test]
    fn no_method_contradicts_another(mut layout in layouts(1000)) {
        layout.region = Region::Square;
        let file = layout.file(&View::default());
        let (cover, found) = (file.cover().unwrap(), covercert::verify(&file, 12, &k_fold(1)).unwrap());
        let scene = Scene::new(&cover).unwrap();
        let (ours, theirs) = (overlay::uncovered_share(&scene, 1, 720), second_opinion::uncovered_share(&layout));
        prop_assert!(ours.low <= theirs + 1e-6 && theirs <= ours.high + 5e-3, "{:?} {}", ours, theirs);
        let need = sample::neediest_point(&scene, 1, 2_000, 3).unwrap().need;
        match found.uncovered_area {
            Some(area) => prop_assert!(theirs > 0.0 && (area.to_f64() / 16.0 - ours.low).abs() < 2e-4 && (need > 1.0 || theirs < 1e-2)),
            None => prop_assert!(found.decision.verdict == Verdict::Covered && need <= 1.0 && ours.low < 1e-7),
        }
        let polygons = overlay::density(&scene, 64);
        prop_assert!(polygons.low < found.density.to_f64() && found.density.to_f64() < polygons.high);
    }

    #[test]
    fn sectors_on_one_apex_cover_no_more_than_apart((layout, k) in masts::masts(), more in 0..2usize) {
        // Only a table's sectors are joined, so its cover file is a second opinion.
        let (file, k) = (layout.to_file().unwrap(), (k - 1 + more).max(1));
        prop_assert_eq!(decide(&layout.cover, &k_fold(k)).unwrap().verdict, verdict(&file, k));
        let joined = bound(&layout.cover, 30, &k_fold(k)).unwrap().unwrap();
        prop_assert_eq!(&joined.density_bound()[..25], &scale(&file, k).density_bound()[..25]);
    }

    #[test]
    fn every_proof_has_a_certificate(layout in any_layout(), view in views(), k in 1..=2usize) {
        let (file, options) = (layout.file(&view), k_fold(k));
        let decision = decide(&file.cover().unwrap(), &options).unwrap();
        let certificate = certify::decision(&file, &decision, 30, &options).unwrap().unwrap();
        let statement = check::check(certificate.as_bytes()).unwrap();
        prop_assert_eq!(statement.gap_at.is_some(), decision.verdict == Verdict::Gap);
        let bound = scale(&file, k);
        let certificate = certify::bound(&file, &bound, &options).unwrap().unwrap();
        let stated: f64 = check::check(certificate.as_bytes()).unwrap().density_bound.unwrap().parse().unwrap();
        prop_assert!((stated / (layout.density() * bound.scale.to_f64().powi(2)) - 1.0).abs() < 1e-12);
    }
}
