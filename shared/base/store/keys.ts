/** The endings a table may have. The content, not the ending, decides how it is read. */
export const TABLE_EXTENSIONS = ["csv", "tsv", "txt", "xlsx", "json"] as const;

/** The endings of a table that stands for one of system.json's lists. */
export const LIST_EXTENSIONS = ["csv", "tsv", "txt", "xlsx"] as const;

export type ForecastKind = "load" | "wind" | "renewables" | "series";

/** What people put in. A "stem" is a key without its ending: one of TABLE_EXTENSIONS follows. */
export const inputKeys = {
  system: "system.json",
  /** The folder for system.json's tables. They may also lie beside it. */
  tables: "tables/",
  forecastStem: (date: string, kind: ForecastKind): string => `forecasts/${date}/${kind}`,
  /** Many days in one file. Used when the day has no file of its own, and as the history of wind forecasts. */
  archiveStem: (kind: ForecastKind): string => `forecasts/all/${kind}`,
  /** The wind that came, for any number of days. */
  actualWindStem: "actuals/wind",
  /** The same of load and of other renewables, which only a backtest reads. */
  actualLoadStem: "actuals/load",
  actualRenewablesStem: "actuals/renewables",
  /** The units' actual state at the start of the day, when the operator knows better than yesterday's plan. */
  initialState: (date: string): string => `states/${date}.json`,
  /** The same as a later period begins, given by its local start time, for a replan from there. */
  stateAt: (start: string): string => `states/${start.slice(0, 10)}/${start.slice(11, 13)}${start.slice(14, 16)}.json`,
  /** Written by `morrow outage` and by replans, so no upload or feed replaces it. */
  outageRegister: "outages/register.json",
  bidStem: (aggregatorId: string, date: string): string => `aggregators/${aggregatorId}/bids/${date}`,
};

/**
 * The top-level folders that the workflow writes. Each has one audience and one lifetime, so that an IAM statement or
 * a lifecycle rule needs nothing finer than a prefix.
 */
export const folders = {
  runs: "runs/",
  requests: "requests/",
  frozen: "frozen/",
  private: "private/",
  work: "work/",
  plans: "plans/",
  aggregators: "aggregators/",
  notifications: "notifications/",
} as const;

/** The patterns, as IAM writes them, that cover inputKeys. */
export const inputPatterns = {
  operator: [inputKeys.system, "forecasts/*", "actuals/*", "states/*"],
  bids: (aggregatorId: string): string => `${folders.aggregators}${aggregatorId}/bids/*`,
  /** Part of system.json, and as private: never a feed's. */
  tables: `${inputKeys.tables}*`,
  /** For reading only. IAM's * also matches /, so these cover tables in every folder, the published ones too. */
  tablesBeside: LIST_EXTENSIONS.map((extension) => `*.${extension}`),
};

export interface RevisionId {
  date: string;
  revision: number;
}

const revisionPath = ({ date, revision }: RevisionId): string => `${date}/r${String(revision).padStart(3, "0")}`;

export const runKeys = {
  recordsOf: (date: string): string => `${folders.runs}${date}/`,
  /** One execution's progress and outcome. */
  record: (date: string, runId: string): string => `${folders.runs}${date}/${encodeURIComponent(runId)}.json`,
  /** In a folder, names the process that is running it. */
  presence: (date: string, runId: string): string => `${folders.runs}${date}/${encodeURIComponent(runId)}.process`,
  claimsOf: (date: string): string => `${folders.requests}${date}/`,
  /** Whoever writes this first owns the revision number. */
  claim: (id: RevisionId): string => `${folders.requests}${revisionPath(id)}.json`,
  /** The day's problem and its inputs' hashes. It holds nothing that is private to an aggregator. */
  frozen: (id: RevisionId): string => `${folders.frozen}${revisionPath(id)}.json`,
  /** A copy of an input file, named by its hash. */
  inputCopy: (sha256: string): string => `${folders.private}files/${sha256}`,
  /** The aggregators' private curves and submitted offers, named by their hash. */
  curves: (sha256: string): string => `${folders.private}curves/${sha256}.json`,
};

/** The parts of `work/`. Each has one writer. */
export type WorkKind = "ladders" | "bids" | "master" | "subproblem" | "plan" | "risk" | "sent";

export const workFolder = (kind: WorkKind): string => `${folders.work}${kind}/`;

const work = (kind: WorkKind, id: RevisionId, name: string): string =>
  `${workFolder(kind)}${revisionPath(id)}/${name}.json`;

/** What steps pass to one another. None of it is needed once its run has ended. */
export const workKeys = {
  ladders: (id: RevisionId, round: number): string => work("ladders", id, `round-${round}`),
  bids: (id: RevisionId, round: number, batch: number): string => work("bids", id, `round-${round}-batch-${batch}`),
  afterMaster: (id: RevisionId, round: number): string => work("master", id, `round-${round}`),
  besideMaster: (id: RevisionId, round: number): string => work("master", id, `round-${round}-beside`),
  afterSubproblem: (id: RevisionId, round: number): string => work("subproblem", id, `round-${round}`),
  plan: (id: RevisionId): string => work("plan", id, "plan"),
  /** A replan's plan for the whole day. */
  joinedPlan: (id: RevisionId): string => work("plan", id, "joined"),
  risk: (id: RevisionId, batch: number): string => work("risk", id, `batch-${batch}`),
  sent: (topic: string, messageId: string): string => `${workFolder("sent")}${topic}/${messageId}`,
};

export type PlanFile =
  "plan.json" | `${string}.csv` | "rest-of-day.json" | "bids.json" | "risk.json" | "report.html" | "revision.json";

export const planKeys = {
  current: (date: string): string => `${folders.plans}${date}/current.json`,
  currentPattern: `${folders.plans}*/current.json`,
  currentPage: (date: string): string => `${folders.plans}${date}/current.html`,
  planPattern: `${folders.plans}*/plan.json`,
  file: (id: RevisionId, name: PlanFile): string => `${folders.plans}${revisionPath(id)}/${name}`,
};

export type AggregatorFile = "ladder.json" | "schedule.json" | "schedule.csv";

export const aggregatorKeys = {
  /** Everything that one aggregator may read. */
  home: (aggregatorId: string): string => `${folders.aggregators}${aggregatorId}/`,
  /** Its baseline and price cap for a day or, with no day, what holds for every day. */
  terms: (aggregatorId: string, date = "standing"): string =>
    `${folders.aggregators}${aggregatorId}/terms/${date}.json`,
  schedulesPattern: `${folders.aggregators}*/schedules/*`,
  current: (aggregatorId: string, date: string): string =>
    `${folders.aggregators}${aggregatorId}/schedules/${date}/current.json`,
  file: (aggregatorId: string, id: RevisionId, name: AggregatorFile): string =>
    `${folders.aggregators}${aggregatorId}/schedules/${revisionPath(id)}/${name}`,
};

/** Where a folder keeps the messages that SNS would have sent. */
export const notificationKey = (topic: string, messageId: string): string =>
  `${folders.notifications}${topic}/${messageId}.json`;
