import loadHighs, {
  type CallbackEvent,
  type Highs,
  type HighsCallbackMap,
  type Model as HighsModel,
  type InterruptCallbackEvent,
} from "highs";
import type { Variable } from "./expression.ts";
import type { Model } from "./model.ts";

/** Says whether a bound will do, with the cost of the best solution so far. */
export type Enough = (bound: number, cost?: number) => boolean;

export interface SolveOptions {
  /** A time on the `performance.now()` clock. */
  deadline?: number;
  /** A solve may stop, with no solution, once it has proved a bound this high. */
  cutoff?: number;
  /** Where a linear solve of this same model was cut short. */
  basis?: Basis;
  /** For a first linear solve with many columns held. Otherwise it gains nothing, and the next solve starts slowly. */
  presolve?: boolean;
  /** Given, the integers count. Left out, the linear relaxation is solved, from the last basis if there is one. */
  integer?: {
    gap: number;
    absoluteGap?: number;
    /** Values of some columns that are known to lead to a solution. */
    start?: Map<number, number>;
    /** The columns that must be whole, if not all of the model's integers. */
    only?: Variable[];
    /** Spends no time on looking for solutions. */
    proofOnly?: boolean;
    mostNodes?: number;
    /** It stops at the first solution that costs less. */
    settleFor?: number;
    /** Stops it, on the same path as it would take without. */
    enough?: Enough;
    /** Which solutions `enough` may hear of, where rows are left out. */
    counts?: (values: Float64Array) => boolean;
    /** Holds its rows more tightly than a linear solve does. */
    strict?: boolean;
  };
}

/** A digit for each column and for each row, as HiGHS numbers their statuses. */
export interface Basis {
  columns: string;
  rows: string;
}

export interface Incumbent {
  objective: number;
  values: Float64Array;
}

export interface Solution extends Incumbent {
  /** The duals mean something only after a linear solve. */
  rowDuals: Float64Array;
  columnDuals: Float64Array;
}

export interface Outcome {
  /** "stopped" is anything short of a proof, such as running out of time. */
  status: "optimal" | "infeasible" | "stopped";
  /** No solution costs less. Infinity when infeasible, and −Infinity when nothing is known. */
  bound: number;
  /** Present only when it satisfies the model. */
  solution?: Solution;
  /** The solutions that a MILP had before that one, latest first. */
  earlier?: Incumbent[];
  /** Where a linear solve stood when its deadline came. */
  basis?: Basis;
}

/** A model inside the solver. It follows the model's growth and keeps its basis between solves. */
export interface Session {
  solve(options?: SolveOptions): Outcome;
}

export interface Solver {
  /** Frees the solver's memory when `work` ends. */
  with<T>(model: Model, work: (session: Session) => T): T;
  /** The work of every linear solve so far, in pivots times size. Unlike time, it is the same on any machine. */
  effort(): number;
}

export class SolverError extends Error {
  override name = "SolverError";
}

/** Starting a warm solve costs about as much as this many pivots. */
const SETUP_PIVOTS = 400;
/** A smaller model is no quicker to start. */
const LEAST_SIZE = 5000;
/** HiGHS's own, for bounds. */
const START_TOLERANCE = 1e-7;

/** Sub-MIP heuristics and restarts take most of a solve, and add nothing to a bound. */
const PROOF_OPTIONS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
};

let loading: Promise<Solver> | undefined;
let effort = 0;
const broken = new WeakSet<Highs>();

export function loadSolver(): Promise<Solver> {
  loading ??= loadHighs().then((highs) => ({
    effort: () => effort,
    with(model, work) {
      const native = guarded(highs, () => highs.createModel());
      try {
        const session = new HighsSession(highs, native, model);
        return work({ solve: (options) => guarded(highs, () => session.solve(options)) });
      } finally {
        if (!broken.has(highs)) native.dispose();
      }
    },
  }));
  return loading;
}

/** Whatever goes wrong inside HiGHS, in any call, comes out as a SolverError. */
function guarded<T>(highs: Highs, call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof SolverError) throw error;
    if (!(error instanceof highs.errors.HighsError)) {
      // An abort, as when memory runs out, leaves the runtime unusable, so the next step must load another.
      broken.add(highs);
      loading = undefined;
    }
    // Its message carries a line of minified source; the first words are all that helps.
    throw new SolverError(`HiGHS stopped: ${String(error).slice(0, 200)}`);
  }
}

class HighsSession implements Session {
  private readonly highs: Highs;
  private readonly native: HighsModel;
  private readonly model: Model;
  /** What HiGHS has been told of each column. */
  private readonly sent = { lower: [] as number[], upper: [] as number[], cost: [] as number[] };
  private rows = 0;

  constructor(highs: Highs, native: HighsModel, model: Model) {
    this.highs = highs;
    this.native = native;
    this.model = model;
  }

  solve({ deadline = Infinity, cutoff = Infinity, basis, presolve, integer }: SolveOptions = {}): Outcome {
    const { model, native } = this;
    if (model.contradicted) return { status: "infeasible", bound: Infinity };
    if (performance.now() >= deadline) return { status: "stopped", bound: -Infinity };
    // HiGHS calls a model without columns "empty" and checks none of its rows.
    if (model.cost.length === 0) model.variable(0, 0);
    native.options.set("output_flag", false);
    this.catchUp();
    const mixed = (integer?.only ?? model.integers).length > 0 ? integer : undefined;
    // HiGHS takes any finite bound, however large, for an incumbent, and then skips its search for a first solution.
    native.options.set("objective_bound", Number.isFinite(cutoff) ? cutoff : "inf");
    native.options.set("presolve", mixed || presolve ? "choose" : "off");
    if (basis)
      native.setBasis({
        colStatus: Int32Array.from(basis.columns, Number),
        rowStatus: Int32Array.from(basis.rows, Number),
      });
    let outcome = this.run(deadline, mixed);
    if (mixed && cutoff === Infinity && outcome?.status === "infeasible") {
      // Presolve can take a range narrower than its tolerance for an empty one.
      native.options.set("presolve", "off");
      outcome = this.run(deadline, mixed);
    }
    if (!outcome) {
      // A long chain of warm starts can leave a basis too ill-conditioned to finish from, and a presolved MILP a solution
      // that is just outside its tolerance.
      native.clearSolver();
      native.options.set("presolve", mixed ? "off" : "choose");
      outcome = this.run(deadline, mixed);
    }
    if (!outcome)
      throw new SolverError(`HiGHS failed twice on a model of ${this.rows} rows and ${this.sent.cost.length} columns`);
    // What a MILP has cut off is not proved to cost any more than the cutoff.
    return mixed && outcome.bound > cutoff ? { ...outcome, status: "stopped", bound: cutoff } : outcome;
  }

  private run(deadline: number, integer: SolveOptions["integer"]): Outcome | undefined {
    const { native } = this;
    const { modelStatus, solutionStatus } = this.highs.constants;
    native.zeroAllClocks();
    native.options.set("time_limit", Math.min(1e9, Math.max(0.001, (deadline - performance.now()) / 1000)));
    native.clearIntegrality();
    if (integer) this.prepareIntegers(integer);

    const found: Incumbent[] = [];
    let status: number;
    try {
      status = native.run(integer && this.watchers(integer, found)).modelStatus;
    } catch (error) {
      if (error instanceof this.highs.errors.HighsError) return undefined;
      throw error;
    }

    if (!integer)
      effort +=
        (Number(native.info.get("simplex_iteration_count")) + SETUP_PIVOTS) *
        Math.max(LEAST_SIZE, this.rows + this.sent.cost.length);

    // No model built here is unbounded.
    if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible) {
      return { status: "infeasible", bound: Infinity };
    }
    if (status === modelStatus.objectiveBound)
      return { status: "stopped", bound: Number(native.options.get("objective_bound")) };
    const optimal = status === modelStatus.optimal;
    const limits = [
      modelStatus.timeLimit,
      modelStatus.solutionLimit,
      modelStatus.objectiveTarget,
      modelStatus.interrupted,
    ] as number[];
    if (!optimal && !limits.includes(status)) return undefined;
    if (!optimal && !integer) return { status: "stopped", bound: -Infinity, basis: this.basis() };

    const objective = native.getObjectiveValue();
    const bound = integer ? Number(native.info.get("mip_dual_bound")) : objective;
    if (!optimal && native.info.get("primal_solution_status") !== solutionStatus.feasible) {
      return { status: "stopped", bound: Number.isFinite(bound) ? bound : -Infinity };
    }
    const { colValue, rowDual, colDual } = native.getSolution();
    return {
      status: optimal ? "optimal" : "stopped",
      bound: Math.min(bound, objective),
      solution: { objective, values: colValue, rowDuals: rowDual, columnDuals: colDual },
      earlier: integer && found.filter((each) => each.objective > objective),
    };
  }

  private watchers({ enough, counts }: NonNullable<SolveOptions["integer"]>, found: Incumbent[]): HighsCallbackMap {
    const { mipImprovingSolution, mipInterrupt } = this.highs.constants.callbackType;
    let cost = Infinity;
    const keep = ({ data }: CallbackEvent): undefined => {
      const [objective, values] = [data.objective_function_value as number, data.mip_solution as Float64Array];
      found.unshift({ objective, values });
      if (enough && (counts?.(values) ?? true)) cost = objective;
    };
    const check = (event: InterruptCallbackEvent): undefined => {
      if (enough?.(event.data.mip_dual_bound ?? -Infinity, cost)) event.interrupt();
    };
    return { [mipImprovingSolution]: keep, ...(enough && { [mipInterrupt]: check }) };
  }

  /** A presolved model leaves none. */
  private basis(): Basis | undefined {
    if (!this.native.info.get("basis_validity")) return undefined;
    const { colStatus, rowStatus } = this.native.getBasis();
    return { columns: colStatus.join(""), rows: rowStatus.join("") };
  }

  private prepareIntegers({
    gap,
    absoluteGap = 1e-6,
    start,
    only,
    proofOnly,
    mostNodes = 1e9,
    settleFor = -Infinity,
    strict,
  }: NonNullable<SolveOptions["integer"]>): void {
    const { model, native } = this;
    const indices = Int32Array.from(only ?? model.integers, ({ column }) => column).sort();
    native.changeColsIntegrality({ kind: "set", indices }, new Int32Array(indices.length).fill(1));
    native.options.set({ mip_rel_gap: gap, mip_abs_gap: absoluteGap, mip_max_nodes: mostNodes });
    native.options.set("objective_target", Number.isFinite(settleFor) ? settleFor : "-inf");
    native.options.set("mip_feasibility_tolerance", strict || model.isPinched ? 1e-9 : 1e-6);
    if (proofOnly) native.options.set(PROOF_OPTIONS);
    // Otherwise HiGHS takes the last relaxation's solution for a start and spends time repairing it.
    native.clearSolver();
    const fits = ([column, value]: [number, number]): boolean =>
      value >= model.columnLower[column] - START_TOLERANCE && value <= model.columnUpper[column] + START_TOLERANCE;
    // A start that the bounds rule out is an error to HiGHS.
    if (start && [...start].every(fits))
      native.setSolution({ indices: [...start.keys()], values: [...start.values()] });
  }

  /** Tells HiGHS of the columns, changes and rows that came since the last solve. */
  private catchUp(): void {
    const { model, native } = this;
    const { columnLower: lower, columnUpper: upper, cost } = model;
    const { sent } = this;
    const [known, count] = [sent.cost.length, cost.length];
    if (count > known) native.addVars(lower.slice(known), upper.slice(known));

    const changed: number[] = [];
    for (let column = 0; column < count; column++) {
      if (
        sent.lower[column] === lower[column] &&
        sent.upper[column] === upper[column] &&
        sent.cost[column] === cost[column]
      )
        continue;
      [sent.lower[column], sent.upper[column], sent.cost[column]] = [lower[column], upper[column], cost[column]];
      changed.push(column);
    }
    if (changed.length > 0) {
      const of = (values: number[]): number[] => changed.map((column) => values[column]);
      native.changeColsBounds({ kind: "set", indices: changed }, of(lower), of(upper));
      native.changeColsCost({ kind: "set", indices: changed }, of(cost));
    }
    native.changeObjectiveOffset(model.offset);

    if (model.rowLower.length > this.rows) {
      const first = model.rowStarts[this.rows];
      native.addRows({
        lower: Float64Array.from(model.rowLower.slice(this.rows)),
        upper: Float64Array.from(model.rowUpper.slice(this.rows)),
        matrix: {
          format: "csr",
          numRows: model.rowLower.length - this.rows,
          numCols: count,
          starts: Int32Array.from(model.rowStarts.slice(this.rows), (start) => start - first),
          indices: Int32Array.from(model.entryColumns.slice(first)),
          values: Float64Array.from(model.entryValues.slice(first)),
        },
      });
      this.rows = model.rowLower.length;
    }
  }
}
