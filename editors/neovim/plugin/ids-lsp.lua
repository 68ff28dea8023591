-- Enables the server and defines the commands. Their code loads on first use.

if vim.g.loaded_ids_lsp then
  return
end
vim.g.loaded_ids_lsp = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('ids-lsp needs Neovim 0.11 or later', vim.log.levels.ERROR)
  return
end

vim.lsp.enable('ids_lsp')

---@param name string
---@param action string A function of `ids-lsp.commands`.
---@param options vim.api.keyset.user_command
local function command(name, action, options)
  vim.api.nvim_create_user_command(name, function(call)
    local run = require('ids-lsp.commands')[action] --[[@as fun(...: string?)]]
    run(unpack(call.fargs))
  end, options)
end

command('IdsCheck', 'check', { desc = 'Check the linked models and list the failures' })
command('IdsShow', 'show', { desc = 'Show the results in the building, in a browser' })
command('IdsExport', 'export', { desc = 'Write a report', nargs = '+', complete = 'file' })
command('IdsLink', 'link', { desc = 'Link a model', nargs = '?', complete = 'file' })
command('IdsUpgrade', 'upgrade', { desc = 'Rewrite IDS 0.9 as IDS 1.0' })
command('IdsPort', 'port', {
  desc = 'Port the specifications to another IFC version',
  nargs = 1,
  complete = function()
    return { 'IFC2X3', 'IFC4', 'IFC4X3_ADD2' }
  end,
})
command('IdsEntity', 'entity', { desc = 'Describe the entity under the cursor' })
command('IdsDiagram', 'diagram', { desc = 'Draw the entity under the cursor', nargs = '?', complete = 'file' })
command('IdsCombinations', 'combinations', { desc = "Count the entity's structures", nargs = '?', complete = 'file' })
command('IdsBuildGrammar', 'build_grammar', { desc = 'Compile the tree-sitter grammar of EXPRESS' })
