using System.Text;

namespace BdHost.Cli;

/// <summary>A grid of characters, each of two by four dots, drawn with Unicode's braille patterns.</summary>
/// <param name="columns">Its width in characters.</param>
/// <param name="rows">Its height in characters.</param>
/// <param name="pens">How the curves are told apart.</param>
internal sealed class DotCanvas(int columns, int rows, Pens pens)
{
    public const int DotsAcross = 2;
    public const int DotsDown = 4;

    private const char BlankPattern = '\u2800';
    private const int FaintSpacing = 4;

    private static readonly byte[,] s_bits = { { 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 } };

    private readonly byte[,] _dots = new byte[rows, columns];
    private readonly int[,] _pens = new int[rows, columns];
    private readonly char?[,] _signs = new char?[rows, columns];

    /// <summary>
    /// Draws the part of a line that lies on the canvas. Coordinates are in dots, from the top left. A sign takes a whole
    /// character, and no dots cover it.
    /// </summary>
    public void Line((double X, double Y) from, (double X, double Y) to, int pen, char? sign = null)
    {
        double dx = to.X - from.X;
        double dy = to.Y - from.Y;
        double first = 0;
        double last = 1;
        if (!double.IsFinite(dx + dy)
            || !Clip(from.X, dx, columns * DotsAcross, ref first, ref last)
            || !Clip(from.Y, dy, rows * DotsDown, ref first, ref last))
        {
            return;
        }

        double length = Math.Max(Math.Abs(dx), Math.Abs(dy)) * (last - first);
        int steps = (int)Math.Ceiling(Math.Min(length, columns * DotsAcross + rows * DotsDown));
        for (int i = 0; i <= steps; i++)
        {
            double share = steps == 0 ? first : first + (last - first) * i / steps;
            int x = (int)Math.Clamp(Math.Round(from.X + share * dx), 0, columns * DotsAcross - 1);
            int y = (int)Math.Clamp(Math.Round(from.Y + share * dy), 0, rows * DotsDown - 1);
            int row = y / DotsDown;
            int column = x / DotsAcross;
            bool isGap = pen == Pens.Faint && (x + y) % FaintSpacing != 0;
            if (!isGap && (sign is not null || _signs[row, column] is null))
            {
                _dots[row, column] |= s_bits[y % DotsDown, x % DotsAcross];
                _pens[row, column] = pen;
                _signs[row, column] = sign;
            }
        }
    }

    public string Row(int row)
    {
        var text = new StringBuilder();
        for (int column = 0; column < columns; column++)
        {
            byte dots = _dots[row, column];
            text.Append(dots == 0 ? " "
                : _signs[row, column] is { } sign ? pens.Colour(_pens[row, column], $"{sign}")
                : pens.Draw(_pens[row, column], $"{(char)(BlankPattern + dots)}"));
        }

        return text.ToString().TrimEnd(' ');
    }

    /// <summary>
    /// One axis of Liang and Barsky's clipping (1984): narrows the shares of the line between which it is in view.
    /// </summary>
    private static bool Clip(double start, double change, int size, ref double first, ref double last)
    {
        double low = -0.5 - start;
        double high = size - 0.5 - start;
        if (change == 0)
        {
            return low <= 0 && high >= 0;
        }

        first = Math.Max(first, (change > 0 ? low : high) / change);
        last = Math.Min(last, (change > 0 ? high : low) / change);
        return first <= last;
    }
}

/// <summary>Tells curves apart: by colour or, where there is none, by drawing all but the first with a sign of its own.</summary>
internal readonly record struct Pens(bool HasColour)
{
    /// <summary>The pen for guide lines, which are sparse and have no colour.</summary>
    public const int Faint = -1;

    private const string Signs = "·+xo*#";

    // The terminal's own cyan, yellow, magenta, green, red and blue, which its theme keeps legible.
    private static readonly int[] s_colours = [36, 33, 35, 32, 31, 34];

    public static int Count => s_colours.Length;

    public string Draw(int pen, string dots) =>
        HasColour || pen <= 0 ? Colour(pen, dots) : new string(Signs[(pen - 1) % Signs.Length], dots.Length);

    public string Colour(int pen, string text) => HasColour && pen != Faint ? $"\e[{s_colours[pen % Count]}m{text}\e[39m" : text;
}
