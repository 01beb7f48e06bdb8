using System.Globalization;
using System.Text;
using BdHost.Tests;
using CsCheck;

namespace BdHost.Cli.Tests;

public sealed class RowOutputTests
{
    [Fact]
    public void AnyBitsAreSpelledAsDotNetSpellsThem() =>
        Gen.ULong.Uniform.Select(BitConverter.UInt64BitsToDouble).ForAll(AssertSpelledAsDotNetDoes, cases: 100_000);

    [Fact]
    public void ShortDecimalsAreSpelledAsDotNetSpellsThem() => Gen.Select(Gen.Int[-99_999, 99_999], Gen.Int[-25, 25]).ForAll(
        (digits, exponent) => AssertSpelledAsDotNetDoes(Parse(FormattableString.Invariant($"{digits}e{exponent}"))),
        cases: 20_000);

    [Fact]
    public void PowersOfTwoAndTenAndTheirNeighboursReadBack()
    {
        IEnumerable<double> twos = Enumerable.Range(-1074, 2098).Select(power => Math.ScaleB(1, power));
        IEnumerable<double> tens = Enumerable.Range(-323, 632).Select(power => Parse(FormattableString.Invariant($"1e{power}")));
        foreach (double number in twos.Concat(tens).SelectMany(x => new[] { Math.BitDecrement(x), x, Math.BitIncrement(x) }))
        {
            Assert.Equal(number, Parse(Spell(number)));
        }
    }

    [Theory]
    [InlineData(-0.0, "-0")]
    [InlineData(double.NegativeInfinity, "-Infinity")]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.MaxValue, "1.7976931348623157E+308")]
    [InlineData(0.1 + 0.2, "0.30000000000000004")]
    [InlineData(1e23, "1E+23")]
    public void EdgeCasesAreSpelled(double number, string text) => Assert.Equal(text, Spell(number));

    [Theory]
    [InlineData(0, 100_000)]
    [InlineData(2, 50_000)]
    [InlineData(10_000, 20)]
    public void TheQueueKeepsEveryRowInOrder(int columns, int count)
    {
        List<(double First, double Last)> written = [];
        int flushed = 0;
        using var queue = new RowQueue(columns, row => written.Add((row[0], row[^1])), () => flushed = written.Count);
        var values = new double[columns];
        for (int i = 0; i < count; i++)
        {
            Array.Fill(values, i);
            queue.Add(i, values);
            if (i % 20_011 == 7 || i == count - 1)
            {
                queue.Flush();
                Assert.Equal(i + 1, flushed);
            }
        }

        Assert.Equal(Enumerable.Range(0, count).Select(i => ((double)i, (double)i)), written);
    }

    [Fact]
    public void AFailureToWriteStopsTheRunAndIsReportedOnce()
    {
        using var queue = new RowQueue(0, _ => throw new IOException("full"), () => { });
        Assert.Throws<IOException>(() =>
        {
            for (int i = 0; i < 1_000_000; i++)
            {
                queue.Add(i, []);
            }
        });
        queue.Flush();
    }

    [Fact]
    public void ARowIsWrittenThoughNoOtherFollowsIt()
    {
        using var flushed = new SemaphoreSlim(0);
        double time = 0;
        using var queue = new RowQueue(0, row => time = row[0], () => flushed.Release());
        queue.Add(3, []);
        Assert.True(flushed.Wait(TimeSpan.FromMinutes(1)));
        Assert.Equal(3, time);
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Spell(double number)
    {
        Span<byte> text = stackalloc byte[NumberText.Room];
        return Encoding.UTF8.GetString(text[..NumberText.Write(number, text)]);
    }

    private static void AssertSpelledAsDotNetDoes(double number) =>
        Assert.Equal(number.ToString(CultureInfo.InvariantCulture), Spell(number));
}
