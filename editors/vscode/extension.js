const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("uriel").get("path"), args: ["lsp"] };
  client = new LanguageClient("uriel", server, { documentSelector: [{ language: "angel" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
