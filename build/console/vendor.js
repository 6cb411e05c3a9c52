// Bundles each file of libraries/ into the console's vendor folder, and gathers the licence of every package that went in.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const outdir = "../../src/Silo/WebConsole/site/vendor";
const scripts = readdirSync("libraries").map((file) => ({ in: `libraries/${file}`, out: file.replace(".js", "") }));
const assets = [
  { in: "node_modules/leaflet/dist/leaflet.css", out: "leaflet" },
  { in: "node_modules/uplot/dist/uPlot.min.css", out: "uplot" },
  { in: "node_modules/@fontsource/inter/files/inter-latin-600-normal.woff2", out: "inter-semibold" },
];

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [...scripts, ...assets],
  outdir,
  bundle: true,
  minify: true,
  loader: { ".woff2": "copy" },
  format: "esm",
  metafile: true,
  // The paths in tsconfig.json lead to types, not to code.
  tsconfigRaw: {},
  legalComments: "none",
  banner: { js: "/*! Licences: LICENSES.txt */" },
  alias: { leaflet: "leaflet/dist/leaflet-src.esm.js" },
  // The pictures of Leaflet's markers, which the console does not use.
  external: ["*.png"],
});

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const notices = [...packages].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) {
    throw new Error(`${name} has no licence file.`);
  }
  return `==== ${name} ${version} ====\n\n${readFileSync(`${folder}/${licence}`, "utf8").replaceAll("\r", "").trim()}\n`;
});
const note = "These files are made by build/console/vendor.js. To refresh them, change a version in build/console/package.json, and there run: npm install && npm run vendor\n";
writeFileSync(`${outdir}/LICENSES.txt`, [note, ...notices].join("\n"));
