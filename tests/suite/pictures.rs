//! From SVG to the other formats: words in each script, pixels, and what is refused.

use covercert::draw;

/// A white page of 200 by 100 with these elements, in the format that the name asks for.
fn converted(elements: &str, name: &str) -> covercert::Result<Vec<u8>> {
    let svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"><rect width="100%" height="100%" fill="#fff"/>{elements}</svg>"##
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    draw::write(&path, &svg).map(|()| std::fs::read(path).unwrap())
}

/// The x of each point at which a contour of the words starts, in the order drawn.
fn contour_starts(words: &str, anchor: &str) -> Vec<f64> {
    let text =
        format!(r#"<text x="100" y="60" font-size="40" text-anchor="{anchor}">{words}</text>"#);
    let pdf = converted(&text, "words.pdf").unwrap();
    let pdf = String::from_utf8_lossy(&pdf);
    let moves = pdf.lines().filter(|line| line.ends_with(" m"));
    // The first is the page's.
    moves
        .skip(1)
        .map(|line| line.split(' ').next().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn letters_are_kerned() {
    // How far the first letter moves the second. The font gives A a width of 1401 in 2048.
    let shift = |pair: &str| {
        contour_starts(pair, "start").pop().unwrap()
            - contour_starts(&pair[1..], "start").pop().unwrap()
    };
    let width_of_a = shift("AH");
    assert!(
        (width_of_a - 40.0 * 1401.0 / 2048.0).abs() < 0.02,
        "{width_of_a}"
    );
    assert!(shift("AV") < width_of_a - 2.0);
}

#[test]
fn each_script_has_its_own_glyphs() {
    // The font lacks Chinese, and draws a box.
    let missing = contour_starts("中", "start");
    for letter in ["é", "Ж", "Ω", "Ա", "ა", "ש", "ش", "ກ"] {
        let own = contour_starts(letter, "start");
        assert!(!own.is_empty() && own != missing, "{letter}");
    }
    assert_eq!(
        contour_starts("e\u{301}", "start"),
        contour_starts("é", "start")
    );
}

#[test]
fn hebrew_runs_from_the_right_and_arabic_joins() {
    assert!(contour_starts("אב", "start").starts_with(&contour_starts("ב", "start")));
    // The final and the initial form of beh, in that order from the left.
    let joined = [
        contour_starts("\u{fe90}", "start"),
        contour_starts("\u{fe91}", "end"),
    ];
    assert!(contour_starts("بب", "start").starts_with(&joined[0]));
    assert!(contour_starts("بب", "end").ends_with(&joined[1]));
}

#[test]
fn a_png_shows_holes_clips_and_opacity() {
    let elements = r##"<clipPath id="left"><rect width="100" height="100"/></clipPath>
        <g clip-path="url(#left)"><g transform="translate(0 10)" fill="#f00" fill-rule="evenodd">
        <path d="M0 0H200V40H0ZM20 10H40V30H20Z"/></g></g>
        <circle cx="150" cy="70" r="10" fill="#000" fill-opacity=".2"/>"##;
    let png = converted(elements, "marks.png").unwrap();
    assert_eq!(png[16..24], [400_u32, 200].map(u32::to_be_bytes).concat());
    let data = png.windows(4).position(|word| word == b"IDAT").unwrap() + 4;
    let rows = miniz_oxide::inflate::decompress_to_vec_zlib(&png[data..]).unwrap();
    let colour = |x: usize, y: usize| &rows[2 * y * (1 + 4 * 400) + 1 + 4 * 2 * x..][..3];
    let (red, white) = ([255, 0, 0], [255; 3]);
    assert_eq!([colour(10, 30), colour(99, 49)], [red; 2]);
    assert_eq!(
        [
            colour(30, 30),
            colour(101, 30),
            colour(10, 5),
            colour(159, 79)
        ],
        [white; 4]
    );
    assert_eq!(colour(150, 70), [204; 3]);
}

#[test]
fn what_cannot_be_drawn_is_refused_and_not_left_out() {
    for (elements, named) in [
        ("<image/>", "<image>"),
        (r#"<circle r="5" filter="url(#blur)"/>"#, "filter="),
        (r#"<circle r="5" fill="url(#shade)"/>"#, "fill="),
        (r#"<g clip-path="url(#none)"/>"#, "clip-path="),
        ("<text>a<tspan>b</tspan></text>", "within a text"),
    ] {
        let error = converted(elements, "other.pdf").unwrap_err();
        assert!(error.message().contains(named), "{error}");
    }
}
