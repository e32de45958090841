// The table of sets. Only one page of rows is ever in the document, so any number opens quickly.
// Names reach the page through textContent alone.
const ROWS_PER_PAGE = 25;
const NAMES_ON_SHOW = 12;

const byId = (id) => document.getElementById(id);
const { names, outcomes, sets } = JSON.parse(byId("results").textContent);
const headings = [...document.querySelectorAll("#browser th")];
const dots = [...document.querySelectorAll(".drawing .node")];

// A row is an index into `sets`, where a set is its outcome's index and then its names' indices.
// An outcome's cell is a text, or a text and the number that it sorts by.
const outcomeOf = (row) => outcomes[sets[row][0]];
const namesOf = (row) => sets[row].slice(1).map((name) => names[name]);
const view = { by: null, descending: false, sorted: [], found: [], page: 0, chosen: null };

function sortValue(row, { key, cell }) {
  const outcome = outcomeOf(row);
  if (!key) return outcome.rank;
  if (key === "position") return row;
  if (key === "nodes") return namesOf(row).map(inNumericOrder).join("\0");
  if (key === "frontier") return outcome.mixes.length;
  const value = outcome.cells[cell];
  return Array.isArray(value) ? (value[1] ?? -1) : inNumericOrder(value);
}

function inNumericOrder(name) {
  return /^\d+$/.test(name) ? name.padStart(20, "0") : name.toLowerCase();
}

function sort() {
  const by = { ...view.by?.dataset };
  const values = sets.map((_, row) => sortValue(row, by));
  const sign = view.descending ? -1 : 1;
  const order = (a, b) => sign * ((values[a] > values[b]) - (values[a] < values[b]));
  view.sorted = sets.map((_, row) => row).sort(order);
  for (const heading of headings) {
    const direction = view.descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", heading === view.by ? direction : "none");
  }
  filter();
}

// Which names a term finds. A whole name finds that node alone, or "12" would bring up "112" as well.
function namesMatching(term) {
  if (names.includes(term)) return names.map((name) => name === term);
  const part = term.toLowerCase();
  return names.map((name) => name.toLowerCase().includes(part));
}

function filter() {
  const query = byId("search").value.trim();
  const terms = names.includes(query) ? [query] : query.split(",").map((term) => term.trim());
  const matches = terms.filter(Boolean).map(namesMatching);
  const holdsAll = (row) => matches.every((match) => sets[row].some((name, at) => at && match[name]));
  const wanted = byId("verdict").value;
  view.found = view.sorted.filter((row) => (!wanted || outcomeOf(row).kind === wanted) && holdsAll(row));
  turnTo(0);
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

const number = (value) => value?.toLocaleString("en") ?? "-";
const chips = (texts) => texts.flatMap((text) => [element("bdi", "name", text), " "]);

// Filled when opened, as a set can hold a whole community.
function folded(summary, content) {
  const details = element("details", "");
  details.append(element("summary", "", summary));
  details.addEventListener("toggle", () => content().forEach((part) => details.append(part)), { once: true });
  return details;
}

function reasons({ why, members }) {
  const table = element("table", "members");
  members?.forEach((texts, row) => {
    const cells = texts.map((text, at) => element(row ? "td" : "th", at > 1 ? "number" : "", text));
    table.insertRow().append(...cells);
  });
  return [element("p", "", why), table];
}

function cell(row, { key, cell }) {
  const outcome = outcomeOf(row);
  if (key === "position") return element("td", "number position", number(row + 1));
  if (cell) {
    const value = outcome.cells[cell];
    if (Array.isArray(value)) return element("td", "number", value[0]);
    return element("td", key === "verdict" ? `verdict ${outcome.kind}` : "", value);
  }
  const list = element("td", key === "frontier" ? "mixes" : "nodes");
  if (key === "nodes") {
    const rest = namesOf(row);
    list.append(...chips(rest.splice(0, NAMES_ON_SHOW)));
    if (rest.length) list.append(folded(`and ${number(rest.length)} more`, () => chips(rest)));
    if (outcome.why) list.append(folded("why", () => reasons(outcome)));
  } else {
    const mixes = outcome.mixes.map(([added, deleted]) => `+${added} −${deleted}`);
    list.append(...(mixes.length > 1 ? [folded(`${mixes.length} mixes`, () => chips(mixes))] : chips(mixes)));
  }
  return list;
}

function line(row) {
  const line = element("tr", row === view.chosen ? "chosen" : "");
  for (const heading of headings) {
    // On a phone a row wraps, so each cell shows its own heading.
    line.appendChild(cell(row, heading.dataset)).dataset.heading = heading.textContent;
  }
  if (dots.length) {
    line.tabIndex = 0;
    line.addEventListener("click", () => choose(row, line));
    line.addEventListener("keydown", (event) => event.key === "Enter" && choose(row, line));
  }
  return line;
}

function choose(row, line) {
  view.chosen = row === view.chosen ? null : row;
  document.querySelectorAll(".chosen").forEach((earlier) => earlier.classList.remove("chosen"));
  if (view.chosen === null) return;
  line.classList.add("chosen");
  const members = new Set(namesOf(row));
  for (const dot of dots) dot.classList.toggle("chosen", members.has(dot.dataset.name));
}

function turnTo(page) {
  view.page = page;
  const start = page * ROWS_PER_PAGE;
  const rows = view.found.slice(start, start + ROWS_PER_PAGE);
  const end = start + rows.length;
  document.querySelector("#browser tbody").replaceChildren(...rows.map(line));
  const range = `${number(start + 1)}–${number(end)} of ${number(view.found.length)}`;
  byId("shown").textContent = rows.length ? range : "No set matches.";
  byId("previous").disabled = page === 0;
  byId("next").disabled = end === view.found.length;
}

for (const heading of headings) {
  heading.addEventListener("click", () => {
    view.descending = heading === view.by && !view.descending;
    view.by = heading;
    sort();
  });
}
byId("search").addEventListener("input", filter);
byId("verdict").addEventListener("change", filter);
byId("previous").addEventListener("click", () => turnTo(view.page - 1));
byId("next").addEventListener("click", () => turnTo(view.page + 1));
sort();
byId("browser").hidden = false;
