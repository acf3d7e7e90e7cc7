//! The syntax of the Scheme data in a case. Nothing here recurses or fails: what is odd comes out as a word.

use crate::io::decode_name;

/// A word, a string with its quotes, or a list with its parentheses.
#[derive(Clone, Copy)]
pub struct Datum<'a>(&'a [u8]);

/// The data that follow each other in some text.
#[derive(Clone)]
pub struct Data<'a>(pub &'a [u8]);

/// The length of the string that `text` starts with.
fn string_len(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

/// The length of the datum that `text` starts with. It is at least 1.
fn datum_len(text: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0usize);
    while let Some(&byte) = text.get(at) {
        if depth == 0 && at > 0 && (byte.is_ascii_whitespace() || b"()\"".contains(&byte)) {
            break;
        }
        at += match text[at..] {
            [b'"', ..] => string_len(&text[at..]),
            // A character, such as #\(.
            [b'#', b'\\', _, ..] => 3,
            _ => 1,
        };
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        if depth == 0 && b")\"".contains(&byte) {
            break;
        }
    }
    at
}

impl<'a> Iterator for Data<'a> {
    type Item = Datum<'a>;

    fn next(&mut self) -> Option<Datum<'a>> {
        let text = self.0.trim_ascii_start();
        let datum;
        (datum, self.0) = text.split_at(datum_len(text));
        (!datum.is_empty()).then_some(Datum(datum))
    }
}

impl<'a> Data<'a> {
    /// What follows the key of a pair: `(key . (a b))` is `(key a b)`, and `(key . a)` gives the one datum.
    pub fn after_dot(&self) -> Option<Datum<'a>> {
        let mut data = Data(self.0.trim_ascii_start().strip_prefix(b".")?);
        // Otherwise the dot starts a number.
        data.0.first().filter(|byte| byte.is_ascii_whitespace())?;
        data.next().filter(|_| data.next().is_none())
    }

    pub fn as_written(&self) -> String {
        decode_name(self.0.trim_ascii())
    }
}

impl<'a> Datum<'a> {
    /// Its members, if it is a list.
    pub fn members(self) -> Option<Data<'a>> {
        let inner = self.0.strip_prefix(b"(")?;
        Some(Data(inner.strip_suffix(b")").unwrap_or(inner)))
    }

    /// The word that a list starts with, and the rest of the list.
    pub fn keyed(self) -> Option<(String, Data<'a>)> {
        let mut members = self.members()?;
        let key = members.next().filter(|key| key.members().is_none() && key.number().is_none())?;
        Some((key.text(), members))
    }

    /// True is 1, and false is 0.
    pub fn number(self) -> Option<f64> {
        match self.0 {
            b"#t" => Some(1.0),
            b"#f" => Some(0.0),
            // Rust would also take words such as `inf`.
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => std::str::from_utf8(self.0).ok()?.parse().ok(),
            _ => None,
        }
    }

    /// A string without its quotes and escapes, and anything else as it is written.
    pub fn text(self) -> String {
        let [b'"', inner @ .., b'"'] = self.0 else { return decode_name(self.0) };
        let (escaped, mut text) = (decode_name(inner), String::new());
        let mut letters = escaped.chars();
        while let Some(letter) = letters.next() {
            text.push(match (letter == '\\').then(|| letters.next()).flatten() {
                Some('n') => '\n',
                Some('t') => '\t',
                other => other.unwrap_or(letter),
            });
        }
        text
    }
}
