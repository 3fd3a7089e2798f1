// Text to gates and back. Text is read as the library reads it, or not at all.

const tables = JSON.parse(document.getElementById("tables").textContent);
const { notation } = tables;

const isGate = (symbol) => symbol < notation.gates.length;
const isCostly = (code) => notation.gates[code].costly;

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const EXPONENT = /⁻?[⁰¹²³⁴-⁹]{1,9}|\^\s*(?:(-?\d{1,9})|\{\s*(-?\d{1,9})\s*\}|\(\s*(-?\d{1,9})\s*\))/y;
const JOINED = /(?<=\w)\w/y;
const CLOSERS = new Map(["()", "[]", "{}"].map((pair) => [...pair]));

class Unreadable extends Error {}

function matchAt(pattern, text, place) {
  pattern.lastIndex = place;
  return pattern.exec(text);
}

function refuseLength(length) {
  if (length > notation.mostGates) {
    throw new Unreadable(`this passes the limit of ${notation.mostGates.toLocaleString("en")} gates.`);
  }
}

function twoReadings(text) {
  const shown = text.length > 24 ? `${text.slice(0, 24)}…` : text;
  return new Unreadable(`“${shown}” has two readings. Write each gate in its own case, with spaces between them.`);
}

function refuseDoubts(text) {
  const isDoubted = (part, kind) => notation.doubts[kind].some((pattern) => RegExp(...pattern).test(part));
  for (const run of text.match(/(?<![\p{L}\p{N}_])[A-Za-z]{2,}/gu) ?? []) {
    const isProduct = !/[a-z]|DG/.test(run);
    if (!isProduct && (isDoubted(run, "run") || isDoubted(run.replace(/dagger|sqrt/g, ""), "axes"))) throw twoReadings(run);
  }
  if (isDoubted(text, "text")) throw twoReadings(text);
}

// The names and the powers in one text.
class Lexer {
  constructor(text) {
    this.text = text;
    this.lower = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    [this.adjoint, this.empty] = [notation.adjoint, notation.empty].map((pattern) => RegExp(pattern, "y"));
    // For each place, whether names can be read from it to the end of its unspaced stretch.
    this.goesOn = Array(text.length + 1).fill(true);
    for (let place = text.length - 1; notation.namesOverlap && place > 0; place--) {
      this.goesOn[place] = !this.isJoined(place) || this.namesAt(place).some(({ end }) => this.goesOn[this.pastAdjoint(end)]);
    }
  }

  isJoined(place) {
    return Boolean(matchAt(JOINED, this.text, place));
  }

  pastAdjoint(place) {
    return place + (matchAt(this.adjoint, this.lower, place)?.[0].length ?? 0);
  }

  // The longest first, and one of each length.
  namesAt(place) {
    const found = notation.names
      .filter(([name, keepsCase]) => (keepsCase ? this.text : this.lower).startsWith(name, place))
      .map(([name, , codes]) => ({ end: place + name.length, codes }));
    const empty = matchAt(this.empty, this.lower, place);
    if (empty) found.push({ end: place + empty[0].length, codes: [] });
    return found.sort((a, b) => b.end - a.end).filter(({ end }, index, all) => end !== all[index - 1]?.end);
  }

  // Where names overlap, one that stands alone is itself, and any other is the one after which the text goes on.
  name(place) {
    const found = this.namesAt(place), [longest] = found, { text } = this;
    if (!longest) {
      const [unknown] = text.slice(place).match(notation.separator ? /^\w+|./su : /./su);
      const others = /\w/.test(unknown) ? "" : " The command “syllabary accepts” reads more notations.";
      throw new Unreadable(`unknown gate “${unknown}”. The gates are ${notation.listed.join(", ")}.${others}`);
    }
    if (!notation.namesOverlap || !(this.isJoined(place) || this.isJoined(this.pastAdjoint(longest.end)))) return longest;
    const viable = found.filter(({ end }) => this.goesOn[this.pastAdjoint(end)]);
    if (viable.length > 1) throw twoReadings(text.slice(place).split(/\s/)[0]);
    return viable[0] ?? longest;
  }

  power(place) {
    if (this.pastAdjoint(place) > place) return { exponent: -1, end: this.pastAdjoint(place) };
    const match = matchAt(EXPONENT, this.text, place);
    if (!match) return null;
    const end = place + match[0].length, lowered = () => [...match[0]].map((sign) => "0123456789-"[RAISED.indexOf(sign)]).join("");
    if (matchAt(EXPONENT, this.text, end)) throw new Unreadable("two exponents in a row have two readings. Add brackets.");
    return { exponent: Number(match.slice(1).find(Boolean) ?? lowered()), end };
  }
}

function power(codes, exponent) {
  const powers = codes.length === 1 ? notation.gates[codes[0]].powers : [];
  if (powers.length) return powers.at(exponent % powers.length);
  refuseLength(codes.length * Math.abs(exponent));
  const once = exponent < 0 ? codes.map((code) => notation.gates[code].inverse).reverse() : codes;
  return Array(codes.length && Math.abs(exponent)).fill(once).flat();
}

// The gates, and the same with the brackets of Clifford letters.
function parse(text) {
  refuseDoubts(text);
  const codes = [], marks = [], opened = [], lexer = new Lexer(text);
  let operand = null;
  for (let place = 0; place < text.length; ) {
    const character = text[place], raised = lexer.power(place);
    if (/[\s·,.]/.test(character)) {
      place++;
    } else if (CLOSERS.has(character)) {
      opened.push({ place: place++, start: codes.length });
      operand = null;
    } else if (")]}".includes(character)) {
      const group = opened.pop();
      if (CLOSERS.get(text[group?.place]) !== character) throw new Unreadable(`this “${character}” closes nothing.`);
      const written = text.slice(group.place, ++place);
      operand = group.start;
      if (character === "]" && !opened.length && !codes.slice(operand).some(isCostly)) {
        marks.push({ start: operand, stop: codes.length, name: /^\[\[.*\]\]$/s.test(written) ? "<P>" : "C" });
      }
    } else if (raised) {
      if (operand === null) throw new Unreadable("this power needs a gate or a bracket before it.");
      if (marks.at(-1)?.start === operand && marks.at(-1).stop === codes.length) marks.pop();
      codes.push(...power(codes.splice(operand), raised.exponent));
      place = raised.end;
    } else if (character === "^") {
      throw new Unreadable("“^” needs an exponent, such as ^3 or ^-1.");
    } else {
      const name = lexer.name(place);
      operand = codes.length;
      refuseLength(operand + name.codes.length);
      codes.push(...name.codes);
      place = name.end;
    }
    refuseLength(codes.length);
  }
  if (opened.length) throw new Unreadable(`this “${text[opened.at(-1).place]}” is never closed.`);
  // The brackets of a list mark nothing.
  const symbols = [...codes], isList = /,|^\s*[[(]\s*[\])]\s*$/.test(text);
  for (const { start, stop, name } of isList ? [] : marks.reverse()) {
    symbols.splice(stop, 0, notation.close);
    symbols.splice(start, 0, notation.open[name]);
  }
  return { codes, symbols };
}

// Whether a text can be read, and as these symbols.
function readsAs(text, symbols) {
  try {
    return parse(text).symbols.join() === symbols.join();
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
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
