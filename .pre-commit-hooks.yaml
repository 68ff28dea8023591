# The hooks run the ids-lsp that is on the PATH, so that nobody needs a compiler.
- id: ids-lsp-check
  name: ids-lsp check
  description: Checks the models against the IDS file that `args` names.
  entry: ids-lsp check
  language: system
  files: (?i)(\.(ids|ifc|ifczip|ifcxml|rooms\.ttl|xlsx|xlsm|xls|ods|csv|tsv|exp|xsd)|(^|/)ids-lsp\.toml)$
  pass_filenames: false

- id: ids-lsp-lint
  name: ids-lsp lint
  description: Finds mistakes in IDS files, models, room rules and EXPRESS schemas.
  entry: ids-lsp lint
  language: system
  files: (?i)\.(ids|ifc|ifczip|ifcxml|rooms\.ttl|exp)$
  require_serial: true

- id: ids-lsp-fmt
  name: ids-lsp fmt
  description: Formats IDS files and EXPRESS schemas.
  entry: ids-lsp fmt
  language: system
  files: (?i)\.(ids|exp)$
  require_serial: true
