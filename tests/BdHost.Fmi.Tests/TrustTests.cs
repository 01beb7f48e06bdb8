using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using BdHost.Language;
using CsCheck;

namespace BdHost.Fmi.Tests;

/// <summary>What is refused before any of an FMU's code runs. None of this needs a compiler.</summary>
public sealed class TrustTests : FmuTest
{
    private const string Script = "FMU('m.fmu', values={'u': 0})";

    private static readonly (string, byte[]) s_description = Text("modelDescription.xml", Descriptions.Of("lag", 3));

    [Fact]
    public void Native_code_must_be_allowed_in_a_script_and_alone()
    {
        string file = Write(s_description);
        var loader = new ModelLoader(new Catalog(new FmiPlugin()));

        Assert.Contains("--allow-native", Assert.ThrowsAny<ModelException>(() => loader.Load(file).Compile()).Message);
        Assert.Contains(
            "--allow-native", Assert.ThrowsAny<ModelException>(() => loader.LoadScript(Script, At("m.bds")).Compile()).Message);
    }

    [Theory]
    [InlineData("../outside.txt")]
    [InlineData("resources/../../outside.txt")]
    [InlineData(@"resources\..\..\outside.txt")]
    [InlineData("resources/.. /outside.txt")]
    [InlineData("/outside.txt")]
    [InlineData("C:/outside.txt")]
    public void An_entry_cannot_leave_its_folder(string name)
    {
        Write(s_description, Text(name, "text"));

        Assert.Contains("outside the FMU's own folder", Failure(Script));
    }

    [Theory]
    [InlineData(int.MaxValue, "larger than the limit")]
    [InlineData(10, "is damaged")]
    public void An_entry_is_held_to_the_size_that_it_declares_and_that_to_a_limit(int declared, string message)
    {
        const int SizeInDirectoryEntry = 24;
        byte[] zip = Zip([s_description, (LibraryEntry(3), new byte[1 << 20])]);
        int lastDirectoryEntry = zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(lastDirectoryEntry + SizeInDirectoryEntry), declared);
        File.WriteAllBytes(At("m.fmu"), zip);

        Assert.Contains(message, Failure(Script));
    }

    [Theory]
    [InlineData("'lag'")]
    [InlineData("SYSTEM 'TOKEN_FILE'")]
    public void No_xml_entity_is_loaded(string definition)
    {
        File.WriteAllText(At("token.txt"), "lag");
        string address = new Uri(At("token.txt")).AbsoluteUri;
        string declaration = $"<!DOCTYPE x [<!ENTITY token {definition.Replace("TOKEN_FILE", address)}>]>";
        Write(Text("modelDescription.xml", $"{declaration}<fmiModelDescription fmiVersion='3.0'>&token;</fmiModelDescription>"));

        Assert.Contains("undeclared entity 'token'", Failure(Script));
    }

    [Fact]
    public void A_missing_binary_lists_the_platforms_that_the_file_has()
    {
        Write(s_description, Text("binaries/x86-windows/models.dll", ""), Text("binaries/win32/models.dll", ""));

        Assert.Contains($"no binary for {Platform.Folders(3)[0]} (its platforms: win32, x86-windows)", Failure(Script));
    }

    [Fact]
    public void A_binary_that_cannot_be_loaded_gives_the_loaders_reason()
    {
        Write(s_description, Text(LibraryEntry(3), "no library"));

        Assert.Matches($"cannot load {LibraryEntry(3)} of the FMU .*m.fmu: .+", Failure(Script));
    }

    [Theory]
    [InlineData("m/modelDescription.xml", "", "zip the folder's contents")]
    [InlineData("readme.txt", "", "holds no modelDescription.xml")]
    [InlineData("modelDescription.xml", "<fmiModelDescription fmiVersion='1.0'/>", "it is for FMI 1.0")]
    [InlineData("modelDescription.xml", "<fmiModelDescription fmiVersion='3.0-alpha.5'/>", "was a draft")]
    [InlineData("modelDescription.xml", "<fmiModelDescription fmiVersion='3.0'/>", "neither Model Exchange nor Co-Simulation")]
    [InlineData("modelDescription.xml", "<x fmiVersion='2.0'>\n<DefaultExperiment stopTime='1,5'/></x>", "line 2: stopTime")]
    public void A_file_that_is_no_usable_fmu_says_why(string entry, string text, string message)
    {
        Write(Text(entry, text));

        Assert.Contains(message, Failure(Script));
    }

    [Fact]
    public void Liberties_that_real_files_take_are_accepted()
    {
        XElement description = Descriptions.Of("stair", 2);
        description.Descendants().Attributes("variability").Remove();
        description.Descendants("Unknown").First().SetAttributeValue("dependencies", "0");
        description.Add(new XElement("Unheard", "café"));
        string text = $"\r\n<?xml version='1.0' encoding='UTF-8'?>\r\n{description}".Replace("\"input\"", "\"Input\"");
        string file = Write((@".\modelDescription.xml", Encoding.Latin1.GetBytes(text)));

        ModelDescription read = FmuArchive.Open(InputFile.Read(file)).Description;

        Assert.Equal((Causality.Input, false), (read.ByName["increment"].Causality, read.ByName["increment"].IsContinuous));
        Assert.Null(read.Outputs[0].Dependencies);
    }

    [Fact]
    public void A_damaged_archive_is_read_or_refused_in_words()
    {
        byte[] whole = Zip([s_description, Text(LibraryEntry(3), "code")]);
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte).Array[1, 3].ForAll(changes =>
        {
            byte[] bytes = [.. whole];
            Array.ForEach(changes, change => bytes[change.Item1] = change.Item2);
            MustNotCrash(() =>
            {
                var archive = FmuArchive.Open(new InputFile("m.fmu", bytes));
                archive.Unpack(archive.FilesFor(LibraryEntry(3)), At("unpacked"));
            });
        }, cases: 500);
    }

    [Theory]
    [InlineData("lag", 2)]
    [InlineData("arrays", 3)]
    [InlineData("talker", 3)]
    public void A_damaged_description_compiles_or_is_refused_in_words(string model, int version)
    {
        Gen<string?> values = Gen.OneOfConst(
            null, "", "0", "-1", "1", "11", "104", "1e9", "NaN", "1 2 3", "x",
            "input", "output", "structuralParameter", "constant");
        Gen.Select(Gen.Int.NonNegative, values).Array[1, 4].ForAll(changes =>
        {
            XElement description = Descriptions.Of(model, version);
            XAttribute[] attributes = [.. description.DescendantsAndSelf().Attributes()];
            foreach ((int index, string? value) in changes)
            {
                XAttribute attribute = attributes[index % attributes.Length];
                attribute.Parent?.SetAttributeValue(attribute.Name, value);
            }

            string file = Write(Text("modelDescription.xml", description), Text(LibraryEntry(version), "code"));
            MustNotCrash(() => new ModelLoader(Trusting).Load(file).Compile());
        }, cases: 150);
    }

    /// <summary>The host turns any exception from a plugin into a message too, which then says what the plugin threw.</summary>
    private static void MustNotCrash(Action read)
    {
        if (Record.Exception(read) is { } fault)
        {
            Assert.DoesNotContain(" threw ", Assert.IsAssignableFrom<ModelException>(fault).Message);
        }
    }
}
