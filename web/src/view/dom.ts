// Text reaches the page only through text nodes, so nothing in an input can become markup.

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Type;
}

/** `tag` may end in classes, as in `p.hint`. */
export function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const [name, ...classes] = tag.split('.');
  const node = document.createElement(name);
  node.classList.add(...classes);
  node.append(...children);
  return node;
}

type Drawing = (width: number) => Node | Node[];

const drawings = new WeakMap<Element, { drawing: Drawing; width: number }>();

// Drawing changes heights, which an observer must not do in its own callback.
const resizes = new ResizeObserver((changes) =>
  requestAnimationFrame(() => {
    for (const { target } of changes) {
      const last = drawings.get(target);
      if (last && last.width !== target.clientWidth) draw(target, last.drawing);
    }
  }),
);

/** Fills a box with a drawing of its width, now and whenever the width changes. */
export function draw(box: Element, drawing: Drawing): void {
  const width = box.clientWidth;
  drawings.set(box, { drawing, width });
  resizes.observe(box);
  if (width > 0) box.replaceChildren(...[drawing(width)].flat());
}

/** Makes a change without moving whatever holds the focused element, such as a grid whose point is being dragged. */
export function holdingStill(change: () => void): void {
  const anchor = document.activeElement?.parentElement;
  const top = (): number => anchor?.getBoundingClientRect().top ?? 0;
  const before = top();
  change();
  scrollBy(0, top() - before);
}

/** What all the page's own plots share. */
export const PLOT_STYLE = { fontSize: '12px', fontFamily: 'inherit', color: 'var(--quiet)', overflow: 'visible' };
