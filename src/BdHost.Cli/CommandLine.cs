using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using BdHost.Hosting;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Parses the arguments, runs the command, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;

    /// <summary>The options that every command has.</summary>
    public static IReadOnlyList<string> SharedOptions { get; } = ["--block-path", "--allow-native", "--help"];

    public static int Run(string[] arguments, Terminal terminal, Installation installation)
    {
        try
        {
            using var application = new Application(terminal, installation);
            int status = Dispatch(arguments, application);
            terminal.Out.Flush();
            return status;
        }
        catch (UsageException fault)
        {
            terminal.Report(fault);
            return WrongUsage;
        }
        catch (Exception fault)
        {
            terminal.Report(fault);
            return Failed;
        }
    }

    public static bool HasOwnCommand(string name) => name == "run" || Array.Exists(OtherCommands(), own => own.Name == name);

    private static int Dispatch(string[] arguments, Application application)
    {
        Terminal terminal = application.Terminal;
        var blockPath = new Option<string[]>("--block-path")
        {
            Description = "A folder of plugins, or one plugin's DLL. May be repeated; BDHOST_PATH holds more.",
            HelpName = "DIR",
            Recursive = true,
        };
        var allowNative = new Option<bool>("--allow-native")
        {
            Description = "Let a model run native code, such as an FMU's. BDHOST_ALLOW_NATIVE=1 does the same.",
            Recursive = true,
        };
        const string purpose = "Simulates block diagrams: bdsim's .bd files and .bds scripts. Alone, it opens the shell.";
        var root = new RootCommand(purpose) { blockPath, allowNative, new RunCommand() };

        // A short run is mostly start-up, so it is spared the making of the other commands.
        foreach (Command command in arguments is ["run", ..] ? [] : OtherCommands())
        {
            root.Add(command);
        }

        // Without an action of its own, the parser would insist on a command.
        root.SetAction(_ => { });
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(arguments, configuration);
        string[] folders = [.. parsed.GetResult(blockPath)?.Tokens.Select(token => token.Value) ?? []];
        if (Array.Exists(folders, string.IsNullOrWhiteSpace))
        {
            throw new UsageException("--block-path needs a folder");
        }

        application.BlockPath = folders;
        application.AllowsNativeCode = Environment.GetEnvironmentVariable("BDHOST_ALLOW_NATIVE") == "1"
            || (parsed.GetResult(allowNative)?.Errors.Any() == false && parsed.GetValue(allowNative));
        if (parsed.CommandResult.Command == root && (parsed.UnmatchedTokens.Count > 0 || parsed.Action is HelpAction))
        {
            try
            {
                AddPluginsCommands(root, parsed.UnmatchedTokens, application);
            }
            catch (ModelException fault) when (parsed.UnmatchedTokens.Count == 0)
            {
                // A mistake in plugins.json is no reason to withhold the help.
                terminal.Report(fault);
            }

            parsed = root.Parse(arguments, configuration);
        }

        if (parsed.Errors.Count > 0)
        {
            throw Misuse(parsed);
        }

        // With no errors, only the shell, --help and --version have an action.
        if (parsed.Action is not null && parsed.Action != root.Action)
        {
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }

        return parsed.CommandResult.Command is ProgramCommand chosen
            ? chosen.Execute(parsed, application)
            : application.RunShell();
    }

    /// <summary>Adds the command that is asked for, which loads only its plugin; or else all, for the help to list.</summary>
    private static void AddPluginsCommands(RootCommand root, IReadOnlyList<string> words, Application application)
    {
        if (words is [string first, ..] && application.Catalog.FindDoor<PluginCommand>(first) is { } wanted)
        {
            root.Add(new OfferedCommand(wanted));
            return;
        }

        if (words is [string name, ..] && application.Catalog.Needs(CommandAttribute.DoorKind, name) is { } plugin)
        {
            throw new ModelException($"the command '{name}' {plugin}");
        }

        foreach (DoorEntry entry in application.Catalog.Doors<PluginCommand>())
        {
            if (!HasOwnCommand(entry.Name))
            {
                root.Add(new Command(entry.Name, entry.Attribute.Help));
            }
        }
    }

    private static Command[] OtherCommands() =>
    [
        new CheckCommand(),
        new PlanCommand(),
        new LinearizeCommand(),
        new SweepCommand(),
        new MergeCommand(),
        new BlocksCommand(),
        new PluginsCommand(),
        new Command("new", "Start a project.") { new NewPluginCommand() },
    ];

    private static UsageException Misuse(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string path = "";
        for (CommandResult? part = parsed.CommandResult; part?.Parent is not null; part = part.Parent as CommandResult)
        {
            path = $" {part.Command.Name}{path}";
        }

        string[] known = [.. command.Subcommands.Concat<Symbol>(command.Options).Select(symbol => symbol.Name), .. SharedOptions];
        string? stray = parsed.Tokens.Select(token => token.Value).Where(parsed.UnmatchedTokens.Contains).FirstOrDefault();
        string? mistaken = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value).FirstOrDefault(ProgramCommand.LooksLikeOption);
        string problem = (mistaken ?? stray) switch
        {
            ['-', _, ..] option => $"there is no option {option}{Spelling.Hint(option, known)}",
            { } word when command.Subcommands.Count > 0 => $"there is no command '{word}'{Spelling.Hint(word, known)}",
            { } word => $"'{word}' is one argument too many",
            null => char.ToLowerInvariant(parsed.Errors[0].Message[0]) + parsed.Errors[0].Message[1..].TrimEnd('.'),
        };
        return new UsageException($"{problem}\nSee 'bdhost{path} --help'.");
    }
}
