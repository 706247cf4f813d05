vim.bo.commentstring = "-- %s"
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"

local server = { name = "uriel", cmd = { vim.g.uriel_path or "uriel", "lsp" } }
if vim.lsp.start then
  vim.lsp.start(server)
else -- before Neovim 0.8
  vim.g.uriel_client = vim.g.uriel_client or vim.lsp.start_client(server)
  vim.lsp.buf_attach_client(0, vim.g.uriel_client)
end
