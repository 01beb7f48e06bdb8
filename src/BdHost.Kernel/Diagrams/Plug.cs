namespace BdHost.Kernel;

/// <summary>
/// Some ports of a block: outputs where a wire starts from it, inputs where one ends on it. Operators add the blocks that
/// they need, from the diagram's catalog.
/// </summary>
public class Plug : IDescribedValue
{
    private readonly PlacedBlock? _block;

    /// <param name="block">The block, or null if this is the block itself.</param>
    /// <param name="selector">A port's number or name, a <see cref="Slice"/>, or null for all ports.</param>
    internal Plug(PlacedBlock? block, object? selector)
    {
        _block = block;
        Selector = selector;
    }

    /// <summary>The block whose ports these are.</summary>
    public PlacedBlock Block => _block ?? (PlacedBlock)this;

    internal object? Selector { get; }

    string IDescribedValue.Description => $"the block '{Block.Name}'";

    /// <summary>Wires the source to the target, and gives the target.</summary>
    public static Plug operator >>(Plug source, Plug target)
    {
        source.Block.Diagram.Connect(source, target);
        return target;
    }

    /// <summary>Adds a block, wires the source to it, and gives it: <c>error &gt;&gt; new Gain { K = 2 }</c>.</summary>
    public static PlacedBlock operator >>(Plug source, Block target) => (source >> source.Block.Diagram.Add(target)).Block;

    /// <summary>The sum.</summary>
    public static Plug operator +(Plug a, Plug b) => WireArithmetic.Apply("+", a, b);

    /// <summary>The sum.</summary>
    public static Plug operator +(Plug a, Signal b) => WireArithmetic.Apply("+", a, b);

    /// <summary>The sum.</summary>
    public static Plug operator +(Signal a, Plug b) => WireArithmetic.Apply("+", a, b);

    /// <summary>The difference.</summary>
    public static Plug operator -(Plug a, Plug b) => WireArithmetic.Apply("-", a, b);

    /// <summary>The difference.</summary>
    public static Plug operator -(Plug a, Signal b) => WireArithmetic.Apply("-", a, b);

    /// <summary>The difference.</summary>
    public static Plug operator -(Signal a, Plug b) => WireArithmetic.Apply("-", a, b);

    /// <summary>The product: between two arrays, the matrix product.</summary>
    public static Plug operator *(Plug a, Plug b) => WireArithmetic.Apply("*", a, b);

    /// <summary>The product: between two arrays, the matrix product.</summary>
    public static Plug operator *(Plug a, Signal b) => WireArithmetic.Apply("*", a, b);

    /// <summary>The product: between two arrays, the matrix product.</summary>
    public static Plug operator *(Signal a, Plug b) => WireArithmetic.Apply("*", a, b);

    /// <summary>The quotient: of an array by a square matrix, the product with its inverse.</summary>
    public static Plug operator /(Plug a, Plug b) => WireArithmetic.Apply("/", a, b);

    /// <summary>The quotient: of an array by a square matrix, the product with its inverse.</summary>
    public static Plug operator /(Plug a, Signal b) => WireArithmetic.Apply("/", a, b);

    /// <summary>The quotient: of an array by a square matrix, the product with its inverse.</summary>
    public static Plug operator /(Signal a, Plug b) => WireArithmetic.Apply("/", a, b);

    /// <summary>The negative.</summary>
    public static Plug operator -(Plug a) => WireArithmetic.Apply("*", a, -1.0);

    /// <summary>Adds a block that applies a function to each element: <c>angle.Map(Expr.Sin)</c>.</summary>
    public Plug Map(Func<Expr, Expr> function) => Apply(signal => signal.Map(function));

    /// <summary>
    /// Adds a block that applies a function to the signal. It is called on symbols, and compiled with the diagram.
    /// </summary>
    public Plug Apply(Func<Signal, Signal> function) => WireArithmetic.Call(ModelFunction.Of(function), this);

    /// <summary>Adds a block that applies a function to this signal and another.</summary>
    public Plug Apply(Plug other, Func<Signal, Signal, Signal> function) =>
        WireArithmetic.Call(ModelFunction.Of(function), this, other);

    /// <summary>The plug, spelled as in a script.</summary>
    public override string ToString() => Selector switch
    {
        null => Block.Name,
        string name => $"{Block.Name}.{name}",
        Slice slice => $"{Block.Name}[{slice.Start}:{slice.Stop}{(slice.Step is null ? "" : $":{slice.Step}")}]",
        _ => $"{Block.Name}[{Selector}]",
    };

    /// <summary>A port's name without its TeX, so that <c>$\rho$</c> can be written <c>block.rho</c>.</summary>
    internal static string PlainName(string name) => string.Concat(name.Where(letter => !@"$\{}^".Contains(letter)));

    /// <summary>The numbers of the ports, taken as outputs or as inputs.</summary>
    /// <exception cref="ModelException">The block has no such port.</exception>
    internal int[] Ports(bool asOutputs)
    {
        string?[] names = asOutputs ? Block.OutputNames : Block.InputNames;
        string side = asOutputs ? "output" : "input";
        return Selector switch
        {
            null when names.Length == 0 => throw new ModelException($"it has no {side} to wire"),
            null => new Slice().Indices(names.Length),
            int port when port >= -names.Length && port < names.Length => [port < 0 ? port + names.Length : port],
            string name when Array.IndexOf(names, name) is var port and >= 0 => [port],
            string name when Array.FindIndex(names, own => own is not null && PlainName(own) == PlainName(name))
                is var port and >= 0 => [port],
            string name => throw new ModelException($"there is no {side} '{name}'{Spelling.Hint(name, names.OfType<string>())}"),
            Slice slice when slice.Indices(names.Length) is { Length: > 0 } ports => ports,
            Slice => throw new ModelException($"{this} picks no port: it has {Faults.Count(names.Length, side)}"),
            _ => throw new ModelException($"there is no {side} {Selector}: it has {Faults.Count(names.Length, side)}"),
        };
    }
}
