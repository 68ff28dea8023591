-- Remarks, code lenses and highlighting of EXPRESS.

vim.bo.commentstring = '-- %s'
vim.bo.comments = ':--'
vim.b.undo_ftplugin = 'setlocal commentstring< comments< | call v:lua.vim.treesitter.stop()'

require('ids-lsp.lenses').follow_edits()

if require('ids-lsp.grammar').load() then
  vim.treesitter.start(0, 'express')
end
