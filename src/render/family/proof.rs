//! What `prove` found, in words.

use super::fuzz::words;
use crate::family::claim::Status;
use crate::family::fuzz::Example;
use crate::family::proof::{Range, Report, Verdict};
use crate::render::text::Sheet;

const LISTED_BOXES: usize = 6;
const LISTED_RANGES: usize = 12;

fn ranges(ranges: &[Range]) -> String {
    let shown = ranges.iter().take(LISTED_RANGES).map(
        |Range {
             name,
             min,
             max,
             integer,
             ..
         }| match integer {
            _ if min == max => format!("{name} = {min}"),
            true => format!("whole {name} from {min} to {max}"),
            false => format!("{name} from {min} to {max}"),
        },
    );
    let rest = (ranges.len() > LISTED_RANGES)
        .then(|| format!("and {} more", ranges.len() - LISTED_RANGES));
    shown.chain(rest).collect::<Vec<_>>().join(", ")
}

fn add_member(sheet: &mut Sheet, label: &str, member: &Example) {
    let place = if member.parameters.is_empty() {
        String::new()
    } else {
        format!("at {}: ", member.values())
    };
    sheet.add(label, place + &member.detail);
    sheet.add("", &member.reproduce);
}

pub(crate) fn sheet(report: &Report) -> Sheet {
    let mut sheet = Sheet::default();
    sheet.add("family", &report.name);
    match report.ranges.is_empty() {
        true => sheet.add(
            "members",
            "one, as no parameter is free; give one a min and a max to vary it",
        ),
        false => sheet.add("members", ranges(&report.ranges)),
    }
    if !report.require.is_empty() {
        sheet.add("where", report.require.join(", "));
    }
    let times = if report.k > 1 {
        format!(" {} times", report.k)
    } else {
        String::new()
    };
    let meaning = match report.verdict {
        Verdict::Proved => format!("every member covers its region{times}, exactly as written"),
        Verdict::Refuted => format!("a member does not cover its region{times}"),
        Verdict::Partial => format!(
            "{:.2}% of the members are proved to cover{times}",
            (1e4 * report.share).floor() / 100.0
        ),
    };
    sheet.add("verdict", format!("{}: {meaning}", words(report.verdict)));
    (report.except.iter()).for_each(|members| sheet.add("except", members));
    report
        .reason
        .iter()
        .for_each(|reason| sheet.add("because", reason));
    report
        .counterexample
        .iter()
        .for_each(|member| add_member(&mut sheet, "gap", member));
    report
        .undefined
        .iter()
        .for_each(|member| add_member(&mut sheet, "undefined", member));
    for open in report
        .open
        .iter()
        .filter(|open| !open.is_empty())
        .take(LISTED_BOXES)
    {
        sheet.add("open", ranges(open));
    }
    if report.open.len() > LISTED_BOXES {
        sheet.add(
            "",
            format!(
                "and {} smaller boxes, which --json lists",
                report.open.len() - LISTED_BOXES
            ),
        );
    }
    for claim in &report.claims {
        let status = if claim.status == Status::Refuted {
            "REFUTED".into()
        } else {
            words(claim.status)
        };
        // A claim that the file has not named shows its `at` already.
        let held = Some(claim.at.join(", ")).filter(|held| !claim.name.ends_with(held));
        let held = held.map_or(String::new(), |held| format!(", at {held}"));
        sheet.add(
            "claim",
            format!("{}{held}: {status}, {}", claim.heading(), claim.detail),
        );
    }
    sheet
}
