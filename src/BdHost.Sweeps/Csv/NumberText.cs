using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Sweeps;

/// <summary>Spells a number in UTF-8 as .NET does in the invariant culture, several times faster.</summary>
internal static class NumberText
{
    /// <summary>The bytes that <see cref="Write"/> may touch, which are more than the longest number has.</summary>
    public const int Room = 40;

    private const int MaxDigits = 17;
    private const int MaxZerosAfterPoint = 3;
    private const ulong TenToThe8 = 100_000_000;
    private const ulong TenToThe16 = TenToThe8 * TenToThe8;
    private const ulong EightZeros = 0x3030_3030_3030_3030;

    /// <summary>Writes a number, and gives its length.</summary>
    public static int Write(double number, Span<byte> text)
    {
        text[0] = (byte)'-';
        int sign = (int)(BitConverter.DoubleToUInt64Bits(number) >> 63);
        if (double.IsNormal(number))
        {
            return sign + WriteSize(number, text[sign..]);
        }

        if (number == 0)
        {
            text[sign] = (byte)'0';
            return sign + 1;
        }

        number.TryFormat(text, out int written, default, CultureInfo.InvariantCulture);
        return written;
    }

    private static int WriteSize(double number, Span<byte> text)
    {
        ulong digits = ShortestDecimal.Digits(number, out int exponent);

        // There are 16 or 17 digits. A zero is appended to 16 by multiplying, which is quicker than a branch.
        int missing = digits < TenToThe16 ? 1 : 0;
        digits *= (ulong)(1 + 9 * missing);
        int beforePoint = exponent + MaxDigits - missing;
        if (beforePoint is > MaxDigits or < -MaxZerosAfterPoint)
        {
            int length = InsertPoint(text, 1, WriteDigits(digits, text));
            return length + WriteExponent(beforePoint - 1, text[length..]);
        }

        if (beforePoint > 0)
        {
            return InsertPoint(text, beforePoint, WriteDigits(digits, text));
        }

        BinaryPrimitives.WriteUInt64LittleEndian(text, EightZeros);
        text[1] = (byte)'.';
        int start = "0.".Length - beforePoint;
        return start + WriteDigits(digits, text[start..]);
    }

    /// <summary>Writes 17 digits, and gives how many there are without the zeros at the end.</summary>
    private static int WriteDigits(ulong digits, Span<byte> text)
    {
        ulong first = digits / TenToThe16;
        ulong firstNine = digits / TenToThe8;
        ulong middle = Spread(firstNine - first * TenToThe8);
        ulong last = Spread(digits - firstNine * TenToThe8);
        text[0] = (byte)('0' + first);
        BinaryPrimitives.WriteUInt64LittleEndian(text[1..], middle + EightZeros);
        BinaryPrimitives.WriteUInt64LittleEndian(text[(1 + sizeof(ulong))..], last + EightZeros);
        int zeroBits = last != 0 ? BitOperations.LeadingZeroCount(last) : 64 + BitOperations.LeadingZeroCount(middle);
        return MaxDigits - zeroBits / 8;
    }

    /// <summary>
    /// Eight digits, one to a byte, the first in the lowest. They are split into fours, pairs and ones, and each split divides
    /// all the parts at once, by multiplying with a reciprocal in fixed point.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(ulong digits)
    {
        const ulong Hundredth = (1 << 20) / 100 + 1;
        const ulong Tenth = (1 << 10) / 10 + 1;
        ulong upper = (uint)digits / 10_000;
        ulong fours = upper | ((digits - 10_000 * upper) << 32);
        upper = ((fours * Hundredth) >> 20) & 0x0000_007F_0000_007F;
        ulong pairs = upper | ((fours - 100 * upper) << 16);
        upper = ((pairs * Tenth) >> 10) & 0x000F_000F_000F_000F;
        return upper | ((pairs - 10 * upper) << 8);
    }

    private static int InsertPoint(Span<byte> text, int place, int digits)
    {
        if (digits <= place)
        {
            return place;
        }

        MemoryMarshal.Write(text[(place + 1)..], MemoryMarshal.Read<UInt128>(text[place..]));
        text[place] = (byte)'.';
        return digits + 1;
    }

    private static int WriteExponent(int exponent, Span<byte> text)
    {
        int size = Math.Abs(exponent);
        int length = size < 100 ? "E+99".Length : "E+999".Length;
        text[0] = (byte)'E';
        text[1] = (byte)(exponent < 0 ? '-' : '+');
        text[2] = (byte)('0' + size / 100);
        text[length - 2] = (byte)('0' + size / 10 % 10);
        text[length - 1] = (byte)('0' + size % 10);
        return length;
    }
}
