using System.Xml.Linq;

namespace BdHost.Fmi.Tests;

/// <summary>Messages, failures, copies of the library, and what is left behind.</summary>
public sealed class InstanceTests : FmuTest
{
    private const string TwoBlocks = "watch(a=FMU('m.fmu').instances, b=FMU('m.fmu').instances)";

    private static readonly (string, byte[]) s_resource = Text("resources/data/number.txt", 42);

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void Its_messages_reach_the_user_formatted_and_with_variables_named(int version)
    {
        Pack("talker", version);

        Run("m = FMU('m.fmu', values={'fault': 'warns'})");

        Assert.Equal(["at t = 0, the FMU says: k #-7 is 1 2 3 4 5 6 7 8 9.0 10000000000 1.25e+03"], Warnings);
        Assert.Equal("m: all is ready\n", Log.ToString());
    }

    [NativeFact]
    public void A_flood_of_messages_is_cut_short_unless_all_are_asked_for()
    {
        Pack("talker", 3);

        Run("FMU('m.fmu', values={'fault': 'chatters'})");
        Assert.Equal(21, Warnings.Count);
        Assert.Contains("log=True", Warnings[^1]);

        Run("FMU('m.fmu', values={'fault': 'chatters'}, log=True)");
        Assert.True(Warnings.Count > 100);
    }

    [NativeTheory]
    [InlineData(2, "none", "terminate free")]
    [InlineData(3, "none", "terminate free")]
    [InlineData(2, "fails", "free")]
    [InlineData(3, "fails", "free")]
    public void It_is_freed_and_its_files_are_removed_however_the_run_ends(int version, string fault, string calls)
    {
        Pack("talker", version, null, s_resource);
        string script = Journalled(fault);

        if (fault == "none")
        {
            Assert.Equal(42, Run(script)["resource"][0]);
        }
        else
        {
            Assert.EndsWith($"the FMU failed in fmi{version}CompletedIntegratorStep: the tank is 100% dry", Failure(script));
        }

        string[][] journal = [.. File.ReadLines(At("journal")).Select(line => line.Split(' ', 2))];
        Assert.Equal(calls, string.Join(' ', journal.Select(line => line[0])));
        Assert.False(Directory.Exists(Path.GetDirectoryName(journal[0][1].TrimEnd('/'))));
    }

    [NativeFact]
    public void After_a_fatal_error_nothing_is_called_and_the_next_run_has_a_fresh_library()
    {
        Pack("talker", 2, null, s_resource, Text("resources/own.txt", "shared with no other test"));

        Assert.Contains("gave no reason", Failure(Journalled("dies")));
        Assert.False(File.Exists(At("journal")));
        Assert.Equal(1, Run("watch(n=FMU('m.fmu').instances)")["n"][0]);
    }

    [NativeFact]
    public void Its_resources_are_there_again_for_each_run()
    {
        Pack("talker", 3, null, s_resource);
        Model model = Load("watch(resource=FMU('m.fmu').resource)").Compile();

        Assert.Equal([42, 42], [model.Run()["resource"][0], model.Run()["resource"][0]]);
    }

    [Fact]
    public void The_location_of_its_resources_is_encoded_once() =>
        Assert.Equal("file:///a%20b/100%2520%C3%BC", Fmi2Instance.FileUri(Path.Combine("a b", "100%20ü")));

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void A_refusal_to_instantiate_is_explained(int version)
    {
        Pack("lag", version, description => description.Attributes().Single(one => one.Value == "lag").Value = "other");

        Assert.Matches("fmi.Instantiate.*: wrong GUID", Failure("FMU('m.fmu', values={'u': 0})"));
    }

    [NativeTheory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void One_that_allows_a_single_instance_gets_a_copy_for_each_block(bool isOnce, int instances)
    {
        Pack("talker", 2, description => AllowOnce(description, isOnce));

        Results results = Run(TwoBlocks);

        Assert.Equal([instances, instances], [results["a"][^1], results["b"][^1]]);
    }

    [NativeFact]
    public void It_is_refused_if_the_copies_would_share_a_second_library()
    {
        Pack("talker", 2, description => AllowOnce(description, true), (LibraryEntry(2).Replace("models", "helper"), []));

        Assert.Contains("allows one instance in a process", Failure(TwoBlocks));
        Assert.Equal(1, Run("watch(a=FMU('m.fmu').instances)")["a"][0]);
    }

    private static void AllowOnce(XElement description, bool isOnce) =>
        description.Element("ModelExchange")!.SetAttributeValue("canBeInstantiatedOnlyOncePerProcess", isOnce);

    private string Journalled(string fault) =>
        $"watch(resource=FMU('m.fmu', values={{'fault': '{fault}', 'journal': '{At("journal")}'}}).resource)";
}
