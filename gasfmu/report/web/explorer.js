// Joins the map, the search, the slider and the curves of what is chosen.
"use strict";

const byId = id => document.getElementById(id);
const map = new NetworkMap(byId("map"));
const slider = byId("time"), layerChoice = byId("layer"), search = byId("search"), matches = byId("matches");
const [pressure] = run.nodes.quantities, [flow] = run.elements.quantities;
const signals = {
  names: run.signals.map(x => x.name), kinds: run.signals.map(() => "FMU output"), notes: [],
  quantities: run.signals.map((x, i) => ({ ...x, title: x.name, columns: { [i]: x.column } })),
};
const things = [run.nodes, run.elements, run.sites, signals].flatMap(group => group.names.map((name, index) => ({ group, index, name })));
const thingCalled = new Map(things.map(thing => [thing.name, thing]));
const nameOf = ({ group, index }) => group.names[index];
const row = () => Number(slider.value);
const measured = (quantity, value) => `${formatNumber(value / quantity.scale)} ${quantity.unit}`;
const quantitiesOf = ({ group, index }) => group.quantities.filter(x => x.columns[index] >= 0);
const valueOf = (quantity, index) => curves.value(quantity.columns[index], row());
let chosen = [], removers = [];

// What the map can be coloured by. Each layer keeps one scale over the whole run.
const layers = (() => {
  if (!curves) return [];
  const extent = ({ columns }) => columns.reduce(
    ([low, high], i) => [Math.min(low, curves.low[i]), Math.max(high, curves.high[i])], [Infinity, -Infinity]);
  const found = run.nodes.quantities.filter(x => !x.unmapped)
    .map(x => ({ ...x, on: "nodes", range: extent(x), at: i => valueOf(x, i) }));
  if (flow.columns.length) {
    const range = [0, Math.max(...extent(flow).map(Math.abs))];
    found.splice(1, 0, { ...flow, on: "elements", range, at: i => Math.abs(valueOf(flow, i)) });
  }
  if (timed) found.push({ ...found[0], title: "Lowest pressure of the run", at: i => curves.low[pressure.columns[i]] });
  return found;
})();

function colourMap() {
  const layer = layers[layerChoice.selectedIndex], [low, high] = layer.range, time = curves.times[row()];
  const largest = layers.find(x => x.on === "elements")?.range[1] || 1;
  map.look = {
    [layer.on]: layer.columns.map((_, i) => high > low ? (layer.at(i) - low) / (high - low) : 0.5),
    flows: flow.columns.map((_, i) => valueOf(flow, i) / largest),
    carried: layer.tracked,
    // A span with no end lasts to the end of the run.
    shut: run.elements.shut.map(spans => spans && spans.some(([begin, end]) => begin <= time && time < (end ?? Infinity))),
  };
  map.draw();
  const size = Math.max(Math.abs(low), Math.abs(high)) / layer.scale;
  byId("low").textContent = formatNumber(low / layer.scale, size, 4);
  byId("high").textContent = `${formatNumber(high / layer.scale, size, 4)} ${layer.unit}`;
}

function showTime() {
  byId("now").textContent = clock.text(curves.times[row()]);
  timeAxis.mark(curves.times[row()]);
  colourMap();
  showValues();
}

function link(name) {
  const thing = thingCalled.get(name);
  return make("button", { className: "link", onclick: event => goTo(thing, event) }, name);
}

function showValues() {
  byId("chosen").replaceChildren(...chosen.map((thing, i) => {
    const { group, index } = thing, ends = group.ends?.[index].map(node => link(run.nodes.names[node]));
    const title = make("h3", {}, nameOf(thing));
    title.style.borderColor = COLOURS[i % 8];
    const lines = quantitiesOf(thing).map(x => {
      if (x.words) return make("div", {}, `${x.title}: `, make("b", {}, x.words[Math.round(valueOf(x, index))]));
      const range = [curves.low, curves.high].map(ends => ends[x.columns[index]] / x.scale);
      const size = Math.max(...range.map(Math.abs));
      const [now, low, high] = [valueOf(x, index) / x.scale, ...range].map(value => formatNumber(value, size));
      return make("div", {}, `${x.title}: `, make("b", {}, `${now} ${x.unit}`), timed ? ` (${low} to ${high})` : "");
    });
    const about = make("small", {}, group.kinds[index], ...(ends ? [" from ", ends[0], " to ", ends[1]] : []), group.notes[index] ? `, ${group.notes[index]}` : "");
    return make("div", {}, title, about, ...lines);
  }));
}

function showCurves() {
  for (const remove of removers.splice(0)) remove();
  byId("curves").replaceChildren();
  if (!timed) return;
  // An element alone also shows the pressures at its ends.
  const ends = chosen.length === 1 && chosen[0].group.ends?.[chosen[0].index].map(index => ({ group: run.nodes, index }));
  const charts = new Map();
  const add = (thing, quantity) => charts.set(quantity, [...charts.get(quantity) ?? [], thing]);
  for (const thing of chosen) for (const quantity of quantitiesOf(thing)) if (!quantity.words) add(thing, quantity);
  for (const thing of ends || []) add(thing, pressure);
  for (const [quantity, shown] of charts) {
    const columns = shown.map(({ index }) => quantity.columns[index]);
    if (quantity.unmapped && columns.every(i => !curves.low[i] && !curves.high[i])) continue;
    // A bound far from the curve would flatten it.
    const isNear = (level, i) => {
      const [low, high] = [curves.low[columns[i]], curves.high[columns[i]]];
      return level != null && level > 2 * low - high && level < 2 * high - low;
    };
    const limits = shown.flatMap(({ index }, i) => (quantity.bounds ?? []).map(side => [i, side[index]]).filter(([, x]) => isNear(x, i)));
    removers.push(drawChart(byId("curves"), {
      title: quantity.unit ? `${quantity.title} (${quantity.unit})` : quantity.title,
      curves: shown.map((thing, i) => [nameOf(thing), columns[i]]), scale: quantity.scale, limits, height: 165,
    }));
  }
}

function choose(thing, { shiftKey } = {}) {
  const others = chosen.filter(other => nameOf(other) !== nameOf(thing));
  chosen = !shiftKey ? [thing] : others.length < chosen.length ? others : [...others.slice(-7), thing];
  map.chosen = chosen.filter(({ group }) => group !== signals);
  map.draw();
  showValues();
  showCurves();
}

function goTo(thing, event) {
  choose(thing, event);
  if (thing.group !== signals) map.reveal(thing);
  matches.hidden = true;
  if (byId("explorer").getBoundingClientRect().top < 0) byId("explorer").scrollIntoView();
}

// Letter case and accents do not count, and a name that begins with the text comes first.
function found(text) {
  const fold = x => x.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase(), wanted = fold(text.trim());
  const rank = thing => (thing.name !== text) + (thing.folded !== wanted) + !thing.folded.startsWith(wanted);
  const hits = wanted ? things.filter(thing => (thing.folded ??= fold(thing.name)).includes(wanted)) : [];
  return hits.sort((a, b) => rank(a) - rank(b)).slice(0, 12);
}

search.addEventListener("input", () => {
  const items = found(search.value).map(thing =>
    make("button", { onclick: event => goTo(thing, event) }, thing.name, " ", make("small", {}, thing.group.kinds[thing.index])));
  matches.replaceChildren(...items.length ? items : [make("small", {}, "No such name")]);
  matches.hidden = !search.value.trim();
});
search.parentElement.addEventListener("keydown", event => {
  const [best] = found(search.value), places = [search, ...matches.querySelectorAll("button")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) event.preventDefault(), places[places.indexOf(event.target) + step]?.focus();
  if (event.key === "Enter" && event.target === search && best) goTo(best, event);
  if (event.key === "Escape") matches.hidden = true;
});
document.addEventListener("click", event => matches.hidden ||= !search.parentElement.contains(event.target));

map.onPick = choose;
map.onHover = (thing, event) => {
  const tip = byId("tip");
  tip.hidden = !thing;
  map.canvas.style.cursor = thing ? "pointer" : "grab";
  if (!thing) return;
  const layer = layers[layerChoice.selectedIndex], own = thing.group === run.nodes && layer?.on === "nodes";
  const [quantity] = own ? [layer] : quantitiesOf(thing);
  tip.textContent = nameOf(thing) + (quantity ? `: ${measured(quantity, own ? layer.at(thing.index) : valueOf(quantity, thing.index))}` : "");
  tip.style.translate = `${Math.min(event.offsetX + 12, map.width - tip.offsetWidth)}px ${event.offsetY + 14}px`;
};
byId("closer").onclick = () => map.zoom(1.6);
byId("further").onclick = () => map.zoom(1 / 1.6);
byId("fit").onclick = () => map.fit();

const present = new Set([...run.nodes.kinds, ...run.elements.kinds, ...run.sites.kinds]);
const key = [["supply", "■"], ["injection", "▲"], ["load", "▼"], ["junction", "●"]].map(([kind, sign]) => [kind, sign, MUTED]);
key.push(...Object.entries({ ...SYMBOLS, ...SITES }).map(([kind, [colour, corners]]) => [kind, corners > 4 ? "●" : "◆", colour]));
if (run.elements.shut.length) present.add("shut"), key.push(["shut", "┅", INK]);
if (run.nodes.violators.length) present.add("violation"), key.push(["violation", "◯", ALARM]);
byId("key").append(...key.filter(([kind]) => present.has(kind)).map(([kind, sign, colour]) =>
  make("span", {}, make("b", { style: `color: ${colour}` }, sign), ` ${kind}`)));

for (const cell of document.querySelectorAll("td.text:first-child"))
  if (thingCalled.has(cell.textContent)) cell.replaceChildren(link(cell.textContent));

if (curves) {
  byId("ramp").style.background = `linear-gradient(to right, ${SHADES.map(x => `rgb(${x})`)})`;
  layerChoice.append(...layers.map(layer => make("option", {}, layer.title)));
  layerChoice.onchange = colourMap;
  slider.oninput = showTime;
  slider.max = curves.times.length - 1;
  timeAxis.onPick = time => { slider.value = curves.rowNear(time); showTime(); };
  timeAxis.onZoom = () => byId("whole").hidden = !timeAxis.window;
  byId("whole").onclick = () => timeAxis.zoom(null);
  let player = 0;
  const pause = () => { clearInterval(player); player = 0; byId("play").textContent = "Play"; };
  byId("play").onclick = () => {
    if (player) return pause();
    byId("play").textContent = "Pause";
    if (row() === curves.times.length - 1) slider.value = 0;
    player = setInterval(() => {
      slider.value = row() + Math.ceil(curves.times.length / 250);
      showTime();
      if (row() === curves.times.length - 1) pause();
    }, 60);
  };
  // The page opens on the worst node at its lowest pressure, and shows a blend where one moves.
  layerChoice.selectedIndex = Math.max(layers.findIndex(x => x.tracked && x.range[1] - x.range[0] > 1e-6 * x.scale), 0);
  const index = run.nodes.violators[0] ?? run.nodes.lowest, [times, values] = curves.curve(pressure.columns[index]);
  timeAxis.onPick(times[values.indexOf(Math.min(...values))]);
  choose({ group: run.nodes, index });
}
byId("playing").hidden = !timed;
byId("colouring").hidden = !curves;
