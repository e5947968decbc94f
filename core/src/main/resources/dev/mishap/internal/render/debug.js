"use strict";
const root = document.documentElement;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
root.classList.add("script");

function remembered(theme) {
  try {
    if (theme) localStorage.setItem("mishap-theme", theme);
    return localStorage.getItem("mishap-theme");
  } catch (storageIsBlocked) {
    return theme;
  }
}

if (remembered()) root.dataset.theme = remembered();
byId("theme").addEventListener("click", () => {
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = remembered(dark ? "light" : "dark");
});

// A browser breaks a long name at any letter. This offers it the dots and slashes, and the capitals of a very long word.
const NAMES = ".type, .type b, .message, .where :is(h2, p, b), .frame b, .throwable > summary b, .root b, .incident b, .facts > code, .variables var, th";
for (const text of all(NAMES).flatMap((name) => [...name.childNodes]).filter((node) => node instanceof Text)) {
  const parts = text.data.split(/(?<=\w[./$])(?=\w)/).flatMap((word) => /\w{31}/.test(word) ? word.split(/(?<=[a-z_])(?=[A-Z])/) : word);
  text.replaceWith(...parts.flatMap((part, index) => index ? [document.createElement("wbr"), part] : part));
}

const frames = all(".frame");
let current = frames.find((frame) => frame.hasAttribute("aria-current"));

function select(frame) {
  if (!frame) return;
  current?.removeAttribute("aria-current");
  current = frame;
  frame.setAttribute("aria-current", "true");
  for (let fold = frame.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  all(".panel.selected").forEach((panel) => panel.classList.remove("selected"));
  const panel = byId(frame.hash.slice(1));
  panel.classList.add("selected");
  frame.focus();
  panel.scrollIntoView({ block: "nearest" });
  byId("said").textContent = panel.querySelector("mark")?.textContent ?? "No source";
}

function step(direction, libraryToo) {
  const wanted = (frame) => libraryToo || !frame.closest(".library:not([open])");
  const index = frames.indexOf(current);
  select((direction > 0 ? frames.slice(index + 1) : frames.slice(0, index).reverse()).find(wanted));
}

const firstFrame = (throwable) => throwable.querySelector(".frame.app") ?? throwable.querySelector(".frame");

function nextCause() {
  const throwables = all(".throwable").filter(firstFrame);
  const index = throwables.indexOf(current?.closest(".throwable"));
  if (throwables.length) select(firstFrame(throwables[(index + 1) % throwables.length]));
}

frames.forEach((frame) => frame.addEventListener("click", (event) => {
  event.preventDefault();
  select(frame);
}));
all(".throwable > summary").forEach((summary) => summary.addEventListener("click", (event) => {
  const frame = firstFrame(summary.parentElement);
  if (frame && !summary.parentElement.open) {
    event.preventDefault();
    select(frame);
  }
}));

const keys = {
  j: () => step(1), k: () => step(-1), J: () => step(1, true), K: () => step(-1, true), c: nextCause,
  e: () => document.querySelector(".panel.selected .where a")?.click(),
};
document.addEventListener("keydown", (event) => {
  const arrow = event.target.closest(".frame") && { ArrowDown: "j", ArrowUp: "k" }[event.key];
  const action = keys[arrow || event.key];
  if (action && !event.target.matches("input[type=search], select") && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
});

function fenced(id) {
  const text = byId(id)?.textContent;
  if (!text) return "";
  let fence = "```";
  while (text.includes(fence)) fence += "`";
  return `\n${fence}\n${text.trimEnd()}\n${fence}\n`;
}

const textOf = (kind) => byId(kind).textContent + (kind === "markdown" ? fenced("trace") + fenced("values") : "");

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch (notASecureContext) {
    document.addEventListener("copy", (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    }, { once: true });
    return document.execCommand("copy");
  }
}

all("[data-copy]").forEach((button) => {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    button.textContent = byId("said").textContent = (await copy(textOf(button.dataset.copy))) ? "Copied" : "Could not copy";
    setTimeout(() => { button.textContent = label; }, 1200);
  });
});

if (current) {
  const list = current.closest(".throwables");
  list.scrollTop = Math.max(0, current.offsetTop - list.clientHeight * 0.6);
}
