using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>A run that a script has made.</summary>
/// <param name="model">What ran.</param>
/// <param name="record">How it went.</param>
/// <param name="rows">All its columns, with the model's <see cref="HostedModel.StateColumns"/>.</param>
internal sealed class FinishedRun(HostedModel model, RunRecord record, Results rows) : ScriptRun
{
    public Results Rows => rows;

    public override RunResults Results => field ??= HostedModel.WithRows(record, rows);

    public override StateHistory ContinuousStates => field ??= History(rows, Enumerable.Range(0, model.Model.States.Count));

    public override StateHistory SampledStates(Clock clock)
    {
        HashSet<PlacedBlock> sampled =
            [.. model.Model.Plan.Blocks.Where(block => block.Clock == clock).Select(block => block.Placed)];
        HashSet<StateElement> latches =
            [.. model.Model.Programs.Equations.Clocks.SelectMany(one => one.Latches).SelectMany(latch => latch.Targets)];
        IEnumerable<int> states = Enumerable.Range(0, model.StateColumns.Count).Skip(model.Model.States.Count)
            .Where(state => model.StateColumns[state] is var one && sampled.Contains(one.Block.Placed) && !latches.Contains(one));
        var atTicks = new Experiment { OutputTimes = Ticks(clock) };
        return History(model.Model.Run(new RunOptions { Experiment = atTicks, Log = TextWriter.Null }), states);
    }

    private double[] Ticks(Clock clock)
    {
        double period = Diagram.Peek(clock.Period);
        double offset = Diagram.Peek(clock.Offset);
        RunSettings settings = model.Model.SettingsWith(null);
        double end = record.Time + settings.Rounding(record.Time);
        int count = Limits.CheckElements((long)Math.Max(0, (end - offset) / period));
        return [.. Enumerable.Range(1, count).Select(k => Math.Min(offset + k * period, record.Time))
            .Where(t => t > settings.Start)];
    }

    private StateHistory History(Results from, IEnumerable<int> states) => new(
        from.Times,
        [.. states.Select(state => model.StateColumns[state].Block.Name)],
        [.. states.Select(state => from.ColumnAt(model.Columns.Count + state))]);
}
