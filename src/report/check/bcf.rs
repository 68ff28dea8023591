//! BCF 2.1: a topic for each failed requirement, whose viewpoint selects the failing elements.

use std::io::{self, Cursor, Write};

use rustc_hash::FxHashSet;
use uuid::Uuid;
use zip::write::SimpleFileOptions;

use super::groups::{FailureGroup, by_requirement};
use super::{CheckReport, ModelReport, SpecificationReport, Status};
use crate::report::markup::Xml;
use crate::text::words;

const VIEWPOINT: &str = "viewpoint.bcfv";
/// How many failures a description lists. The viewpoint selects all.
const LISTED: usize = 25;

struct BcfTopic<'a> {
    model: &'a str,
    specification: &'a SpecificationReport,
    /// None where the specification fails, or is invalid, without a failing element.
    group: Option<FailureGroup<'a>>,
}

pub(super) fn write(report: &CheckReport, created: &str, out: &mut impl Write) -> io::Result<()> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    archive.start_file("bcf.version", options)?;
    Xml::start(&mut archive)?
        .element("Version", &[("VersionId", "2.1")], |xml| xml.text("DetailedVersion", &[], "2.1"))?;
    let mut taken = FxHashSet::default();
    for topic in report.models.iter().flat_map(topics) {
        let guid = topic.guid(&mut taken);
        archive.add_directory(guid.to_string(), options)?;
        archive.start_file(format!("{guid}/markup.bcf"), options)?;
        topic.markup(&mut Xml::start(&mut archive)?, guid, created)?;
        if topic.selected().next().is_some() {
            archive.start_file(format!("{guid}/{VIEWPOINT}"), options)?;
            topic.viewpoint(&mut Xml::start(&mut archive)?, guid)?;
        }
    }
    out.write_all(archive.finish()?.get_ref())
}

fn topics(model: &ModelReport) -> impl Iterator<Item = BcfTopic<'_>> {
    let name = model.path.rsplit(['/', '\\']).next().unwrap_or_default();
    model.results().filter(|one| one.status != Status::Pass).flat_map(move |specification| {
        let mut groups: Vec<_> = by_requirement(specification).into_iter().map(Some).collect();
        groups.extend(groups.is_empty().then_some(None));
        groups.into_iter().map(move |group| BcfTopic { model: name, specification, group })
    })
}

fn viewpoint_guid(topic: Uuid) -> String {
    Uuid::new_v5(&topic, VIEWPOINT.as_bytes()).to_string()
}

impl BcfTopic<'_> {
    fn demand(&self) -> Option<String> {
        Some(self.group.as_ref()?.requirement?.meaning.flat())
    }

    /// The same in every run, so that a new import updates the topics of the last one.
    fn guid(&self, taken: &mut FxHashSet<Uuid>) -> Uuid {
        let name =
            format!("ids-lsp\n{}\n{}\n{}", self.model, self.specification.name, self.demand().unwrap_or_default());
        let mut guid = Uuid::new_v5(&Uuid::NAMESPACE_OID, name.as_bytes());
        while !taken.insert(guid) {
            guid = Uuid::new_v5(&guid, b"again");
        }
        guid
    }

    /// The GlobalIds of the failing elements. One that is malformed would make the file invalid.
    fn selected(&self) -> impl Iterator<Item = &str> {
        let is_sound =
            |id: &&str| id.len() == 22 && id.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'$');
        self.group
            .iter()
            .flat_map(|group| &group.failures)
            .filter_map(|(instance, _)| instance.global_id.as_deref())
            .filter(is_sound)
    }

    fn description(&self) -> String {
        let SpecificationReport { applicable, summary, instructions, notes, status, .. } = self.specification;
        let failures = self.group.as_ref().map_or(&[][..], |group| &group.failures);
        let share = |demand| format!("Each object {demand}. {} of {applicable} fail.", failures.len());
        let own = self.group.as_ref().and_then(|group| group.requirement?.instructions.as_ref());
        let mut lines = vec![self.demand().map_or_else(|| summary.clone(), share)];
        lines.extend(
            (*status == Status::Invalid).then(|| "The specification has an error, so this result is in doubt.".into()),
        );
        lines.extend(instructions.iter().chain(own).chain(notes).cloned());
        lines.extend(
            failures.iter().take(LISTED).map(|(instance, reason)| format!("{}: {}", instance.label(), reason.message)),
        );
        lines.extend(
            (failures.len() > LISTED).then(|| format!("and {}", words::count(failures.len() - LISTED, "other"))),
        );
        lines.join("\n")
    }

    fn markup(&self, xml: &mut Xml<impl Write>, guid: Uuid, created: &str) -> io::Result<()> {
        xml.element("Markup", &[], |xml| {
            xml.element("Header", &[], |xml| {
                xml.element("File", &[("isExternal", "true")], |xml| xml.text("Filename", &[], self.model))
            })?;
            xml.element(
                "Topic",
                &[("Guid", &guid.to_string()), ("TopicType", "Issue"), ("TopicStatus", "Open")],
                |xml| {
                    xml.text("Title", &[], &self.specification.name)?;
                    xml.text("CreationDate", &[], created)?;
                    xml.text("CreationAuthor", &[], env!("CARGO_PKG_NAME"))?;
                    xml.text("Description", &[], &self.description())
                },
            )?;
            match self.selected().next() {
                Some(_) => xml.element("Viewpoints", &[("Guid", &viewpoint_guid(guid))], |xml| {
                    xml.text("Viewpoint", &[], VIEWPOINT)
                }),
                None => Ok(()),
            }
        })
    }

    fn viewpoint(&self, xml: &mut Xml<impl Write>, topic: Uuid) -> io::Result<()> {
        xml.element("VisualizationInfo", &[("Guid", &viewpoint_guid(topic))], |xml| {
            xml.element("Components", &[], |xml| {
                xml.element("Selection", &[], |xml| {
                    self.selected().try_for_each(|id| xml.empty("Component", &[("IfcGuid", id)]))
                })?;
                xml.empty("Visibility", &[("DefaultVisibility", "true")])
            })
        })
    }
}
