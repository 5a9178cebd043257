//! The parts of a reference system's WKT.

/// Such as `UNIT["metre",1]`.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub text: &'a str,
}

/// The system on the Earth's surface within a longer definition.
pub(super) struct Horizontal<'a> {
    pub text: &'a str,
    /// The shift to WGS 84 that the definition binds it to, as the value of `+towgs84`.
    pub shift: Option<String>,
}

/// The items that commas part, outside brackets and quotes.
fn items(text: &str) -> Vec<Node<'_>> {
    let (mut depth, mut is_quoted) = (0, false);
    let parts = text.split(|letter| {
        match letter {
            '"' => is_quoted = !is_quoted,
            '[' if !is_quoted => depth += 1,
            ']' if !is_quoted => depth -= 1,
            _ => {}
        }
        letter == ',' && depth == 0 && !is_quoted
    });
    parts.map(|part| Node { text: part.trim() }).collect()
}

impl<'a> Node<'a> {
    fn is(self, keyword: &str) -> bool {
        (self.text.split_once('[')).is_some_and(|(own, _)| own.trim().eq_ignore_ascii_case(keyword))
    }

    pub fn items(self) -> Vec<Self> {
        let inner = self
            .text
            .split_once('[')
            .and_then(|(_, rest)| rest.strip_suffix(']'));
        inner.map_or(Vec::new(), items)
    }

    pub fn child(self, keyword: &str) -> Option<Self> {
        self.items().into_iter().find(|item| item.is(keyword))
    }

    /// Its first item, in lower case and with blanks for underscores.
    pub fn name(self) -> String {
        let first = self.items().first().map_or("", |item| item.text);
        first.trim_matches('"').to_lowercase().replace('_', " ")
    }

    /// Its second item.
    pub fn number(self) -> Option<f64> {
        self.items().get(1)?.text.parse().ok()
    }

    /// The number of the parameter with one of these names.
    pub fn parameter(self, names: &[&str]) -> Option<f64> {
        let mut all = self.items().into_iter().filter(|item| item.is("PARAMETER"));
        all.find(|own| names.contains(&&*own.name()))?.number()
    }
}

/// Leaves out heights, which Esri writes after the system and others beside it in a compound one.
pub(super) fn horizontal(wkt: &str) -> Horizontal<'_> {
    let (mut node, mut shift) = (items(wkt)[0], None);
    loop {
        let inner = if node.is("COMPD_CS") || node.is("COMPOUNDCRS") {
            node.items().get(1).copied()
        } else if node.is("BOUNDCRS") {
            shift = bound_shift(node);
            node.child("SOURCECRS")
                .and_then(|source| source.items().first().copied())
        } else {
            None
        };
        match inner {
            Some(inner) => node = inner,
            None => {
                return Horizontal {
                    text: node.text,
                    shift,
                };
            }
        }
    }
}

/// ISO 19162 has metres, seconds of arc, and the scale as a ratio.
fn bound_shift(bound: Node) -> Option<String> {
    let target = *bound.child("TARGETCRS")?.items().first()?;
    let steps = bound
        .child("ABRIDGEDTRANSFORMATION")
        .filter(|_| target.name() == "wgs 84")?;
    let method = steps.child("METHOD")?.name();
    let sense = match () {
        () if method.starts_with("coordinate frame") => -1.0,
        () if method.starts_with("position vector")
            || method.starts_with("geocentric translation") =>
        {
            1.0
        }
        () => return None,
    };
    let along =
        |kind: &str| ["x", "y", "z"].map(|axis| steps.parameter(&[&format!("{axis}-axis {kind}")]));
    let [x, y, z] = along("translation");
    let [a, b, c] = along("rotation").map(|turn| sense * turn.unwrap_or(0.0));
    let scale = steps
        .parameter(&["scale difference"])
        .map_or(0.0, |ratio| (ratio - 1.0) * 1e6);
    Some(format!("{},{},{},{a},{b},{c},{scale}", x?, y?, z?))
}
