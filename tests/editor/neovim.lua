-- Drives the language servers with Neovim's own client: nvim --headless --clean -S tests/editor/neovim.lua
-- It works with 0.7, which Debian 12 has, and with later versions.

local PATIENCE_MS = 120000
local spinney = vim.fn.fnamemodify("target/debug/spinney", ":p")
local pico_server = vim.fn.fnamemodify("target/debug/examples/pico_server", ":p")
local folder = vim.fn.tempname() .. "/föld er"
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

local function grammar_and_its_language()
  save("Sums.sdf3", { "module Sums", "imports lang/Exp common/Whitespace", "context-free start-symbols Exp" })
  save("lang/Exp.sdf3", {
    "module lang/Exp",
    "context-free syntax",
    '  Exp.Add = <<Exp> + <Exp>>',
    '  Exp.Smile = "😀" Exp "!"',
    "  Exp.One = <1>",
  })
  save("input.sums", { "😀1!+1+1" })
  local grammars = start("grammars", { spinney, "lsp" })
  local sums = start("sums", { spinney, "lsp", folder .. "/Sums.sdf3" })

  open("input.sums", sums)
  await(marked, { "😀1!+1+1" })

  open("Sums.sdf3", grammars)
  go_to("symbols Exp")
  type_keys("w")
  vim.lsp.buf.definition()
  await(function() return { vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.col(".") } end, { "Exp.sdf3", 3, 3 })
  open("lang/Exp.sdf3", grammars)
  await(marked, { "Exp.Add = <<Exp> + <Exp>>" })

  go_to(' "!"')
  type_keys("i ;")
  await(marked, { ";" })
  type_keys("hxx")
  await(marked, { "Exp.Add = <<Exp> + <Exp>>" })

  go_to("Add")
  quick_fix("{left}")
  await(function() return line(3) end, "  Exp.Add = <<Exp> + <Exp>> {left}")
  await(marked, {})

  go_to("Exp.One")
  vim.lsp.buf.rename("Sum")
  await(function() return line(4) end, '  Sum.Smile = "😀" Sum "!"')
  same(line(3, "Sums.sdf3"), "context-free start-symbols Sum")
  vim.cmd("silent wall")

  open("input.sums", sums)
  await(marked, {})
  type_keys("A+ +1")
  await(marked, { "+" })
  type_keys("hx")
  await(marked, {})
  format()
  same(line(1), "😀1! + 1 + 1 + 1")

  open("Sums.sdf3", grammars)
  go_to("lang/Exp")
  vim.lsp.buf.rename("lang/Sum")
  await(function() return vim.fn.filereadable(folder .. "/lang/Sum.sdf3") end, 1)
  same(line(2), "imports lang/Sum common/Whitespace")
end

local function embedded_parser()
  save("a.pico", { "begin declare x:natural;", 'x:="😀"||;', "print x x end" })
  open("a.pico", start("pico", { pico_server }))
  await(marked, { ";", "x" })
  go_to("|;")
  type_keys("ax")
  go_to("x end")
  type_keys("x")
  await(marked, {})
  format()
  assert(table.concat(vim.fn.getline(1, "$"), "\n"):find('x := "😀" || x;', 1, true))
end

local function shutdown()
  for _, client in ipairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    client.stop(vim.lsp.get_clients and client or nil)
  end
  await(function() return statuses end, { grammars = 0, sums = 0, pico = 0 })
end

local passed, failure = xpcall(function()
  grammar_and_its_language()
  embedded_parser()
  shutdown()
end, debug.traceback)
io.stderr:write("\n", passed and "passed" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit!")
