// Gates to letters, and letters to steps. Every fact is looked up in the tables.

// Letters

// The gates and the weight of a declared syllable.
const declared = (name) => (Object.hasOwn(tables.declared, name) ? tables.declared[name] : undefined);

// The place after some gates of a declared syllable. Those inside it join the reader as they are met.
function within(reader, name, target, read) {
  const [codes] = declared(name), place = `${name} ${target} ${read}`;
  if (read === codes.length) return target;
  reader[place] ??= { rest: codes.slice(read), moves: { [codes[read]]: [[target, [], [name]]] }, read };
  return place;
}

// A layer maps each place that a reader can be in to the first move that led there.
function advance(reader, layer, symbol) {
  const next = new Map();
  for (const source of layer.keys()) {
    const { moves, read = 0 } = reader[source];
    for (const [end, opened, ended] of moves[symbol] ?? []) {
      const name = ended?.[0], target = declared(name) ? within(reader, name, end, read + 1) : end;
      if (!next.has(target)) next.set(target, { source, opened, name, isFirst: !read, isLast: target === end });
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

// A gate, a declared syllable, or a Clifford letter that has no gates yet. A costly one ends a syllable.
function letterNamed(name) {
  if (Object.hasOwn(notation.open, name)) return { name, codes: [], isClass: true };
  if (declared(name)) return { name, codes: declared(name)[0], isCostly: declared(name)[1] > 0 };
  const code = notation.gates.findIndex((gate) => gate.name === name);
  return { name, codes: [code], isCostly: isCostly(code) };
}

// The letters along one run, as a whole word if it can end there. A syllable that is only begun has no name.
function lettersOf({ reader, layers, exit }, symbols) {
  const moves = [], letters = [];
  let place = exit ?? layers.at(-1).keys().next().value;
  for (const layer of layers.slice(1).reverse()) {
    moves.push(layer.get(place));
    place = moves.at(-1).source;
  }
  const open = (name) => letters.push(letterNamed(name));
  moves.reverse().forEach(({ opened, name, isFirst, isLast }, index) => {
    opened.forEach(open);
    if (name && isFirst) letters.push({ codes: [] });
    if (name && isLast) letters[letters.length - 1] = letterNamed(name);
    else if (isGate(symbols[index])) letters.at(-1).codes.push(symbols[index]);
  });
  reader[exit]?.end.forEach(open);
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
  const places = [...layers.at(-1).keys()].map((place) => reader[place]);
  const names = places.flatMap(({ rest, moves }) => (rest ? [] : Object.values(moves).flat().map(([, , ended]) => ended?.[0])));
  const next = names.filter(declared).map((name) => declared(name)[0]);
  const whole = next.length ? next : places.map(({ rest }) => rest).filter(Boolean);
  const offered = [...whole.sort((a, b) => a.length - b.length), ...pieces.filter(fits)];
  return {
    syllables: [...new Map(offered.map((piece) => [piece.join(), piece])).values()],
    gates: notation.gates.map((_, code) => [code]).filter(fits),
  };
}

// Steps

// The syllables, and last the tail. Each gets the DFA's arrow, and each letter its own if the DFA reads gates.
function syllablesOf(letters, canEnd) {
  const { targets, shown, end, byGates } = tables.dfa;
  const parts = [[]];
  let state = 0, source = 0;
  for (const letter of letters) {
    const before = state;
    if (letter.name) state = targets[state][letter.name];
    parts.at(-1).push(letter);
    if (byGates) Object.assign(letter, { source: before, target: state, starts: true });
    if (letter.isCostly) close(shown[state]);
  }
  close(canEnd ? end : null);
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
function columnsOf(letters, rejection) {
  const accepted = !rejection, parts = syllablesOf(letters, accepted || rejection.canEnd);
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

// All that the page shows of a text.
function follow(text) {
  const word = parse(text);
  const { letters, rejection } = recognise(word);
  const columns = columnsOf(letters, rejection);
  if (tables.explained && readsAs(tables.explained.word, word.symbols)) {
    tables.explained.visits.forEach(([number, k, t, h], step) => Object.assign(columns[step], { class: number, k, t, h }));
  } else if (!rejection) {
    track(columns);
  }
  return { ...word, rejection, columns, arrows: arrowsOf(letters) };
}

const arrowsOf = (letters) => letters.map((letter) => [letter.source, letter.target]);

// The letters of the shortest way to a state.
const lettersTo = (state) => tables.dfa.nodes[state].letters?.map(letterNamed);

// The steps along that way. Its gates alone may be read otherwise: an empty Clifford letter leaves no trace in them.
function routeTo(state) {
  const letters = lettersTo(state), columns = columnsOf(letters, { canEnd: state === tables.dfa.end });
  Object.assign(columns[0], { state, arrow: null });
  return { columns, arrows: arrowsOf(letters) };
}
