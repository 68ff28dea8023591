//! Whether a value is in the domain of its attribute.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::evaluation::Population;
use crate::evaluation::dictionary::{
    AggregateDomain, AttributeType, Choice, Domain, Ground, Grouping, Provision, Simple, Width,
};
use crate::evaluation::layout::Composite;
use crate::express::Key;
use crate::step::{Value, Values};
use crate::text::words;

pub(super) enum Mismatch<'a> {
    Required,
    /// Whether it is derived, and so must be `*`.
    Derived(bool),
    Dangling(u64),
    Type(Value<'a>),
    /// With the least and the most.
    Size(usize, usize, usize),
    Repeat(Value<'a>),
    Width(usize, Width),
}

type Fit<'a> = Result<(), Mismatch<'a>>;

pub(super) fn of_attribute<'a>(
    population: &Population<'_>,
    composite: &Composite,
    position: usize,
    value: Value<'a>,
) -> Fit<'a> {
    let Some(feature) = composite.features.get(position).filter(|_| position < composite.stored) else { return Ok(()) };
    let dictionary = population.dictionary;
    let mut declarations = feature.declarations.iter().map(|&one| dictionary.declared(one));
    match (&dictionary.declared(feature.effective).source, &value) {
        (Provision::Explicit { .. }, Value::Derived) => Err(Mismatch::Derived(false)),
        (_, Value::Derived) => Ok(()),
        (Provision::Explicit { .. }, Value::Null) => {
            let is_required = declarations.any(|one| matches!(one.source, Provision::Explicit { is_optional: false }));
            if is_required { Err(Mismatch::Required) } else { Ok(()) }
        }
        // The first declaration says how the value is written, and the others what it may be.
        (Provision::Explicit { .. }, _) => declarations.enumerate().try_for_each(|(at, one)| match at {
            0 => fits(population, dictionary.ground(&one.domain), value.clone()),
            _ => fits_narrowed(population, &one.domain, value.clone()),
        }),
        _ => Err(Mismatch::Derived(true)),
    }
}

/// The value may be written with its type, for a select that the domain is narrowed from.
fn fits_narrowed<'a>(population: &Population<'_>, domain: &Domain, value: Value<'a>) -> Fit<'a> {
    let dictionary = population.dictionary;
    match (dictionary.ground(domain), &value) {
        (Ground::Select(_) | Ground::Any, _) => fits(population, dictionary.ground(domain), value),
        (_, Value::Typed(name, inner)) => {
            let is_a =
                |wanted| dictionary.type_named(name).is_some_and(|ty| dictionary.chain(ty).any(|one| one == wanted));
            match (domain, inner.clone().next()) {
                (&Domain::Named(Choice::Type(wanted)), _) if !is_a(wanted) => Err(Mismatch::Type(value)),
                (_, only) => fits_narrowed(population, domain, only.unwrap_or(Value::Null)),
            }
        }
        (Ground::Aggregate(of), Value::List(members)) => {
            members_fit(population, of, members.clone(), |member| fits_narrowed(population, &of.member, member))
        }
        (ground, _) => fits(population, ground, value),
    }
}

fn fits<'a>(population: &Population<'_>, ground: Ground<'_>, value: Value<'a>) -> Fit<'a> {
    let dictionary = population.dictionary;
    let holds = match (ground, &value) {
        (Ground::Any, _) | (_, Value::Malformed) => true,
        (Ground::Entity(_) | Ground::Select(_), &Value::Reference(id)) => {
            // One of an unknown entity has its own finding.
            let Some(target) = population.file.find(id) else {
                return if population.file.is_elsewhere(id) { Ok(()) } else { Err(Mismatch::Dangling(id)) };
            };
            population.composite(target).is_none_or(|composite| match ground {
                Ground::Select(select) => {
                    dictionary.options(select).entities.iter().any(|&entity| composite.is(entity))
                }
                _ => matches!(ground, Ground::Entity(entity) if composite.is(entity)),
            })
        }
        (Ground::Select(select), Value::Typed(name, inner)) => {
            let (options, mut inner) = (&dictionary.options(select).types, inner.clone());
            let ty = dictionary
                .type_named(name)
                .filter(|&ty| dictionary.chain(ty).any(|general| options.contains(&general)));
            match (ty, inner.next(), inner.next()) {
                (Some(ty), Some(only), None) => match fits(population, dictionary.ground_of(ty), only) {
                    Err(Mismatch::Type(_)) => false,
                    other => return other,
                },
                _ => false,
            }
        }
        (Ground::Enumeration(items), Value::Enumeration(item)) => {
            let key = Key::of(item);
            items.iter().any(|(known, _)| *known == key)
        }
        (Ground::Aggregate(domain), Value::List(members)) => {
            let ground = dictionary.ground(&domain.member);
            return members_fit(population, domain, members.clone(), |member| fits(population, ground, member));
        }
        (Ground::Simple(simple, width), _) => {
            within(&value, width)?;
            is_simple(&value, simple)
        }
        _ => false,
    };
    if holds { Ok(()) } else { Err(Mismatch::Type(value)) }
}

/// An integer is a real too, although Part 21 asks for a point.
fn is_simple(value: &Value<'_>, simple: Simple) -> bool {
    match (simple, value) {
        (Simple::Boolean, Value::Enumeration(item)) => ["T", "F", "t", "f"].contains(item),
        (Simple::Logical, Value::Enumeration(item)) => ["T", "F", "U", "t", "f", "u"].contains(item),
        (Simple::Integer | Simple::Real | Simple::Number, Value::Integer(_))
        | (Simple::Real | Simple::Number, Value::Real(_))
        | (Simple::String, Value::String(_)) => true,
        (Simple::Binary, Value::Binary(digits)) => crate::step::bits(digits).is_some(),
        _ => false,
    }
}

fn within<'a>(value: &Value<'a>, width: Option<Width>) -> Fit<'a> {
    let Some(width) = width else { return Ok(()) };
    let length = match value {
        Value::String(text) if !width.is_fixed && text.size() <= width.most => return Ok(()),
        Value::String(text) => text.decode().chars().count(),
        Value::Binary(digits) => crate::step::bits(digits).map_or(0, |bits| bits.len()),
        _ => return Ok(()),
    };
    if length == width.most || (length < width.most && !width.is_fixed) {
        Ok(())
    } else {
        Err(Mismatch::Width(length, width))
    }
}

fn members_fit<'a>(
    population: &Population<'_>,
    domain: &AggregateDomain,
    members: Values<'a>,
    fit: impl Fn(Value<'a>) -> Fit<'a>,
) -> Fit<'a> {
    let (ground, is_unique) =
        (population.dictionary.ground(&domain.member), domain.is_unique || domain.grouping == Some(Grouping::Set));
    let (mut count, mut identities) = (0, SmallVec::<[(u64, usize); 16]>::new());
    for member in members.clone() {
        if !(domain.is_optional && matches!(member, Value::Null)) {
            identities.extend(is_unique.then(|| (identity(population, ground, &member), count)));
            fit(member)?;
        }
        count += 1;
    }
    let [least, most] = match (domain.bounds.each_ref().map(|bound| bound.fixed()), domain.grouping) {
        ([Some(low), Some(high)], Some(Grouping::Array)) => {
            [high.checked_sub(low).and_then(|span| span.checked_add(1)); 2]
        }
        (_, Some(Grouping::Array)) => [None; 2],
        (bounds, _) => bounds,
    }
    .map(|bound| usize::try_from(bound?).ok());
    let (least, most) = (least.unwrap_or(0), most.unwrap_or(usize::MAX));
    if !(least..=most).contains(&count) {
        return Err(Mismatch::Size(count, least, most));
    }
    identities.sort_unstable();
    let repeat =
        identities.windows(2).find(|pair| pair[0].0 == pair[1].0).and_then(|pair| members.clone().nth(pair[1].1));
    repeat.map_or(Ok(()), |member| Err(Mismatch::Repeat(member)))
}

/// Equal for equal values, and for others only by a chance that no file will meet.
fn identity(population: &Population<'_>, ground: Ground<'_>, value: &Value<'_>) -> u64 {
    let hash = |text: &str, parts: &[u64]| {
        std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one((text, parts))
    };
    let parts = |values: &Values<'_>| {
        let of = if let Ground::Aggregate(of) = ground { Some(of) } else { None };
        let inner = of.map_or(Ground::Any, |of| population.dictionary.ground(&of.member));
        let mut parts = Vec::from_iter(values.clone().map(|one| identity(population, inner, &one)));
        if of.is_some_and(|of| matches!(of.grouping, Some(Grouping::Set | Grouping::Bag))) {
            parts.sort_unstable();
        }
        parts
    };
    match value {
        Value::Reference(id) => *id,
        Value::Integer(number) => !(*number as f64).to_bits(),
        Value::Real(number) => !(number + 0.0).to_bits(),
        Value::String(text) => hash(&text.decode(), &[0]),
        Value::Enumeration(text) | Value::Binary(text) => hash(&text.to_ascii_uppercase(), &[1]),
        Value::List(members) => hash("", &parts(members)),
        Value::Typed(name, inner) => hash(&name.to_ascii_uppercase(), &parts(inner)),
        _ => u64::MAX,
    }
}

impl Mismatch<'_> {
    pub fn code(&self) -> &'static str {
        match self {
            Self::Required => "missing-value",
            Self::Derived(_) => "derived-attribute",
            Self::Dangling(_) => "dangling-reference",
            Self::Type(_) => "misplaced-value",
            Self::Size(..) => "aggregate-size",
            Self::Repeat(_) => "repeated-member",
            Self::Width(..) => "string-width",
        }
    }

    /// Equal for those of one code and attribute that one sentence can stand for.
    pub fn variety(&self) -> u64 {
        match self {
            Self::Type(Value::Typed(name, _) | Value::Enumeration(name)) => FxBuildHasher.hash_one(name),
            Self::Type(value) => FxBuildHasher.hash_one(std::mem::discriminant(value)),
            Self::Size(count, least, _) => u64::from(count < least),
            _ => 0,
        }
    }

    pub fn words(&self, population: &Population<'_>, AttributeType { name, domain, .. }: &AttributeType) -> String {
        match self {
            Self::Required => format!("has no {name}, which is required"),
            Self::Derived(true) => format!("has a value or $ for {name}, which is derived; expected *"),
            Self::Derived(false) => format!("has * for {name}, which is not derived"),
            Self::Dangling(id) => format!("refers to #{id} in {name}, which the file does not have"),
            Self::Type(value) => format!(
                "has {} in {name}; expected {}",
                shown(population, value),
                population.dictionary.describe(domain)
            ),
            Self::Size(count, least, most) => {
                format!("has a list of {count} in {name}; expected {}", range(*least, *most))
            }
            Self::Repeat(value) => format!("has {} more than once in {name}", shown(population, value)),
            Self::Width(length, Width { most, is_fixed }) => {
                format!(
                    "has a value of length {length} in {name}; expected {}",
                    range(if *is_fixed { *most } else { 0 }, *most)
                )
            }
        }
    }
}

pub(super) fn range(least: usize, most: usize) -> String {
    match (least, most) {
        _ if least == most => format!("exactly {least}"),
        (_, usize::MAX) => format!("at least {least}"),
        (0, _) => format!("at most {most}"),
        _ => format!("{least} to {most}"),
    }
}

fn shown(population: &Population<'_>, value: &Value<'_>) -> String {
    match value {
        Value::Reference(id) => {
            population.file.find(*id).map_or_else(|| format!("#{id}"), |target| population.called(target))
        }
        Value::Integer(number) => number.to_string(),
        Value::Real(number) => format!("{number:?}"),
        Value::String(text) => words::quoted(&text.decode()),
        Value::Enumeration(item) => format!(".{item}."),
        Value::Typed(name, inner) => {
            format!("{name}({})", inner.clone().next().map(|first| shown(population, &first)).unwrap_or_default())
        }
        Value::List(_) => "a list".into(),
        Value::Binary(_) => "a binary".into(),
        Value::Derived => "*".into(),
        Value::Null | Value::Malformed => "$".into(),
    }
}
