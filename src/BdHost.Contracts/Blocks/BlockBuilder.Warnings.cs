namespace BdHost;

public sealed partial class BlockBuilder
{
    /// <summary>Points out something that is allowed but probably not meant. It is shown when the model is compiled.</summary>
    public void Warn(string message) => Add(new WarningDeclaration(message));

    /// <summary>Does the same for something that depends on when a run starts and ends. It is shown as the run starts.</summary>
    /// <param name="makeWarning">Makes the warning from the start time and the end time, or gives null if all is well.</param>
    public void WarnAtRunStart(Func<double, double, string?> makeWarning) => Add(new RunWarningDeclaration(makeWarning));

    /// <summary>Does the same if an input carries anything but constants and what clocks have sampled.</summary>
    public void WarnUnlessSampled(Input input, string message) => Add(new UnsampledWarningDeclaration(input, message));
}

internal sealed record UnsampledWarningDeclaration(Input Input, string Message) : Declaration;

internal sealed record WarningDeclaration(string Message) : Declaration;

internal sealed record RunWarningDeclaration(Func<double, double, string?> Review) : Declaration;
