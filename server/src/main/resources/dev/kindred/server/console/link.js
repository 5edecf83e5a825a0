// A link to a query. The query is in the fragment, which a browser sends to no server.
import { element } from './page.js';

/** The query that the page's address holds, if any. */
export function linkedQuery() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return fields.has('query') ? { language: fields.get('lang') ?? 'sparql', text: fields.get('query'), infer: fields.get('infer') ?? undefined } : undefined;
}

/** Shows a query's link, and copies it where the browser allows that. */
export function shareLink({ language, text, infer }) {
  const link = `${location.origin}${location.pathname}#${new URLSearchParams({ lang: language, ...(infer && { infer }), query: text })}`;
  const note = element('span', {}, 'Copy this link');
  navigator.clipboard?.writeText(link).then(() => (note.textContent = 'The link is copied'), () => {});
  return [note, element('input', { readonly: '', value: link, 'aria-label': 'Link to this query', focus: (event) => event.target.select() })];
}
