const SLIDER_STOPS = 400;

/** The least of 1, 2 or 5 times a power of ten that is not below a value. */
function roundedUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number(([1, 2, 5, 10].find(digit => digit * power >= value * (1 - 1e-12)) * power).toPrecision(1));
}

/** One number of a param. The slider reaches from zero to a few times the value; the field takes anything, and stretches it. */
class Slider {
  constructor(label, usual, isWhole, changed) {
    Object.assign(this, { usual, isWhole });
    this.range = html("input", { type: "range", "aria-label": `${label} slider` });
    this.field = html("input", { type: "text", inputmode: "decimal", "aria-label": label, spellcheck: "false" });
    this.pinned = html("span", { class: "pinned" });
    this.node = html("div", { class: "slider" }, html("span", { class: "name" }, label, this.pinned), this.field, this.range);
    this.range.addEventListener("input", () => {
      this.show(Number(this.range.valueAsNumber.toPrecision(12)));
      changed();
    });
    this.field.addEventListener("change", () => {
      const typed = this.field.value.trim() ? Number(this.field.value.replace("−", "-")) : NaN;
      if (!Number.isFinite(typed)) return this.field.setAttribute("aria-invalid", "true");
      if (typed < this.range.min || typed > this.range.max) this.set(typed);
      else this.show(this.range.value = typed);
      changed();
    });
    this.set(usual);
  }

  /** Takes a value, and ends that suit it. */
  set(value) {
    const ends = [this.usual, value].map(end => end && Math.sign(end) * roundedUp(Math.min(2.5 * Math.abs(end), LARGEST_VALUE)));
    const [low, high] = [Math.min(this.usual ? 0 : -1, ...ends), Math.max(this.usual ? 0 : 1, ...ends)];
    const step = roundedUp((high - low) / SLIDER_STOPS);
    Object.assign(this.range, { min: low, max: high, step: this.isWhole ? Math.max(1, step) : step });
    this.range.value = value;
    this.show(value);
  }

  show(value) {
    this.value = this.field.value = value;
    this.field.removeAttribute("aria-invalid");
    this.node.classList.toggle("moved", value !== this.usual);
  }
}

/** The sliders of all the params. */
class ParamPanel {
  constructor(changed, howToAddParams) {
    Object.assign(this, { changed, howToAddParams, params: [], ran: null, pinned: null });
    this.node = html("div", { id: "params" });
  }

  /** What was moved stays so, unless the file now gives that param another value. */
  fill(params, others) {
    const before = new Map(this.params.map(param => [param.name, param]));
    this.params = params.map(param => {
      const old = before.get(param.name);
      if (old && JSON.stringify({ ...old, sliders: undefined }) === JSON.stringify(param)) return old;
      // A whole number that shapes the diagram is most likely a count.
      const sliders = param.values.map((value, i) => new Slider(
        param.name + subscript(param, i), value, !param.isTunable && param.rank === 0 && Number.isInteger(value), this.changed));
      return { ...param, sliders };
    });
    const note = others.length ? `Only --set can change ${others.join(", ")}.`
      : params.length ? "" : `The model has no params. ${this.howToAddParams}`;
    this.node.replaceChildren(...this.sliders.map(slider => slider.node), html("p", { class: "hint" }, note));
    this.ran = null;
    this.showPinned(this.pinned);
  }

  /** Takes the values that a run had. A param that was left alone may have followed one that was moved, or be gone. */
  follow(ran) {
    this.ran = ran;
    const moved = this.moved;
    for (const { name, sliders } of this.params.filter(param => !moved.includes(param))) {
      // A param that the run was given may have been put back since, and that is no new default.
      if (ran.given.includes(name) || ran.values[name]?.length !== sliders.length) continue;
      sliders.forEach((slider, i) => slider.usual !== ran.values[name][i] && slider.set(slider.usual = ran.values[name][i]));
    }
  }

  get sliders() {
    return this.params.flatMap(param => param.sliders);
  }

  get moved() {
    return this.params.filter(param => param.sliders.some(slider => slider.value !== slider.usual));
  }

  get values() {
    return Object.fromEntries(this.moved.map(param => [param.name, numbersOf(param)]));
  }

  get allValues() {
    return Object.fromEntries(this.params.map(param => [param.name, numbersOf(param)]));
  }

  /** The options that give a run these values, quoted for any shell. */
  get options() {
    const quoted = text => /^[\w.=+-]+$/.test(text) ? text : `"${text}"`;
    const present = this.params.filter(param => !this.ran || Object.hasOwn(this.ran.values, param.name));
    return present.map(param => `--set ${quoted(`${param.name}=${spelled(param)}`)}`).join(" ");
  }

  reset() {
    for (const slider of this.sliders) slider.set(slider.usual);
    this.changed();
  }

  /** Notes beside each slider its value in a run; null removes the notes. */
  showPinned(values) {
    this.pinned = values;
    for (const { name, sliders } of this.params) {
      sliders.forEach((slider, i) => {
        const value = values?.[name]?.[i];
        slider.pinned.textContent = value === undefined ? "" : `pinned ${showNumber(value)}`;
      });
    }
  }
}

const numbersOf = param => param.sliders.map(slider => slider.value);
const subscript = ({ rank, columns }, i) => ["", `[${i}]`, `[${Math.floor(i / columns)}][${i % columns}]`][rank];

/** As a script would write it: to a script, a list and an array are different things. */
function spelled(param) {
  const [numbers, { rank, columns, isList }] = [numbersOf(param), param];
  if (rank === 0) return String(numbers[0]);
  const rows = Array.from({ length: numbers.length / columns }, (_, row) => numbers.slice(row * columns, (row + 1) * columns));
  const list = JSON.stringify(rank === 1 ? numbers : rows);
  return isList ? list : `np.array(${list})`;
}
