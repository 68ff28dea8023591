-- Tells the file types by name.

---Scripts for Expect end in .exp too, so the first line with text decides.
---@param _ string
---@param bufnr integer?
---@return string
local function express_or_expect(_, bufnr)
  for _, line in ipairs(bufnr and vim.api.nvim_buf_get_lines(bufnr, 0, 100, false) or {}) do
    local text = vim.trim(line):upper()
    if text ~= '' then
      return (text:find('^SCHEMA') or text:find('^%(%*') or text:find('^%-%-')) and 'express' or 'expect'
    end
  end
  return 'express'
end

vim.filetype.add({
  extension = { ids = 'ids', ifc = 'ifc', exp = express_or_expect },
  pattern = { ['.*%.rooms%.ttl'] = 'turtle', ['.*%.[iI][fF][cC][xX][mM][lL]'] = 'ifcxml' },
})
