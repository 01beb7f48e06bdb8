namespace BdHost.Language.Tests;

public class LayeringTests
{
    [Fact]
    public void Folders_depend_one_way() => Assert.Empty(Layering.UpwardUses(
        typeof(ModelLoader).Assembly, "Bounds", "Syntax", "Tracking", "Values", "Text", "Runtime", "Library", "EditorFiles", "")
        .Where(use => !use.StartsWith("Runtime/Workspace uses EditorFiles/", StringComparison.Ordinal)));

    [Fact]
    public void A_use_against_the_order_is_found() => Assert.Contains("Runtime/Interpreter uses Values/Scope", Layering.UpwardUses(
        typeof(ModelLoader).Assembly, "Bounds", "Syntax", "Tracking", "Text", "Runtime", "Values", "Library", "EditorFiles", ""));
}
