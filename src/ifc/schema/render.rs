//! A schema's tables written as EXPRESS, for reading.

use std::fmt::{self, Write};

use super::{ClassId, Schema, TypeDeclaration, TypeKind};

impl Schema {
    /// The whole schema. Each declaration starts a line with `TYPE name ` or `ENTITY name`.
    pub fn to_express(&self) -> String {
        let mut text = String::new();
        self.write_express(&mut text).expect("writing to a string cannot fail");
        text
    }

    fn write_express(&self, out: &mut String) -> fmt::Result {
        let name = self.edition();
        writeln!(
            out,
            "(* The structure of buildingSMART's {name}, from the tables of ids-lsp. Rules are left out. *)"
        )?;
        writeln!(out, "SCHEMA {name};\n")?;
        self.data_types().try_for_each(|id| write_type(out, self.declaration(id)))?;
        self.classes().try_for_each(|class| self.write_entity(out, class))?;
        writeln!(out, "END_SCHEMA;")
    }

    fn write_entity(&self, out: &mut String, class: ClassId) -> fmt::Result {
        let (own, supertype) = (&self.classes[class.index()], self.supertype(class));
        write!(out, "ENTITY {}{}", own.name, if own.is_abstract { "\n  ABSTRACT" } else { "" })?;
        if let Some(supertype) = supertype {
            write!(out, "\n  SUBTYPE OF ({})", self.name(supertype))?;
        }
        writeln!(out, ";")?;
        for attribute in own.attributes.iter().skip(supertype.map_or(0, |class| self.attributes(class).len())) {
            let optional = if attribute.optional { "OPTIONAL " } else { "" };
            writeln!(out, "  {} : {optional}{};", attribute.name, attribute.ty)?;
        }
        self.write_derived(out, class)?;
        if !own.inverse.is_empty() {
            writeln!(out, "INVERSE")?;
        }
        for inverse in &own.inverse {
            writeln!(out, "  {} : {} FOR {};", inverse.name, inverse.ty, inverse.attribute)?;
        }
        writeln!(out, "END_ENTITY;\n")
    }

    /// The tables hold no expressions, and know the type only of an attribute that is redeclared.
    fn write_derived(&self, out: &mut String, class: ClassId) -> fmt::Result {
        let inherited =
            |name: &str| self.supertype(class).and_then(|above| Some((above, self.attribute(above, name)?.1)));
        let derived = &self.classes[class.index()].derived;
        let new: Vec<&str> = derived.iter().map(String::as_str).filter(|name| inherited(name).is_none()).collect();
        if !new.is_empty() {
            writeln!(out, "  -- derived: {}", new.join(", "))?;
        }
        if new.len() < derived.len() {
            writeln!(out, "DERIVE")?;
        }
        derived.iter().filter_map(|name| inherited(name)).try_for_each(|(above, attribute)| {
            writeln!(out, "  SELF\\{}.{} : {} := ?;", self.name(above), attribute.name, attribute.ty)
        })
    }
}

fn write_type(out: &mut String, TypeDeclaration { name, kind }: &TypeDeclaration) -> fmt::Result {
    let definition = match kind {
        TypeKind::Defined(ty) => ty.to_string(),
        TypeKind::Enumeration(items) => format!("ENUMERATION OF (\n  {})", items.join(",\n  ")),
        TypeKind::Select(members) => format!("SELECT (\n  {})", members.join(",\n  ")),
    };
    writeln!(out, "TYPE {name} = {definition};\nEND_TYPE;\n")
}
