using System.Collections;

namespace BdHost.Fmi;

/// <summary>Which inputs each output reads directly: what the FMU declares, unless the user says otherwise.</summary>
internal sealed class Feedthrough
{
    private readonly Dictionary<Storage, Unknown> _declared = [];
    private readonly Dictionary<string, HashSet<Storage>> _given = [];
    private readonly bool? _forAll;

    /// <param name="setup">The FMU and its ports.</param>
    /// <param name="choice">The block's parameter.</param>
    public Feedthrough(FmuSetup setup, object? choice)
    {
        foreach (Unknown unknown in setup.Description.Outputs.Concat(setup.Description.Derivatives))
        {
            _declared.TryAdd(unknown.Variable.Storage, unknown);
        }

        _forAll = choice as bool?;
        if (choice is not (null or bool or IDictionary))
        {
            throw new ModelException("feedthrough takes True, False, or a dict such as {\"y\": [\"u\"], \"z\": []}");
        }

        foreach (object output in (choice as IDictionary)?.Keys ?? Array.Empty<object>())
        {
            object? inputs = ((IDictionary)choice!)[output];
            IEnumerable<object?> names = (inputs as IList ?? new[] { inputs }).Cast<object?>();
            _given[Among(setup.Outputs, output, "output").Name] =
                [.. names.Select(name => Among(setup.Inputs, name, "input").Parts[0].Variable.Storage)];
        }
    }

    /// <summary>The variable's entry in the model structure, which only outputs and derivatives have.</summary>
    public Unknown? Declared(FmuVariable variable) => _declared.GetValueOrDefault(variable.Storage);

    /// <param name="port">The name of the block's port.</param>
    /// <param name="output">A variable on that port.</param>
    /// <param name="input">An input.</param>
    public bool Reads(string port, FmuVariable output, FmuVariable input) =>
        _given.TryGetValue(port, out HashSet<Storage>? inputs) ? inputs.Contains(input.Storage)
        : _forAll ?? output.Storage == input.Storage || (Declared(output)?.Dependencies?.Contains(input.Storage)
            ?? output.Variability is Variability.Continuous or Variability.Discrete);

    private static FmuPort Among(FmuPort[] ports, object? name, string side) =>
        Array.Find(ports, port => port.Name.Equals(name)) ?? throw new ModelException(
            $"feedthrough names '{name}', which is no {side}; those are {Words.List(ports.Select(port => port.Name))}");
}
