; Later patterns win. Only the first may overlap with another, because Helix ranks them the other way.

(identifier) @variable

(schema name: (identifier) @module)
(interface schema: (identifier) @module)

(_ type: (identifier) @type)
(_ entity: (identifier) @type)
(_ base: (identifier) @type)
(import (identifier) @type)
(entity name: (identifier) @type)
(type name: (identifier) @type)
(select_type (members (identifier) @type))
(rule (members (identifier) @type))
(subtype_clause (identifier) @type)
(supertype_clause (identifier) @type)
(one_of (identifier) @type)
(subtype_group (identifier) @type)
(subtype_rule (identifier) @type)
(total_over (identifier) @type)

(constant name: (identifier) @constant)
(enumeration_type (members (identifier) @constant))

(explicit_attribute name: (identifier) @property)
(derived_attribute name: (identifier) @property)
(inverse_attribute name: (identifier) @property)
(unique_rule reference: (identifier) @property)
(_ attribute: (identifier) @property)

(function name: (identifier) @function)
(procedure name: (identifier) @function)
(rule name: (identifier) @function)
(subtype_constraint name: (identifier) @function)
(_ callee: (identifier) @function)
(parameter name: (identifier) @variable.parameter)
(_ label: (identifier) @label)

[(remark) (tail_remark)] @comment
[(string) (encoded_string)] @string
[(integer) (real) (binary)] @number
[(logical) (indeterminate)] @constant.builtin
(self) @variable.builtin

[
  "ABSTRACT" "ALIAS" "AS" "BASED_ON" "BEGIN" "BY" "CASE" "CONSTANT" "DERIVE" "ELSE" "END" "END_ALIAS"
  "END_CASE" "END_CONSTANT" "END_ENTITY" "END_FUNCTION" "END_IF" "END_LOCAL" "END_PROCEDURE" "END_REPEAT"
  "END_RULE" "END_SCHEMA" "END_SUBTYPE_CONSTRAINT" "END_TYPE" "ENTITY" "ENUMERATION" "ESCAPE" "EXTENSIBLE"
  "FIXED" "FOR" "FROM" "FUNCTION" "IF" "INVERSE" "LOCAL" "OF" "ONEOF" "OPTIONAL" "OTHERWISE" "PROCEDURE"
  "QUERY" "REFERENCE" "RENAMED" "REPEAT" "RETURN" "RULE" "SCHEMA" "SELECT" "SKIP" "SUBTYPE"
  "SUBTYPE_CONSTRAINT" "SUPERTYPE" "THEN" "TO" "TOTAL_OVER" "TYPE" "UNIQUE" "UNTIL" "USE" "VAR" "WHERE"
  "WHILE" "WITH"
] @keyword

[
  "AGGREGATE" "ARRAY" "BAG" "BINARY" "BOOLEAN" "GENERIC" "GENERIC_ENTITY" "INTEGER" "LIST" "LOGICAL" "NUMBER"
  "REAL" "SET" "STRING"
] @type.builtin

[
  "AND" "ANDOR" "DIV" "IN" "LIKE" "MOD" "NOT" "OR" "XOR"
] @keyword.operator

[
  "+" "-" "*" "/" "**" "||" "=" "<>" "<" ">" "<=" ">=" ":=:" ":<>:" ":=" "<*" "|"
] @operator

[
  "(" ")" "[" "]" "{" "}"
] @punctuation.bracket

[
  ";" "," ":" "." "\\"
] @punctuation.delimiter
