using System.Numerics;

namespace BdHost.Sweeps;

/// <summary>
/// Finds the decimal with the fewest digits that reads back as a given double, and of those the nearest to it.
/// R. Giulietti, "The Schubfach way to render doubles" (2020).
/// </summary>
internal static class ShortestDecimal
{
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const ulong HiddenBit = 1UL << FractionBits;

    // The powers of ten that bring a normal double to 16 or 17 digits.
    private const int MinPower = -292;
    private const int GreatestPower = 324;

    // Logarithms in fixed point, close enough that their multiples have the right floor over the range of a double.
    private const int LogarithmBits = 32;
    private const long Log10Of2 = 1_292_913_986;
    private const long Log10OfThreeQuarters = -536_607_788;
    private const long Log2Of10 = 14_267_572_527;

    private static readonly ulong[] s_powers = LeadingBitsOfPowers();

    /// <summary>The size of a normal number as 16 or 17 digits, padded with zeros, times a power of ten.</summary>
    public static ulong Digits(double number, out int exponent)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(Math.Abs(number));
        ulong significand = (bits & (HiddenBit - 1)) | HiddenBit;
        int binaryExponent = (int)(bits >> FractionBits) - ExponentBias - FractionBits;

        // The double below a power of two is half as far away as the one above.
        bool isLopsided = significand == HiddenBit && bits != HiddenBit;
        exponent = (int)((binaryExponent * Log10Of2 + (isLopsided ? Log10OfThreeQuarters : 0)) >> LogarithmBits);
        int shift = binaryExponent + (int)((-exponent * Log2Of10) >> LogarithmBits) + 1;
        int row = 2 * (-exponent - MinPower);
        ulong high = s_powers[row];
        ulong low = s_powers[row + 1];

        // The number and the ends of what rounds to it, in quarters of the last digit. A tie rounds to an even significand.
        ulong quarters = 4 * significand;
        ulong isOdd = significand & 1;
        ulong middle = MultiplyToOdd(high, low, quarters << shift);
        ulong least = MultiplyToOdd(high, low, (quarters - (isLopsided ? 1UL : 2UL)) << shift) + isOdd;
        ulong greatest = MultiplyToOdd(high, low, (quarters + 2) << shift) - isOdd;

        // That interval is at least one digit wide and less than ten, so it holds at most one multiple of ten.
        ulong shorter = greatest / (4 * 10) * 10;
        ulong below = middle / 4;
        ulong nearest = (middle + 1 + (below & 1)) / 4;
        nearest += 4 * nearest < least ? 1UL : 0UL;

        // Which it is cannot be predicted, so a mask chooses in place of a branch.
        ulong isTooLow = (ulong)((long)(4 * shorter - least) >> 63);
        return (nearest & isTooLow) | (shorter & ~isTooLow);
    }

    /// <summary>The top third of a 192-bit product, made odd if inexact, so that it compares as the whole does.</summary>
    private static ulong MultiplyToOdd(ulong high, ulong low, ulong factor)
    {
        ulong carried = Math.BigMul(low, factor, out _);
        ulong top = Math.BigMul(high, factor, out ulong rest);
        rest += carried;
        return (top + (rest < carried ? 1UL : 0UL)) | (rest > 1 ? 1UL : 0UL);
    }

    /// <summary>The first 128 bits of each power, plus one. BigInteger would cost each run the time to load it.</summary>
    private static ulong[] LeadingBitsOfPowers()
    {
        // Words of 32 bits, least first: enough for the greatest power above 1, and for 128 bits of the least below it.
        const int WordsOnEachSide = 40;
        var powers = new ulong[2 * (GreatestPower - MinPower + 1)];
        var rising = new uint[2 * WordsOnEachSide];
        var falling = new uint[2 * WordsOnEachSide];
        rising[WordsOnEachSide] = falling[WordsOnEachSide] = 1;
        for (int power = 0; power <= GreatestPower; power++)
        {
            StoreLeadingBits(rising, powers, 2 * (power - MinPower));
            if (-power >= MinPower)
            {
                StoreLeadingBits(falling, powers, 2 * (-power - MinPower));
            }

            ulong carry = 0;
            ulong remainder = 0;
            for (int up = WordsOnEachSide, down = WordsOnEachSide; up < rising.Length; up++, down--)
            {
                carry = 10UL * rising[up] + (carry >> 32);
                rising[up] = (uint)carry;
                remainder = ((remainder % 10) << 32) | falling[down];
                falling[down] = (uint)(remainder / 10);
            }
        }

        return powers;
    }

    private static void StoreLeadingBits(uint[] words, ulong[] powers, int row)
    {
        int top = words.Length - 1;
        while (words[top] == 0)
        {
            top--;
        }

        int zeros = BitOperations.LeadingZeroCount(words[top]);
        ulong From(int word) =>
            ((((ulong)words[word] << 32) | words[word - 1]) << zeros) | ((ulong)words[word - 2] >> (32 - zeros));
        powers[row] = From(top);
        powers[row + 1] = From(top - 2) + 1;
    }
}
