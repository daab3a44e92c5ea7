import { expect, it } from "vitest";
import { blockOf } from "../../../shared/base/linear/blocks.ts";
import { minus, sum, times, total } from "../../../shared/base/linear/expression.ts";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { Model } from "../../../shared/base/linear/model.ts";
import { withHeld } from "../../../shared/base/linear/reduction.ts";
import { dice } from "../../oracle/random-cases.ts";

const solver = await loadSolver();

/** Machines that are switched, with two ways of working each, and a demand that they share. */
function machines(seed) {
  const { between, oneIn } = dice(seed);
  const model = new Model();
  const all = Array.from({ length: 5 }, () =>
    blockOf(model, () => {
      const [on, slow, fast, made] = [1, 1, 1, 100].map((most) => model.variable(0, most));
      model.equal(sum(slow, fast), on);
      model.equal(made, sum(times(between(1, 10), slow), times(between(10, 30), fast)));
      model.atMost(made, sum(times(between(0, 9), on), between(5, 20)));
      model.addCost(sum(times(between(-5, 20), on), times(between(1, 9), made)));
      return { on, made };
    }),
  );
  const balance = model.row(0, minus(total(all.map(({ made }) => made)), between(10, 40) + 0.5), 0);
  const held = all.flatMap(({ on, block }) =>
    oneIn(3) ? [] : { block, columns: [{ column: on.column, value: Number(!oneIn(3)) }] },
  );
  return { model, all, balance, held };
}

it("solves a held model as HiGHS does the whole, also after rows and bounds are added", () => {
  const statuses = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const outcomes = (how) => {
      const { model, all, balance, held } = machines(seed);
      const work = (session) =>
        [
          () => {},
          () => model.atMost(sum(all[0].made, all[1].made), 12.25),
          () => model.atLeast(all[2].made, 1.125),
        ].map((change) => {
          change();
          const { status, solution } = session.solve();
          return { status, cost: solution?.objective, price: solution?.rowDuals[balance] };
        });
      if (how === "held") return withHeld(solver, model, held, work);
      for (const { column, value } of held.flatMap(({ columns }) => columns)) model.setBounds({ column }, value, value);
      return solver.with(model, work);
    };
    const close = (value) => (value === undefined ? value : expect.closeTo(value, 6));
    const whole = outcomes("whole");
    expect(outcomes("held"), `seed ${seed}`).toEqual(
      whole.map(({ status, cost, price }) => ({ status, cost: close(cost), price: close(price) })),
    );
    for (const { status } of whole) statuses.add(status);
  }
  expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
});
