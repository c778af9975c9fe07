-- Drives the language servers with Neovim's own client: nvim --headless --clean -S tests/editor/neovim.lua

local user = dofile("tests/editor/user.lua")
local target = vim.fn.fnamemodify((vim.env.CARGO_TARGET_DIR or "target") .. "/debug/", ":p")
local spinney = target .. "spinney"
local pico_server = target .. "examples/pico_server"
local lua_server = target .. "examples/lua_server"

local function grammar_and_its_language()
  user.save("Sums.sdf3", { "module Sums", "imports lang/Exp common/Whitespace", "context-free start-symbols Exp" })
  user.save("lang/Exp.sdf3", {
    "module lang/Exp",
    "context-free syntax",
    '  Exp.Add = <<Exp> + <Exp>>',
    '  Exp.Smile = "😀" Exp "!"',
    "  Exp.One = <1>",
  })
  user.save("input.sums", { "😀1!+1+1" })
  local grammars = user.start("grammars", { spinney, "lsp" })
  local sums = user.start("sums", { spinney, "lsp", user.folder .. "/Sums.sdf3" })

  user.open("input.sums", sums)
  user.await(user.marked, { "😀1!+1+1" })

  user.open("Sums.sdf3", grammars)
  user.go_to("symbols Exp")
  user.type_keys("w")
  vim.lsp.buf.definition()
  user.await(function() return { vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.col(".") } end, { "Exp.sdf3", 3, 3 })
  user.open("lang/Exp.sdf3", grammars)
  user.await(user.marked, { "Exp.Add = <<Exp> + <Exp>>" })

  user.go_to(' "!"')
  user.type_keys("i ;")
  user.await(user.marked, { ";" })
  user.type_keys("hxx")
  user.await(user.marked, { "Exp.Add = <<Exp> + <Exp>>" })

  user.go_to("Add")
  user.quick_fix("{left}")
  user.await(function() return user.line(3) end, "  Exp.Add = <<Exp> + <Exp>> {left}")
  user.await(user.marked, {})

  user.go_to("Exp.One")
  vim.lsp.buf.rename("Sum")
  user.await(function() return user.line(4) end, '  Sum.Smile = "😀" Sum "!"')
  user.same(user.line(3, "Sums.sdf3"), "context-free start-symbols Sum")
  vim.cmd("silent wall")

  user.open("input.sums", sums)
  user.await(user.marked, {})
  user.type_keys("A+ +1")
  user.await(user.marked, { "+" })
  user.type_keys("hx")
  user.await(user.marked, {})
  user.format()
  user.same(user.line(1), "😀1! + 1 + 1 + 1")

  user.open("Sums.sdf3", grammars)
  user.go_to("lang/Exp")
  vim.lsp.buf.rename("lang/Sum")
  user.await(function() return vim.fn.filereadable(user.folder .. "/lang/Sum.sdf3") end, 1)
  user.same(user.line(2), "imports lang/Sum common/Whitespace")
end

local function embedded_parser()
  user.save("a.pico", { "begin declare x:natural;", 'x:="😀"||;', "print x x end" })
  user.open("a.pico", user.start("pico", { pico_server }))
  user.await(user.marked, { ";", "x" })
  user.go_to("|;")
  user.type_keys("ax")
  user.go_to("x end")
  user.type_keys("x")
  user.await(user.marked, {})
  user.format()
  assert(table.concat(vim.fn.getline(1, "$"), "\n"):find('x := "😀" || x;', 1, true))
end

local function extended_server()
  user.go_to("print x")
  user.type_keys("wsn2")
  user.await(user.marked, { "n2" })
  user.quick_fix("Declare `n2`")
  user.await(user.marked, {})

  user.go_to("print n2")
  user.type_keys("w")
  vim.lsp.buf.hover()
  local function floating_text()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), " ")
      end
    end
    return ""
  end
  user.await(function() return floating_text():match("variable.*(n2 : natural)") end, "n2 : natural")
  vim.lsp.buf.rename("count")
  user.await(function() return vim.fn.search("print count", "n") > 0 and vim.fn.search("n2", "n") end, 0)
  vim.lsp.buf.definition()
  user.await(function() return vim.fn.getline("."):sub(vim.fn.col(".")) end, "count : natural;")
end

local function locals_of_lua()
  user.save("a.lua", {
    "local x, spare = 1",
    "for x = x, 2 do print(x) end",
    "repeat local x = x until x",
    "local function f(x) return f(x) end",
    "function x.x:x() return x, self.x end",
  })
  user.open("a.lua", user.start("lua", { lua_server }))
  user.await(user.marked, { "spare" })
  user.go_to("x,")
  vim.lsp.buf.rename("y")
  user.await(function() return vim.fn.getline(1, "$") end, {
    "local y, spare = 1",
    "for x = y, 2 do print(x) end",
    "repeat local x = y until x",
    "local function f(x) return f(x) end",
    "function y.x:x() return y, self.x end",
  })
  user.await(user.marked, { "spare" })
  user.go_to("spare")
  user.quick_fix("_spare")
  user.await(function() return user.line(1) end, "local y, _spare = 1")
  user.await(user.marked, {})
end

user.run({ grammar_and_its_language, embedded_parser, extended_server, locals_of_lua })
