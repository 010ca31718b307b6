/** Builds SQL for Grafana's PostgreSQL source, over the tables that `signalbox forward` fills. */

/** A variable's value as SQL text. Grafana puts a backslash before a double quote, which PostgreSQL would keep. */
export function chosen(variable: string): string {
  return `replace(\${${variable}:sqlstring}, '\\"', '"')`;
}

/**
 * Lists a column's values as the table `names`. It steps through an index that starts with the column, whereas DISTINCT
 * would read every row.
 */
export function withNamesOf(table: string, column: string): string {
  return `WITH RECURSIVE names (name) AS (
  SELECT min(${column}) FROM ${table}
  UNION ALL
  SELECT (SELECT min(${column}) FROM ${table} WHERE ${column} > name) FROM names WHERE name IS NOT NULL
)`;
}

export function namesOf(table: string, column: string): string {
  return `${withNamesOf(table, column)}\nSELECT name FROM names WHERE name IS NOT NULL`;
}
