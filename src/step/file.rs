//! An exchange file in memory, with its index.

use super::error::Stop;
use super::header::{self, Header};
use super::index::{Index, IndexBuilder};
use super::lines::Lines;
use super::scan::{self, Marks};
use super::token::quoted;
use super::{InstanceId, Keyword, Oddity, Origin, ReadError, Values, wrapping};
use crate::text;

/// Small enough to stay in a core's cache and to share the work evenly.
const PIECE_SIZE: usize = 256 << 10;

pub(crate) struct File {
    bytes: Vec<u8>,
    header: Header,
    index: Index,
    /// Each with its offset, or with its line in the source of a transcribed text.
    oddities: Vec<(Oddity, usize)>,
    lines: Lines,
    /// For a text that was transcribed from another form.
    origin: Option<Box<Origin>>,
}

impl File {
    pub fn read(bytes: Vec<u8>) -> Result<Self, ReadError> {
        Self::read_in_pieces(bytes, PIECE_SIZE)
    }

    pub(super) fn read_in_pieces(bytes: Vec<u8>, size: usize) -> Result<Self, ReadError> {
        let (mut bytes, encoding) = to_single_bytes(bytes);
        let mut scanned = Scanned::of(&bytes, size);
        let may_be_wrapped = scanned.as_ref().map_or_else(Stop::is_in_step_text, |found| found.marks.is_wrapped);
        let split = may_be_wrapped.then(|| wrapping::join_tokens(&mut bytes)).flatten();
        if split.is_some() {
            scanned = Scanned::of(&bytes, size);
        }
        let Scanned { header, index, lines, marks } = scanned.map_err(|stop| stop.into_error(&bytes))?;
        let raw = marks.raw_string.filter(|_| encoding != Some(Oddity::Utf16));
        let oddities = [
            encoding.zip(Some(0)),
            raw.map(|start| (raw_encoding(&bytes, start), start)),
            Some(Oddity::StrayApostrophe).zip(marks.stray_apostrophe),
            Some(Oddity::SplitToken).zip(split),
            Some(Oddity::LineComment).zip(marks.line_comment),
            Some(Oddity::ZeroByte).zip(marks.zero_byte),
            Some(Oddity::TextAfterEnd).zip(marks.text_after_end),
        ];
        Ok(Self { bytes, header, index, oddities: oddities.into_iter().flatten().collect(), lines, origin: None })
    }

    /// A text that stands for a file in another form, with what is odd in that file, by line.
    pub fn transcribed(bytes: Vec<u8>, origin: Origin, oddities: Vec<(Oddity, usize)>) -> Result<Self, ReadError> {
        let file = Self::read(bytes)?;
        Ok(Self { origin: Some(origin.into()), oddities, ..file })
    }

    /// Whether its offsets are not those of the file on disk.
    pub fn is_transcribed(&self) -> bool {
        self.origin.is_some()
    }

    pub(super) fn origin(&self) -> Option<&Origin> {
        self.origin.as_deref()
    }

    /// The line and the values of an entry such as FILE_NAME.
    pub fn header_entry(&self, name: &str) -> Option<(usize, Values<'_>)> {
        let is_it =
            |(own, _): &&(std::ops::Range<usize>, usize)| self.bytes[own.clone()].eq_ignore_ascii_case(name.as_bytes());
        self.header
            .entries
            .iter()
            .find(is_it)
            .map(|(own, open)| (self.line_at(own.start), Values::new(&self.bytes, *open)))
    }

    /// The file with other bytes at some offsets.
    pub fn overwritten(self, changes: Vec<(usize, Vec<u8>)>) -> Result<Self, ReadError> {
        let Self { mut bytes, oddities, .. } = self;
        changes.into_iter().for_each(|(at, new)| bytes[at..at + new.len()].copy_from_slice(&new));
        Ok(Self { oddities, ..Self::read(bytes)? })
    }

    /// Whether the REFERENCE section says that the instance with an id is in another file.
    pub fn is_elsewhere(&self, id: u64) -> bool {
        self.header.external.binary_search(&id).is_ok()
    }

    /// The first name in the header's FILE_SCHEMA.
    pub fn schema_name(&self) -> &str {
        &self.header.schema.0
    }

    /// Without the object identifier that may follow it.
    pub fn bare_schema_name(&self) -> &str {
        self.schema_name().trim_start().split([' ', '{']).next().unwrap_or_default()
    }

    pub fn schema_line(&self) -> usize {
        self.line_at(self.header.schema.1)
    }

    /// Each with the line where it first occurs.
    pub fn oddities(&self) -> impl Iterator<Item = (Oddity, usize)> {
        self.oddities
            .iter()
            .map(|&(oddity, offset)| (oddity, if self.is_transcribed() { offset } else { self.line_at(offset) }))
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

    /// The same instances, for those who will read each. Reading one is mostly waiting for memory, so a few at a time
    /// are touched first, and the waits overlap.
    pub fn warmed<'a>(&'a self, instances: &'a [InstanceId]) -> impl Iterator<Item = InstanceId> {
        const AT_A_TIME: usize = 32;
        const CACHE_LINE: usize = 64;
        instances.chunks(AT_A_TIME).flat_map(|few| {
            let places = few.iter().flat_map(|&one| [0, CACHE_LINE].map(|further| self.offset(one) + further));
            std::hint::black_box(places.fold(0, |sum, at| sum ^ self.bytes.get(at).unwrap_or(&0)));
            few.iter().copied()
        })
    }

    /// Counts from 1.
    pub fn line(&self, instance: InstanceId) -> usize {
        let open = self.index.entry(instance).offset();
        self.line_at(memchr::memrchr(b'#', &self.bytes[..open]).unwrap_or(open))
    }

    fn line_at(&self, offset: usize) -> usize {
        let line = self.lines.line(&self.bytes, offset);
        self.origin().and_then(|origin| origin.lines.get(line - 1)).map_or(line, |&line| line as usize)
    }
}

/// What one pass over the bytes finds.
struct Scanned {
    header: Header,
    index: Index,
    lines: Lines,
    marks: Marks,
}

impl Scanned {
    fn of(bytes: &[u8], size: usize) -> Result<Self, Stop> {
        let header = header::read(bytes)?;
        let mut index = IndexBuilder::for_size(bytes.len());
        let (lines, marks) = scan::scan(bytes, header.end, size, |piece| index.add(&piece))?;
        Ok(Self { marks: header.marks.or(marks), header, index: index.finish(), lines })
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
