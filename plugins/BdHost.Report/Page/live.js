// While a slider is dragged, a run this young is let finish, or no picture would ever come. An older one is cancelled.
const PATIENCE_MS = 100;

// A run that takes longer than this dims the plots, to show that they are out of date.
const SLOW_MS = 400;

// Server and page are several times slower on their first runs, so a quick model is run for a moment before any slider moves.
const REHEARSALS = 20;
const MOST_REHEARSING_MS = 1000;

/** Reads JSON, or JSON followed by numbers as Reply.cs packs them. */
async function readReply(response) {
  if (response.headers.get("Content-Type") === "application/json") return response.json();
  const bytes = await response.arrayBuffer();
  const [lengthSize, numberSize] = [Int32Array.BYTES_PER_ELEMENT, Float64Array.BYTES_PER_ELEMENT];
  const json = new Uint8Array(bytes, lengthSize, new Int32Array(bytes, 0, 1)[0]);
  const numbers = new Float64Array(bytes, Math.ceil((lengthSize + json.length) / numberSize) * numberSize);
  return { ...JSON.parse(new TextDecoder().decode(json)), numbers };
}

/** The page of "bdhost serve". LiveSite.cs lists what it asks the server for. */
class LivePage {
  constructor({ fileName, stem, formats }) {
    this.stem = stem;
    this.id = crypto.getRandomValues(new Uint32Array(1))[0];
    this.serial = 0;
    this.errors = { file: [], run: [] };
    const howToAddParams = /\.(bds|py)$/i.test(fileName)
      ? "Write K = param(2) for a slider."
      : "For a slider, serve a script that has K = param(2) and then loads this file.";
    this.panel = new ParamPanel(() => this.change(), howToAddParams);
    this.gallery = new Gallery(part("figures"));
    this.diagram = new Diagram(part("diagram"), () => this.run());
    this.addControls(formats);
    followTheme(() => this.gallery.rebuild());
    addEventListener("pagehide", () => this.cancel());
    this.followModel();
  }

  addControls(formats) {
    const button = (id, label, click) => html("button", { type: "button", id, click }, label);
    this.format = html("select", { id: "format", "aria-label": "Format" }, formats.map(name => new Option(name)));
    document.body.classList.add("live");
    part("problems").before(html("aside", { class: "card" },
      html("div", { class: "bar" }, html("h3", {}, "Params"), button("reset", "Reset", () => this.panel.reset())),
      this.panel.node,
      html("div", { class: "actions" },
        button("pin", "Pin this run", () => this.pin()),
        button("copy", "Copy as --set", () => this.copy()),
        html("span", {}, button("download", "Download", () => this.download()), this.format)),
      html("p", { id: "said", class: "hint", role: "status" })));
    part("problems").after(html("div", { id: "mistakes" }));
    part("diagram").querySelector(".hint").prepend("Click a wire to plot it. ");
  }

  /** The server answers each request when the model's files have changed. */
  async followModel() {
    try {
      for (let known = 0; ;) {
        const revision = await (await fetch(`model/${known}`)).json();
        if (revision.number !== known) this.adopt(revision);
        known = revision.number;
      }
    } catch (fault) {
      if (!(fault instanceof TypeError)) throw fault;
      document.body.classList.add("stopped");
      this.showErrors("file", [{ text: "bdhost serve has stopped. Start it again, and open the address that it prints." }]);
    }
  }

  adopt({ errors, diagram, params, otherParams }) {
    if (diagram && (!errors.length || !this.hasModel)) {
      this.hasModel = true;
      this.panel.fill(params, otherParams);
      this.diagram.show(diagram);
      this.run().then(() => this.rehearsal ??= this.rehearse());
    }
    this.showErrors("file", errors);
  }

  change() {
    const waited = performance.now() - this.sentAt;
    if (!this.isRunning || waited >= PATIENCE_MS) this.run();
    else this.due ??= setTimeout(() => this.run(), PATIENCE_MS - waited);
  }

  order(values) {
    const probes = [...this.diagram.probes];
    return { method: "POST", body: JSON.stringify({ page: this.id, serial: this.serial, values, probes }) };
  }

  /** Nobody waits for the run of a page that has gone. */
  cancel() {
    this.serial++;
    this.isRunning = false;
    navigator.sendBeacon("cancel", this.order({}).body);
  }

  /** Gives every param, as it stands, so that the server also builds the model again if a move would make it. */
  async rehearse() {
    const end = performance.now() + MOST_REHEARSING_MS;
    for (let i = 0; i < REHEARSALS && this.panel.sliders.length && !this.errors.run.length && !this.isRunning; i++) {
      const lastTook = performance.now() - this.sentAt;
      if (performance.now() + lastTook > end) return;
      await this.run(this.panel.allValues);
    }
  }

  async run(values = this.panel.values) {
    clearTimeout(this.due);
    const serial = ++this.serial;
    Object.assign(this, { due: null, isRunning: true, sentAt: performance.now() });
    this.dimming ??= setTimeout(() => part("figures").classList.add("stale"), SLOW_MS);
    const reply = await fetch("run", this.order(values)).then(readReply).catch(() => ({}));
    if (serial !== this.serial) return;
    this.isRunning = false;
    clearTimeout(this.dimming);
    this.dimming = null;
    part("figures").classList.remove("stale");
    if (this.due) this.run();
    if (reply.plots) {
      this.shownValues = reply.values;
      this.panel.follow({ given: Object.keys(values), values: reply.values });
      showRun(reply.run);
      this.diagram.showRun(reply.diagramOfRun);
      this.gallery.show(unpackFigures(reply.plots, reply.numbers), this.diagram.probes);
    }
    if (reply.plots || reply.errors) this.showErrors("run", reply.errors ?? []);
  }

  showErrors(kind, errors) {
    this.errors[kind] = errors;
    const stays = this.shownValues ? " The last good result stays." : "";
    const lines = problems => problems.map(({ text, source }) => source ? [text, html("code", {}, source)] : text);
    part("mistakes").replaceChildren();
    showProblems(part("mistakes"), "error", `The model cannot be loaded.${stays}`, lines(this.errors.file));
    showProblems(part("mistakes"), "error", `The run failed.${stays}`, lines(this.errors.run));
    this.diagram.blame([...this.errors.file, ...this.errors.run]);
  }

  pin() {
    this.isPinned = !this.isPinned && Boolean(this.shownValues);
    part("pin").textContent = this.isPinned ? "Unpin" : "Pin this run";
    this.panel.showPinned(this.isPinned ? this.shownValues : null);
    this.gallery.pin(this.isPinned);
  }

  async copy() {
    const options = this.panel.options;
    const isCopied = await navigator.clipboard.writeText(options).then(() => true, () => false);
    this.say(isCopied ? "Copied: " : "", html("code", {}, options));
  }

  async download() {
    const format = this.format.value;
    const response = await fetch(`results/${format}`, this.order(this.panel.values));
    if (!response.ok) return this.say((await response.json()).errors[0].text);
    const link = html("a", { href: URL.createObjectURL(await response.blob()), download: `${this.stem}.${format}` });
    link.click();
    URL.revokeObjectURL(link.href);
  }

  say(...words) {
    part("said").replaceChildren(...words);
  }
}

new LivePage(JSON.parse(part("data").textContent));
