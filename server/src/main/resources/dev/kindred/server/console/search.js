// The box that finds things by label. What is typed goes to the server's /find as a parameter, and is part of no query.
import { graphOfNode } from './cypher-graph.js';
import { explore } from './explorer.js';
import { iriName } from './names.js';
import { element, failure, number, request } from './page.js';
import { graphOfResource, idName } from './sparql-graph.js';

const PAUSE_MILLISECONDS = 150;

/** A word for a shell, whatever an IRI holds. */
const quoted = (iri) => `'${iri.replaceAll("'", "'\\''")}'`;

/** Says what the search could not look at, and how to make an index. */
function advice({ hits, scanned, isWhole, unindexed, inCluster }) {
  const none = hits.length ? [] : [element('p', { class: 'note' }, 'Nothing was found.')];
  if (!unindexed.length) return none;
  const extent = isWhole ? 'These labels were searched' : `Only ${number(scanned)} labels were searched`;
  if (inCluster) return [...none, element('p', { class: 'note' }, `${extent} without a text index, which a cluster does not have.`)];
  return [...none, element('p', { class: 'note' }, `${extent} without a text index. To make one, run `,
    element('code', {}, `kindred text STORE add ${unindexed.map(quoted).join(' ')}`), ' or Cypher\'s CREATE FULLTEXT INDEX.')];
}

/** The drawing of a hit, with its panel open. What Cypher or an import made is shown as Cypher sees it. */
export function drawHit({ id, isNode }) {
  return [explore(isNode ? graphOfNode(id) : graphOfResource(id), id)];
}

/** Makes `input` list its hits in `popup`, and call `open` with the one that is chosen. */
export function createSearch(input, popup, open) {
  const list = element('ul', { id: 'hits', role: 'listbox', 'aria-label': 'Things found' });
  let hits = [];
  let active = 0;
  let timer;
  let asking = new AbortController();
  /** The search for what the box holds now, once it has begun. */
  let latest;

  function reveal(isOpen) {
    popup.hidden = !isOpen;
    input.setAttribute('aria-expanded', isOpen);
  }

  function activate(place) {
    active = place;
    [...list.children].forEach((option, each) => option.setAttribute('aria-selected', each === place));
    if (hits.length) input.setAttribute('aria-activedescendant', `hit-${place}`);
    else input.removeAttribute('aria-activedescendant');
    list.children[place]?.scrollIntoView({ block: 'nearest' });
  }

  function choose(hit) {
    reveal(false);
    open(hit);
  }

  function show(found, notes) {
    hits = found;
    list.replaceChildren(...hits.map((hit, place) => element('li', { id: `hit-${place}`, role: 'option', click: () => choose(hit) },
      element('b', {}, hit.name ?? hit.text),
      element('small', {}, hit.types.length ? hit.types.slice(0, 3).map(idName).join(', ') : idName(hit.id)),
      hit.name && hit.name !== hit.text ? element('div', {}, `${iriName(hit.predicate)}: ${hit.text}`) : [])));
    popup.replaceChildren(list, ...notes);
    reveal(popup.parentElement.contains(document.activeElement));
    activate(0);
  }

  function stop() {
    clearTimeout(timer);
    asking.abort();
    latest = undefined;
  }

  async function ask() {
    const { signal } = (asking = new AbortController());
    try {
      const body = new URLSearchParams({ words: input.value });
      const found = await (await request('find', { method: 'POST', body, signal })).json();
      if (!signal.aborted) show(found.hits, advice(found));
    } catch (error) {
      if (!signal.aborted) show([], [failure(error)]);
    }
  }

  function searchSoon() {
    stop();
    if (input.value.trim()) timer = setTimeout(() => (latest = ask()), PAUSE_MILLISECONDS);
    else reveal(false);
  }

  /** Enter may come before the hits do, and must not take those of fewer letters. */
  async function chooseActive() {
    clearTimeout(timer);
    const awaited = (latest ??= ask());
    await awaited;
    if (latest === awaited && hits.length) choose(hits[active]);
  }

  input.addEventListener('input', searchSoon);
  input.addEventListener('focus', searchSoon);
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !input.value.trim() || !(step || event.key === 'Enter' || event.key === 'Escape')) return;
    event.preventDefault();
    if (event.key === 'Enter') {
      chooseActive();
    } else if (event.key === 'Escape') {
      stop();
      reveal(false);
    } else if (popup.hidden) {
      searchSoon();
    } else if (hits.length) {
      activate((active + step + hits.length) % hits.length);
    }
  });
  popup.parentElement.addEventListener('focusout', ({ currentTarget, relatedTarget }) => {
    if (!currentTarget.contains(relatedTarget)) reveal(false);
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target.closest('input, textarea, select')) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
