using System.Runtime.CompilerServices;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The functions with which a script examines a diagram: <c>linearize</c>, <c>loop_gain</c> and <c>trim</c>.</summary>
internal static class AnalysisFunctions
{
    /// <summary>What a dict from <c>trim</c> does not show: its latches, and the plugs of its free inputs.</summary>
    private static readonly ConditionalWeakTable<ScriptDict, SteadyState> s_points = [];

    public static void AddTo(Module names)
    {
        names.Add("linearize", "inputs, outputs, at=, t=, model=, open=, pade=, sampled=", c =>
            ToDict(Linearizer.Linearize(Subject(c, 4), Signals(c[0]), Signals(c[1]), Options(c, 2)), c));
        names.Add("loop_gain", "signal, at=, t=, model=, open=, pade=, sampled=", c =>
            ToDict(Linearizer.LoopGain(Subject(c, 3), Signals(c[0]), Options(c, 1)), c));
        names.Add("trim", "free=, targets=, t=, model=", Trim);
    }

    private static LinearizeOptions Options(Call call, int at) => new()
    {
        At = Point(call[at]),
        Time = Time(call[at + 1]),
        OpenSignals = Signals(call[at + 3]),
        PadeOrder = call[at + 4] is null ? null : call.Int(at + 4),
        ForceContinuous = call[at + 5] is not null && !call.Flag(at + 5),
    };

    private static ScriptDict ToDict(LinearModel linear, Call call)
    {
        foreach (Diagnostic warning in linear.Warnings)
        {
            call.Caller.Workspace.Log.WriteLine(warning);
        }

        return Dict(
            ("A", linear.A), ("B", linear.B), ("C", linear.C), ("D", linear.D), ("dt", linear.SampleTime),
            ("states", linear.States), ("inputs", linear.Inputs), ("outputs", linear.Outputs),
            ("warnings", linear.Warnings.Select(warning => $"{warning.Block}: {warning.Message}").ToList()));
    }

    private static ScriptDict Trim(Call call)
    {
        (object, Signal)[] targets = call[1] is null
            ? []
            : [.. call.Dict(1).Pairs.Select(pair => (OneSignal(pair.Key), Boundary.ToSignal(pair.Value)))];
        SteadyState steady = Trimmer.Trim(Subject(call, 3), Signals(call[0]), targets, Time(call[2]));
        ScriptDict point = Dict(
            ("x", steady.Values.ToArray()), ("u", steady.Inputs.ToArray()), ("t", steady.Time),
            ("states", steady.Names), ("inputs", steady.InputNames));
        s_points.Add(point, steady);
        return point;
    }

    /// <summary>The diagram as it now stands, or the one that a function or a file makes.</summary>
    private static Diagram Subject(Call call, int model)
    {
        if (Execution.Current is { IsTracing: true } or { BranchDepth: > 0 })
        {
            throw new ModelException("a diagram cannot be analysed inside a block's function; for a slope there, use jacobian()");
        }

        Workspace workspace = call.Caller.Workspace;
        workspace.PinParams();
        Diagram diagram = call[model] is null
            ? workspace.Diagram
            : call.Caller.Diagram.SubsystemLoader!(Boundary.Export(call[model])!, null);
        const long StepsPerBlock = 100;
        Execution.Charge(StepsPerBlock * diagram.Blocks.Count);
        return diagram;
    }

    /// <summary>A point from <c>trim</c>, with whatever the script has since written into it.</summary>
    private static SteadyState? Point(object? value)
    {
        if (value is null)
        {
            return null;
        }

        if (value is not ScriptDict point || !s_points.TryGetValue(point, out SteadyState? found))
        {
            throw Value.Mismatch("the very dict that trim() gave for 'at'", value);
        }

        double[] Numbers(string key, int count) => Boundary.ToSignal(point[key]).RequireVector(count, $"at[\"{key}\"]").ToArray();
        int named = found.Values.Count;
        double[] states = [.. named == 0 ? [] : Numbers("x", named), .. found.AllValues[named..]];
        double[] inputs = found.Inputs.Count == 0 ? [] : Numbers("u", found.Inputs.Count);
        double time = Value.ToDouble(point["t"]);
        return new SteadyState(time, found.Names, states, named, inputs) { FreeSignals = found.FreeSignals };
    }

    private static double? Time(object? value) => value is null ? null : Value.ToDouble(value);

    private static object[] Signals(object? value) => value switch
    {
        null => [],
        ScriptList or object?[] => Array.ConvertAll(Value.ToItems(value), OneSignal),
        _ => [OneSignal(value)],
    };

    private static object OneSignal(object? value) => value as string ?? (object)Wiring.ToPlug(value);

    private static ScriptDict Dict(params (string Key, object? Value)[] items) =>
        ScriptDict.Of(items.Select(item => ((object)item.Key, Boundary.Import(item.Value))));
}
