using System.Globalization;
using System.Text;

namespace BdHost.Language;

/// <summary>Reads JSON as Python writes it, with bare <c>Infinity</c> and <c>NaN</c>, which .NET's reader refuses.</summary>
internal sealed class JsonReader(TextFile file)
{
    private readonly string _text = file.Text;
    private int _position;
    private int _line = 1;

    public static JsonValue Read(TextFile file)
    {
        var reader = new JsonReader(file);
        if (reader.Peek() != '{')
        {
            throw reader.Error(
                reader.IsAtEnd ? "the file is empty" : "a .bd file is JSON and starts with {; a script's name must end in .bds");
        }

        JsonValue value = reader.ReadValue(0);
        return reader.Peek() == '\0' ? value : throw reader.Error("there is more text after the end of the model");
    }

    private bool IsAtEnd => _position >= _text.Length;

    /// <summary>The next character that is not white space.</summary>
    private char Peek()
    {
        for (; !IsAtEnd && char.IsWhiteSpace(_text[_position]); _position++)
        {
            _line += _text[_position] == '\n' ? 1 : 0;
        }

        return IsAtEnd ? '\0' : _text[_position];
    }

    private bool Accept(char symbol)
    {
        bool matches = Peek() == symbol;
        _position += matches ? 1 : 0;
        return matches;
    }

    private JsonValue ReadValue(int depth)
    {
        Execution.Charge(1);
        char first = Peek();
        int line = _line;
        return depth > Limits.Nesting
            ? throw Error($"this is nested past the limit of {Limits.Nesting} levels")
            : new JsonValue(
                first switch { '{' => ReadObject(depth), '[' => ReadArray(depth), '"' => ReadText(), _ => ReadWord() }, line);
    }

    private OrderedDictionary<string, JsonValue> ReadObject(int depth)
    {
        OrderedDictionary<string, JsonValue> members = [];
        for (_position++; !Accept('}'); ReadSeparator('}'))
        {
            string name = Peek() == '"' ? ReadText() : throw Expected("a name in double quotes");
            members[name] = Accept(':') ? ReadValue(depth + 1) : throw Expected("':'");
        }

        return members;
    }

    private List<JsonValue> ReadArray(int depth)
    {
        List<JsonValue> items = [];
        for (_position++; !Accept(']'); ReadSeparator(']'))
        {
            items.Add(ReadValue(depth + 1));
        }

        return items;
    }

    private void ReadSeparator(char closer)
    {
        if (!Accept(',') && Peek() != closer)
        {
            throw Expected($"',' or '{closer}'");
        }
    }

    private object? ReadWord()
    {
        int start = _position;
        while (!IsAtEnd && (char.IsAsciiLetterOrDigit(_text[_position]) || _text[_position] is '+' or '-' or '.'))
        {
            _position++;
        }

        ReadOnlySpan<char> word = _text.AsSpan(start.._position);
        return word switch
        {
            _ when IsAtEnd || word.IsEmpty => throw Expected("a value"),
            "null" => null,
            "true" => true,
            "false" => false,
            _ when long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) => whole,
            _ when double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) => real,
            _ => throw Error($"'{Limits.Shorten(word.ToString())}' is not a JSON value"),
        };
    }

    private string ReadText()
    {
        var text = new StringBuilder();
        _position++;
        for (char c = Take(); c != '"'; c = Take())
        {
            text.Append(c == '\n' ? throw Error("the text has no closing quote") : c == '\\' ? ReadEscape() : c);
        }

        return text.ToString();
    }

    private char ReadEscape()
    {
        char letter = Take();
        if (letter == 'u'
            && ushort.TryParse([Take(), Take(), Take(), Take()], NumberStyles.AllowHexSpecifier, null, out ushort code))
        {
            return (char)code;
        }

        return "\"\\/bfnrt".IndexOf(letter) is var index and >= 0
            ? "\"\\/\b\f\n\r\t"[index]
            : throw Error($"\\{letter} is not a JSON escape here");
    }

    private char Take() => IsAtEnd ? throw Expected("more text") : _text[_position++];

    private ModelException Expected(string what) =>
        Error(IsAtEnd
            ? "the file ends in the middle of the model; it has been cut off"
            : $"expected {what}, but found '{_text[_position]}'");

    private ModelException Error(string message) => new(message) { Location = new SourceLocation(file.Path, _line) };
}
