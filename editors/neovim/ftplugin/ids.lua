-- IDS is XML, with code lenses that follow the edits.

vim.cmd.runtime({ 'ftplugin/xml.vim', bang = true })

local group = vim.api.nvim_create_augroup('ids-lsp', { clear = false })
vim.api.nvim_clear_autocmds({ group = group, buffer = 0 })
vim.api.nvim_create_autocmd({ 'LspAttach', 'TextChanged', 'InsertLeave' }, {
  group = group,
  buffer = 0,
  callback = function(event)
    local document = require('ids-lsp.document').of_buffer(event.buf)
    if document then
      document:refresh_lenses()
    end
  end,
})
