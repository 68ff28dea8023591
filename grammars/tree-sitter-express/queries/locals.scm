[
  (schema)
  (entity)
  (type)
  (function)
  (procedure)
  (rule)
  (query)
  (alias_statement)
  (repeat_statement)
] @local.scope

(constant name: (identifier) @local.definition)
(parameter name: (identifier) @local.definition)
(local name: (identifier) @local.definition)
(query name: (identifier) @local.definition)
(alias_statement name: (identifier) @local.definition)
(increment name: (identifier) @local.definition)

(identifier) @local.reference
