/** The search without the workflow. Takes a pglib-uc file or one of the example's schemes, and settings as JSON. */
import { readFileSync } from "node:fs";
import { buildDay } from "../../shared/day/build-day.ts";
import { dayFromPglib } from "../../shared/inputs/formats/pglib-uc.ts";
import { exampleInputs } from "../support/days.ts";
import { planDay } from "../support/plan-day.ts";

const BOUNDING = ["relax", "screen", "exact"];

const [name, settings] = process.argv.slice(2);
const overrides = JSON.parse(settings);
const example = exampleInputs();
const day = name.endsWith(".json")
  ? dayFromPglib(readFileSync(name), name, overrides)
  : buildDay({ ...example, overrides: { ...overrides, scheme: Number(name) } });
const { plan, state } = await planDay({ system: example.system, day });

const spent = { first: 0, planning: 0, bounding: 0 };
for (const [k, { seconds }] of state.rounds.entries()) {
  const on = k === 0 ? "first" : BOUNDING.includes(state.moves[k]?.move) ? "bounding" : "planning";
  spent[on] += seconds - (state.rounds[k - 1]?.seconds ?? 0);
}
console.log(JSON.stringify({ upperBound: plan.upperBound, gap: plan.gap, ...spent }));
