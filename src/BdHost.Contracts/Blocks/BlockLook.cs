namespace BdHost;

/// <summary>The shape of a block in a diagram.</summary>
public enum BlockOutline
{
    /// <summary>A rectangle.</summary>
    Box,

    /// <summary>A junction, as of a sum. It shows its <see cref="BlockLook.InputSigns"/>, or one character of text.</summary>
    Circle,

    /// <summary>An amplifier, which points along the signal. It shows its <see cref="BlockLook.Text"/>.</summary>
    Triangle,

    /// <summary>A narrow bar, where signals are joined or split. It shows nothing.</summary>
    Bar,
}

/// <summary>
/// How a block is drawn in a diagram. It says what to show, and leaves sizes, fonts and colours to whoever draws. A box with no
/// text and no icon shows the name of the block's type.
/// </summary>
public sealed class BlockLook
{
    /// <summary>The block's shape.</summary>
    public BlockOutline Outline { get; init; }

    /// <summary>
    /// A short line to write in the block, under any icon. It is plain text, except that <c>^{2}</c> is a superscript.
    /// </summary>
    public string? Text { get; init; }

    /// <summary>Makes a fraction, with <see cref="Text"/> above the line and this below it.</summary>
    public string? Denominator { get; init; }

    /// <summary>A small drawing, as lines through points. (0, 0) is its bottom left, and (1, 1) its top right.</summary>
    public IReadOnlyList<IReadOnlyList<(double X, double Y)>> Icon { get; init; } = [];

    /// <summary>A character, such as + or -, to write at each input in turn.</summary>
    public string InputSigns { get; init; } = "";

    /// <summary>The numbers behind the text, where they are known, so that the params among them can be named.</summary>
    internal Expr[] Numbers { get; private init; } = [];

    /// <summary>A box with a ratio of polynomials. Each is given by its coefficients, from the highest power down.</summary>
    /// <param name="numerator">The polynomial above the line.</param>
    /// <param name="denominator">The one below it.</param>
    /// <param name="variable">Usually "s" or "z".</param>
    public static BlockLook TransferFunction(
        ReadOnlySpan<Expr> numerator, ReadOnlySpan<Expr> denominator, string variable) => new()
        {
            Text = LookText.Polynomial(numerator, variable),
            Denominator = denominator is [var only] && only.Is(1) ? null : LookText.Polynomial(denominator, variable),
            Numbers = [.. numerator, .. denominator],
        };

    /// <summary>
    /// A value in a few characters, for <see cref="Text"/>: a number to four digits, a param by its name, a large array by its
    /// size. Unlike <see cref="Expr.ToDouble"/>, it leaves a param free to change with no new compile.
    /// </summary>
    public static string Abbreviate(Signal value) => LookText.Value(value);
}
