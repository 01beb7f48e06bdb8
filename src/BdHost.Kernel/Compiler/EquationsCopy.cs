using System.Diagnostics;

namespace BdHost.Kernel;

/// <summary>Copies equations, so that a pass can rewrite the copy and leave them as they were written.</summary>
internal static class EquationsCopy
{
    public static Equations Of(Equations original)
    {
        var copy = new Equations
        {
            Derivatives = [.. original.Derivatives],
            Initial = Of(original.Initial),
            AfterStep = Of(original.AfterStep),
            BeforeInstant = Of(original.BeforeInstant),
            SummarisedColumns = original.SummarisedColumns,
        };
        copy.ContinuousStates.AddRange(original.ContinuousStates);
        copy.DiscreteStates.AddRange(original.DiscreteStates);
        copy.Clocks.AddRange(original.Clocks.Select(Of));
        copy.Schedules.AddRange(original.Schedules.Select(one => one with { Timing = [.. one.Timing] }));
        copy.Events.AddRange(original.Events.Select(one => one with { Triggers = [.. one.Triggers], Update = Of(one.Update) }));
        copy.Requirements.AddRange(original.Requirements.Select(one => one with { Condition = [.. one.Condition] }));
        copy.Delays.AddRange(original.Delays.Select(one => one with
        {
            Source = [.. one.Source],
            Initial = [.. one.Initial],
            Time = [.. one.Time],
            Varying = [.. one.Varying],
        }));
        copy.Resources.AddRange(
            original.Resources.Select(one => one with { Parameters = [.. one.Parameters], Inputs = [.. one.Inputs] }));
        copy.Rests.AddRange(
            original.Rests.Select(one => one with { Imbalance = [.. one.Imbalance], Min = [.. one.Min], Max = [.. one.Max] }));
        copy.Results.AddRange(original.Results.Select(Of));
        copy.Displays.AddRange(original.Displays.Select(one => one with { Signal = Of(one.Signal) }));
        copy.Prints.AddRange(original.Prints.Select(one => one with { Signal = Of(one.Signal) }));
        copy.WatchedByBlocks.AddRange(original.WatchedByBlocks);
        return copy.Roots.Count() == original.Roots.Count()
            ? copy
            : throw new UnreachableException("the equations have a part that is not copied");
    }

    private static Assignment Of(Assignment assignment) => assignment with { Values = [.. assignment.Values] };

    private static Probe Of(Probe probe) => probe with { Values = [.. probe.Values] };

    private static ClockEquations Of(ClockEquations clock)
    {
        var copy = new ClockEquations([.. clock.Timing], clock.Block);
        copy.Ticks.AddRange(clock.Ticks.Select(Of));
        copy.Latches.AddRange(clock.Latches.Select(Of));
        return copy;
    }
}
