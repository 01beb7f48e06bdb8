// Routes wires around blocks that are already in place. Each wire takes the cheapest path over a grid, found by A* (Hart,
// Nilsson and Raphael, 1968), from any point of the net that it belongs to.

const GRID = 10;
const MAZE_BORDER = 6 * GRID;
const LABEL_MARGIN = 3;

// Ports are not quite where the author's editor had them, so a wire this near to the author's route counts as on it.
const ROUTE_LEEWAY = 3 * GRID;
const MOST_CELLS = 200000;

// Headings are numbered, so that the opposite of h is (h + 2) % 4, and h % 2 is its axis: 0 level, 1 upright.
const HEADINGS = [[1, 0], [0, 1], [-1, 0], [0, -1]];

// For one step of the grid. Nothing is forbidden outright, so that every wire finds some way.
const STEP_COST = { onAuthorsRoute: 1, plain: 4, besideBlock: 3, bend: 30, crossing: 16, label: 60, overlap: 400, block: 1000 };

const toGrid = length => Math.round(length / GRID) * GRID;
const headingNumber = ([right, down]) => HEADINGS.findIndex(heading => heading[0] === right && heading[1] === down);
const opposite = heading => (heading + 2) % 4;

class Maze {
  static boundsOf(nodes) {
    const left = toGrid(smallest(nodes, node => node.x - node.reach.left) - MAZE_BORDER);
    const top = toGrid(smallest(nodes, node => node.y - node.reach.above) - MAZE_BORDER);
    const columns = Math.ceil((largest(nodes, node => node.x + node.reach.right) + MAZE_BORDER - left) / GRID);
    const rows = Math.ceil((largest(nodes, node => node.y + node.reach.below) + MAZE_BORDER - top) / GRID);
    return { left, top, columns, rows };
  }

  static canHold(nodes) {
    const { columns, rows } = Maze.boundsOf(nodes);
    return columns * rows <= MOST_CELLS;
  }

  constructor(nodes) {
    Object.assign(this, Maze.boundsOf(nodes));
    this.tolls = new Uint16Array(this.columns * this.rows);

    // For each axis, the net that runs along it through a cell.
    this.owners = [0, 1].map(() => new Array(this.tolls.length).fill(null));
    for (const node of nodes) {
      this.addToll(node, bodyBox(node), 1.5 * GRID, STEP_COST.besideBlock);
      this.addToll(node, bodyBox(node), GRID / 2, STEP_COST.block);
      this.addToll(node, captionBox(node), LABEL_MARGIN, STEP_COST.label);
      for (const box of signalBoxes(node)) this.addToll(node, box, 1, STEP_COST.label);
    }
  }

  cellAt([x, y]) {
    const column = clamp(Math.round((x - this.left) / GRID), 0, this.columns - 1);
    return clamp(Math.round((y - this.top) / GRID), 0, this.rows - 1) * this.columns + column;
  }

  pointOf(cell) {
    return [this.left + cell % this.columns * GRID, this.top + Math.floor(cell / this.columns) * GRID];
  }

  /** The next cell, or -1 beyond the edge. */
  neighbour(cell, heading) {
    const column = cell % this.columns + HEADINGS[heading][0];
    const row = Math.floor(cell / this.columns) + HEADINGS[heading][1];
    return column >= 0 && column < this.columns && row >= 0 && row < this.rows ? row * this.columns + column : -1;
  }

  addToll(node, { left, right, top, bottom }, margin, toll) {
    const first = edge => Math.ceil((edge - margin) / GRID) * GRID;
    for (let x = first(left); x <= right + margin; x += GRID) {
      for (let y = first(top); y <= bottom + margin; y += GRID) this.tolls[this.cellAt([node.x + x, node.y + y])] += toll;
    }
  }

  /** A wire keeps straight for a short way outside each port. Reserves that way for the net, and returns its outermost cell. */
  reserveApproach(net, node, port, outward, length) {
    const [right, down] = HEADINGS[outward];
    let cell = this.cellAt([node.x + port.x, node.y + port.y]);
    const distance = ([x, y]) => (x - node.x - port.x) * right + (y - node.y - port.y) * down;
    while (distance(this.pointOf(cell)) < length) {
      for (const owners of this.owners) owners[cell] = net;
      cell = this.neighbour(cell, outward);
    }
    this.owners[outward % 2][cell] = net;
    return cell;
  }

  routeAll(nets) {
    const plans = nets.filter(net => net.targets.length).map(net => this.plan(net));
    for (const plan of plans.sort((a, b) => a.goals.at(-1).distance - b.goals.at(-1).distance)) this.routeNet(plan);
  }

  /** Where a net starts and ends on the grid, with its nearest target first. */
  plan(net) {
    const { source } = net;
    const heading = headingNumber([facing(source), 0]);
    const start = { heading, cell: this.reserveApproach(net, source, outletOf(source, net.output), heading, GRID - 2) };
    const goals = net.targets.map(target => {
      const inlet = target.node.inlets[target.input];
      const arrival = headingNumber(inlet.heading);
      const cell = this.reserveApproach(net, target.node, inlet, opposite(arrival), ARROW_LENGTH + 2);
      return { ...target, cell, heading: arrival, distance: this.stepsBetween(start.cell, cell) };
    });
    return { net, start, goals: goals.sort((a, b) => a.distance - b.distance) };
  }

  stepsBetween(a, b) {
    const across = Math.abs(a % this.columns - b % this.columns);
    return across + Math.abs(Math.floor(a / this.columns) - Math.floor(b / this.columns));
  }

  routeNet({ net, start, goals }) {
    // For each cell of the net, the headings in which its wires leave that cell.
    const ways = new Map();
    const addWay = (cell, heading) => {
      ways.set(cell, (ways.get(cell) ?? new Set()).add(heading));
      this.owners[heading % 2][cell] = net;
    };
    const outlet = outletOf(net.source, net.output);
    net.lines.push([[net.source.x + outlet.x, net.source.y + outlet.y], this.pointOf(start.cell)]);
    addWay(start.cell, opposite(start.heading));

    for (const goal of goals) {
      const path = this.search(net, start, [...ways.keys()], goal);
      const corners = [path[0].cell];
      for (let i = 1; i < path.length; i++) {
        addWay(path[i - 1].cell, path[i].heading);
        addWay(path[i].cell, opposite(path[i].heading));
        if (path[i].heading !== path[i + 1]?.heading) corners.push(path[i].cell);
      }
      addWay(goal.cell, goal.heading);
      net.lines.push([...corners.map(cell => this.pointOf(cell)), addArrow(net, goal.node, goal.input)]);
    }
    for (const [cell, headings] of ways) {
      if (headings.size > 2) addDot(net, ...this.pointOf(cell));
    }
  }

  /** The cells of the author's route: the level stretches on both sides of each of its points, and the upright ones between. */
  authorsCells(start, goal) {
    const cells = new Set();
    const points = [start.cell, ...goal.route.map(point => this.cellAt(point)), goal.cell].map(cell => this.pointOf(cell));
    for (let i = 1; i < points.length - 1; i++) {
      const [x, y] = points[i];
      for (const [otherX, otherY] of [points[i - 1], points[i + 1]]) {
        const end = otherX === x ? [x, otherY] : [otherX, y];
        const heading = headingNumber([Math.sign(end[0] - x), Math.sign(end[1] - y)]);
        const last = this.cellAt(end);
        for (let cell = this.cellAt([x, y]); cell !== last; cell = this.neighbour(cell, heading)) {
          const [atX, atY] = this.pointOf(cell);
          for (let aside = -ROUTE_LEEWAY; aside <= ROUTE_LEEWAY; aside += GRID) {
            cells.add(this.cellAt(heading % 2 ? [atX + aside, atY] : [atX, atY + aside]));
          }
        }
      }
    }
    return cells;
  }

  costOfEntering(cell, heading, net, authorsCells) {
    const isTaken = axis => (this.owners[axis][cell] ?? net) !== net;
    const meeting = isTaken(heading % 2) ? STEP_COST.overlap : isTaken(1 - heading % 2) ? STEP_COST.crossing : 0;
    return (authorsCells.has(cell) ? STEP_COST.onAuthorsRoute : STEP_COST.plain) + this.tolls[cell] + meeting;
  }

  /** The cheapest path from the net's cells to a goal, as a list of {cell, heading}. */
  search(net, start, netCells, goal) {
    const authorsCells = this.authorsCells(start, goal);
    const leastStep = authorsCells.size ? STEP_COST.onAuthorsRoute : STEP_COST.plain;
    const turning = (from, to) => from === to ? 0 : from === opposite(to) ? STEP_COST.overlap : STEP_COST.bend;
    const cheapest = new Int32Array(4 * this.tolls.length).fill(2 ** 31 - 1);

    // Costs are small whole numbers, so the queue is a list of steps for each estimate of the total (Dial, 1969).
    const queue = [];
    const offer = (cell, heading, costSoFar, previous) => {
      const cost = costSoFar + (cell === goal.cell ? turning(heading, goal.heading) : 0);
      if (cost >= cheapest[4 * cell + heading]) return;
      cheapest[4 * cell + heading] = cost;
      (queue[cost + leastStep * this.stepsBetween(cell, goal.cell)] ??= []).push({ cell, heading, cost, previous });
    };
    for (const cell of netCells) {
      for (const heading of netCells.length > 1 ? HEADINGS.keys() : [start.heading]) offer(cell, heading, 0, null);
    }

    for (let estimate = 0; ; estimate++) {
      while (queue[estimate]?.length) {
        const step = queue[estimate].pop();
        if (step.cell === goal.cell) return pathTo(step);
        if (step.cost > cheapest[4 * step.cell + step.heading]) continue;
        for (const heading of HEADINGS.keys()) {
          const cell = this.neighbour(step.cell, heading);
          if (cell < 0) continue;
          const cost = turning(step.heading, heading) + this.costOfEntering(cell, heading, net, authorsCells);
          offer(cell, heading, step.cost + cost, step);
        }
      }
    }
  }
}

function pathTo(lastStep) {
  const path = [];
  for (let step = lastStep; step; step = step.previous) path.push(step);
  return path.reverse();
}
