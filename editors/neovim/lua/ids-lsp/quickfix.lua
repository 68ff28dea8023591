-- Keeps a quickfix list of the failures of each IDS file.

---@class ids.Failure
---@field id integer
---@field class string
---@field name string?
---@field line integer
---@field storey string?
---@field rooms string[]
---@field reasons { message: string }[]

---@class ids.Specification
---@field name string
---@field line integer
---@field status 'pass'|'fail'|'invalid'
---@field summary string
---@field failed integer
---@field failures ids.Failure[]

---@class ids.RoomResults
---@field rules string
---@field answers ids.Specification[]

---@class ids.Results
---@field status 'pass'|'fail'
---@field totals { passed: integer, matchedNothing: integer }
---@field models { uri: string, specifications: ids.Specification[], rooms: ids.RoomResults? }[]
---@field errors string[]

local M = {}

---The id of each document's list, by URI.
---@type table<string, integer>
local lists = {}

---@param failure ids.Failure
---@return string
local function describe(failure)
  local object = ('#%d %s'):format(failure.id, failure.class)
  if failure.name then
    object = ('%s "%s"'):format(object, failure.name)
  end
  local place = vim.list_extend({ failure.storey }, failure.rooms, 1, 3)
  if #place > 0 then
    object = ('%s (%s)'):format(object, table.concat(place, ', '))
  end
  local reasons = vim.tbl_map(function(reason)
    return reason.message
  end, failure.reasons)
  return #reasons == 0 and object or object .. ': ' .. table.concat(reasons, '; ')
end

---@param items vim.quickfix.entry[]
---@param specifications ids.Specification[]
---@param model string
---@param rules string
local function add(items, specifications, model, rules)
  for _, specification in ipairs(specifications) do
    local status, listed = specification.status, #specification.failures
    if status == 'invalid' or status == 'fail' and (listed == 0 or listed < specification.failed) then
      local text = ('%s: %s (%d listed)'):format(specification.name, specification.summary, listed)
      table.insert(items, { filename = rules, lnum = specification.line, type = 'E', text = text })
    end
    for _, failure in ipairs(specification.failures) do
      local text = ('%s [%s]'):format(describe(failure), specification.name)
      table.insert(items, { filename = model, lnum = failure.line, type = 'W', text = text })
    end
  end
end

---@param results ids.Results
---@param bufnr integer The IDS file, which takes the entries that have no line in a model.
---@return vim.quickfix.entry[]
local function entries(results, bufnr)
  local items = {}
  for _, cause in ipairs(results.errors) do
    table.insert(items, { bufnr = bufnr, lnum = 1, type = 'E', text = cause })
  end
  for _, model in ipairs(results.models) do
    local filename = vim.uri_to_fname(model.uri)
    add(items, model.specifications, filename, vim.api.nvim_buf_get_name(bufnr))
    if model.rooms then
      add(items, model.rooms.answers, filename, model.rooms.rules)
    end
  end
  if #items == 0 and results.status ~= 'pass' then
    table.insert(items, { bufnr = bufnr, lnum = 1, type = 'E', text = 'A fault of a model fails the check' })
  end
  return items
end

---@param document ids.Document
---@return integer number The place of its list in the quickfix stack, or 0.
local function place(document)
  local id = lists[document.uri]
  return id and vim.fn.getqflist({ id = id, nr = 0 }).nr or 0
end

---@param document ids.Document
---@param results ids.Results
---@return integer count
local function fill(document, results)
  if place(document) == 0 then
    local title = 'ids-lsp: ' .. vim.fs.basename(vim.uri_to_fname(document.uri))
    vim.fn.setqflist({}, ' ', { nr = vim.fn.getqflist({ nr = '$' }).nr, title = title })
    lists[document.uri] = vim.fn.getqflist({ id = 0 }).id
  end
  local items = entries(results, document.bufnr)
  vim.fn.setqflist({}, 'u', { id = lists[document.uri], items = items })
  return #items
end

---Follows a check that the user did not ask for, so it never displaces another list, such as that of a search.
---@param document ids.Document
function M.update(document)
  document:execute('results', {}, function(results)
    local first = #results.models > 0 and vim.fn.getqflist({ nr = '$' }).nr == 0
    if vim.api.nvim_buf_is_loaded(document.bufnr) and (first or place(document) > 0) then
      fill(document, results)
    end
  end)
end

---Makes the document's list the current one, and opens it unless it is empty.
---@param document ids.Document
function M.show(document)
  document:execute('results', {}, function(results)
    if not vim.api.nvim_buf_is_loaded(document.bufnr) then
      return
    end
    local count = fill(document, results)
    vim.cmd(('silent %dchistory | cwindow'):format(place(document)))
    if count == 0 then
      local totals = results.totals
      vim.notify(('ids-lsp: nothing fails; %d passed, %d matched nothing'):format(totals.passed, totals.matchedNothing))
    end
  end)
end

return M
