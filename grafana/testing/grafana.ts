import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { read } from "../../deploy/testing/manifests.js";

export const dashboards = ["market", "rail", "daily", "listings", "service"].map((name) =>
  JSON.parse(read(`grafana/dashboards/${name}.json`)),
);
export const panels = dashboards.flatMap((dashboard) => dashboard.panels);
export const isSql = ({ datasource }) => datasource.type === "grafana-postgresql-datasource";

const { TIMESTAMPTZ, TEXT, INT4, INT8, FLOAT8, NUMERIC } = pg.types.builtins;
const KINDS = { [TIMESTAMPTZ]: "time", [TEXT]: "text" };
for (const type of [INT4, INT8, FLOAT8, NUMERIC]) KINDS[type] = "number";

/** Fills the variables as Grafana's page does, and then the macros as its PostgreSQL source does. */
function filledSql(sql, { from = "2000-01-01T00:00:00Z", to = new Date().toISOString(), ...values }) {
  const group = (column, span) => {
    const seconds = 60 * /^'(\d+)m'$/.exec(span)[1];
    return `floor(extract(epoch from ${column})/${seconds})*${seconds} AS "time"`;
  };
  const macros = {
    __timeFilter: (column) => `${column} BETWEEN '${from}' AND '${to}'`,
    __timeFrom: () => `'${from}'`,
    __timeTo: () => `'${to}'`,
    __timeGroupAlias: group,
  };
  return sql
    .replace(/\$\{(\w+):sqlstring\}/g, (_, name) => `'${values[name].replaceAll("'", "''").replaceAll('"', '\\"')}'`)
    .replace(/\$(\w+)\(([^)]*)\)/g, (_, name, args) => macros[name](...args.split(",").map((each) => each.trim())));
}

/** Stands in for Grafana, which asks these two sources. */
export async function grafanaOver(prometheusAddress, postgresUrl) {
  const types = { getTypeParser: (type) => (KINDS[type] === "number" ? Number : pg.types.getTypeParser(type)) };
  const client = new pg.Client({ connectionString: postgresUrl, types }).on("error", () => undefined);
  await client.connect();
  onTestFinished(() => client.end());

  async function samples(expression) {
    const query = expression.replaceAll("$job", "signalbox").replaceAll("$__rate_interval", "1m");
    const reply = await (
      await fetch(`http://${prometheusAddress}/api/v1/query?${new URLSearchParams({ query })}`)
    ).json();
    expect(reply, query).toMatchObject({ status: "success" });
    return reply.data.result.map(({ metric, value }) => ({ ...metric, value: Number(value[1]) }));
  }

  async function frame(sql, values) {
    const { rows, fields } = await client.query(filledSql(sql, values));
    return { rows, kinds: Object.fromEntries(fields.map(({ name, dataTypeID }) => [name, KINDS[dataTypeID]])) };
  }

  return {
    samples,
    frame,
    /** The rows or the samples of the first query of the panel whose title ends so. */
    async shown(title, values) {
      const [{ expr, rawSql }] = panels.find((panel) => panel.title.endsWith(title)).targets;
      return expr ? samples(expr) : (await frame(rawSql, values)).rows;
    },
    /** Every way to set a dashboard's SQL variables. */
    async choices({ templating }) {
      let choices = [{}];
      for (const { name, query } of templating.list.filter((each) => each.type === "query" && isSql(each))) {
        const wider = [];
        for (const values of choices)
          for (const row of (await frame(query, values)).rows) wider.push({ ...values, [name]: Object.values(row)[0] });
        choices = wider;
      }
      return choices;
    },
  };
}
