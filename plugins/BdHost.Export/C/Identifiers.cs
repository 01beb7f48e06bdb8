using System.Text;
using System.Text.RegularExpressions;

namespace BdHost.Export;

/// <summary>Makes C identifiers from any text, each unlike the others of one scope.</summary>
internal sealed partial class Identifiers
{
    // C lets a compiler ignore what follows the first 63 characters, and a number may be added to these.
    private const int Longest = 48;

    private static readonly HashSet<string> s_reserved =
    [
        .. """
            auto break case char const continue default do double else enum extern float for goto if inline int long register
            restrict return short signed sizeof static struct switch typedef union unsigned void volatile while asm typeof
            alignas alignof and and_eq bitand bitor bool catch class compl concept constexpr decltype delete explicit export
            false friend mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public requires
            static_assert template this thread_local throw true try typeid typename using virtual wchar_t xor xor_eq
            complex imaginary errno stdin stdout stderr linux unix i386 math_errhandling
            NULL EOF NAN INFINITY BUFSIZ DOMAIN SING OVERFLOW UNDERFLOW TLOSS PLOSS HUGE MAXFLOAT STEP EPSILON END
            """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<string, int> _lastNumber = [];

    /// <summary>The ASCII letters and digits of a name, without their accents, and with an underscore for all between.</summary>
    public static string From(string name, string fallback = "v")
    {
        string plain = Separators().Replace(Accents().Replace(name.Normalize(NormalizationForm.FormD), ""), "_").Trim('_');
        plain = plain[..Math.Min(plain.Length, Longest)];
        return plain.Length == 0 ? fallback
            : char.IsAsciiDigit(plain[0]) || LibraryMacro().IsMatch(plain) ? $"{fallback}_{plain}"
            : s_reserved.Contains(plain) ? $"{plain}_"
            : plain;
    }

    /// <summary>An identifier for a name, with a number if that is taken.</summary>
    public string Add(string name) => From(name) is var plain && _taken.Add(plain) ? plain : AddNumbered(name);

    /// <summary>An identifier that ends in a number, as none of the library's or the templates' does.</summary>
    public string AddNumbered(string name)
    {
        string stem = From(name).TrimEnd('_'), numbered;
        do
        {
            numbered = $"{stem}_{_lastNumber[stem] = _lastNumber.GetValueOrDefault(stem) + 1}";
        }
        while (!_taken.Add(numbered));

        return numbered;
    }

    [GeneratedRegex(@"\p{Mn}")]
    private static partial Regex Accents();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"^(FLT|DBL|LDBL|FP|HUGE|MATH|SEEK|EXIT|U?INT\w*|SIZE|RAND|WCHAR|WINT|PTRDIFF|DECIMAL)_[A-Z]"
        + "|^M_(E$|PI|LN|LOG|SQRT|[12](_|$))")]
    private static partial Regex LibraryMacro();
}
