-- Tags close themselves, and a chosen value leads to the next empty one.

local Document = require('ids-lsp.document')

local M = {}

---In milliseconds. Typing waits for the answer, so that no key can come between.
local PATIENCE = 500

---@param command string
---@return any answer
---@return ids.Document?
local function ask_at_cursor(command)
  local document = Document.of_buffer(vim.api.nvim_get_current_buf())
  if not document then
    return nil
  end
  local position = vim.lsp.util.make_position_params(0, document:encoding()).position
  local params = { command = 'ids-lsp.' .. command, arguments = { document.uri, position } }
  local answer = document.client:request_sync('workspace/executeCommand', params, PATIENCE, document.bufnr)
  return answer and answer.result, document
end

---Opens the list if the cursor is in an empty value.
local function suggest()
  local line, column = vim.api.nvim_get_current_line(), vim.fn.col('.')
  if vim.endswith(line:sub(1, column - 1), 'simpleValue>') and vim.startswith(line:sub(column), '</') then
    -- Without `noselect` the first entry would be put in, and typing would go on after it.
    vim.opt_local.completeopt = vim.o.completeopt .. ',menuone,noselect'
    vim.api.nvim_feedkeys(vim.keycode('<C-x><C-o>'), 'in', false)
  end
end

---Runs after a `>` is typed.
function M.close_tag()
  local tag = ask_at_cursor('closingTag')
  if type(tag) == 'string' then
    local row, column = vim.fn.line('.'), vim.fn.col('.') - 1
    vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, column, { tag })
    vim.api.nvim_win_set_cursor(0, { row, column })
  end
end

---Runs after a completion is accepted.
function M.next_slot()
  local position, document = ask_at_cursor('nextSlot')
  if type(position) == 'table' and document then
    local line = vim.api.nvim_buf_get_lines(0, position.line, position.line + 1, false)[1] or ''
    local column = vim.str_byteindex(line, document:encoding(), position.character)
    vim.api.nvim_win_set_cursor(0, { position.line + 1, column })
  end
  suggest()
end

return M
