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
    /// The file name of the model.
    model: &'a str,
    title: &'a str,
    /// What tells it from others with that title.
    demand: String,
    description: String,
    /// The GlobalIds of the failing elements.
    selected: Vec<&'a str>,
}

pub(super) fn write(report: &CheckReport, created: &str, out: &mut impl Write) -> io::Result<()> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    archive.start_file("bcf.version", options)?;
    Xml::start(&mut archive)?
        .element("Version", &[("VersionId", "2.1")], |xml| xml.text("DetailedVersion", &[], "2.1"))?;
    let mut taken = FxHashSet::default();
    for topic in report.models.iter().flat_map(|model| topics(report, model)) {
        let guid = topic.guid(&mut taken);
        archive.add_directory(guid.to_string(), options)?;
        archive.start_file(format!("{guid}/markup.bcf"), options)?;
        topic.markup(&mut Xml::start(&mut archive)?, guid, created)?;
        if !topic.selected.is_empty() {
            archive.start_file(format!("{guid}/{VIEWPOINT}"), options)?;
            topic.viewpoint(&mut Xml::start(&mut archive)?, guid)?;
        }
    }
    out.write_all(archive.finish()?.get_ref())
}

/// One for each failed requirement, and one for all faults of the model.
fn topics<'a>(report: &CheckReport, model: &'a ModelReport) -> Vec<BcfTopic<'a>> {
    let (name, mut topics) = (model.path.rsplit(['/', '\\']).next().unwrap_or_default(), Vec::new());
    for specification in model.results().filter(|one| one.status != Status::Pass) {
        let mut groups = by_requirement(specification);
        // It can fail, or be invalid, without a failing element.
        groups.extend(groups.is_empty().then(|| FailureGroup { requirement: None, failures: Vec::new() }));
        topics.extend(groups.iter().map(|group| BcfTopic::of_failures(name, specification, group)));
    }
    let faults: Vec<_> = report.faults(model).iter().map(|fault| fault.in_one_line()).collect();
    topics.extend((!faults.is_empty()).then(|| BcfTopic {
        model: name,
        title: "Faults in the model",
        demand: String::new(),
        description: faults.join("\n"),
        selected: Vec::new(),
    }));
    topics
}

fn description(
    specification: &SpecificationReport,
    FailureGroup { requirement, failures }: &FailureGroup<'_>,
) -> String {
    let SpecificationReport { applicable, unchecked, summary, instructions, notes, status, .. } = specification;
    let share = |demand| format!("Each object {demand}. {} of {applicable} fail.", failures.len());
    let own = requirement.and_then(|requirement| requirement.instructions.as_ref());
    let mut lines = vec![requirement.map_or_else(|| summary.clone(), |one| share(one.meaning.flat()))];
    let cause = if *unchecked > 0 { "A part of the model cannot be read" } else { "The specification has an error" };
    lines.extend((*status == Status::Invalid).then(|| format!("{cause}, so this result is in doubt.")));
    lines.extend(instructions.iter().chain(own).chain(notes).cloned());
    lines.extend(
        failures.iter().take(LISTED).map(|(instance, reason)| format!("{}: {}", instance.label(), reason.message)),
    );
    lines.extend((failures.len() > LISTED).then(|| format!("and {}", words::count(failures.len() - LISTED, "other"))));
    lines.join("\n")
}

fn viewpoint_guid(topic: Uuid) -> String {
    Uuid::new_v5(&topic, VIEWPOINT.as_bytes()).to_string()
}

impl<'a> BcfTopic<'a> {
    fn of_failures(model: &'a str, specification: &'a SpecificationReport, group: &FailureGroup<'a>) -> Self {
        // A malformed GlobalId would make the file invalid.
        let is_sound =
            |id: &&str| id.len() == 22 && id.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'$');
        let global_ids = group.failures.iter().filter_map(|(instance, _)| instance.global_id.as_deref());
        Self {
            model,
            title: &specification.name,
            demand: group.requirement.map(|requirement| requirement.meaning.flat()).unwrap_or_default(),
            description: description(specification, group),
            selected: global_ids.filter(is_sound).collect(),
        }
    }

    /// The same in every run, so that a new import updates the topics of the last one.
    fn guid(&self, taken: &mut FxHashSet<Uuid>) -> Uuid {
        let name = format!("ids-lsp\n{}\n{}\n{}", self.model, self.title, self.demand);
        let mut guid = Uuid::new_v5(&Uuid::NAMESPACE_OID, name.as_bytes());
        while !taken.insert(guid) {
            guid = Uuid::new_v5(&guid, b"again");
        }
        guid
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
                    xml.text("Title", &[], self.title)?;
                    xml.text("CreationDate", &[], created)?;
                    xml.text("CreationAuthor", &[], env!("CARGO_PKG_NAME"))?;
                    xml.text("Description", &[], &self.description)
                },
            )?;
            match self.selected.first() {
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
                    self.selected.iter().try_for_each(|id| xml.empty("Component", &[("IfcGuid", id)]))
                })?;
                xml.empty("Visibility", &[("DefaultVisibility", "true")])
            })
        })
    }
}
