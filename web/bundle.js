// Bundles the workbench and the HTML report's script into the folder that the argument names.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** The licences of the packages in a bundle, which ask to go wherever their code goes. */
function notices(inputs) {
  const folders = inputs.flatMap(
    (input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  const licences = new Set(folders.map((folder) => readFileSync(join(folder, "LICENSE"), "utf8")));
  return [...licences].map((text) => `/*\n${text.trim()}\n*/\n`).join("");
}

const [folder] = process.argv.slice(2);
const { outputFiles, metafile } = await build({
  entryPoints: [
    { in: "src/main.ts", out: "workbench" },
    { in: "src/report/main.ts", out: "report" },
    { in: "styles/workbench.css", out: "workbench" },
    { in: "styles/report.css", out: "report" },
  ],
  outdir: folder,
  bundle: true,
  minify: true,
  legalComments: "none",
  metafile: true,
  write: false,
  logLevel: "warning",
});
for (const { path, text } of outputFiles) {
  const name = path.slice(path.lastIndexOf("/"));
  const [, { inputs }] = Object.entries(metafile.outputs).find(([key]) => key.endsWith(name));
  writeFileSync(path, text + notices(Object.keys(inputs)));
}
copyFileSync("index.html", join(folder, "index.html"));
