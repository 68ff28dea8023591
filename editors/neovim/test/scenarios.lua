-- What a user does with the plugin, in order.

local editor = dofile(vim.env.PLUGIN .. '/test/editor.lua')
local run, shows, drops = editor.run, editor.shows, editor.drops

local BUFFER = 'table.concat(vim.fn.getline(1, "$"), "\\n")'
local DIAGNOSTICS = 'vim.tbl_map(function(it) return it.message end, vim.diagnostic.get(0))'
local LINE = 'vim.fn.getline(".")'
local MENU = 'vim.tbl_map(function(it) return it.word end, vim.fn.complete_info({ "items" }).items)'
local MESSAGES = 'vim.fn.execute("messages")'
local QUICKFIX = 'vim.fn.getqflist()'
local SERVERS = '#vim.lsp.get_clients({ bufnr = 0 })'
local VIRTUAL_TEXT = [[vim.tbl_map(function(mark) return mark[4].virt_text or {} end,
  vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))]]

---@param name string
---@param steps fun()
local function scenario(name, steps)
  steps()
  io.stdout:write('ok  ', name, '\n')
end

---Completes the word before the cursor, in Normal mode, by choosing it in the menu.
---@param word string
local function complete(word)
  run('set completeopt+=menuone') -- Without a menu, CTRL-Y copies a character from the line above.
  editor.type('a<C-x><C-o>')
  shows(MENU, '"' .. word .. '"')
  local steps = vim.fn.index(editor.lua('return ' .. MENU), word)
  editor.type(('<Down>'):rep(steps) .. '<C-y><Esc>')
  shows('vim.fn.mode()', 'n')
end

scenario('a missing server and a wrong file are named', function()
  editor.type(':IdsCheck<CR>')
  shows(MESSAGES, 'this command works in an IDS file')
  editor.lua('vim.lsp.config("ids_lsp", { cmd = { "no-such-server" } })')
  run('checkhealth ids-lsp')
  shows(BUFFER, 'no-such-server is not found')
  shows(BUFFER, 'grammar is not built')
  editor.lua('vim.lsp.config("ids_lsp", { cmd = { "ids-lsp" } })')
  run('bwipeout | messages clear')
end)

scenario('opening the example shows its failures', function()
  run('edit house.ids')
  shows(DIAGNOSTICS, 'has no FireRating')
  shows(VIRTUAL_TEXT, '4 passed')
  shows(QUICKFIX, '#14 IfcWall "Partition" (Ground floor)')
  shows('vim.fn.synIDattr(vim.fn.synID(4, 4, 1), "name")', 'xmlTagName')
end)

scenario(':IdsShow hands the browser a page that opens at the specification', function()
  editor.lua([[vim.ui.open = function(uri)
    vim.g.page = vim.fn.readfile(vim.uri_to_fname(uri))
    return vim.system({ 'true' })
  end]])
  run('call search("Walls are") | call search("<applicability") | IdsShow')
  shows('vim.fn.matchstr(vim.g.page or {}, "data-start=.[0-9]"):sub(1, 60)', 'data-start="8"')
  run('1')
end)

scenario('a half-typed class is an error, and completion mends it', function()
  run('%substitute/IFCDOOR/IFCWINDO/')
  shows(DIAGNOSTICS, 'IFCWINDO')
  run('call search("IFCWINDO", "e")')
  complete('IFCWINDOW')
  shows(LINE, '<simpleValue>IFCWINDOW</simpleValue>')
end)

scenario('plain words find a name, and a tag closes itself', function()
  run('%substitute/IFCWINDOW/windows/ | call search("windows<", "e") | normal! h')
  complete('IFCWINDOW')
  run('%substitute/>FireRating</>fire rat</ | 1 | call search("fire rat<", "e") | normal! h')
  complete('FireRating')
  shows(LINE, '<simpleValue>FireRating</simpleValue>')
  run('call search("</requirements>")')
  editor.type('i<lt>material>x<Esc>')
  shows(LINE, '<material>x</material></requirements>')
  run('undo')
end)

scenario('saving updates the lenses and the quickfix list', function()
  run('%substitute/IFCWINDOW/IFCDOOR/ | %substitute/"0.8"/"5"/ | write')
  shows(QUICKFIX, 'OverallWidth is 0.7 m; expected at least 5')
  shows(VIRTUAL_TEXT, '2 failed')
end)

scenario('a check leaves another list in place, until :IdsCheck leads to the model', function()
  run('vimgrep /title/j % | %substitute/"5"/"6"/ | write')
  shows('vim.fn.getqflist({ nr = 1, items = 0 })', 'at least 6')
  shows('vim.fn.getqflist({ title = 0 }).title', 'vimgrep')
  run('IdsCheck')
  shows('vim.bo.filetype', 'qf')
  run('cfirst | cclose')
  shows(LINE, '#14=')
  shows('vim.fn.synIDattr(vim.fn.synID(19, 6, 1), "name")', 'ifcClass')
  shows(SERVERS, '1')
end)

scenario('export, link, upgrade and port', function()
  run('edit house.ids')
  run([[IdsExport my\ report.csv]])
  shows(MESSAGES, 'wrote my report.csv')
  shows('vim.fn.readfile("my report.csv")', 'Partition')
  assert(vim.uv.fs_copyfile('house.ifc', 'rear house.ifc'))
  run([[IdsLink rear\ house.ifc]])
  shows(BUFFER, '<?ids-lsp model="rear house.ifc"?>')
  editor.lua('vim.ui.select = function(items, _, choose) choose(items[vim.fn.index(items, "house.ifc") + 1]) end')
  run('IdsLink')
  shows(BUFFER, '<?ids-lsp model="house.ifc"?>')
  run('%substitute/baseName>/name>/ | %substitute/dataType=/datatype=/ | %substitute+/1.0/+/0.9.6/+')
  run('IdsUpgrade')
  shows(BUFFER, '<baseName>')
  shows(MESSAGES, 'upgraded to IDS 1.0')
  run('IdsPort IFC4X3_ADD2')
  shows(BUFFER, 'ifcVersion="IFC4X3_ADD2"')
  run('write')
end)

scenario('EXPRESS has diagnostics and completion', function()
  run('edit workshop.exp')
  shows(SERVERS, '1')
  run('%substitute/OPTIONAL thread/OPTIONAL thre/')
  shows(DIAGNOSTICS, 'thre')
  run('call search("OPTIONAL thre", "e")')
  complete('thread')
  shows(LINE .. ' .. "$"', 'OPTIONAL thread;$')
  drops(DIAGNOSTICS, 'thre')
end)

scenario('the entity under the cursor is described, counted and drawn', function()
  run('edit!')
  shows(SERVERS, '1')
  run('call search("ENTITY bolt", "e")')
  run('IdsEntity')
  shows(BUFFER, 'bolt in workshop')
  run('close')
  run('IdsCombinations')
  shows(BUFFER, 'Restricted')
  run('close')
  run('IdsDiagram bolt.svg')
  shows(MESSAGES, 'wrote bolt.svg')
  shows('vim.fn.readfile("bolt.svg")', '<svg')
end)

scenario('the grammar is built and highlights', function()
  run('IdsBuildGrammar')
  shows(MESSAGES, 'built the EXPRESS grammar')
  run('edit!')
  editor.lua('vim.treesitter.get_parser():parse()')
  shows('vim.treesitter.get_captures_at_pos(0, 0, 0)', '"keyword"')
  shows('vim.treesitter.get_captures_at_pos(0, 2, 5)', '"type"')
  shows('vim.treesitter.query.get("express", "folds").captures', 'fold')
  run('checkhealth ids-lsp')
  shows(BUFFER, 'OK ids-lsp ')
  shows(BUFFER, 'OK The EXPRESS grammar is built')
  run('bwipeout')
end)

scenario('Expect scripts and other Turtle files are left alone', function()
  vim.fn.writefile({ '#!/usr/bin/expect' }, 'login.exp')
  run('edit login.exp')
  shows('vim.bo.filetype', 'expect')
  vim.fn.writefile({ '@prefix : <urn:example:> .' }, 'other.ttl')
  run('edit other.ttl | edit flat.rooms.ttl')
  shows(SERVERS, '1')
  run('edit other.ttl')
  shows(SERVERS, '0')
end)

scenario('the help opens, and no step raised an error', function()
  run('help :IdsCheck')
  shows(LINE, '*:IdsCheck*')
  local messages = editor.lua('return ' .. MESSAGES)
  assert(not messages:find('Error'), messages)
end)

editor.quit()
