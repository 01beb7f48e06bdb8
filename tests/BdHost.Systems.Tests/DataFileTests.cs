using System.Globalization;
using System.Text;
using BdHost.Blocks.Systems;
using CsCheck;

namespace BdHost.Systems.Tests;

public class DataFileTests
{
    [Theory]
    [InlineData("t,y\n0,-1.5\n2,1234.5\n")]
    [InlineData("T;y\n0;-1,5\n2;1234,5")]
    [InlineData("t;y\n0;-1.5\n2;1234.5")]
    [InlineData("time\ty\n0\t-1,5\n2\t1,2345E3\n")]
    [InlineData("  t    y\n  0  -1.5\n  2\t1234.5  \n")]
    [InlineData("\"Time (s)\", \"flow, in \"\"m3\"\"\"\n\"0\", \"-1,5\"\n\"2\", \"+1234,5\"\n")]
    [InlineData("Time series of a valve\n2024 run\n\nt,y,\n,,\n0,\u22121.5,\n\n2,1234.5,\n,,\n")]
    [InlineData("sep=;\nt;y\n0;-1,5\n2;1234,5\n")]
    [InlineData("# t y\n0 -1.5\n# a note\n2 1234.5\n")]
    [InlineData("t,y\n# time in seconds\n0,-1.5\n2,1234.5\n")]
    [InlineData("y,t\n-1.5,0\n1234.5,2\n")]
    [InlineData(",time,y\n0,0,-1.5\n1,2,1234.5\n")]
    [InlineData("Index;Zeit [s];y\n1;0;-1,5\n2;2;1234,5\n")]
    [InlineData("t,y\n0,-1.5\n0,-1.5\n2,1234.5\nEnd of data\nMean,616.5\n2 rows written\n")]
    [InlineData("Date,2026-03-01\nTime,12:00:00\nRate,100\n\nTime,\"flow\nin\"\n0,-1.5\n2,1234.5\n\0\0")]
    [InlineData("Time (ms)  Flow (l/s)\n0  -1.5\n2000  1234.5\n")]
    [InlineData("timeMs,y\n0,-1.5\n2000,1234.5\n")]
    [InlineData("t / \u00B5s,y\n0,-1.5\n2e6,1234.5\n")]
    [InlineData("millis,y\n0,-1.5\n2000,1234.5\n")]
    [InlineData("t,y\n[ms],[m]\n0,-1.5\n2000,1234.5\n")]
    [InlineData("x-axis,1\nsecond,Volt\n0,-1.5\n2,1234.5\n")]
    [InlineData("Model,X\nHorizontal Units,ms\nRecord Length,2\nTIME,CH1\n0,-1.5\n2000,1234.5\n")]
    [InlineData("# Times are in milliseconds\nt,y\n0,-1.5\n2000,1234.5\n")]
    [InlineData("Timebase,500 ms\nt,y\n0,-1.5\n2,1234.5\n")]
    [InlineData("time,y\n23:59:59.25,-1.5\n00:00:01.25,1234.5\n")]
    [InlineData("time,y\n11:59:59 AM,-1.5\n12:00:01 PM,1234.5\n")]
    [InlineData("time;y\n00:59,5;-1,5\n01:01,5;1234,5\n")]
    [InlineData("timestamp,y\n2026-03-29T01:59:59+01:00,-1.5\n2026-03-29T03:00:01+02:00,1234.5\n")]
    [InlineData("Date,Time,y\n28/02/2026,23:59:59,-1.5\n01/03/2026,00:00:01,1234.5\n")]
    [InlineData("Date Time,y\n2/28/2026 11:59:59 PM,-1.5\n3/1/2026 12:00:01 AM,1234.5\n")]
    [InlineData("Datum;y\n01.02.2026 23:59:59,5;-1,5\n02.02.2026 00:00:01,5;1234,5\n")]
    [InlineData("time,y\n01-Mar-2026 12:00:00,-1.5\n01-Mar-2026 12:00:02,1234.5\n")]
    public void Files_read_alike_however_they_were_saved(string text) => AssertSamples(Read(text));

    [Theory]
    [InlineData("", "log.csv: the file is empty")]
    [InlineData("0,1\n1,2\n", "log.csv:1: the numbers need a header")]
    [InlineData("t,y\n\n", "log.csv:1: there are no samples")]
    [InlineData("t,a,b\n0,,1\n", "log.csv:2: the cell of column \"a\" is missing")]
    [InlineData("t,a,b\n0,1,2\n1,2", "log.csv:3: the cell of column \"b\" is missing; the file seems to be cut off")]
    [InlineData("t,y\n0,\"1", "log.csv:2: a quote is not closed")]
    [InlineData("t,y\n0,1,5\n", "log.csv:2: the row has 3 cells")]
    [InlineData("t,y\n0,1\n\n2,1\n1,1\n", "log.csv:5: times must ascend, but 1 follows 2")]
    [InlineData("t,y\n#N/A,1\n1,2\n", "log.csv:2: \"#N/A\" in column \"t\" is not a number")]
    [InlineData("t,y\n0,NaN\n", "log.csv:2: \"NaN\" in column \"y\" is not a finite number")]
    [InlineData("t;y\n0;1.234,5\n", "separators of thousands")]
    [InlineData("t;y\n0,5;1\n1;1.234\n", "log.csv:3: \"1.234\" in column \"y\" has a point, but \"0,5\" on line 2 has a comma")]
    [InlineData("t;y\n0;999\n1;1.234\n", "log.csv:3: the mark in \"1.234\" could separate decimals or thousands")]
    [InlineData("t\ty\n0\t1,234\n", "log.csv:2: the mark in \"1,234\"")]
    [InlineData("t,y\n0,1\npaused\n1,2\n", "log.csv:3: \"paused\" in column \"t\" is not a number")]
    [InlineData("t,y\n0,1\n1.O,2\n", "log.csv:3: \"1.O\" in column \"t\" is not a number")]
    [InlineData("t,\"a\nb\"\n0,1\n1,x\n", "log.csv:4: \"x\" in column \"a b\"")]
    [InlineData("t,y\n12:00:05,1\n12:00:01,2\n", "log.csv:3: \"12:00:01\" in column \"t\" is earlier than the row before")]
    public void Faulty_files_are_refused_with_line_and_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<ModelException>(() => Read(text)).Message);

    public static TheoryData<string, string, string, string> Doubts => new()
    {
        { "y,tick\n-1.5,0\n1234.5,2\n", "\"y\", \"tick\"", "time", "tick" },
        { "y,T\n-1.5,0\n1234.5,2\n", "\"y\", \"T\"", "time", "T" },
        { "0,-1.5\n2,1234.5\n", "need a header", "time", "column 1" },
        { "y,uptime,elapsed\n-1.5,7,0\n1234.5,8,2\n", "\"uptime\" and \"elapsed\"", "time", "elapsed" },
        { "t (ticks),y\n0,-1.5\n4,1234.5\n", "\"t (ticks)\", \"y\"", "unit", "500 ms" },
        { "t (s),y\nms,V\n0,-1.5\n2,1234.5\n", "the units \"ms\", \"s\"", "unit", "s" },
        { "timestamp,y\n0,-1.5\n2000,1234.5\n", "\"timestamp\", \"y\"", "unit", "ms" },
        { "Units: ms, V\nt,y\n0,-1.5\n2000,1234.5\n", "Units: ms", "unit", "ms" },
        { "Interval 2000 ms\nt,y\n0,-1.5\n2000,1234.5\n", "Interval", "unit", "ms" },
        { "time,y\n1772366400123456789,-1.5\n1772366402123456789,1234.5\n", "may well not be in seconds", "unit", "ns" },
        { "date,y\n46000.5,-1.5\n46000.75,1234.5\n", "may well not be in seconds", "unit", "8 s" },
        { "time,y\n00:59,-1.5\n01:01,1234.5\n", "hours and minutes", "unit", "s" },
        { "t,y\n01/02/2026 23:59:59,-1.5\n02/02/2026 00:00:01,1234.5\n", "\"t\", \"y\"", "dates", "dmy" },
        { "t,mode,y\n0,on,-1.5\n2,off,1234.5\n", "\"t\", \"mode\", \"y\"", "columns", "y" },
        { "t,y\n0,-1.5\n1,NaN\n2,1234.5\n", "\"NaN\"", "missing", "skip" },
        { "t\ty\n0\t-1,500\n2,000\t1,234\n", "\"-1,500\"", "decimal", "," },
    };

    [Theory]
    [MemberData(nameof(Doubts))]
    public void A_doubt_shows_what_was_found_and_the_keyword_that_settles_it(
        string text, string shown, string keyword, string value)
    {
        string message = Assert.ThrowsAny<ModelException>(() => Read(text)).Message;
        Assert.Contains(shown, message);
        Assert.Contains($"{keyword}=\"", message);

        var options = new DataOptions { Start = 0 };
        SampleTable table = SampleTable.Read(File(text), keyword switch
        {
            "time" => options with { TimeColumn = value },
            "unit" => options with { TimeUnit = value },
            "dates" => options with { DateOrder = value },
            "missing" => options with { Missing = MissingCells.Skip },
            "decimal" => options with { DecimalMark = value },
            _ => options,
        }, keyword == "columns" ? _ => [value] : null);
        Assert.Equal((0, 2, -1.5), (table.Times[0], table.Times[^1], table[0][0]));
    }

    [Fact]
    public void Numbers_are_read_exactly_as_the_framework_reads_them() =>
        Gen.Select(Gen.Double[-1e9, 1e9], Gen.Int[0, 12], Gen.Int[0, 12]).Array[50].ForAll(draws =>
        {
            string[] cells = Array.ConvertAll(
                draws, draw => (draw.Item1 / Math.Pow(10, draw.Item2)).ToString($"F{draw.Item3}", CultureInfo.InvariantCulture));
            SampleTable table = Read("t,y\n" + string.Concat(cells.Select((cell, i) => $"{i}.5,{cell}\n")));
            Assert.Equal(Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture)), table[0].ToArray());
        });

    [Fact]
    public void A_temperature_is_not_taken_for_time()
    {
        SampleTable table = Read("T,time\n-1.5,0\n1234.5,2\n");
        AssertSamples(table);
        Assert.Equal(["T"], table.Columns);
    }

    [Fact]
    public void Unix_times_lose_no_digits_when_they_are_moved() => Assert.Equal(
        [0, 0.001, 0.009],
        SampleTable.Read(File("t,y\n1772366400.123,1\n1772366400.124,2\n1772366400.132,3"), new() { Start = 0 }).Times.ToArray());

    [Theory]
    [InlineData("speed", "Speed (rpm)")]
    [InlineData("v", "v")]
    [InlineData("x", "x[0] x[1]")]
    [InlineData("i", "log.i")]
    [InlineData("w", "")]
    public void A_name_finds_its_columns(string name, string found) =>
        Assert.Equal(found, string.Join(' ', SampleTable.MatchColumns(name, ["Speed (rpm)", "V", "v", "x[0]", "x[1]", "log.i"])));

    internal static InputFile File(string text) => new("log.csv", Encoding.UTF8.GetBytes(text));

    internal static void AssertSamples(SampleTable table)
    {
        Assert.Equal([0, 2], table.Times.ToArray());
        Assert.Single(table.Columns);
        Assert.Equal([-1.5, 1234.5], table[0].ToArray());
    }

    private static SampleTable Read(string text) => SampleTable.Read(File(text));
}
