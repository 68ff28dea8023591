-- Questions about the entity under the cursor, in an EXPRESS or IDS file.

local M = {}

---@param message string
local function fail(message)
  vim.notify('ids-lsp: ' .. message, vim.log.levels.ERROR)
end

---@param command string
---@param argument string? The one after the position.
---@param on_success fun(answer: string)
function M.ask(command, argument, on_success)
  local client = vim.lsp.get_clients({ bufnr = 0, name = 'ids_lsp' })[1]
  if not client then
    return fail('the server is not running for this file; see :checkhealth ids-lsp')
  end
  local encoding = client.offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']]
  local place = vim.lsp.util.make_position_params(0, encoding)
  local params = { command = 'ids-lsp.' .. command, arguments = { place.textDocument.uri, place.position, argument } }
  client:request('workspace/executeCommand', params, function(failure, answer)
    if failure then
      fail(failure.message)
    else
      on_success(answer)
    end
  end, 0)
end

---Opens a text in a new window.
---@param text string
function M.show(text)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, '\n', { trimempty = true }))
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].modifiable = false
  vim.wo[vim.api.nvim_open_win(buffer, true, { split = 'below' })][0].wrap = false
end

---@param svg string
---@param path string? Without it, a temporary file is opened in the system's viewer.
function M.save_picture(svg, path)
  local file = path and vim.fs.normalize(path, { expand_env = false }) or vim.fn.tempname() .. '.svg'
  if not pcall(vim.fn.writefile, vim.split(svg, '\n', { trimempty = true }), file) then
    return fail('cannot write ' .. file)
  end
  vim.notify('ids-lsp: wrote ' .. file)
  if not path then
    vim.ui.open(file)
  end
end

return M
