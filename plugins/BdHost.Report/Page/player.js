const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10];

/** Plays and scrubs the frames of a plot. It starts at the last frame, as a still picture does. */
class Player {
  constructor(plot) {
    this.plot = plot;
    this.times = plot.figure.frames.map(frame => frame.time);
    this.button = html("button", { type: "button", click: () => this.toggle() }, "Play");
    this.slider = html("input", { type: "range", min: 0, max: this.times.length - 1, "aria-label": "Time" });
    this.slider.addEventListener("input", () => this.scrub());
    this.clock = html("output", { "aria-live": "off" });
    this.speed = this.speedChoice();
    this.node = html("div", { class: "player" }, this.button, this.slider, this.clock, this.speed);
    this.showTime(this.times.length - 1);
    plot.card.addEventListener("keydown", event => {
      if (event.key !== " " || ![plot.stage, this.slider].includes(event.target)) return;
      event.preventDefault();
      this.toggle();
    });
  }

  /** Real time at first, unless the run would be over at once or take minutes. */
  speedChoice() {
    const span = this.times.at(-1) - this.times[0];
    const first = span >= 1 && span <= 60 ? 1 : Number((span / 10).toPrecision(1));
    const speeds = [...new Set([...SPEEDS, first])].sort((a, b) => a - b);
    const options = speeds.map(speed => new Option(`${showNumber(speed)}×`, speed, false, speed === first));
    return html("select", { "aria-label": "Speed" }, options);
  }

  /** Takes up the frames of the plot's new figure. */
  follow(index) {
    this.times = this.plot.figure.frames.map(frame => frame.time);
    this.slider.max = this.times.length - 1;
    this.showTime(index);
  }

  showTime(index) {
    this.slider.value = index;
    this.clock.value = `t = ${showNumber(this.times[index], 4)}`;
    this.slider.setAttribute("aria-valuetext", this.clock.value);
  }

  seek(index) {
    this.showTime(index);
    this.plot.showFrame(index);
  }

  scrub() {
    this.pause();
    this.seek(this.slider.valueAsNumber);
  }

  toggle() {
    if (this.request) this.pause();
    else this.play();
  }

  pause() {
    cancelAnimationFrame(this.request);
    this.request = null;
    this.button.textContent = "Play";
  }

  play() {
    let time = this.times[this.slider.valueAsNumber % (this.times.length - 1)];
    let before;
    const advance = now => {
      // A page that was hidden or busy goes on from where it was.
      time += Math.min(now - (before ?? now), 250) / 1000 * this.speed.value;
      before = now;
      this.seek(firstAbove(this.times, time) - 1);
      if (time >= this.times.at(-1)) this.pause();
      else this.request = requestAnimationFrame(advance);
    };
    this.button.textContent = "Pause";
    this.request = requestAnimationFrame(advance);
  }
}
