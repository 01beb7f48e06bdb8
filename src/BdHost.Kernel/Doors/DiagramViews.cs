using System.Collections;

namespace BdHost.Kernel;

/// <summary>Describes the blocks and wires of a compiled model in the contracts' types: flat, and as they were written.</summary>
internal sealed class DiagramViews(ExecutionPlan plan, Catalog catalog)
{
    private readonly ILookup<FlatBlock?, FlatBlock> _blocksByOwner =
        plan.Tracer.Blocks.ToLookup(block => block.Flat.Instance.Owner, block => block.Flat);

    private readonly HashSet<string> _sharedNames =
        [.. plan.Tracer.Blocks.Where(block => block.SameNameIndex > 0).Select(block => block.Name)];

    private readonly Dictionary<Port, string> _watchedAs = WatchedNames(plan.Tracer);

    public DiagramView Flat() => new(
        [.. plan.Blocks.Select(block => View(block.Flat))],
        [.. plan.Wires.Select(wire => new WireView(wire.Source, wire.Output, wire.Target, wire.Input))],
        plan.Totals,
        () => AsWritten(owner: null));

    private static Dictionary<Port, string> WatchedNames(Tracer tracer)
    {
        Dictionary<Port, string> names = [];
        foreach (DiagramInstance instance in tracer.Blocks.Select(block => block.Flat.Instance).Distinct())
        {
            foreach (WatchRequest watch in instance.Diagram.Watches)
            {
                if (watch.Source is { } plug && instance.Blocks.ContainsKey(plug.Block))
                {
                    names.TryAdd(instance.OutputOf(plug), watch.Name);
                }
            }
        }

        return names;
    }

    /// <summary>What a subsystem holds; or the top diagram, which has no owner.</summary>
    private DiagramView AsWritten(FlatBlock? owner)
    {
        FlatBlock[] blocks = [.. _blocksByOwner[owner]];
        Dictionary<FlatBlock, int> positions = blocks.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<WireView> wires = [];
        foreach (FlatBlock target in blocks)
        {
            for (int input = 0; input < target.Sources.Length; input++)
            {
                if (target.Sources[input] is { } source)
                {
                    wires.Add(new WireView(positions[source.Block], source.Index, positions[target], input));
                }
            }
        }

        string summary = $"{Faults.Count(blocks.Length, "block")}, {Faults.Count(wires.Count, "wire")}";
        return new DiagramView([.. blocks.Select(View)], wires, summary, null);
    }

    private BlockView View(FlatBlock block)
    {
        PlacedBlock placed = block.Placed;
        PlanBlock planned = ExecutionPlan.Describe(plan.Tracer[block], stage: 0);
        DiagramView? inside = placed.Role == BlockRole.Subsystem ? AsWritten(block) : null;
        IReadOnlyList<BlockView> inner = inside?.Blocks ?? [];

        // A subsystem's ports go by the names that they have inside it.
        string?[] innerInputs = Boundary(block, BlockRole.Inport)?.OutputNames ?? [];
        string?[] innerOutputs = Boundary(block, BlockRole.Outport)?.InputNames ?? [];
        PortView Input(string? name, int port) => new(name ?? innerInputs.ElementAtOrDefault(port), null);
        PortView Output(string? name, int port) => new(name ?? innerOutputs.ElementAtOrDefault(port), planned.Outputs[port])
        {
            IsConstant = plan.Tracer.ValueOf(new Port(block, port))?.IsKnown == true,
            WatchedAs = _watchedAs.GetValueOrDefault(new Port(block, port)),
        };

        BlockLook? Look() => OrNull(() => placed.Definition?.DiagramLook);
        return new BlockView(block.Name, placed.TypeName, () => Arguments(placed), Look)
        {
            GivenName = placed.GivenName,
            UniqueName = _sharedNames.Contains(block.Name)
                ? FlatDiagram.NumberedName(block.Name, plan.Tracer[block].SameNameIndex)
                : block.Name,
            Location = placed.Location,
            Placement = OrNull(() => placed.Placement?.Invoke()),
            Inside = inside,
            Inputs = [.. placed.InputNames.Select(Input)],
            Outputs = [.. placed.OutputNames.Select(Output)],
            ContinuousStateCount = planned.ContinuousStates + inner.Sum(part => part.ContinuousStateCount),
            DiscreteStateCount = planned.DiscreteStates + inner.Sum(part => part.DiscreteStateCount),
            Clock = planned.Clock,
        };
    }

    private PlacedBlock? Boundary(FlatBlock subsystem, BlockRole role) =>
        _blocksByOwner[subsystem].FirstOrDefault(block => block.Placed.Role == role)?.Placed;

    /// <summary>Runs a plugin's code that only serves the drawing. A plainer picture is better than a lost report.</summary>
    private static T? OrNull<T>(Func<T?> read) where T : class
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            return null;
        }
    }

    private BlockArgument[] Arguments(PlacedBlock block)
    {
        Block? definition = block.Definition;
        if (catalog.Find(block.TypeName) is not BlockType type || !type.Type.IsInstanceOfType(definition))
        {
            return [];
        }

        Block blank = type.CreateDefault();
        return [.. type.Parameters.Select(one =>
        {
            List<Expr> formulas = [];
            object? value = WithoutParams(one.Property.GetValue(definition), formulas);
            return new BlockArgument(one.Name, value, one.Property.GetValue(blank)) { Formulas = formulas };
        })];
    }

    /// <summary>
    /// A value with numbers in place of its params, or the same object if it has none. To read a param's number would fix it in
    /// the diagram, so that later compiles could no longer change it.
    /// </summary>
    /// <param name="value">The value.</param>
    /// <param name="formulas">Receives each formula in params that has been replaced.</param>
    private static object? WithoutParams(object? value, List<Expr> formulas)
    {
        static bool HasParam(Expr number) => number.IsKnown && !number.TryGetConstant(out _);
        Expr Present(Expr number)
        {
            if (!HasParam(number))
            {
                return number;
            }

            formulas.Add(number);
            return Diagram.Peek(number);
        }

        switch (value)
        {
            case Expr number when HasParam(number):
                return Present(number);
            case Signal signal when signal.Elements.ToArray() is var elements && Array.Exists(elements, HasParam):
                return signal.WithElements(Array.ConvertAll(elements, Present));
            case IList items:
                int known = formulas.Count;
                List<object?> replaced = [.. items.Cast<object?>().Select(item => WithoutParams(item, formulas))];
                return formulas.Count > known ? replaced : value;
            default:
                return value;
        }
    }
}
