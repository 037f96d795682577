/** An animation, unlike a style or an overlay, leaves nothing in the page. */
export function highlight(element: Element, ms: number): void {
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "smooth" });
  const ring = { outline: "3px solid rgb(37 99 235 / 90%)", outlineOffset: "2px" };
  const faded = { outline: "3px solid rgb(37 99 235 / 0%)", outlineOffset: "6px" };
  element.animate([faded, ring, ring, faded], ms);
}

export function scrollTo(element: Element, smooth: boolean): void {
  element.scrollIntoView({ block: "center", behavior: smooth ? "smooth" : "instant" });
}
