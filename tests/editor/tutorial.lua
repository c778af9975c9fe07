-- Does what the tutorial's last step says, in the folder where `tests/install` has followed it.

local user = dofile(vim.env.SPINNEY .. "/tests/editor/user.lua")

local function repeated_item()
  user.save("week.list", vim.fn.readfile("week.list"))
  user.open("week.list", user.start("shopping", { vim.env.CARGO_TARGET_DIR .. "/debug/server" }))
  user.await(user.marked, { "eggs" })
  user.go_to("eggs: 12")
  user.quick_fix("Remove this item")
  user.await(function() return user.line(1) end, "eggs: 6, figs: 2")
  user.await(user.marked, {})
end

user.run({ repeated_item })
