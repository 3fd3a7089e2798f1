// Text to gates, gates to letters, and letters to steps. Every fact is looked up in the tables.

const tables = JSON.parse(document.getElementById("tables").textContent);
const { notation } = tables;

const isGate = (symbol) => symbol < notation.gates.length;
const isCostly = (code) => notation.gates[code].costly;

// Text

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const POWER = /†|[⁻]?[⁰¹²³⁴-⁹]{1,9}|\^(-?\d{1,9})|\^\{(-?\d{1,9})\}/y;
const CLOSERS = new Map(["()", "[]", "{}"].map((pair) => [...pair]));

class Unreadable extends Error {}

function refuseLength(length) {
  if (length > notation.mostGates) {
    throw new Unreadable(`this passes the limit of ${notation.mostGates.toLocaleString("en")} gates.`);
  }
}

function exponentOf(match) {
  if (match[0] === "†") return -1;
  return Number(match[1] ?? match[2] ?? [...match[0]].map((sign) => "0123456789-"[RAISED.indexOf(sign)]).join(""));
}

function power(codes, exponent) {
  const powers = codes.length === 1 ? notation.gates[codes[0]].powers : [];
  if (powers.length) return powers.at(exponent % powers.length);
  refuseLength(codes.length * Math.abs(exponent));
  const once = exponent < 0 ? codes.map((code) => notation.gates[code].inverse).reverse() : codes;
  return Array(codes.length && Math.abs(exponent)).fill(once).flat();
}

// The name at a place, and its gates. One in the wrong case is found too.
function nameAt(text, place) {
  const fits = (name) => !notation.needsSpaces || !/\w/.test(text[place + name.length] ?? "");
  for (const fold of [(plain) => plain, (plain) => plain.toLowerCase()]) {
    const found = notation.names.find(([name]) => fold(text.substr(place, name.length)) === fold(name) && fits(name));
    if (found) return found;
  }
  const [unknown] = text.slice(place).match(notation.separator ? /^\w+|./su : /./su);
  const hint = notation.needsSpaces ? ", with spaces between them" : "";
  throw new Unreadable(`unknown gate “${unknown}”. The gates are ${notation.listed.join(", ")}${hint}.`);
}

// The gates, the same with the brackets of Clifford letters, and the text with each name in its own case.
function parse(text) {
  const codes = [], marks = [], opened = [];
  let operand = null;
  for (let place = 0; place < text.length; ) {
    const character = text[place];
    POWER.lastIndex = place;
    const raised = POWER.exec(text);
    if (/[\s·]/.test(character)) {
      place++;
    } else if (CLOSERS.has(character)) {
      opened.push({ place: place++, start: codes.length });
      operand = null;
    } else if (")]}".includes(character)) {
      const group = opened.pop();
      if (CLOSERS.get(text[group?.place]) !== character) throw new Unreadable(`this “${character}” closes nothing.`);
      const written = text.slice(group.place, ++place);
      if (!written.slice(1, -1).trim()) throw new Unreadable("these brackets are empty. Write I in them.");
      operand = group.start;
      if (character === "]" && !opened.length && !codes.slice(operand).some(isCostly)) {
        marks.push({ start: operand, stop: codes.length, name: /^\[\[.*\]\]$/s.test(written) ? "<P>" : "C" });
      }
    } else if (raised) {
      if (operand === null) throw new Unreadable("this power needs a gate or a bracket before it.");
      if (marks.at(-1)?.start === operand && marks.at(-1).stop === codes.length) marks.pop();
      codes.push(...power(codes.splice(operand), exponentOf(raised)));
      operand = null;
      place += raised[0].length;
    } else if (character === "^") {
      throw new Unreadable("“^” needs an exponent, such as ^3 or ^-1.");
    } else {
      const [name, gates] = nameAt(text, place);
      if (!text.startsWith(name, place)) text = text.slice(0, place) + name + text.slice(place + name.length);
      operand = codes.length;
      refuseLength(operand + gates.length);
      codes.push(...gates);
      place += name.length;
    }
    refuseLength(codes.length);
  }
  if (opened.length) throw new Unreadable(`this “${text[opened.at(-1).place]}” is never closed.`);
  const symbols = [...codes];
  for (const { start, stop, name } of marks.reverse()) {
    symbols.splice(stop, 0, notation.close);
    symbols.splice(start, 0, notation.open[name]);
  }
  return { text, codes, symbols };
}

// Each gate with its exponent. Where words have spaces, a run of one free gate is one power.
function runs(codes) {
  const found = [];
  for (const code of codes) {
    const gate = notation.gates[code], last = found.at(-1);
    const merges = notation.separator && !gate.costly && !gate.powers.length;
    if (merges && last?.gate === gate) last.exponent += gate.exponent;
    else found.push({ gate, exponent: gate.exponent });
  }
  return found;
}

function spell(codes) {
  const powers = runs(codes).map(({ gate, exponent }) => (exponent === 1 ? gate.base : `${gate.base}^${exponent}`));
  return powers.join(notation.separator);
}

// Letters

// A layer maps each place that a reader can be in to the first move that led there.
function advance(reader, layer, symbol) {
  const next = new Map();
  for (const source of layer.keys()) {
    for (const [target, opened, literal] of reader[source].moves[symbol] ?? []) {
      if (!next.has(target)) next.set(target, { source, opened, literal });
    }
  }
  return next;
}

// The layers as far as the symbols can be read, and the first place in the last at which a word can end.
function run(reader, symbols) {
  const layers = [new Map([[0, null]])];
  for (const symbol of symbols) {
    const next = advance(reader, layers.at(-1), symbol);
    if (!next.size) break;
    layers.push(next);
  }
  const exit = [...layers.at(-1).keys()].find((place) => reader[place].end);
  return { reader, layers, exit, accepted: layers.length > symbols.length && exit !== undefined };
}

// The letters along one run. Each is a gate, or a Clifford letter with the gates that spell it.
function lettersOf({ reader, layers, exit, accepted }, symbols) {
  const moves = [], letters = [];
  let place = accepted ? exit : layers.at(-1).keys().next().value;
  for (const layer of layers.slice(1).reverse()) {
    moves.push(layer.get(place));
    place = moves.at(-1).source;
  }
  const open = (name) => letters.push({ name, codes: [], isClass: true });
  moves.reverse().forEach(({ opened, literal }, index) => {
    const symbol = symbols[index];
    opened.forEach(open);
    if (literal) letters.push({ name: notation.gates[symbol].name, codes: [symbol], isCostly: isCostly(symbol) });
    else if (isGate(symbol)) letters.at(-1).codes.push(symbol);
  });
  if (accepted) reader[exit].end.forEach(open);
  return letters;
}

// The letters that can be read, and where the word is rejected, why.
function recognise({ codes, symbols }) {
  const runsTried = tables.readers[symbols.length > codes.length ? "marked" : "plain"].map((each) => run(each, symbols));
  const chosen = runsTried.find((each) => each.accepted) ?? runsTried.at(-1);
  const letters = lettersOf(chosen, symbols);
  if (chosen.accepted) return { letters, rejection: null };
  const stop = chosen.layers.length - 1;
  const possible = [...chosen.layers.at(-1).keys()].flatMap((place) => Object.keys(chosen.reader[place].moves));
  const rejection = {
    position: symbols.slice(0, stop).filter(isGate).length,
    found: symbols[stop],
    expected: [...new Set(possible.map(Number))].sort((a, b) => a - b),
    canEnd: chosen.exit !== undefined,
  };
  return { letters, rejection };
}

// The syllables and the gates that can follow some gates. A syllable that has begun is offered its rest.
function continuations(codes) {
  const { reader, layers } = run(tables.readers.plain.at(-1), codes);
  const fits = (piece) => piece.reduce((layer, code) => advance(reader, layer, code), layers.at(-1)).size > 0;
  const begun = codes.slice(codes.findLastIndex(isCostly) + 1);
  const rests = tables.syllables.filter((piece) => begun.every((code, index) => piece[index] === code));
  const pieces = [...rests.map((piece) => piece.slice(begun.length)), ...tables.syllables];
  return {
    syllables: [...new Map(pieces.map((piece) => [piece.join(), piece])).values()].filter(fits),
    gates: notation.gates.map((_, code) => [code]).filter(fits),
  };
}

// Steps

// The syllables, and last the tail. Each gets the DFA's arrow, and each letter its own if the DFA reads gates.
function syllablesOf(letters, accepted) {
  const { targets, shown, end, byGates } = tables.dfa;
  const parts = [[]];
  let state = 0, source = 0;
  for (const letter of letters) {
    const before = state;
    state = targets[state][letter.name];
    parts.at(-1).push(letter);
    if (byGates) Object.assign(letter, { source: before, target: state, starts: true });
    if (letter.isCostly) close(shown[state]);
  }
  close(accepted ? end : null);
  return parts.slice(0, -1);

  function close(target) {
    if (!byGates) parts.at(-1).forEach((letter, index) => Object.assign(letter, { source, target, starts: !index }));
    source = target;
    parts.push([]);
  }
}

// A Clifford letter as the table of kinds knows it.
function withKind(letter, kind = letter.codes.reduceRight((known, code) => tables.kinds[known].left[code], 0)) {
  const { gates = letter.codes, standIn, parts } = tables.kinds[kind];
  return { ...letter, codes: gates, standIn, parts };
}

// The steps of one syllable or tail from the left, each a list of letters, as `explain` cuts them.
function cut(part, isTail, style) {
  let letters = part.map((letter) => (letter.isClass && tables.kinds ? withKind(letter) : letter));
  const last = letters.at(-1);
  if (isTail && last?.parts) {
    const [coset, inner] = last.parts;
    const pieces = [...coset.map((code) => ({ ...last, codes: [code], standIn: [code] })), withKind(last, inner)];
    letters = [...letters.slice(0, -1), ...pieces.map((piece, index) => ({ ...piece, starts: last.starts && !index }))];
  }
  if (style === "gate") return letters.map((letter) => [letter]);
  return style === "coset and power" && !isTail ? [letters.slice(0, -1), letters.slice(-1)] : [letters];
}

// One column for each step from the right, after one for the identity. A column has the step's gates, and says
// where the DFA is on the left of them: at a `state`, or else along its `arrow`.
function columnsOf(letters, accepted) {
  const parts = syllablesOf(letters, accepted);
  const style = (accepted && tables.steps) || (tables.dfa.byGates ? "gate" : "syllable");
  const columns = [];
  let state = 0, pending = false;
  for (const [index, part] of parts.entries()) {
    const isTail = index === parts.length - 1;
    for (const step of accepted ? cut(part, isTail, style) : style === "gate" ? part.map((letter) => [letter]) : [part]) {
      const codes = step.flatMap((letter) => letter.codes);
      if (!codes.length) {
        pending ||= Boolean(step[0]?.starts);
        continue;
      }
      const { source, target, starts } = step[0];
      const key = step.flatMap((letter) => letter.standIn ?? letter.codes).join();
      const isClass = step.every((letter) => letter.isClass);
      columns.push({ codes, key, isClass, state: starts || pending ? source : null, arrow: [source, target] });
      [state, pending] = [step.at(-1).target, false];
    }
  }
  columns.push({ codes: [], state, arrow: state === null ? columns.at(-1).arrow : null });
  return columns.reverse();
}

// Gives each column its class, k, t and h, as far as the table has them.
function track(columns) {
  let row = tables.tracking?.[0], [k, t, h] = [0, 0, 0];
  for (const column of columns) {
    // A closing letter whose stand-in is the identity has no key, and changes nothing.
    if (row && column.key) {
      const [next, dk, dt, dh] = row.moves[column.key] ?? [];
      [row, k, t, h] = [tables.tracking[next], k + dk, t + dt, h + dh];
    }
    if (row) Object.assign(column, { class: row.class, k, t, h: tables.knowsH || !column.codes.length ? h : null });
  }
}

// Whether this is the word whose exact values the page has. Spelled anew, that one may be too long to read.
function isExplained({ symbols }) {
  try {
    return Boolean(tables.explained) && parse(tables.explained.word).symbols.join() === symbols.join();
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
}

// All that the page shows of a text.
function follow(text) {
  const word = parse(text);
  const { letters, rejection } = recognise(word);
  const columns = columnsOf(letters, !rejection);
  if (isExplained(word)) {
    tables.explained.visits.forEach(([number, k, t, h], step) => Object.assign(columns[step], { class: number, k, t, h }));
  } else if (!rejection) {
    track(columns);
  }
  return { ...word, rejection, columns, arrows: letters.map((letter) => [letter.source, letter.target]) };
}
