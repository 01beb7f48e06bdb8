using System.Globalization;
using System.Numerics;
using System.Text;

namespace BdHost.Language;

internal sealed partial class Lexer
{
    private object ReadNumber()
    {
        int start = _position;
        bool hasBase = Peek() == '0' && char.ToLowerInvariant(Peek(1)) is 'x' or 'b';
        while (char.IsLetterOrDigit(Peek()) || Peek() is '_' or '.'
            || (Peek() is '+' or '-' && !hasBase && Peek(-1) is 'e' or 'E'))
        {
            _position++;
        }

        string digits = _text[start.._position].Replace("_", "");
        CultureInfo invariant = CultureInfo.InvariantCulture;
        if (hasBase)
        {
            NumberStyles style = digits[1] is 'x' or 'X' ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowBinarySpecifier;
            if (long.TryParse(digits.AsSpan(2), style, invariant, out long bits) && bits >= 0)
            {
                return bits;
            }
        }
        else if (digits.All(char.IsAsciiDigit))
        {
            return long.TryParse(digits, invariant, out long whole)
                ? whole
                : throw Error(Limits.IntegerOverflow().Message, _line);
        }
        else if (double.TryParse(digits, NumberStyles.Float, invariant, out double real))
        {
            return real;
        }
        else if (digits[^1] is 'j' or 'J' && double.TryParse(digits[..^1], NumberStyles.Float, invariant, out double imaginary))
        {
            return new Complex(0, imaginary);
        }

        throw Error($"'{Limits.Shorten(digits)}' is not a number", _line);
    }

    private string ReadText(bool isRaw)
    {
        int line = _line;
        string quote = new(Peek(), Peek(1) == Peek() && Peek(2) == Peek() ? 3 : 1);
        _position += quote.Length;
        var text = new StringBuilder();
        while (!_text.AsSpan(_position).StartsWith(quote))
        {
            if (_position == _text.Length || (Peek() == '\n' && quote.Length == 1))
            {
                return _isLenient ? "" : throw Error($"the text has no closing {quote}", line, isIncomplete: quote.Length == 3);
            }

            char c = Take();
            if (c != '\\' || _position == _text.Length)
            {
                text.Append(c);
            }
            else
            {
                text.Append(isRaw ? $"\\{Take()}" : ReadEscape());
            }
        }

        _position += quote.Length;
        return text.ToString();
    }

    private char Take()
    {
        _line += Peek() == '\n' ? 1 : 0;
        return _text[_position++];
    }

    private string ReadEscape() => Take() switch
    {
        '\n' => "",
        'n' => "\n",
        't' => "\t",
        'r' => "\r",
        'a' => "\a",
        'b' => "\b",
        'f' => "\f",
        'v' => "\v",
        'x' => ReadCodePoint(2),
        'u' => ReadCodePoint(4),
        'U' => ReadCodePoint(8),
        var c and >= '0' and <= '7' => ReadOctal(c - '0'),
        var c and ('\\' or '"' or '\'') => c.ToString(),
        var c => $"\\{c}",
    };

    private string ReadOctal(int code)
    {
        for (int i = 0; i < 2 && Peek() is >= '0' and <= '7'; i++)
        {
            code = code * 8 + (Take() - '0');
        }

        return ((char)code).ToString();
    }

    private string ReadCodePoint(int digits)
    {
        if (_position + digits > _text.Length
            || !int.TryParse(_text.AsSpan(_position, digits), NumberStyles.AllowHexSpecifier, null, out int code)
            || !Rune.IsValid(code))
        {
            throw Error($"\\{Peek(-1)} needs {digits} hexadecimal digits; for a path, write / or r\"...\"", _line);
        }

        _position += digits;
        return char.ConvertFromUtf32(code);
    }
}
