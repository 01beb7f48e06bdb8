using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BdHost;

/// <summary>Writes values and polynomials short enough to fit in a block. Whatever is left out is marked by "…".</summary>
internal static class LookText
{
    private const int LongestFormula = 20;
    private const int LongestList = 24;
    private const int MaxListed = 4;
    private const int MaxTerms = 5;

    public static string Value(Signal value)
    {
        if (!value.IsArray)
        {
            return value.Describe();
        }

        if (value.Shape.Rank == 0)
        {
            return value.IsBoolean && value[0].TryGetConstant(out double truth) ? $"{truth != 0}" : Formula(value[0]);
        }

        if (WholeParam(value) is { } name)
        {
            return name;
        }

        if (value.Shape.Rank == 2)
        {
            return $"[{value.Shape.Rows}×{value.Shape.Columns}]";
        }

        string size = $"[{value.Count}×1]";
        string list = value.Count <= MaxListed ? $"[{string.Join(", ", value.Elements.ToArray().Select(Formula))}]" : size;
        return list.Length <= LongestList ? list : size;
    }

    public static string Polynomial(ReadOnlySpan<Expr> coefficients, string variable)
    {
        List<string> terms = [];
        for (int i = 0; i < coefficients.Length; i++)
        {
            if (!coefficients[i].Is(0))
            {
                terms.Add(Term(coefficients[i], variable, power: coefficients.Length - 1 - i));
            }
        }

        if (terms.Count > MaxTerms)
        {
            terms = [terms[0], terms[1], "…", terms[^1]];
        }

        var text = new StringBuilder(terms.Count == 0 ? "0" : terms[0]);
        foreach (string term in terms.Skip(1))
        {
            text.Append(term.StartsWith('−') ? $" − {term[1..]}" : $" + {term}");
        }

        return text.ToString();
    }

    private static string Term(Expr coefficient, string variable, int power)
    {
        string factor = Formula(coefficient);
        if (power == 0)
        {
            // The sum goes on through a coefficient such as a + b, but a choice would take in the terms before it.
            return coefficient.Node?.Op == Op.Select ? $"({factor})" : factor;
        }

        string raised = power == 1 ? variable : $"{variable}^{{{power}}}";
        if (coefficient.Node is null)
        {
            return coefficient.Is(1) ? raised : coefficient.Is(-1) ? $"−{raised}" : $"{factor} {raised}";
        }

        return coefficient.Node.Op is Op.Variable or Op.Multiply or Op.Negate ? $"{factor} {raised}" : $"({factor}) {raised}";
    }

    /// <summary>The name of the param that an array is, element for element; or null.</summary>
    private static string? WholeParam(Signal array)
    {
        if (array.Count == 0 || array[0].Node is not ParameterVariable first)
        {
            return null;
        }

        bool IsOwnElement(int i) => (array[i].Node as ParameterVariable)?.Name == first.ParamName + array.Shape.Subscript(i);
        return array.Count == first.ParamSize && Enumerable.Range(0, array.Count).All(IsOwnElement) ? first.ParamName : null;
    }

    private static string Formula(Expr value)
    {
        if (value.TryGetConstant(out double number))
        {
            return Number(number);
        }

        string text = Regex.Replace(
            value.ToString(),
            @"(?<![\w\[.])\d+\.\d+(e[+-]\d+)?",
            digits => Number(double.Parse(digits.Value, CultureInfo.InvariantCulture)));
        if (text.Length > LongestFormula)
        {
            text = text[..(LongestFormula - 1)] + "…";
        }

        text = Regex.Replace(text, @"\*\*([\w.]+)(?![\w.\[(])", "^{$1}");
        return text.Replace("**", "^").Replace('*', '·').Replace('-', '−');
    }

    private static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "nan" : value > 0 ? "∞" : "−∞";
        }

        double rounded = Math.Abs(value) >= 1000 ? Math.Round(value) : Rounded(value, "G4");

        // A pole in z at 0.99999 is not one at 1, so a number that is nearly 1 keeps more digits.
        if (Math.Abs(rounded) == 1)
        {
            rounded = Rounded(value, "G10");
        }

        bool isOrdinary = Math.Abs(rounded) is 0 or (>= 1e-4 and < 1e6);
        string format = isOrdinary ? "0.##########" : "0.###e0";
        return (rounded + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    private static double Rounded(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
