// Runs Gremlin and shows its first results.
import { csvCell, csvLines } from './csv.js';
import { graphOfResults } from './gremlin-graph.js';
import { gremlinText, hiddenType, postGremlin, resultsOf } from './gremlin-values.js';
import { element } from './page.js';
import { readWhole, table } from './results.js';

const MAX_COLUMNS = 20;

function cell(value) {
  const type = hiddenType(value);
  return [gremlinText(value), ...(type ? [element('small', {}, type)] : [])];
}

/** Maps that all have the same few names as keys get a column for each. */
function tabulate(results) {
  const keys = (result) => JSON.stringify(result.type === 'Map' && result.entries.map(([key]) => key));
  const [first] = results;
  const isNamed = first.type === 'Map' && first.entries.length > 0 && first.entries.every(([key]) => key.type === 'String' || key.type === 'T');
  const wanted = keys(first);
  return isNamed && first.entries.length <= MAX_COLUMNS && results.every((result) => keys(result) === wanted)
    ? [first.entries.map(([key]) => key.text), results.map((result) => result.entries.map(([, value]) => value))]
    : [['result'], results.map((result) => [result])];
}

export async function runGremlin(traversal, signal) {
  const text = await readWhole(await postGremlin(traversal, {}, signal), 'Add a limit().');
  const results = resultsOf(text);
  if (!results.length) return [element('p', { class: 'note' }, 'The traversal ran, and has no results.')];
  const [columns, rows] = tabulate(results);
  const cells = (row) => row.map((each) => csvCell(gremlinText(each), each.type === 'Number'));
  const downloads = { csv: () => csvLines([columns.map((name) => csvCell(name)), ...rows.map(cells)]), json: () => text };
  return table(columns, rows, cell, downloads, graphOfResults(results));
}
