// YASGUI's editor, which completes from the store and never from the web.
import { cypherName, prefixes } from './names.js';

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

  const cypherKeys = {
    'Ctrl-Space': () => editor.showHint({
      completeSingle: false,
      hint: () => {
        const to = editor.getCursor();
        const typed = editor.getLine(to.line).slice(0, to.ch).match(/\w*$/)[0];
        const names = new Set([...schemaOf().classes, ...schemaOf().predicates].map(cypherName));
        const list = [...names].filter((name) => name.toLowerCase().startsWith(typed.toLowerCase())).slice(0, 200);
        return { list, from: { line: to.line, ch: to.ch - typed.length }, to };
      },
    }),
  };
  Yasqe.defineMode('cypher', () => ({ startState: () => ({ variables: {}, prefixes: {}, possibleCurrent: [], possibleNext: [], stack: [] }), token: cypherToken }));
  editor.speak = (language) => {
    const isCypher = language === 'cypher';
    editor.setOption('mode', isCypher ? 'cypher' : 'sparql11');
    editor.config.syntaxErrorCheck = !isCypher;
    if (isCypher) editor.addKeyMap(cypherKeys);
    else editor.removeKeyMap(cypherKeys);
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

const cypherToken = (stream) => CYPHER_TOKENS.find(([pattern]) => stream.match(pattern))?.[1] ?? null;
