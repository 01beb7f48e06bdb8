namespace BdHost;

public sealed partial class BlockBuilder
{
    /// <summary>Asks for an input to be a column of the results, named after what feeds it.</summary>
    public void Watch(Input input, WatchLevel level = WatchLevel.Always) => Add(new WatchDeclaration(input, level));

    /// <summary>Records a signal when figures are wanted, and describes a figure of it afterwards.</summary>
    /// <param name="equation">What to record. It is always compiled, so it is the place to check the inputs' shapes.</param>
    /// <param name="draw">Describes the figure. It is given at least one sample.</param>
    public void Display(Func<Signal> equation, Func<Recording, Figure> draw) => Add(new DisplayDeclaration(equation, draw));

    /// <summary>Writes a line to the run's log at each row of the results.</summary>
    /// <param name="equation">What to show.</param>
    /// <param name="format">Makes the line from the time and the signal's value then; null writes none.</param>
    public void Print(Func<Signal> equation, Func<double, Signal, string?> format) => Add(new PrintDeclaration(equation, format));
}
