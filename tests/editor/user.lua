-- What a user does in Neovim, and waits for. It works with 0.7, which Debian 12 has, and with later versions.

local PATIENCE_MS = 120000
local folder = vim.fn.tempname() .. "/föld er"
--- How each server has ended; until then, "running".
local statuses = {}

local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

--- Waits until `look` gives what is expected.
local function await(look, expected)
  vim.wait(PATIENCE_MS, function() return vim.deep_equal(look(), expected) end, 20)
  same(look(), expected)
end

local function save(name, lines)
  vim.fn.mkdir(vim.fn.fnamemodify(folder .. "/" .. name, ":h"), "p")
  vim.fn.writefile(lines, folder .. "/" .. name)
end

local function start(name, command)
  statuses[name] = "running"
  local function on_exit(status) statuses[name] = status end
  local config = { name = name, cmd = command, root_dir = folder, on_exit = on_exit }
  return vim.lsp.start and vim.lsp.start(config, { attach = false }) or vim.lsp.start_client(config)
end

local function open(name, client)
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/" .. name))
  vim.lsp.buf_attach_client(0, client)
  await(function() return (vim.lsp.get_client_by_id(client) or {}).initialized end, true)
end

local function line(number, name)
  return vim.fn.getbufline(name and vim.fn.bufnr(folder .. "/" .. name) or "%", number)[1]
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, text)
end

local function type_keys(keys)
  vim.cmd("normal! " .. keys)
end

--- The text under each diagnostic.
local function marked()
  local function text(own)
    return table.concat(vim.api.nvim_buf_get_text(0, own.lnum, own.col, own.end_lnum, own.end_col, {}), "\n")
  end
  return vim.tbl_map(text, vim.diagnostic.get(0))
end

local function format()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = PATIENCE_MS })
  else
    vim.lsp.buf.formatting_sync({}, PATIENCE_MS)
  end
end

--- Picks the quick fix whose title has a text, as a user would from the menu.
local function quick_fix(text)
  vim.ui.select = function(items, options, choose)
    local function is_wanted(item) return options.format_item(item):find(text, 1, true) ~= nil end
    choose(vim.tbl_filter(is_wanted, items)[1])
  end
  vim.lsp.buf.code_action()
end

local function shutdown()
  for _, client in ipairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    client.stop(vim.lsp.get_clients and client or nil)
  end
  await(function() return statuses end, vim.tbl_map(function() return 0 end, statuses))
end

--- Runs the tests, sees that every server ends well, and leaves Neovim with the result as its status.
local function run(tests)
  local passed, failure = xpcall(function()
    for _, test in ipairs(tests) do test() end
    shutdown()
  end, debug.traceback)
  io.stderr:write("\n", passed and "passed" or failure, "\n")
  vim.cmd(passed and "qall!" or "cquit!")
end

return {
  folder = folder,
  same = same,
  await = await,
  save = save,
  start = start,
  open = open,
  line = line,
  go_to = go_to,
  type_keys = type_keys,
  marked = marked,
  format = format,
  quick_fix = quick_fix,
  run = run,
}
