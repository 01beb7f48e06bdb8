using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The functions with which a script builds its model.</summary>
internal static class DiagramFunctions
{
    public const string ExperimentSignature = "T=, dt=, solver=, rtol=, atol=, max_step=, t0=, times=, algebraic_loops=";

    public static void AddTo(Module names)
    {
        names.AddAction("connect", "source, *targets, name=", Connect);
        names.AddAction("watch", "*signals, **named", Watch);
        names.AddAction("experiment", ExperimentSignature, c =>
            c.Caller.Diagram.Experiment = c.Caller.Diagram.Experiment.With(ReadExperiment(c)));
        names.Add("run", ExperimentSignature, Run);
        names.AddAction("load", "path, names=", Load);
        names.Add("globals", "", c => ScriptDict.ReadOnly(
            c.Caller.Scope.Outermost.Visible.Select(entry => ((object)entry.Key, entry.Value)),
            "globals() is a copy of the variables, so changing it would change none of them"));
        names.Add("param", "value, name=", c => c.Caller.Workspace.Params.Declare(ParamName(c), c[0], c.Caller));
        names.Add("clock", "T, unit=, offset=, name=", Clock);
        names.Add("block", "title, n=", c => FindBlock(c.Caller.Workspace.Diagram, c.Text(0), c[1] is null ? null : c.Int(1)));
    }

    /// <summary>The settings in a call of a function with <see cref="ExperimentSignature"/>.</summary>
    public static Experiment ReadExperiment(Call call)
    {
        double? Number(int index) => call[index] is null ? null : Value.ToDouble(call[index]);
        return new Experiment
        {
            EndTime = Number(0),
            OutputInterval = Number(1),
            Solver = call[2] is null ? null : call.Text(2),
            RelativeTolerance = Number(3),
            AbsoluteTolerance = Number(4),
            MaxStep = Number(5),
            StartTime = Number(6),
            OutputTimes = call[7] is null ? null : call.Signal(7).ToArray(),
            SolveAlgebraicLoops = call[8] switch
            {
                null => null,
                "solve" => true,
                "error" => false,
                _ => throw Value.Mismatch("\"solve\" or \"error\" for algebraic_loops", call[8]),
            },
        };
    }

    private static ScriptResults Run(Call call)
    {
        Diagram diagram = call.Caller.Workspace.Diagram;
        if (diagram.Blocks.Count == 0)
        {
            throw new ModelException("there are no blocks to run; add some, or load(\"FILE\") a model");
        }

        var order = new RunOrder(diagram, KeepsStates: false, Draws: true);
        return new ScriptResults(ResultTable.Of(call.Caller.Workspace.Run(order, ReadExperiment(call), []).Rows));
    }

    private static void Load(Call call)
    {
        Scope scope = call[1] is null ? call.Caller.Scope : new Scope();
        foreach ((object name, object? value) in call[1] is null ? [] : call.Dict(1).Pairs)
        {
            scope.Set(Value.ToText(name), value);
        }

        string path = Value.ToText(Boundary.Export(call[0]));
        call.Caller.Workspace.Include(Path.Combine(call.Caller.Diagram.Folder, path), scope);
    }

    private static string ParamName(Call call) => call[1] is not null ? call.Text(1) : call.Variable
        ?? throw new ModelException("a param takes its name from its variable: write K = param(10), or param(10, name=\"K\")");

    private static PlacedBlock FindBlock(Diagram diagram, string title, int? number)
    {
        Execution.Charge(diagram.Blocks.Count);
        return number is null ? diagram[title]
            : diagram.Blocks.Where(block => block.Name == title).ElementAtOrDefault(number.Value)
                ?? throw new ModelException($"there is no block {number} among those named '{title}', counting from 0");
    }

    private static void Connect(Call call)
    {
        Plug[] targets = Array.ConvertAll(call.Items(1), Wiring.ToPlug);
        Diagram diagram = call.Caller.DiagramOf(targets.FirstOrDefault());
        Execution.Charge(targets.Length);
        if (targets.Length == 0)
        {
            throw new ModelException("connect() needs a target");
        }

        diagram.Connect(Wiring.ToSource(call[0], diagram), targets);
    }

    private static void Watch(Call call)
    {
        Diagram diagram = call.Caller.Diagram;
        IEnumerable<object?> unnamed = call.Items(0).SelectMany(item => item is ScriptList ? Value.ToItems(item) : [item]);
        foreach (object? signal in unnamed)
        {
            Watch(diagram, signal as string ?? Wiring.ToPlug(signal).ToString(), signal);
        }

        foreach ((object name, object? signal) in call.Dict(1).Pairs)
        {
            Watch(diagram, (string)name, signal);
        }
    }

    /// <summary>Text names a signal as <c>--watch</c> does, and is looked for when the diagram is compiled.</summary>
    private static void Watch(Diagram diagram, string name, object? signal)
    {
        if (signal is string path)
        {
            diagram.Watches.Add(new WatchRequest(name, null, path, diagram.Here));
        }
        else
        {
            diagram.Watch(name, Wiring.ToSource(signal, diagram));
        }
    }

    private static Clock Clock(Call call)
    {
        Expr period = call.Text(1, "s").ToUpperInvariant() switch
        {
            "S" => call.Number(0),
            "MS" => call.Number(0) / 1000,
            "HZ" => 1 / call.Number(0),
            _ => throw Value.Mismatch("\"s\", \"ms\" or \"Hz\" as the unit", call[1]),
        };
        return new Clock(period, Value.ToExpr(call[2] ?? 0.0));
    }
}
