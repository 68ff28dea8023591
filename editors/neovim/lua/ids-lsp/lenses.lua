-- Keeps the counts on specifications and rules current.

local M = {}

---`vim.lsp.codelens.refresh` does nothing while an earlier request is under way, which would leave old counts.
---@param bufnr integer
function M.refresh(bufnr)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = bufnr, name = 'ids_lsp' })) do
    client:request('textDocument/codeLens', { textDocument = { uri = vim.uri_from_bufnr(bufnr) } }, nil, bufnr)
  end
end

---Makes the current buffer's lenses follow its edits.
---@return integer group The buffer's autocommands, which are cleared first.
function M.follow_edits()
  local group = vim.api.nvim_create_augroup('ids-lsp', { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = 0 })
  vim.api.nvim_create_autocmd({ 'LspAttach', 'TextChanged', 'InsertLeave' }, {
    group = group,
    buffer = 0,
    callback = function(event)
      M.refresh(event.buf)
    end,
  })
  return group
end

return M
