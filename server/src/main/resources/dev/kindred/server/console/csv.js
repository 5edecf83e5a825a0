// CSV for a spreadsheet, which would run a cell that starts like a formula. An apostrophe in front
// keeps such a cell text. The server's own CSV is for programs, and has every value as it is.

const FORMULA = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A cell. A value that only claims to be a number is text too. */
export function csvCell(text, isNumber = false) {
  if (isNumber && NUMBER.test(text)) return text;
  const safe = FORMULA.test(text) ? `'${text}` : text;
  // Some spreadsheets also split at a semicolon or a tab.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const csvLines = (rows) => rows.map((cells) => `${cells.join(',')}\r\n`).join('');
