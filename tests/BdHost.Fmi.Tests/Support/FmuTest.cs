using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using BdHost.Blocks.Core;
using BdHost.Language;

namespace BdHost.Fmi.Tests;

/// <summary>A folder in which a test writes <c>m.fmu</c>, and runs scripts beside it.</summary>
public abstract class FmuTest : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("bdhost-test-").FullName;

    public static TheoryData<int> Versions { get; } = [2, 3];

    protected static Catalog Trusting { get; } = new(new CorePlugin(), new FmiPlugin()) { AllowsNativeCode = true };

    protected List<string> Warnings { get; } = [];

    protected StringWriter Log { get; } = new() { NewLine = "\n" };

    protected RunOptions Options => new() { Log = Log, Warn = warning => Warnings.Add(warning.Message) };

    public void Dispose()
    {
        Log.Dispose();
        Directory.Delete(_folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string LibraryEntry(int version) => $"binaries/{Platform.Folders(version)[0]}/models{Platform.Extension}";

    protected static byte[] Zip(IEnumerable<(string Name, byte[] Contents)> entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] contents) in entries)
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(contents);
            }
        }

        return bytes.ToArray();
    }

    protected static (string, byte[]) Text(string name, object contents) => (name, Encoding.UTF8.GetBytes($"{contents}"));

    protected static void Follows(Results results, string column, Func<double, double> exact, double tolerance = 1e-8)
    {
        Assert.True(results.Times.Count > 2);
        Assert.All(results.Times.Zip(results[column]), row => Assert.Equal(exact(row.First), row.Second, tolerance));
    }

    protected string At(string name) => Path.Combine(_folder, name);

    /// <summary>Writes a model of <see cref="Descriptions"/> as <c>m.fmu</c>.</summary>
    protected string Pack(string model, int version, Action<XElement>? edit = null, params (string, byte[])[] more)
    {
        XElement description = Descriptions.Of(model, version);
        edit?.Invoke(description);
        return Write([Text("modelDescription.xml", description), (LibraryEntry(version), Compiler.Library(version)), .. more]);
    }

    protected string Write(params (string, byte[])[] entries)
    {
        File.WriteAllBytes(At("m.fmu"), Zip(entries));
        return At("m.fmu");
    }

    /// <summary>A script that runs until 2 with a row each quarter, unless it says otherwise.</summary>
    protected Diagram Load(string script) => new ModelLoader(Trusting)
        .LoadScript($"experiment(T=2, dt=0.25, rtol=1e-10, atol=1e-12)\n{script}", At("model.bds"));

    protected Results Run(string script) => Load(script).Compile().Run(Options);

    protected string Failure(string script) => Assert.ThrowsAny<ModelException>(() => Run(script)).Message;
}
