using System.Globalization;

namespace BdHost.Blocks.Systems;

/// <summary>Reads the column of time, as numbers or as stamps, whichever its first row has, and turns it into seconds.</summary>
internal sealed class TimeColumn
{
    /// <summary>Above this, as Unix times are, a double no longer holds a time to the nanosecond.</summary>
    private const double MaxExactTime = 1e6;

    private readonly Header _header;
    private readonly Sheet _sheet;
    private readonly DataOptions _options;
    private readonly NumberReader _numbers;
    private readonly Stamps? _stamps;
    private readonly List<double> _times;
    private double _first;
    private double _last;
    private decimal? _origin;

    public TimeColumn(Header header, DataOptions options, NumberReader numbers)
    {
        _header = header;
        _sheet = header.Sheet;
        _options = options;
        _numbers = numbers;
        _times = new List<double>(Math.Min(_sheet.MaxRows, Shape.MaxCount));
        if (options.DateOrder is not (null or "dmy" or "mdy"))
        {
            throw new ModelException($"dates must be \"dmy\" or \"mdy\", not \"{options.DateOrder}\"");
        }

        if (!NumberReader.IsNumber(_sheet.Text(header.TimeColumn)))
        {
            _stamps = new Stamps(options);
            DateColumn = Array.FindIndex(header.Names, name => TimeName.Parse(name).Likelihood == TimeLikelihood.Date);
            DateColumn = DateColumn == header.TimeColumn ? -1 : DateColumn;
        }
    }

    /// <summary>The column that has the dates for the times of day, or -1.</summary>
    public int DateColumn { get; } = -1;

    /// <summary>Takes the present row's time, or gives what is wrong with it.</summary>
    public string? Add()
    {
        int column = _header.TimeColumn;
        if (_stamps is not null)
        {
            return _stamps.Add(_sheet.Text(column), DateColumn < 0 ? [] : _sheet.Text(DateColumn));
        }

        if (_numbers.Read(_sheet, column, out double time) is { } wrong)
        {
            return wrong;
        }

        if (_times.Count == 0)
        {
            _first = time;
            _origin = _options.Start is not null && Math.Abs(time) > MaxExactTime ? Exact() : null;
        }
        else if (time < _last)
        {
            throw _sheet.Fault(_sheet.Line, $"times must ascend, but {(Expr)time} follows {(Expr)_last}");
        }

        _last = time;
        _times.Add(_options.Start is null ? time
            : _origin is decimal origin && Exact() is decimal exact ? (double)(exact - origin)
            : time - _first);
        return null;
    }

    public double[] Seconds()
    {
        TimeUnit? given = _options.TimeUnit is not { } word ? null
            : TimeUnit.Parse(word) ?? throw new ModelException($"the unit \"{word}\" is none of {TimeUnit.Examples}");
        if (_stamps?.ShortTime is { } time)
        {
            throw _header.Doubt($"{Sheet.Quote(time)} could be hours and minutes, or minutes and seconds",
                "give the unit of its last field: unit=\"min\" or unit=\"s\"");
        }

        if (_stamps is { IsOrderInDoubt: true })
        {
            throw _header.Doubt("the dates could have the day or the month first", "give dates=\"dmy\" or dates=\"mdy\"");
        }

        TimeUnit unit = _stamps is not null ? TimeUnit.Second : given ?? new UnitSearch(_header).Find(_first, _times);
        double[] seconds = _stamps?.Seconds() ?? [.. _times];
        double start = _options.Start ?? 0;
        for (int i = 0; i < seconds.Length; i++)
        {
            seconds[i] = start + unit.ToSeconds(seconds[i]);
        }

        return seconds;
    }

    /// <summary>
    /// The present time with all its digits, so that a large one can be moved to the start before it is rounded.
    /// </summary>
    private decimal? Exact() => decimal.TryParse(
        _sheet.Text(_header.TimeColumn).ToString().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture,
        out decimal time) && Math.Abs(time) < decimal.MaxValue / 2 ? time : null;
}
