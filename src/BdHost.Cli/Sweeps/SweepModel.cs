using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Builds a sweep's model: once for most sweeps, and again for each value that shapes the diagram.</summary>
/// <param name="files">Watches what is read.</param>
/// <param name="variations">What varies.</param>
/// <param name="build">Loads and compiles, with values for the params that vary and a place for what the script prints.</param>
internal sealed class SweepModel(
    SweepInputs files, List<Variation> variations, Func<IReadOnlyDictionary<string, object?>, TextWriter, Model> build)
{
    private static readonly double[] s_shares = [0, 1, 0.5, 0.25, 0.75];

    private Dictionary<string, object?> _first = [];

    /// <summary>The model with the first values, or with some others if it cannot take those. It settles the columns.</summary>
    /// <exception cref="ModelException">It takes none that were tried; this is the fault with the first.</exception>
    public Model BuildFirst(Terminal terminal)
    {
        (ModelException Fault, StringWriter Printed)? first = null;
        foreach (double share in s_shares)
        {
            _first = variations.ToDictionary(varied => varied.Name, varied => varied.Example(share));
            var printed = new StringWriter();
            try
            {
                Model model = files.Watch(() => build(_first, printed));
                Show(printed, terminal);
                terminal.Report(model.Warnings);
                return model;
            }
            catch (ModelException fault) when (fault is not UsageException)
            {
                first ??= (fault, printed);
            }
        }

        Show(first!.Value.Printed, terminal);
        throw first.Value.Fault;
    }

    /// <summary>The model with these values built in. Any thread may ask.</summary>
    public Model Rebuild(IReadOnlyDictionary<string, Signal> shaping)
    {
        Dictionary<string, object?> values = variations.ToDictionary(
            varied => varied.Name,
            varied => shaping.TryGetValue(varied.Name, out Signal? value) ? varied.ToScript(value) : _first[varied.Name]);
        return files.Watch(() => build(values, TextWriter.Null));
    }

    private static void Show(StringWriter printed, Terminal terminal)
    {
        if (printed.ToString() is { Length: > 0 } text)
        {
            terminal.Say(text.TrimEnd());
        }
    }
}
