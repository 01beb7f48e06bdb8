namespace BdHost.Kernel;

/// <summary>
/// A value that others need, with the operations that serve it alone. With none, it copies its one input to a result.
/// </summary>
/// <param name="Steps">Positions on the tape, ascending; the last is the value.</param>
/// <param name="Inputs">The position behind each operand that comes from outside the tree, in order of use.</param>
/// <param name="Result">Which result the value is, or -1.</param>
/// <param name="Level">One more than the highest level among the trees that it reads.</param>
internal sealed record Tree(List<int> Steps, List<int> Inputs, int Result, int Level);

/// <summary>A tape cut into trees. Repeated structure in a diagram shows as many trees of one shape.</summary>
internal sealed class Forest
{
    private const int LargestTree = 150;
    private const int Unused = -1;
    private const int Shared = -2;

    private readonly Tape _tape;
    private readonly Func<Op, bool> _isKeptApart;

    /// <summary>For each operation, the position of its tree's value.</summary>
    private readonly int[] _root;

    /// <param name="tape">What to cut.</param>
    /// <param name="isKeptApart">
    /// Operations that are each a tree of their own, so that they have one shape whatever is around them.
    /// </param>
    public Forest(Tape tape, Func<Op, bool> isKeptApart)
    {
        _tape = tape;
        _isKeptApart = isKeptApart;
        _root = new int[tape.Code.Length];
        var result = new int[tape.Code.Length];
        Array.Fill(result, -1);
        for (int i = tape.Results.Length - 1; i >= 0; i--)
        {
            result[tape.Results[i]] = i;
        }

        AssignRoots(result);
        var levels = new int[tape.Code.Length];
        var members = new List<int>?[tape.Code.Length];
        for (int i = 0; i < tape.Code.Length; i++)
        {
            if (IsProductOutput(i))
            {
                levels[i] = levels[tape.Code[i].A];
            }
            else if (!IsLeaf(i))
            {
                (members[_root[i]] ??= []).Add(i);
                if (_root[i] == i)
                {
                    Trees.Add(Plant(members[i]!, result[i], levels));
                }
            }
        }

        for (int index = 0; index < tape.Results.Length; index++)
        {
            if (tape.Results[index] is var position && (IsLeaf(position) || result[position] != index))
            {
                Trees.Add(new Tree([], [position], index, levels[position] + 1));
            }
        }
    }

    /// <summary>In an order in which they can be computed.</summary>
    public List<Tree> Trees { get; } = [];

    public bool IsLeaf(int position) => _tape.Code[position].Op is Op.Constant or Op.Variable || IsProductOutput(position);

    /// <summary>A <see cref="ConstantMatrix"/> leaves its outputs in memory, where they are read as variables are.</summary>
    public bool IsProductOutput(int position) =>
        _tape.Code[position] is { Op: Op.CallOutput, A: var call } && _tape.Code[call].Node!.Payload is ConstantMatrix;

    public bool IsInside(int operand, int user) => !IsLeaf(operand) && _root[operand] == _root[user];

    public ReadOnlySpan<int> Operands(int position, Span<int> buffer)
    {
        ref Instruction step = ref _tape.Code[position];
        buffer[0] = step.A;
        buffer[1] = step.B;
        buffer[2] = step.C;
        return step.Op == Op.Call ? _tape.ArgumentsOf(step) : buffer[..(step.A < 0 ? 0 : step.B < 0 ? 1 : step.C < 0 ? 2 : 3)];
    }

    /// <summary>Text that is equal for trees that differ only in what they read; null if the tree cannot be in a loop.</summary>
    public string? ShapeOf(Tree tree)
    {
        Span<int> buffer = stackalloc int[3];
        Span<char> shape = stackalloc char[1 + 4 * tree.Steps.Count];
        int length = 0;
        shape[length++] = tree.Result < 0 ? 's' : 'r';
        foreach (int step in tree.Steps)
        {
            if (_tape.Code[step].Op is Op.Call or Op.CallOutput or Op.Lookup)
            {
                return null;
            }

            shape[length++] = (char)_tape.Code[step].Op;
            foreach (int operand in Operands(step, buffer))
            {
                shape[length++] = IsInside(operand, step) ? (char)tree.Steps.BinarySearch(operand) : char.MaxValue;
            }
        }

        return new string(shape[..length]);
    }

    private void AssignRoots(int[] result)
    {
        Span<int> buffer = stackalloc int[3];
        var sizes = new int[_root.Length];
        Array.Fill(_root, Unused);
        for (int i = _root.Length - 1; i >= 0; i--)
        {
            if (IsLeaf(i))
            {
                continue;
            }

            bool isApart = _isKeptApart(_tape.Code[i].Op) || _tape.Code[i].Node!.Payload is ConstantMatrix;
            bool standsAlone =
                isApart || _root[i] < 0 || result[i] >= 0 || sizes[_root[i]] >= LargestTree || _tape.Code[i].Op == Op.Call;
            _root[i] = standsAlone ? i : _root[i];
            sizes[_root[i]]++;
            foreach (int operand in Operands(i, buffer))
            {
                _root[operand] = !isApart && (_root[operand] == Unused || _root[operand] == _root[i]) ? _root[i] : Shared;
            }
        }
    }

    private Tree Plant(List<int> steps, int result, int[] levels)
    {
        Span<int> buffer = stackalloc int[3];
        List<int> inputs = [];
        int level = 1;
        foreach (int step in steps)
        {
            foreach (int operand in Operands(step, buffer))
            {
                if (!IsInside(operand, step))
                {
                    inputs.Add(operand);
                    level = Math.Max(level, levels[operand] + 1);
                }
            }
        }

        return new Tree(steps, inputs, result, levels[steps[^1]] = level);
    }
}
