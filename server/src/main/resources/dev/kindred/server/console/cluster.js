// Shows a cluster's members, partitions, versions and lag, and keeps that fresh.
import { counted, element, number, request } from './page.js';

const REFRESH_MILLIS = 2000;
const PATIENCE_MILLIS = 5000;
const MAX_LISTED = 40;
const COLUMNS = ['Member', 'State', 'Generation', 'Version', 'Lag', 'Partitions', 'Size'];

function size(bytes) {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${number(bytes / 1024 ** power)} ${['bytes', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/** What is amiss, the worst first. A `fault` keeps this server from its work, and a `warning` may not. */
function problems({ trouble, missing, absent, members, writer, writerAnswers }) {
  const silent = members.filter((member) => !member.answers).map((member) => member.name);
  const listed = missing.slice(0, MAX_LISTED).join(', ') + (missing.length > MAX_LISTED ? ', …' : '');
  return [
    trouble && ['fault', trouble],
    missing.length && ['fault', `No member that answers has ${counted(missing.length, 'partition')}: ${listed}.`],
    absent.length && ['warning', `Absent: ${absent.join(', ')}.`],
    silent.length && ['warning', `Not answering: ${silent.join(', ')}.`],
    writer !== undefined && !writerAnswers && ['warning', 'The writer does not answer, so writes are refused.'],
  ].filter(Boolean);
}

const cell = (text, isOdd) => element('td', isOdd ? { class: 'odd' } : {}, text);

function memberRow(member, cluster) {
  return element('tr', member.answers ? {} : { class: 'away' },
    cell(member.name),
    cell(member.answers ? 'answers' : 'silent', !member.answers),
    cell(`${member.generation}`, member.generation !== cluster.generation),
    cell(number(member.version)),
    cell(counted(member.lag, 'commit'), member.lag > 0),
    cell(number(member.partitions)),
    cell(size(member.bytes)));
}

const absentRow = (name) => element('tr', { class: 'away' }, cell(name), cell('absent', true), COLUMNS.slice(2).map(() => cell('')));

function draw(cluster) {
  const { members, absent, partitions } = cluster;
  const facts = [
    [`${members.filter((member) => member.answers).length} of ${members.length + absent.length}`, 'members answer'],
    [`${number(partitions - cluster.missing.length)} of ${number(partitions)}`, 'partitions at hand'],
    [number(cluster.backups), 'backups of each'],
    [number(cluster.moving), 'copies moving'],
    [number(cluster.triples), 'triples'],
    [`${cluster.generation || 'none'}`, 'generation'],
    [number(cluster.version), 'version'],
    cluster.writer === undefined ? ['none', 'writer: only publishing changes the data'] : [cluster.writer || 'unknown', 'writer'],
  ];
  const rows = [...members.map((member) => [member.name, memberRow(member, cluster)]), ...absent.map((name) => [name, absentRow(name)])];
  rows.sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  return [
    element('div', { class: 'facts' }, facts.map(([value, name]) => element('div', {}, element('b', {}, value), name))),
    element('div', { class: 'scroll' }, element('table', {},
      element('thead', {}, element('tr', {}, COLUMNS.map((name) => element('th', {}, name)))),
      element('tbody', {}, rows.map(([, row]) => row)))),
  ];
}

/**
 * Keeps a view and its tab up to date. Outside a cluster it asks once, and the tab stays hidden.
 * `changed` hears whether the server is in trouble, at first and whenever that changes, and what it heard before.
 * Returns a function that asks at once, for when the token has changed.
 */
export function watchCluster(tab, view, changed) {
  let cluster;
  let drawn;
  let timer;
  let turn = 0;

  function show(error) {
    // Drawing the same again would undo the user's selection.
    const state = JSON.stringify([cluster, error?.message]);
    if (state === drawn) return;
    drawn = state;
    const all = [...(error ? [['fault', `This is out of date, since the server gives no news: ${error.message}`]] : []), ...problems(cluster)];
    tab.hidden = false;
    tab.className = all[0]?.[0] ?? '';
    tab.title = all[0]?.[1] ?? '';
    view.replaceChildren(...all.map(([level, text]) => element('p', { class: level }, text)), ...draw(cluster));
  }

  async function refresh() {
    clearTimeout(timer);
    const mine = ++turn;
    if (!(cluster && document.hidden)) {
      try {
        const reply = await request('members', { signal: AbortSignal.timeout(PATIENCE_MILLIS) });
        const news = reply.status === 204 ? undefined : await reply.json();
        if (mine !== turn) return;
        const before = cluster && Boolean(cluster.trouble);
        cluster = news;
        tab.hidden = !cluster;
        if (!cluster) {
          drawn = undefined;
          view.replaceChildren();
          return;
        }
        show();
        if (Boolean(cluster.trouble) !== before) changed(Boolean(cluster.trouble), before);
      } catch (error) {
        if (mine !== turn || !cluster) return;
        show(error);
      }
    }
    timer = setTimeout(refresh, REFRESH_MILLIS);
  }

  refresh();
  return refresh;
}
