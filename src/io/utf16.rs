//! Text in UTF-16, as Windows tools save it.

use super::{ByteOrder, Input, is_blank};
use crate::base::error::Result;
use crate::base::memory;

/// Latin, Greek and Cyrillic letters beyond ASCII. Two bytes of plain text make none of them.
const LETTERS: std::ops::Range<u16> = 0xa0..0x530;
const BYTE_ORDER_MARK: u16 = 0xfeff;
/// As long as a UGRID header of 32-bit counts, which would need every count above 65,535 to pass for text.
const JUDGED_UNITS: usize = 14;

fn unit(pair: &[u8], order: ByteOrder) -> u16 {
    let (first, second) = (u16::from(pair[0]), u16::from(pair[1]));
    if order == ByteOrder::Little { second << 8 | first } else { first << 8 | second }
}

/// The byte order, if content that starts so is UTF-16. Binary data can start like a byte-order mark too.
pub fn order_of(start: &[u8]) -> Option<ByteOrder> {
    [ByteOrder::Little, ByteOrder::Big].into_iter().find(|&order| {
        let units = Vec::from_iter(start.chunks_exact(2).take(JUDGED_UNITS).map(|pair| unit(pair, order)));
        let is_plain =
            |unit: &u16| u8::try_from(*unit).is_ok_and(|byte| byte.is_ascii_graphic() || is_blank(byte));
        match &units[..] {
            [BYTE_ORDER_MARK, rest @ ..] => !rest.contains(&0) && rest.first().is_none_or(is_plain),
            all => all.len() > 2 && all.iter().all(|unit| is_plain(unit) || LETTERS.contains(unit)),
        }
    })
}

/// The rest of the input as UTF-8. Half a unit at the end is dropped, as a cut would drop more.
pub fn transcode(input: &mut Input, order: ByteOrder) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    loop {
        let bytes = input.peek(4)?;
        let mut len = bytes.len() / 2 * 2;
        if len == 0 {
            return Ok(text);
        }
        let ends_within_a_pair = len > 2 && (0xd800..0xdc00).contains(&unit(&bytes[len - 2..], order));
        len -= 2 * usize::from(ends_within_a_pair);
        for letter in char::decode_utf16(bytes[..len].chunks_exact(2).map(|pair| unit(pair, order))) {
            let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
            memory::append(&mut text, letter.encode_utf8(&mut [0; 4]).as_bytes())?;
        }
        input.advance(len);
    }
}
