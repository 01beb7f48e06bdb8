namespace BdHost.Language.Tests;

public class ComplexTests
{
    [Theory]
    [InlineData("CONSTANT(1j)", "a complex number cannot stand here, or be a signal")]
    [InlineData("watch(y=STEP() * 2j)", "complex")]
    [InlineData("watch(y=STEP() >> FUNCTION(lambda u: abs(u * 1j)))", "changes during the run")]
    [InlineData("1j < 2", "compare their abs()")]
    [InlineData("1j / 0", "division by zero")]
    [InlineData("1j % 2", "'%' has no meaning")]
    [InlineData("[1] * 1j", "'*' has no meaning")]
    [InlineData("a = np.zeros(2)\na[0] = 1j", "take its np.real")]
    [InlineData("a = np.zeros(2)\na += 1j", "take its np.real")]
    [InlineData("np.max(np.array([1j]))", "take its np.real")]
    public void An_imaginary_part_is_never_dropped(string script, string message) =>
        Assert.Contains(message, Script.Error(script));
}
