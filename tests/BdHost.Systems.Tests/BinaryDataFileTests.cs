using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using BdHost.Blocks.Systems;
using CsCheck;

namespace BdHost.Systems.Tests;

public class BinaryDataFileTests
{
    private const string Names = """<row><c t="inlineStr"><is><t>t</t></is></c><c t="inlineStr"><is><t>y</t></is></c></row>""";
    private const string Numbers = "<row><c><v>0</v></c><c><v>-1.5</v></c></row><row><c><v>2</v></c><c><v>1234.5</v></c></row>";

    [Theory]
    [InlineData("vectors.mat")]
    [InlineData("matrix.mat")]
    [InlineData("struct.mat")]
    public void MAT_files_of_each_layout_read_alike(string name) => DataFileTests.AssertSamples(SampleTable.Read(Mat(name)));

    [Fact]
    public void Time_may_be_the_first_row_of_a_wide_matrix() =>
        Assert.Equal([10, 11, 12, 13, 14, 15, 16], SampleTable.Read(Mat("across.mat"))[0].ToArray());

    [Fact]
    public void An_array_of_another_length_is_not_dropped_in_silence()
    {
        Assert.Contains("\"other\" is 1 by 3, but there are 2 times", Failure(Mat("uneven.mat")));
        DataFileTests.AssertSamples(SampleTable.Read(Mat("uneven.mat"), chooseColumns: _ => ["y"]));
    }

    [Fact]
    public void A_MAT_file_that_unpacks_past_the_limit_is_refused()
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            stream.Write([14, 0, 0, 0, 0, 0, 0, 0x7F]);
        }

        byte[] bytes = [.. Mat("matrix.mat").Bytes.Span[..136], .. packed.ToArray()];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(132), (int)packed.Length);
        Assert.Contains("unpacks to more than the limit", Failure(new InputFile("big.mat", bytes)));
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_samples() =>
        DataFileTests.AssertSamples(SampleTable.Read(Workbook(Names, Names + Numbers)));

    [Fact]
    public void Of_two_such_sheets_one_must_be_named()
    {
        InputFile file = Workbook(Names + Numbers.Replace("1234", "7"), Names + Numbers);
        Assert.Contains("sheet=\"S0\"", Failure(file));
        DataFileTests.AssertSamples(SampleTable.Read(file, new DataOptions { Sheet = "S1" }));
    }

    [Theory]
    [InlineData(46000.5)]
    [InlineData(0.5)]
    public void A_workbook_s_dates_and_times_count_from_the_first_row(double days) =>
        DataFileTests.AssertSamples(SampleTable.Read(Workbook(Names + Numbers
            .Replace("<c><v>0<", FormattableString.Invariant($"<c s=\"1\"><v>{days}<"))
            .Replace("<c><v>2<", FormattableString.Invariant($"<c s=\"1\"><v>{days + 2.0 / 86_400}<")))));

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        // The length of the last entry, in the zip file's directory.
        byte[] bytes = Workbook(Names + Numbers).Bytes.ToArray();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 1 << 30);
        Assert.Contains("unpacks to more than the limit", Failure(new InputFile("big.xlsx", bytes)));
    }

    [Fact]
    public void A_workbook_with_a_cell_far_out_is_refused() =>
        Assert.Contains("past the limit", Failure(Workbook(Names + """<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>""")));

    [Fact]
    public void A_damaged_file_gives_samples_or_a_message()
    {
        InputFile[] files =
        [
            Mat("vectors.mat"), Mat("uneven.mat"), Mat("across.mat"), Mat("struct.mat"), Workbook(Names + Numbers),
            DataFileTests.File("Units of time: ms\n,t,\"a\"\"b\",c\n,ms,V,A\n0,0,1.5,2\n1,1,\"2\",NaN\nend"),
            DataFileTests.File("Date;Time;y\n01/02/2026;23:59:58,5;1,5\n02/02/2026;0:00:01;2\n"),
            DataFileTests.File("# t (ms) y\n1772366400.25 1\n1772366400.5 2e3\n"),
        ];
        Gen<byte> bytes = Gen.OneOf(Gen.Byte, Gen.OneOfConst([.. "\0\u0001\u0002\u0008\n\",;: #-.e09()["u8]));
        Gen.Select(Gen.OneOfConst(files), Gen.Select(Gen.Double[0, 0.999], bytes).Array[1, 4], Gen.Double[0.5, 3]).ForAll(
            (file, changes, share) =>
            {
                byte[] damaged = file.Bytes[..(int)(Math.Min(1, share) * file.Bytes.Length)].ToArray();
                Array.ForEach(changes, change => damaged[(int)(change.Item1 * damaged.Length)] = change.Item2);
                var options = new DataOptions { Missing = MissingCells.Skip, Start = share > 2 ? 0 : null };
                Exception? fault = Record.Exception(() => SampleTable.Read(new InputFile("damaged", damaged), options));
                Assert.True(fault is null or ModelException, $"{Convert.ToBase64String(damaged)}\n{fault}");
            },
            cases: 3000);
    }

    private static string Failure(InputFile file) => Assert.Throws<ModelException>(() => SampleTable.Read(file)).Message;

    private static InputFile Mat(string name) => InputFile.Read(Path.Combine(AppContext.BaseDirectory, "Data", name));

    /// <summary>The least that makes a workbook. Style 1 is a date and time.</summary>
    private static InputFile Workbook(params string[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using Stream entry = archive.CreateEntry(path, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            string Each(Func<int, string> element) => string.Concat(sheets.Select((_, i) => element(i)));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>"
                + Each(i => $"<sheet name=\"S{i}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>") + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + Each(i => $"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"s{i}.xml\"/>")
                + $"<Relationship Id=\"s\" Type=\"{Relations}/styles\" Target=\"styles.xml\"/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/></cellXfs></styleSheet>");
            foreach ((int i, string rows) in sheets.Index())
            {
                Add($"xl/s{i}.xml", $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        return new InputFile("log.xlsx", bytes.ToArray());
    }
}
