namespace BdHost.Language;

internal enum TokenKind
{
    Name,
    Keyword,
    Number,
    Text,
    FormattedText,
    Symbol,
    Comment,
    NewLine,
    Indent,
    Dedent,
    End,
}

/// <summary>A word of a script. Its value is the number, the text with its escapes undone, or else its spelling.</summary>
internal readonly record struct Token(TokenKind Kind, object Value, int Line, int Start, int Length)
{
    public string Spelling => Value as string ?? "";

    public bool Is(string word) => Kind is TokenKind.Symbol or TokenKind.Keyword && (string)Value == word;

    public string Describe() => Kind switch
    {
        TokenKind.NewLine => "the end of the line",
        TokenKind.End => "the end of the text",
        TokenKind.Indent => "an indented line",
        TokenKind.Dedent => "the end of the indented lines",
        TokenKind.Number => "a number",
        TokenKind.Text or TokenKind.FormattedText => "text in quotes",
        _ => $"'{Value}'",
    };
}

/// <summary>Text that is not a script.</summary>
internal sealed class SyntaxException(string message) : ModelException(message)
{
    /// <summary>Whether more lines could put it right.</summary>
    public bool IsIncomplete { get; init; }
}
