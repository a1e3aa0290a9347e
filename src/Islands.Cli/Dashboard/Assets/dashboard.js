// Fetches this page again every second, and replaces the cards that have changed.
const main = document.querySelector("main");
const link = document.getElementById("link");
const sources = new WeakMap([...main.children].map(card => [card, card.outerHTML]));
let tag = "";
let heard = new Date();

function tell(state, notice) {
  link.dataset.state = state;
  link.textContent = notice;
  link.hidden = !notice;
  document.body.classList.toggle("stale", state === "stale" || state === "lost");
}

// What the reader has unfolded or scrolled stays so.
function replace(old, card) {
  const pairs = selector => [...card.querySelectorAll(selector)].map((part, i) => [part, old.querySelectorAll(selector)[i]]);
  for (const [part, before] of pairs("details")) part.open = before?.open;
  const scrolled = pairs(".scroll").map(([part, before]) => [part, before?.scrollLeft ?? 0]);
  old.replaceWith(card);
  for (const [part, left] of scrolled) part.scrollLeft = left;
}

function show(page) {
  const cards = [...page.querySelector("main").children];
  for (const old of [...main.children]) {
    if (!cards.some(card => card.id === old.id)) old.remove();
  }

  cards.forEach((card, place) => {
    const old = main.children[place];
    sources.set(card, card.outerHTML);
    if (old?.id !== card.id) main.insertBefore(card, old ?? null);
    else if (sources.get(old) !== sources.get(card)) replace(old, card);
  });
  document.title = page.title;
  const news = page.getElementById("link");
  tell(news.dataset.state, news.textContent);
}

async function poll() {
  try {
    const answer = await fetch(location.pathname, { headers: { "If-None-Match": tag }, signal: AbortSignal.timeout(15000) });
    if (answer.status !== 304) {
      if (!answer.ok) throw new Error(answer.statusText);
      show(new DOMParser().parseFromString(await answer.text(), "text/html"));
      tag = answer.headers.get("ETag");
    }
    heard = new Date();
  } catch {
    tag = "";
    if (link.dataset.state !== "ended") tell("lost", `Connection lost. This is the state at ${heard.toLocaleTimeString()}. Still trying.`);
  }
}

tell(link.dataset.state, link.textContent);
(async () => {
  for (;;) {
    await new Promise(resolve => setTimeout(resolve, 1000));
    await poll();
  }
})();
