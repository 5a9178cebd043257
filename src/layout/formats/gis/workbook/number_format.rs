//! A stored number with what its format adds to it: a unit, a scale, or a reading as a date.

use rustc_hash::FxHashMap;

use crate::layout::units::is_unit;

/// Days from 1 March of the year 0 to day 0 of a workbook, 30 December 1899.
const DAYS_TO_1900: i64 = 693_899;
const DAYS_FROM_1900_TO_1904: i64 = 1_462;
const DAYS_IN_400_YEARS: i64 = 146_097;
/// Past the year 9999 a spreadsheet shows no date.
const LAST_DAY: f64 = 3e6;

/// The formats of a workbook's cell styles.
#[derive(Default)]
pub(super) struct Formats {
    /// The codes that the workbook defines, by their numbers.
    pub codes: FxHashMap<usize, String>,
    /// For each style, the number of its format.
    pub of_styles: Vec<usize>,
    pub counts_from_1904: bool,
}

/// One of the parts of a code that semicolons set off.
#[derive(Default)]
struct Section {
    /// The text before and after the digits.
    before: String,
    after: String,
    has_digits: bool,
    /// Each comma after the digits divides by a thousand.
    thousands: i32,
    is_date: bool,
    /// Hours that run on past a day, as in `[h]:mm`.
    is_elapsed: bool,
}

/// The shortest digits, which are those that were typed. A trailing zero shows the point to be
/// decimal in such as 1.234.
pub(super) fn digits(value: f64) -> String {
    let text = value.to_string();
    let is_ambiguous = text.split_once('.').is_some_and(|parts| parts.1.len() == 3);
    text + if is_ambiguous { "0" } else { "" }
}

/// The number with those of the words round it that can change its meaning.
pub(super) fn with_words(value: f64, before: &str, after: &str) -> String {
    let [before, after] =
        [before, after].map(|text| text.trim_matches([' ', '\u{a0}', '-', '+', '(', ')']));
    let is_hemisphere = |text: &str| ["N", "S", "E", "W"].contains(&text.trim_matches(['°', ' ']));
    let has_meaning = |text: &str| text.contains(|c: char| c.is_alphabetic() || "°'′%".contains(c));
    match () {
        // Its sign says the same.
        () if value < 0.0 && (is_hemisphere(before) || is_hemisphere(after)) => digits(value),
        () if is_hemisphere(before) => format!("{before} {}", digits(value)),
        () if has_meaning(after) => format!("{} {after}", digits(value)),
        () if is_unit(before) => format!("{} {before}", digits(value)),
        () => digits(value),
    }
}

fn sections(code: &str) -> Vec<Section> {
    let (mut sections, mut own) = (Vec::new(), Section::default());
    let code = code.replace("General", "0").replace("GENERAL", "0");
    let mut letters = code.chars();
    while let Some(letter) = letters.next() {
        let text: String = match letter {
            '"' => letters.by_ref().take_while(|&next| next != '"').collect(),
            '\\' => letters.next().into_iter().collect(),
            // A blank as wide as the next letter, or that letter as filling.
            '_' | '*' => letters.next().map(|_| ' ').into_iter().collect(),
            'ß'.. | '°' | 'º' | '\'' | '%' | ' ' => letter.into(),
            _ => {
                match letter.to_ascii_lowercase() {
                    ';' => sections.push(std::mem::take(&mut own)),
                    '[' => {
                        let inner: String =
                            letters.by_ref().take_while(|&next| next != ']').collect();
                        own.is_elapsed |=
                            ["h", "hh", "m", "mm", "s", "ss"].contains(&&*inner.to_lowercase());
                    }
                    '0' | '#' | '?' => (own.has_digits, own.thousands) = (true, 0),
                    ',' if own.has_digits => own.thousands += 1,
                    'y' | 'd' | 'h' | 'm' | 's' => own.is_date = true,
                    _ => {}
                }
                continue;
            }
        };
        *(if own.has_digits || own.is_date || own.is_elapsed {
            &mut own.after
        } else {
            &mut own.before
        }) += &text;
    }
    sections.push(own);
    sections
}

/// Hours, minutes and seconds, which a coordinate reads as degrees, minutes and seconds.
fn clock(days: f64) -> String {
    let micros = (days.abs() * 86_400e6).round() as u64;
    let (minutes, seconds) = (micros / 60_000_000, (micros % 60_000_000) as f64 / 1e6);
    let sign = if days < 0.0 { "-" } else { "" };
    format!("{sign}{}:{:02}:{seconds:02}", minutes / 60, minutes % 60)
}

/// After Hinnant, "chrono-Compatible Low-Level Date Algorithms" (2013).
fn date(day: i64) -> String {
    let (era, day) = (
        day.div_euclid(DAYS_IN_400_YEARS),
        day.rem_euclid(DAYS_IN_400_YEARS),
    );
    let year = (day - day / 1_460 + day / 36_524 - day / 146_096) / 365;
    let of_year = day - (365 * year + year / 4 - year / 100);
    let from_march = (5 * of_year + 2) / 153;
    let (day, month) = (
        of_year - (153 * from_march + 2) / 5 + 1,
        (from_march + 2) % 12 + 1,
    );
    format!(
        "{}-{month:02}-{day:02}",
        400 * era + year + i64::from(month <= 2)
    )
}

impl Formats {
    /// The codes of the formats that every workbook has, as far as they matter here.
    fn code(&self, style: usize) -> &str {
        let number = self.of_styles.get(style).copied().unwrap_or(0);
        let built_in = match number {
            9 | 10 => "0%",
            46 => "[h]",
            14..=22 | 27..=36 | 45 | 47 | 50..=58 => "d",
            _ => "",
        };
        self.codes.get(&number).map_or(built_in, String::as_str)
    }

    pub fn shown(&self, value: f64, style: usize) -> String {
        let code = self.code(style);
        if code.is_empty() {
            return digits(value);
        }
        let sections = sections(code);
        let own = sections
            .get(usize::from(value < 0.0))
            .unwrap_or(&sections[0]);
        let is_time = own.is_elapsed || (own.is_date && (0.0..1.0).contains(&value));
        match () {
            // With no more than twelve decimals, a 24th is undone exactly.
            () if is_time && own.after.contains(['°', 'º']) => {
                with_words((value * 24e12).round() / 1e12, "", "°")
            }
            () if is_time => clock(value),
            () if own.is_date => {
                let shift =
                    DAYS_TO_1900 + i64::from(self.counts_from_1904) * DAYS_FROM_1900_TO_1904;
                date(value.clamp(0.0, LAST_DAY) as i64 + shift)
            }
            () => {
                let places = 2 * i32::from(own.after.contains('%')) - 3 * own.thousands;
                let scaled = format!("{value}e{places}").parse().unwrap_or(value);
                with_words(scaled, &own.before, &own.after)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_keeps_what_its_format_shows() {
        for (code, value, shown) in [
            ("General", 1.234, "1.2340"),
            ("#,##0.00;[Red]-#,##0.00", -1500.5, "-1500.5"),
            ("0.00E+00", 1500.0, "1500"),
            (r#"#,##0" ft""#, 2000.0, "2000 ft"),
            (r"0\ \k\m", 2.0, "2 km"),
            (r#"General" m""#, 7.5, "7.5 m"),
            (r#"0.0," km""#, 2500.0, "2.5 km"),
            ("0°", 120.0, "120 °"),
            ("0%", 0.07, "7 %"),
            ("[$€-407] 0.00", 3.0, "3"),
            (r#""S "0.0"#, 33.5, "S 33.5"),
            (r#"0.0"N";0.0"S""#, -33.5, "-33.5"),
            (r#"[h]°mm\'ss\""#, 50.005 / 24.0, "50.0050 °"),
            ("[h]:mm:ss", 50.005 / 24.0, "50:00:18"),
            ("d-mmm", 45_413.0, "2024-05-01"),
            ("yyyy-mm-dd hh:mm", 36_585.5, "2000-02-29"),
        ] {
            let mut formats = Formats {
                of_styles: vec![164],
                ..Formats::default()
            };
            formats.codes.insert(164, code.into());
            assert_eq!(formats.shown(value, 0), shown, "{code}");
        }
    }
}
