import { z } from "zod";
import type { Model } from "../../../base/linear/model.ts";
import type { Branch, Branchable } from "./pseudo-costs.ts";

export interface Node {
  bound: number;
  branches: Branch[];
}

/** What is left of a tree: the nodes still open, and the least bound among those that are closed. */
export interface Tree {
  open: Node[];
  closed: number;
}

/** Puts the model under one node's branches in place of the last's. */
export function restrictor(model: Model, all: Branchable[]): (branches: Branch[]) => void {
  const free = model.keepBounds(all.map(({ variable }) => variable));
  return (branches) => {
    free();
    for (const { variable, lower, upper } of branches) {
      const [least, most] = model.range(variable);
      model.setBounds(variable, Math.max(least, lower), Math.min(most, upper));
    }
  };
}

/** JSON has no infinities, so each is left out. */
export const frontierSchema = z.object({
  /** Says which problem the tree is of, and so what its variables mean. */
  of: z.string(),
  closed: z.number().optional(),
  /** The first node is a MILP that was cut short. */
  cutShort: z.boolean().optional(),
  open: z.array(
    z.object({
      bound: z.number().optional(),
      branches: z.array(
        z.object({
          place: z.int(),
          lower: z.number().optional(),
          upper: z.number().optional(),
          key: z.string(),
          distance: z.number(),
        }),
      ),
    }),
  ),
});
export type Frontier = z.infer<typeof frontierSchema>;

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

/** A tree in terms that outlive its model's columns. */
export function frontierOf({ open, closed }: Tree, all: Branchable[], of: string): Frontier {
  const places = new Map(all.map(({ variable }, place) => [variable, place]));
  const stored = ({ variable, lower, upper, ...rest }: Branch): Frontier["open"][number]["branches"][number] => ({
    ...rest,
    place: places.get(variable) as number,
    lower: finite(lower),
    upper: finite(upper),
  });
  return {
    of,
    closed: finite(closed),
    open: open.map(({ bound, branches }) => ({ bound: finite(bound), branches: branches.map(stored) })),
  };
}

export function treeOf({ open, closed = Infinity }: Frontier, all: Branchable[]): Tree {
  return {
    closed,
    open: open.map(({ bound = -Infinity, branches }) => ({
      bound,
      branches: branches.map(({ place, lower = -Infinity, upper = Infinity, ...rest }) => ({
        ...rest,
        variable: all[place].variable,
        lower,
        upper,
      })),
    })),
  };
}
