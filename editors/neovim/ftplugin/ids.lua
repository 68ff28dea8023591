-- IDS is XML, with code lenses that follow the edits, and help with typing.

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

vim.keymap.set('i', '>', "><Cmd>lua require('ids-lsp.typing').close_tag()<CR>", { buffer = true })
vim.api.nvim_create_autocmd('CompleteDone', {
  group = group,
  buffer = 0,
  callback = function()
    if vim.v.event.reason == 'accept' then
      -- After the completion's own further edits.
      vim.schedule(function()
        if vim.fn.mode() == 'i' then
          require('ids-lsp.typing').next_slot()
        end
      end)
    end
  end,
})
