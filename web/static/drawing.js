// The drawing page. `corrections` is the whole of the person's work, and the server says what each mark comes to.
import { forget, keep, kept, newSlot } from "./kept.js";
import { Viewer, picture } from "./viewer.js";

const $ = (selector, within = document) => within.querySelector(selector);
const start = $("#start"), words = start.dataset, editor = $("#editor");
const viewer = new Viewer($("#viewer"), tapped);
let drawing, corrections, waitingCorrections, rows = [], selected = -1, history = [], asked = 0;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function complain(message) {
  Object.assign($("#problem"), { textContent: message, hidden: !message });
  if (message) $("#problem").scrollIntoView({ block: "nearest" });
}

function post(path, fields, onSent) {
  const body = new FormData(), request = new XMLHttpRequest();
  for (const [name, value] of Object.entries(fields)) if (value) body.append(name, value);
  request.open("POST", `${start.getAttribute("action")}/${path}?lang=${document.documentElement.lang}`);
  request.responseType = "blob";
  if (onSent) request.upload.onprogress = (event) => onSent(event.loaded / event.total);
  return new Promise((resolve, reject) => {
    request.onerror = () => reject(new Error(words.offline));
    request.onload = async () => {
      if (request.status === 200) return resolve(request);
      const said = await asJson(request).catch(() => null);
      reject(new Error(said?.error.message ?? (request.status === 413 ? words.tooLarge : words.offline)));
    };
    request.send(body);
  });
}

const asJson = async (request) => JSON.parse(await request.response.text());
const asFile = () => new File([JSON.stringify(corrections)], "corrections.json");
const viewOf = (item) => drawing.views.find((view) => view.number === item.page);
const needsPerson = (row) => row.status !== "ok";

async function busy(work) {
  const bar = $("#busy progress"), text = $("#busy span"), began = Date.now();
  let sent = 0;
  const show = () => {
    text.textContent = sent < 1 ? words.sending : `${words.reading} ${Math.round((Date.now() - began) / 1000)}`;
    if (sent < 1) bar.value = sent;
    else bar.removeAttribute("value");
  };
  const timer = setInterval(show, 500);
  show();
  complain("");
  $("#busy").hidden = false;
  start.inert = true;
  await work((share) => (sent = share)).catch((error) => complain(error.message));
  clearInterval(timer);
  $("#busy").hidden = true;
  start.inert = false;
}

async function open(files, text) {
  const file = files.find((each) => !/\.json$/i.test(each.name));
  waitingCorrections = files.find((each) => /\.json$/i.test(each.name)) ?? waitingCorrections;
  if (file?.size > words.limitMb * 1e6) return complain(words.tooLarge);
  if (!file && !text && /"sha256": ?"\w/.test(await waitingCorrections?.text())) return complain(words.needsFile);
  const saved = text ? null : waitingCorrections, pages = $("#pages").value;
  waitingCorrections = null;
  await busy(async (onSent) => {
    const { corrections: found, ...read } = await asJson(await post("read", { file, text, pages, corrections: saved }, onSent));
    await forget();
    newSlot();
    await show({ ...read, file, pages }, found);
  });
}

async function show(read, found) {
  const address = (view) => URL.createObjectURL(new Blob([Uint8Array.from(atob(view.data), (char) => char.charCodeAt(0))], { type: view.type }));
  drawing = { ...read, views: read.views.map((view) => ({ ...view, address: view.type === "image/jpeg" ? address(view) : `data:${view.type};base64,${view.data}` })) };
  corrections = found;
  $("#title").value = corrections.title;
  $("#page").replaceChildren(...drawing.views.map((view) => new Option(view.number)));
  $("#page").hidden = drawing.views.length < 2;
  $("#figure").hidden = $("#hint").hidden = !drawing.views.length;
  $("[data-save=annotated]").hidden = !drawing.file;
  $("#notices").replaceChildren(...drawing.notices.map((text) => element("li", {}, text)));
  await refresh();
  start.hidden = true;
  $("#work").hidden = false;
}

async function refresh() {
  const turn = ++asked;
  await keep(drawing, corrections);
  const answered = await asJson(await post("rows", { corrections: asFile() }));
  if (turn !== asked) return;
  if (answered.some((row) => row.several)) { // one text held several marks
    corrections.marks = corrections.marks.flatMap((mark, at) => answered[at].several?.map(({ text, read_as }) => ({ ...mark, text, read_as })) ?? mark);
    return refresh();
  }
  rows = answered;
  render();
}

// Until the answer comes the rows are out of date, so they take no taps.
async function change(edit, next = selected) {
  history.push(structuredClone(corrections.marks));
  edit(corrections.marks);
  selected = next;
  complain("");
  $("#work").inert = true;
  await refresh().catch((error) => {
    corrections.marks = history.pop();
    complain(error.message);
  });
  $("#work").inert = false;
  const open = $("#rows .open .choices button");
  (open ?? $("#rows .selected .number") ?? $("[data-save=sheet]")).focus({ preventScroll: !open });
}

function crop(svg, item) {
  const view = item.box && viewOf(item);
  svg.toggleAttribute("hidden", !view);
  if (!view) return;
  const [x0, y0, x1, y1] = item.box, margin = (item.candidates?.length ? 0.9 : 0.3) * Math.min(x1 - x0, y1 - y0);
  svg.setAttribute("viewBox", `${x0 - margin} ${y0 - margin} ${x1 - x0 + 2 * margin} ${y1 - y0 + 2 * margin}`);
  svg.replaceChildren(picture(view));
}

function looksOf(row, at) {
  return [needsPerson(row) && "open", row.is_size && "size", row.contradiction && "contradiction", at === selected && "selected"].filter(Boolean).join(" ");
}

function choicesOf(mark, row, at) {
  const button = (values, ...label) => element("button", { type: "button", onclick: () => change(() => Object.assign(mark, values), at) }, ...label);
  if (mark.candidates?.length) return mark.candidates.map((text) => button({ text, candidates: [], ocr: false }, text));
  return row.choices.map((choice) => {
    const made = button({ read_as: choice.read_as, remarks: [] }, element("b", {}, choice.label), ` ${choice.new ?? ""}`);
    made.setAttribute("aria-pressed", !needsPerson(row) && choice.new === row.new);
    return made;
  });
}

function rowOf(row, at) {
  const mark = corrections.marks[at], item = $("#row").content.firstElementChild.cloneNode(true);
  const fill = (selector, lines) => $(selector, item).replaceChildren(...lines.map((line) => element("div", {}, line)));
  const choices = choicesOf(mark, row, at);
  Object.assign(item, { className: looksOf(row, at), id: `row-${at}` });
  $(".number", item).textContent = at + 1;
  $(".drawn", item).textContent = mark.text;
  crop($(".crop", item), mark);
  $(".choices", item).append(...choices);
  if (!needsPerson(row) || !choices.length) {
    fill(".sizes", row.sizes);
    fill(".new", row.new ? [`→ ${row.new}`] : []);
    fill(".changes", [[...row.changes, ...row.evidence].join(" · ")]);
    fill(".warnings", row.warnings);
    fill(".remarks", row.remarks);
  }
  item.onclick = (event) => event.target.closest("[data-edit], [data-remove], .choices button") || select(at);
  $("[data-edit]", item).onclick = () => retype(mark, at);
  $("[data-remove]", item).onclick = () => change((marks) => marks.splice(at, 1), -1);
  return item;
}

function drawBalloons() {
  const view = viewOf({ page: Number($("#page").value) });
  if (view) viewer.draw(view, corrections.marks, drawing.labels, rows.map(looksOf));
}

function render() {
  const urgency = (item) => [".open", ".contradiction", ".size", "li"].findIndex((look) => item.matches(look));
  const open = rows.filter(needsPerson).length, state = $("#state");
  $("#rows").replaceChildren(...rows.map(rowOf).sort((one, two) => urgency(one) - urgency(two)));
  state.textContent = open ? `${state.dataset.open} ${open}` : rows.length ? state.dataset.done : "";
  $("#rest").hidden = !rows.some((row) => onlyChoice(row, "shaft") || onlyChoice(row, "hole"));
  $("#undo").disabled = !history.length;
  drawBalloons();
}

function onlyChoice(row, trait) {
  const fitting = row.status === "ambiguous" ? row.choices.filter((choice) => choice.traits.includes(trait)) : [];
  return fitting.length === 1 && fitting[0];
}

function select(at) {
  const mark = corrections.marks[at];
  selected = at;
  rows.forEach((row, index) => ($(`#row-${index}`).className = looksOf(row, index)));
  if (viewOf(mark)) $("#page").value = mark.page;
  drawBalloons();
  if (mark.box && viewOf(mark)) viewer.bringIn(mark.box);
  $(`#row-${at}`).scrollIntoView({ block: "nearest" });
}

function retype(mark, at = corrections.marks.length) {
  crop($(".crop", editor), mark);
  $("#q").value = mark.text;
  editor.returnValue = "";
  editor.onclose = () => {
    const typed = { ...mark, text: $("#q").value.trim(), read_as: "", candidates: [], ocr: false, remarks: [] };
    if (editor.returnValue && typed.text) change((marks) => (marks[at] = typed), at);
  };
  editor.showModal();
  $("#q").focus();
}

function tapped({ mark, label, point: [x, y] }) {
  if (mark) return select(Number(mark));
  if (label) return retype(drawing.labels[label]);
  const reach = Math.max(...viewer.view.size) / 60;
  retype({ text: "", page: viewer.view.number, box: [x - reach, y - reach / 1.5, x + reach, y + reach / 1.5] });
}

function download(blob, name) {
  const stem = drawing.file?.name.replace(/\.[^.]*$/, "") ?? "drawing";
  element("a", { href: URL.createObjectURL(blob), download: `${stem}_${name}` }).click();
}

async function save(button) {
  const path = button.dataset.save, file = path.startsWith("table") ? null : drawing.file;
  button.disabled = true;
  try {
    const request = await post(path, { file, pages: drawing.pages, corrections: asFile() });
    download(request.response, request.getResponseHeader("Content-Disposition").match(/filename="?([\w.]+)/)[1]);
  } catch (error) {
    complain(error.message);
  }
  button.disabled = false;
}

for (const input of start.querySelectorAll("[type=file]")) input.onchange = () => open([...input.files]).then(() => (input.value = ""));
start.onsubmit = (event) => {
  event.preventDefault();
  if ($("#typed").value.trim()) open([], $("#typed").value);
  else $("#typed").focus();
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (!start.hidden && !start.inert) open([...event.dataTransfer.files]);
};
for (const button of document.querySelectorAll("[data-zoom]")) button.onclick = () => viewer.zoom(Number(button.dataset.zoom));
for (const button of document.querySelectorAll("[data-save]")) button.onclick = () => save(button);
for (const button of document.querySelectorAll("[data-rest]")) {
  button.onclick = () => change((marks) => rows.forEach((row, at) => (marks[at].read_as = onlyChoice(row, button.dataset.rest).read_as ?? marks[at].read_as)));
}
$("#page").onchange = drawBalloons;
$("#add").onclick = () => retype({ text: "" });
$("#keep").onclick = () => download(asFile(), "corrections.json");
$("#title").oninput = () => keep(drawing, Object.assign(corrections, { title: $("#title").value }));
$("#undo").onclick = () => {
  corrections.marks = history.pop();
  selected = -1;
  refresh().catch((error) => complain(error.message));
};
$("#again").onclick = async () => {
  if (!confirm($("#again").dataset.ask)) return;
  await forget();
  location.reload();
};

const [keptDrawing, keptCorrections] = await kept();
if (keptDrawing && keptCorrections) await show(keptDrawing, keptCorrections).catch((error) => complain(error.message));
