// SPDX-License-Identifier: GPL-2.0-only
// Highlights, hides, tooltips and sorting for report.html, which reads well without them.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const hidden = new Set();
const tip = Object.assign(document.createElement("div"), {id: "tip", hidden: true});

function onActivate(element, action) {
    element.tabIndex = 0;
    element.addEventListener("click", action);
    element.addEventListener("keydown", (event) => {
        if (event.key === "Enter" || event.key === " ") {
            event.preventDefault();
            action();
        }
    });
}

const listNames = (part) => [part.dataset.series, part.dataset.family];

function highlight(...names) {
    for (const part of all("[data-series]")) {
        part.classList.toggle("lit", listNames(part).some((name) => names.includes(name)) && !part.matches(".off"));
    }
    for (const plot of all("svg")) {
        plot.classList.toggle("focused", plot.querySelector(".lit") !== null);
    }
}

function toggle(name) {
    if (!hidden.delete(name)) {
        hidden.add(name);
    }
    for (const part of all("[data-series]")) {
        part.classList.toggle("off", listNames(part).some((each) => hidden.has(each)));
    }
    for (const entry of all("g[role=button]")) {
        entry.setAttribute("aria-pressed", !hidden.has(entry.dataset.series));
    }
    highlight(name);
}

function makeSwitch(element, name) {
    onActivate(element, () => toggle(name));
    element.addEventListener("focus", () => highlight(name));
    element.addEventListener("blur", () => highlight(null));
}

function showTip(texts, event) {
    tip.hidden = !texts.length;
    // Many marks get a line each, so that all fit on the screen.
    tip.textContent = texts.length > 4 ? texts.map((text) => text.replaceAll("\n", "; ")).join("\n") : texts.join("\n\n");
    tip.style.left = Math.max(0, Math.min(event.clientX + 12, document.documentElement.clientWidth - tip.offsetWidth)) + "px";
    tip.style.top = Math.max(0, event.clientY - tip.offsetHeight - 12) + "px";
}

// The nearest mark, and those that lie so close to it that they cannot be pointed at apart.
function findMarks(event) {
    const distance = (mark) => {
        const box = mark.getBoundingClientRect();
        return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    };
    const under = document.elementsFromPoint(event.clientX, event.clientY).filter((each) => each.matches(".mark"));
    const nearest = [...under].sort((a, b) => distance(a) - distance(b))[0];
    const gap = (mark, axis) => mark[axis].baseVal.value - nearest[axis].baseVal.value;
    return under.filter((mark) => Math.hypot(gap(mark, "cx"), gap(mark, "cy")) < 3).reverse();
}

function point(event) {
    const marks = findMarks(event);
    const owners = (marks.length ? marks : [event.target]).map((each) => each.closest("[data-series]"));
    showTip(marks.map((mark) => mark.dataset.tip), event);
    highlight(...owners.map((owner) => owner && owner.dataset.series));
}

function enlivenPlots() {
    // The browser's own tooltip would come on top of ours.
    for (const title of all(".mark > title")) {
        title.parentNode.dataset.tip = title.textContent;
        title.remove();
    }
    for (const curve of all("g[data-series]:not(.marks)")) {
        if (curve.querySelector("text")) {
            curve.setAttribute("role", "button");
            curve.setAttribute("aria-pressed", true);
            makeSwitch(curve, curve.dataset.series);
        }
    }
}

function linkRows() {
    const names = new Set(all("g[data-series]").map((curve) => curve.dataset.series));
    for (const row of all("table:not(.pairs) tbody tr:not(.group)")) {
        const cell = [...row.cells].find((each) => !each.matches(".number") && names.has(each.textContent));
        if (cell) {
            row.dataset.series = cell.textContent;
            makeSwitch(cell, row.dataset.series);
        }
    }
}

// A cell without a number goes last, whichever the direction.
function compareCells(a, b, direction) {
    const [x, y] = [a, b].map((cell) => Number(cell.dataset.value));
    if (isNaN(x) && isNaN(y)) {
        return direction * a.textContent.localeCompare(b.textContent, "en", {numeric: true});
    }
    return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : direction * (x - y);
}

function makeSortable(table) {
    const headers = all("thead th", table);
    const rows = all("tbody tr", table);
    headers.forEach((header, column) => onActivate(header, () => {
        const order = {null: "ascending", ascending: "descending"}[header.getAttribute("aria-sort")];
        headers.forEach((each) => each.removeAttribute("aria-sort"));
        table.classList.toggle("sorted", Boolean(order));
        if (!order) {
            table.tBodies[0].append(...rows);
            return;
        }
        header.setAttribute("aria-sort", order);
        table.tBodies[0].append(...rows.filter((row) => !row.matches(".group"))
            .sort((a, b) => compareCells(a.cells[column], b.cells[column], order === "ascending" ? 1 : -1)));
    }));
}

enlivenPlots();
linkRows();
all("table").forEach(makeSortable);
document.body.classList.add("live");
document.body.append(tip);
document.getElementById("hint").hidden = false;
document.addEventListener("pointermove", point);
document.addEventListener("pointerdown", point);
document.addEventListener("scroll", () => (tip.hidden = true));
