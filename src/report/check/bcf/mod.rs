//! BCF 2.1: a topic for each failed requirement, with a viewpoint and a snapshot of the failing elements.

mod topics;
mod viewpoint;

use std::io::{self, Cursor, Write};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use uuid::Uuid;
use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

use super::{CheckReport, ModelReport};
use crate::report::markup::Xml;
use topics::BcfTopic;
use viewpoint::Viewpoint;

const VIEWPOINT: &str = "viewpoint.bcfv";
const SNAPSHOT: &str = "snapshot.png";

pub(super) fn write(report: &CheckReport, created: &str, out: &mut impl Write) -> io::Result<()> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    archive.start_file("bcf.version", options)?;
    Xml::start(&mut archive)?
        .element("Version", &[("VersionId", "2.1")], |xml| xml.text("DetailedVersion", &[], "2.1"))?;
    let mut taken = FxHashSet::default();
    for model in &report.models {
        let topics = topics::of(report, model);
        let viewpoints: Vec<_> = topics.par_iter().map(|topic| Viewpoint::new(model, &topic.failures)).collect();
        for (topic, viewpoint) in topics.iter().zip(viewpoints) {
            let guid = topic.guid(file_name(model), &mut taken);
            let viewpoint_guid = viewpoint.guid(guid)?.to_string();
            archive.add_directory(guid.to_string(), options)?;
            archive.start_file(format!("{guid}/markup.bcf"), options)?;
            markup(&mut Xml::start(&mut archive)?, model, topic, [&guid.to_string(), &viewpoint_guid], created)?;
            archive.start_file(format!("{guid}/{VIEWPOINT}"), options)?;
            viewpoint.write(&mut Xml::start(&mut archive)?, &viewpoint_guid)?;
            archive.start_file(format!("{guid}/{SNAPSHOT}"), options.compression_method(CompressionMethod::Stored))?;
            archive.write_all(&viewpoint.snapshot)?;
        }
    }
    out.write_all(archive.finish()?.get_ref())
}

fn file_name(model: &ModelReport) -> &str {
    model.path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// A malformed GlobalId would make the file invalid.
fn is_sound(global_id: &str) -> bool {
    global_id.len() == 22 && global_id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$')
}

fn markup(
    xml: &mut Xml<impl Write>,
    model: &ModelReport,
    topic: &BcfTopic<'_>,
    [guid, viewpoint]: [&str; 2],
    created: &str,
) -> io::Result<()> {
    let project = model.illustrations.project.as_deref().filter(|id| is_sound(id)).map(|id| ("IfcProject", id));
    let file: Vec<_> = project.into_iter().chain([("isExternal", "true")]).collect();
    xml.element("Markup", &[], |xml| {
        xml.element("Header", &[], |xml| {
            xml.element("File", &file, |xml| xml.text("Filename", &[], file_name(model)))
        })?;
        xml.element("Topic", &[("Guid", guid), ("TopicType", "Issue"), ("TopicStatus", "Open")], |xml| {
            xml.text("Title", &[], &topic.title)?;
            xml.text("CreationDate", &[], created)?;
            xml.text("CreationAuthor", &[], env!("CARGO_PKG_NAME"))?;
            xml.text("Description", &[], &topic.description)
        })?;
        xml.element("Viewpoints", &[("Guid", viewpoint)], |xml| {
            xml.text("Viewpoint", &[], VIEWPOINT)?;
            xml.text("Snapshot", &[], SNAPSHOT)
        })
    })
}

impl BcfTopic<'_> {
    /// The same in every run, so that a new import updates the topics of the last one.
    fn guid(&self, model: &str, taken: &mut FxHashSet<Uuid>) -> Uuid {
        let mut guid = Uuid::new_v5(&Uuid::NAMESPACE_OID, format!("ids-lsp\n{model}\n{}", self.key).as_bytes());
        while !taken.insert(guid) {
            guid = Uuid::new_v5(&guid, b"again");
        }
        guid
    }
}
