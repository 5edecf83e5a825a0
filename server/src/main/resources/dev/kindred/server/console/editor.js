// YASGUI's editor, which completes from the store and never from the web.
import { cypherName, gremlinName, prefixes } from './names.js';

const { Yasqe } = window.Yasgui;

export function createEditor(parent, schemaOf, run) {
  const completers = {
    class: () => schemaOf().classes,
    property: () => schemaOf().predicates,
    prefixes: () => [...prefixes].map(([prefix, namespace]) => `${prefix}: <${namespace}>`),
  };
  for (const [name, all] of Object.entries(completers)) {
    const get = (_, token) => {
      const typed = (token?.autocompletionString ?? '').toLowerCase();
      return all().filter((each) => each.toLowerCase().startsWith(typed)).slice(0, 200);
    };
    Object.assign(Yasqe.Autocompleters[name], { get, bulk: false, autoShow: name !== 'prefixes', persistenceId: null });
  }
  const editor = new Yasqe(parent, { value: '', persistenceId: null, editorHeight: '190px', showQueryButton: false, createShareableLink: null });
  editor.addKeyMap({ 'Ctrl-Enter': run, 'Cmd-Enter': run });

  let spoken = 'sparql';
  const keys = {
    'Ctrl-Space': () => editor.showHint({
      completeSingle: false,
      hint: () => {
        const { name, start } = DIALECTS[spoken];
        const cursor = editor.getCursor();
        const line = editor.getLine(cursor.line);
        const typed = line.slice(0, cursor.ch).match(start)[0];
        const bare = (text) => text.replace(/^['`]/, '').toLowerCase();
        const names = new Set([...schemaOf().classes, ...schemaOf().predicates].map(name));
        const list = [...names].filter((each) => bare(each).startsWith(bare(typed))).slice(0, 200);
        const isClosed = typed.startsWith("'") && line[cursor.ch] === "'";
        return { list, from: { line: cursor.line, ch: cursor.ch - typed.length }, to: { line: cursor.line, ch: cursor.ch + Number(isClosed) } };
      },
    }),
  };
  for (const [language, { tokens }] of Object.entries(DIALECTS)) {
    Yasqe.defineMode(language, () => ({
      startState: () => ({ variables: {}, prefixes: {}, possibleCurrent: [], possibleNext: [], stack: [] }),
      token: (stream) => tokens.find(([pattern]) => stream.match(pattern))?.[1] ?? null,
    }));
  }
  editor.speak = (language) => {
    spoken = language;
    const isSparql = language === 'sparql';
    editor.setOption('mode', isSparql ? 'sparql11' : language);
    editor.config.syntaxErrorCheck = isSparql;
    editor.removeKeyMap(keys);
    if (!isSparql) editor.addKeyMap(keys);
  };
  return editor;
}

const CYPHER_TOKENS = [
  [/^\/\/.*/, 'comment'],
  [/^('(\\.|[^'])*'|"(\\.|[^"])*")/, 'string'],
  [/^:(\w+|`[^`]*`)/, 'tag'],
  [/^(optional|match|where|with|unwind|return|distinct|as|order|by|desc|asc|skip|limit|union|all|create|merge|on|set|remove|detach|delete|and|or|xor|not|in|is|null|case|when|then|else|end|exists)\b/i, 'keyword'],
  [/^\d+(\.\d+)?/, 'number'],
  [/^(\w+|.)/, null],
];

const GREMLIN_TOKENS = [
  [/^\/\/.*/, 'comment'],
  [/^('(\\.|[^'])*'|"(\\.|[^"])*")/, 'string'],
  [/^[a-z]\w*(?=\s*\()/i, 'keyword'],
  [/^\d+(\.\d+)?[a-z]?/i, 'number'],
  [/^(\w+|.)/, null],
];

/** The languages that YASGUI lacks: their colours, how they write a name, and the start of one before the cursor. */
const DIALECTS = {
  cypher: { tokens: CYPHER_TOKENS, name: cypherName, start: /\w*$/ },
  gremlin: { tokens: GREMLIN_TOKENS, name: gremlinName, start: /'?\w*$/ },
};
