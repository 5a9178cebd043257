//! One spelling for a word, whatever its case and accents.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// The first letter of each group stands for the others.
const ACCENTED: &str = "aàáâãäåāăąạảấầẩẫậắằẳẵặ cçćč dďđ eèéêëēėęěẹẻẽếềểễệ gğ iìíîïīįıĩỉị lĺľł nñńň \
    oòóôõöøōőơọỏốồổỗộớờởỡợ rŕř sśşšș tţťț uùúûüūůűũưụủứừửữự yýÿỳỵỷỹ zźżž \
    αά εέ ηή ιίϊ οό υύϋ ωώ σς её";

static PLAIN: LazyLock<FxHashMap<char, char>> = LazyLock::new(|| {
    let pairs = |group: &'static str| group.chars().zip(group.chars().take(1).cycle());
    ACCENTED.split(' ').flat_map(pairs).collect()
});

/// The ASCII form of a minus sign or of a full-width character.
pub(in crate::layout) fn narrow(letter: char) -> char {
    match letter {
        '−' => '-',
        '！'..='～' => char::from((u32::from(letter) - u32::from('！') + u32::from('!')) as u8),
        _ => letter,
    }
}

/// An accent that is written after its letter.
pub(in crate::layout) fn is_combining(letter: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&letter)
}

/// Only the letters and digits, in lower case and without accents.
pub(in crate::layout) fn fold(text: &str) -> String {
    if text.is_ascii() {
        let letters = text.chars().filter(char::is_ascii_alphanumeric);
        return letters.map(|letter| letter.to_ascii_lowercase()).collect();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in text.chars().map(narrow).flat_map(char::to_lowercase) {
        match letter {
            _ if !letter.is_alphanumeric() || is_combining(letter) => {}
            'ß' => folded += "ss",
            'à'..='ё' | 'ạ'..='ỹ' => {
                folded.push(*PLAIN.get(&letter).unwrap_or(&letter));
            }
            _ => folded.push(letter),
        }
    }
    folded
}

/// Whether a letter is of a script whose headings run their words together: Thai, Chinese,
/// Japanese or Korean.
pub(super) fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{e7f}' | '\u{3040}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}')
}
