using System.Globalization;

namespace BdHost.Kernel;

/// <summary>A diagram with its subsystems copied in under dotted names, and its wiring checked.</summary>
internal sealed class FlatDiagram
{
    public const int MaxSubsystemDepth = 100;

    private readonly List<Diagnostic> _problems;

    /// <param name="diagram">The top diagram.</param>
    /// <param name="problems">Receives every fault in the blocks and the wiring.</param>
    public FlatDiagram(Diagram diagram, List<Diagnostic> problems)
    {
        _problems = problems;
        Top = new DiagramInstance(diagram, null);
        var pending = new Queue<DiagramInstance>([Top]);
        while (pending.TryDequeue(out DiagramInstance? instance))
        {
            problems.AddRange(instance.Diagram.Problems);
            CopyBlocks(instance, pending);
            CopyWires(instance);
            Instances.Add(instance);
        }
    }

    public DiagramInstance Top { get; }

    public List<DiagramInstance> Instances { get; } = [];

    public List<FlatBlock> Blocks { get; } = [];

    /// <summary>The name that tells a block from others of its name: <c>x#1</c> for the first <c>x</c>.</summary>
    public static string NumberedName(string name, int sameNameIndex) => $"{name}#{sameNameIndex + 1}";

    /// <summary>The output named <c>BLOCK</c>, <c>BLOCK[PORT]</c> or <c>BLOCK[port name]</c>.</summary>
    /// <exception cref="ModelException">There is none.</exception>
    public Port FindOutput(string path)
    {
        // A title may itself end in brackets, so the whole is tried first.
        string name = path;
        object? selector = null;
        int bracket = path.LastIndexOf('[');
        if (bracket > 0 && path.EndsWith(']') && BlocksNamed(path).Count == 0)
        {
            string port = path[(bracket + 1)..^1];
            name = path[..bracket];
            selector = int.TryParse(port, CultureInfo.InvariantCulture, out int number) ? number : port;
        }

        return BlocksNamed(name) switch
        {
            [FlatBlock only] => OutputOf(only, selector),
            [] => throw new ModelException(
                $"there is no block '{name}'{Spelling.Hint(name, Blocks.Select(block => block.Name))}"),
            var several => throw new ModelException($"{several.Count} blocks are named '{name}'"),
        };
    }

    /// <summary>
    /// The one output that a selector picks; a whole block stands for its first. Port -1 if the block is at fault.
    /// </summary>
    public static Port OutputOf(FlatBlock block, object? selector)
    {
        try
        {
            int[] ports = block.Placed.Fault is null ? new Plug(block.Placed, selector).Ports(asOutputs: true) : [-1];
            return ports.Length == 1 || selector is null
                ? new Port(block, ports[0])
                : throw new ModelException("name one output, not a slice");
        }
        catch (ModelException fault)
        {
            throw new DiagnosticException([block.Problem(fault)]);
        }
    }

    private List<FlatBlock> BlocksNamed(string name)
    {
        List<FlatBlock> found = Blocks.FindAll(block => block.Name == name);
        int mark = name.LastIndexOf('#');
        if (found.Count > 0 || mark < 0)
        {
            return found;
        }

        string shared = name[..mark];
        return [.. Blocks.Where(block => block.Name == shared).Where((_, earlier) => NumberedName(shared, earlier) == name)];
    }

    private void CopyBlocks(DiagramInstance instance, Queue<DiagramInstance> pending)
    {
        if (Blocks.Count + instance.Diagram.Blocks.Count > Diagram.MaxBlocks || instance.Depth > MaxSubsystemDepth)
        {
            throw new DiagnosticException([instance.Owner!.Problem(instance.Depth > MaxSubsystemDepth
                ? $"subsystems are nested past the limit of {MaxSubsystemDepth}; does one contain itself?"
                : $"with its subsystems the diagram is past the limit of {Diagram.MaxBlocks} blocks")]);
        }

        foreach (PlacedBlock placed in instance.Diagram.Blocks)
        {
            var block = new FlatBlock(placed, instance, Blocks.Count);
            Blocks.Add(block);
            instance.Blocks[placed] = block;
            if (placed.Fault is { } fault)
            {
                _problems.AddRange(fault is DiagnosticException inner
                    ? [.. inner.Diagnostics, block.Problem("it cannot be made, for the reasons above")]
                    : [block.Problem(fault)]);
            }
            else if (placed.Role == BlockRole.Subsystem)
            {
                pending.Enqueue(new DiagramInstance(placed.Inner!, block));
            }
            else if (placed.Role == BlockRole.Outport && instance.Owner is { } subsystem)
            {
                subsystem.ForwardsFrom = block;
            }
            else if (placed.Role == BlockRole.Inport && (block.ForwardsFrom = instance.Owner) is null)
            {
                _problems.Add(block.Problem("nothing feeds it, as this diagram is not inside a SUBSYSTEM"));
            }
        }
    }

    private void CopyWires(DiagramInstance instance)
    {
        HashSet<PlacedBlock> miswired = [];
        foreach (WiringFault fault in instance.Diagram.WiringFaults)
        {
            _problems.Add(fault.Block.Problem(fault.Message(), fault.Location, instance.Prefix));
            miswired.Add(fault.Target?.Block ?? fault.Block);
        }

        foreach (Wire wire in instance.Diagram.Wires)
        {
            if (!instance.Blocks.TryGetValue(wire.Source, out FlatBlock? source)
                || !instance.Blocks.TryGetValue(wire.Target, out FlatBlock? target))
            {
                _problems.Add(
                    (source is null ? wire.Source : wire.Target).Problem("it is wired, but has been removed", wire.Location));
            }
            else if (target.Sources[wire.Input] is { } first)
            {
                _problems.Add(target.Problem(
                    $"{target.InputLabel(wire.Input)} is driven twice, by '{first.OutputName}' "
                    + $"and by '{new Port(source, wire.Output).OutputName}'",
                    wire.Location));
            }
            else
            {
                target.Sources[wire.Input] = new Port(source, wire.Output);
            }
        }

        foreach (FlatBlock block in instance.Blocks.Values.Where(block => !miswired.Contains(block.Placed)))
        {
            for (int port = 0; port < block.Sources.Length; port++)
            {
                if (block.Sources[port] is null && !block.Placed.OptionalInputs[port])
                {
                    _problems.Add(block.Problem($"{block.InputLabel(port)} is not connected"));
                }
            }
        }
    }
}
