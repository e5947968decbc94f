"use strict";
// The debug page's script has run before this one, and has defined all, byId and keys.
keys["/"] = () => { byId("q").focus(); byId("q").select(); };

// Where there are no frames, the keys that step through them step through the rows.
if (!document.querySelector(".frame")) {
  const move = (direction) => {
    const rows = all(".row-link");
    const index = rows.findIndex((row) => (row.closest(".bug") ?? row).contains(document.activeElement));
    rows[Math.max(0, index + direction)]?.focus();
  };
  keys.j = () => move(1);
  keys.k = () => move(-1);
  keys.x = () => document.activeElement.closest(".bug")?.querySelector("input").click();
  if (document.querySelector(".row-link")) {
    document.querySelector("footer").insertAdjacentHTML("beforeend",
      " &nbsp; <kbd>j</kbd> <kbd>k</kbd> rows" + (byId("all") ? " &nbsp; <kbd>x</kbd> choose &nbsp; <kbd>r</kbd> resolve &nbsp; <kbd>m</kbd> mute" : ""));
  }
}

if (byId("all")) {
  const boxes = all("[name=bugs]");
  const total = byId("chosen").textContent;
  const update = () => {
    const chosen = boxes.filter((box) => box.checked).length;
    byId("chosen").textContent = chosen ? `${chosen} chosen` : total;
    byId("all").checked = chosen === boxes.length;
    byId("all").indeterminate = chosen > 0 && chosen < boxes.length;
    all(".bulk button").forEach((button) => { button.disabled = !chosen; });
  };
  byId("all").addEventListener("change", () => boxes.forEach((box) => { box.checked = byId("all").checked; }));
  byId("bugs").addEventListener("change", update);
  addEventListener("pageshow", update);
  keys.r = () => byId("resolve").click();
  keys.m = () => byId("mute").click();
}

// A pasted log entry may be longer than a URL can be, so only its ids are searched for.
byId("q").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  const ids = text.match(/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|\b[0-9a-f]{32}\b/gi);
  if (ids && text.length > byId("q").maxLength) {
    event.preventDefault();
    const own = text.match(/(?:urn:uuid:|\bincident\W{1,4})([0-9a-f-]{36})/i)?.[1];
    byId("q").value = [...new Set([own ?? ids[0], ...ids])].slice(0, 10).join(", ");
  }
});
