---@meta
-- For the type checker: the functions of `vim.uv` that the plugin calls. Neovim 0.11 does not declare them.

---@class uv
---@field fs_realpath fun(path: string): string?
---@field fs_stat fun(path: string): table?
---@field fs_rename fun(from: string, to: string): boolean?, string?
