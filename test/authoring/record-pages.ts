/** Pages whose data a test changes between the recording and the press. */
export const data = { rows: [], delayMs: 0, save: "Save" };

const html = (body) => (_request, response) =>
  response.writeHead(200, { "Content-Type": "text/html" }).end(`<!doctype html><link rel="icon" href="data:,">
<script>const report = (value) => navigator.sendBeacon("/report", JSON.stringify(value))</script>${body()}`);

const LAYOUTS = {
  table: (rows) =>
    `<table>${rows.map(([name, note], at) => `<tr id="r${at}"><td>${name}</td><td>${note}</td><td>${button(at)}</td></tr>`).join("")}</table>`,
  orders: (rows) =>
    `<table><tr><th>Supplier<th>Item<th>${rows.map(([name], at) => `<tr><td>Acme<td>${name}<td>${button(at)}`).join("")}</table>`,
  cards: (rows) =>
    `<div>${rows.map(([name, note], at) => `<div class="card css-${random()}"><span class="badge">Open</span> <span>${name}</span> <span>${note}</span> ${button(at)}</div>`).join("")}</div>`,
};
const random = () => Math.random().toString(36).slice(2, 7) + 1;
const button = (at) =>
  `<button id="b-${random()}" data-testid="approve-${at}" onclick="approve(${at})">Approve</button>`;

const list = (layout) =>
  html(
    () => `<main></main><p role="status"></p><script>
const rows = ${JSON.stringify(data.rows)};
setTimeout(() => (document.querySelector("main").innerHTML = ${JSON.stringify(LAYOUTS[layout](data.rows))}), ${data.delayMs});
function approve(at) {
  report(rows[at][0]);
  document.querySelector("p").textContent = "Approved as PO-" + Date.now() + " on Dec " + rows.length;
}</script>`,
  );

export const PAGES = {
  "/tags": html(
    () => `<input id="by-key" aria-label="Tags" onkeydown="if (event.key === ',') return end(this)">
<input id="by-text" aria-label="Labels" oninput="if (this.value.endsWith(',')) end(this)"><script>
function end(field) {
  const request = new XMLHttpRequest();
  request.open("POST", "/report", false);
  request.send(JSON.stringify(field.value.replace(",", "")));
  field.value = "";
  return false;
}</script>`,
  ),
  "/": "Home",
  "/table": list("table"),
  "/orders": list("orders"),
  "/cards": list("cards"),
  "/editor": html(
    () => `<button data-testid="primary" id="primary" onclick="report(this.textContent)">${data.save}</button>
<button onclick="report('Keep')">Keep</button> <i><button></button><button onclick="report('bare')"></button></i>`,
  ),
  "/form": `<style>nav ul { display: none; position: absolute; margin: 0; background: white } nav li:hover ul { display: block }</style>
<nav><li style="width: 90px"><span>Reports</span><ul><li><a href="#" onclick="report('spend')">Spend</a></li></ul></li></nav>
<form onsubmit="event.preventDefault(); report([...new FormData(this)].map(([, value]) => value.name ?? value));
  setTimeout(() => (out.innerHTML = '<h2>Order placed</h2>'), 400)">
<label>Title <input name="title" value="Old"></label> <label>Notes <textarea name="notes"></textarea></label>
<label>Team <select name="team"><option>IT<option>Legal</select></label>
<label><input type="checkbox" name="urgent"> Urgent</label>
<input type="file" name="quote" hidden><button type="button" onclick="form.quote.click()">Attach</button>
<button>Order</button></form><div id="out"></div>
<button onclick="report(confirm('Sure?'))">Withdraw</button> <b ondblclick="report('twice')">Rename</b>
<button onclick="window.open('/popup')">Sign</button>`,
  "/popup": `<h1>Signature</h1><button onclick="report('signed'); this.outerHTML = '<p role=alert>Signed</p>'">Agree</button>`,
  "/frames": html(
    () => `<style>iframe { position: absolute; top: 0; border: 0 }</style><iframe title="Near" src="/inner?near" style="left: 0"></iframe>
<script>document.write('<iframe title="Far" style="left: 300px" src="//localhost:' + location.port + '/inner?far"></iframe>')</script>`,
  ),
  "/inner": `<body style="margin: 0"><button style="width: 99px; height: 99px" onclick="report(location.search)">Pay</button>
<script>report("ready")</script>`,
  "/secrets": `<label>User <input id="a"></label><label>Key <input id="b" type="password"></label>
<button onclick="b.type = 'text'">Show</button><input id="c" autocomplete="one-time-code"><label>Project code <input id="d"></label>
<button onclick="document.body.insertAdjacentHTML('beforeend', '<p role=status>Hello ' + b.value + '</p>')">Go</button>`,
};
