using System.CommandLine;
using System.Text;

namespace BdHost.Cli;

internal sealed class NewPluginCommand : ProgramCommand
{
    private static readonly (string Template, string Path)[] s_files =
    [
        ("Project", "$name$.csproj"),
        ("Plugin", "ToolboxPlugin.cs"),
        ("Block", "Valve.cs"),
        ("Functions", "Functions.cs"),
        ("Example", "example.bds"),
        ("Readme", "README.md"),
        ("Ignore", ".gitignore"),
        ("TestProject", "tests/$name$.Tests.csproj"),
        ("Tests", "tests/ValveTests.cs"),
    ];

    private readonly Argument<string> _name = Word("NAME", "The name of the project and its assembly, such as Acme.Valves.");
    private readonly Option<string> _folder = PathOption("--dir", "DIR", "The folder to write it in. [default: ./NAME]");

    public NewPluginCommand() : base("plugin", "Write a toolbox project, with a sample block and its tests.")
    {
        Add(_name);
        Add(_folder);
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        string name = parsed.GetRequiredValue(_name);
        if (!name.Split('.')
            .All(part => part is [not (>= '0' and <= '9'), ..] && part.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')))
        {
            throw new UsageException(
                $"'{name}' cannot name a project: use words of letters and digits joined by dots, as in Acme.Valves");
        }

        string folder = parsed.GetValue(_folder) ?? name;
        List<(string Path, byte[] Contents)> files =
            [.. Files(name, application).Select(file => (Path.Combine(folder, file.Path), file.Contents))];
        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new ModelException($"{existing} exists already, so nothing was written; choose another folder with --dir");
        }

        foreach ((string path, byte[] contents) in files)
        {
            using OutputStream file = OutputStream.Create(path);
            file.Write(contents);
        }

        application.Terminal.Out.WriteLine($"""
            Wrote {Path.Combine(folder, name)}.csproj. In that folder:
              dotnet test
              dotnet publish -o out
              bdhost run example.bds --block-path out
            """);
        return CommandLine.Done;
    }

    private static IEnumerable<(string Path, byte[] Contents)> Files(string name, Application application)
    {
        // The last word, unless a plugin has it already; then the whole name.
        string last = name.Split('.')[^1].ToLowerInvariant();
        bool isTaken = application.Plugins.Found.Any(plugin => plugin.Name == last && plugin.File?.Name != name);
        string shortName = !isTaken ? last : name.Contains('.') ? name.Replace('.', '_').ToLowerInvariant() : $"my_{last}";

        // A word in lower case may be a keyword of C#.
        string space = string.Join('.', name.Split('.').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        string Fill(string text) => text.Replace("$name$", name).Replace("$namespace$", space).Replace("$plugin$", shortName);
        foreach ((string template, string path) in s_files)
        {
            using var reader = new StreamReader(typeof(NewPluginCommand).Assembly.GetManifestResourceStream(template)!);
            yield return (Fill(path), Encoding.UTF8.GetBytes(Fill(reader.ReadToEnd())));
        }

        foreach (string library in Directory.GetFiles(Path.Combine(application.Installation.ProgramFolder, "sdk")))
        {
            yield return (Path.Combine("lib", Path.GetFileName(library)), File.ReadAllBytes(library));
        }
    }
}
