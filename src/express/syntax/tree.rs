//! A syntax tree as one flat list, which is many times quicker to walk than tree-sitter's.

use super::Key;
use crate::text::Span;

/// An enum of names from the grammar, with a variant for all others.
macro_rules! grammar_names {
    ($(#[$doc:meta])* $name:ident else $other:ident: $($variant:ident = $spelling:literal,)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name { $other, $($variant,)* }

        impl $name {
            pub(super) fn named(name: &str) -> Self {
                match name { $($spelling => Self::$variant,)* _ => Self::$other }
            }
        }
    };
}

grammar_names! {
    /// The rules of the grammar. A `Token` is a keyword or an operator; punctuation and remarks have no node.
    Kind else Token:
    AbstractSupertype = "abstract_supertype", Aggregate = "aggregate", AggregateType = "aggregate_type",
    AliasStatement = "alias_statement", Arguments = "arguments", Assignment = "assignment",
    AttributeQualifier = "attribute_qualifier", Binary = "binary", BinaryExpression = "binary_expression",
    Block = "block", Bounds = "bounds", Call = "call", CallStatement = "call_statement", CaseAction = "case_action",
    CaseStatement = "case_statement", Comparison = "comparison", CompoundStatement = "compound_statement",
    Constant = "constant", Constants = "constants", DeriveClause = "derive_clause",
    DerivedAttribute = "derived_attribute", DomainRule = "domain_rule", EncodedString = "encoded_string",
    Entity = "entity", EnumerationType = "enumeration_type", ExplicitAttribute = "explicit_attribute",
    Function = "function", GenericType = "generic_type", GroupQualifier = "group_qualifier",
    Identifier = "identifier", IfStatement = "if_statement", Import = "import", Increment = "increment",
    Indeterminate = "indeterminate", IndexQualifier = "index_qualifier", InheritedAttribute = "inherited_attribute",
    Integer = "integer", Interface = "interface", Interval = "interval", InverseAttribute = "inverse_attribute",
    InverseClause = "inverse_clause", JumpStatement = "jump_statement", Local = "local", Locals = "locals",
    Logical = "logical", Members = "members", NullStatement = "null_statement", OneOf = "one_of",
    Otherwise = "otherwise", Parameter = "parameter", Parameters = "parameters",
    ParenthesizedExpression = "parenthesized_expression", Procedure = "procedure",
    QualifiedExpression = "qualified_expression", Query = "query", Real = "real", Redeclaration = "redeclaration",
    RepeatStatement = "repeat_statement", ReturnStatement = "return_statement", Rule = "rule", Schema = "schema",
    SelectType = "select_type", Itself = "self", SimpleType = "simple_type", SourceFile = "source_file",
    String = "string", SubtypeClause = "subtype_clause", SubtypeConstraint = "subtype_constraint",
    SubtypeGroup = "subtype_group", SubtypeRule = "subtype_rule", SupertypeClause = "supertype_clause",
    TotalOver = "total_over", Type = "type", TypeLabel = "type_label", UnaryExpression = "unary_expression",
    UniqueClause = "unique_clause", UniqueRule = "unique_rule", WhereClause = "where_clause", Width = "width",
}

grammar_names! {
    /// The role of a node in its parent.
    Field else None:
    Alternative = "alternative", Attribute = "attribute", Base = "base", Callee = "callee", Entity = "entity",
    Label = "label", Name = "name", Reference = "reference", Schema = "schema", Source = "source",
    Target = "target", Type = "type", Value = "value", Version = "version",
}

/// Nodes in the order of their starts, so that a node's descendants follow it. A chain of binary operators is one node.
#[derive(Debug, Default)]
pub(crate) struct Tree(pub(super) Vec<NodeData>);

#[derive(Debug)]
pub(super) struct NodeData {
    pub kind: Kind,
    pub field: Field,
    pub start: u32,
    pub end: u32,
    pub descendants: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    nodes: &'a [NodeData],
    text: &'a str,
    index: usize,
}

impl Tree {
    /// The node at an index; the root has 0. None in the empty tree of a text that does not parse.
    pub fn node<'a>(&'a self, text: &'a str, index: usize) -> Option<Node<'a>> {
        (index < self.0.len()).then_some(Node { nodes: &self.0, text, index })
    }
}

impl<'a> Node<'a> {
    fn data(self) -> &'a NodeData {
        &self.nodes[self.index]
    }

    pub fn index(self) -> usize {
        self.index
    }

    pub fn kind(self) -> Kind {
        self.data().kind
    }

    pub fn role(self) -> Field {
        self.data().field
    }

    pub fn span(self) -> Span {
        Span::new(self.data().start as usize, self.data().end as usize)
    }

    pub fn text(self) -> &'a str {
        &self.text[self.span().range()]
    }

    pub fn key(self) -> Key {
        Key::of(self.text())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let last = self.index + self.data().descendants as usize;
        let at = move |index: usize| (index <= last).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |node| at(node.index + 1 + node.data().descendants as usize))
    }

    /// The children but for keywords and operators.
    pub fn parts(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|child| child.kind() != Kind::Token)
    }

    /// This node and all below it.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.index..=self.index + self.data().descendants as usize).map(move |index| Self { index, ..self })
    }

    /// The identifiers at any depth.
    pub fn identifiers(self) -> impl Iterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.kind() == Kind::Identifier)
    }

    pub fn child(self, kind: Kind) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    pub fn field(self, field: Field) -> Option<Self> {
        self.fields(field).next()
    }

    pub fn fields(self, field: Field) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.role() == field)
    }

    /// Whether it is this keyword or operator.
    pub fn is(self, spelling: &str) -> bool {
        self.kind() == Kind::Token && self.text().eq_ignore_ascii_case(spelling)
    }

    /// Whether a keyword is among its children.
    pub fn has(self, keyword: &str) -> bool {
        self.children().any(|child| child.is(keyword))
    }
}
