//! An exchange file in memory, with its index.

use super::error::Stop;
use super::index::{Index, IndexBuilder};
use super::lines::Lines;
use super::token::quoted;
use super::{InstanceId, Keyword, ReadError, Values, header, scan};
use crate::text;

/// Small enough to stay in a core's cache and to share the work evenly.
const PIECE_SIZE: usize = 256 << 10;

pub(crate) struct File {
    bytes: Vec<u8>,
    schema: (String, usize),
    index: Index,
    oddities: Vec<(Oddity, usize)>,
    lines: Lines,
}

/// A form that the standard forbids, but whose meaning is clear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Oddity {
    ByteOrderMark,
    Utf16,
    RawUtf8,
    RawWindows1252,
    StrayApostrophe,
}

impl File {
    pub fn read(bytes: Vec<u8>) -> Result<Self, ReadError> {
        Self::read_in_pieces(bytes, PIECE_SIZE)
    }

    pub(super) fn read_in_pieces(bytes: Vec<u8>, size: usize) -> Result<Self, ReadError> {
        let (bytes, encoding) = to_single_bytes(bytes);
        let located = |stop: Stop| stop.into_error(&bytes);
        let header = header::read(&bytes).map_err(located)?;
        let (mut index, mut raw, mut stray) = (IndexBuilder::for_size(bytes.len()), None, None);
        let take = |piece: scan::Piece<'_>| {
            (raw, stray) = (raw.or(piece.marks.raw_string), stray.or(piece.marks.stray_apostrophe));
            index.add(&piece);
        };
        let lines = scan::scan(&bytes, header.end, size, take).map_err(located)?;
        let raw = raw.filter(|_| encoding != Some(Oddity::Utf16));
        let oddities = [
            encoding.map(|oddity| (oddity, 0)),
            raw.map(|start| (raw_encoding(&bytes, start), start)),
            stray.map(|at| (Oddity::StrayApostrophe, at)),
        ];
        let (index, oddities) = (index.finish(), oddities.into_iter().flatten().collect());
        Ok(Self { bytes, schema: header.schema, index, oddities, lines })
    }

    /// The first name in the header's FILE_SCHEMA.
    pub fn schema_name(&self) -> &str {
        &self.schema.0
    }

    pub fn schema_line(&self) -> usize {
        self.line_at(self.schema.1)
    }

    /// Each with the line where it first occurs.
    pub fn oddities(&self) -> impl Iterator<Item = (Oddity, usize)> {
        self.oddities.iter().map(|&(oddity, offset)| (oddity, self.line_at(offset)))
    }

    /// Instances whose id an earlier one has. References lead to the earlier one.
    pub fn duplicates(&self) -> &[InstanceId] {
        &self.index.duplicates
    }

    #[inline]
    pub fn find(&self, id: u64) -> Option<InstanceId> {
        self.index.find(id)
    }

    /// The number after its `#`.
    pub fn id(&self, instance: InstanceId) -> u64 {
        self.index.entry(instance).id
    }

    #[inline]
    pub fn keyword(&self, instance: InstanceId) -> Keyword {
        self.index.entry(instance).keyword()
    }

    pub fn keywords(&self) -> impl Iterator<Item = Keyword> + use<> {
        self.index.keywords()
    }

    /// In upper case; empty for complex instances.
    pub fn keyword_name(&self, keyword: Keyword) -> &str {
        self.index.name(keyword)
    }

    /// In id order.
    pub fn instances(&self, keyword: Keyword) -> &[InstanceId] {
        self.index.instances(keyword)
    }

    #[inline]
    pub fn values(&self, instance: InstanceId) -> Values<'_> {
        Values::new(&self.bytes, self.index.entry(instance).offset())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// All instances, in id order.
    pub fn all(&self) -> impl ExactSizeIterator<Item = InstanceId> + use<> {
        self.index.all()
    }

    /// Where the parenthesis before its values is.
    pub fn offset(&self, instance: InstanceId) -> usize {
        self.index.entry(instance).offset()
    }

    /// Counts from 1.
    pub fn line(&self, instance: InstanceId) -> usize {
        let open = self.index.entry(instance).offset();
        self.line_at(memchr::memrchr(b'#', &self.bytes[..open]).unwrap_or(open))
    }

    fn line_at(&self, offset: usize) -> usize {
        self.lines.line(&self.bytes, offset)
    }
}

fn to_single_bytes(bytes: Vec<u8>) -> (Vec<u8>, Option<Oddity>) {
    let start = text::decode(&bytes[..bytes.len().min(4)], None);
    if start.encoding.is_ascii_compatible() {
        (bytes, start.has_bom.then_some(Oddity::ByteOrderMark))
    } else {
        (text::decode(&bytes, None).text.into_bytes(), Some(Oddity::Utf16))
    }
}

fn raw_encoding(bytes: &[u8], string: usize) -> Oddity {
    let close = quoted(bytes, string).map_or(string, |string| string.close);
    if str::from_utf8(&bytes[string..close]).is_ok() { Oddity::RawUtf8 } else { Oddity::RawWindows1252 }
}
