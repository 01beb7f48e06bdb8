namespace BdHost.Blocks.Systems;

/// <summary>
/// Reads the plain numbers that fill most logs, several times faster than the framework. Up to fifteen digits and their power of
/// ten are both exact, so their quotient is correctly rounded (Clinger, How to read floating point numbers accurately, 1990).
/// </summary>
internal static class ShortDecimal
{
    private const int MaxDigits = 15;

    /// <summary>False for anything but a minus sign, digits and one such mark.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char? mark, out double value)
    {
        value = 0;
        bool isNegative = cell is ['-', ..];
        long whole = 0;
        long divisor = 1;
        int digits = 0;
        bool isPastMark = false;
        foreach (char letter in isNegative ? cell[1..] : cell)
        {
            if (char.IsAsciiDigit(letter) && ++digits <= MaxDigits)
            {
                whole = 10 * whole + (letter - '0');
                divisor *= isPastMark ? 10 : 1;
            }
            else if (letter == mark && !isPastMark)
            {
                isPastMark = true;
            }
            else
            {
                return false;
            }
        }

        value = (isNegative ? -(double)whole : whole) / divisor;
        return digits > 0;
    }
}
