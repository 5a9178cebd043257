//! The fuzzer: what it must find, what it must not, and that it repeats itself.

use std::collections::HashSet;

use serde_json::Value;

use crate::common::{Finish, covercert, model_text, models};

/// Runs a command on `file`, given on standard input.
fn run(command: &str, file: &str, arguments: &[&str]) -> (i32, Value) {
    let output = covercert(&[command, "-", "--json"])
        .args(arguments)
        .fed(file);
    let report = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| String::from_utf8_lossy(&output.stderr).into());
    (output.status.code().unwrap(), report)
}

fn model_ids() -> Vec<String> {
    models()
        .iter()
        .map(|model| model["id"].as_str().unwrap().into())
        .collect()
}

/// Discs on a rectangular lattice of sides `a` and `b`, with terms added to radius and formula.
fn lattice(radius: &str, formula: &str) -> String {
    format!(
        "require = ['a + b <= 12']\n\
         parameters = {{ a = {{ value = 2, min = 1, max = 9 }}, b = {{ value = 3, min = 1, max = 9 }} }}\n\
         define = {{ r = 'sqrt(a*a + b*b)/2 {radius}' }}\n\
         region = {{ kind = 'plane', periods = [['a', 0], [0, 'b']] }}\n\
         disc = [{{ center = [0, 0], radius = 'r' }}]\n\
         [[claim]]\nname = 'density'\nquantity = 'density'\nformula = 'pi*r*r/(a*b) {formula}'\n"
    )
}

/// The finding of this cause, after `verify` has failed at its parameters too.
#[track_caller]
fn found(file: &str, cause: &str, cases: &str) -> Value {
    let (code, report) = run("fuzz", file, &["--cases", cases]);
    assert_eq!(code, 1, "{report}");
    let finding = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .find(|finding| finding["cause"] == cause);
    let finding = finding.unwrap_or_else(|| panic!("{report}"));
    let parameters = finding["parameters"].as_object().unwrap().iter();
    let settings: Vec<_> = parameters
        .map(|(name, value)| format!("--set={name}={}", value.as_str().unwrap()))
        .collect();
    let (code, verified) = run(
        "verify",
        file,
        &settings.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    assert_eq!(code, 1, "{finding}\n{verified}");
    finding.clone()
}

#[test]
fn every_model_is_clean() {
    for name in model_ids() {
        let (code, report) = run("fuzz", &model_text(&name), &["--cases", "40"]);
        assert_eq!(
            (code, report["status"].as_str()),
            (0, Some("clean")),
            "{report}"
        );
    }
}

#[test]
fn the_tile_length_of_2016_leaves_a_gap_at_simple_numbers() {
    let printed = "sin(alpha)*(2*R*cos(beta - alpha/2) - 1)/cos(beta - alpha/2)^2";
    let file = model_text("M3").replace("R*sin(alpha)*(2 - 1/H)/cos(beta - alpha/2)", printed);
    let finding = found(&file, "gap", "30");
    for value in finding["parameters"].as_object().unwrap().values() {
        assert!(value.as_str().unwrap().len() <= "30 deg".len(), "{finding}");
    }
}

#[test]
fn a_fault_is_found_however_small_or_narrow() {
    for (radius, formula, cause) in [
        ("", "+ 1e-20", "value_differs"),
        ("", "+ 1e-55*a", "value_differs"),
        ("", "+ max(0, a + b - 11.999999999)", "value_differs"),
        ("", "+ max(0, 1e-9 - abs(a - 4.321))", "value_differs"),
        (
            "",
            "+ 1e-20*min(0, (a - 4.321)*(a - 4.321) + (b - 2.345)*(b - 2.345) - 1e-10)",
            "value_differs",
        ),
        (
            "",
            "+ sqrt((a - 8.999999)*(a - 8.999999)) + a - 8.999999",
            "value_differs",
        ),
        ("", "*(a - 4.37)/(a - 4.37)", "formula_undefined"),
        ("", "+ 0*sqrt(a*b - 1.000001)", "formula_undefined"),
        ("", "/4", "density_below_one"),
        ("- 1e-25", "", "gap"),
        ("- max(0, 1e-7 - abs(a*b - 7.77))", "", "gap"),
        ("- 1", "", "density_below_one"),
    ] {
        found(&lattice(radius, formula), cause, "300");
    }
}

#[test]
fn a_claimed_minimum_is_beaten_with_or_without_a_formula() {
    let minimum = |printed| {
        format!(
            "[[claim]]\nquantity = 'density'\nminimum_over = ['a', 'b']\nprinted = '{printed}'\n"
        )
    };
    let file = lattice("", "").replace("b = { value = 3, min = 1", "b = { value = 3, min = 1.1");
    let bare = &file[..file.find("[[claim]]").unwrap()];
    for file in [&file, bare] {
        found(
            &(file.to_owned() + &minimum("1.570797")),
            "minimum_beaten",
            "5",
        );
        assert_eq!(
            run(
                "fuzz",
                &(file.to_owned() + &minimum("1.570796")),
                &["--cases", "20"]
            )
            .0,
            0
        );
    }
}

#[test]
fn a_range_may_end_where_the_construction_degenerates() {
    let file = lattice("", "").replace("value = 2, min = 1", "value = 2, min = 0");
    let (code, report) = run("fuzz", &file, &["--cases", "60"]);
    assert_eq!((code, &report["draws"]), (0, &60.into()), "{report}");
    assert!(report["degenerate"]["count"].as_u64() > Some(0), "{report}");
    assert!(report["oversized"]["count"].as_u64() > Some(0), "{report}");
}

#[test]
fn a_range_may_not_run_on_past_that() {
    let file = lattice("", "").replace("define = {", "define = { unused = 'sqrt(a - 1.5)',");
    let (code, report) = run("fuzz", &file, &["--cases", "20"]);
    assert_eq!(
        (code, report["findings"][0]["cause"].as_str()),
        (1, Some("construction_undefined")),
        "{report}"
    );
    assert_eq!(report["findings"][0]["parameters"]["a"], "1");
}

#[test]
fn what_cannot_be_decided_is_not_clean() {
    let (code, report) = run(
        "fuzz",
        &lattice("", "+ 0/(2^(1/3)*4^(1/3) - 2)"),
        &["--cases", "3"],
    );
    assert_eq!(
        (code, &report["undecided"]["count"]),
        (3, &3.into()),
        "{report}"
    );
    let (code, report) = run(
        "fuzz",
        &lattice("", "").replace("<= 12", "<= 1"),
        &["--cases", "3"],
    );
    assert_eq!(
        (code, report["status"].as_str()),
        (3, Some("undecided")),
        "{report}"
    );
}

#[test]
fn threads_and_shards_do_not_change_the_draws() {
    let file = lattice("- max(0, a - 7)/9", "+ max(0, b - 8)");
    let fuzz = |more: &[&str]| {
        run(
            "fuzz",
            &file,
            &[&["--cases", "60", "--seed", "7"], more].concat(),
        )
        .1
    };
    let whole = fuzz(&["--threads", "1"]);
    assert_eq!(whole, fuzz(&["--threads", "3"]));
    let gaps = |report: &Value| {
        let findings = report["findings"].as_array().unwrap().iter();
        findings
            .filter(|finding| finding["cause"] == "gap")
            .map(|finding| finding["draws"].as_u64().unwrap())
            .sum::<u64>()
    };
    let shards = ["1/3", "2/3", "3/3"].map(|shard| fuzz(&["--shard", shard]));
    assert!(gaps(&whole) > 0);
    assert_eq!(shards.iter().map(gaps).sum::<u64>(), gaps(&whole));
    assert_eq!(shards[2], fuzz(&["--shard", "0/3"]));
}

#[test]
fn a_parameter_that_is_set_is_held() {
    let file = lattice("", "+ max(0, a - 5)");
    assert_eq!(run("fuzz", &file, &["--cases", "30", "--set", "a=4"]).0, 0);
    let (_, report) = run("fuzz", &file, &["--cases", "30", "--set", "a=2*pi"]);
    assert!(
        report["findings"][0]["reproduce"]
            .as_str()
            .unwrap()
            .ends_with("--set 'a=2*pi'"),
        "{report}"
    );
}

#[test]
fn bad_ranges_and_shards_are_refused() {
    let file = lattice("", "");
    for (file, arguments, words) in [
        (
            file.replace("value = 2, min = 1", "value = 2, min = 10"),
            &[][..],
            "above its `max`",
        ),
        (
            file.replace("value = 2, min = 1", "value = 2, min = 'b'"),
            &[],
            "do not depend",
        ),
        (lattice("", "+ c"), &[], "unknown name `c`"),
        (file.clone(), &["--shard", "4/3"], "I at most N"),
    ] {
        let (code, message) = run("fuzz", &file, arguments);
        assert!(
            code == 2 && message.as_str().unwrap().contains(words),
            "{message}"
        );
    }
}

/// Words, numbers, and single signs.
fn tokens(formula: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '.';
    let (mut tokens, mut rest) = (Vec::new(), formula);
    while !rest.is_empty() {
        let (token, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()).max(1));
        tokens.push(token);
        rest = after;
    }
    tokens
}

/// The formula with one sign, function or constant changed, or one factor dropped.
fn mutants(formula: &str) -> Vec<String> {
    let tokens = tokens(formula);
    let replaced = |from: usize, to: usize, new: &str| {
        [&tokens[..from], &[new], &tokens[to..]].concat().concat()
    };
    let mut mutants = Vec::new();
    for (at, &token) in tokens.iter().enumerate() {
        let swaps = [
            ("+", "-"),
            ("-", "+"),
            ("*", "/"),
            ("/", "*"),
            ("sin", "cos"),
            ("cos", "sin"),
            ("tan", "sin"),
        ];
        let swapped = swaps
            .iter()
            .find(|swap| swap.0 == token)
            .map(|swap| swap.1.to_owned());
        let bumped = token
            .parse::<u32>()
            .ok()
            .map(|constant| (constant + 1).to_string());
        mutants.extend(swapped.or(bumped).map(|new| replaced(at, at + 1, &new)));
        // A factor is a word, a call or a bracket, and dropping it leaves 1.
        let is_word = token.starts_with(char::is_alphanumeric);
        if token == "1"
            || !(is_word || token == "(")
            || (at > 0 && tokens[at - 1].starts_with(char::is_alphabetic))
        {
            continue;
        }
        let mut depth = 0;
        let closes = |place: &usize| {
            depth += i32::from(tokens[*place] == "(") - i32::from(tokens[*place] == ")");
            depth == 0 && tokens.get(place + 1) != Some(&"(")
        };
        let end = (at..tokens.len()).find(closes).unwrap() + 1;
        let beside =
            [at.checked_sub(1), Some(end)].map(|place| place.and_then(|place| tokens.get(place)));
        if beside
            .iter()
            .flatten()
            .any(|sign| ["*", "/"].contains(sign))
        {
            mutants.push(replaced(at, end, "1"));
        }
    }
    mutants
}

/// A short run makes the first draws of a default run, so what it catches that catches too.
#[test]
fn every_mutant_of_every_formula_is_caught() {
    let (mut seen, mut count) = (HashSet::new(), 0);
    for name in model_ids() {
        let text = model_text(&name);
        let (geometry, claims) = text.split_once("[[claim]]").unwrap();
        let mut all = Vec::new();
        for claim in claims.split("[[claim]]") {
            let field = |key| {
                claim
                    .lines()
                    .find_map(|line| line.strip_prefix(key))
                    .map(|value| value.trim_matches('"'))
            };
            if let Some((quantity, formula)) = field("quantity = ").zip(field("formula = "))
                && seen.insert(formula.to_owned())
            {
                all.extend(
                    mutants(formula)
                        .into_iter()
                        .map(|mutant| (quantity, mutant)),
                );
            }
        }
        let claim = |(quantity, mutant): &(&str, String)| {
            format!("[[claim]]\nname = '{mutant}'\nquantity = '{quantity}'\nformula = '{mutant}'\n")
        };
        let file = geometry.to_owned() + &all.iter().map(claim).collect::<String>();
        let (_, report) = run("fuzz", &file, &["--cases", "3"]);
        let findings = report["findings"]
            .as_array()
            .unwrap_or_else(|| panic!("{report}"));
        for (_, mutant) in &all {
            assert!(
                findings
                    .iter()
                    .any(|finding| finding["claim"] == mutant.as_str()),
                "{name}: {mutant}"
            );
        }
        count += all.len();
    }
    println!("{count} mutants of {} formulas", seen.len());
    assert!(count > 700);
}
