using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BdHost.Hosting;

namespace BdHost.Cli.Tests;

/// <summary>
/// Runs command lines as a user would type them. For speed the program runs in this process, so the sandbox has to be the
/// process's current folder, and no other test may run meanwhile.
/// </summary>
public abstract partial class CommandSandbox : Sandbox
{
    /// <summary>The status, and both output streams as a terminal would show them.</summary>
    protected readonly record struct Printed(int Status, string Text);

    /// <summary>The commands in a script for <c>sh</c>, one to a line, less the comments.</summary>
    protected static IEnumerable<string> Commands(string script) =>
        Comment().Replace(script.Replace("\\\n", " "), "")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    protected Task<Printed> Execute(string command) => Execute([.. Word().Matches(command).SelectMany(Expand)]);

    protected Printed RunProgram(string[] arguments, string input = "")
    {
        var screen = new MemoryStream();
        var error = new StreamWriter(screen) { AutoFlush = true };
        var terminal = new Terminal(() => screen, () => error) { Input = new StringReader(input) };
        int status = CommandLine.Run(arguments, terminal, new Installation(ProgramFolder, At("user"), PathVariable));
        return new Printed(status, Encoding.UTF8.GetString(screen.ToArray()));
    }

    private async Task<Printed> Execute(string[] words) => words switch
    {
        ["dotnet", "run", "--project", "src/BdHost.Cli", "--", .. var rest] => await Execute(["bdhost", .. rest]),
        ["bdhost", "serve", var model] => await Serve(model),
        ["bdhost", "<", var file] => RunProgram([], File.ReadAllText(file)),
        ["bdhost", not "serve", ..] => RunProgram(words[1..]),
        ["cat", var file] => new Printed(0, File.ReadAllText(file)),
        ["cc", .. var arguments] => await CompileC(arguments),
        ["mpirun", "-np", var count, .. var rest] => await ActAsMpirun(Integer(count), rest),
        ["sbatch", "--wait", var file] => await ActAsSlurm(File.ReadAllText(file)),
        _ => throw new NotSupportedException($"The tests cannot run this command: {string.Join(' ', words)}"),
    };

    private static IEnumerable<string> Expand(Match word)
    {
        if (word.Groups["quoted"] is { Success: true, Value: var quoted })
        {
            return [quoted.StartsWith('$') ? Environment.GetEnvironmentVariable(quoted[1..]) ?? "" : quoted];
        }

        return word.Value.Contains('*')
            ? Directory.GetFiles(".", word.Value, new EnumerationOptions { MatchType = MatchType.Simple })
            : [word.Value];
    }

    private async Task<Printed> Serve(string model)
    {
        using ServedModel served = await ServedModel.Start(At(model));
        using HttpResponseMessage page = await served.Client.GetAsync(served.Address);
        return new Printed(page.IsSuccessStatusCode ? 0 : 1, served.Address.ToString());
    }

    private static async Task<Printed> CompileC(string[] arguments)
    {
        using Process compiler = Process.Start(new ProcessStartInfo("cc", arguments) { RedirectStandardError = true })!;
        string complaints = await compiler.StandardError.ReadToEndAsync();
        await compiler.WaitForExitAsync();
        return new Printed(compiler.ExitCode, complaints);
    }

    /// <summary>Runs the ranks in turn. <see cref="ResumeTests"/> tries the real mpirun.</summary>
    private Task<Printed> ActAsMpirun(int ranks, string[] command) => Launch(
        () => Execute(command),
        Enumerable.Range(0, ranks).Select(rank => new Dictionary<string, int>
        {
            ["OMPI_COMM_WORLD_RANK"] = rank,
            ["OMPI_COMM_WORLD_SIZE"] = ranks,
        }));

    /// <summary>Runs the <c>srun</c> line of a batch script for each task of each job.</summary>
    private Task<Printed> ActAsSlurm(string script)
    {
        int Setting(string prefix) => Integer(Regex.Match(script, $@"#SBATCH {prefix}(\d+)").Groups[1].Value);
        int jobs = Setting("--array=0-") + 1;
        int tasks = Setting("--ntasks=");
        string command = Commands(script).Single()["srun ".Length..];
        return Launch(() => Execute(command), Enumerable.Range(0, jobs * tasks).Select(part => new Dictionary<string, int>
        {
            ["SLURM_ARRAY_TASK_ID"] = part / tasks,
            ["SLURM_ARRAY_TASK_MIN"] = 0,
            ["SLURM_ARRAY_TASK_MAX"] = jobs - 1,
            ["SLURM_ARRAY_TASK_STEP"] = 1,
            ["SLURM_ARRAY_TASK_COUNT"] = jobs,
            ["SLURM_PROCID"] = part % tasks,
            ["SLURM_STEP_NUM_TASKS"] = tasks,
            ["SLURM_CPUS_PER_TASK"] = Setting("--cpus-per-task="),
        }));
    }

    /// <summary>Runs a command once in each environment, as far as the first failure.</summary>
    private static async Task<Printed> Launch(Func<Task<Printed>> command, IEnumerable<Dictionary<string, int>> environments)
    {
        foreach (Dictionary<string, int> variables in environments)
        {
            foreach ((string name, int value) in variables)
            {
                Environment.SetEnvironmentVariable(name, value.ToString(CultureInfo.InvariantCulture));
            }

            Printed printed = await command();
            foreach (string name in variables.Keys)
            {
                Environment.SetEnvironmentVariable(name, null);
            }

            if (printed.Status != 0)
            {
                return printed;
            }
        }

        return new Printed(0, "");
    }

    private static int Integer(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex("(^| )#.*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex("""
        "(?<quoted>[^"]*)"|'(?<quoted>[^']*)'|\S+
        """)]
    private static partial Regex Word();
}
