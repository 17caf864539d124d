import { expect, test } from "vitest";
import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { createRegistry } from "../../src/pipeline/registry.ts";

const condition = { id: "mine", description: "mine", margin: () => 1 };
const run = ({ mesh }) => ({ mesh });
const scheme = { id: "s", name: "s", conditions: [condition], defaultCondition: "mine", discretise() {} };

test.each([
  [null, 'must be an object with a "name"'],
  [{ conditions: [] }, 'must be an object with a "name"'],
  [{ name: "p", condition: [] }, 'Did you mean "conditions"?'],
  [{ name: "p", conditions: condition }, 'plugin "p": conditions must be an array'],
  [{ name: "p", conditions: [{ ...condition, margin: 1 }] }, "conditions[0].margin must be a function"],
  [{ name: "p", conditions: [{ id: "c", description: "c" }] }, 'needs either a "margin" function or an "allOf" list'],
  [{ name: "p", conditions: [{ id: "c", description: "c", allOf: [] }] }, "allOf must not be empty"],
  [{ name: "p", conditions: [{ ...condition, id: "Exact" }] }, 'two conditions have the id "exact"'],
  [{ name: "p", conditions: [{ ...condition, fallback: "lax" }] }, 'falls back on "lax"'],
  [{ name: "p", schemes: [{ ...scheme, defaultCondition: "x" }] }, 'the default condition "x"'],
  [{ name: "p", schemes: [{ ...scheme, id: "wg" }] }, 'two schemes have the id "wg"'],
  [{ name: "p", reporters: [{ id: "r", endings: ["txt"], report() {} }] }, "reporters[0].endings[0] must be a dot"],
  [{ name: "p", readers: [{ id: "r", description: "r", endings: [], read() {} }] }, "recognises must be a function"],
  [{ name: "p", steps: [{ id: "smooth", run }] }, 'needs either "before" or "after", with one of generate, repair'],
  [{ name: "p", steps: [{ id: "smooth", after: "smooth", run }] }, 'needs either "before" or "after"'],
  [{ name: "p", steps: [{ id: "repair", after: "generate", run }] }, "replaces the built-in one"],
])("%j is refused", (plugin, message) => {
  expect(() => createRegistry([...BUNDLED_PLUGINS, plugin])).toThrow(
    expect.objectContaining({ code: "invalid-plugin", message: expect.stringContaining(message) }),
  );
});

test("contributions are kept as they are, and a plugin that is listed twice counts once", () => {
  const plugin = { name: "p", conditions: [condition] };
  const { conditions } = createRegistry([plugin, plugin]);
  expect(conditions).toHaveLength(1);
  expect(conditions[0]).toBe(condition);
});
