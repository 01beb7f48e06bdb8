using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Fmi;

internal enum FmiStatus
{
    Ok,
    Warning,
    Discard,
    Error,
    Fatal,
}

/// <summary>
/// An instance's messages. They may come on any thread, and wait until the call that caused them has returned: those of a call
/// that failed then explain it, and the rest go to the user.
/// </summary>
/// <param name="description">The FMU.</param>
/// <param name="context">The run.</param>
/// <param name="showsAll">Whether the user asks for every message, debugging ones too.</param>
internal sealed partial class FmuLog(ModelDescription description, ResourceContext context, bool showsAll)
{
    // An FMU may say the same at every step.
    private const int MaxShownOfAKind = 20;

    private readonly ConcurrentQueue<(FmiStatus Status, string Text)> _waiting = [];
    private int _notes;
    private int _warnings;
    private bool _isDebugging;

    /// <summary>The declared categories that tell of trouble. Empty if the FMU is to log in all that it has.</summary>
    public string[] Categories { get; } = showsAll ? [] : [.. description.LogCategories.Where(name => Trouble().IsMatch(name))];

    /// <summary>Whether messages with the status OK are passed over for now.</summary>
    public bool HidesNotes { get; set; }

    public bool Wants(FmiStatus status, string category) => showsAll || status != FmiStatus.Ok
        || (!HidesNotes && !_isDebugging && _notes <= MaxShownOfAKind
            && (Categories.Length == 0 || !description.LogCategories.Contains(category)));

    public void Receive(FmiStatus status, string text)
    {
        // Logging must be on for errors to be told, and some FMUs then report every call, in no category of its own.
        _isDebugging |= status == FmiStatus.Ok
            && (text.StartsWith("fmi", StringComparison.Ordinal) || text.StartsWith("Debug", StringComparison.Ordinal));
        if (showsAll || status != FmiStatus.Ok || !_isDebugging)
        {
            _waiting.Enqueue((status, text));
        }
    }

    /// <summary>Passes on the waiting messages.</summary>
    public void Flush()
    {
        while (_waiting.TryDequeue(out (FmiStatus Status, string Text) message))
        {
            Show(message.Status, message.Text);
        }
    }

    /// <summary>Takes the waiting messages that explain a failure, and passes on the others.</summary>
    public string Explain()
    {
        List<(FmiStatus Status, string Text)> messages = [];
        while (_waiting.TryDequeue(out (FmiStatus, string) message))
        {
            messages.Add(message);
        }

        // Some FMUs log their errors as warnings, or as plain notes.
        FmiStatus gravest = messages.Select(message => message.Status).DefaultIfEmpty().Max();
        FmiStatus reasons = gravest > FmiStatus.Discard ? FmiStatus.Discard : gravest;
        messages.FindAll(message => message.Status < reasons).ForEach(message => Show(message.Status, message.Text));
        string[] texts = [.. messages.Where(message => message.Status >= reasons).Select(message => Tidy(message.Text))
            .Where(text => text.Length > 0).Distinct().TakeLast(MaxShownOfAKind)];
        return texts.Length == 0 ? ", and gave no reason" : $": {string.Join("; ", texts)}";
    }

    [GeneratedRegex("warn|error|fatal|discard|singular", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Trouble();

    [GeneratedRegex("##|#(?<type>[ribs]?)(?<reference>[0-9]{1,10})#")]
    private static partial Regex VariableMention();

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Gaps();

    private void Show(FmiStatus status, string text)
    {
        Action<string> write = status == FmiStatus.Ok ? line => context.Print($"{context.BlockName}: {line}") : context.Warn;
        int count = status == FmiStatus.Ok ? ++_notes : ++_warnings;
        if (showsAll || count <= MaxShownOfAKind)
        {
            write(status == FmiStatus.Ok ? Tidy(text) : $"the FMU says: {Tidy(text)}");
        }
        else if (count == MaxShownOfAKind + 1)
        {
            write("the FMU has more to say, which log=True shows");
        }
    }

    /// <summary>One line, with the variables that it mentions by value reference called by name.</summary>
    private string Tidy(string text) => VariableMention().Replace(Gaps().Replace(text, " ").Trim(), mention =>
    {
        if (mention.Value == "##")
        {
            return "#";
        }

        long reference = long.Parse(mention.Groups["reference"].Value, CultureInfo.InvariantCulture);
        VariableType? type = mention.Groups["type"].Value switch
        {
            "r" => VariableType.Float64,
            "i" => VariableType.Int32,
            "b" => VariableType.Boolean,
            "s" => VariableType.String,
            _ => null,
        };
        return description.Variables.FirstOrDefault(variable => variable.Reference == reference
            && (description.Version == 3 || variable.Type == type))?.Name ?? mention.Value;
    });
}
