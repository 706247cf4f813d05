-- Neovim's own client against `uriel lsp`, set up as the manual says.
-- usage: URIEL=build/uriel nvim --headless --clean -n -c "luafile tests/editors/neovim_test.lua"
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")
local folder = vim.fn.tempname()
local patience = 60000

local development = {
  'import "half.angel"',
  "development halve",
  "  var n, h : ℕ",
  "  spec h : [∀ i : ℕ • i ≥ 0, h = half(n)] -- 𝒫 ⊑",
  "  let goal = (∀ i : ℕ | i < h • i < n) ∧ h = half(n)",
  "  step law weakPre(∀ i : ℕ • i ≥ 0) step last: law assign(h ≔ n div 3)",
  "end",
}

local function expect(actual, wanted)
  assert(vim.deep_equal(actual, wanted), vim.inspect(actual) .. " is not " .. vim.inspect(wanted))
end

local function expect_within(text, part)
  assert(text:find(part, 1, true), vim.inspect(text) .. " lacks " .. part)
end

--- The row and the byte column, both from 0, at which the text starts in that line of the buffer.
local function place(line, text)
  return { line - 1, assert(vim.fn.getline(line):find(text, 1, true)) - 1 }
end

local function ask(method, at)
  vim.api.nvim_win_set_cursor(0, { at[1] + 1, at[2] })
  local parameters = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, patience)))
  assert(not answer.error, vim.inspect(answer.error))
  return answer.result
end

local function replace(line, old, new)
  local at = place(line, old)
  vim.api.nvim_buf_set_text(0, at[1], at[2], at[1], at[2] + #old, { new })
end

--- Waits until the only diagnostic says this, or, given nothing, until there is none.
local function diagnostic_saying(text)
  local found
  local arrived = vim.wait(patience, function()
    found = vim.diagnostic.get(0)
    return #found == (text and 1 or 0) and (not text or found[1].message:find(text, 1, true) ~= nil)
  end, 10)
  assert(arrived, "the diagnostics are " .. vim.inspect(found))
  return found[1]
end

local function labels(completions)
  return vim.tbl_map(function(entry) return entry.label end, completions)
end

local function a_wrong_step_is_marked_with_its_counterexample()
  local refuted = diagnostic_saying("counterexample")
  expect(refuted.severity, vim.diagnostic.severity.ERROR)
  expect({ refuted.lnum, refuted.col }, place(6, "step last"))
  expect({ refuted.end_lnum, refuted.end_col }, { 5, #vim.fn.getline(6) })
end

local function the_verdict_follows_typing()
  replace(6, "div 3", "div 2")
  diagnostic_saying(nil)
  replace(5, "i < n", "i < nn")
  local unknown = diagnostic_saying("`nn`")
  expect({ unknown.lnum, unknown.col }, place(5, "nn"))
  expect(unknown.end_col, unknown.col + 2)
  replace(5, "nn", "n")
  diagnostic_saying(nil)
end

local function hover_explains()
  local step = ask("hover", place(6, "step last")).contents.value
  assert(step:find("h : %[.*⊑.*h := n div 2"), step)
  expect_within(ask("hover", place(6, "assign")).contents.value, "law assign(")
  expect_within(ask("hover", place(6, "n div")).contents.value, "n : N")
  expect(ask("hover", place(4, "⊑")), nil)
end

local function definitions_are_found()
  local variable = ask("definition", place(6, "h ≔"))
  expect(variable.range.start, { line = 2, character = 9 })
  local imported = ask("definition", place(5, "half"))
  expect(vim.uri_to_fname(imported.uri), folder .. "/a b/half.angel")
  expect(imported.range, { start = { line = 0, character = 9 }, ["end"] = { line = 0, character = 13 } })
end

local function the_outline_has_the_steps()
  local items = ask("documentSymbol", { 0, 0 })
  local last = items[#items]
  expect(last.name, "halve")
  expect(vim.tbl_map(function(step) return step.name end, last.children), { "step law weakPre", "step last: law assign" })
end

local function half_typed_text_is_completed()
  vim.fn.append(6, "  step law strPo(go")
  local laws = labels(ask("completion", place(7, "Po")))
  assert(vim.tbl_contains(laws, "strPost") and not vim.tbl_contains(laws, "goal"), vim.inspect(laws))
  local names = labels(ask("completion", place(7, "go")))
  for _, name in ipairs({ "goal", "half", "n" }) do
    assert(vim.tbl_contains(names, name), vim.inspect(names))
  end
end

local function the_text_is_highlighted()
  local at = place(6, "assign")
  expect(vim.fn.synIDattr(vim.fn.synID(at[1] + 1, at[2] + 1, true), "name"), "angelRule")
end

local passed, fault = xpcall(function()
  vim.fn.mkdir(folder .. "/a b", "p")
  vim.fn.writefile({ "function half(k : N) : N = k div 2" }, folder .. "/a b/half.angel")
  vim.fn.writefile(development, folder .. "/a b/halve.angel")
  vim.env.XDG_CACHE_HOME = folder
  vim.g.uriel_path = vim.env.URIEL
  vim.opt.runtimepath:append(root .. "/editors/neovim")
  vim.cmd("runtime! ftdetect/angel.vim")
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/a b/halve.angel"))

  a_wrong_step_is_marked_with_its_counterexample()
  the_verdict_follows_typing()
  hover_explains()
  definitions_are_found()
  the_outline_has_the_steps()
  half_typed_text_is_completed()
  the_text_is_highlighted()
end, debug.traceback)
io.stdout:write(passed and "The language server works in Neovim.\n" or fault .. "\n")
vim.cmd(passed and "qall!" or "cquit!")
