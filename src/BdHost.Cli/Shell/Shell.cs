using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Carries out statements, one at a time, and says what came of each.</summary>
internal sealed class Shell : IDisposable
{
    private readonly ShellOutput _output;
    private readonly LivePlugins _plugins;
    private readonly List<ShellFunction> _functions = [];
    private readonly List<string> _pluginMessages = [];
    private readonly Workbench _bench;
    private readonly Saver _saver;
    private readonly Runner _runner;
    private CancellationToken _cancellation;

    public Shell(LivePlugins plugins, ShellOutput output)
    {
        _plugins = plugins;
        _output = output;
        _functions.AddRange(Functions());
        _bench = new Workbench(plugins.Current.Catalog, _functions, output);
        _runner = new Runner(_bench, output);
        _saver = new Saver(_bench, _runner, _functions, output);
    }

    public Session Session => _bench.Session;

    /// <summary>Whether a statement has failed, or a run has been interrupted.</summary>
    public bool HasFailed { get; private set; }

    public bool HasEnded { get; private set; }

    public void Dispose() => _runner.Dispose();

    /// <summary>Runs one statement, and reports whatever goes wrong.</summary>
    /// <returns>Whether it succeeded.</returns>
    /// <exception cref="OutputException">Standard output cannot be written.</exception>
    public bool Execute(string text, int line, CancellationToken cancellation = default)
    {
        RefreshPlugins();
        _pluginMessages.ForEach(_output.Terminal.Say);
        _pluginMessages.Clear();
        _cancellation = cancellation;
        _runner.WasInterrupted = false;
        bool isDone = false;
        try
        {
            RequireDecoded(text, line);
            int blocks = Session.Diagram.Blocks.Count;
            string[] declared = Session.ParamVariables();
            Session before = Session;
            Effect effect = _bench.Execute(new Entry(AsCall(text), line), cancellation);
            if (effect.Echo is not null)
            {
                _output.WriteLine(effect.Echo);
            }

            if (before == Session)
            {
                PointOutSurprises(effect, blocks, declared);
            }

            isDone = !_runner.WasInterrupted;
        }
        catch (OperationCanceledException)
        {
            _output.Report(new ModelException(_runner.WasInterrupted
                ? "the statement was interrupted, and is undone; last_run() has the rows"
                : "the statement was interrupted, and is undone"));
        }
        catch (Exception fault)
        {
            _output.Report(fault);
        }

        _output.Flush();
        HasFailed |= !isDone;
        return isDone;
    }

    /// <summary>What could finish the name at the end of the text.</summary>
    public IReadOnlyList<string> Complete(string text)
    {
        RefreshPlugins();
        return Session.Complete(text);
    }

    /// <summary>Takes up the plugins that have been added or rebuilt. The news waits, since a line may be half typed.</summary>
    private void RefreshPlugins() => _plugins.Refresh(
        (catalog, onlyAdds) =>
        {
            _bench.Adopt(catalog, onlyAdds);
            if (!onlyAdds)
            {
                _runner.Release("a plugin has been reloaded since the last run");
            }
        },
        _pluginMessages.Add);

    /// <summary>A stream cannot be read twice to guess its code page, so text that was not UTF-8 is refused.</summary>
    private static void RequireDecoded(string text, int line)
    {
        if (text.Contains('\uFFFD') && Session.Tokenize(text).Any(token => token.Kind != TokenKind.Comment
            && text.AsSpan(token.Start, token.Length).Contains('\uFFFD')))
        {
            throw new ModelException("this input is not UTF-8; convert it, or read it with load(\"FILE\")")
            {
                Location = new SourceLocation(Session.InputName, line),
            };
        }
    }

    private IEnumerable<ShellFunction> Functions()
    {
        // The argument "realtime" comes after all those of experiment().
        int realTime = DiagramFunctions.ExperimentSignature.Split(',').Length;
        yield return new("run", $"{DiagramFunctions.ExperimentSignature}, realtime=", true,
            call => _runner.Run(DiagramFunctions.ReadExperiment(call), call.Flag(realTime), _cancellation));
        yield return new("resume", "T=, realtime=", true,
            call => _runner.Resume(call[0] is null ? null : Value.ToDouble(call[0]), call.Flag(1), _cancellation));
        yield return new("last_run", "", true, _ => _runner.Last ?? throw new ModelException("there has been no run"));
        yield return ShellFunction.Command("set", "*none, **params", Set);
        yield return ShellFunction.Command("plot", Plotter.Signature, call => new Plotter(_bench, _runner, _output).Plot(call));
        yield return ShellFunction.Command("save", "path, overwrite=, results=",
            call => _saver.Save(call.Text(0), call.Flag(1), call[2]));
        yield return ShellFunction.Command("help", "subject=",
            call => ShellHelp.Write(call[0], call.Caller.Workspace, _output));
        yield return ShellFunction.Command("blocks", "", _ => Listings.Blocks(Session.Diagram, _output));
        yield return ShellFunction.Command("wires", "", _ => Listings.Wires(Session.Diagram, _output));
        yield return ShellFunction.Command("params", "", _ => Listings.Params(Session, _output));
        yield return ShellFunction.Command("variables", "", _ => Listings.Variables(Session, _output));
        yield return ShellFunction.Command("plugins", "", _ => Listings.Plugins(_plugins.Current, _output));
        yield return ShellFunction.Command("plan", "", _ => PlanWriter.WriteTable(_bench.Compile().Plan, _output));
        yield return ShellFunction.Command("reset", "", _ => _bench.Reset(() =>
        {
            _runner.Reset();
            _saver.Forget();
        }));
        yield return ShellFunction.Command("exit", "", _ => HasEnded = true);
        yield return ShellFunction.Command("quit", "", _ => HasEnded = true);
    }

    private void Set(Call call) => _bench.Set(call.Items(0).Length == 0 && call.Dict(1).Count > 0
        ? [.. call.Dict(1).Pairs.Select(pair => ((string)pair.Key, pair.Value))]
        : throw new ModelException("set() takes params by name, as in set(K=3)"));

    /// <summary>The bare name of a function that only shows something, or leaves, stands for a call of it.</summary>
    private string AsCall(string text) =>
        text is "help" or "blocks" or "wires" or "params" or "variables" or "plugins" or "plan" or "exit" or "quit"
        && !Session.HasVariable(text) ? text + "()" : text;

    private void PointOutSurprises(Effect effect, int blocksBefore, string[] paramsBefore)
    {
        foreach (Wire wire in effect.Displaced ?? [])
        {
            _output.Note($"{Listings.Input(wire.Target, wire.Input)} is no longer fed by {Listings.Output(wire)}");
        }

        foreach (string name in paramsBefore.Where(effect.Usage.Writes.Contains))
        {
            _output.Warn($"that changed the variable {name}, and not the param that the blocks use; set({name}=...) does");
        }

        IReadOnlyList<PlacedBlock> blocks = Session.Diagram.Blocks;
        if (blocks.Count > blocksBefore && blocks[^1].GivenName is { } given && blocks.Count(block => block.Name == given) == 2)
        {
            _output.Note(
                $"the earlier '{given}' is still there; replace(block(\"{given}\", 0), {given}) gives this one its wires");
        }
    }
}
