import type { components, operations } from "./glidecover";

type Schemas = components["schemas"];

export const request: Schemas["SimulationRequest"] = {
  member: { age: 41, sex: "female", balance: 185000, salary: 95000, contribution_rate: 0.12 },
  goal: { replacement_ratio: 0.35 },
  mortality: { table: "us-pri-2012", improvement: 0.01 },
  rules: { preset: "us-401k" },
  simulation: { seed: 1, strategy: "constrained" },
};

export function cover(advice: operations["advise_member"]["responses"][200]["content"]["application/json"]): number {
  return (advice.constrained ?? advice.optimal).cover;
}

export function stockWeight(advice: Schemas["Advice"]): number {
  // @ts-expect-error: the closed form has no weights at a zero balance.
  return advice.optimal.weights.stock;
}

// @ts-expect-error: a member needs a balance.
export const incomplete: Schemas["Member"] = { age: 41 };
