// Runs Cypher and shows its first rows, its changes and its plan.
import { csvCell, csvLines } from './csv.js';
import { graphOfRows } from './cypher-graph.js';
import { cypherText, hiddenType, isNumber, plainJson, planRows, postCypher } from './cypher-values.js';
import { element } from './page.js';
import { grid, readWhole, table } from './results.js';

function cypherCell(typed) {
  const type = hiddenType(typed);
  return [cypherText(typed), ...(type ? [element('small', {}, type)] : [])];
}

export async function runCypher(statement, signal) {
  const reply = await postCypher({ statement, includeCounters: true }, signal);
  const text = await readWhole(reply, 'Add a LIMIT.');
  const { data, counters, queryPlan, profiledQueryPlan } = JSON.parse(text);
  const plan = queryPlan ?? profiledQueryPlan;
  const steps = plan ? [grid(['operator', 'details', 'estimated rows', 'rows'], planRows(plan), String)] : [];
  if (queryPlan) return steps;
  const changes = Object.entries(counters).filter(([, count]) => count > 0 && count !== true).map(([name, count]) => `${name}: ${count}`);
  const cells = (row) => row.map((each) => csvCell(cypherText(each), isNumber(each)));
  const values = () => data.values.map((row) => `[${row.map(plainJson).join(',')}]`).join(',');
  const downloads = {
    csv: () => csvLines([data.fields.map((name) => csvCell(name)), ...data.values.map(cells)]),
    json: () => `{"data":{"fields":${JSON.stringify(data.fields)},"values":[${values()}]},"counters":${JSON.stringify(counters)}}\n`,
  };
  return [
    ...(changes.length || !data.fields.length ? [element('p', { class: 'note' }, changes.join(', ') || 'Nothing changed.')] : []),
    ...(data.fields.length ? table(data.fields, data.values, cypherCell, downloads, graphOfRows(data.values)) : []),
    ...steps,
  ];
}
