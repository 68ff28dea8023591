name: ids-lsp
description: Checks IFC models against buildingSMART IDS, and lints IDS, IFC and EXPRESS files.

inputs:
  check:
    description: The IDS file, or table of requirements, whose specifications are run.
  models:
    description: The models to check, one path or pattern on each line. Without any, those that the IDS file links.
  since:
    description: A git revision, file or folder. The check then fails only on what got worse.
  report:
    description: The file that the report is written to, and not to the log. Its extension chooses the format.
  lint:
    description: The files and folders to lint, one on each line.
  strict:
    description: Whether lint also refuses what buildingSMART's audit would refuse.
    default: "false"
  fmt:
    description: The files and folders that must be formatted, one on each line. None is changed.

runs:
  using: composite
  steps:
    - name: Build ids-lsp, unless it is on the PATH
      shell: bash
      run: |
        command -v ids-lsp && exit
        rustup toolchain install 1.95 --profile minimal --no-self-update
        cargo +1.95 install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/ids-lsp"
        echo "$RUNNER_TEMP/ids-lsp/bin" >>"$GITHUB_PATH"
    - name: Run ids-lsp
      shell: bash
      env:
        INPUT_CHECK: ${{ inputs.check }}
        INPUT_MODELS: ${{ inputs.models }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_REPORT: ${{ inputs.report }}
        INPUT_LINT: ${{ inputs.lint }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_FMT: ${{ inputs.fmt }}
      run: bash "$GITHUB_ACTION_PATH/scripts/github-action"
