-- What the user's commands do.

local Document = require('ids-lsp.document')
local entity = require('ids-lsp.entity')

local M = {}

---@param action fun(document: ids.Document)
local function with_document(action)
  local document = Document.of_buffer(vim.api.nvim_get_current_buf())
  if document then
    action(document)
  elseif vim.bo.filetype == 'ids' then
    vim.notify('ids-lsp: the server is not running for this file; see :checkhealth ids-lsp', vim.log.levels.ERROR)
  else
    vim.notify('ids-lsp: this command works in an IDS file', vim.log.levels.ERROR)
  end
end

---@param path string
---@return string
local function to_uri(path)
  return vim.uri_from_fname(vim.fs.normalize(vim.fn.fnamemodify(path, ':p'), { expand_env = false }))
end

function M.check()
  with_document(function(document)
    document:execute('check', {}, function()
      require('ids-lsp.quickfix').show(document)
    end)
  end)
end

---Opens the results in a browser, at the specification under the cursor.
function M.show()
  with_document(function(document)
    document:execute('show', { vim.fn.line('.') })
  end)
end

---@param path string
---@param format string? Without it, the extension decides.
function M.export(path, format)
  with_document(function(document)
    document:execute('export', { to_uri(path), format }, function()
      vim.notify('ids-lsp: wrote ' .. path)
    end)
  end)
end

---@param document ids.Document
local function choose_model(document)
  document:execute('models', {}, function(models)
    if #models == 0 then
      return vim.notify('ids-lsp: the workspace has no model; name one with :IdsLink {file}', vim.log.levels.WARN)
    end
    vim.ui.select(models, { prompt = 'Link a model' }, function(model)
      if model then
        document:execute('link', { model })
      end
    end)
  end)
end

---@param path string? Without it, the user chooses among the workspace's models.
function M.link(path)
  with_document(function(document)
    if path then
      document:execute('link', { to_uri(path) })
    else
      choose_model(document)
    end
  end)
end

---@param done string
---@param notes string[] What the user must look at.
local function announce(done, notes)
  local level = #notes > 0 and vim.log.levels.WARN or vim.log.levels.INFO
  vim.notify(table.concat({ 'ids-lsp: ' .. done, unpack(notes) }, '\n'), level)
end

function M.upgrade()
  with_document(function(document)
    document:execute('upgrade', {}, function(notes)
      announce('upgraded to IDS 1.0', notes)
    end)
  end)
end

---@param version string
function M.port(version)
  with_document(function(document)
    document:execute('port', { version }, function(notes)
      announce('ported to ' .. version, notes)
    end)
  end)
end

function M.entity()
  entity.ask('showEntity', 'text', entity.show)
end

---@param path string? Without it, the picture opens in the system's viewer.
function M.diagram(path)
  entity.ask('showEntity', 'svg', function(svg)
    entity.save_picture(svg, path)
  end)
end

---@param profile string?
function M.combinations(profile)
  entity.ask('combinations', profile and to_uri(profile), entity.show)
end

function M.build_grammar()
  require('ids-lsp.grammar').build(function(failure)
    if failure then
      vim.notify('ids-lsp: cannot build the EXPRESS grammar: ' .. failure, vim.log.levels.ERROR)
    else
      vim.notify('ids-lsp: built the EXPRESS grammar')
    end
  end)
end

return M
