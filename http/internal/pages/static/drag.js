// Dragging by mouse, pen or finger alike. A press that does not move stays a click.

import { element } from "./dom.js";

const leastMove = 6; // pixels
const scrollZone = 60;

// draggable lets what matches a selector be dragged. begin is given the dragged element, and returns {name, targets, places, drop}:
// the name to show, the elements to highlight as targets, all elements that accept a drop (by default the targets), and what a drop does.
export function draggable(selector, begin) {
  document.addEventListener("pointerdown", (down) => {
    const source = down.target.closest(selector);
    if (!source || down.button) return;
    const held = new AbortController();
    const on = (type, handle, options) => document.addEventListener(type, handle, { signal: held.signal, ...options });
    let drag, ghost, at, scrolling;
    const over = () => (drag.places ?? drag.targets).find((target) => target.contains(document.elementFromPoint(at.clientX, at.clientY)));

    function follow() {
      Object.assign(ghost.style, { left: `${at.clientX}px`, top: `${at.clientY}px` });
      const target = over();
      drag.targets.forEach((other) => other.classList.toggle("over", other === target));
      const floor = document.getElementById("tray").getBoundingClientRect().top;
      if (at.clientY < scrollZone) scrollBy(0, -12);
      else if (at.clientY > floor - scrollZone / 2 && at.clientY < floor) scrollBy(0, 12);
      scrolling = requestAnimationFrame(follow);
    }

    function end(target) {
      held.abort();
      if (!drag) return;
      cancelAnimationFrame(scrolling);
      ghost.remove();
      [source, ...drag.targets].forEach((e) => e.classList.remove("dragged", "takes", "over"));
      // Letting go makes a click, which must not count as a press. One from the keyboard has no detail, and does count.
      document.addEventListener("click", (click) => click.detail && click.stopPropagation(), { capture: true, signal: AbortSignal.timeout(50) });
      if (target) drag.drop(target);
    }

    on("pointermove", (move) => {
      at = move;
      if (drag || Math.hypot(at.clientX - down.clientX, at.clientY - down.clientY) < leastMove) return;
      drag = begin(source);
      document.body.append((ghost = element("div", { className: "ghost" }, drag.name)));
      source.classList.add("dragged");
      drag.targets.forEach((target) => target.classList.add("takes"));
      follow();
    });
    on("pointerup", (up) => ((at = up), end(drag && over())));
    on("pointercancel", () => end());
    on("keydown", ({ key }) => key === "Escape" && end());
  });
}
