//! Addresses of buildingSMART's pages. The product only shows them.

use super::Schema;
use crate::ifc::{IfcVersion, Schemas};

const RELEASES: &str = "https://standards.buildingsmart.org/IFC/RELEASE";

impl Schema {
    /// The official page of a class or type; none for a name that a project's own schema adds.
    pub fn documentation_url(&self, name: &str) -> Option<String> {
        let built_in = Schemas::default();
        let official = built_in.get(self.version());
        let is_class = official.class(name).is_some();
        (is_class || official.data_type(name).is_some()).then(|| match self.version() {
            // A page's address there holds the name of its sub-schema, which the tables lack.
            IfcVersion::Ifc2x3 if is_class => format!("{RELEASES}/IFC2x3/TC1/HTML/alphabeticalorder_entities.htm"),
            IfcVersion::Ifc2x3 => format!("{RELEASES}/IFC2x3/TC1/HTML/"),
            IfcVersion::Ifc4 => format!("{RELEASES}/IFC4/ADD2_TC1/HTML/link/{}.htm", name.to_ascii_lowercase()),
            IfcVersion::Ifc4x3 => format!("{RELEASES}/IFC4_3/HTML/lexical/{name}.htm"),
        })
    }
}
