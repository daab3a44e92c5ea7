import {
  aggregatorKeys,
  folders,
  inputKeys,
  inputPatterns,
  planKeys,
  type WorkKind,
  workFolder,
} from "../base/store/keys.ts";

export type TopicKind = "alerts" | "plans" | "aggregators";

/** What one Lambda needs. Its code is `functions/<name>.ts`. Keys are IAM patterns. */
export interface FunctionSpec {
  timeoutSeconds: number;
  /** Whether it loads HiGHS, and so needs the wasm file and a solver's memory. */
  solves: boolean;
  /** It may also list these, which is how a missing key is told from a forbidden one. */
  reads: string[];
  writes: string[];
  publishes: TopicKind[];
  countsSubscribers?: ("alerts" | "plans")[];
}

const all = (...names: (keyof typeof folders)[]): string[] => names.map((name) => `${folders[name]}*`);
const work = (...kinds: WorkKind[]): string[] => kinds.map((kind) => `${workFolder(kind)}*`);

const INPUTS = [
  ...inputPatterns.operator,
  inputPatterns.tables,
  ...inputPatterns.tablesBeside,
  inputPatterns.bids("*"),
  inputKeys.outageRegister,
];

/** Every function reads back what it writes: that is how a second attempt finds the first one's result. */
function spec(timeoutSeconds: number, needs: Partial<FunctionSpec>): FunctionSpec {
  const { solves = false, reads = [], writes = [], publishes = [] } = needs;
  return { ...needs, timeoutSeconds, solves, reads: [...new Set([...reads, ...writes])], writes, publishes };
}

export const FUNCTIONS = {
  ingest: spec(300, {
    reads: [...INPUTS, ...all("plans")],
    writes: [
      ...all("runs", "requests", "frozen", "private"),
      ...work("sent"),
      aggregatorKeys.terms("*", "*"),
      inputKeys.outageRegister,
    ],
    publishes: ["alerts"],
  }),
  "publish-prices": spec(120, { reads: [...all("frozen"), ...work("bids", "subproblem")], writes: work("ladders") }),
  "aggregator-bids": spec(120, { reads: [...all("frozen", "private"), ...work("ladders")], writes: work("bids") }),
  master: spec(900, { solves: true, reads: [...all("frozen"), ...work("bids", "subproblem")], writes: work("master") }),
  subproblem: spec(900, {
    solves: true,
    reads: [...all("frozen"), ...work("bids", "master")],
    writes: [...work("subproblem"), ...all("runs")],
  }),
  "assemble-plan": spec(900, {
    solves: true,
    reads: [...all("frozen"), ...work("bids", "subproblem")],
    writes: work("plan"),
  }),
  verify: spec(300, { reads: [...all("frozen"), ...work("bids", "plan"), planKeys.planPattern] }),
  "assess-risk": spec(900, { solves: true, reads: [...all("frozen"), ...work("plan")], writes: work("risk") }),
  publish: spec(300, {
    reads: [...all("frozen"), ...work("bids", "plan", "risk")],
    writes: [...all("plans", "runs"), aggregatorKeys.schedulesPattern],
  }),
  restore: spec(300, {
    reads: [...all("plans", "frozen"), aggregatorKeys.schedulesPattern],
    writes: [planKeys.currentPattern, planKeys.currentPage("*"), aggregatorKeys.current("*", "*"), ...all("runs")],
  }),
  notify: spec(300, {
    reads: [...all("plans"), aggregatorKeys.current("*", "*")],
    writes: [...work("sent"), ...all("runs")],
    publishes: ["alerts", "plans", "aggregators"],
  }),
  alert: spec(60, { reads: [planKeys.currentPattern], writes: all("runs"), publishes: ["alerts"] }),
  /** Outside the state machine: a second schedule calls it at the deadline. */
  "check-published": spec(60, {
    reads: [planKeys.currentPattern],
    publishes: ["alerts"],
    countsSubscribers: ["alerts", "plans"],
  }),
  /** Outside it too: called for each input that lands in the bucket. */
  "check-input": spec(300, {
    reads: INPUTS,
    writes: [aggregatorKeys.terms("*", "*")],
    publishes: ["alerts", "aggregators"],
  }),
} satisfies Record<string, FunctionSpec>;

export type FunctionName = keyof typeof FUNCTIONS;
export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];
