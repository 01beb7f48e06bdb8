namespace BdHost.Kernel;

/// <summary>A block in the plan.</summary>
/// <param name="Name">Its full name, which need not be unique.</param>
/// <param name="Type">The name of its type.</param>
/// <param name="Stage">
/// 0 if its outputs need no input; else one more than the latest stage that they need. Sinks come last.
/// </param>
/// <param name="Inputs">How many inputs it has.</param>
/// <param name="Outputs">What each output carries, in words.</param>
/// <param name="ContinuousStates">How many numbers the solver integrates for it.</param>
/// <param name="DiscreteStates">How many it samples or holds.</param>
/// <param name="Clock">Its clock, if it has one.</param>
/// <param name="Flat">The block in the flat diagram.</param>
internal sealed record PlanBlock(
    string Name, string Type, int Stage, int Inputs, IReadOnlyList<string> Outputs, int ContinuousStates, int DiscreteStates,
    Clock? Clock, FlatBlock Flat)
{
    /// <summary>The block itself, with its parameters and the names of its ports.</summary>
    public PlacedBlock Placed => Flat.Placed;
}

/// <summary>A wire in the plan, between blocks given by their positions in it.</summary>
internal readonly record struct PlanWire(int Source, int Output, int Target, int Input);

/// <summary>The flat diagram, with its blocks in an order in which their outputs can be computed.</summary>
internal sealed record ExecutionPlan(IReadOnlyList<PlanBlock> Blocks, IReadOnlyList<PlanWire> Wires)
{
    /// <summary>Knows every block, also the subsystems and their ports, which the plan leaves out.</summary>
    public required Tracer Tracer { get; init; }

    /// <summary>How many blocks, wires and states there are, in words.</summary>
    public string Totals => string.Join(", ", [
        Faults.Count(Blocks.Count, "block"),
        Faults.Count(Wires.Count, "wire"),
        Faults.Count(Blocks.Sum(block => block.ContinuousStates), "continuous state"),
        Faults.Count(Blocks.Sum(block => block.DiscreteStates), "discrete state")]);

    public static ExecutionPlan Of(Tracer tracer)
    {
        TracedBlock[] plain = [.. tracer.Blocks.Where(block => block.Flat.Placed.Role == BlockRole.Plain)];
        int last = plain.SelectMany(block => block.Outputs).Select(output => output.Level).DefaultIfEmpty(-1).Max() + 1;
        int Stage(TracedBlock block) => block.Outputs.Length == 0 ? last : block.Outputs.Max(output => output.Level);
        TracedBlock[] ordered = [.. plain.OrderBy(Stage)];
        Dictionary<FlatBlock, int> positions = ordered.Index().ToDictionary(entry => entry.Item.Flat, entry => entry.Index);

        List<PlanWire> wires = [];
        foreach (TracedBlock block in ordered)
        {
            for (int input = 0; input < block.Flat.Sources.Length; input++)
            {
                if (block.Flat.Sources[input] is not { } source)
                {
                    continue;
                }

                for (int hops = 0; source.Block.ForwardsFrom is { } behind && hops < tracer.Blocks.Count; hops++)
                {
                    source = behind.Sources[source.Index]!;
                }

                if (positions.TryGetValue(source.Block, out int from))
                {
                    wires.Add(new PlanWire(from, source.Index, positions[block.Flat], input));
                }
            }
        }

        return new ExecutionPlan([.. ordered.Select(block => Describe(block, Stage(block)))], wires) { Tracer = tracer };
    }

    public static PlanBlock Describe(TracedBlock block, int stage)
    {
        PlacedBlock placed = block.Flat.Placed;
        IReadOnlyList<Declaration> declarations = block.Builder!.Declarations;
        State[] states = [.. declarations.OfType<StateDeclaration>().Select(declaration => declaration.State)];
        int continuous = states.OfType<ContinuousState>().Sum(state => state.Value.Count);
        Clock? clock = states.OfType<SampledState>().FirstOrDefault()?.Clock
            ?? declarations.OfType<LatchDeclaration>().FirstOrDefault()?.Clock;
        return new PlanBlock(
            block.Name, placed.TypeName, stage, placed.InputCount, [.. block.Outputs.Select(output => output.Value!.Describe())],
            continuous, states.Sum(state => state.Value.Count) - continuous, clock, block.Flat);
    }
}
