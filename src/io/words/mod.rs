//! Short whole numbers in text, found 64 bytes at a time and converted eight digits at a time.

#[cfg(target_arch = "x86_64")]
mod avx2;

const WINDOW: usize = 64;
const EACH_BYTE: u64 = u64::MAX / 255;

/// A bit for each byte of a window that lies from `low` to `high`, once `set` is set in it.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn bytes_within(window: &[u8; WINDOW], set: u8, [low, high]: [u8; 2]) -> u64 {
    use std::arch::x86_64::{
        __m128i, _mm_add_epi8, _mm_cmplt_epi8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
    };

    let quarters: [__m128i; 4] = bytemuck::cast(*window);
    // SAFETY: every x86-64 processor has SSE2, and these touch no memory.
    let mask = |bytes| unsafe {
        let shifted =
            _mm_add_epi8(_mm_or_si128(bytes, _mm_set1_epi8(set as i8)), _mm_set1_epi8((128 - low) as i8));
        _mm_movemask_epi8(_mm_cmplt_epi8(shifted, _mm_set1_epi8((129 + high - low) as i8))) as u64
    };
    quarters.into_iter().rev().fold(0, |all, quarter| all << 16 | mask(quarter))
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn portable_bytes_within(window: &[u8; WINDOW], set: u8, [low, high]: [u8; 2]) -> u64 {
    let flags = window.map(|byte| u8::from((byte | set).wrapping_sub(low) <= high - low));
    let gathered = bytemuck::cast::<_, [u64; 8]>(flags)
        .map(|eight| u64::from_le(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56);
    gathered.into_iter().rev().fold(0, |all, eight| all << 8 | eight)
}

#[cfg(not(target_arch = "x86_64"))]
use portable_bytes_within as bytes_within;

/// Each has a bit for each byte of a window.
struct Words {
    digits: u64,
    signs: u64,
    /// The blank after each number that comes before anything unusual.
    ends: u64,
}

impl Words {
    #[inline(always)]
    fn find<const HEXADECIMAL: bool>(within: impl Fn(u8, [u8; 2]) -> u64) -> Self {
        let blanks = within(0, *b"  ") | within(0, *b"\t\r");
        let digits = within(0, *b"09") | if HEXADECIMAL { within(0x20, *b"af") } else { 0 };
        let signs = if HEXADECIMAL { 0 } else { within(0, *b"--") & (blanks << 1 | 1) & (digits >> 1) };
        // Eight hexadecimal digits may overflow, and nine of any kind do not fit a word.
        let eights = [1, 2, 4].into_iter().fold(digits, |runs, step| runs & (runs << step));
        let too_long = if HEXADECIMAL { eights } else { eights & (eights << 1) };
        let unusual = !(blanks | digits | signs) | too_long;
        Self { digits, signs, ends: blanks & (digits << 1) & !unusual & unusual.wrapping_sub(1) }
    }
}

/// The value of up to eight digits, which fill the word's last bytes.
#[inline(always)]
fn value_of<const HEXADECIMAL: bool>(text: u64) -> u32 {
    let low_halves = text & (15 * EACH_BYTE);
    let (digits, radix) =
        if HEXADECIMAL { (low_halves + 9 * (text >> 6 & EACH_BYTE), 16) } else { (low_halves, 10) };
    let pairs = (digits.wrapping_mul(1 + (radix << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (radix.pow(2) << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(1 + (radix.pow(4) << 32)) >> 32) as u32
}

/// Reads numbers that end in a blank from the start of `text`, which is not within a word. It stops some way before
/// either array ends, and before anything unusual. Returns the bytes and the numbers that it took.
pub fn short_numbers<const HEXADECIMAL: bool>(text: &[u8], into: &mut [i32]) -> (usize, usize) {
    #[cfg(target_arch = "x86_64")]
    if avx2::is_available() {
        // SAFETY: it is available.
        return unsafe { avx2::take_windows::<HEXADECIMAL>(text, into) };
    }
    take_windows::<HEXADECIMAL>(text, into)
}

#[inline(always)]
fn take_windows<const HEXADECIMAL: bool>(text: &[u8], into: &mut [i32]) -> (usize, usize) {
    let (mut at, mut count) = (0, 0);
    while let (Some(padded), Some(places)) =
        (text[at..].first_chunk::<{ WINDOW + 8 }>(), into[count..].first_chunk_mut::<{ WINDOW / 2 }>())
    {
        let Some(window) = padded.first_chunk() else { break };
        let Words { digits, signs, mut ends } =
            Words::find::<HEXADECIMAL>(|set, range| bytes_within(window, set, range));
        let mut starts = digits & !(digits << 1);
        if ends == 0 {
            break;
        }
        let (found, taken) = (ends.count_ones() as usize, WINDOW - ends.leading_zeros() as usize - 1);
        for place in &mut places[..found.min(WINDOW / 2)] {
            let (start, end) = (starts.trailing_zeros() % 64, ends.trailing_zeros());
            let word = padded[start as usize..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
            let size =
                value_of::<HEXADECIMAL>(word.wrapping_shl(start.wrapping_sub(end).wrapping_mul(8))) as i32;
            let sign = -((signs << 1 >> start & 1) as i32);
            *place = (size ^ sign) - sign;
            (starts, ends) = (starts & starts.wrapping_sub(1), ends & ends.wrapping_sub(1));
        }
        (at, count) = (at + taken, count + found);
    }
    (at, count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_are_taken_up_to_the_first_unusual_word() {
        let numbers = Vec::from_iter((0..200).map(|at| (98_765_432 >> (at * 7 % 27)) * [1, -1, 1][at % 3]));
        let decimal = numbers.iter().map(|number| format!("{number} ")).collect::<String>();
        let hexadecimal =
            numbers.iter().map(|number: &i32| format!("{:X}\r\n", number.abs())).collect::<String>();
        for unusual in ["123456789", "1.5", "1-2", "--1", "g", "12)"] {
            let (rest, mut into) = (format!("{unusual} {}", "1 ".repeat(64)), [0; 300]);
            for take in [short_numbers::<false>, take_windows::<false>] {
                let taken = take((decimal.clone() + &rest).as_bytes(), &mut into);
                assert_eq!((taken, &into[..200]), ((decimal.len() - 1, 200), &numbers[..]));
            }
            for take in [short_numbers::<true>, take_windows::<true>] {
                assert_eq!(
                    take((hexadecimal.clone() + &rest).as_bytes(), &mut into),
                    (hexadecimal.len() - 2, 200)
                );
                assert!(into.iter().zip(&numbers).all(|(found, number)| *found == number.abs()));
            }
        }
    }

    #[test]
    fn every_byte_is_classed_alike_with_and_without_vectors() {
        for first in [0, 64, 128, 192] {
            let window = std::array::from_fn(|at| first + at as u8);
            for (set, range) in [(0, *b"\t\r"), (0, *b"09"), (0x20, *b"af"), (0, *b"--")] {
                let within = |at: usize| u64::from((range[0]..=range[1]).contains(&(window[at] | set))) << at;
                let expected = (0..WINDOW).map(within).sum();
                assert_eq!(
                    [bytes_within(&window, set, range), portable_bytes_within(&window, set, range)],
                    [expected; 2]
                );
            }
        }
    }
}
