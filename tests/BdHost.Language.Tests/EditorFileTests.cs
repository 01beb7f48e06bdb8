using System.Text;

namespace BdHost.Language.Tests;

public sealed class EditorFileTests : IDisposable
{
    private static readonly string s_lag = Script.Sample("lag.bd");

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_loads_with_its_titles_connectors_and_end_time()
    {
        Diagram diagram = Script.Loader.Load(_folder.Write("lag.BD", s_lag));
        Assert.Equal(["λ limit ", "error", "démand", "x", "scope"], diagram.Blocks.Select(block => block.Name));
        diagram.Watch("y", diagram["λ limit "]["out"]);
        Assert.Equal(3 * Math.Exp(-2), Script.Final(diagram), 1e-5);
    }

    [Fact]
    public void A_wire_that_was_dragged_from_an_input_to_an_output_loads()
    {
        string reversed =
            s_lag.Replace("start_socket", "other").Replace("end_socket", "start_socket").Replace("other", "end_socket");
        Diagram diagram = Script.Loader.Load(_folder.Write("lag.bd", reversed));
        diagram.Watch("y", diagram["λ limit "]["out"]);
        Assert.Equal(3 * Math.Exp(-2), Script.Final(diagram), 1e-5);
    }

    [Fact]
    public void Expressions_see_the_script_that_loads_them_and_its_time_wins()
    {
        _folder.Write("lag.bd", s_lag.Replace("=1 + 2", "=level"));
        string script = _folder.Write("m.bds", "level = param(5)\nexperiment(T=1)\nload('lag.bd')\nwatch(y=block('x'))");
        Assert.Equal(5 * (1 - Math.Exp(-1)), Script.Final(Script.Loader.Load(script)), 1e-5);
    }

    [Theory]
    [InlineData("=1 + 2",
        "=level", "lag.bd:11: error: block 'démand' (CONSTANT): parameter 'value': the name 'level' is not defined")]
    [InlineData("\"SUM\"", "\"SUMM\"", "lag.bd:9: error: block 'error' (SUMM): there is no block type SUMM; did you mean SUM?")]
    [InlineData("\"end_socket\": 7",
        "\"end_socket\": 77", "lag.bd:23: error: the end_socket of this wire is 77, but no block has that socket")]
    [InlineData("\"start_socket\": 10", "\"start_socket\": 11", "lag.bd:23: error: both ends of this wire are inputs")]
    [InlineData("\"start_socket\": 12", "\"start_socket\": 6", "comes from a connector that no block drives")]
    [InlineData("\"end_socket\": 14",
        "\"end_socket\": 3", "lag.bd:22: error: this wire ends on a connector that another wire drives")]
    [InlineData("\"id\": 8, \"index\": 1",
        "\"id\": 8, \"index\": 5", "lag.bd:18: error: block 'error' (SUM): there is no input 5")]
    [InlineData("\"id\": 8,", "\"id\": 7,", "lag.bd:9: error: two sockets have the id 7")]
    [InlineData("[\"mode\", null]", "[\"mode\"]", "lag.bd:10: error: a parameter must be [name, value]")]
    [InlineData("\"wires\"", "\"wyres\"", "it has no \"wires\"")]
    public void A_fault_is_reported_with_its_line(string old, string replacement, string message) =>
        Assert.Contains(message, Error(s_lag.Replace(old, replacement)));

    [Theory]
    [InlineData("[\"scale\", \"[0, 2 * 5]\"]")]
    [InlineData("[\"scale\", \"auto\"]")]
    [InlineData("[\"labels\", \"[m/s]\"]")]
    public void A_parameter_that_takes_text_or_numbers_takes_either_as_a_string(string parameter)
    {
        string file = $$"""
            {"blocks": [{"block_type": "SCOPE", "title": "scope", "inputs": [], "outputs": [], "parameters": [{{parameter}}]}],
             "wires": []}
            """;
        _folder.Write("scope.bd", file);
        string script = _folder.Write("m.bds", "load('scope.bd')\ny = CONSTANT(3)\ny >> block('scope')\nwatch(y=y)");
        Assert.Equal(3, Script.Final(Script.Loader.Load(script)));
    }

    [Fact]
    public void Loading_goes_on_after_a_faulty_expression() =>
        Assert.Equal(2, Error(s_lag.Replace("=1 + 2", "=1 +").Replace("math.pi", "math.pie")).Split('\n').Length);

    [Fact]
    public void A_file_that_is_cut_off_anywhere_says_so()
    {
        for (int length = 1; length < s_lag.TrimEnd().Length; length += 7)
        {
            Assert.Contains("cut off", Error(s_lag[..length]));
        }
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("iso-8859-1", false, "\r")]
    public void Files_load_however_they_were_saved(string name, bool hasMark, string lineEnd)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        string Save(string file, string text) =>
            _folder.Write(file, [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]);
        Save("lag.bd", s_lag.Replace("λ", "é").Replace("=1 + 2", "=größe"));
        string script = Save("m.bds", "if True:\n\tgröße = 4  # °C\nload('lag.bd')\nwatch(y=block('démand'))\n");
        Assert.Equal(4, Script.Final(Script.Loader.Load(script)));
    }

    private string Error(string text) =>
        Assert.Throws<DiagnosticException>(() => Script.Loader.Load(_folder.Write("lag.bd", text)).Compile()).Message;
}
