namespace BdHost.Language;

/// <summary>Cuts a script into tokens, turning indentation into <see cref="TokenKind.Indent"/> and its opposite.</summary>
internal sealed partial class Lexer
{
    private static readonly string[] s_symbols =
    [
        "(", ")", "[", "]", "{", "}", ",", ":", ";", ".", "~", "**=", "//=", ">>=", "<<=", "**", "//", ">>", "<<", "<=", ">=",
        "==", "!=", "->", "+=", "-=", "*=", "/=", "%=", "@=", "&=", "|=", "^=", "=", "+", "-", "*", "/", "%", "@", "<", ">", "&",
        "|", "^",
    ];

    private readonly string _text;
    private readonly string _file;
    private readonly List<Token> _tokens = [];
    private readonly List<string> _indents = [""];
    private readonly List<Token> _brackets = [];
    private int _position;
    private int _line;
    private bool _isLenient;

    private Lexer(string text, string file, int line)
    {
        _text = text;
        _file = file;
        _line = line;
    }

    public static HashSet<string> Keywords { get; } =
    [
        "and", "as", "assert", "break", "class", "continue", "def", "del", "elif", "else", "except", "False", "finally", "for",
        "from", "global", "if", "import", "in", "is", "lambda", "None", "nonlocal", "not", "or", "pass", "raise", "return",
        "True", "try", "while", "with", "yield",
    ];

    public static List<Token> Tokenize(string text, SourceLocation start) => new Lexer(text, start.File, start.Line).Run();

    /// <summary>The visible tokens of text that is still being typed, comments included. It passes over mistakes.</summary>
    public static List<Token> Highlight(string text) =>
        new Lexer(text, "", 1) { _isLenient = true }.Run().FindAll(token => token.Kind < TokenKind.NewLine);

    private char Peek(int ahead = 0) => _position + ahead < _text.Length ? _text[_position + ahead] : '\0';

    private List<Token> Run()
    {
        ReadIndentation();
        while (_position < _text.Length)
        {
            int start = _position;
            try
            {
                ReadToken();
            }
            catch (SyntaxException) when (_isLenient)
            {
                _position = Math.Max(_position, start + 1);
            }
        }

        if (_brackets.Count > 0 && !_isLenient)
        {
            throw Error($"this '{_brackets[^1].Value}' is never closed", _brackets[^1].Line, isIncomplete: true);
        }

        _line = _tokens.Count > 0 ? _tokens[^1].Line : _line;
        EndLine();
        for (int i = 1; i < _indents.Count; i++)
        {
            Add(TokenKind.Dedent, "", _position);
        }

        Add(TokenKind.End, "", _position);
        return _tokens;
    }

    private void ReadToken()
    {
        int start = _position;
        char c = Peek();
        if (c == '\n')
        {
            ReadLineEnd();
        }
        else if (char.IsWhiteSpace(c))
        {
            _position++;
        }
        else if (c == '#')
        {
            _position = _text.IndexOf('\n', start) is var end and >= 0 ? end : _text.Length;
            if (_isLenient)
            {
                Add(TokenKind.Comment, "", start);
            }
        }
        else if (c == '\\')
        {
            ReadContinuation();
        }
        else if (char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(Peek(1))))
        {
            Add(TokenKind.Number, ReadNumber(), start);
        }
        else if (char.IsLetter(c) || c is '_' or '"' or '\'')
        {
            ReadWord();
        }
        else
        {
            ReadSymbol();
        }
    }

    private void ReadLineEnd()
    {
        if (_brackets.Count == 0)
        {
            EndLine();
        }

        _position++;
        _line++;
        if (_brackets.Count == 0)
        {
            ReadIndentation();
        }
    }

    private void ReadContinuation()
    {
        if (Peek(1) != '\n' || _position + 2 >= _text.Length)
        {
            bool isLast = _text.AsSpan(_position + 1).IsWhiteSpace();
            throw Error("a backslash must end its line, and another line must follow", _line, isLast);
        }

        _position += 2;
        _line++;
    }

    private void EndLine()
    {
        if (_tokens.Count > 0 && _tokens[^1].Kind != TokenKind.NewLine)
        {
            Add(TokenKind.NewLine, "", _position);
        }
    }

    private void ReadIndentation()
    {
        int start = _position;
        while (Peek() != '\n' && char.IsWhiteSpace(Peek()))
        {
            _position++;
        }

        if (_isLenient || _position == _text.Length || Peek() is '\n' or '#')
        {
            return;
        }

        string indent = _text[start.._position].Replace('\u00A0', ' ').Replace("\f", "");
        if (indent.Length > _indents[^1].Length && indent.StartsWith(_indents[^1], StringComparison.Ordinal))
        {
            _indents.Add(indent);
            Add(TokenKind.Indent, "", _position);
        }

        int level = _indents.LastIndexOf(indent);
        if (level < 0)
        {
            bool mixes = indent.Contains('\t') != _indents[^1].Contains('\t');
            throw Error($"the indentation matches no line above{(mixes ? "; it mixes tabs and spaces" : "")}", _line);
        }

        while (_indents.Count > level + 1)
        {
            _indents.RemoveAt(_indents.Count - 1);
            Add(TokenKind.Dedent, "", _position);
        }
    }

    private void ReadWord()
    {
        int start = _position;
        while (char.IsLetterOrDigit(Peek()) || Peek() == '_')
        {
            _position++;
        }

        string word = _text[start.._position];
        if (Peek() is '"' or '\'' && word.ToUpperInvariant() is var prefix and ("" or "F" or "R" or "U" or "FR" or "RF"))
        {
            int line = _line;
            string text = ReadText(isRaw: prefix.Contains('R'));
            _tokens.Add(
                new Token(prefix.Contains('F') ? TokenKind.FormattedText : TokenKind.Text, text, line, start, _position - start));
        }
        else
        {
            Add(Keywords.Contains(word) ? TokenKind.Keyword : TokenKind.Name, word, start);
        }
    }

    private void ReadSymbol()
    {
        int start = _position;
        foreach (string symbol in s_symbols)
        {
            if (symbol[0] == _text[start] && _text.AsSpan(start).StartsWith(symbol))
            {
                _position += symbol.Length;
                Add(TokenKind.Symbol, symbol, start);
                MatchBracket(symbol[0]);
                return;
            }
        }

        throw Error(Peek() switch
        {
            '“' or '”' or '‘' or '’' => $"{Peek()} is a typographic quote; write \" or '",
            '−' or '–' or '—' => $"{Peek()} is a dash; write - for a minus",
            '!' => "'!' has no meaning here; write not",
            > ' ' and < '\u007F' => $"'{Peek()}' has no meaning here",
            _ => $"the character U+{(int)Peek():X4} has no meaning here",
        }, _line);
    }

    private void MatchBracket(char symbol)
    {
        if (symbol is '(' or '[' or '{')
        {
            _brackets.Add(_tokens[^1]);
        }
        else if (")]}".IndexOf(symbol) is var kind and >= 0)
        {
            Token open = _brackets.Count > 0 ? _brackets[^1] : throw Error($"this '{symbol}' closes nothing", _line);
            _brackets.RemoveAt(_brackets.Count - 1);
            if (open.Spelling[0] != "([{"[kind])
            {
                throw Error($"this '{symbol}' does not match the '{open.Value}' on line {open.Line}", _line);
            }
        }
    }

    private void Add(TokenKind kind, object value, int start)
    {
        if (_tokens.Count >= Limits.Tokens)
        {
            throw new ModelException(
                $"the script is past the limit of {Limits.Tokens} words and symbols")
            { Location = new(_file, _line) };
        }

        _tokens.Add(new Token(kind, value, _line, start, _position - start));
    }

    private SyntaxException Error(string message, int line, bool isIncomplete = false) =>
        new(message) { Location = new SourceLocation(_file, line), IsIncomplete = isIncomplete };
}
