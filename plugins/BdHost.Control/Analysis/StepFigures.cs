namespace BdHost.Control;

/// <summary>The rise, peak and settling of a step response. Levels are fractions of the final value.</summary>
/// <remarks>Every value here is measured from the final value, as those of a <see cref="Transient"/> are.</remarks>
internal sealed class StepFigures
{
    // An overshoot smaller than this is the rounding of a pole and a zero that all but cancel.
    private const double Negligible = 1e-12;

    private readonly double _final;
    private readonly double _band;
    private readonly (double Level, double Time)[] _rise;
    private (double Value, double Time) _highest;
    private (double Value, double Time) _lowest;
    private (double Least, double Most) _afterRise;
    private (Transient.Piece Piece, double Edge)? _lastEntry;

    private StepFigures(double final, double start, double band, double[] riseLimits)
    {
        _final = final;
        _band = band * Math.Abs(final);

        // A level that the response starts beyond is reached at time zero. The time of any other is NaN until it is reached.
        double TimeReached(double limit) => start * Math.Sign(final) >= limit * Math.Abs(final) ? 0 : double.NaN;
        _rise = Array.ConvertAll(riseLimits, limit => ((limit - 1) * final, TimeReached(limit)));
        _highest = (start - final, 0);
        _lowest = _highest;
    }

    private bool HasRisen => !double.IsNaN(_rise[1].Time);

    public static OrderedDictionary<string, object?> Of(ZeroPoleGain system, double band, double[] riseLimits)
    {
        if (!(band > 0 && band < 1 && riseLimits is [>= 0 and var low, <= 1 and var high] && low < high))
        {
            throw new ModelException("SettlingTimeThreshold and the two rising RiseTimeLimits are fractions of the final value");
        }

        system = system.Cancelled(Negligible);
        if (Array.FindAll(system.Poles, pole => !system.Decays(pole)) is [.., Complex lasting])
        {
            throw new ModelException($"the step response never settles, since the system has a pole at {Numerals.Show(lasting)}");
        }

        double start = system.Zeros.Length == system.Poles.Length ? system.Gain : 0;
        var figures = new StepFigures(system.DcGain, start, band, riseLimits);
        foreach (Transient.Piece piece in new Transient(system).Pieces())
        {
            if (piece.Turns && figures.HasPeakThatMatters(piece))
            {
                Array.ForEach(piece.Split(), figures.Follow);
            }
            else
            {
                figures.Follow(piece);
            }
        }

        return figures.Report();
    }

    private bool HasPeakThatMatters(Transient.Piece piece)
    {
        (double least, double most) = piece.Bounds;
        bool Spans(double level) => least <= level && level <= most;
        return most > _highest.Value || least < _lowest.Value || Spans(_band) || Spans(-_band)
            || (HasRisen ? most > _afterRise.Most || least < _afterRise.Least : Spans(_rise[0].Level) || Spans(_rise[1].Level));
    }

    private void Follow(Transient.Piece piece)
    {
        double from = piece.Start.Value;
        double to = piece.End.Value;
        if (HasRisen)
        {
            NoteAfterRise(from);
        }

        for (int i = 0; i < _rise.Length; i++)
        {
            if (double.IsNaN(_rise[i].Time) && (to - _rise[i].Level) * Math.Sign(_final) >= 0)
            {
                _rise[i].Time = piece.TimeOf(_rise[i].Level);
                NoteAfterRise(HasRisen && _rise[i].Time < piece.End.Time ? _rise[i].Level : 0);
            }
        }

        _highest = to > _highest.Value ? (to, piece.End.Time) : _highest;
        _lowest = to < _lowest.Value ? (to, piece.End.Time) : _lowest;
        _lastEntry = Math.Abs(from) > _band && Math.Abs(to) <= _band ? (piece, Math.CopySign(_band, from)) : _lastEntry;
    }

    private void NoteAfterRise(double value) =>
        _afterRise = (Math.Min(_afterRise.Least, value), Math.Max(_afterRise.Most, value));

    private OrderedDictionary<string, object?> Report()
    {
        double size = Math.Abs(_final);
        var (ahead, behind) = _final >= 0 ? (_highest, _lowest) : (_lowest, _highest);
        (double Value, double Time) peak = Math.Abs(behind.Value + _final) > Math.Abs(ahead.Value + _final) ? behind : ahead;

        // A response that only nears its final value has that for its peak, and never gets there.
        bool isAttained = Math.Abs(peak.Value + _final) > size * (1 + Negligible) || peak == (0, 0);
        double OfLevels(double figure) => size == 0 ? double.NaN : figure;
        double Percent(double excess) => OfLevels(excess / _final > Negligible ? 100 * excess / _final : 0);
        return new()
        {
            ["RiseTime"] = OfLevels(HasRisen ? _rise[1].Time - _rise[0].Time : double.PositiveInfinity),
            ["SettlingTime"] = OfLevels(_lastEntry is var (piece, edge) ? piece.TimeOf(edge) : 0),
            ["SettlingMin"] = OfLevels(_final + _afterRise.Least),
            ["SettlingMax"] = OfLevels(_final + _afterRise.Most),
            ["Overshoot"] = Percent(ahead.Value),
            ["Undershoot"] = Percent(-(behind.Value + _final)),
            ["Peak"] = isAttained ? Math.Abs(peak.Value + _final) : size,
            ["PeakTime"] = isAttained ? peak.Time : double.PositiveInfinity,
            ["SteadyStateValue"] = _final,
        };
    }
}
