// The page: the word and its step, the choice of a node, and the keys. Text only ever becomes text nodes.

const MOST_BUTTONS = 48, MOST_LISTED = 40, MOST_SET = 60, COLUMNS_EACH_SIDE = 60;
const byId = (id) => document.getElementById(id);
const input = byId("word");
const panes = {};
let word = null, step = 0;
// The texts that buttons have replaced since the last typing.
let replaced = [];

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), className ? { className } : {});
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

function button(content, onclick, label) {
  return Object.assign(make("button", "", content), { type: "button", onclick }, label ? { ariaLabel: label } : {});
}

function typeset(codes) {
  const all = runs(codes);
  const powers = all.slice(0, MOST_SET).map(({ gate: { symbol: [stem, below] }, exponent }) =>
    make("span", "", make("i", "", stem), below && make("sub", "", below), exponent !== 1 && make("sup", "", `${exponent}`.replace("-", "−"))));
  return make("span", "gates", codes.length ? powers : make("i", "", "I"), all.length > MOST_SET && "…");
}

function matrix(number) {
  const rows = tables.classes[number];
  const grid = make("span", "matrix", rows.flat().map((entry) => make("span", "", entry)));
  grid.style.gridTemplateColumns = `repeat(${rows[0].length || 1}, auto)`;
  return grid;
}

function some(items, most, show) {
  return [...items.slice(0, most).map(show), items.length > most && make("span", "faint", `and ${items.length - most} more`)];
}

// The word

function symbolName(symbol) {
  if (isGate(symbol)) return notation.gates[symbol].name;
  return symbol === notation.close ? "]" : symbol === notation.open.C ? "[" : "[[";
}

function describe({ position, found, expected, canEnd }, codes) {
  const free = notation.gates.flatMap((gate, code) => (gate.costly ? [] : [code]));
  const anyFree = free.length > 0 && free.every((code) => expected.includes(code));
  const named = expected.filter((symbol) => !(anyFree && free.includes(symbol))).map(symbolName);
  const choices = [
    ...(named.length > 16 ? [`${named.slice(0, 16).join(", ")}, …`] : named),
    ...(anyFree ? [`any ${notation.free} gate`] : []),
    ...(canEnd ? ["the end of the word"] : []),
  ];
  const read = (position > 24 ? "..." : "") + spell(codes.slice(Math.max(0, position - 24), position));
  const what = found === undefined ? "the word cannot end" : `gate ${position + 1}, ${symbolName(found)}, cannot stand`;
  return `${what} ${position ? `after ${read}` : "at the start"}. ${choices.length ? `Expected ${choices.join(" or ")}.` : "The form has no words."}`;
}

function showVerdict(kind, heading, reason) {
  byId("verdict").className = kind;
  byId("verdict").replaceChildren(make("b", "", heading), " ", reason);
  input.ariaInvalid = kind === "unreadable";
}

function setWord(text, wanted = 0) {
  if (input.value !== text) input.value = text;
  try {
    word = follow(input.value);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    word = null;
    showVerdict("unreadable", "Not read:", error.message);
  }
  if (word) {
    const { rejection, codes } = word;
    const counts = `Gates: ${codes.length}. Costly gates: ${codes.filter(isCostly).length}.`;
    if (!rejection) showVerdict("accepted", "Accepted.", counts);
    else showVerdict(rejection.found === undefined ? "unfinished" : "rejected", "Rejected:", describe(rejection, codes));
  }
  showButtons();
  setStep(wanted);
}

function replaceWord(text) {
  if (text !== input.value) replaced.push(input.value);
  setWord(text);
}

// What was typed stays as it is, unless the piece would then be read otherwise.
function append(codes, piece) {
  const typed = [input.value.trim(), spell(piece)].filter(Boolean).join(notation.separator);
  replaceWord(readsAs(typed, [...codes, ...piece]) ? typed : spell([...codes, ...piece]));
}

function showButtons() {
  const codes = word?.codes.slice(0, word.rejection?.position) ?? [];
  const offered = word ? continuations(codes) : { syllables: [], gates: [] };
  byId("next-label").textContent = word?.rejection?.found === undefined ? "Next" : "Instead";
  for (const [name, pieces] of Object.entries(offered)) {
    const bar = byId(name), focused = bar.contains(document.activeElement) && document.activeElement.ariaLabel;
    const most = name === "gates" ? Infinity : MOST_BUTTONS;
    bar.replaceChildren(...some(pieces, most, (piece) => button(typeset(piece), () => append(codes, piece), spell(piece))).filter(Boolean));
    if (!pieces.length) bar.append(make("span", "faint", `no ${name.slice(0, -1)} can stand here`));
    // One stop of the Tab key for each bar, and the focus stays in it.
    const buttons = [...bar.querySelectorAll("button")];
    const kept = buttons.find((each) => each.ariaLabel === focused) ?? buttons[0];
    for (const each of buttons) each.tabIndex = each === kept ? 0 : -1;
    if (focused) (kept ?? input).focus();
  }
}

// The step

function setStep(wanted) {
  const columns = word?.columns ?? [];
  step = Math.max(0, Math.min(wanted || 0, columns.length - 1));
  byId("stepper").hidden = !word;
  if (word) {
    showTape(columns);
    showNow(columns[step]);
  }
  const isLost = word && !word.rejection && columns[0].class !== undefined && columns.at(-1).class === undefined;
  const lost = `From step ${columns.findIndex((column) => column.class === undefined)} on, the class and the counts depend on
    more of this word than the page's tables hold. The command “syllabary explain” gives them.`;
  byId("notes").textContent = [...tables.notes, isLost ? lost : ""].join(" ").trim();
  dropColours();
  lightPath(columns);
  remember();
}

const stateName = ({ state, arrow }) => state ?? `${arrow[0]}→${arrow[1] ?? "…"}`;
const factsAt = ({ state }) => Object.fromEntries(tables.dfa.nodes[state]?.facts ?? []);
const isBound = (count) => count === "t" && tables.tIsBound;

function showTape(columns) {
  const first = Math.max(0, step - COLUMNS_EACH_SIDE), last = Math.min(columns.length - 1, step + COLUMNS_EACH_SIDE);
  const steps = Array.from({ length: last - first + 1 }, (_, index) => last - index);
  const unread = word.codes.slice(word.rejection?.position ?? Infinity);
  const isSmall = tables.classes.every((rows) => rows.length <= 3);
  const rows = {
    apply: (column) => (column.codes.length || !unread.length ? typeset(column.codes) : [make("mark", "", typeset(unread.slice(0, 1))), unread.length > 1 && make("s", "", typeset(unread.slice(1)))]),
    state: stateName,
  };
  for (const [name] of tables.dfa.nodes[0].facts) rows[name] = (column) => factsAt(column)[name] ?? "";
  if (!word.rejection && columns[0].class !== undefined) {
    rows.class = (column) => (column.class === undefined ? "?" : isSmall ? matrix(column.class) : column.class);
    for (const count of "kth") rows[count] = (column) => column[count] ?? "?";
  }
  const lines = Object.entries(rows).map(([name, value]) => {
    const cells = steps.map((number) => {
      const column = columns[number];
      const styles = [number === step && "current", number <= step && "applied", column.state !== null && "cut", !number && "origin"];
      const cell = make("td", styles.filter(Boolean).join(" "), value(column));
      cell.onclick = () => setStep(number);
      return cell;
    });
    const more = (isCut) => isCut && make("td", "more", "…");
    return make("tr", name, make("th", "", name, isBound(name) && " ≤"), more(last < columns.length - 1), cells, more(first > 0));
  });
  const tape = byId("tape"), before = tape.scrollLeft;
  tape.firstChild.replaceChildren(...lines);
  const { offsetLeft, offsetWidth } = tape.querySelector(".current"), heading = tape.querySelector("th").offsetWidth;
  const room = (tape.clientWidth - heading) / 4;
  tape.scrollLeft = Math.min(Math.max(before, offsetLeft + offsetWidth + room - tape.clientWidth), offsetLeft - heading - room);
  const counts = [..."kth"].filter((name) => columns[step][name] != null).map((name) => `, ${name} ${isBound(name) ? "at most " : ""}${columns[step][name]}`);
  Object.assign(tape, { ariaValueMax: columns.length - 1, ariaValueNow: step });
  tape.ariaValueText = `step ${step}, state ${stateName(columns[step])}${counts.join("")}`;
  byId("place").textContent = `step ${step} of ${columns.length - 1}`;
}

function showNow(column) {
  const fact = (name, ...value) => make("div", "", make("small", "", name), make("div", "value", value));
  const known = column.class !== undefined;
  byId("now").replaceChildren(...[
    fact(column.state === null ? "on the arrow" : "state", stateName(column)),
    ...Object.entries(factsAt(column)).map(([name, value]) => fact(name, `${value}`)),
    known && fact(`class ${column.class}`, matrix(column.class)),
    known && make("div", "counts", [..."kth"].map((name) => make("div", "", make("i", "", name), ` ${isBound(name) ? "≤" : "="} ${column[name] ?? "?"}`))),
  ].filter(Boolean));
}

function lightPath(columns) {
  const { dfa, residues } = panes, here = columns[step], arrows = word?.arrows ?? [];
  dfa.light("visited", word ? [0, ...arrows.flat()] : [], arrows.map((arrow) => dfa.edge(...arrow)));
  // On an arrow whose end is still open, the place is the state that it leaves.
  const isOpen = here?.state === null && here.arrow[1] === null;
  dfa.light("current", [isOpen ? here.arrow[0] : here?.state], [here?.arrow && dfa.edge(...here.arrow)]);
  dfa.reveal(here?.state);
  const edges = columns.map((to, index) => index ? residues?.edge(columns[index - 1].class, to.class, to.k - columns[index - 1].k) : undefined);
  residues?.light("visited", columns.map((column) => column.class), edges);
  residues?.light("current", [here?.class], [edges[step]]);
  residues?.reveal(here?.class);
}

// A browser refuses many changes of address in a row, and a notebook's frame refuses all.
let remembering;
function remember() {
  clearTimeout(remembering);
  const fragment = new URLSearchParams({ word: input.value, ...(step ? { step } : {}) });
  try {
    history.replaceState(null, "", `#${fragment}`);
  } catch {
    if (location.protocol !== "about:") remembering = setTimeout(remember, 2000);
  }
}

function recall() {
  replaced = [];
  const fragment = new URLSearchParams(location.hash.slice(1));
  setWord(fragment.get("word") ?? tables.explained?.word ?? "", parseInt(fragment.get("step")));
}

// The choice of a node

// They would hide the path of a word.
function dropColours() {
  for (const pane of Object.values(panes)) {
    for (const style of ["chosen", "leaving", "entering", "related"]) pane.light(style);
    pane.svg.classList.remove("choosing");
  }
}

function choose(name, number) {
  dropColours();
  for (const pane of Object.values(panes)) {
    pane.section.querySelector(".details").replaceChildren();
    pane.menu.value = "";
  }
  if (number === null) return;
  const pane = panes[name], isState = name === "dfa", { nodes, edges } = pane.graph, node = nodes[number];
  const otherName = isState ? "residues" : "dfa", related = isState ? node.classes : node.states;
  const at = (end) => edges.flatMap((edge, index) => (edge[end] === number ? [index] : []));
  pane.light("chosen", [number]);
  pane.light("leaving", [], at(0));
  pane.light("entering", [], at(1));
  panes[otherName]?.light("related", related);
  pane.svg.classList.add("choosing");
  pane.menu.value = number;
  pane.reveal(number);

  const jump = (to, target, content) => {
    if (!panes[to]?.graph.nodes[target]) return make("span", "", content);
    return button(content, () => (choose(to, target), panes[to].menu.focus({ preventScroll: to === name })));
  };
  const codes = isState ? lettersTo(number)?.flatMap((letter) => letter.codes) : node.word;
  const load = () => {
    replaceWord(spell(codes));
    if (isState && word.columns[0].state !== number) Object.assign(word, routeTo(number));
    setStep(isState ? 0 : word.columns.findIndex((column) => column.class === number));
  };
  const arrow = (index) => {
    const [, target, dk, label] = edges[index];
    return jump(name, target, [make("code", "", label), ` → ${target}`, dk ? make("small", "", ` k${dk > 0 ? "+" : "−"}${Math.abs(dk)}`) : ""]);
  };
  const rows = [
    !isState && ["Residue", [matrix(number), node.facts.map(([key, value]) => `${key} = ${value}`).join(", ")]],
    codes && [isState ? "A shortest word to it" : "A word through it", button(typeset(codes), load, spell(codes) || "I")],
    related.length > 0 && [
      isState ? "Classes of what can follow" : "States that it can follow",
      some(related, MOST_LISTED, (each) => jump(otherName, each, isState ? [make("small", "", `${each} `), matrix(each)] : `${each}`)),
    ],
    at(0).length > 0 && ["Arrows out", some(at(0), MOST_LISTED, arrow)],
  ].filter(Boolean);
  const traits = [!number && "the start", isState && node.accepting && "accepts", ...(isState ? node.facts : []).map((each) => each.join(" "))].filter(Boolean).join(", ");
  const details = pane.section.querySelector(".details");
  details.append(
    make("h3", "", `${isState ? "State" : "Class"} ${number} `, make("small", "", traits)),
    make("dl", "", rows.flatMap(([term, value]) => [make("dt", "", term), make("dd", "", value)])),
  );
  details.scrollIntoView({ block: "nearest" });
}

// The keys

function onKey(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (key === "Escape") return choose("dfa", null);
  if (!notation || target.matches("select")) return;
  const bar = target.closest("[role=toolbar]");
  const steps = target === input
    ? { ArrowUp: step + 1, ArrowDown: step - 1 }
    : { ArrowLeft: step + 1, ArrowRight: step - 1, Home: Infinity, End: 0 };
  if (bar && (key === "ArrowLeft" || key === "ArrowRight")) {
    target[key === "ArrowLeft" ? "previousElementSibling" : "nextElementSibling"]?.focus();
  } else if (key in steps) setStep(steps[key]);
  else if (key === "/" && target !== input) input.focus();
  else if (key === "Enter" && target === input) byId("tape").focus();
  else return;
  event.preventDefault();
}

function undo() {
  if (replaced.length) return setWord(replaced.pop());
  if (!word) return setWord(input.value.slice(0, -1));
  const { codes, rejection } = word;
  const lastCut = Object.keys(tables.declared).length
    ? codes.length - (word.columns[1]?.codes.length ?? 0)
    : codes.slice(0, -1).findLastIndex(isCostly) + 1;
  setWord(spell(codes.slice(0, rejection?.found === undefined ? lastCut : rejection.position)));
}

byId("builder").hidden = !notation;
for (const name of ["dfa", "residues"].filter((each) => tables[each])) {
  panes[name] = new Pane(byId(name), tables[name], (number) => choose(name, number));
}
document.onkeydown = onKey;
if (notation) {
  input.oninput = () => {
    replaced = [];
    setWord(input.value);
  };
  byId("undo").onclick = undo;
  byId("clear").onclick = () => replaceWord("");
  byId("leftward").onclick = () => setStep(step + 1);
  byId("rightward").onclick = () => setStep(step - 1);
  window.onhashchange = recall;
  recall();
}
