using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>The shell's <c>help</c>.</summary>
internal static class ShellHelp
{
    private static readonly (string Heading, (string Usage, string Meaning)[] Lines)[] s_sections =
    [
        ("Build", [
            ("g = GAIN(2)", "add a block; help(GAIN) describes one type, and help(\"blocks\") lists them"),
            ("g[0] = a - b", "wire an input, in place of the wire that it had"),
            ("connect(a, b, c)", "wire a to b and to c, as a >> b does for one"),
            ("watch(y=g)", "put a signal in the results"),
            ("param(10)", "K = param(10) declares a value that set() can change"),
            ("experiment(T=5)", "the settings of every run: T, dt, solver, rtol, atol, max_step"),
            ("load(\"model.bds\")", "add the blocks of a .bds or .bd file"),
        ]),
        ("Change", [
            ("set(K=3)", "change a param"),
            ("disconnect(g[0])", "remove the wire to an input"),
            ("remove(g)", "remove a block, with its wires"),
            ("replace(g, GAIN(3))", "put a block in another's place, and give the new one"),
            ("unwatch(\"y\")", "take a signal out of the results"),
            ("reset()", "start afresh"),
        ]),
        ("Run", [
            ("run(T=2)", "out = run() gives out.t and out[\"y\"]; takes what experiment() does, and realtime=True"),
            ("resume(T=4)", "go on with the last run until time T"),
            ("last_run()", "the rows of the last run, even of one that failed"),
            ("plot(out)", "also plot(out, \"y\"), plot(x, y) and plot(scope); file=\"y.png\" saves it"),
            ("linearize(u, y)", "the linear model between two signals"),
            ("loop_gain(u)", "the loop opened at a signal, as in margin(loop_gain(u)) and bode(loop_gain(u))"),
            ("trim()", "find a steady state"),
        ]),
        ("Look", [
            ("blocks()", "the blocks, and their unwired inputs"),
            ("wires()", "the wires and the watches"),
            ("params()", "the params and their values"),
            ("variables()", "the variables"),
            ("plan()", "the order of evaluation"),
            ("plugins()", "the plugins"),
        ]),
        ("Finish", [
            ("save(\"model.bds\")", "write the work as a script; overwrite=True replaces a file"),
            ("save(\"out.csv\")", "write the last run's results; also .mat and .xlsx, and .html for its report"),
            ("exit()", "leave, as Ctrl-D does"),
        ]),
    ];

    /// <summary>A line about a name, or null if there is nothing to say.</summary>
    public static string? Summary(string name, Catalog catalog) => Find(name) is { } line ? $"{line.Usage}\n{line.Meaning}"
        : catalog.Find(name) is not null && new Describer(catalog).Find(name) is var topic
            ? string.Join('\n', [topic.Summary, .. topic.Usage])
        : null;

    public static void Write(object? subject, Workspace workspace, TextWriter output)
    {
        Catalog catalog = workspace.Diagram.Catalog;
        string? name = subject switch
        {
            null => null,
            string text => text,
            Plug plug => plug.Block.TypeName,
            ICallable callable => callable.Name,
            _ => subject.GetType().Name is var type && catalog.Find(type) is not null ? type : null,
        };
        if (subject is null || name == "help")
        {
            WriteOverview(output);
        }
        else if (subject is "blocks")
        {
            TextReference.WriteList(new Describer(catalog).All(), output, "help(NAME)");
        }
        else if (name is not null && Find(name) is { } line)
        {
            output.WriteLine($"{line.Usage}: {line.Meaning}");
        }
        else if (name is not null && (subject is string || catalog.Find(name) is not null))
        {
            TopicSearch.Write(catalog, name, output, "help(NAME)");
        }
        else
        {
            string[] members =
                [.. subject is ICallable function
                    ? function.Keywords
                    : Members.Names(subject, workspace).Order(StringComparer.Ordinal)];
            string verb = subject is ICallable ? "takes" : "has";
            output.WriteLine(Value.Describe(subject) + (members.Length == 0 ? "" : $"; it {verb} {string.Join(", ", members)}"));
        }
    }

    private static (string Usage, string Meaning)? Find(string name) => s_sections.SelectMany(section => section.Lines)
        .Where(line => line.Usage.StartsWith(name + "(", StringComparison.Ordinal)).Cast<(string, string)?>().FirstOrDefault();

    private static void WriteOverview(TextWriter output)
    {
        var table = new TextTable { WrapAt = Screen.Width - 1 };
        foreach ((string heading, (string Usage, string Meaning)[] lines) in s_sections)
        {
            foreach ((int index, (string usage, string meaning)) in lines.Index())
            {
                table.Add(index == 0 ? heading : "", usage, meaning);
            }
        }

        table.Write(output);
    }
}
