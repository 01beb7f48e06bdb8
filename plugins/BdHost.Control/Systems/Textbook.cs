namespace BdHost.Control;

/// <summary>Writes a system as a textbook would.</summary>
internal static class Textbook
{
    public static string Print(LinearSystem system)
    {
        string variable = system.Period is null ? "s" : "z";
        string body = system.Form switch
        {
            SystemForm.Matrices => Matrices(system.Matrices),
            SystemForm.Factors => Fraction(
                Product(system.Factors.Gain, system.Factors.Zeros, variable), Product(1, system.Factors.Poles, variable)),
            _ => Fraction(Polynomial(system.Numerator.ToArray(), variable), Polynomial(system.Denominator.ToArray(), variable)),
        };
        return system.Period is { } period ? $"{body}\n\ndt = {Numerals.Show(period)}" : body;
    }

    private static string Fraction(string above, string below)
    {
        int width = Math.Max(above.Length, below.Length);
        string Centred(string line) => new string(' ', (width - line.Length) / 2) + line;
        return below == "1" ? above : $"{Centred(above)}\n{new string('-', width)}\n{Centred(below)}";
    }

    private static string Polynomial(double[] coefficients, string variable)
    {
        string text = "";
        foreach ((int index, double coefficient) in coefficients.Index().Where(term => term.Item != 0))
        {
            string power = Power(variable, coefficients.Length - 1 - index);
            string size = Numerals.Show(Math.Abs(coefficient));
            text += text.Length == 0 ? (coefficient < 0 ? "-" : "") : coefficient < 0 ? " - " : " + ";
            text += size == "1" && power.Length > 0 ? power : $"{size} {power}".TrimEnd();
        }

        return text.Length == 0 ? "0" : text;
    }

    private static string Product(double gain, Complex[] roots, string variable)
    {
        string Factor(Complex root) => root == 0
            ? variable
            : $"({Polynomial(ExactPolynomial.OfRoots(1, [root]).Descending(), variable)})";
        IEnumerable<string> factors = roots.Where(root => root.Imaginary >= 0).OrderBy(root => root.Magnitude)
            .CountBy(Factor).Select(factor => Power(factor.Key, factor.Value));
        return string.Join(' ', gain == 1 && roots.Length > 0 ? factors : factors.Prepend(Numerals.Show(gain)));
    }

    private static string Power(string text, int power) => power switch { 0 => "", 1 => text, _ => $"{text}^{power}" };

    private static string Matrices(StateSpace system)
    {
        (string Name, Matrix Elements)[] all = [("A", system.A), ("B", system.B), ("C", system.C), ("D", system.D)];
        return string.Join("\n\n", all.Where(one => !one.Elements.IsEmpty()).Select(one => Table(one.Name, one.Elements)));
    }

    private static string Table(string name, Matrix matrix)
    {
        int[] widths = [.. matrix.EnumerateColumns().Select(column => column.Max(value => Numerals.Show(value).Length))];
        IEnumerable<string> rows = matrix.EnumerateRows()
            .Select(row => $"[{string.Join("  ", row.Select((value, j) => Numerals.Show(value).PadLeft(widths[j])))}]");
        return $"{name} = {string.Join("\n    ", rows)}";
    }
}
