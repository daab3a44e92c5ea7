/** The search without the workflow, so that a pglib-uc file can be given any settings. Takes the file, and those as JSON. */
import { readFileSync } from "node:fs";
import { dayFromPglib } from "../../shared/inputs/formats/pglib-uc.ts";
import { planDay } from "../support/plan-day.ts";

const [file, settings] = process.argv.slice(2);
const { plan } = await planDay({ day: dayFromPglib(readFileSync(file), file, JSON.parse(settings)) });
console.log(JSON.stringify({ upperBound: plan.upperBound, gap: plan.gap }));
