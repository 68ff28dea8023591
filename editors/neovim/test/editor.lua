-- Drives a second Neovim, which has the plugin and takes keys as it would from a user.

local M = {}

local PATIENCE_MS = 60000

local channel = vim.fn.jobstart({
  vim.v.progpath, '--clean', '--embed', '--headless', '-n',
  '--cmd', 'lua vim.opt.runtimepath:append(vim.env.PLUGIN)',
}, { rpc = true })

---@param code string
---@return any
function M.lua(code)
  return vim.rpcrequest(channel, 'nvim_exec_lua', code, {})
end

---@param command string
function M.run(command)
  vim.rpcrequest(channel, 'nvim_command', command)
end

---@param keys string
function M.type(keys)
  vim.rpcrequest(channel, 'nvim_input', keys)
end

---Waits until an expression's value, as text, does or does not contain something.
---@param expression string
---@param text string
---@param wanted boolean
local function wait(expression, text, wanted)
  local seen = ''
  local function holds()
    local value = M.lua('return ' .. expression)
    seen = type(value) == 'string' and value or vim.inspect(value, { newline = ' ', indent = '' })
    return (seen:find(text, 1, true) ~= nil) == wanted
  end
  local deadline = vim.uv.now() + PATIENCE_MS
  while not holds() do
    if vim.uv.now() > deadline then
      error(('%s %s %q:\n%s'):format(expression, wanted and 'lacks' or 'still has', text, seen), 3)
    end
    vim.wait(50)
  end
end

---@param expression string
---@param text string
function M.shows(expression, text)
  wait(expression, text, true)
end

---@param expression string
---@param text string
function M.drops(expression, text)
  wait(expression, text, false)
end

function M.quit()
  vim.rpcnotify(channel, 'nvim_command', 'qall!')
  vim.fn.jobwait({ channel }, 10000)
end

return M
