import { expect, test } from "vitest";
import { parseAddress } from "../../io/sinks/postgres/address.js";
import { resolveOptions } from "../options/invocation.js";
import { identityOf } from "./identity.js";

function identityFor({ pipeline = "market", to = "postgres://me:a@db/x", filters = {}, ...given } = {}) {
  const sources = { flags: {}, environment: {}, config: {}, ...given };
  const options = resolveOptions(["group", "topicPrefix"], sources);
  return identityOf(pipeline, parseAddress(to, {}).identity, filters, { options, sources });
}

const groupOf = (given) => identityFor(given).group;

test("each pipeline, target and set of filters has a group, which outlasts a change of password", () => {
  const others = [{ pipeline: "rail" }, { to: "postgres://me:a@db/y" }, { filters: { symbol: ["A"] } }];
  expect(new Set([{}, ...others].map(groupOf)).size).toBe(4);
  expect(groupOf({ to: "postgresql://me:b@db:5432/x?sslmode=require" })).toBe(groupOf());
});

test("a forwarder never joins the service's group", () => {
  expect(groupOf({ environment: { SIGNALBOX_GROUP: "live" } })).toBe(groupOf());
  expect(groupOf({ config: { group: "live" } })).toBe(groupOf());
  expect(groupOf({ flags: { group: "mine" } })).toBe("mine");
  expect(() => groupOf({ flags: { group: "signalbox" } })).toThrow("the service's group");
  expect(() => groupOf({ flags: { group: "live" }, config: { group: "live" } })).toThrow("the service's group");
});

test("the group that a forwarder had by default keeps its folder through a change of target", () => {
  expect(identityFor({ to: "postgres://me:a@db/y", flags: { group: groupOf() } })).toEqual(identityFor());
});
