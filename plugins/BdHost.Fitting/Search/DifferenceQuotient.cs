namespace BdHost.Fitting;

/// <summary>
/// The slopes of one comparison's cells by one unknown, from runs on each side. The step is judged by its effect on the cells,
/// which must stand clear of the solver's error and yet be small, since an unknown's own size says nothing when it is zero or
/// far from its final value.
/// </summary>
/// <param name="trials">What runs the model.</param>
/// <param name="comparison">Whose cells.</param>
/// <param name="unknown">By which unknown.</param>
/// <param name="aim">The effect to aim for, as a share of the cells' size: the root of the solver's tolerance.</param>
internal sealed class DifferenceQuotient(Trials trials, int comparison, int unknown, double aim)
{
    private const int MaxAttempts = 8;

    /// <summary>An effect within this factor of the aim will do.</summary>
    private const double EffectTolerance = 100;

    /// <summary>The most that a step changes by from one attempt to the next.</summary>
    private const double MaxChange = 1000;

    /// <summary>The step of an unknown that has little effect goes no further than this share of it, or of one.</summary>
    private const double LongestShare = 0.1;

    /// <summary>A step shorter than this share of the usual one would be lost in the errors of located events.</summary>
    private const double ShortestShare = 1e-3;

    /// <summary>The step that was last found, where that was not the usual one.</summary>
    private double? _found;

    /// <summary>Zero where no run nearby succeeds, which holds the unknown still for one step of the search.</summary>
    public double[] At(double[] point, double[] cells)
    {
        double size = Math.Abs(point[unknown]);
        double usual = aim * (size > 0 ? size : 1);
        double shortest = ShortestShare * aim * size;
        double longest = size > 0 ? LongestShare * Math.Max(1, size) : double.MaxValue;
        double step = Math.Clamp(_found ?? usual, shortest, longest);
        Sides? best = null;
        for (int attempt = 1; attempt <= MaxAttempts; attempt++)
        {
            Sides sides = Probe(point, cells, step);
            bool hasFailed = sides.Above is null && sides.Below is null;
            best = hasFailed ? best : sides;
            double change = hasFailed ? 0 : aim / Effect(sides, cells);

            // Near a minimum the effect grows as the square of the step.
            double factor = Math.Clamp(change > 1 ? Math.Sqrt(change) : change, 1 / MaxChange, MaxChange);
            double next = Math.Clamp(step * factor, shortest, longest);
            if (change is > 1 / EffectTolerance and < EffectTolerance || next == step)
            {
                break;
            }

            step = next;
        }

        _found = best is null || best.Step == usual ? null : best.Step;
        return best is null
            ? new double[cells.Length]
            : Combine(best, mayStraddleJump: Effect(best, cells) > EffectTolerance * aim);
    }

    /// <summary>Where one side has crossed a jump, the other has the slope that holds on both sides of it.</summary>
    private static double[] Combine(Sides sides, bool mayStraddleJump)
    {
        if (sides is not { Above: { } above, Below: { } below })
        {
            return (sides.Above ?? sides.Below)!;
        }

        var slopes = new double[above.Length];
        for (int i = 0; i < slopes.Length; i++)
        {
            double gentler = double.MinMagnitude(above[i], below[i]);
            bool isLopsided = Math.Abs(double.MaxMagnitude(above[i], below[i])) > EffectTolerance * Math.Abs(gentler);
            slopes[i] = mayStraddleJump && isLopsided ? gentler : (above[i] + below[i]) / 2;
        }

        return slopes;
    }

    private Sides Probe(double[] point, double[] cells, double step)
    {
        var sides = new double[]?[2];
        Trials.InParallel(sides.Length, side =>
        {
            double[] moved = [.. point];
            moved[unknown] += side == 0 ? step : -step;
            double distance = moved[unknown] - point[unknown];
            if (distance != 0 && trials.Unknowns[unknown].Clamp(moved[unknown]) == moved[unknown]
                && trials.Try(comparison, moved) is { } there)
            {
                for (int i = 0; i < there.Length; i++)
                {
                    there[i] = (there[i] - cells[i]) / distance;
                }

                sides[side] = there;
            }
        });
        return new Sides(step, sides[0], sides[1]);
    }

    /// <summary>The most that the step changes any series, as a share of that series' size.</summary>
    private double Effect(Sides sides, double[] cells)
    {
        double effect = 0;
        int cell = 0;
        foreach (Series series in trials.Comparisons[comparison].Series)
        {
            double size = 0;
            double steepest = 0;
            foreach (double measured in series.Measured)
            {
                size = Math.Max(size, Math.Max(Math.Abs(measured), Math.Abs(cells[cell])));
                steepest = Math.Max(steepest, Math.Max(Math.Abs(sides.Above?[cell] ?? 0), Math.Abs(sides.Below?[cell] ?? 0)));
                cell++;
            }

            effect = Math.Max(effect, steepest * sides.Step / (size > 0 ? size : 1));
        }

        return effect;
    }

    /// <summary>The one-sided slopes, each null if its run failed or would have been out of bounds.</summary>
    private sealed record Sides(double Step, double[]? Above, double[]? Below);
}
