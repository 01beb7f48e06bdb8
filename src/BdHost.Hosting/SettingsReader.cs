using System.Text;
using System.Text.Json;
using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>Reads <c>plugins.json</c>, token by token so that every mistake has its line.</summary>
internal ref struct SettingsReader
{
    private const int Version = 1;
    private static readonly string[] s_settings = ["version", "folders", "disabled", "prefer"];

    private readonly string _path;
    private readonly byte[] _bytes;
    private readonly PluginOptions _options;
    private Utf8JsonReader _json;

    private SettingsReader(TextFile file, PluginOptions options)
    {
        _path = file.Path;
        _bytes = Encoding.UTF8.GetBytes(file.Text);
        _options = options;
        _json = new Utf8JsonReader(_bytes, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
    }

    /// <exception cref="DiagnosticException">The file has a mistake.</exception>
    public static void Read(TextFile file, PluginOptions options)
    {
        try
        {
            new SettingsReader(file, options).ReadSettings();
        }
        catch (JsonException fault)
        {
            throw Mistake(file.Path, (int)(fault.LineNumber ?? 0) + 1, $"this is not valid JSON: {Reason(fault)}");
        }
    }

    private static string Reason(JsonException fault) =>
        fault.Message.Contains("escapable", StringComparison.Ordinal) ? @"in a path, write / or \\ for each \"
        : fault.Message.Contains("JSON tokens", StringComparison.Ordinal) ? "the file is empty"
        : fault.Message.Contains("end of", StringComparison.Ordinal) ? "the file ends too soon"
        : fault.Message.Split(" LineNumber")[0].TrimEnd('.');

    private static DiagnosticException Mistake(string path, int line, string message) =>
        new([new Diagnostic(Severity.Error, message, new SourceLocation(path, line))]);

    private void ReadSettings()
    {
        Expect(JsonTokenType.StartObject, "an object, such as { \"version\": 1 }");
        HashSet<string> seen = [];
        while (NextKey(seen) is { } setting)
        {
            switch (setting)
            {
                case "version":
                    ReadVersion();
                    break;
                case "folders":
                    ReadFolders();
                    break;
                case "disabled":
                    _options.Disabled.UnionWith(ReadList("a list of plugins' names"));
                    break;
                case "prefer":
                    ReadPreferences();
                    break;
                default:
                    string hint = Spelling.Hint(setting, s_settings);
                    throw Mistake($"there is no setting \"{setting}\""
                        + (hint is "" ? $"; there are {string.Join(", ", s_settings)}" : hint));
            }
        }

        // Reading on makes the parser refuse anything after the object.
        _json.Read();
    }

    private void ReadVersion()
    {
        Expect(JsonTokenType.Number, $"the number {Version}");
        if (!_json.TryGetDouble(out double version) || version != Version)
        {
            throw Mistake($"this BdHost reads version {Version} of the file, not {Encoding.UTF8.GetString(_json.ValueSpan)}");
        }
    }

    private void ReadFolders()
    {
        string home = Path.GetDirectoryName(Path.GetFullPath(_path))!;
        foreach (string folder in ReadList("a list of folders"))
        {
            string expanded = folder is ['~', '/' or '\\', ..]
                ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), folder[2..])
                : folder;
            _options.AddFolder(Path.Combine(home, expanded.Replace('\\', Path.DirectorySeparatorChar)), "plugins.json");
        }
    }

    private void ReadPreferences()
    {
        Expect(JsonTokenType.StartObject, "an object, such as { \"VALVE\": \"acme\" }");
        HashSet<string> seen = [];
        while (NextKey(seen) is { } name)
        {
            Expect(JsonTokenType.String, $"the name of the plugin that is to have {name}");
            _options.Prefer(name, Text());
        }
    }

    private List<string> ReadList(string expected)
    {
        Expect(JsonTokenType.StartArray, $"{expected}, in square brackets");
        List<string> items = [];
        while (_json.Read() && _json.TokenType != JsonTokenType.EndArray)
        {
            items.Add(_json.TokenType == JsonTokenType.String ? Text() : throw Mistake($"expected {expected}, each in quotes"));
        }

        return items;
    }

    private string? NextKey(HashSet<string> seen)
    {
        if (!_json.Read() || _json.TokenType == JsonTokenType.EndObject)
        {
            return null;
        }

        string key = Text();
        return seen.Add(key) ? key : throw Mistake($"\"{key}\" is given twice");
    }

    private string Text()
    {
        string text;
        try
        {
            text = _json.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Mistake(@"the text has a \u escape that is no character");
        }

        return string.IsNullOrWhiteSpace(text) ? throw Mistake("a name or a path cannot be empty")
            : text.Any(char.IsControl) ? throw Mistake(@"the text has a control character; in a path, write / or \\ for each \")
            : text;
    }

    private void Expect(JsonTokenType token, string expected)
    {
        if (!_json.Read() || _json.TokenType != token)
        {
            throw Mistake($"expected {expected}");
        }
    }

    private readonly DiagnosticException Mistake(string message) =>
        Mistake(_path, _bytes.AsSpan(0, (int)_json.TokenStartIndex).Count((byte)'\n') + 1, message);
}
