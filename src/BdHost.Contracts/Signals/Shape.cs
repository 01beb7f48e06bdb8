namespace BdHost;

/// <summary>The shape of a scalar, a vector or a matrix. The default is a scalar.</summary>
public readonly record struct Shape
{
    /// <summary>The most elements that one array may have.</summary>
    public static int MaxCount => 20_000_000;

    private readonly int _rows;
    private readonly int _columns;

    private Shape(int rank, int rows, int columns)
    {
        if (rows < 0 || columns < 0)
        {
            throw new ModelException("an array cannot have a negative size");
        }

        if ((long)rows * columns > MaxCount)
        {
            throw new ModelException($"an array of {(long)rows * columns} elements is past the limit of {MaxCount}");
        }

        Rank = rank;
        _rows = rows;
        _columns = columns;
    }

    /// <summary>The shape of one number.</summary>
    public static Shape Scalar => default;

    /// <summary>0 for a scalar, 1 for a vector and 2 for a matrix.</summary>
    public int Rank { get; }

    /// <summary>The rows of a matrix or the length of a vector; 1 for a scalar.</summary>
    public int Rows => Rank == 0 ? 1 : _rows;

    /// <summary>The columns of a matrix; otherwise 1.</summary>
    public int Columns => Rank == 0 ? 1 : _columns;

    /// <summary>The number of elements.</summary>
    public int Count => Rows * Columns;

    /// <summary>The shape of a vector.</summary>
    public static Shape Vector(int length) => new(1, length, 1);

    /// <summary>The shape of a matrix.</summary>
    public static Shape Matrix(int rows, int columns) => new(2, rows, columns);

    /// <summary>The shape in words, for messages: "a vector of 3".</summary>
    public override string ToString() => Rank switch
    {
        0 => "a scalar",
        1 => $"a vector of {Rows}",
        _ => $"a {Rows}x{Columns} matrix",
    };

    /// <summary>What follows a name to pick out an element: nothing, <c>[1]</c> or <c>[1][2]</c>.</summary>
    internal string Subscript(int element) => Rank switch
    {
        0 => "",
        1 => $"[{element}]",
        _ => $"[{element / Columns}][{element % Columns}]",
    };
}
