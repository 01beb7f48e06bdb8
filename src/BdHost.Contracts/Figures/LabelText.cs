using System.Text;
using System.Text.RegularExpressions;

namespace BdHost;

/// <summary>Makes a label fit to draw: TeX between dollar signs, as Matplotlib takes it, becomes plain Unicode.</summary>
public static partial class LabelText
{
    private const int Longest = 200;

    private static readonly Dictionary<string, string> s_symbols = Pairs(
        "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν "
        + "xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π "
        + "Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω cdot · times × pm ± infty ∞ partial ∂ nabla ∇ int ∫ sum Σ sqrt √ circ ° "
        + "le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ sim ~ to → rightarrow → leftarrow ← ell ℓ prime ′ ast * star * "
        + "degree ° | ‖");

    // Each accent as a mark that combines with a letter, and as one that follows it.
    private static readonly Dictionary<string, string> s_accents =
        Pairs("dot \u0307˙ ddot \u0308¨ hat \u0302ˆ bar \u0304¯ overline \u0304¯ tilde \u0303˜ vec \u20d7→");

    /// <summary>The label with its mathematics spelled out, and without characters that XML forbids.</summary>
    public static string ToPlain(string label)
    {
        string printable = string.Concat(label.EnumerateRunes().Take(Longest).Select(letter =>
            letter.Value != '\n' && (Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF) ? " " : letter.ToString()));
        return Mathematics().Replace(printable, match => Translate(match.Groups[1].Value)).Replace(@"\$", "$");
    }

    private static string Translate(string tex)
    {
        var plain = new StringBuilder();
        for (int position = 0; position < tex.Length;)
        {
            plain.Append(Next(tex, ref position));
        }

        return plain.ToString();
    }

    /// <summary>Translates one letter, group or command with its arguments.</summary>
    private static string Next(string tex, ref int position) => position >= tex.Length ? "" : tex[position++] switch
    {
        '{' => Group(tex, ref position),
        '\\' => Command(tex, ref position),
        '_' => Script('_', Argument(tex, ref position), "0123456789+-=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"),
        '^' => Script('^', Argument(tex, ref position), "0123456789+-=()inT*°′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿᵀ*°′"),
        '~' => " ",
        char letter => letter.ToString(),
    };

    private static string Argument(string tex, ref int position)
    {
        while (position < tex.Length && tex[position] == ' ')
        {
            position++;
        }

        return Next(tex, ref position);
    }

    private static string Group(string tex, ref int position)
    {
        var plain = new StringBuilder();
        while (position < tex.Length && tex[position] != '}')
        {
            plain.Append(Next(tex, ref position));
        }

        position++;
        return plain.ToString();
    }

    private static string Command(string tex, ref int position)
    {
        int letters = tex.Skip(position).TakeWhile(char.IsAsciiLetter).Count();
        string name = tex.Substring(position, Math.Min(Math.Max(letters, 1), tex.Length - position));
        position += name.Length;
        return name switch
        {
            "frac" => $"{Bracketed(Argument(tex, ref position))}/{Bracketed(Argument(tex, ref position))}",
            "," or ";" or ":" or "quad" => " ",
            "!" or "left" or "right" or "rm" or "bf" or "it" => "",
            "text" or "boldsymbol" or "operatorname" or ['m', 'a', 't', 'h', ..] => Argument(tex, ref position),
            _ when s_accents.TryGetValue(name, out string? accent) => Accented(Argument(tex, ref position), accent),
            _ => s_symbols.GetValueOrDefault(name, name),
        };
    }

    /// <summary>Text is not shaped, so a combining mark stays low and would be lost inside a tall letter.</summary>
    private static string Accented(string text, string marks) =>
        text + (text is [var letter] && "acegmnopqrsuvwxyzαγεϵηικμνπρστυφχψω".Contains(letter) ? marks[0] : marks[1]);

    private static string Script(char mark, string text, string plain, string small) =>
        text.All(plain.Contains) ? string.Concat(text.Select(letter => small[plain.IndexOf(letter)])) : mark + Bracketed(text);

    private static string Bracketed(string text) => text.All(char.IsLetterOrDigit) ? text : $"({text})";

    private static Dictionary<string, string> Pairs(string words) =>
        words.Split(' ').Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);

    [GeneratedRegex(@"(?<!\\)\$(.+?)(?<!\\)\$")]
    private static partial Regex Mathematics();
}
