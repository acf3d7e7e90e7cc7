//! The same with AVX2, which converts four numbers at once.

use std::arch::x86_64::*;

use super::{WINDOW, Words};

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

/// # Safety
/// The processor has AVX2.
#[inline(always)]
unsafe fn bytes_within(window: &[u8; WINDOW], set: u8, [low, high]: [u8; 2]) -> u64 {
    let mut all = 0;
    for (half, bytes) in bytemuck::cast::<_, [__m256i; 2]>(*window).into_iter().enumerate() {
        // SAFETY: the caller vouches for the instructions, and they touch no memory.
        let mask = unsafe {
            let bytes = _mm256_or_si256(bytes, _mm256_set1_epi8(set as i8));
            let shifted = _mm256_add_epi8(bytes, _mm256_set1_epi8((128 - low) as i8));
            _mm256_movemask_epi8(_mm256_cmpgt_epi8(_mm256_set1_epi8((129 + high - low) as i8), shifted))
        };
        all |= u64::from(mask as u32) << (32 * half);
    }
    all
}

/// The numbers whose digits end these words. Each low bit of `negative` is one's sign.
///
/// # Safety
/// The processor has AVX2.
#[inline(always)]
unsafe fn values_of<const HEXADECIMAL: bool>(words: [u64; 4], negative: u64) -> [i32; 4] {
    let (text, radix) = (bytemuck::cast(words), if HEXADECIMAL { 16 } else { 10 });
    // SAFETY: the caller vouches for the instructions, and they touch no memory.
    bytemuck::cast(unsafe {
        // Blanks and signs lie below the digits, and hide all that comes before them.
        let mut hidden = _mm256_cmpgt_epi8(_mm256_set1_epi8(b'0' as i8), text);
        hidden = _mm256_or_si256(hidden, _mm256_srli_epi64::<8>(hidden));
        hidden = _mm256_or_si256(hidden, _mm256_srli_epi64::<16>(hidden));
        hidden = _mm256_or_si256(hidden, _mm256_srli_epi64::<32>(hidden));
        let mut digits = _mm256_and_si256(text, _mm256_set1_epi8(15));
        if HEXADECIMAL {
            let letters = _mm256_cmpgt_epi8(text, _mm256_set1_epi8(b'9' as i8));
            digits = _mm256_add_epi8(digits, _mm256_and_si256(letters, _mm256_set1_epi8(9)));
        }
        let pairs = _mm256_maddubs_epi16(_mm256_andnot_si256(hidden, digits), _mm256_set1_epi16(256 + radix));
        let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(65536 + i32::from(radix).pow(2)));
        let leading = _mm256_mul_epu32(fours, _mm256_set1_epi64x(i64::from(radix).pow(4)));
        let eights = _mm256_add_epi32(leading, _mm256_srli_epi64::<32>(fours));
        let low_halves = _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0);
        let sizes = _mm256_castsi256_si128(_mm256_permutevar8x32_epi32(eights, low_halves));
        let bits = _mm_setr_epi32(1, 2, 4, 8);
        let signs = _mm_cmpeq_epi32(_mm_and_si128(_mm_set1_epi32(negative as i32), bits), bits);
        if HEXADECIMAL { sizes } else { _mm_sub_epi32(_mm_xor_si128(sizes, signs), signs) }
    })
}

/// # Safety
/// [`is_available`] has said so.
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub unsafe fn take_windows<const HEXADECIMAL: bool>(text: &[u8], into: &mut [i32]) -> (usize, usize) {
    // Each number is loaded from its end, which the first window leaves no room for.
    let (mut at, mut count) = super::take_windows::<HEXADECIMAL>(&text[..text.len().min(WINDOW + 8)], into);
    while let (Some(padded), Some(places)) = (
        text.get(at.wrapping_sub(8)..).and_then(<[u8]>::first_chunk::<{ 8 + WINDOW }>),
        into[count..].first_chunk_mut::<{ WINDOW / 2 }>(),
    ) {
        let Some(window) = padded.last_chunk() else { break };
        let Words { digits, signs, mut ends } = Words::find::<HEXADECIMAL>(
            #[inline(always)]
            // SAFETY: the caller vouches for AVX2.
            |set, range| unsafe { bytes_within(window, set, range) },
        );
        if ends == 0 {
            break;
        }
        (at, count) = (at + ends.ilog2() as usize, count + ends.count_ones() as usize);
        // The carry takes each sign through its digits to their end.
        // SAFETY: the caller vouches for BMI2.
        #[allow(unused_unsafe, reason = "newer compilers know that it is safe here")]
        let mut negative = unsafe { _pext_u64(digits.wrapping_add(signs << 1), ends) };
        for four in places.chunks_exact_mut(4) {
            let mut words = [0; 4];
            for word in &mut words {
                let bytes = padded[ends.trailing_zeros() as usize..].first_chunk();
                (*word, ends) =
                    (bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes)), ends & ends.wrapping_sub(1));
            }
            // SAFETY: the caller vouches for AVX2.
            four.copy_from_slice(&unsafe { values_of::<HEXADECIMAL>(words, negative) });
            negative >>= 4;
            if ends == 0 {
                break;
            }
        }
    }
    (at, count)
}
