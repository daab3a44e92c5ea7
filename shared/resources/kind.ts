import type { z } from "zod";
import type { Audit } from "../base/audit.ts";
import type { Fault } from "../base/fault.ts";
import type { Point } from "../base/linear/convex-pieces.ts";
import type { Choice } from "../base/linear/curve.ts";
import type { Term, Variable } from "../base/linear/expression.ts";
import type { Model } from "../base/linear/model.ts";
import type { Outage } from "../base/outage.ts";
import type { Now, Varying } from "../base/varying.ts";
import type { Band, Decided, Device, Place, Weather } from "./device.ts";
import type { Bid } from "./flexible-load/market/bid.ts";
import type { Horizon } from "./horizon.ts";

/** A value for each period of the day and its look-ahead, keyed by zone, farm, plant or column. */
export interface DayForecasts {
  loadMw: Record<string, number[]>;
  wind: Record<string, { forecastMw: number[]; lowMw?: number[]; highMw?: number[] }>;
  renewablesMw?: Record<string, number[]>;
  /** From past errors, for the plants and zones that are uncertain. A zone's is of its load. */
  bands?: Partial<Record<"renewables" | "load", Record<string, Omit<Band, "forecastMw">>>>;
  series?: Record<string, number[]>;
  budgetPeriods?: number;
  history?: WindHistory;
  /** Without look-ahead: the system's load through the next day. */
  nextDayLoad?: number[];
}

/** What past errors say of these forecasts. Uncertain plants and loads count as farms, in the order of a path's rows. */
export interface WindHistory {
  coverage: number;
  /** By period: what the farms' total falls below with this chance. */
  totalMw(share: number): number[];
  /** The forecasts with the errors of the past days most like this one: by path, farm and period. */
  pathsMw: number[][][];
}

export type Fuels = Record<string, { pricePerGj: Varying }>;

/** What turns an entry of system.json into one day's. */
export interface Calendar extends Horizon {
  timeZone: string;
  forecasts: DayForecasts;
  /** The whole system's, by period. */
  loadMw: number[];
  /** How a zone's load is spread. */
  busesOf(zone: string): Place[];
  fuels: Fuels;
  /** The band's half-width as a share of the forecast, and whether it replaces a forecast's own band. */
  windError: { share: number; replaces: boolean };
  /** False in the periods that these outages, or the run's own, touch. */
  available(id: string, outages: Outage[]): boolean[];
  /** Tells the operator what was assumed. */
  note(text: string): void;
}

/** What a master offers the resources that it is made of. */
export interface Workshop {
  model: Model;
  day: Horizon;
  bids: Bid[];
  /** The share of a cost by which its curve may fall short of the exact formula. */
  accuracy: number;
  /** The same in money, for one resource's curve in one period. */
  tolerance: number;
  /** Whether a jump in price of a single tick is worth a binary. */
  everyTick: boolean;
  /** Whether less wind than is forecast may be scheduled. */
  maySpill: boolean;
  /** Whether there is any weather to follow, and by period whether any reserve is required. */
  redispatches: boolean;
  requires: Record<"up" | "down", boolean[]>;
  /** The commitment given for the next device that is switched. */
  nextDecided(): Decided | undefined;
  /** MW, over one period, by which a resource ends with less energy than it should. 0 unless shortfalls are allowed. */
  energyShort(id: string, t: number): Term;
  /** Choices that can be rounded one by one, and those that shape the whole day. */
  choices: Choice[];
  alternatives: Alternatives[];
}

/** Binaries of which exactly one is taken. `safe` changes nothing. */
export interface Alternatives {
  options: Variable[];
  safe: number;
}

/** A resource in a finished plan, as the verifier and the report see it. MW are injections, by period. */
export interface Entry {
  bus: string;
  from?: string;
  spread?: Place[];
  plannedMw: number[];
  reserveUpMw?: number[];
  reserveDownMw?: number[];
  /** What redispatch may ask of it. Left out, it keeps to its plan. */
  span?: Span;
  isLoad?: boolean;
  mayTrip?: boolean;
  band?: Weather;
  /** For what is switched: when it runs. */
  on?: boolean[];
  /** The range that it has while it runs. */
  limits?: Span;
  /** What it holds at the end of each period, and could hold. */
  stored?: { levelMwh: number[]; capacityMwh: number[] };
}

export interface Span {
  minMw: number[];
  maxMw: number[];
}

export interface Named {
  id: string;
}

/** By period: what the other kinds leave to the one that is switched. */
export interface Need {
  leastMw: number[];
  mostMw: number[];
}

/** A resource in the revision that a replan takes over from. Periods count from midnight. */
export interface Earlier<Item, Planned> {
  /** The first period that is planned again. */
  from: number;
  /** As published, for the whole day. */
  planned: Planned;
  /** What each stretch of the day was planned with. There is more than one if that revision was a replan too. */
  stretches: { item: Item; first: number; end: number }[];
}

/** For a kind whose part of a plan holds more than lists that can be cut and joined. */
export interface KindSplice<Planned> {
  /** Puts right the totals of a part whose lists have been cut to this day's periods. */
  kept?(day: Horizon, planned: Planned): Planned;
  joined(kept: Planned, rest: Planned): Planned;
}

/** A replanned resource, as the verifier sees it. `item` and `planned` are for the rest of the day. */
export interface Join<Item, Planned> {
  earlier: Earlier<Item, Planned>;
  item: Item;
  planned: Planned;
  /** What is published for the whole day. */
  joined: Planned;
  /** The operator gave its state, which may then differ from the plan's. */
  isSupplied: boolean;
}

/** One period of a day that is being run. `run` is what the resource has really done so far, from the second period on. */
export interface Moment<Planned> {
  model: Model;
  day: Horizon;
  t: number;
  planned: Planned;
  run?: Planned;
}

/** What a control room may do with a resource in one period. */
export interface Live<Planned> {
  /** Its first device's injection. */
  mw: Term;
  /** MW by which it leaves a part of its plan that is given up only to keep the lights on. */
  departure?: Term;
  /** What it did, as a plan of one period. */
  read(values: Float64Array): Planned;
}

/** What the planner needs of a kind. */
export interface KindModel<Item, Planned> {
  /** Adds its variables, rules and costs to a master. */
  add(shop: Workshop, item: Item): { devices: Device[]; read(values: Float64Array): Planned };
  /** The same devices, in the same order, once the plan is made. */
  fixed(day: Horizon, item: Item, planned: Planned): Device[];
  /** Adds one period of a replay, with its costs. Left out, its `fixed` devices move within their leeway, at no cost. */
  live?(moment: Moment<Planned>, item: Item): Live<Planned>;
  /** By the exact formulas. */
  costs?(day: Horizon, item: Item, planned: Planned): Record<string, number>;
  /** What it adds to those by giving `givenMw` on one of the outlook's paths. */
  pathCost?(day: Horizon, item: Item, planned: Planned, givenMw: number[]): number;
  /** By period: net injections, each with a cost, such that nothing it can do costs less than some blend of them. */
  offers(day: Horizon, item: Item): Point[][];
  /** Its weather, if that is uncertain. */
  band?(item: Item): Weather | undefined;
  /** Whether the model's costs are exactly the true ones, and stay the same from round to round. */
  isExact?(item: Item): boolean;
  /** A commitment for all of this kind, made without a solver, that meets the need and is near `liked`. */
  guess?(day: Horizon, items: Item[], need: Need, liked?: boolean[][]): boolean[][];
  /** When it would choose to run, given each period's cost online net of its pay. Its first offer is then for being off. */
  selfSchedule?(day: Horizon, item: Item): (netCost: Float64Array) => boolean[];
  /** If nothing but ramps ties its periods together: itself, free of those, so that a period can be solved alone. */
  untied?(item: Item): Item | undefined;
  /** What the operator should know of their part of a plan. `nextDay` is given where there was no look-ahead. */
  notes?(day: Horizon, items: Item[], planned: Planned[], nextDay?: Need): string[];
}

/** What the verifier needs of a kind. It shares no code with the kind's model. */
export interface KindRules<Item, Planned> {
  /** Whether its entry has a band. */
  isWeathered?(item: Item): boolean;
  entry(day: Horizon, item: Item, planned: Planned): Entry;
  check(audit: Audit, day: Horizon, item: Item, planned: Planned, known: Known): void;
  /** Whatever ties its periods together holds for any dispatch inside the span. */
  checkSpan?(audit: Audit, day: Horizon, item: Item, planned: Planned, span: Span): void;
  costs?(day: Horizon, item: Item, planned: Planned): Record<string, number>;
  /** Checks what only one of the outlook's paths must keep, and returns what the path adds to its costs. */
  checkPath?(audit: Audit, day: Horizon, item: Item, planned: Planned, givenMw: number[]): number;
  /** The rest of the day starts where the kept periods end, and honours what they used up or promised. */
  checkJoin?(audit: Audit, day: Horizon, join: Join<Item, Planned>): void;
}

/** What else a kind's rules may look at. */
export interface Known {
  bids: Bid[];
  maySpill: boolean;
  redispatches: boolean;
  /** The plan's admitted `energyShort` for this resource, by period. */
  energyShortMw: number[];
}

/** What a resource hands from one day to the next. */
export interface KindState<Spec, Item, Planned, State> {
  schema: z.ZodObject & z.ZodType<State>;
  /** What is wrong with a state that an operator supplies. */
  faults(state: State, spec: Spec): Fault[];
  /** At the end of period `t`. */
  after(day: Horizon, item: Item, planned: Planned, t: number): State;
}

/**
 * A kind of resource. `Spec` is an entry of its list in system.json, `Item` the same for one day, and `Planned` its part
 * of a plan. docs/architecture.md shows how to add one.
 */
export interface Kind<Spec extends Named = Named, Item extends Named = Named, Planned = Named, State = unknown> {
  /** Its list's name in system.json, in a day and in a plan. */
  key: string;
  /** Whether system.json has that list under `network`. */
  inNetwork?: boolean;
  /** Its ids name folders or roles, which some systems compare without case. */
  idsIgnoreCase?: boolean;
  /** What people call one of them, and all of them. */
  noun: string;
  title: string;
  schemas: { spec: z.ZodType<Spec>; item: z.ZodType<Item>; planned: z.ZodType<Planned> };
  /** Its ids are the names of load zones. */
  idsAreZones?: boolean;
  /** What its schema cannot see, as the entry stands in one period. */
  faults?(spec: Now<Spec>): Fault[];
  /** The same, of what needs no series to be seen. */
  steadyFaults?(spec: Spec, fuels: Fuels): Fault[];
  /** The most that it could give, by which a load forecast is judged to be in the right unit. */
  capacityMw?(spec: Spec): Varying;
  /** In a replan the calendar begins where the kept periods end, and `earlier` is given. */
  resolve(spec: Spec, calendar: Calendar, state?: State, earlier?: Earlier<Item, Planned>): Item;
  splice?: KindSplice<Planned>;
  state?: KindState<Spec, Item, Planned, State>;
  /** Its parts of the day-ahead cost, and what to call them. */
  costs?: Record<string, string>;
  /** Its table in a redispatch, which holds injections, or with `ofMoves` their change from the plan. */
  redispatch?: { table: string; ofMoves?: boolean; onlyIfExpected?: boolean };
  /** A file that lists its part of the plan, the heading for its ids, and the fields to list. */
  csv?: { file: `${string}.csv`; heading: string; columns: readonly string[] };
  model: KindModel<Item, Planned>;
  rules: KindRules<Item, Planned>;
}

type Of<Schema> = z.infer<Schema> & Named;

/** The kind that has these schemas. */
export type KindOf<Schemas extends Kind["schemas"], State = never> = Kind<
  Of<Schemas["spec"]>,
  Of<Schemas["item"]>,
  Of<Schemas["planned"]>,
  State
>;
