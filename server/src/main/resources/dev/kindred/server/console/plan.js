// Draws a plan. Rows flow downward, and a nested pipeline stands above the step that it feeds.
import { duration, element, number, request } from './page.js';

const MAX_KINDS = 6;

const fact = (value, name) => element('div', {}, element('b', {}, value), name);

function meter(style, rows, most) {
  const width = 1 + 62 * Math.log1p(rows) / Math.log1p(most);
  return element('div', { class: `meter ${style}` }, element('i', { style: `width: ${width}%` }), number(rows));
}

function chips(names) {
  const shown = names.length > MAX_KINDS ? [...names.slice(0, MAX_KINDS), `${names.length - MAX_KINDS} more`] : names;
  return element('dd', {}, shown.map((name) => element('span', { class: 'chip' }, name)));
}

export async function explain({ text: query, language: lang, infer }, signal) {
  const body = new URLSearchParams({ query, lang, analyze: true, ...(infer && { infer }) });
  const plan = await (await request('explain', { method: 'POST', body, signal })).json();
  const most = Math.max(1, ...plan.steps.flatMap((step) => [step.estimatedRows, step.actualRows ?? 0]));
  const steps = plan.steps.map((step) => element('div', { class: 'step' },
    element('div', { class: 'operation', style: `--depth: ${step.depth}` },
      element('b', {}, step.operator), element('code', {}, step.pattern), element('small', {}, step.detail),
      step.mode ? element('small', { class: 'chip' }, `migrates ${step.mode}, ${number(step.bytes)} bytes`) : []),
    element('div', {}, meter('estimated', step.estimatedRows, most), meter('actual', step.actualRows ?? 0, most)),
    element('div', { class: 'time' }, duration(step.predictedMicros))));
  const notes = [...Object.entries(plan.types), ['implied', plan.droppedChecks], ['rules', plan.rules]].filter(([, names]) => names.length);
  const widened = Object.entries(plan.widened ?? {});
  return [
    element('div', { class: 'facts' },
      plan.provedEmpty ? [fact('Proved empty', 'by the kinds alone')] : [],
      fact(duration(plan.predictedMicros), 'predicted'),
      fact(duration(plan.predictedWarmMicros), 'when repeated'),
      fact(duration(plan.actualMicros), 'actual'),
      fact(duration(plan.planMicros), 'planning'),
      fact(number(plan.plansConsidered), 'plans considered'),
      fact(number(plan.threads), plan.threads === 1 ? 'thread' : 'threads')),
    element('div', { class: 'step heading' },
      element('div', {}, 'Step'),
      element('div', {}, element('span', { class: 'estimated' }, 'Estimated'), ' and ', element('span', { class: 'actual' }, 'actual'), ' rows'),
      element('div', { class: 'time' }, 'Predicted')),
    ...steps,
    element('dl', {}, notes.flatMap(([name, names]) => [element('dt', {}, name), chips(names)])),
    ...(widened.length ? [element('dl', { class: 'widened' },
      widened.flatMap(([term, parts]) => [element('dt', {}, term, element('small', {}, 'widened to')), chips(parts)]))] : []),
  ];
}
