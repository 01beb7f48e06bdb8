using BdHost.Kernel;

namespace BdHost.Testing;

/// <summary>
/// One block with a stimulus on each input, compiled and run as it would be in a model. It needs no plugin. A block that
/// cannot be built or run throws a <see cref="DiagnosticException"/>, with the message that a user would see.
/// </summary>
/// <param name="block">The block under test.</param>
/// <param name="inputs">What to feed its inputs, in order.</param>
public sealed class BlockRig(Block block, params IReadOnlyList<Stimulus> inputs)
{
    private readonly IReadOnlyList<Stimulus> _inputs = inputs;

    /// <summary>
    /// The solver and its tolerances. By default they are tight, so that a test can hold a block to a closed form.
    /// </summary>
    public Experiment Experiment { get; init; } = new() { RelativeTolerance = 1e-9, AbsoluteTolerance = 1e-12 };

    /// <summary>Runs from time 0.</summary>
    /// <param name="endTime">When to end.</param>
    /// <param name="interval">The time between rows; by default a hundredth of the run.</param>
    public BlockResponse Run(double endTime = 5, double? interval = null)
    {
        Model model = Build(endTime, interval).Compile();
        int outputs = Place(new Diagram(new Catalog())).OutputCount;
        return new BlockResponse(
            model.Run(), [.. model.Programs.Equations.Results.Take(outputs).Select(result => result.Values.Length)]);
    }

    /// <summary>
    /// Checks that the block keeps nothing of a run in itself: it gives the same numbers when run again, when compiled again,
    /// beside other runs of the same model, and each time that it goes on from a saved state.
    /// </summary>
    /// <exception cref="BlockCheckException">It does not.</exception>
    public void CheckRepeatable(double endTime = 5)
    {
        Model model = Build(endTime).Compile();
        Results first = model.Run();
        RequireSame(first, model.Run(), "when run a second time");
        RequireSame(first, Build(endTime).Compile().Run(), "when compiled a second time");
        foreach (Task<Results> run in Enumerable.Range(0, 2).Select(_ => Task.Run(() => model.Run())).ToList())
        {
            RequireSame(first, run.GetAwaiter().GetResult(), "when two runs share the model");
        }

        using Simulation simulation = model.Start();
        simulation.AdvanceTo(endTime / 2);
        Snapshot halfway = simulation.Save();
        double[] GoOn()
        {
            simulation.Restore(halfway);
            simulation.Finish();
            return [.. simulation.CurrentValues()];
        }

        if (!GoOn().SequenceEqual(GoOn()))
        {
            throw NotRepeatable("each time that it goes on from a saved state");
        }
    }

    /// <summary>
    /// Checks that the block has these ports, that it reads every input, and that every output has a finite value.
    /// </summary>
    /// <param name="inputs">How many inputs it is to have.</param>
    /// <param name="outputs">How many outputs it is to have.</param>
    /// <param name="feedthrough">If given, the outputs that read an input directly, and so can close an algebraic loop.</param>
    /// <exception cref="BlockCheckException">It has other ports, or they are not as declared.</exception>
    public void CheckPorts(int inputs, int outputs, IReadOnlyList<int>? feedthrough = null)
    {
        PlacedBlock placed = Place(new Diagram(new Catalog()));
        if (placed.Fault is null && (placed.InputCount, placed.OutputCount) != (inputs, outputs))
        {
            throw new BlockCheckException(
                $"the block has {Faults.Count(placed.InputCount, "input")} and {Faults.Count(placed.OutputCount, "output")}, "
                + $"not {inputs} and {outputs}");
        }

        TracedBlock traced = new Compilation(Build(0)).Tracer.Blocks[0];
        BlockBuilder declared = traced.Builder!;
        IEnumerable<Input> watched = declared.Declarations.OfType<WatchDeclaration>().Select(watch => watch.Input);
        if (placed.Role == BlockRole.Plain
            && declared.InputPorts.Except(watched).FirstOrDefault(input => !input.HasBeenRead) is { } idle)
        {
            throw new BlockCheckException($"no equation of the block reads its {traced.Flat.InputLabel(idle.Index)}");
        }

        int[] direct = [.. Enumerable.Range(0, outputs).Where(port => traced.Outputs[port].Level > 0)];
        if (feedthrough is not null && !direct.SequenceEqual(feedthrough.Order()))
        {
            throw new BlockCheckException(
                $"the outputs with feedthrough are [{string.Join(", ", direct)}], not [{string.Join(", ", feedthrough)}]");
        }

        Run(endTime: 0);
    }

    private static void RequireSame(Results expected, Results actual, string occasion)
    {
        if (!expected.Times.SequenceEqual(actual.Times) || !expected.Columns.SequenceEqual(actual.Columns)
            || expected.Columns.Any(column => !expected[column].SequenceEqual(actual[column])))
        {
            throw NotRepeatable(occasion);
        }
    }

    private static BlockCheckException NotRepeatable(string occasion) => new(
        $"the block gives other numbers {occasion}; keep what changes in a state or in OpaqueCall.Memory, not in a field");

    private PlacedBlock Place(Diagram diagram)
    {
        PlacedBlock placed = diagram.Add(block);
        placed.GivenName = placed.TypeName.ToLowerInvariant();
        return placed;
    }

    private Diagram Build(double endTime, double? interval = null)
    {
        const int DefaultIntervals = 100;
        interval ??= endTime > 0 ? endTime / DefaultIntervals : null;
        var diagram = new Diagram(new Catalog())
        {
            Experiment = Experiment with { EndTime = endTime, OutputInterval = interval },
        };
        PlacedBlock placed = Place(diagram);
        foreach ((int port, Stimulus stimulus) in _inputs.Index())
        {
            placed[port] = diagram.Add(stimulus.Source);
        }

        for (int port = 0; port < placed.OutputCount; port++)
        {
            diagram.Watch($"output {port}", placed[port]);
        }

        return diagram;
    }
}
