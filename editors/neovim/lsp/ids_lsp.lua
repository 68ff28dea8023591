-- How Neovim starts the server.

---@type vim.lsp.Config
return {
  cmd = { 'ids-lsp' },
  filetypes = { 'ids', 'express', 'ifc', 'ifcxml', 'turtle' },
  root_dir = function(bufnr, on_dir)
    local path = vim.api.nvim_buf_get_name(bufnr)
    -- Of all Turtle files, only room rules are ours.
    if path ~= '' and (vim.bo[bufnr].filetype ~= 'turtle' or vim.endswith(path, '.rooms.ttl')) then
      on_dir(vim.fs.root(bufnr, { 'ids-lsp.toml', '.git' }) or vim.fs.dirname(path))
    end
  end,
  capabilities = { experimental = { didCheck = true, didCheckSchemas = true } },
  handlers = {
    ['ids-lsp/didCheck'] = function(_, checked, context)
      require('ids-lsp.lenses').refresh(vim.uri_to_bufnr(checked.uri))
      local document = require('ids-lsp.document').of_uri(checked.uri, context.client_id)
      if document then
        require('ids-lsp.quickfix').update(document)
      end
    end,
  },
}
