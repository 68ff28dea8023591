//! Data types that no listed IFC version has, or that are not in upper case.

use super::RuleInput;
use super::spelling::Vocabulary;
use crate::ids::FacetKind;
use crate::text::Diagnostic;

const DATA_TYPES: Vocabulary = Vocabulary {
    code: "unknown-data-type",
    noun: "data type",
    knows: |schema, name| schema.data_type(name).is_some(),
    names: |schema| schema.data_types().map(|id| schema.declaration(id).name.as_str()).collect(),
    synonyms: &[
        ("WEIGHT", "MASSMEASURE"),
        ("DENSITY", "MASSDENSITYMEASURE"),
        ("TEMPERATURE", "THERMODYNAMICTEMPERATUREMEASURE"),
        ("ANGLE", "PLANEANGLEMEASURE"),
        ("DISTANCE", "LENGTHMEASURE"),
        ("HEIGHT", "LENGTHMEASURE"),
        ("WIDTH", "LENGTHMEASURE"),
        ("THICKNESS", "LENGTHMEASURE"),
        ("SPEED", "LINEARVELOCITYMEASURE"),
        ("VELOCITY", "LINEARVELOCITYMEASURE"),
        ("VOLTAGE", "ELECTRICVOLTAGEMEASURE"),
        ("CURRENT", "ELECTRICCURRENTMEASURE"),
        ("PERCENT", "RATIOMEASURE"),
        ("PERCENTAGE", "RATIOMEASURE"),
        ("COST", "MONETARYMEASURE"),
        ("CURRENCY", "MONETARYMEASURE"),
        ("STRING", "LABEL"),
        ("BOOL", "BOOLEAN"),
        ("YESNO", "BOOLEAN"),
        ("UVALUE", "THERMALTRANSMITTANCEMEASURE"),
        ("DECIMAL", "REAL"),
        ("INT", "INTEGER"),
        ("DOUBLE", "REAL"),
        ("FLOAT", "REAL"),
        ("NUMBER", "REAL"),
    ],
};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        if let FacetKind::Property(property) = &site.facet.kind {
            found.extend(property.data_type.as_ref().and_then(|name| DATA_TYPES.check(name, site.listed, context)));
        }
    }
}
