/**
 * @file EXPRESS, the data modelling language of ISO 10303-11, in its editions of 1994 and 2004.
 * @license MIT OR Apache-2.0
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** Tighter is higher. A comparison is looser than all of these, and does not chain. */
const PRECEDENCE = { sum: 1, product: 2, power: 3, unary: 4 };

/**
 * A keyword in any case. Where the grammar does not expect it, it is read as a name, which keeps
 * the keywords of 2004 usable as names in schemas of 1994.
 * @param {string} word
 */
const keyword = (word) => alias(new RegExp(word.replace(/[A-Z]/g, (c) => `[${c}${c.toLowerCase()}]`)), word);

/** @param {string} words separated by spaces */
const oneOf = (words) => choice(...words.split(" ").map((word) => (/^[A-Z]/.test(word) ? keyword(word) : word)));

/** @param {RuleOrLiteral} rule */
const commas = (rule) => seq(rule, repeat(seq(",", rule)));

/** @param {RuleOrLiteral} rule */
const inParentheses = (rule) => seq("(", commas(rule), ")");

/** @param {string} word */
const end = (word) => seq(keyword(`END_${word}`), ";");

/** @param {GrammarSymbols<string>} $ */
const algorithmBody = ($) => seq(repeat(choice($._declaration, $.constants)), optional($.locals), optional($.block));

export default grammar({
  name: "express",

  externals: ($) => [$.remark],
  extras: ($) => [/[\s\u00a0\ufeff\x1a]/, $.remark, $.tail_remark],
  word: ($) => $.identifier,
  inline: ($) => [$._name, $._label, $._reference, $._attribute_name, $._statement],

  rules: {
    // What a schema holds may also stand alone, as in a snippet or where declarations are parsed one by one.
    source_file: ($) => repeat(choice($.schema, $._schema_member)),

    schema: ($) =>
      seq(keyword("SCHEMA"), $._name, optional(field("version", $.string)), ";", repeat($._schema_member), end("SCHEMA")),
    _schema_member: ($) => choice($.interface, $.constants, $.rule, $._declaration),
    _declaration: ($) => choice($.entity, $.type, $.function, $.procedure, $.subtype_constraint),

    interface: ($) =>
      seq(oneOf("USE REFERENCE"), keyword("FROM"), field("schema", $.identifier), optional(inParentheses($.import)), ";"),
    import: ($) => seq($._reference, optional(seq(keyword("AS"), $._name))),

    constants: ($) => seq(keyword("CONSTANT"), repeat($.constant), end("CONSTANT")),
    constant: ($) => seq($._name, ":", field("type", $._type), ":=", field("value", $._expression), ";"),

    // Entities

    entity: ($) =>
      seq(
        keyword("ENTITY"),
        $._name,
        optional($.supertype_clause),
        optional($.subtype_clause),
        ";",
        repeat($.explicit_attribute),
        optional($.derive_clause),
        optional($.inverse_clause),
        optional($.unique_clause),
        optional($.where_clause),
        end("ENTITY"),
      ),
    supertype_clause: ($) =>
      choice(
        seq(keyword("ABSTRACT"), optional(keyword("SUPERTYPE"))),
        seq(optional(keyword("ABSTRACT")), keyword("SUPERTYPE"), keyword("OF"), "(", $._subtypes, ")"),
      ),
    subtype_clause: ($) => seq(keyword("SUBTYPE"), keyword("OF"), inParentheses($.identifier)),
    _subtypes: ($) => seq($._subtype_term, repeat(seq(oneOf("AND ANDOR"), $._subtype_term))),
    _subtype_term: ($) => choice($.identifier, $.one_of, $.subtype_group),
    one_of: ($) => seq(keyword("ONEOF"), inParentheses($._subtypes)),
    subtype_group: ($) => seq("(", $._subtypes, ")"),

    explicit_attribute: ($) =>
      seq(commas($._attribute_name), ":", optional(keyword("OPTIONAL")), field("type", $._type), ";"),
    derive_clause: ($) => seq(keyword("DERIVE"), repeat1($.derived_attribute)),
    derived_attribute: ($) =>
      seq($._attribute_name, ":", field("type", $._type), ":=", field("value", $._expression), ";"),
    inverse_clause: ($) => seq(keyword("INVERSE"), repeat1($.inverse_attribute)),
    inverse_attribute: ($) =>
      seq(
        $._attribute_name,
        ":",
        field("type", $._type),
        keyword("FOR"),
        optional(seq(field("entity", $.identifier), ".")),
        field("attribute", $.identifier),
        ";",
      ),
    _attribute_name: ($) => choice($._name, $.redeclaration),
    redeclaration: ($) => seq($.inherited_attribute, optional(seq(keyword("RENAMED"), $._name))),
    inherited_attribute: ($) =>
      seq(keyword("SELF"), "\\", field("entity", $.identifier), ".", field("attribute", $.identifier)),

    unique_clause: ($) => seq(keyword("UNIQUE"), repeat1($.unique_rule)),
    unique_rule: ($) => seq(optional($._label), commas(choice($._reference, $.inherited_attribute)), ";"),
    where_clause: ($) => seq(keyword("WHERE"), repeat1($.domain_rule)),
    domain_rule: ($) => seq(optional($._label), field("value", $._expression), ";"),

    subtype_constraint: ($) =>
      seq(
        keyword("SUBTYPE_CONSTRAINT"),
        $._name,
        keyword("FOR"),
        field("entity", $.identifier),
        ";",
        optional($.abstract_supertype),
        optional($.total_over),
        optional($.subtype_rule),
        end("SUBTYPE_CONSTRAINT"),
      ),
    abstract_supertype: (_) => seq(keyword("ABSTRACT"), keyword("SUPERTYPE"), ";"),
    total_over: ($) => seq(keyword("TOTAL_OVER"), inParentheses($.identifier), ";"),
    subtype_rule: ($) => seq($._subtypes, ";"),

    // Types

    type: ($) =>
      seq(
        keyword("TYPE"),
        $._name,
        "=",
        field("type", choice($._type, $.enumeration_type, $.select_type)),
        ";",
        optional($.where_clause),
        end("TYPE"),
      ),
    enumeration_type: ($) =>
      seq(
        optional(keyword("EXTENSIBLE")),
        keyword("ENUMERATION"),
        optional(choice(seq(keyword("OF"), $.members), $._extension)),
      ),
    select_type: ($) =>
      seq(
        optional(seq(keyword("EXTENSIBLE"), optional(keyword("GENERIC_ENTITY")))),
        keyword("SELECT"),
        optional(choice($.members, $._extension)),
      ),
    _extension: ($) => seq(keyword("BASED_ON"), field("base", $.identifier), optional(seq(keyword("WITH"), $.members))),
    members: ($) => inParentheses($.identifier),

    _type: ($) => choice($.identifier, $.simple_type, $.aggregate_type, $.generic_type),
    simple_type: ($) =>
      choice(
        oneOf("BOOLEAN INTEGER LOGICAL NUMBER"),
        seq(keyword("REAL"), optional($.width)),
        seq(oneOf("BINARY STRING"), optional(seq($.width, optional(keyword("FIXED"))))),
      ),
    width: ($) => seq("(", $._expression, ")"),
    aggregate_type: ($) =>
      seq(
        choice(seq(oneOf("ARRAY BAG LIST SET"), optional($.bounds)), seq(keyword("AGGREGATE"), optional($.type_label))),
        keyword("OF"),
        optional(keyword("OPTIONAL")),
        optional(keyword("UNIQUE")),
        field("type", $._type),
      ),
    bounds: ($) => seq("[", $._expression, ":", $._expression, "]"),
    generic_type: ($) => seq(oneOf("GENERIC GENERIC_ENTITY"), optional($.type_label)),
    type_label: ($) => seq(":", $.identifier),

    // Algorithms

    function: ($) =>
      seq(
        keyword("FUNCTION"),
        $._name,
        optional($.parameters),
        ":",
        field("type", $._type),
        ";",
        algorithmBody($),
        end("FUNCTION"),
      ),
    procedure: ($) =>
      seq(keyword("PROCEDURE"), $._name, optional($.parameters), ";", algorithmBody($), end("PROCEDURE")),
    rule: ($) =>
      seq(keyword("RULE"), $._name, keyword("FOR"), $.members, ";", algorithmBody($), $.where_clause, end("RULE")),
    parameters: ($) => seq("(", $.parameter, repeat(seq(";", $.parameter)), ")"),
    parameter: ($) => seq(optional(keyword("VAR")), commas($._name), ":", field("type", $._type)),
    locals: ($) => seq(keyword("LOCAL"), repeat($.local), end("LOCAL")),
    local: ($) =>
      seq(commas($._name), ":", field("type", $._type), optional(seq(":=", field("value", $._expression))), ";"),

    block: ($) => repeat1($._statement),
    _statement: ($) =>
      choice(
        $.alias_statement,
        $.assignment,
        $.call_statement,
        $.case_statement,
        $.compound_statement,
        $.if_statement,
        $.jump_statement,
        $.null_statement,
        $.repeat_statement,
        $.return_statement,
      ),
    alias_statement: ($) =>
      seq(keyword("ALIAS"), $._name, keyword("FOR"), field("value", $._place), ";", optional($.block), end("ALIAS")),
    assignment: ($) => seq(field("target", $._place), ":=", field("value", $._expression), ";"),
    _place: ($) => choice($.identifier, alias($.qualified_place, $.qualified_expression)),
    qualified_place: ($) => seq(choice($.identifier, $.self), repeat1($._qualifier)),
    call_statement: ($) => seq(field("callee", $.identifier), optional($.arguments), ";"),
    case_statement: ($) =>
      seq(
        keyword("CASE"),
        field("value", $._expression),
        keyword("OF"),
        repeat($.case_action),
        optional($.otherwise),
        end("CASE"),
      ),
    case_action: ($) => seq(commas($._expression), ":", $._statement),
    otherwise: ($) => seq(keyword("OTHERWISE"), ":", $._statement),
    compound_statement: ($) => seq(keyword("BEGIN"), optional($.block), keyword("END"), ";"),
    if_statement: ($) =>
      seq(
        keyword("IF"),
        field("value", $._expression),
        keyword("THEN"),
        optional($.block),
        optional(seq(keyword("ELSE"), optional(field("alternative", $.block)))),
        end("IF"),
      ),
    jump_statement: (_) => seq(oneOf("ESCAPE SKIP"), ";"),
    null_statement: (_) => ";",
    repeat_statement: ($) =>
      seq(
        keyword("REPEAT"),
        optional($.increment),
        optional(seq(keyword("WHILE"), $._expression)),
        optional(seq(keyword("UNTIL"), $._expression)),
        ";",
        optional($.block),
        end("REPEAT"),
      ),
    increment: ($) =>
      seq($._name, ":=", $._expression, keyword("TO"), $._expression, optional(seq(keyword("BY"), $._expression))),
    return_statement: ($) => seq(keyword("RETURN"), optional(seq("(", field("value", $._expression), ")")), ";"),

    // Expressions

    _expression: ($) => choice($._simple_expression, $.comparison),
    comparison: ($) => seq($._simple_expression, oneOf("< > <= >= <> = :<>: :=: IN LIKE"), $._simple_expression),
    _simple_expression: ($) =>
      choice(
        $.identifier,
        $.self,
        $.call,
        $.parenthesized_expression,
        $.query,
        $.aggregate,
        $.qualified_expression,
        $.binary_expression,
        $.unary_expression,
        $.interval,
        $.integer,
        $.real,
        $.string,
        $.encoded_string,
        $.binary,
        $.logical,
        $.indeterminate,
      ),
    binary_expression: ($) => {
      /** @type {[number, string][]} */
      const levels = [
        [PRECEDENCE.sum, "+ - OR XOR"],
        [PRECEDENCE.product, "* / DIV MOD AND ||"],
      ];
      return choice(
        ...levels.map(([level, signs]) => prec.left(level, seq($._simple_expression, oneOf(signs), $._simple_expression))),
        prec.left(PRECEDENCE.power, seq($._simple_expression, "**", $._simple_expression)),
      );
    },
    unary_expression: ($) => prec(PRECEDENCE.unary, seq(oneOf("+ - NOT"), $._simple_expression)),
    parenthesized_expression: ($) => seq("(", $._expression, ")"),
    // A call and an entity constructor look alike, as do `enumeration.item` and `instance.attribute`.
    call: ($) => seq(field("callee", $.identifier), $.arguments),
    arguments: ($) => seq("(", optional(commas($._expression)), ")"),
    qualified_expression: ($) =>
      seq(choice($.identifier, $.self, $.call, $.parenthesized_expression, $.query, $.aggregate), repeat1($._qualifier)),
    _qualifier: ($) => choice($.attribute_qualifier, $.group_qualifier, $.index_qualifier),
    attribute_qualifier: ($) => seq(".", field("attribute", $.identifier)),
    group_qualifier: ($) => seq("\\", field("entity", $.identifier)),
    index_qualifier: ($) => seq("[", $._expression, optional(seq(":", $._expression)), "]"),
    aggregate: ($) => seq("[", optional(commas(seq($._expression, optional(seq(":", $._expression))))), "]"),
    interval: ($) =>
      seq("{", $._simple_expression, oneOf("< <="), $._simple_expression, oneOf("< <="), $._simple_expression, "}"),
    query: ($) =>
      seq(keyword("QUERY"), "(", $._name, "<*", field("source", $._simple_expression), "|", field("value", $._expression), ")"),

    self: (_) => keyword("SELF"),
    logical: (_) => oneOf("TRUE FALSE UNKNOWN"),
    indeterminate: (_) => "?",
    integer: (_) => /\d+/,
    real: (_) => /\d+\.\d*([eE][+-]?\d+)?/,
    string: (_) => /'([^'\r\n]|'')*'/,
    encoded_string: (_) => /"([0-9a-fA-F]{8})*"/,
    binary: (_) => /%[01]+/,

    _name: ($) => field("name", $.identifier),
    _label: ($) => seq(field("label", $.identifier), ":"),
    _reference: ($) => field("reference", $.identifier),
    identifier: (_) => /[a-zA-Z][a-zA-Z0-9_]*/,
    tail_remark: (_) => /--[^\r\n]*/,
  },
});
