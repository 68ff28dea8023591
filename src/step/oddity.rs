//! Forms that the standard forbids, or that few programs read, but whose meaning is clear.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, thiserror::Error)]
pub(crate) enum Oddity {
    #[error("the file starts with a byte-order mark, which other programs may refuse")]
    ByteOrderMark,
    #[error("the file is in UTF-16, which other programs may refuse")]
    Utf16,
    #[error("strings have unescaped characters, which are read as UTF-8")]
    RawUtf8,
    #[error("strings have unescaped characters, which are read as Windows-1252")]
    RawWindows1252,
    #[error("the file is not in UTF-8 and names no other encoding, so it is read as Windows-1252")]
    NotUtf8,
    #[error("a string has an apostrophe that is not doubled, which is read as text")]
    StrayApostrophe,
    #[error("a line break splits a name or a number, which is read as one; other programs may not")]
    SplitToken,
    #[error("a line is read as a comment from // on; other programs know only /* and */")]
    LineComment,
    #[error("the file has a zero byte, which no text has; it may be damaged")]
    ZeroByte,
    #[error("text follows END-ISO-10303-21 and is not read; if it is a second model, save it as a file of its own")]
    TextAfterEnd,
}
