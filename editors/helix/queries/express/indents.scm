[
  (entity) (type) (constants) (function) (procedure) (rule) (subtype_constraint) (locals)
  (alias_statement) (case_statement) (compound_statement) (if_statement) (repeat_statement)
  (members) (arguments)
] @indent

[
  "END" "END_ALIAS" "END_CASE" "END_CONSTANT" "END_ENTITY" "END_FUNCTION" "END_IF" "END_LOCAL"
  "END_PROCEDURE" "END_REPEAT" "END_RULE" "END_SUBTYPE_CONSTRAINT" "END_TYPE"
] @outdent
