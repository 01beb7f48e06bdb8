using CsCheck;

namespace BdHost.Fmi.Tests;

/// <summary>The expected texts follow ISO C99, 7.19.6.1.</summary>
public sealed class PrintfTests
{
    [Theory]
    [InlineData("%g", 0.0001, "0.0001")]
    [InlineData("%g", 0.00001234, "1.234e-05")]
    [InlineData("%g", 100000.0, "100000")]
    [InlineData("%g", 999999.5, "1e+06")]
    [InlineData("%.16g", 0.1, "0.1")]
    [InlineData("%.17g", 0.1, "0.10000000000000001")]
    [InlineData("%G", 1e100, "1E+100")]
    [InlineData("%g", 0.0, "0")]
    [InlineData("%lf", -2.5, "-2.500000")]
    [InlineData("[%+09.2f]", 3.14159, "[+00003.14]")]
    [InlineData("[%-8.1e]", 1234.0, "[1.2e+03 ]")]
    [InlineData("%f", double.NegativeInfinity, "-inf")]
    public void Reals_are_written_as_c_writes_them(string format, double value, string expected) =>
        Assert.Equal(expected, Format(format, BitConverter.DoubleToInt64Bits(value), value));

    [Theory]
    [InlineData("%d", 0x1_FFFF_FFFFL, "-1")]
    [InlineData("%u", -1L, "4294967295")]
    [InlineData("%zu", 1L << 40, "1099511627776")]
    [InlineData("[%5d]", -42L, "[  -42]")]
    [InlineData("%04X %%", 255L, "00FF %")]
    [InlineData("%c", 65L, "A")]
    [InlineData("%s", 0L, "(null)")]
    [InlineData("100% sure, %n", 0L, "100% sure, %n")]
    [InlineData("ends in %", 0L, "ends in %")]
    public void So_is_the_rest_and_what_is_no_conversion_stays(string format, long value, string expected) =>
        Assert.Equal(expected, Format(format, value, 0));

    [Fact]
    public void No_format_throws_into_native_code() =>
        Gen.Select(Gen.String[Gen.Char["%%%%-+ #0*.19lhzdxcfeg"], 0, 60], Gen.Long[-999, 999], Gen.Double).ForAll(
            (format, word, real) => Assert.Null(Record.Exception(() => Format(format, word, real))), cases: 2000);

    /// <summary>The one argument is in every register and slot, so that this holds for any calling convention.</summary>
    private static string Format(string format, long word, double real) =>
        Printf.Format(format, new VariadicArguments([.. Enumerable.Repeat((nint)word, 16)], [.. Enumerable.Repeat(real, 8)]));
}
