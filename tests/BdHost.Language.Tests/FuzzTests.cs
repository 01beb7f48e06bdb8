using Xunit.Abstractions;

namespace BdHost.Language.Tests;

/// <summary>Whatever the input, the outcome is a result or a diagnostic.</summary>
public class FuzzTests(ITestOutputHelper log)
{
    private static readonly string[] s_values =
    [
        "None", "True", "0", "1", "-1", "2", "3", "0.5", "-2147483648", "2147483647", "9223372036854775807",
        "(-9223372036854775807 - 1)",
        "1e308", "inf", "np.nan", "''", "'a'", "'F'", "'%s{}'", "[]", "()", "{}", "{'a': 1}", "[1, 2]", "(2, -1)", "(0, 3)",
        "[[1, 2], [3, 4]]",
        "[[1], []]", "[None]", "np.zeros(0)", "np.zeros((0, 2))", "np.zeros((2, 0))", "np.eye(2)", "np.arange(3)",
        "np.array([True, False])",
        "range(2)", "slice(None, None, -1)", "zip([1])", "abs", "(lambda *a: a)", "np", "np.r_", "Turn(1)", "Turn", "GAIN",
        "clock(1)",
    ];

    private static readonly string[] s_words =
        [.. s_values,
            .. "( ) [ ] { } , : = * ** . if else for in not lambda return \n \\ \" f'{ import from as kit ; % ^".Split(' ')];

    [Fact]
    public void Mutated_scripts()
    {
        string[] samples =
            [Script.Sample("model.bds"), Script.Sample("model.bds"), Script.Sample("python.bds"), Script.Sample("numpy.bds")];
        Script.Loader.LoadScript(samples[0]).Compile();
        Try(600, random => Fuzzing.Mutate(random, samples[random.Next(samples.Length)], s_words), text =>
        {
            Session.IsIncomplete(text);
            Script.Loader.LoadScript(text).Compile();
        });
    }

    [Fact]
    public void Mutated_editor_files()
    {
        using var folder = new Folder();
        string sample = Script.Sample("lag.bd");
        string[] literals = "null true -1 1.5 1e999 NaN 99999999999999999999 [] {} [[]] \"\" \"=\" \"\\u12\"".Split(' ');
        string[] words = [.. literals, .. s_values.Select(value => $"\"={value}\"")];
        Try(600, random =>
            Fuzzing.Mutate(random, sample, words), text => Script.Loader.Load(folder.Write("m.bd", text)).Compile());
    }

    [Fact]
    public void Every_built_in_on_odd_arguments()
    {
        string[] owners = ["np", "np.linalg", "math", "[3, 1]", "{'a': 1}", "'a{}b'", "np.eye(2)", "u"];
        string[] functions = [.. Builtins.Names.Where(name => name != "load"), .. owners.SelectMany(MembersOf)];
        string[] symbols = "+,-,*,/,//,%,**,@,&,|,^,<<,>>,<,==,in,is,and,if u else".Split(',');
        string[] values = [.. s_values, "u", "u", "(u > 0)", "np.array([u, 1])", "[u, 1]", "('a' if u else None)", "K", "b"];
        Try(6000, random =>
        {
            string Pick(string[] options) => options[random.Next(options.Length)];
            string Values() => string.Join(", ", Enumerable.Range(0, random.Next(1, 4)).Select(_ => Pick(values)));
            string statement = random.Next(8) switch
            {
                0 => $"y = {Pick(values)} {Pick(symbols)} {Pick(values)}",
                1 => $"y = {Pick(values)}[{Values()}]",
                2 => $"y = {Pick(values)}; y[{Values()}] {Pick(["=", "+="])} {Pick(values)}",
                _ => $"y = {Pick(functions)}({Values()})",
            };
            return $"K, b = param(2), TIME()\ndef f(u):\n {statement}\n str(y)\n return u\n{Pick(["f(1.0)", "slope(f, 1)"])}";
        }, text => Script.Loader.LoadScript(text));
    }

    private static IEnumerable<string> MembersOf(string owner)
    {
        var session = new Session(Script.Catalog, TextWriter.Null);
        session.Execute($"u = 1; x = {owner}");
        return session.Complete("x.").Select(member => $"{owner}.{member}");
    }

    private void Try(int usualCount, Func<Random, string> generate, Action<string> use)
    {
        (int count, int refused) = (Fuzzing.Count(usualCount), 0);
        Dictionary<string, string> crashes = [];
        for (int seed = 0; seed < count; seed++)
        {
            string text = generate(new Random(seed));
            Exception? fault = Record.Exception(() => use(text));
            refused += fault is DiagnosticException ? 1 : 0;

            // An exception inside a block or a plugin's function becomes a diagnostic too, but is a crash all the same.
            if (fault is not (null or DiagnosticException) || fault?.Message.Contains(" threw ") == true)
            {
                fault = fault.GetBaseException();
                string[] frames = [.. fault.StackTrace!.Split('\n').Where(frame => frame.Contains("BdHost.")).Take(2)];
                crashes.TryAdd(frames[0],
                    $"seed {seed}: {fault.Message}\n{string.Join('\n', frames)}\n{(text.Length < 300 ? text : "")}");
            }
        }

        log.WriteLine($"{count} cases, {refused} refused");
        Assert.True(crashes.Count == 0, string.Join('\n', crashes.Values));
        Assert.InRange(refused, 1, count - 1);
    }
}
