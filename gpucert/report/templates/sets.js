// The table of victim sets. Only one page of rows is ever in the document, so any number opens quickly.
// Names reach the page through textContent alone.
const ROWS_PER_PAGE = 25;
const NAMES_ON_SHOW = 8;

const byId = (id) => document.getElementById(id);
const { names, fields, outcomes: packed, frontiers, sets } = JSON.parse(byId("results").textContent);
const outcomes = packed.map((values) => Object.fromEntries(fields.map((field, at) => [field, values[at]])));
const headings = [...document.querySelectorAll("#browser th")];

// A row is an index into `sets`, where a set is its outcome's index and then its names' indices.
const outcomeOf = (row) => outcomes[sets[row][0]];
const namesOf = (row) => sets[row].slice(1).map((name) => names[name]);
const view = { key: "lower", descending: false, sorted: [], found: [], page: 0, chosen: null };

function sortValue(row, key) {
  const outcome = outcomeOf(row);
  if (key === "position") return row;
  if (key === "nodes") return namesOf(row).map(inNumericOrder).join("\0");
  if (key === "frontier") return frontiers[outcome.frontier].length;
  return outcome[key] ?? -1;
}

function inNumericOrder(name) {
  return /^\d+$/.test(name) ? name.padStart(20, "0") : name.toLowerCase();
}

function sort() {
  const values = sets.map((_, row) => sortValue(row, view.key));
  const sign = view.descending ? -1 : 1;
  const order = (a, b) => sign * ((values[a] > values[b]) - (values[a] < values[b]));
  view.sorted = sets.map((_, row) => row).sort(order);
  for (const heading of headings) {
    const direction = view.descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", heading.dataset.key === view.key ? direction : "none");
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
  const hasVerdict = ({ verdict, plain }) =>
    wanted === "overruled" ? verdict !== "abstain" && verdict !== plain : !wanted || verdict === wanted;
  view.found = view.sorted.filter((row) => hasVerdict(outcomeOf(row)) && holdsAll(row));
  turnTo(0);
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

const number = (value) => value?.toLocaleString("en") ?? "-";
const chips = (texts) => texts.flatMap((text) => [element("bdi", "name", text), " "]);

// Filled when opened, as a set can hold a whole community.
function folded(summary, texts) {
  const details = element("details", "");
  details.append(element("summary", "", summary));
  const fill = () => chips(texts).forEach((chip) => details.append(chip));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

function cell(row, key) {
  const outcome = outcomeOf(row);
  if (key === "position") return element("td", "number", number(row + 1));
  if (key === "plain") return element("td", "", outcome.plain);
  if (key === "verdict") return element("td", outcome.verdict, outcome.verdict);
  if (key === "lower") return element("td", "number", outcome.bound);
  if (key !== "nodes" && key !== "frontier") return element("td", "number", number(outcome[key]));
  const list = element("td", key === "frontier" ? "mixes" : "");
  if (key === "nodes") {
    const rest = namesOf(row);
    list.append(...chips(rest.splice(0, NAMES_ON_SHOW)));
    if (rest.length) list.append(folded(`and ${number(rest.length)} more`, rest));
  } else {
    const mixes = frontiers[outcome.frontier].map(([added, deleted]) => `+${added} −${deleted}`);
    list.append(...(mixes.length > 1 ? [folded(`${mixes.length} mixes`, mixes)] : chips(mixes)));
  }
  return list;
}

function line(row) {
  const line = element("tr", row === view.chosen ? "chosen" : "");
  line.append(...headings.map((heading) => cell(row, heading.dataset.key)));
  if (byId("drawing")) {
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
  for (const node of document.querySelectorAll("#drawing .node")) {
    node.classList.toggle("chosen", members.has(node.querySelector("title").textContent));
  }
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
    view.descending = heading.dataset.key === view.key && !view.descending;
    view.key = heading.dataset.key;
    sort();
  });
}
byId("search").addEventListener("input", filter);
byId("verdict").addEventListener("change", filter);
byId("previous").addEventListener("click", () => turnTo(view.page - 1));
byId("next").addEventListener("click", () => turnTo(view.page + 1));
sort();
byId("browser").hidden = false;
