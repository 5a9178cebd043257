//! The sites' names, end to end in one string.

#[derive(Clone, Debug, Default)]
pub(in crate::layout) struct Names {
    text: String,
    ends: Vec<u32>,
}

/// A row that did not give exactly one shape.
#[derive(Clone, Copy)]
pub(super) struct UnevenRow {
    pub shapes_before: usize,
    pub shapes: usize,
}

/// Longer names are cut, so that ten million of them stay within 32 bits.
const MAX_NAME_BYTES: usize = 200;

impl Names {
    pub fn push(&mut self, name: &str) {
        self.text
            .push_str(&name[..name.floor_char_boundary(MAX_NAME_BYTES)]);
        self.ends.push(self.text.len() as u32);
    }

    pub fn append(&mut self, later: Self) {
        let shift = self.text.len() as u32;
        self.text.push_str(&later.text);
        self.ends.extend(later.ends.iter().map(|end| end + shift));
    }

    pub fn get(&self, site: usize) -> Option<&str> {
        let end = *self.ends.get(site)? as usize;
        let start = site
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize);
        Some(&self.text[start..end]).filter(|name| !name.is_empty())
    }

    /// Names each of `sites` shapes by the number of its row. `uneven` is in order.
    pub(super) fn by_number(noun: &str, sites: usize, uneven: &[UnevenRow]) -> Self {
        let (mut names, mut uneven) = (Self::default(), uneven.iter().peekable());
        for row in 1.. {
            let made = uneven
                .next_if(|next| next.shapes_before == names.ends.len())
                .map_or(1, |next| next.shapes);
            if names.ends.len() >= sites {
                break;
            }
            (0..made).for_each(|_| names.push(&format!("{noun} {row}")));
        }
        names
    }
}
