namespace BdHost.Language;

/// <summary>NumPy's indexing: integers, slices and <c>None</c> give a view; lists, arrays and masks give a copy.</summary>
internal static class ArrayIndexing
{
    public static object Get(NdArray array, object? key)
    {
        if (SingleElement(array, key) is int single)
        {
            return array.Number(single);
        }

        (Shape shape, int[] elements, bool isView) = Select(array, key);
        return (isView ? array.View(shape, i => elements[i]) : NdArray.Create(shape, array.Kind, i => array[elements[i]]))
            .Unwrapped;
    }

    public static void Set(NdArray array, object? key, object? value)
    {
        NdArray values = NdArray.Of(value);
        if (SingleElement(array, key) is int single && values.Count == 1)
        {
            array.Set(single, values[0], values.Kind);
        }
        else if (UndecidedMask(array, key) is { } mask && values.Count == 1)
        {
            Expr fill = values[0];
            for (int i = 0; i < array.Count; i++)
            {
                array.Set(i, Expr.Select(mask[i], fill, array[i]), values.Kind);
            }
        }
        else
        {
            (Shape shape, int[] elements, _) = Select(array, key);
            bool hasSpareAxis = values.Shape.Rank > shape.Rank && values.Shape.Rows == 1 && values.Count == shape.Count;
            Signal source = hasSpareAxis ? values.ToSignal() : values.ToSignal().BroadcastTo(shape);
            for (int i = 0; i < elements.Length; i++)
            {
                array.Set(elements[i], source[i], values.Kind);
            }
        }
    }

    private static int? SingleElement(NdArray array, object? key) => (array.Shape.Rank, key) switch
    {
        (0, 0L or -1L or ScriptSlice { Start: null, Stop: null }) => 0,
        (1, long index) => Indexing.Position(index, array.Count, array),
        (2, object?[] and [long row, long column]) =>
            Indexing.Position(row, array.Shape.Rows, array) * array.Shape.Columns
                + Indexing.Position(column, array.Shape.Columns, array),
        _ => null,
    };

    /// <summary>For each element, whether a mask or an index that depends on signals picks it.</summary>
    private static Expr[]? UndecidedMask(NdArray array, object? key)
    {
        if (Value.IsUndecided(key) && !Value.IsBoolean(key))
        {
            Expr index = Value.ToExpr(key);
            Expr row = Expr.Select(index < 0, index + array.Shape.Rows, index);
            return [.. Enumerable.Range(0, array.Count).Select(i => Expr.Equal(row, i / array.Shape.Columns))];
        }

        return key is NdArray { Kind: ElementKind.Boolean } mask && mask.Shape == array.Shape && !mask.ToSignal().IsKnown
            ? mask.ToArray()
            : null;
    }

    private static (Shape Shape, int[] Elements, bool IsView) Select(NdArray array, object? key)
    {
        if (key is NdArray { Kind: ElementKind.Boolean, Shape.Rank: 2 } mask && mask.Shape == array.Shape)
        {
            int[] chosen = Chosen(mask);
            return (Shape.Vector(chosen.Length), chosen, false);
        }

        List<Axis> axes = ReadAxes(array, key as object?[] ?? [key]);
        bool isView = !axes.Exists(axis => axis.IsFancy);
        if (axes.FindAll(axis => axis.IsFancy) is [Axis rows, Axis columns])
        {
            // Two index arrays go together element by element, and take the place of the first.
            NdArray Offsets(Axis axis) =>
                NdArray.Create(NdArray.ShapeOf(axis.Dimensions), ElementKind.Integer, i => axis.Offsets[i]);
            NdArray sum = Operators.OnArrays("+", Offsets(rows), Offsets(columns));
            int place = axes.IndexOf(columns) == axes.IndexOf(rows) + 1 ? axes.IndexOf(rows) : 0;
            axes.RemoveAll(axis => axis.IsFancy);
            axes.Insert(place, new Axis(sum.Dimensions, Array.ConvertAll(sum.ToArray(), x => (int)x.ToDouble()), true));
        }

        Shape shape = NdArray.ShapeOf([.. axes.SelectMany(axis => axis.Dimensions)]);
        Execution.Charge(shape.Count);
        int[] elements = [0];
        foreach (Axis axis in axes)
        {
            elements = [.. elements.SelectMany(_ => axis.Offsets, (start, offset) => start + offset)];
        }

        return (shape, elements, isView);
    }

    private static List<Axis> ReadAxes(NdArray array, object?[] keys)
    {
        int[] dimensions = array.Dimensions;
        int missing = dimensions.Length - keys.Count(key => key is not null);
        if (missing < 0)
        {
            throw new ModelException($"there are too many indices for {array.Shape}");
        }

        List<Axis> axes = [];
        int next = 0;
        foreach (object? key in keys.Concat(Enumerable.Repeat(new ScriptSlice(null, null, null), missing)))
        {
            if (key is null)
            {
                // None adds an axis of length one.
                axes.Add(new Axis([1], [0], IsFancy: false));
                continue;
            }

            int stride = next == 0 ? array.Shape.Columns : 1;
            axes.Add(ReadAxis(array, key, dimensions[next], stride));
            next++;
        }

        return axes;
    }

    private static Axis ReadAxis(NdArray array, object key, int length, int stride)
    {
        int Offset(object index) => Indexing.Position(Value.ToLong(index), length, array) * stride;
        if (key is ScriptSlice slice)
        {
            int[] indices = slice.Indices(length);
            return new Axis([indices.Length], Array.ConvertAll(indices, i => i * stride), false);
        }

        if (Value.IsScalar(key))
        {
            return Value.IsBoolean(key) ? throw Value.Mismatch("an index", key) : new Axis([], [Offset(key)], false);
        }

        NdArray picks = NdArray.Of(key);
        if (picks.Kind != ElementKind.Boolean)
        {
            return new Axis(picks.Dimensions, [.. Enumerable.Range(0, picks.Count).Select(i => Offset(picks.Number(i)))], true);
        }

        int[] chosen = picks.Shape == Shape.Vector(length)
            ? Chosen(picks)
            : throw new ModelException($"a mask that is {picks.Shape} does not fit {array.Shape}");
        return new Axis([chosen.Length], Array.ConvertAll(chosen, i => i * stride), true);
    }

    public static int[] Chosen(NdArray mask)
    {
        double[] truths = mask.ToSignal() is { IsKnown: true } known
            ? known.ToArray()
            : throw new ModelException("the length of an array cannot depend on a signal; use np.where(test, a, b)");
        return [.. Enumerable.Range(0, truths.Length).Where(i => truths[i] != 0)];
    }

    /// <summary>What one index adds to the result's shape, and to the numbers of the elements that are picked.</summary>
    /// <remarks>A "fancy" index, in NumPy's word, is an array or a mask.</remarks>
    private sealed record Axis(int[] Dimensions, int[] Offsets, bool IsFancy);
}
