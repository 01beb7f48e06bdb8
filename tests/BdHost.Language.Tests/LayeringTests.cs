namespace BdHost.Language.Tests;

public class LayeringTests
{
    [Fact]
    public void Folders_depend_one_way() => Assert.Empty(Layering.UpwardUses(
        typeof(ModelLoader).Assembly, "Bounds", "Syntax", "Tracking", "Values", "Text", "EditorFiles", "Runtime", "Library", ""));

    [Fact]
    public void A_use_against_the_order_is_found() => Assert.Contains(
        "Runtime/Interpreter uses Values/Scope",
        Layering.UpwardUses(typeof(ModelLoader).Assembly,
            "Bounds", "Syntax", "Tracking", "Text", "Runtime", "Values", "Library", "EditorFiles", ""));
}
