// The lines that the manual gives for Neovim, in a real Neovim.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { project, ROOT } from "../cli/project.js";
import { installed } from "../installed.js";

const USE = `
vim.cmd("edit a.md")
vim.api.nvim_buf_set_lines(0, 1, 2, false, { "(a+b)^2 = (a+b)(a+b) = a^2 + 3ab + b^2" })
local function count(n) return vim.wait(120000, function() return #vim.diagnostic.get(0) == n end, 50) end
assert(count(1), "no diagnostic")
io.stdout:write(vim.diagnostic.get(0)[1].message)
vim.api.nvim_win_set_cursor(0, { 2, 30 })
vim.ui.select = function(actions, _, choose) choose(actions[1]) end
vim.lsp.buf.code_action()
assert(count(0), "the fix did not help")
vim.cmd("write fixed.md")
`;

test("Neovim shows a finding in unsaved text, and applies its fix", ({ skip }) => {
  const nvim = installed(["nvim"], skip);
  const [, setup] = /```lua\n([^`]*)```/.exec(fs.readFileSync(join(ROOT, "docs/editors.md"), "utf8"));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, "dist/cli.js")}" "$@" --as check\n`;
  const here = project({ "a.md": "$$\nx\n$$\n", "init.lua": setup, "use.lua": USE, "bin/stepcheck": launcher });
  fs.chmodSync(here.path("bin/stepcheck"), 0o755);
  const { stdout, stderr } = spawnSync(
    nvim,
    ["--headless", "-n", "-u", "init.lua", "-c", "luafile use.lua", "-c", "qall!"],
    {
      cwd: here.folder,
      env: { HOME: here.folder, PATH: here.path("bin") + delimiter + process.env.PATH },
      encoding: "utf8",
      timeout: 280_000,
    },
  );
  expect(stdout, stderr).toContain("this step does not hold");
  expect(here.read("fixed.md")).toContain("a^2 + 2ab + b^2");
});
