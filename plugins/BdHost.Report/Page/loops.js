// Decides how the loops of a diagram are drawn: which wires run backward, and which blocks lie on the way back, facing left.
// Blocks are known here by their positions in the list.

const MOST_STARTS = 30;

// People feed back the output of the plant. So a return path is priced by the last state before it branches off, and by how
// many blocks lie between. It should end at a junction, and there should be few of them.
const PRICE_OF_RETURN = { continuous: 1, discrete: 2, none: 5 };
const PRICE_OF_LATE_BRANCH = 0.1;
const PRICE_OF_ENDING_AT_NO_JUNCTION = 0.7;
const PRICE_OF_EACH_RETURN = 0.25;
const PRICE_OF_IGNORING_INPUTS = 1.5;

const hasState = block => block.kind === "continuous" || block.kind === "discrete";
const isWatched = block => block.outputs.some(output => output.watchedAs);

/** The wires at one end, "source" or "target", of each block. */
function wiresAt(end, blocks, wires) {
  const lists = blocks.map(() => []);
  for (const wire of wires) lists[wire[end]].push(wire);
  return lists;
}

/** Searches depth first from each root. Returns the wires that close loops, and an order in which the rest run forward. */
function breakLoops(roots, leaving) {
  const isOpen = new Map();
  const feedback = new Set();
  const finished = [];
  for (const root of roots) {
    if (isOpen.has(root)) continue;
    isOpen.set(root, true);
    const path = [{ block: root, next: 0 }];
    while (path.length) {
      const top = path.at(-1);
      const wire = leaving[top.block][top.next++];
      if (!wire) {
        isOpen.set(top.block, false);
        finished.push(path.pop().block);
      } else if (isOpen.get(wire.target)) {
        feedback.add(wire);
      } else if (!isOpen.has(wire.target)) {
        isOpen.set(wire.target, true);
        path.push({ block: wire.target, next: 0 });
      }
    }
  }
  return { feedback, order: finished.reverse() };
}

/** Lets each wire in turn run forward, unless it would close a loop. Returns the same as breakLoops. */
function keepInTurn(blocks, wires) {
  const leaving = blocks.map(() => []);
  const feedback = new Set();
  for (const wire of wires) {
    const reached = new Set([wire.target]);
    for (const block of reached) {
      for (const { target } of leaving[block]) reached.add(target);
    }
    if (reached.has(wire.source)) feedback.add(wire);
    else leaving[wire.source].push(wire);
  }
  return { feedback, order: breakLoops(blocks.keys(), leaving).order };
}

/**
 * The blocks that lead nowhere but back. One with a state is among them only if it follows another whose output is looked at, as
 * a sensor follows the plant.
 */
function findReturnPath({ blocks, leaving, entering }, { feedback, order }) {
  const isForward = wire => !feedback.has(wire);
  const isLookedAt = [];
  for (const block of order.toReversed()) {
    const isEnd = !leaving[block].length || isWatched(blocks[block]);
    isLookedAt[block] = isEnd || leaving[block].some(wire => isForward(wire) && isLookedAt[wire.target]);
  }

  const followsPlant = [];
  const isPlant = block => hasState(blocks[block]) && isLookedAt[block];
  for (const block of order) {
    followsPlant[block] = entering[block].some(wire => isForward(wire) && (isPlant(wire.source) || followsPlant[wire.source]));
  }

  const flipped = new Set();
  for (const block of order.toReversed()) {
    const onlyLeadsBack = leaving[block].length && leaving[block].every(wire => feedback.has(wire) || flipped.has(wire.target));
    const mayLeave = !hasState(blocks[block]) || (followsPlant[block] && !isWatched(blocks[block]));
    if (onlyLeadsBack && mayLeave && entering[block].every(isForward)) flipped.add(block);
  }
  return flipped;
}

/** How unlike an engineer's drawing it would be to break the loops in this way. */
function priceOfLoops({ blocks, wires, entering }, { feedback, order, flipped }) {
  const priceAfter = [];
  for (const block of order) {
    const forward = entering[block].filter(wire => !feedback.has(wire));
    const inherited = smallest(forward, wire => priceAfter[wire.source]) + PRICE_OF_LATE_BRANCH;
    priceAfter[block] = PRICE_OF_RETURN[blocks[block].kind] ?? Math.min(PRICE_OF_RETURN.none, inherited);
  }

  const branching = wires.filter(wire => !flipped.has(wire.source) && (feedback.has(wire) || flipped.has(wire.target)));
  if (!branching.length) return 0;
  const returns = new Set(branching.map(wire => `${wire.source} ${wire.output}`));
  const withoutJunction = [...feedback].filter(wire => entering[wire.target].length === 1);
  return smallest(branching, wire => priceAfter[wire.source]) + returns.size * PRICE_OF_EACH_RETURN
    + withoutJunction.length / feedback.size * PRICE_OF_ENDING_AT_NO_JUNCTION;
}

/**
 * The orders in which to try reading the diagram. Its inputs always come first: the sources, except for constants without a name.
 * Of those, one that is plotted is likely to be the demand.
 */
function readingOrders({ blocks, leaving, entering }) {
  const isInput = block => !entering[block].length && (blocks[block].label || !blocks[block].outputs[0]?.isConstant);
  const isPlotted = block => isWatched(blocks[block]) || leaving[block].some(wire => !blocks[wire.target].outputs.length);
  const all = [...blocks.keys()];
  const inputs = all.filter(isInput).sort((a, b) => isPlotted(b) - isPlotted(a));
  const rest = all.filter(block => !isInput(block)).sort((a, b) => Boolean(entering[a].length) - Boolean(entering[b].length));
  return [
    ...inputs.slice(0, MOST_STARTS).map(first => [first, ...inputs, ...rest]),
    ...rest.slice(0, MOST_STARTS).map(next => [...inputs, next, ...rest]),
  ];
}

/** Returns {feedback, flipped, order}: the wires that close loops, the blocks on the way back, and a forward order of all. */
function arrangeLoops(diagram) {
  const { blocks, leaving } = diagram;
  const priced = (cut, extra = 0) => {
    const arrangement = { ...cut, flipped: findReturnPath(diagram, cut) };
    return { ...arrangement, price: priceOfLoops(diagram, arrangement) + extra };
  };
  const cheaper = (best, other) => other.price < best.price - 1e-9 ? other : best;
  const searched = readingOrders(diagram).map(roots => priced(breakLoops(roots, leaving))).reduce(cheaper);

  // In a tangle a search breaks far more wires than it must. It may then be better to break only those that leave states.
  const priceOfBreaking = wire => PRICE_OF_RETURN[blocks[wire.source].kind] ?? PRICE_OF_RETURN.none;
  const dearestFirst = searched.order.flatMap(block => leaving[block]).sort((a, b) => priceOfBreaking(b) - priceOfBreaking(a));
  return cheaper(searched, priced(keepInTurn(blocks, dearestFirst), PRICE_OF_IGNORING_INPUTS));
}
