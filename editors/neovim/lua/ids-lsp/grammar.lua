-- Compiles and starts the tree-sitter grammar of EXPRESS. Its source and queries are read from the checkout.

local M = {}

local this_file = assert(debug.getinfo(1, 'S')).source:sub(2)
local checkout = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file) or this_file, ':h:h:h:h:h')
local library = vim.fs.joinpath(vim.fn.stdpath('data') --[[@as string]], 'site/parser/express.so')

M.folder = vim.fs.joinpath(checkout, 'grammars/tree-sitter-express')

---@return string[]? command
function M.compiler()
  for _, name in ipairs({ vim.env.CC or 'cc', 'gcc', 'clang' }) do
    local command = vim.split(name, ' ', { trimempty = true })
    if vim.fn.executable(command[1] or '') == 1 then
      return command
    end
  end
end

---@return boolean loaded
function M.load()
  if not (vim.uv.fs_stat(library) and vim.uv.fs_stat(M.folder)) then
    return false
  end
  for file in vim.fs.dir(M.folder .. '/queries') do
    local lines = vim.fn.readfile(M.folder .. '/queries/' .. file)
    vim.treesitter.query.set('express', vim.fn.fnamemodify(file, ':r'), table.concat(lines, '\n'))
  end
  return vim.treesitter.language.add('express', { path = library }) == true
end

---@return boolean
function M.is_outdated()
  return vim.fn.getftime(library) < vim.fn.getftime(M.folder .. '/src/parser.c')
end

local function start_in_open_buffers()
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[bufnr].filetype == 'express' and M.load() then
      vim.treesitter.start(bufnr, 'express')
    end
  end
end

---@param on_done fun(failure: string?)
function M.build(on_done)
  local command = M.compiler()
  if not command then
    return on_done('there is no C compiler; install one, or set $CC')
  elseif not vim.uv.fs_stat(M.folder) then
    return on_done(M.folder .. ' is missing; load the plugin from a whole checkout')
  end
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  -- Writing over a library that is loaded would crash Neovim.
  local fresh = library .. '.new'
  vim.list_extend(command, { '-shared', '-fPIC', '-Os', '-I.', 'parser.c', 'scanner.c', '-o', fresh })
  ---@param result vim.SystemCompleted
  local function install(result)
    if result.code ~= 0 then
      return on_done(('%s ended with code %d\n%s'):format(command[1], result.code, result.stderr))
    end
    local _, failure = vim.uv.fs_rename(fresh, library)
    start_in_open_buffers()
    on_done(failure)
  end
  vim.system(command, { cwd = M.folder .. '/src', text = true }, vim.schedule_wrap(install))
end

return M
