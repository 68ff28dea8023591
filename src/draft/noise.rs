//! What exporters write for their own ends, and no client would ask for.

use crate::ids::sketch::Demand;
use crate::ids::sketch::shorthand::pattern;
use crate::ifc::{Keyword, Model};

/// Products that only help to make or draw others.
const AIDS: [&str; 7] = [
    "IfcFeatureElement",
    "IfcVirtualElement",
    "IfcAnnotation",
    "IfcGrid",
    "IfcPort",
    "IfcStructuralActivity",
    "IfcExternalSpatialElement",
];

pub(super) fn is_aid(model: &Model, keyword: Keyword) -> bool {
    AIDS.iter().any(|class| model.keyword_is_a(keyword, class))
}

/// A set named after a program, or one of Revit's groups of parameters.
pub(super) fn is_set(name: &str) -> bool {
    let of_program = pattern!(r"(?i)revit|archicad|^AC_|allplan|tekla|vectorworks|^VW_|sketchup|^BBIM|^EPset_");
    let of_revit = pattern!(
        r"(?ix)^(Constraints|Other|Phasing|Dimensions|Graphics|Identity\ Data|Construction|Structural|Text|Analytical\ \w+
        |Materials\ and\ Finishes|Abhängigkeiten|Sonstige|Andere|Phasen|Abmessungen|Bemaßungen|Grafiken|ID-Daten|Konstruktion
        |Tragwerk)(\(Type\))?$"
    );
    of_program.is_match(name) || of_revit.is_match(name)
}

/// A property that holds a program's key for an object.
pub(super) fn is_id(name: &str) -> bool {
    pattern!(r"(?i:guid|uuid|(^|[ _.-])id$)|[a-z](Id|ID)$").is_match(name)
}

/// Values that label single objects or types, or spell a size.
pub(super) fn is_list(name: &str, data_type: &str, list: &Demand) -> bool {
    let is_label = pattern!(r"(?i)name|mark|reference|number|nummer|tag$|level|storey|geschoss|descri|comment|date");
    let has_size = pattern!(r"^[\d\s.,xX×*/-]+(mm|cm|m)?$|\d\s*(mm|[xX×]\s*\d)");
    is_label.is_match(name)
        || data_type != "IfcLabel"
        || list.choices.iter().any(|value| has_size.is_match(&value.text))
}
