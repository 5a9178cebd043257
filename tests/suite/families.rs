//! `prove`: families that cover, families with a narrow gap, and certificates that nearly pass.

use covercert::CoverFile;
use covercert::check::check;
use covercert::claim::Status;
use covercert::families::{Options, Report, Verdict, prove};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::common::{Finish, covercert};

const SQUARE: &str = "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }";
const T: &str = "parameters = { t = { value = 0.3, min = 0, max = 1 } }";

/// Rectangular lattices, tight unless `EXTRA` is replaced.
const LATTICE: &str = "
    parameters = { a = { value = 1.5, min = 1, max = 2 }, b = { value = 1.25, min = 1, max = 2 } }
    region = { kind = 'plane', periods = [['a', 0], [0, 'b']] }
    disc = [{ center = [0, 0], radius = 'sqrt(a^2 + b^2)/2 EXTRA' }]";
/// Half turns of a sector over a triangle of a strip.
const SECTORS: &str = "
    parameters = { a = { value = 1.5, min = 1, max = 2 }, b = { value = 1.25, min = 1, max = 2 } }
    region = { kind = 'strip', width = 'b', period = 'a' }
    [[sector]]
    apex = [0, 0]
    radius = 'sqrt(a^2 + b^2) EXTRA'
    start = 0
    angle = '90 deg'";

fn parsed(text: &str) -> CoverFile {
    CoverFile::parse("family.toml", &text.replace("EXTRA", "")).unwrap()
}

fn report(text: &str) -> Report {
    let mut options = Options::default();
    options.max_boxes = 40;
    prove(&parsed(text), &options).unwrap()
}

/// The family's certificate, which passes.
#[track_caller]
fn certificate(text: &str) -> Value {
    let report = report(text);
    assert_eq!(
        (report.verdict, report.share),
        (Verdict::Proved, 1.0),
        "{report:?}"
    );
    let certificate = report.certificate.unwrap();
    check(certificate.as_bytes()).unwrap();
    serde_json::from_str(&certificate).unwrap()
}

fn one_disc(parameters: &str, radius: &str) -> String {
    format!("{parameters}\n{SQUARE}\ndisc = [{{ center = [0.5, 0.5], radius = '{radius}' }}]")
}

#[test]
fn each_kind_of_region_and_shape_is_proved() {
    for family in [
        LATTICE,
        SECTORS,
        "parameters = { n = { value = 2, min = 1, max = 3, integer = true }, w = { value = 2, min = 1, max = 5 } }
         region = { kind = 'polygon', vertices = [[0, 0], ['w', 0], ['w', 1], [0, 1]] }
         disc = [{ center = ['w/n/2', 0.5], radius = 'sqrt(1 + (w/n)^2)/2', translate = { by = ['w/n', 0], copies = 'n' } }]",
        "parameters = { w = { value = 2, min = 1, max = 3 } }
         region = { kind = 'polygon', vertices = [[0, 0], ['w', 0], ['w', 1], [0, 1]] }
         disc = [{ center = [0.5, 0.5], radius = 'sqrt(1/2)', translate = { by = [1, 0], copies = 'ceil(w)' } }]",
        "parameters = { t = { value = 0, min = '0 deg', max = '40 deg' } }
         region = { kind = 'disc', center = [0, 0], radius = 1 }
         disc = [{ center = ['cos(t)/2', 'sin(t)/2'], radius = 'sqrt(3)/2', rotate = { about = [0, 0], copies = 3 } }]",
        "k = 2
         parameters = { a = { value = 1, min = 1, max = 1.5 } }
         region = { kind = 'strip', width = 1, period = 'a' }
         disc = [{ center = [0, 0.5], radius = 'sqrt(a^2 + 1/4)' }]",
        "parameters = { w = { value = 1, min = 1, max = 4 } }
         region = { kind = 'plane', periods = [['w', 0], [0, 1]] }
         ellipse = [{ center = [0, 0], semi_axes = ['w/sqrt(2)', '1/sqrt(2)'] }]",
        "parameters = { x = { value = 0, min = -0.05, max = 0.05 }, turn = { value = 0, min = '-3 deg', max = '3 deg' } }
         region = { kind = 'polygon', vertices = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]] }
         sector = [{ apex = ['x - 0.3', -0.3], radius = 2.2, start = 'turn', angle = '90 deg' }]
         disc = [{ center = [1.6, '0.5 + x'], radius = 0.9 }, { center = [0.5, 1.6], radius = 0.9 }]",
        "parameters = { n = { value = 2, min = 2, max = 3, integer = true } }
         region = { kind = 'disc', center = [0, 0], radius = 1 }
         sector = [{ apex = [0, 0], radius = 1, start = 0, angle = '2*pi/n', rotate = { about = [0, 0], copies = 'n' } }]",
    ] {
        assert_eq!(certificate(family)["version"], 3);
    }
}

#[test]
fn models_are_proved_with_their_formulas() {
    for name in ["m2", "m3-s", "sb-3", "a-3"] {
        let report = prove(&CoverFile::model(name).unwrap(), &Options::default()).unwrap();
        assert_eq!(report.verdict, Verdict::Proved, "{name}");
        let density = &report.claims[0];
        assert_eq!(
            (&*density.name, density.status),
            ("density", Status::Holds),
            "{name}"
        );
    }
}

#[test]
fn a_margin_may_vanish_along_a_requirement_a_kink_or_a_line() {
    let two = "parameters = { x = { value = 0.3, min = 0, max = 1 }, y = { value = 1, min = 0.1, max = 1 } }";
    for family in [
        format!(
            "require = 'x*(1 - x) <= y^2'\n{two}
             define = {{ R = 'sqrt((x^2 + y^2)*((1 - x)^2 + y^2))/(2*y)' }}
             region = {{ kind = 'polygon', vertices = [[0, 0], [1, 0], ['x', 'y']] }}
             disc = [{{ center = [0, 0], radius = 'R' }}, {{ center = [1, 0], radius = 'R' }}, {{ center = ['x', 'y'], radius = 'R' }}]"
        ),
        format!("{two}\n{SQUARE}\ndisc = [{{ center = ['x', 'y'], radius = 'sqrt(max(x, 1 - x)^2 + max(y, 1 - y)^2)' }}]"),
        one_disc(two, "sqrt(1/2 + x^2 + y^2 - 2*x*y)"),
        "parameters = { a = { value = '100 deg', min = '10 deg', max = '350 deg' } }
         region = { kind = 'disc', center = [0, 0], radius = 1 }
         sector = [{ apex = [0, 0], radius = 1, start = 0, angle = 'a' }, { apex = [0, 0], radius = 1, start = 'a', angle = '2*pi - a' }]".into(),
    ] {
        let report = prove(&parsed(&family), &Options::default()).unwrap();
        assert_eq!(report.verdict, Verdict::Proved, "{family}");
    }
}

#[test]
fn a_gap_in_a_twofold_cover_is_not_called_bare() {
    let found = report(&format!("k = 2\n{}", one_disc(T, "1 + t")))
        .counterexample
        .unwrap();
    assert!(
        found.detail.starts_with("fewer than 2 shapes hold"),
        "{}",
        found.detail
    );
}

#[test]
fn images_that_meet_at_one_member_keep_a_density_formula_from_holding() {
    let family = |least: &str| {
        format!(
            "parameters = {{ t = {{ value = 0.3, min = {least}, max = 0.4 }} }}
             region = {{ kind = 'plane', periods = [[1, 0], [0, 1]] }}
             disc = [{{ center = ['t', 0], radius = 1, rotate = {{ about = [0, 0], copies = 2 }} }}]
             claim = [{{ quantity = 'density', formula = '2*pi' }}]"
        )
    };
    assert_eq!(report(&family("0.1")).claims[0].status, Status::Holds);
    for least in ["0", "-0.6"] {
        assert_ne!(report(&family(least)).claims[0].status, Status::Holds);
    }
}

#[test]
fn a_gap_in_a_window_1e_12_wide_is_never_proved() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(13);
    for family in [LATTICE, SECTORS] {
        let mut inside = || format!("{:.13}", random.random_range(1.0..2.0));
        let [a, b, c] = [(); 3].map(|()| inside());
        for distance in [
            format!("abs(a - {a})"),
            format!("max(abs(a - {b}), abs(b - {c}))"),
            "(2 - b)".into(),
            format!("max(a - 1, abs(b - {a}))"),
            "max(a - 1, 2 - b)".into(),
        ] {
            let planted = family.replace("EXTRA", &format!("- max(0, 5e-13 - {distance})"));
            let mut options = Options::default();
            options.max_boxes = 1;
            let report = prove(&parsed(&planted), &options).unwrap();
            assert_ne!(report.verdict, Verdict::Proved, "{planted}");
            if let Some(certificate) = report.certificate {
                assert!(check(certificate.as_bytes()).unwrap().witness.is_some());
            }
        }
    }
}

/// A proof that one disc holds the square's corners, which leaves all to the rules for signs.
fn corners_in_disc(parameters: &str, radius: &str) -> bool {
    let cycle =
        json!({ "lies": "in 0 0 0 0", "stops": [[0, 0, 0], [1, 0, 0], [2, 0, 0], [3, 0, 0]] });
    let plan = json!({ "sample": ["0.7", "0.2"], "chain": { "values": [], "points": [], "cycles": [cycle] } });
    passes(&json!({
        "format": "covercert certificate", "version": 2, "set": {}, "k": 1,
        "cover": one_disc(parameters, radius),
        "family": { "tree": ["plan 0"], "plans": [plan], "members": [] },
    }))
}

fn passes(certificate: &Value) -> bool {
    check(certificate.to_string().as_bytes()).is_ok()
}

#[test]
fn each_rule_for_signs_refuses_a_near_miss() {
    let under = |condition: &str| {
        format!(
            "require = '{condition}'\nparameters = {{ t = {{ value = 0.7, min = 0, max = 1 }}, u = {{ value = 0.2, min = 0, max = 1 }} }}"
        )
    };
    for (rule, parameters, holds, fails) in [
        (
            "intervals",
            T.into(),
            "(t - 0.4)^2 + 1e-9",
            "(t - 0.4)^2 - 1e-13",
        ),
        (
            "identity",
            T.into(),
            "sin(2*t) - 2*sin(t)*cos(t)",
            "sin(2*t) - 2*sin(t)*cos(t) - 1e-40",
        ),
        (
            "sign of a root",
            T.into(),
            "t + 1 - sqrt(t^2 + 2*t + 1)",
            "t - 1e-12 - sqrt((t - 1e-12)^2)",
        ),
        (
            "lower end",
            T.into(),
            "sin(t) - t/2",
            "sin(t) - t/2 - 1e-30",
        ),
        ("upper end", T.into(), "1 - t^2", "1 - 1e-30 - t^2"),
        (
            "second order",
            T.into(),
            "1 - cos(t)",
            "1 - cos(t) - 1e-12*t",
        ),
        (
            "squares",
            T.into(),
            "sqrt(t) - t/2",
            "sqrt(t) - t/2 - 1e-30",
        ),
        (
            "maximum",
            T.into(),
            "max(t, 0.5) - t",
            "max(t, 0.5) - t - 1e-30*t",
        ),
        ("pole", T.into(), "1/(t + 1e-3)^2", "1/(t - 0.5)^2"),
        (
            "coordinate",
            under("u <= t^2"),
            "sin(t^2) - sin(u)",
            "sin(t^2) - sin(u + 1e-30)",
        ),
        ("sine", T.into(), "sin(pi*t)", "sin((pi + 1e-30)*t)"),
        ("arccosine", T.into(), "acos(t)", "acos(t) - 1e-30"),
        (
            "factor",
            under("u*(1 - u) <= t^2"),
            "t^2 + u^2 - u + t*(t^2 + u^2 - u)",
            "t^2 + u^2 - u + t*(t^2 + u^2 - u) - 1e-30",
        ),
        (
            "strict end",
            under("t > 0"),
            "0*(1/sin(t))",
            "0*(1/sin(t - 1e-30))",
        ),
    ] {
        let parameters: String = parameters;
        let radius = |room: &str| format!("sqrt(1/2 + ({room})/4)");
        assert!(corners_in_disc(&parameters, &radius(holds)), "{rule}");
        assert!(!corners_in_disc(&parameters, &radius(fails)), "{rule}");
    }
    assert!(!corners_in_disc(&under("t >= 0"), "1 + 0*(1/sin(t))"));
}

#[test]
fn each_rule_for_chains_and_trees_refuses_a_near_miss() {
    let changed = |certificate: &Value, change: &dyn Fn(&mut Value)| {
        let mut changed = certificate.clone();
        change(&mut changed);
        assert_ne!(changed, *certificate);
        passes(&changed)
    };
    fn cycles(certificate: &mut Value) -> &mut Vec<Value> {
        certificate["family"]["plans"][0]["chain"]["cycles"]
            .as_array_mut()
            .unwrap()
    }
    let recovered = |from: &'static str, to: &'static str| {
        move |c: &mut Value| c["cover"] = c["cover"].as_str().unwrap().replace(from, to).into()
    };
    let with_tree = |tree: Value| move |c: &mut Value| c["family"]["tree"] = tree.clone();
    for family in [LATTICE, SECTORS] {
        let good = certificate(family);
        assert!(!changed(&good, &|c| cycles(c).clear()));
        assert!(!changed(&good, &|c| drop(
            cycles(c)[0]["stops"].as_array_mut().unwrap().pop()
        )));
        assert!(!changed(&good, &|c| cycles(c)[0]["lies"] = "in 0 0 9 0".into()));
        assert!(!changed(&good, &|c| cycles(c)[0]["lies"] = "out 0 0 0".into()));
        assert!(!changed(&good, &|c| cycles(c)[0]["lies"] = "cut 0 0 0".into()));
        assert!(!changed(&good, &|c| cycles(c)
            .iter_mut()
            .for_each(|cycle| cycle["lies"] = "out 1 0 99".into())));
        assert!(!changed(&good, &|c| c["k"] = 2.into()));
        assert!(!changed(&good, &|c| {
            c["k"] = 2.into();
            cycles(c)
                .iter_mut()
                .for_each(|cycle| cycle["lies"] = "in 0 0 0 0 0 0 0 0".into());
        }));
        assert!(!changed(&good, &|c| c["family"]["plans"][0]["chain"] = Value::Null));
        assert!(!changed(&good, &recovered("b^2)", "b^2 - 1e-30)")));
        assert!(changed(
            &good,
            &with_tree(json!(["split a < 1.5", "plan 0", "plan 0"]))
        ));
        for tree in [
            json!([]),
            json!(["split a <= 1.5", "plan 0"]),
            json!(["plan 0", "plan 0"]),
            json!(["split a <= 3", "plan 0", "plan 0"]),
        ] {
            assert!(!changed(&good, &with_tree(tree)));
        }
    }
    let whole = certificate(&one_disc(
        "parameters = { n = { value = 1, min = 1, max = 2, integer = true } }",
        "n",
    ));
    assert!(!changed(&whole, &with_tree(json!(["member 0"]))));
    assert!(!changed(
        &whole,
        &with_tree(json!(["split n <= 1", "member 0", "member 0"]))
    ));
    assert!(!changed(
        &whole,
        &recovered("radius = 'n'", "radius = 'n/2'")
    ));
}

#[test]
fn an_undefined_member_is_named() {
    let found = report(&one_disc(T, "1/t"));
    assert_eq!(found.verdict, Verdict::Partial);
    assert_eq!(found.undefined[0].parameters, [("t".into(), "0".into())]);
    assert!((0.99..1.0).contains(&found.share) && !found.open.is_empty());
    certificate(&format!("require = 't > 0'\n{}", one_disc(T, "1/t")));
}

#[test]
fn a_claim_speaks_of_every_member() {
    let claims = [
        (
            "quantity = 'density'\nformula = 'pi*(a/b + b/a)/4'",
            Status::Holds,
        ),
        (
            "quantity = 'density'\nformula = 'pi*(a/b + b/a)/4 + max(0, a - 1.999999)'",
            Status::Refuted,
        ),
        ("quantity = 'density'\nat_most = '5*pi/8'", Status::Holds),
        (
            "quantity = 'density'\nat_most = '5*pi/8 - 1e-20'",
            Status::Refuted,
        ),
        (
            "quantity = 'density'\ntrend = 'convex'\nalong = 'a'",
            Status::Holds,
        ),
        (
            "quantity = 'density'\ntrend = 'increasing'\nalong = 'a'\ngiven = 'a >= b'",
            Status::Holds,
        ),
        (
            "quantity = 'density'\ntrend = 'increasing'\nalong = 'a'",
            Status::Refuted,
        ),
        ("property = 'equal_shapes'", Status::Holds),
        ("proportions = '1'", Status::Undecided),
    ];
    let text: String = claims
        .iter()
        .map(|claim| format!("\n[[claim]]\n{}", claim.0))
        .collect();
    for (found, (claim, status)) in report(&(LATTICE.to_owned() + &text))
        .claims
        .iter()
        .zip(claims)
    {
        assert_eq!(found.status, status, "{claim}: {}", found.detail);
    }
}

#[test]
fn the_command_refutes_narrows_and_draws() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("f.toml"),
        one_disc(T, "sqrt(1/2) + (t - 0.377)^2 - 1e-10"),
    )
    .unwrap();
    let run = |arguments: &[&str], code: i32| {
        let output = covercert(arguments).current_dir(&folder).exits_with(code);
        String::from_utf8(output.stdout).unwrap()
    };
    let found: Value = serde_json::from_str(&run(
        &["prove", "f.toml", "--json", "--picture", "f.svg"],
        1,
    ))
    .unwrap();
    let setting = format!(
        "t={}",
        found["counterexample"]["parameters"]["t"].as_str().unwrap()
    );
    assert!(run(&["verify", "f.toml", "--set", &setting], 1).contains("gap"));
    let picture = std::fs::read_to_string(folder.path().join("f.svg")).unwrap();
    assert!(picture.contains("f.toml: refuted"));
    run(
        &[
            "prove",
            "f.toml",
            "--range",
            "t=0.4..1",
            "--certificate",
            "f.json",
        ],
        0,
    );
    let statement = run(&["check", "f.json"], 0);
    assert!(
        statement.contains("from 0.4") && statement.contains("every member"),
        "{statement}"
    );
    run(&["prove", "f.toml", "--range", "u=0..1"], 2);
    assert!(
        run(&["fuzz", "f.toml", "--cases", "3"], 0)
            .trim_end()
            .lines()
            .last()
            .unwrap()
            .contains("covercert prove")
    );
}
