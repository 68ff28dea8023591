-- IDS is XML, with code lenses that follow the edits, and help with typing.

vim.cmd.runtime({ 'ftplugin/xml.vim', bang = true })

local group = require('ids-lsp.lenses').follow_edits()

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
