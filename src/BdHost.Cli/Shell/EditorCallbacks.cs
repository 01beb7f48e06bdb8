using BdHost.Kernel;
using BdHost.Language;
using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Documents;
using PrettyPrompt.Highlighting;

namespace BdHost.Cli;

/// <summary>Tells the line editor about the language: its colours, what may be typed next, and when input is complete.</summary>
internal sealed class EditorCallbacks(Shell shell, Keyboard keyboard) : PromptCallbacks
{
    private const string Indent = "    ";

    /// <summary>The library cannot draw its list in a window narrower than this.</summary>
    private const int NarrowestForAList = 30;

    private static readonly ConsoleKeyInfo s_enter = new('\r', ConsoleKey.Enter, shift: false, alt: false, control: false);
    private static readonly ConsoleKeyInfo s_paste = new('\0', ConsoleKey.Insert, shift: true, alt: false, control: false);
    private static readonly ConsoleKeyInfo s_showList = new('\0', ConsoleKey.Spacebar, shift: false, alt: false, control: true);

    private bool _isListOpen;

    /// <summary>The indentation that the last Enter added, and how many keys ago that was.</summary>
    private (int Length, int Age) _indented;

    /// <summary>What the last Tab completed, whose letter case is to replace that of the word as it was typed.</summary>
    private string? _completed;

    /// <summary>Whether Ctrl-D has been pressed on an empty line.</summary>
    public bool HasEnded { get; private set; }

    protected override Task<KeyPress> TransformKeyPressAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken)
    {
        ConsoleKeyInfo key = keyPress.ConsoleKeyInfo;
        string line = text[(text.AsSpan(0, caret).LastIndexOf('\n') + 1)..caret];
        HasEnded = key is { Key: ConsoleKey.D, Modifiers: ConsoleModifiers.Control } && text.Length == 0;
        _indented.Age++;
        _completed = null;
        return Task.FromResult(key switch
        {
            _ when HasEnded => new KeyPress(s_enter),
            { KeyChar: '\r' or '\n', Modifiers: 0 or ConsoleModifiers.Control } => Enter(text.ReplaceLineEndings("\n"), line),
            { Key: ConsoleKey.Tab, Modifiers: 0 } when !_isListOpen && line.Trim().Length > 0 => Complete(text, caret),
            _ => keyPress,
        });
    }

    /// <summary>A line that arrives whole with its own indentation loses the indentation that it was given.</summary>
    protected override Task<(string Text, int Caret)> FormatInput(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken)
    {
        if (_completed is { } word && text.AsSpan(0, caret).EndsWith(word, StringComparison.OrdinalIgnoreCase))
        {
            return Task.FromResult((text[..(caret - word.Length)] + word + text[caret..], caret));
        }

        int start = caret - 1 - _indented.Length;
        return Task.FromResult(
            _indented is ( > 0, 1) && start >= 0 && keyPress.ConsoleKeyInfo.KeyChar == ' ' && keyboard.Waiting is not null
                ? (text.Remove(start, _indented.Length), caret - _indented.Length)
                : (text, caret));
    }

    protected override Task<bool> ShouldOpenCompletionWindowAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
        Task.FromResult(false);

    protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(_isListOpen = true);

    protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(_isListOpen = false);

    protected override Task<TextSpan> GetSpanToReplaceByCompletionAsync(
        string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(TextSpan.FromBounds(WordStart(text, caret), caret));

    protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
        string text, int caret, TextSpan spanToBeReplaced, CancellationToken cancellationToken)
    {
        Task<FormattedString> Describe(string name) => Task.FromResult(
            new FormattedString(Terminal.Printable(ShellHelp.Summary(name, shell.Session.Diagram.Catalog) ?? "")));
        return Task.FromResult<IReadOnlyList<CompletionItem>>(
            [.. Candidates(text, caret).Select(name => new CompletionItem(name, getExtendedDescription: _ => Describe(name)))]);
    }

    protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(
        string text, CancellationToken cancellationToken)
    {
        List<FormatSpan> spans = [];
        foreach (Token token in Screen.AllowsColour ? Session.Tokenize(text) : [])
        {
            AnsiColor? colour = token.Kind switch
            {
                TokenKind.Keyword => AnsiColor.Magenta,
                TokenKind.Number => AnsiColor.Yellow,
                TokenKind.Text or TokenKind.FormattedText => AnsiColor.Green,
                TokenKind.Comment => AnsiColor.BrightBlack,
                TokenKind.Name when shell.Session.Diagram.Catalog.Find(token.Spelling) is BlockType => AnsiColor.Cyan,
                _ => null,
            };
            if (colour is not null)
            {
                spans.Add(new FormatSpan(token.Start, Math.Min(token.Length, text.Length - token.Start), colour.Value));
            }
        }

        return Task.FromResult<IReadOnlyCollection<FormatSpan>>(spans);
    }

    /// <summary>Text as if it had been pasted, which is how the library takes several characters at once.</summary>
    private static KeyPress Typed(string text) => new(s_paste, text);

    private static int WordStart(string text, int caret)
    {
        if (FileCompleter.OpenPath(text[..caret]) is { } path)
        {
            return caret - Path.GetFileName(path).Length;
        }

        while (caret > 0 && (char.IsLetterOrDigit(text[caret - 1]) || text[caret - 1] == '_'))
        {
            caret--;
        }

        return caret;
    }

    /// <summary>Runs the input if it is complete, and otherwise opens a line. Pasted lines bring their own indentation.</summary>
    private KeyPress Enter(string text, string line)
    {
        char? next = keyboard.Waiting;
        if (!Session.IsIncomplete(text) && !(next is ' ' or '\t' && text.Contains('\n')))
        {
            return new KeyPress(s_enter);
        }

        string indent = next is not null ? "" : line[..^line.TrimStart().Length] + (line.TrimEnd().EndsWith(':') ? Indent : "");
        _indented = (indent.Length, 0);
        return Typed("\n" + indent);
    }

    /// <summary>
    /// Types as much as all the candidates share; where that is nothing, lists them. Those in the letter case that was typed
    /// come first, so that <c>plo</c> still becomes <c>plot</c> whatever else there is.
    /// </summary>
    private KeyPress Complete(string text, int caret)
    {
        List<string> names = Candidates(text, caret);
        string typed = text[WordStart(text, caret)..caret];
        List<string> likely = names.FindAll(name => name.StartsWith(typed, StringComparison.Ordinal));
        likely = likely.Count > 0 ? likely : names;
        string shared = likely.Count == 0 ? "" : likely[0][..likely.Min(name => name.AsSpan().CommonPrefixLength(likely[0]))];
        if (shared.Length >= typed.Length && shared != typed)
        {
            _completed = shared;
            return Typed(shared[typed.Length..]);
        }

        return names.Count > 1 && Screen.Width >= NarrowestForAList ? new KeyPress(s_showList) : Typed("");
    }

    /// <summary>Where an argument has not been begun, a call's keywords are wanted, and not every name that there is.</summary>
    private List<string> Candidates(string text, int caret)
    {
        IReadOnlyList<string> offered =
            FileCompleter.OpenPath(text[..caret]) is { } path ? FileCompleter.Complete(path) : shell.Complete(text[..caret]);
        List<string> names = [.. offered.Where(name => !name.Any(char.IsControl))];
        List<string> keywords = names.FindAll(name => name.EndsWith('='));
        return keywords.Count > 0 && WordStart(text, caret) == caret ? keywords : names;
    }
}
