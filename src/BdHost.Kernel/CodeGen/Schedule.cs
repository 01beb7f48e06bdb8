namespace BdHost.Kernel;

/// <summary>
/// Divides a program into fragments. Trees of one shape become one SIMD loop if their operands lie evenly spaced in memory, or
/// are worth gathering. So a diagram built by repetition compiles to about the code that one would write by hand. The rest is
/// straight-line code.
/// </summary>
internal sealed class Schedule
{
    // The JIT stops optimising very large methods, and tracks only about a thousand locals.
    private const int OperationsPerMethod = 1500;

    // Against an addition's: what a copy by a table costs, a division or a root, and a function that a loop spells out.
    private const int MoveCost = 2, DivisionCost = 4, SeriesCost = 30;

    // Straight-line code longer than this no longer fits the instruction cache, and costs about twice as much.
    private const int LongestCachedCode = 10_000;

    private readonly Instruction[] _code;
    private readonly bool _isRelaxed;
    private readonly Forest _forest;
    private readonly int _shortestLoop;

    /// <summary>Where each leaf is, and where each tree's value is put if a later fragment reads it.</summary>
    private readonly Access?[] _places;

    /// <summary>
    /// The operation that computes each value of a straight-line fragment, and its fragment and position there.
    /// </summary>
    private readonly (Operation? Operation, Fragment? Fragment, int Position)[] _made;
    private readonly Dictionary<int, int> _sites = [];
    private Fragment? _open;

    public Schedule(GraphProgram program, bool inLanes)
    {
        Tape tape = program.TapeToCompile(inLanes);
        _code = tape.Code;
        _shortestLoop = program.ShortestLoop;
        _isRelaxed = program.IsRelaxed && !inLanes;
        var counts = new int[byte.MaxValue + 1];
        foreach (Instruction step in _code)
        {
            counts[(int)step.Op]++;
        }

        _forest = new Forest(tape, op => IsSeries(op) && counts[(int)op] >= _shortestLoop);
        _places = new Access?[_code.Length];
        _made = new (Operation?, Fragment?, int)[_code.Length];
        for (int i = 0; i < _code.Length; i++)
        {
            if (_code[i].Op == Op.Variable && program.Layout[_code[i].Node!] is var address)
            {
                _places[i] = new Access(address.Store, address.Index);
            }
            else if (_code[i] is { Op: Op.Call, Node.Payload: ConstantMatrix matrix })
            {
                _places[i] = new Access(Store.Scratch, Reserve(new double[matrix.PaddedRows + 1]));
            }
            else if (_forest.IsProductOutput(i))
            {
                _places[i] = new Access(Store.Scratch, _places[_code[i].A]!.Value.Index + _code[i].Node!.Index);
            }
            else if (_code[i].Op == Op.Constant && inLanes)
            {
                // The JIT keeps literal vectors in registers, at the expense of the values that the next stage waits for.
                _places[i] = new Access(Store.Scratch, Reserve([_code[i].Constant]));
            }
        }

        List<List<Tree>> groups = !inLanes && _forest.Trees.Count >= _shortestLoop ? GroupByShape() : [];
        if (groups.Count > 0)
        {
            groups.ForEach(AddGroup);
        }
        else
        {
            _forest.Trees.ForEach(AddStraight);
        }
    }

    public List<Fragment> Fragments { get; } = [];

    public List<double> Scratch { get; } = [];

    public List<Node> Calls { get; } = [];

    /// <summary>Level by level; or nothing, if too little repeats to be worth leaving the order of the tape.</summary>
    private List<List<Tree>> GroupByShape()
    {
        List<List<Tree>> groups = [];
        Dictionary<(int, string?), List<Tree>> found = [];
        int repeated = 0;
        foreach (Tree tree in _forest.Trees)
        {
            string? shape = _forest.ShapeOf(tree);
            if (shape is null || !found.TryGetValue((tree.Level, shape), out List<Tree>? group))
            {
                groups.Add(found[(tree.Level, shape)] = group = []);
            }

            group.Add(tree);
            int joined = group.Count == _shortestLoop ? _shortestLoop : group.Count > _shortestLoop ? 1 : 0;
            repeated += (tree.Steps.Exists(step => IsSeries(_code[step].Op)) ? SeriesCost : tree.Steps.Count + 1) * joined;
        }

        return repeated * 4 < _code.Length
            ? []
            : [.. groups.OrderBy(group => group[0].Level).ThenBy(group => group.Count < _shortestLoop)];
    }

    private void AddGroup(List<Tree> group)
    {
        if (group.Count < _shortestLoop)
        {
            group.ForEach(AddStraight);
            return;
        }

        int lead = Enumerable.Range(0, group[0].Inputs.Count).FirstOrDefault(input =>
            _code[group[0].Inputs[input]].Op != Op.Constant && group[0].Inputs[input] != group[^1].Inputs[input]);
        Tree[] trees = [.. group.OrderBy(tree => tree.Result >= 0 ? tree.Result : PlaceOf(tree.Inputs[lead])?.Index ?? 0)];
        List<Tree[]> runs = [];
        List<Tree> uneven = [];
        for (int first = 0, count; first < trees.Length; first += count)
        {
            count = EvenRun(trees.AsSpan(first));
            if (count >= _shortestLoop)
            {
                runs.Add(trees[first..(first + count)]);
            }
            else
            {
                uneven.Add(trees[first]);
                count = 1;
            }
        }

        // Each loop is a method to compile and to call, so where a tree costs far more than its copies there is only one.
        if (runs.Count + uneven.Count > 1 && CostOf(trees[0]) >= SeriesCost && IsWorthGathering(trees))
        {
            AddLoop(trees);
            return;
        }

        runs.ForEach(AddLoop);
        if (uneven.Count >= _shortestLoop && IsWorthGathering([.. uneven]))
        {
            AddLoop([.. uneven]);
        }
        else
        {
            uneven.ForEach(AddStraight);
        }
    }

    private bool IsSeries(Op op) => _isRelaxed && StepArithmetic.HasSeries(op);

    /// <summary>What a tree costs as straight-line code, leaving out the calls that a loop would make just the same.</summary>
    private int CostOf(Tree tree) => tree.Steps.Sum(step => _code[step].Op switch
    {
        Op.Divide or Op.Sqrt => DivisionCost,
        Op.Pow when _isRelaxed => DivisionCost,
        var op => IsSeries(op) ? SeriesCost : 1,
    });

    private bool IsWorthGathering(Tree[] trees)
    {
        int moves = ResultStride(trees) is null ? 1 : 0;
        for (int input = 0; input < trees[0].Inputs.Count; input++)
        {
            int[] values = InputsOf(trees, input);
            moves += StrideOf(values) is null && !Array.TrueForAll(values, value => _code[value].Op == Op.Constant) ? 1 : 0;
        }

        return CostOf(trees[0]) * (_code.Length > LongestCachedCode ? 2 : 1) > MoveCost * moves;
    }

    private static int[] InputsOf(Tree[] trees, int input) => Array.ConvertAll(trees, tree => tree.Inputs[input]);

    /// <summary>How far apart the results of some trees are, or null if that varies. It is zero if they are no results.</summary>
    private static int? ResultStride(Tree[] trees)
    {
        int stride = trees[1].Result - trees[0].Result;
        return Enumerable.Range(0, trees.Length).All(i => trees[i].Result == trees[0].Result + i * stride) ? stride : null;
    }

    /// <summary>How far apart some values are in memory, or null if they are not evenly spaced in one buffer.</summary>
    private int? StrideOf(int[] values)
    {
        if (PlaceOf(values[0]) is not { } start)
        {
            return null;
        }

        int? stride = values.Length > 1 ? PlaceOf(values[1])?.Index - start.Index : 1;
        for (int i = 1; i < values.Length && stride is not null; i++)
        {
            stride = PlaceOf(values[i]) is { } place && place.Store == start.Store && place.Index == start.Index + i * stride
                ? stride
                : null;
        }

        return stride;
    }

    /// <summary>How many of the trees, from the first, read and write at constant strides.</summary>
    private int EvenRun(ReadOnlySpan<Tree> trees)
    {
        for (int i = 1; i < trees.Length; i++)
        {
            bool isEven = trees[i].Result - trees[i - 1].Result == trees[1].Result - trees[0].Result;
            for (int input = 0; isEven && input < trees[i].Inputs.Count; input++)
            {
                Access? At(Tree tree) => PlaceOf(tree.Inputs[input]);
                isEven = At(trees[i])?.Store == At(trees[0])?.Store
                    && At(trees[i])?.Index - At(trees[i - 1])?.Index == At(trees[1])?.Index - At(trees[0])?.Index;
            }

            if (!isEven)
            {
                return i;
            }
        }

        return trees.Length;
    }

    private void AddLoop(Tree[] trees)
    {
        var loop = new Fragment([], trees.Length);
        int input = 0;
        Operation value = Copy(trees[0], loop, _ => Append(loop, LoopInput(InputsOf(trees, input++))));
        Access target = trees[0].Result >= 0 && ResultStride(trees) is int stride
            ? new Access(Store.Results, trees[0].Result, stride)
            : new Access(Store.Scratch, Reserve(new double[trees.Length]), 1);
        value.Target = target;
        List<Moves> scattered = [];
        for (int i = 0; i < trees.Length; i++)
        {
            var place = new Access(target.Store, target.Index + i * target.Stride);
            if (trees[i].Steps is [.., int root])
            {
                _places[root] = place;
            }

            if (trees[i].Result >= 0 && target.Store != Store.Results)
            {
                Moves.Add(scattered, place, new Access(Store.Results, trees[i].Result));
            }
        }

        Fragments.Add(loop);
        Fragments.AddRange(scattered.Select(moves => moves.ToFragment()));
        _open = null;
    }

    private Operation LoopInput(int[] values) => Array.TrueForAll(values, value => value == values[0])
        ? Leaf(values[0])
        : Read(StrideOf(values) is int stride ? PlaceOf(values[0])!.Value with { Stride = stride } : Gather(values));

    /// <summary>Puts some values side by side in the scratch buffer. Constants are there from the start.</summary>
    private Access Gather(int[] values)
    {
        int first = Reserve(Array.ConvertAll(values, value => _code[value].Constant));
        List<Moves> gathered = [];
        for (int i = 0; i < values.Length; i++)
        {
            if (PlaceOf(values[i]) is { } place)
            {
                Moves.Add(gathered, place, new Access(Store.Scratch, first + i));
            }
        }

        Fragments.AddRange(gathered.Select(moves => moves.ToFragment()));
        return new Access(Store.Scratch, first, 1);
    }

    private void AddProduct(ConstantMatrix matrix, Tree call)
    {
        int[] vector = [.. call.Inputs];
        Access start = StrideOf(vector) == 1 ? PlaceOf(vector[0])!.Value : Gather(vector);
        Fragments.Add(new Fragment([]) { Code = matrix.Bind(start, _places[call.Steps[0]]!.Value.Index) });
        _open = null;
    }

    private void AddStraight(Tree tree)
    {
        if (tree.Steps is [int only] && _code[only].Node!.Payload is ConstantMatrix matrix)
        {
            AddProduct(matrix, tree);
            return;
        }

        if (_open is null || _open.Operations.Count >= OperationsPerMethod)
        {
            Fragments.Add(_open = new Fragment([]));
        }

        Fragment fragment = _open;
        Operation value = Copy(tree, fragment, input => tree.Steps.Count > 0 && _made[input].Fragment == fragment
            ? _made[input].Position
            : Append(fragment, Leaf(input)));
        if (tree.Result >= 0)
        {
            value.Target = new Access(Store.Results, tree.Result);
        }
    }

    /// <summary>Adds a tree's operations to a fragment, and gives the last.</summary>
    private Operation Copy(Tree tree, Fragment fragment, Func<int, int> input)
    {
        if (tree.Steps.Count == 0)
        {
            return fragment.Operations[input(tree.Inputs[0])];
        }

        Span<int> buffer = stackalloc int[3];
        foreach (int step in tree.Steps)
        {
            Instruction instruction = _code[step];
            int[] operands = instruction.Op == Op.CallOutput ? [] : [.. _forest.Operands(step, buffer)];
            foreach (ref int operand in operands.AsSpan())
            {
                operand = _forest.IsInside(operand, step) ? _made[operand].Position : input(operand);
            }

            if (instruction.Op == Op.Call)
            {
                _sites[step] = Calls.Count;
                Calls.Add(instruction.Node!);
            }

            int site = instruction.Op switch { Op.Call => _sites[step], Op.CallOutput => _sites[instruction.A], _ => 0 };
            var operation = new Operation(instruction.Op, operands) { Node = instruction.Node, Site = site };
            _made[step] = (operation, fragment, Append(fragment, operation));
        }

        return fragment.Operations[^1];
    }

    /// <summary>Where a value can be read, which makes its fragment store it; null for a constant.</summary>
    private Access? PlaceOf(int position) => _places[position] ??= _made[position].Operation is { } operation
        ? operation.Target ??= new Access(Store.Scratch, Reserve([0]))
        : null;

    private Operation Leaf(int position) =>
        PlaceOf(position) is { } place ? Read(place) : new Operation(Op.Constant, []) { Constant = _code[position].Constant };

    private int Reserve(ReadOnlySpan<double> values)
    {
        Scratch.AddRange(values);
        return Scratch.Count - values.Length;
    }

    private static Operation Read(Access source) => new(Op.Variable, []) { Source = source };

    private static int Append(Fragment fragment, Operation operation)
    {
        fragment.Operations.Add(operation);
        return fragment.Operations.Count - 1;
    }
}
