using BdHost.Exporting;

namespace BdHost;

/// <summary>What the host does for a <see cref="PluginCommand"/>.</summary>
public abstract class CommandContext
{
    private protected CommandContext()
    {
    }

    /// <summary>Standard output, for one thread at a time. It is buffered until it is flushed or the command ends.</summary>
    public abstract TextWriter Output { get; }

    /// <summary>Standard error.</summary>
    public abstract TextWriter Log { get; }

    /// <summary>Is cancelled by Ctrl-C or SIGTERM. Until this is first read, those end the process at once.</summary>
    public abstract CancellationToken Cancellation { get; }

    /// <summary>The model's file, as the user gave it, for a command that <see cref="CommandAttribute.TakesModel"/>.</summary>
    public abstract string ModelPath { get; }

    /// <summary>
    /// Reads the model as its files now are, applies the command line's settings, compiles it and reports its warnings. What its
    /// script prints goes to <see cref="Log"/>.
    /// </summary>
    /// <param name="watch">More signals for the results, each as <c>BLOCK</c> or <c>BLOCK[PORT]</c>.</param>
    /// <exception cref="ModelException">The model is at fault. <see cref="Explain"/> gives each of its problems.</exception>
    public abstract CompiledModel Load(params IReadOnlyList<string> watch);

    /// <summary>As <see cref="Load"/>, with an expression for some params, as more <c>--set</c> options would give.</summary>
    /// <exception cref="ModelException">The model or an expression is at fault.</exception>
    public abstract CompiledModel LoadWithOverrides(IReadOnlyDictionary<string, string> expressions);

    /// <summary>
    /// Reads the model as <see cref="Load"/> does, for an <see cref="Exporter"/>. It need not be able to run alone: an
    /// <c>INPORT</c> that nothing feeds gives the inputs.
    /// </summary>
    /// <param name="subsystem">The name of one subsystem, to take that alone.</param>
    /// <exception cref="ModelException">The model is at fault, or has no such subsystem.</exception>
    public abstract ModelEquations LoadEquations(string? subsystem = null);

    /// <summary>Each problem behind a failure, with its line and its block where they are known.</summary>
    public abstract IReadOnlyList<ModelProblem> Explain(Exception fault);

    /// <summary>Writes a warning to standard error. Any thread may.</summary>
    public abstract void Warn(string message);

    /// <summary>
    /// Shows how the work is going, on a line of the terminal that the next call replaces; null erases it. Erase it before
    /// writing to <see cref="Output"/>. Without a terminal nothing is shown. Any thread may call.
    /// </summary>
    public abstract void ShowProgress(string? line);

    /// <summary>Refuses, before long work, an output that would overwrite a model or a file that has been read.</summary>
    /// <exception cref="UsageException">It would.</exception>
    public abstract void CheckOutputPath(string path);

    /// <summary>
    /// Makes or empties a file that passes <see cref="CheckOutputPath"/>, and its folder. <c>-</c> is standard output.
    /// </summary>
    /// <exception cref="ModelException">It cannot be written.</exception>
    public abstract Stream CreateFile(string path);

    /// <summary>Saves a run, in the <see cref="ResultsFormat"/> that the path's extension names, or else as CSV.</summary>
    /// <exception cref="ModelException">It cannot be written.</exception>
    public abstract void Save(string path, RunResults results);

    /// <summary>Saves a table, in the <see cref="ResultsFormat"/> that the path's extension names, or else as CSV.</summary>
    /// <exception cref="ModelException">It cannot be written.</exception>
    public abstract void Save(string path, IReadOnlyList<string> columns, IEnumerable<double[]> rows);

    /// <summary>Draws a figure into a file of a folder.</summary>
    /// <param name="figure">The figure.</param>
    /// <param name="name">Any text, from which a file name is made that no other figure of this command has.</param>
    /// <param name="folder">The folder; by default <c>plots/MODEL</c>.</param>
    /// <param name="format">One of a renderer's formats.</param>
    /// <returns>The file's path.</returns>
    /// <exception cref="ModelException">No plugin draws that format, or the file cannot be written.</exception>
    public abstract string SaveFigure(Figure figure, string name, string? folder = null, string format = "png");

    /// <summary>Draws a figure on standard output, in characters, if that is a terminal.</summary>
    public abstract void ShowFigure(Figure figure);

    /// <summary>The names that are offered at a door.</summary>
    /// <typeparam name="T">The door's base class, such as <see cref="ResultsFormat"/>.</typeparam>
    public abstract IReadOnlyList<string> NamesOf<T>() where T : class;

    /// <summary>Makes what is offered at a door under a name, by whichever plugin.</summary>
    /// <typeparam name="T">The door's base class, such as <see cref="ResultsFormat"/>.</typeparam>
    /// <exception cref="UsageException">Nothing has that name. The message says what there is.</exception>
    public abstract T Create<T>(string name) where T : class;
}
