namespace BdHost.Kernel;

/// <summary>
/// Divides a program into fragments. Trees of one shape whose operands lie evenly spaced in memory become one SIMD loop, so a
/// diagram built by repetition compiles to about the code that one would write by hand. The rest is straight-line code.
/// </summary>
internal sealed class Schedule
{
    // The JIT stops optimising very large methods, and tracks only about a thousand locals.
    private const int OperationsPerMethod = 1500;

    private readonly Instruction[] _code;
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
        (_code, _shortestLoop) = (program.Tape.Code, program.ShortestLoop);
        _forest = new Forest(program.Tape);
        _places = new Access?[_code.Length];
        _made = new (Operation?, Fragment?, int)[_code.Length];
        for (int i = 0; i < _code.Length; i++)
        {
            if (_code[i].Op == Op.Variable && program.Layout[_code[i].Node!] is var address)
            {
                _places[i] = new Access(address.Store, address.Index);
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
            repeated += (tree.Steps.Count + 1) * (group.Count == _shortestLoop ? _shortestLoop : group.Count > _shortestLoop
                ? 1
                : 0);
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
        for (int first = 0, count; first < trees.Length; first += count)
        {
            count = EvenRun(trees.AsSpan(first));
            if (count >= _shortestLoop)
            {
                AddLoop(trees[first..(first + count)]);
            }
            else
            {
                AddStraight(trees[first]);
                count = 1;
            }
        }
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
        Operation value = Copy(trees[0], loop, _ => Append(loop, LoopInput(trees, input++)));
        value.Target = trees[0].Result >= 0
            ? new Access(Store.Results, trees[0].Result, trees[1].Result - trees[0].Result)
            : new Access(Store.Scratch, Reserve(new double[trees.Length]), 1);
        for (int i = 0; i < trees.Length && trees[i].Steps is [.., int root]; i++)
        {
            _places[root] = new Access(value.Target.Value.Store, value.Target.Value.Index + i * value.Target.Value.Stride);
        }

        Fragments.Add(loop);
        _open = null;
    }

    private Operation LoopInput(Tree[] trees, int input)
    {
        int first = trees[0].Inputs[input];
        if (PlaceOf(first) is { } start)
        {
            return Read(start with { Stride = PlaceOf(trees[1].Inputs[input])!.Value.Index - start.Index });
        }

        return Array.TrueForAll(trees, tree => tree.Inputs[input] == first)
            ? Leaf(first)
            : Read(new Access(Store.Scratch, Reserve([.. trees.Select(tree => _code[tree.Inputs[input]].Constant)]), 1));
    }

    private void AddStraight(Tree tree)
    {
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
