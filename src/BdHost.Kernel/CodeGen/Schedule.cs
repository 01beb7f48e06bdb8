namespace BdHost.Kernel;

/// <summary>Divides a program into fragments, each of which becomes one emitted method.</summary>
/// <remarks>
/// <see cref="Forest"/> cuts the program into expression trees. A diagram that was built by repetition has many trees of one
/// shape, such as <c>k * (x[i + 1] - x[i])</c> for each i. Those become one SIMD loop, much as one would write by hand:
/// <list type="bullet">
/// <item>Where their operands are evenly spaced in memory, the loop reads them in place.</item>
/// <item>Otherwise the operands are first copied side by side ("gathered"), if the loop saves more than the copies cost.</item>
/// </list>
/// All other trees become straight-line code. A value is named throughout by its position on the program's tape.
/// </remarks>
internal sealed class Schedule
{
    // The JIT stops optimising very large methods, and tracks only about a thousand locals.
    private const int OperationsPerMethod = 1500;
    private const int MaxOperands = 3;

    // Grouping gives up the tape's order, which keeps values in registers. It must put this share of the code into loops.
    private const double MinShareInLoops = 0.25;

    private readonly Instruction[] _code;
    private readonly Forest _forest;
    private readonly ValuePlaces _places;
    private readonly TreeCosts _costs;
    private readonly int _shortestLoop;

    /// <summary>For each operation that has been emitted, its fragment and its index among that fragment's operations.</summary>
    private readonly (Fragment? Fragment, int Index)[] _emitted;

    /// <summary>For each call on the tape, its index in <see cref="Calls"/>.</summary>
    private readonly Dictionary<int, int> _callSites = [];

    /// <summary>The straight-line fragment that is being filled; null after a fragment of any other kind.</summary>
    private Fragment? _straightFragment;

    /// <param name="program">What to divide.</param>
    /// <param name="inLanes">Whether each value is a vector over several runs of a sweep. There are then no loops.</param>
    public Schedule(GraphProgram program, bool inLanes)
    {
        Tape tape = program.TapeToCompile(inLanes);
        _code = tape.Code;
        _shortestLoop = program.ShortestLoop;
        _costs = new TreeCosts(_code, isRelaxed: program.IsRelaxed && !inLanes);
        _forest = CutIntoTrees(tape);
        _places = new ValuePlaces(_code, _forest, program.Layout, storesConstants: inLanes);
        _emitted = new (Fragment?, int)[_code.Length];

        if (!inLanes && _forest.Trees.Count >= _shortestLoop && GroupByShape() is { } groups)
        {
            groups.ForEach(AddGroup);
        }
        else
        {
            _forest.Trees.ForEach(AddStraight);
        }
    }

    /// <summary>In the order in which they must run.</summary>
    public List<Fragment> Fragments { get; } = [];

    /// <summary>The initial contents of the scratch buffer, through which fragments pass values.</summary>
    public List<double> Scratch => _places.Scratch;

    /// <summary>The calls of opaque functions, by the number of their site.</summary>
    public List<Node> Calls { get; } = [];

    /// <summary>A costly function that occurs often is a tree by itself, so that all its uses can share one loop.</summary>
    private Forest CutIntoTrees(Tape tape)
    {
        var usesOfOp = new int[byte.MaxValue + 1];
        foreach (Instruction step in tape.Code)
        {
            usesOfOp[(int)step.Op]++;
        }

        return new Forest(tape, op => _costs.IsSeries(op) && usesOfOp[(int)op] >= _shortestLoop);
    }

    /// <summary>
    /// Groups the trees that have one shape and one level, and so do not read one another. The groups are in an order in which
    /// they can be computed. Null if too little repeats to be worth it.
    /// </summary>
    private List<List<Tree>>? GroupByShape()
    {
        List<List<Tree>> groups = [];
        Dictionary<string, List<Tree>> groupOf = [];
        foreach (Tree tree in _forest.Trees)
        {
            string? shape = _forest.ShapeOf(tree);
            string key = $"{tree.Level} {shape}";
            if (shape is null || !groupOf.TryGetValue(key, out List<Tree>? group))
            {
                group = [];
                groups.Add(group);
                groupOf[key] = group;
            }

            group.Add(tree);
        }

        int sizeInLoops = groups.Where(IsLongEnough).Sum(group => group.Count * _costs.SizeOf(group[0]));
        if (sizeInLoops < MinShareInLoops * _code.Length)
        {
            return null;
        }

        // Within a level the loops come first, so that the straight-line trees after them share a method.
        return [.. groups.OrderBy(group => group[0].Level).ThenBy(group => !IsLongEnough(group))];
    }

    private bool IsLongEnough(List<Tree> trees) => trees.Count >= _shortestLoop;

    private void AddGroup(List<Tree> group)
    {
        if (!IsLongEnough(group))
        {
            group.ForEach(AddStraight);
            return;
        }

        Tree[] trees = InMemoryOrder(group);
        (List<Tree[]> evenRuns, List<Tree> leftOver) = SplitIntoEvenRuns(trees);

        // Each loop is a method to compile and to call, so trees that cost far more than their copies get just one.
        bool isInPieces = evenRuns.Count + leftOver.Count > 1;
        if (isInPieces && _costs.IsCostly(trees[0]) && IsWorthGathering(trees))
        {
            AddLoop(trees);
            return;
        }

        evenRuns.ForEach(AddLoop);
        if (IsLongEnough(leftOver) && IsWorthGathering([.. leftOver]))
        {
            AddLoop([.. leftOver]);
        }
        else
        {
            leftOver.ForEach(AddStraight);
        }
    }

    /// <summary>Sorts trees by where their results go; or, if they are not results, by an input in which they differ.</summary>
    private Tree[] InMemoryOrder(List<Tree> group)
    {
        List<int> first = group[0].Inputs;
        List<int> last = group[^1].Inputs;
        int varyingInput = Enumerable.Range(0, first.Count)
            .FirstOrDefault(input => !IsConstant(first[input]) && first[input] != last[input]);
        int Address(Tree tree) => IsResult(tree) ? tree.Result : _places.Locate(tree.Inputs[varyingInput])?.Index ?? 0;
        return [.. group.OrderBy(Address)];
    }

    /// <summary>Finds the stretches of trees that can be a loop as they lie in memory.</summary>
    private (List<Tree[]> EvenRuns, List<Tree> LeftOver) SplitIntoEvenRuns(Tree[] trees)
    {
        List<Tree[]> evenRuns = [];
        List<Tree> leftOver = [];
        int next = 0;
        while (next < trees.Length)
        {
            int length = CountEvenlySpaced(trees.AsSpan(next));
            if (length >= _shortestLoop)
            {
                evenRuns.Add(trees[next..(next + length)]);
                next += length;
            }
            else
            {
                leftOver.Add(trees[next]);
                next++;
            }
        }

        return (evenRuns, leftOver);
    }

    /// <summary>How many of the trees, from the first, read and write at the strides that the first two set.</summary>
    private int CountEvenlySpaced(ReadOnlySpan<Tree> trees)
    {
        for (int i = 1; i < trees.Length; i++)
        {
            bool isEven = trees[i].Result - trees[i - 1].Result == trees[1].Result - trees[0].Result;
            for (int input = 0; isEven && input < trees[i].Inputs.Count; input++)
            {
                Access? Operand(Tree tree) => _places.Locate(tree.Inputs[input]);
                isEven = Operand(trees[i])?.Store == Operand(trees[0])?.Store
                    && Operand(trees[i])?.Index - Operand(trees[i - 1])?.Index
                        == Operand(trees[1])?.Index - Operand(trees[0])?.Index;
            }

            if (!isEven)
            {
                return i;
            }
        }

        return trees.Length;
    }

    private bool IsWorthGathering(Tree[] trees)
    {
        int copiesPerTree = ResultStride(trees) is null ? 1 : 0;
        for (int input = 0; input < trees[0].Inputs.Count; input++)
        {
            int[] values = InputsOf(trees, input);
            if (_places.StrideOf(values) is null && !Array.TrueForAll(values, IsConstant))
            {
                copiesPerTree++;
            }
        }

        return _costs.OutweighsCopies(trees[0], copiesPerTree);
    }

    /// <summary>Adds one loop for trees of one shape, with the copies that it needs before and after.</summary>
    private void AddLoop(Tree[] trees)
    {
        var loop = new Fragment([], trees.Length);
        int nextInput = 0;
        Operation value = Emit(trees[0], loop, _ => Append(loop, ReadInLoop(InputsOf(trees, nextInput++))));

        // The loop writes straight to the results if they are evenly spaced. Otherwise they are copied there afterwards.
        Access target = IsResult(trees[0]) && ResultStride(trees) is int stride
            ? new Access(Store.Results, trees[0].Result, stride)
            : new Access(Store.Scratch, _places.Reserve(new double[trees.Length]), Stride: 1);
        value.Target = target;
        List<Moves> copiesToResults = [];
        for (int i = 0; i < trees.Length; i++)
        {
            var place = new Access(target.Store, target.Index + i * target.Stride);
            if (trees[i].Steps is [.., int root])
            {
                _places.SetPlace(root, place);
            }

            if (IsResult(trees[i]) && target.Store != Store.Results)
            {
                Moves.Add(copiesToResults, place, new Access(Store.Results, trees[i].Result));
            }
        }

        Fragments.Add(loop);
        Fragments.AddRange(copiesToResults.Select(moves => moves.ToFragment()));
        _straightFragment = null;
    }

    /// <summary>The operation by which a loop reads one of these values each time round.</summary>
    private Operation ReadInLoop(int[] values)
    {
        if (Array.TrueForAll(values, value => value == values[0]))
        {
            return Read(values[0]);
        }

        return Load(_places.StrideOf(values) is int stride
            ? _places.Locate(values[0])!.Value with { Stride = stride }
            : Gather(values));
    }

    /// <summary>Adds the copies that put some values side by side in the scratch buffer. Constants need none.</summary>
    private Access Gather(int[] values)
    {
        int start = _places.Reserve(Array.ConvertAll(values, value => _code[value].Constant));
        List<Moves> copies = [];
        for (int i = 0; i < values.Length; i++)
        {
            if (_places.Locate(values[i]) is { } place)
            {
                Moves.Add(copies, place, new Access(Store.Scratch, start + i));
            }
        }

        Fragments.AddRange(copies.Select(moves => moves.ToFragment()));
        return new Access(Store.Scratch, start, Stride: 1);
    }

    /// <summary>Adds the product of a constant matrix and a vector, which has machine code of its own.</summary>
    private void AddMatrixProduct(ConstantMatrix matrix, Tree call)
    {
        int[] vector = [.. call.Inputs];
        Access start = _places.StrideOf(vector) == 1 ? _places.Locate(vector[0])!.Value : Gather(vector);
        Fragments.Add(new Fragment([]) { Code = matrix.Bind(start, _places.Locate(call.Steps[0])!.Value.Index) });
        _straightFragment = null;
    }

    private void AddStraight(Tree tree)
    {
        if (tree.Steps is [int only] && _code[only].Node!.Payload is ConstantMatrix matrix)
        {
            AddMatrixProduct(matrix, tree);
            return;
        }

        if (_straightFragment is null || _straightFragment.Operations.Count >= OperationsPerMethod)
        {
            _straightFragment = new Fragment([]);
            Fragments.Add(_straightFragment);
        }

        // An input from this same fragment is still in a local. A tree that only copies it needs an operation of its own, though.
        Fragment fragment = _straightFragment;
        Operation value = Emit(tree, fragment, input => tree.Steps.Count > 0 && _emitted[input].Fragment == fragment
            ? _emitted[input].Index
            : Append(fragment, Read(input)));
        if (IsResult(tree))
        {
            value.Target = new Access(Store.Results, tree.Result);
        }
    }

    /// <summary>Adds a tree's operations to a fragment, and returns the one that gives its value.</summary>
    /// <param name="tree">The tree.</param>
    /// <param name="fragment">The fragment.</param>
    /// <param name="fetchInput">Makes one of the tree's inputs available, and gives its index in the fragment.</param>
    private Operation Emit(Tree tree, Fragment fragment, Func<int, int> fetchInput)
    {
        if (tree.Steps.Count == 0)
        {
            return fragment.Operations[fetchInput(tree.Inputs[0])];
        }

        Span<int> buffer = stackalloc int[MaxOperands];
        foreach (int step in tree.Steps)
        {
            Instruction instruction = _code[step];
            int[] operands = instruction.Op == Op.CallOutput ? [] : [.. _forest.Operands(step, buffer)];
            foreach (ref int operand in operands.AsSpan())
            {
                operand = _forest.IsInside(operand, step) ? _emitted[operand].Index : fetchInput(operand);
            }

            if (instruction.Op == Op.Call)
            {
                _callSites[step] = Calls.Count;
                Calls.Add(instruction.Node!);
            }

            int site = instruction.Op switch
            {
                Op.Call => _callSites[step],
                Op.CallOutput => _callSites[instruction.A],
                _ => 0,
            };
            var operation = new Operation(instruction.Op, operands) { Node = instruction.Node, Site = site };
            _emitted[step] = (fragment, Append(fragment, operation));
            _places.SetOperation(step, operation);
        }

        return fragment.Operations[^1];
    }

    /// <summary>The operation that reads a value from memory, or spells it out if it is a constant.</summary>
    private Operation Read(int value) =>
        _places.Locate(value) is { } place ? Load(place) : new Operation(Op.Constant, []) { Constant = _code[value].Constant };

    private bool IsConstant(int value) => _code[value].Op == Op.Constant;

    private static bool IsResult(Tree tree) => tree.Result >= 0;

    private static int[] InputsOf(Tree[] trees, int input) => Array.ConvertAll(trees, tree => tree.Inputs[input]);

    /// <summary>How far apart the results of some trees are; null if that varies, and zero if they are not results.</summary>
    private static int? ResultStride(Tree[] trees)
    {
        int stride = trees[1].Result - trees[0].Result;
        return Enumerable.Range(0, trees.Length).All(i => trees[i].Result == trees[0].Result + i * stride) ? stride : null;
    }

    private static Operation Load(Access source) => new(Op.Variable, []) { Source = source };

    private static int Append(Fragment fragment, Operation operation)
    {
        fragment.Operations.Add(operation);
        return fragment.Operations.Count - 1;
    }
}
