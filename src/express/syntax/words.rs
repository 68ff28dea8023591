//! Names and keywords, which ignore case.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

/// A name in any case, as a 64-bit hash. Unlike an interned name, it needs no table that threads would share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Key(u64);

impl Key {
    /// FNV-1a of the name in lower case.
    pub fn of(name: &str) -> Self {
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01b3);
        Self(name.bytes().fold(0xcbf2_9ce4_8422_2325, step))
    }
}

/// Without the built-ins, and without the keywords of 2004, which were legal names in 1994 and stay so for us.
pub(super) const KEYWORDS: &str = "ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BEGIN BINARY BOOLEAN BY CASE \
    CONSTANT DERIVE DIV ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL \
    END_PROCEDURE END_REPEAT END_RULE END_SCHEMA END_TYPE ENTITY ENUMERATION ESCAPE FALSE FIXED FOR FROM FUNCTION \
    GENERIC IF IN INTEGER INVERSE LIKE LIST LOCAL LOGICAL MOD NOT NUMBER OF ONEOF OPTIONAL OR OTHERWISE PROCEDURE \
    QUERY REAL REFERENCE REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP STRING SUBTYPE SUPERTYPE THEN TO TRUE TYPE \
    UNIQUE UNKNOWN UNTIL USE VAR WHERE WHILE XOR";

pub(crate) fn is_keyword(key: Key) -> bool {
    static KEYS: LazyLock<FxHashSet<Key>> = LazyLock::new(|| KEYWORDS.split(' ').map(Key::of).collect());
    KEYS.contains(&key)
}
