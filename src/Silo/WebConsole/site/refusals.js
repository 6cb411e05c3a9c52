// The silo words its refusals for the command line. The console names its own fields and buttons instead.

/** By flag, the field of the form that gives it. @type {Record<string, {name: string, label: string}>} */
export const FIELDS = {
  "The input": { name: "input", label: "Input" },
  "--out": { name: "output", label: "Result folder" },
  "--labels": { name: "labels", label: "Labels" },
  "--density": { name: "core", label: "Density core" },
  "--stakes": { name: "stakes", label: "Stake records" },
  "--compare-climate": { name: "compare_climate", label: "Climate model" },
  "--compare-with": { name: "compare_with", label: "Earlier result" },
  "--transect-km": { name: "transect_km", label: "Transect length" },
  "--bin-km": { name: "bin_km", label: "Bin length" },
  "--threshold": { name: "threshold", label: "Threshold" },
  "--bbox": { name: "bbox", label: "Box" },
  "--start-date": { name: "start_date", label: "First day" },
  "--end-date": { name: "end_date", label: "Last day" },
  "--product": { name: "product", label: "Product" },
  "--export": { name: "exports", label: "Exports" },
};

const FLAG = /^The input(?=:)|(?<=^|\s)--[a-z-]+/gm;

/** Whether a refusal names results that would be lost, and so can be overruled. @param {string | null} cause */
export const offersReplace = (cause) => cause?.includes("--replace") ?? false;

/** @param {string | null} cause */
export const inFieldWords = (cause) => (cause ?? "")
  .replaceAll("give --replace", "choose Replace").replaceAll("another --out", "another result folder").replaceAll("with --corrections", "in the viewer")
  .replace(FLAG, (flag) => FIELDS[flag]?.label ?? flag);

/** The names of the fields that a refusal finds fault with: those with which its lines begin. @param {string} cause */
export const faultyFields = (cause) => cause.split("\n").flatMap((line) => Object.entries(FIELDS).filter(([flag]) => line.startsWith(flag)).map(([, field]) => field.name));
