// Decides how the loops of a diagram are drawn: which wires run backward, and which blocks lie on the way back, facing left.
// Blocks are known here by their positions in the list.

const MOST_STARTS = 20;

// There are many ways to break the loops. These prices choose the one that is most like an engineer's drawing.
const PRICE = {
  // People feed back the output of the plant. So a return is priced by the last state before it, and by the blocks between.
  returnAfter: { continuous: 1, discrete: 2, none: 5 },
  blockAfterState: 0.1,
  eachReturn: 0.25,

  // Feedback should end at a junction, and most often it is subtracted there. These are shared among the returns.
  endingAtNoJunction: 0.7,
  endingWithNoMinus: 0.6,

  // The forward path should lead to what is plotted, and hold most of the blocks.
  blockLeadingNowhere: 0.15,
  flippedBlock: 0.06,
  ignoringTheInputs: 1.5,
};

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

/** The blocks from which wires run forward to something that is watched, or to a sink. */
function findShown({ blocks, leaving }, { feedback, order }) {
  const shown = new Set();
  for (const block of order.toReversed()) {
    const isEnd = !leaving[block].length || isWatched(blocks[block]);
    if (isEnd || leaving[block].some(wire => !feedback.has(wire) && shown.has(wire.target))) shown.add(block);
  }
  return shown;
}

/** The blocks that lead nowhere but back, and can be spared from the forward path. */
function findFlipped({ blocks, leaving, entering }, { feedback, order }, shown) {
  const isForward = wire => !feedback.has(wire);
  const followsPlant = [];
  const isPlant = block => hasState(blocks[block]) && shown.has(block);
  for (const block of order) {
    followsPlant[block] = entering[block].some(wire => isForward(wire) && (isPlant(wire.source) || followsPlant[wire.source]));
  }

  // A block with a state must be like a sensor. One that is watched must not be the only view of what feeds it.
  const isSensor = block => followsPlant[block] && !shown.has(block) && leaving[block].length === 1;
  const isShownElsewhere = ({ source, target }) =>
    isWatched(blocks[source]) || leaving[source].some(wire => wire.target !== target && shown.has(wire.target));
  const canBeSpared = block =>
    hasState(blocks[block]) ? isSensor(block) : !isWatched(blocks[block]) || entering[block].some(isShownElsewhere);

  const flipped = new Set();
  for (const block of order.toReversed()) {
    const onlyLeadsBack = leaving[block].length && leaving[block].every(wire => feedback.has(wire) || flipped.has(wire.target));
    if (onlyLeadsBack && entering[block].every(isForward) && canBeSpared(block)) flipped.add(block);
  }
  return flipped;
}

function priceOfLoops({ blocks, wires, entering }, { feedback, order, shown, flipped }) {
  if (!feedback.size) return 0;
  const priceAfter = [];
  for (const block of order) {
    const forward = entering[block].filter(wire => !feedback.has(wire));
    const inherited = smallest(forward, wire => priceAfter[wire.source]) + PRICE.blockAfterState;
    priceAfter[block] = PRICE.returnAfter[blocks[block].kind] ?? Math.min(PRICE.returnAfter.none, inherited);
  }

  const branching = wires.filter(wire => !flipped.has(wire.source) && (feedback.has(wire) || flipped.has(wire.target)));
  const returns = new Set(branching.map(wire => `${wire.source} ${wire.output}`));
  const priceOfEnding = ({ target, input }) =>
    entering[target].length === 1 ? PRICE.endingAtNoJunction
      : blocks[target].look?.signs[input] === "-" ? 0 : PRICE.endingWithNoMinus;
  const leadingNowhere = order.filter(block => !shown.has(block) && !flipped.has(block));
  return smallest(branching, wire => priceAfter[wire.source])
    + returns.size * PRICE.eachReturn
    + total([...feedback], priceOfEnding) / feedback.size
    + leadingNowhere.length * PRICE.blockLeadingNowhere
    + flipped.size * PRICE.flippedBlock;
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

/** Returns {feedback, order}, as breakLoops does, with the sets of blocks that are shown and that are flipped. */
function arrangeLoops(diagram) {
  const { blocks, leaving } = diagram;
  const priced = (cut, extra = 0) => {
    const shown = findShown(diagram, cut);
    const arrangement = { ...cut, shown, flipped: findFlipped(diagram, cut, shown) };
    return { ...arrangement, price: priceOfLoops(diagram, arrangement) + extra };
  };
  const cheaper = (best, other) => other.price < best.price - 1e-9 ? other : best;
  const leavingReversed = leaving.map(wires => wires.toReversed());
  const cuts = readingOrders(diagram).flatMap(roots => [breakLoops(roots, leaving), breakLoops(roots, leavingReversed)]);
  const searched = cuts.map(cut => priced(cut)).reduce(cheaper);

  // In a tangle a search breaks far more wires than it must. It may then be better to break only those that leave states.
  const priceOfBreaking = wire => PRICE.returnAfter[blocks[wire.source].kind] ?? PRICE.returnAfter.none;
  const dearestFirst = searched.order.flatMap(block => leaving[block]).sort((a, b) => priceOfBreaking(b) - priceOfBreaking(a));
  return cheaper(searched, priced(keepInTurn(blocks, dearestFirst), PRICE.ignoringTheInputs));
}
