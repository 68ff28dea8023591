//! A model that is written as XML, in any mix of the forms, is read back as it was.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rustc_hash::FxHashSet;

use crate::ifc::schema::Base;
use crate::ifc::{InstanceId, Model, fixture};
use crate::step::Value;
use crate::xml::escape_exactly;

struct Writer<'m> {
    model: &'m Model,
    choices: std::iter::Cycle<std::vec::IntoIter<bool>>,
    written: FxHashSet<InstanceId>,
}

impl Writer<'_> {
    fn document(model: &Model, choices: Vec<bool>) -> String {
        let mut writer = Writer { model, choices: choices.into_iter().cycle(), written: FxHashSet::default() };
        let mut instances = Vec::from_iter(model.file().all());
        if writer.choose() {
            instances.reverse();
        }
        let content: String =
            instances.into_iter().map(|one| writer.instance(one, model.class_name(one), "")).collect();
        format!("<ifcXML xmlns='urn:{}'>{content}</ifcXML>", model.schema_name())
    }

    fn choose(&mut self) -> bool {
        self.choices.next().unwrap()
    }

    /// An instance, or a reference to it if it has been written.
    fn instance(&mut self, instance: InstanceId, name: &str, form: &str) -> String {
        let (model, id) = (self.model, self.model.id(instance));
        if !self.written.insert(instance) {
            return format!("<{name}{form} ref='i{id}' xsi:nil='true'/>\n");
        }
        let (mut attributes, mut elements) = (String::new(), String::new());
        for (declared, value) in model.declared(instance).iter().zip(model.file().values(instance)) {
            let (own, is_class) = (&declared.name, matches!(model.schema().base(&declared.ty), Base::Class(_)));
            match (text(&value), &value) {
                (_, Value::Null | Value::Derived) if self.choose() => {}
                (_, Value::Null | Value::Derived) => elements += &format!("<{own} xsi:nil='true'/>"),
                (Some(text), _) if self.choose() => attributes += &format!(" {own}='{text}'"),
                (Some(text), _) => elements += &format!("<{own}>{text}</{own}>"),
                (_, &Value::Reference(id)) if is_class && self.choose() => {
                    let target = fixture::instance(model, id);
                    elements += &self.instance(target, own, &format!(" xsi:type='{}'", model.class_name(target)));
                }
                _ => elements += &format!("<{own}>{}</{own}>", self.members(value, "")),
            }
        }
        format!("<{name}{form} id='i{id}'{attributes}>{elements}</{name}>\n")
    }

    fn members(&mut self, value: Value<'_>, pos: &str) -> String {
        let form = if pos.is_empty() { String::new() } else { format!(" pos='{pos}'") };
        match value {
            Value::Reference(id) => {
                let target = fixture::instance(self.model, id);
                self.instance(target, self.model.class_name(target), &form)
            }
            Value::Typed(name, mut inner) => {
                format!("<{name}-wrapper{form}>{}</{name}-wrapper>", text(&inner.next().unwrap()).unwrap())
            }
            Value::List(members) => {
                let mut all =
                    Vec::from_iter(members.enumerate().map(|(at, one)| self.members(one, &format!("{pos} {at}"))));
                let turn = all.len().min(usize::from(self.choose()));
                all.rotate_left(turn);
                all.concat()
            }
            simple => format!("<ex:string-wrapper{form}>{}</ex:string-wrapper>", text(&simple).unwrap()),
        }
    }
}

/// Of a simple value, or of a list of numbers.
fn text(value: &Value<'_>) -> Option<String> {
    Some(match value {
        Value::Integer(number) => number.to_string(),
        Value::Real(number) => format!("{number:e}"),
        Value::String(string) => escape_exactly(&string.decode()),
        Value::Enumeration("T") => "true".into(),
        Value::Enumeration("F") => "false".into(),
        Value::Enumeration(item) => item.to_lowercase(),
        Value::List(members) => {
            let numbers = members.clone().map(|one| text(&one).filter(|_| one.number().is_some()));
            numbers.collect::<Option<Vec<_>>>()?.join(" ")
        }
        _ => return None,
    })
}

/// Without its spelling.
fn meaning(value: Value<'_>) -> String {
    match value {
        Value::List(members) => format!("{:?}", Vec::from_iter(members.map(meaning))),
        Value::Typed(name, members) => format!("{name}{}", meaning(Value::List(members))),
        Value::String(string) => format!("{:?}", string.decode()),
        simple => simple.number().map_or_else(|| format!("{simple:?}"), |number| number.to_string()),
    }
}

fn assert_same(a: &Model, b: &Model) {
    let content =
        |model: &Model, one| (model.id(one), model.class(one), meaning(Value::List(model.file().values(one))));
    assert_eq!(a.file().all().len(), b.file().all().len());
    a.file().all().zip(b.file().all()).for_each(|(x, y)| assert_eq!(content(a, x), content(b, y)));
    assert_eq!(b.faults(), []);
}

#[test]
fn the_example_equals_its_twin() {
    let step = super::read(include_str!("../../../../examples/house.ifc")).unwrap();
    assert_same(&step, &super::read(include_str!("../../../../examples/house.ifcxml")).unwrap());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: RngSeed::Fixed(28), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn a_building_is_the_same_in_any_form(choices in prop::collection::vec(any::<bool>(), 1..40)) {
        let step = super::read(include_str!("../../../../examples/building/building.ifc")).unwrap();
        assert_same(&step, &super::read(Writer::document(&step, choices)).unwrap());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(28), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn any_text_and_numbers_are_kept(
        schema in prop::sample::select(&["IFC2X3", "IFC4", "IFC4X3_ADD2"]),
        name in r#"(['\\,();#?$&<>" \n\r\t]|\\S\\|\\X2\\|/\*|[a-zü😀]){0,12}"#,
        numbers in prop::collection::vec(prop::num::f64::NORMAL, 2..4),
        choices in prop::collection::vec(any::<bool>(), 1..9),
    ) {
        let codes: String = name.chars().map(|c| format!(r"\X4\{:08X}\X0\", u32::from(c))).collect();
        let numbers = Vec::from_iter(numbers.iter().map(|number| format!("{number:E}"))).join(",");
        let data = format!("#3=IFCPROPERTYSINGLEVALUE('{codes}',$,IFCTEXT('{codes}'));#7=IFCCARTESIANPOINT(({numbers}));");
        let step = fixture::model(schema, &data);
        assert_same(&step, &super::read(Writer::document(&step, choices)).unwrap());
    }
}
