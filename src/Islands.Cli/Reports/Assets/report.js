// Sorts, filters and copies the tables of points, and links the front's table to its plots.
// The listeners are on the document, since the dashboard replaces cards.
(() => {
  const rowsOf = points => [...points.querySelector("tbody").rows];
  const titlesOf = points => [...points.querySelectorAll("th")].map(title => title.textContent.trim());
  const textOf = cell => cell.title || cell.textContent.trim();
  const numberOf = text => (text === "" ? NaN : Number(text));
  const tell = (points, news) => { points.querySelector("output").textContent = news; };
  const comparisons = {
    "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b,
    "=": (a, b) => a === b, "==": (a, b) => a === b, "!=": (a, b) => a !== b,
  };

  // Numbers come first, then words, then empty cells, in either direction.
  function sort(points, title) {
    const sign = title.ariaSort === "ascending" ? -1 : 1;
    for (const other of points.querySelectorAll("th")) other.ariaSort = null;
    title.ariaSort = sign > 0 ? "ascending" : "descending";
    const keyed = rowsOf(points).map(row => ({ row, text: textOf(row.cells[title.cellIndex]) }));
    const kind = text => (text === "" ? 2 : Number.isNaN(numberOf(text)) ? 1 : 0);
    keyed.sort((a, b) => kind(a.text) - kind(b.text) || sign * (kind(a.text) ? a.text.localeCompare(b.text) : a.text - b.text));
    points.querySelector("tbody").append(...keyed.map(entry => entry.row));
  }

  // A term compares a column with a value, or is text to look for.
  function testOf(term, titles) {
    const [, name, operator, wanted] = term.match(/^(.+?)\s*(<=|>=|!=|==|<|>|=)\s*(.*)$/) ?? [];
    if (!name) return row => [...row.cells].some(cell => cell.textContent.toLowerCase().includes(term.toLowerCase()));
    const column = titles.lastIndexOf(name);
    if (column < 0) throw new Error(`No column is named ${name}.`);
    if (wanted === "") return () => true;
    const read = Number.isNaN(numberOf(wanted)) ? text => text : numberOf;
    return row => comparisons[operator](read(textOf(row.cells[column])), read(wanted));
  }

  function filter(points, text) {
    const rows = rowsOf(points);
    try {
      const tests = text.split(",").map(term => term.trim()).filter(Boolean).map(term => testOf(term, titlesOf(points)));
      for (const row of rows) row.hidden = !tests.every(test => test(row));
      tell(points, tests.length ? `${rows.filter(row => !row.hidden).length} of ${rows.length} rows` : "");
    } catch (fault) {
      tell(points, fault.message);
    }
    const shown = rows.filter(row => !row.hidden);
    if (points.closest("#designs")) draw("kept", shown.length < rows.length ? shown : null);
  }

  // A notebook's frame may not use navigator.clipboard, but it may answer a copy event.
  function copy(points, which) {
    const rows = rowsOf(points).filter(row => (which === "picked" ? row.classList.contains("picked") : !row.hidden));
    const lines = [titlesOf(points), ...rows.map(row => [...row.cells].map(textOf))].map(cells => cells.join("\t") + "\n");
    const fill = event => {
      event.clipboardData.setData("text/plain", lines.join(""));
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    tell(points, isCopied ? `Copied ${rows.length} ${rows.length === 1 ? "row" : "rows"}` : "The browser refused to copy.");
  }

  // For each row of the table, the corners of its dot or line, in thousandths of the plot.
  const shapesOf = plot => plot.dataset.shapes.split(";").map(shape => shape.split(",").map(at => at.split(" ").map(Number)));

  function draw(ink, rows) {
    for (const plot of document.querySelectorAll("[data-shapes]")) {
      plot.querySelector(`path.${ink}`)?.remove();
      if (!rows) continue;
      const shapes = shapesOf(plot);
      const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
      path.setAttribute("class", shapes[0].length === 1 ? `${ink} dot` : ink);
      path.setAttribute("d", rows.map(row => `M${shapes[row.dataset.row].join(" ")}l0 0`).join(""));
      const canvas = plot.querySelector("svg svg");
      canvas.insertBefore(path, canvas.querySelector("path.picked"));
    }
  }

  function pick(row) {
    const points = row.closest(".points");
    points.querySelector("tr.picked")?.classList.remove("picked");
    row.classList.add("picked");
    points.querySelector("[data-copy=picked]").disabled = false;
    if (points.closest("#designs")) draw("picked", [row]);
  }

  function pickNearest(plot, event) {
    const box = plot.querySelector("svg").getBoundingClientRect();
    const [x, y] = [1000 * (event.clientX - box.left) / box.width, 1000 * (event.clientY - box.top) / box.height];
    const distances = shapesOf(plot).map(shape => {
      if (shape.length === 1) return Math.hypot((shape[0][0] - x) * box.width, (shape[0][1] - y) * box.height);
      const next = Math.max(1, shape.findIndex((corner, k) => corner[0] >= x || k === shape.length - 1));
      const [[x0, y0], [x1, y1]] = [shape[next - 1], shape[next]];
      return Math.abs(y0 + (y1 - y0) * Math.min(1, Math.max(0, (x - x0) / (x1 - x0))) - y);
    });
    const points = document.querySelector("#designs .points");
    const [row] = rowsOf(points).filter(each => !each.hidden).sort((a, b) => distances[a.dataset.row] - distances[b.dataset.row]);
    if (!row) return;
    pick(row);
    const frame = points.querySelector(".scroll");
    frame.scrollTop = row.offsetTop - frame.clientHeight / 2;
  }

  document.addEventListener("input", ({ target }) => filter(target.closest(".points"), target.value));
  document.addEventListener("click", event => {
    const within = selector => event.target.closest(selector);
    if (within("[data-shapes]")) pickNearest(within("[data-shapes]"), event);
    else if (within("[data-copy]")) copy(within(".points"), within("[data-copy]").dataset.copy);
    else if (within(".points th")) sort(within(".points"), within("th"));
    else if (within("[data-row]")) pick(within("[data-row]"));
  });
})();
