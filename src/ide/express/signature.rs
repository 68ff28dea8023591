//! Signature help: the parameters of the call that the cursor is in. It goes by tokens, since the call is half-typed.

use super::{Context, one_line};
use crate::express::model::Reader;
use crate::express::syntax::{Field, Kind, Node, Token, code_tokens};
use crate::express::{DefinitionKind, ItemId, Key, UnitId, World, builtins};
use crate::ide::Signature;

pub(crate) fn signature(context: Context<'_>, offset: usize) -> Option<Signature> {
    let (unit, inside) = context.unit_at(offset);
    let mut open = open_brackets(&context.world.unit(unit).text[..inside]).into_iter().rev();
    open.find_map(|(callee, active)| Some(Signature { active, ..of_callee(context.world, unit, callee?)? }))
}

/// For each bracket that is open at the end of a text: the word before it, and how many commas it holds.
fn open_brackets(text: &str) -> Vec<(Option<&str>, usize)> {
    let (mut open, mut previous) = (Vec::new(), None::<Token<'_>>);
    for token in code_tokens(text) {
        match token.text {
            "(" | "[" | "{" => open.push((previous.filter(|_| token.is("(")).map(|word| word.text), 0)),
            ")" | "]" | "}" => drop(open.pop()),
            "," => open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            ";" => open.clear(),
            _ => {}
        }
        previous = Some(token);
    }
    open
}

fn of_callee(world: &World, unit: UnitId, callee: &str) -> Option<Signature> {
    let key = Key::of(callee);
    if let Some(builtin) = builtins::find(key) {
        let parameters = builtin.parameters.iter().map(ToString::to_string).collect();
        return Some(Signature {
            name: builtin.name.into(),
            parameters,
            result: builtin.result.map(Into::into),
            active: 0,
        });
    }
    let nested = world.items_of(unit).find(|&id| world.item(id).name.key == key);
    let item = nested.or_else(|| Reader::new(world).resolve(world.schema_of(unit), key).known())?;
    let result = world.node(item)?.field(Field::Type).map(|ty| one_line(ty.text()));
    Some(Signature { name: world.name(item).into(), parameters: parameters(world, item)?, result, active: 0 })
}

fn parameters(world: &World, item: ItemId) -> Option<Vec<String>> {
    let groups: Vec<Node<'_>> = match world.item(item).kind {
        DefinitionKind::Entity => {
            world.node(item)?.parts().filter(|part| part.kind() == Kind::ExplicitAttribute).collect()
        }
        DefinitionKind::Function | DefinitionKind::Procedure => {
            world.node(item)?.child(Kind::Parameters).into_iter().flat_map(Node::parts).collect()
        }
        _ => return None,
    };
    let of_group = |group: Node<'_>| {
        let ty = group.field(Field::Type).map(|ty| one_line(ty.text())).unwrap_or_default();
        group.fields(Field::Name).map(|name| format!("{} : {ty}", name.text())).collect::<Vec<_>>()
    };
    Some(groups.into_iter().flat_map(of_group).collect())
}
