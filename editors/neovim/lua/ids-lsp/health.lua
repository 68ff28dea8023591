-- The report of `:checkhealth ids-lsp`.

local grammar = require('ids-lsp.grammar')

local M = {}

local function check_server()
  local configs = vim.lsp.config --[[@as table<string, vim.lsp.Config>]]
  local command = configs.ids_lsp.cmd
  if type(command) ~= 'table' then
    return vim.health.info('The server is started by a function of yours')
  end
  local program = command[1] or ''
  if vim.fn.executable(program) == 0 then
    return vim.health.error(program .. ' is not found', 'Put it on the PATH, or set `cmd`: :help ids-lsp-settings')
  end
  local result = vim.system({ program, '--version' }, { text = true }):wait(10000)
  if result.code == 0 then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout or ''), vim.fn.exepath(program)))
  else
    vim.health.error(('%s --version ended with code %d: %s'):format(program, result.code, result.stderr))
  end
end

local function check_grammar()
  local advice = (grammar.compiler() and 'Run' or 'Install a C compiler and run') .. ' :IdsBuildGrammar'
  if not vim.uv.fs_stat(grammar.folder) then
    vim.health.warn(grammar.folder .. ' is missing', 'Load the plugin from a whole checkout')
  elseif not grammar.load() then
    vim.health.warn('The EXPRESS grammar is not built', advice)
  elseif grammar.is_outdated() then
    vim.health.warn('The EXPRESS grammar is older than its source', advice)
  else
    vim.health.ok('The EXPRESS grammar is built')
  end
end

function M.check()
  vim.health.start('ids-lsp')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  check_server()
  check_grammar()
end

return M
