//! A STEP file read with an IFC schema: instances with classes and named attributes.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::faults::{Fault, Faults, Inspected};
use super::objects::inventory::Inventory;
use super::objects::relations::Relations;
use super::objects::set_index::PropertySets;
use super::reading::classes;
use super::schema::{Attribute, Edition};
use super::shapes::Shapes;
use super::values::datum::DataTypes;
use super::values::units::Units;
use super::{ClassId, IfcVersion, InstanceId, Keyword, ReadError, Schema, Schemas, xml};
use crate::step::{File, Value};

/// Every index in it is built on first use, so a check pays only for what it asks.
///
/// The readers in this file take what is written at face value, which will do for labels. Those of `reading`
/// know what they cannot read.
pub(crate) struct Model {
    pub(super) file: File,
    schema: Arc<Schema>,
    /// For each keyword of the file.
    classes: Vec<Option<ClassId>>,
    /// For each keyword without a class, those that it may be meant as.
    pub(super) look_alikes: Vec<OnceLock<Box<[ClassId]>>>,
    pub(super) twins: FxHashMap<InstanceId, InstanceId>,
    pub(super) data_types: DataTypes,
    pub(super) relations: Relations,
    pub(super) property_sets: OnceLock<PropertySets>,
    pub(super) units: OnceLock<Units>,
    /// For each keyword of the file.
    pub(super) inventories: Vec<Inventory>,
    pub(super) faults: Faults,
    pub(super) inspected: Inspected,
    pub(super) shapes: Shapes,
    /// What a layer above has worked out from it.
    companion: OnceLock<Box<dyn Any + Send + Sync>>,
    /// Whether it is read with the very schema that its header names.
    pub(super) has_exact_schema: bool,
}

/// What a report says to identify an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    /// The number after its `#`.
    pub id: u64,
    pub global_id: Option<String>,
    pub class: String,
    pub name: Option<String>,
    /// Counts from 1.
    pub line: usize,
}

/// A few instances, without allocation.
pub(crate) type Instances = SmallVec<[InstanceId; 16]>;

impl Model {
    /// Reads the bytes of an `.ifc` or `.ifcxml` file.
    pub fn read(bytes: Vec<u8>, schemas: &Schemas) -> Result<Self, ReadError> {
        Self::of_file(Self::read_file(bytes, schemas)?, schemas)
    }

    /// Reads what an editor has decoded, so that an encoding that the text declares no longer holds.
    pub fn read_text(text: &str, schemas: &Schemas) -> Result<Self, ReadError> {
        let mark = if xml::is_ifc_xml(text.as_bytes()) { "\u{feff}" } else { "" };
        Self::read([mark, text].concat().into_bytes(), schemas)
    }

    /// The instances as they are written: STEP of any schema, or ifcXML, which takes its schema to read.
    pub fn read_file(bytes: Vec<u8>, schemas: &Schemas) -> Result<File, ReadError> {
        if xml::is_ifc_xml(&bytes) { xml::read(bytes, schemas) } else { File::read(bytes) }
    }

    pub fn of_file(file: File, schemas: &Schemas) -> Result<Self, ReadError> {
        let Some(edition) = schemas.edition(file.schema_name()) else {
            return Err(ReadError::other_schema(file.schema_name(), "IFC", file.schema_line()));
        };
        Self::in_edition(file, edition)
    }

    /// Reads STEP text that was made from this model's.
    pub fn read_like(&self, bytes: Vec<u8>) -> Result<Self, ReadError> {
        Self::in_edition(
            File::read(bytes)?,
            Edition { schema: Arc::clone(&self.schema), is_exact: self.has_exact_schema },
        )
    }

    fn in_edition(file: File, Edition { schema, is_exact: has_exact_schema }: Edition) -> Result<Self, ReadError> {
        let file = classes::without_complex_instances(file, &schema)?;
        let model = Self {
            classes: file.keywords().map(|keyword| schema.class(file.keyword_name(keyword))).collect(),
            look_alikes: file.keywords().map(|_| OnceLock::new()).collect(),
            twins: classes::twins(&file),
            data_types: DataTypes::new(&schema),
            relations: Relations::new(&schema),
            property_sets: OnceLock::new(),
            units: OnceLock::new(),
            inventories: file.keywords().map(|_| Inventory::default()).collect(),
            faults: Faults::default(),
            inspected: Inspected::default(),
            shapes: Shapes::default(),
            companion: OnceLock::new(),
            has_exact_schema,
            file,
            schema,
        };
        model.note_faults_of_the_file();
        Ok(model)
    }

    /// A place for what is worked out from the model, which lives as long as it does. Only one type may use it.
    pub fn companion<T: Any + Default + Send + Sync>(&self) -> &T {
        self.companion.get_or_init(|| Box::new(T::default())).downcast_ref().expect("only one type uses it")
    }

    /// The instances as they are written, without the schema.
    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// As the header has it.
    pub fn schema_name(&self) -> &str {
        self.file.schema_name()
    }

    /// The version that the model is read as.
    pub fn version(&self) -> IfcVersion {
        self.schema.version()
    }

    pub fn describe(&self, instance: InstanceId) -> Description {
        Description {
            id: self.id(instance),
            global_id: self.text(instance, "GlobalId").map(Cow::into_owned),
            class: self.class_name(instance).to_owned(),
            name: self.name(instance).map(Cow::into_owned),
            line: self.file.line(instance),
        }
    }

    /// The number after its `#`.
    pub fn id(&self, instance: InstanceId) -> u64 {
        self.file.id(instance)
    }

    pub fn name(&self, instance: InstanceId) -> Option<Cow<'_, str>> {
        self.text(instance, "Name").or_else(|| self.text(instance, "LayerSetName"))
    }

    /// The class names that occur in the model, whether or not the schema has them.
    pub fn keywords(&self) -> impl Iterator<Item = Keyword> + use<> {
        self.file.keywords()
    }

    pub fn keyword(&self, instance: InstanceId) -> Keyword {
        self.file.keyword(instance)
    }

    /// In upper case.
    pub fn keyword_name(&self, keyword: Keyword) -> &str {
        self.file.keyword_name(keyword)
    }

    pub fn keyword_class(&self, keyword: Keyword) -> Option<ClassId> {
        self.classes[keyword.index()]
    }

    /// Whether the keyword names the class `ancestor` or one of its subtypes.
    pub fn keyword_is_a(&self, keyword: Keyword, ancestor: &str) -> bool {
        let classes = self.keyword_class(keyword).zip(self.schema.class(ancestor));
        classes.is_some_and(|(class, ancestor)| self.schema.is_a(class, ancestor))
    }

    /// The instances of exactly this class, in id order.
    pub fn instances(&self, keyword: Keyword) -> &[InstanceId] {
        self.file.instances(keyword)
    }

    /// The instances of a class and its subtypes, class by class.
    pub fn instances_of(&self, class: &str) -> Vec<InstanceId> {
        let keywords = self.keywords().filter(|&keyword| self.keyword_is_a(keyword, class));
        keywords.flat_map(|keyword| self.instances(keyword)).copied().collect()
    }

    pub fn class(&self, instance: InstanceId) -> Option<ClassId> {
        self.keyword_class(self.keyword(instance))
    }

    /// As the schema spells it, else as the file does.
    pub fn class_name(&self, instance: InstanceId) -> &str {
        self.class(instance).map_or_else(|| self.keyword_name(self.keyword(instance)), |class| self.schema.name(class))
    }

    pub fn is_a(&self, instance: InstanceId, class: &str) -> bool {
        self.keyword_is_a(self.keyword(instance), class)
    }

    /// The explicit attributes of the instance's class, in STEP order.
    pub fn declared(&self, instance: InstanceId) -> &[Arc<Attribute>] {
        self.class(instance).map_or(&[], |class| self.schema.attributes(class))
    }

    /// Null where the class has no such attribute, or the instance too few values.
    pub fn value(&self, instance: InstanceId, attribute: &str) -> Value<'_> {
        let declared = self.class(instance).and_then(|class| self.schema.attribute(class, attribute));
        declared.and_then(|(position, _)| self.file.values(instance).nth(position)).unwrap_or(Value::Null)
    }

    /// A string attribute, unless it is empty.
    pub fn text(&self, instance: InstanceId, attribute: &str) -> Option<Cow<'_, str>> {
        self.value(instance, attribute).text().filter(|text| !text.is_empty())
    }

    /// The first instance that an attribute refers to.
    pub fn reference(&self, instance: InstanceId, attribute: &str) -> Option<InstanceId> {
        self.references(instance, attribute).first().copied()
    }

    /// The instances that an attribute refers to, through any lists.
    pub(super) fn references(&self, instance: InstanceId, attribute: &str) -> Instances {
        self.resolve(instance, self.value(instance, attribute))
    }

    /// The instances that a value of `owner` refers to.
    pub(super) fn resolve(&self, owner: InstanceId, value: Value<'_>) -> Instances {
        let mut found = Instances::new();
        value.for_each_reference(|id| match self.file.find(id) {
            Some(instance) => found.push(instance),
            None => self.faults.note(Fault::Dangling { owner, id }),
        });
        found
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("schema", &self.schema_name()).finish_non_exhaustive()
    }
}
