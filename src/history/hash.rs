//! A hash that is the same on every machine and in every release, because patches hold it.

pub(super) fn mix(state: u64, word: u64) -> u64 {
    let mut x = (state.rotate_left(23) ^ 0x9e37_79b9_7f4a_7c15).wrapping_mul(0xd6e8_feb8_6659_fd93).wrapping_add(word);
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

pub(super) fn text(text: &str) -> u64 {
    words(text, |byte| byte)
}

/// For keywords and enumeration items, whose case means nothing.
pub(super) fn caseless(text: &str) -> u64 {
    words(text, |byte| byte.to_ascii_uppercase())
}

fn words(text: &str, fold: impl Fn(u8) -> u8) -> u64 {
    let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(fold(byte)));
    text.as_bytes().chunks(8).map(word).fold(text.len() as u64, mix)
}
