using System.Text;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>
/// Writes the shell's work as a script: the statements as they were typed, less those that only ran the model or looked at its
/// results. Results that the model was built from are written out as numbers.
/// </summary>
/// <param name="draft">The work.</param>
/// <param name="functions">The shell's own functions, which a script lacks.</param>
internal sealed class ScriptWriter(Draft draft, IReadOnlyList<ShellFunction> functions)
{
    private const int NumbersInALine = 5;
    private const string Recorded = "_recorded";

    private readonly StringBuilder _body = new();
    private readonly HashSet<string> _stubs = [];
    private readonly Dictionary<string, string> _unwritten = new(draft.Values);

    /// <param name="settings">What to add to the model's own settings.</param>
    /// <param name="folder">The way from the script's folder to the one that its paths are relative to, or null.</param>
    public string Write(Experiment? settings, string? folder)
    {
        HashSet<Entry> probes = Probes();
        Dictionary<Entry, string[]> needed = Entry.Needed(
            draft.Entries, entry => entry.Edited || (!entry.OnlyShowsValue && !probes.Contains(entry)), draft.ReadByBlocks());
        foreach (Entry entry in draft.Entries.Where(entry => needed.ContainsKey(entry) || entry.Text.StartsWith('#')))
        {
            Add(entry, givesValue: needed.GetValueOrDefault(entry)?.Contains("_") == true);
        }

        string?[] lines =
        [
            folder is null ? null : $"paths_from({LiteralText.Of(folder)})",
            _unwritten.Count == 0 ? null
                : $"defaults({string.Join(", ", _unwritten.Select(entry => Keyword(entry.Key, entry.Value)))})",
            _body.Length == 0 ? null : _body.ToString().TrimEnd('\n'),
            settings is null ? null : Spell(settings),
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    private static string Keyword(string name, string value) =>
        Session.Tokenize(name) is [{ Kind: TokenKind.Name } only] && only.Spelling == name
            ? $"{name}={value}"
            : $"**{{{LiteralText.Of(name)}: {value}}}";

    private static string? Spell(Experiment settings)
    {
        (string Name, object? Value)[] all =
        [
            ("t0", settings.StartTime), ("T", settings.EndTime), ("dt", settings.OutputInterval), ("solver", settings.Solver),
            ("rtol", settings.RelativeTolerance), ("atol", settings.AbsoluteTolerance), ("max_step", settings.MaxStep),
            ("times", Boundary.Import(settings.OutputTimes?.ToList())),
        ];
        string[] given = [.. all.Where(setting => setting.Value is not null).Select(setting =>
            $"{setting.Name}={LiteralText.Of(setting.Value is double number ? Value.Whole(number) : setting.Value)}")];
        return given.Length == 0 ? null : $"experiment({string.Join(", ", given)})";
    }

    private static string Spell(ResultTable table)
    {
        var text = new StringBuilder("results({\n");
        foreach (ResultColumn column in table.Columns.Prepend(new ResultColumn("t", table.Times)))
        {
            IEnumerable<string> lines = column.Values.Take(table.Rows).Select(LiteralText.Of).Chunk(NumbersInALine)
                .Select(numbers => string.Join(", ", numbers));
            text.Append("    ").Append(LiteralText.Of(column.Name)).Append(": [").AppendJoin(",\n        ", lines).Append("],\n");
        }

        return text.Append("})").ToString();
    }

    /// <summary>The tokens outside all brackets, with the outermost brackets themselves.</summary>
    private static List<Token> Outline(string text, out List<Token> all)
    {
        all = [.. Session.Tokenize(text).Where(token => token.Kind != TokenKind.Comment)];
        List<Token> outline = [];
        int depth = 0;
        foreach (Token token in all)
        {
            depth -= token.Is(")") || token.Is("]") || token.Is("}") ? 1 : 0;
            if (depth == 0)
            {
                outline.Add(token);
            }

            depth += token.Is("(") || token.Is("[") || token.Is("{") ? 1 : 0;
        }

        return outline;
    }

    /// <summary>The entries that run or analyse the model, and those that compute with what these found.</summary>
    private HashSet<Entry> Probes()
    {
        HashSet<Entry> probes = new(ReferenceEqualityComparer.Instance);
        HashSet<string> found = [];
        foreach (Entry entry in draft.Entries)
        {
            if (entry.ShellNames.Count > 0 || entry.Runs.Count > 0 || entry.Findings is not null
                || entry.Usage.Reads.Overlaps(found))
            {
                probes.Add(entry);
                found.UnionWith(entry.Edited ? [] : entry.Usage.Writes);
            }
            else
            {
                found.ExceptWith(entry.Usage.Writes);
            }
        }

        return probes;
    }

    private void Add(Entry entry, bool givesValue)
    {
        string text = entry.Text;
        if (givesValue && Parser.ParseScript(text, Session.InputName) is [.., Statement.Evaluation])
        {
            // Only the shell keeps the value of an expression.
            List<Token> words = Outline(text, out _);
            text = text.Insert(words[words[..^1].FindLastIndex(token => token.Is(";")) + 1].Start, "_ = ");
        }

        List<Token> outline = Outline(text, out List<Token> tokens);
        if (outline is [{ Kind: TokenKind.Name } name, var sign, var callee, var open, var close]
            && sign.Is("=") && open.Is("("))
        {
            if (entry is { Runs: [ResultTable table], Edited: false } && entry.ShellNames.SequenceEqual([callee.Spelling]))
            {
                _body.Append(text.AsSpan(0, callee.Start)).Append(Spell(table)).Append('\n');
                return;
            }

            // A param that has been set gets its new value in place, unless a text among its arguments may be its name.
            const int TokensWithOneArgument = 6;
            bool mayHaveName = tokens.Count > TokensWithOneArgument && tokens.Exists(token => token.Kind == TokenKind.Text);
            if (callee.Spelling == "param" && !mayHaveName
                && !draft.Session.Params.PresetNames.Contains(name.Spelling)
                && _unwritten.Remove(name.Spelling, out string? value))
            {
                text = text[..(open.Start + 1)] + value + text[close.Start..];
            }
        }

        AddStubs(entry);
        _body.Append(text).Append('\n');
        _body.Append(entry.Displaced ? "keep_latest()  # the line above takes the place of an earlier wire or watch\n" : "");
    }

    /// <summary>
    /// Stands in for the shell's functions, where a statement that the model needs has calls of them within it.
    /// </summary>
    private void AddStubs(Entry entry)
    {
        foreach (ShellFunction function in
            functions.Where(function => entry.ShellNames.Contains(function.Name) && _stubs.Add(function.Name)))
        {
            _body.Append("def ").Append(function.Name).Append("(*arguments, **keywords): ")
                .Append(function.GivesResults ? $"return {Recorded}.pop(0)  # what it gave in the shell\n" : "pass\n");
        }

        if (entry.Runs.Count > 0)
        {
            _body.Append($"{Recorded} = [").AppendJoin(", ", entry.Runs.Select(Spell)).Append("]\n");
        }
    }
}
