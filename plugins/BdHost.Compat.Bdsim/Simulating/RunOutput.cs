namespace BdHost.Compat.Bdsim;

/// <summary>Lays a run out as <c>sim.run</c> returns it.</summary>
internal static class RunOutput
{
    /// <param name="run">The run.</param>
    /// <param name="watched">How many of its signals the script asked for.</param>
    /// <param name="diagram">What ran.</param>
    /// <param name="script">Who asked.</param>
    public static ResultStruct Of(ScriptRun run, int watched, BlockDiagram diagram, ScriptContext script)
    {
        var output = new ResultStruct(script, "results");
        AddStates(output, run.ContinuousStates, "x", diagram);
        foreach ((int index, Clock clock) in diagram.Clocks.Index())
        {
            string name = $"clock{index}";
            output.Add(name, "t, x and xnames at its ticks", () =>
                AddStates(new ResultStruct(script, $"results of {name}"), run.SampledStates(clock), "X", diagram));
        }

        if (watched > 0)
        {
            AddSignals(output, run.Results, [.. run.Results.Run.Model.Signals.Take(watched)]);
        }

        output.Add("stats", null, () => Statistics(run.Results.Run, script));
        return output;
    }

    private static ResultStruct AddStates(ResultStruct output, StateHistory states, string letter, BlockDiagram diagram)
    {
        output.AddVector("t", states.Times);
        output.AddMatrix("x", states.Times.Count, states.Values);
        List<string> names = [];
        int element = 0;
        foreach ((int index, string block) in states.Blocks.Index())
        {
            element = index > 0 && states.Blocks[index - 1] == block ? element + 1 : 0;
            names.Add(diagram.StateNamesOf(block)?.ElementAtOrDefault(element) ?? $"{block}:{letter}_{element}");
        }

        output.AddNames("xnames", names);
        return output;
    }

    private static void AddSignals(ResultStruct output, RunResults results, List<WatchedSignal> signals)
    {
        IReadOnlyList<double>[] Columns(WatchedSignal signal) =>
            [.. Enumerable.Range(signal.FirstColumn, signal.ColumnCount).Select(column => results[column])];
        output.AddMatrix("y", results.Times.Count, [.. signals.SelectMany(Columns)]);
        output.AddNames("ynames", signals.ConvertAll(signal => signal.Name));
        foreach ((int index, WatchedSignal signal) in signals.Index())
        {
            if (signal.Shape.Rank == 0)
            {
                output.AddVector($"y{index}", results[signal.FirstColumn], isShown: false);
            }
            else
            {
                output.AddMatrix($"y{index}", results.Times.Count, Columns(signal), isShown: false);
            }
        }
    }

    private static ResultStruct Statistics(RunRecord run, ScriptContext script)
    {
        var statistics = new ResultStruct(script, "statistics");
        void Add(string name, object value) => statistics.Add(name, FormattableString.Invariant($"{value}"), () => value);
        Add("integration_time_points", run.Rows);
        Add("ydot_calls", run.Evaluations);
        Add("integrator_wall_time", run.RunDuration.TotalSeconds);
        Add("events_detected_total", run.Events);
        return statistics;
    }
}
