// The form belongs to one object, so that a pipeline which is copied and changed does not inherit it.
const forms = new WeakMap<object, object>();

/**
 * Gives a pipeline a cheaper form for a job that reads only tables. No control event reaches such a job, and it saves no
 * state, so the form may leave out what only a later model or setting would need. Its signals must be the same.
 */
export function withTablesOnlyForm<Some extends object>(pipeline: Some, changes: Partial<Some>): Some {
  forms.set(pipeline, { ...pipeline, ...changes });
  return pipeline;
}

export function tablesOnlyFormOf<Some extends object>(pipeline: Some): Some {
  return (forms.get(pipeline) as Some | undefined) ?? pipeline;
}
