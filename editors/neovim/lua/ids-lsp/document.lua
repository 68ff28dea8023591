-- An open IDS file, and the requests about it.

---@class ids.Document
---@field bufnr integer
---@field uri string
---@field client vim.lsp.Client
local Document = {}
Document.__index = Document

---@param bufnr integer
---@param client_id integer?
---@return ids.Document?
function Document.of_buffer(bufnr, client_id)
  local client = vim.lsp.get_clients({ bufnr = bufnr, name = 'ids_lsp', id = client_id })[1]
  if not client or vim.bo[bufnr].filetype ~= 'ids' then
    return nil
  end
  return setmetatable({ bufnr = bufnr, uri = vim.uri_from_bufnr(bufnr), client = client }, Document)
end

---@param uri string
---@param client_id integer
---@return ids.Document?
function Document.of_uri(uri, client_id)
  return Document.of_buffer(vim.uri_to_bufnr(uri), client_id)
end

---@return 'utf-8'|'utf-16'|'utf-32'
function Document:encoding()
  return self.client.offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']]
end

---Runs one of the server's commands, and shows its error if it fails.
---@param command string
---@param arguments (string|integer)[] Those after the document's URI.
---@param on_success? fun(answer: any)
function Document:execute(command, arguments, on_success)
  local params = { command = 'ids-lsp.' .. command, arguments = { self.uri, unpack(arguments) } }
  self.client:request('workspace/executeCommand', params, function(failure, answer)
    if failure then
      vim.notify('ids-lsp: ' .. failure.message, vim.log.levels.ERROR)
    elseif on_success then
      on_success(answer)
    end
  end, self.bufnr)
end

return Document
