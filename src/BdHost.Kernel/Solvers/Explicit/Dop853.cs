namespace BdHost.Kernel;

/// <summary>The explicit method of order 8, whose two error estimates blend into one of that order.</summary>
internal sealed unsafe class Dop853(OdeSystem system, SolverOptions options)
    : AdaptiveRungeKutta(system, options, Dop853Tableau.Instance)
{
    protected override double Attempt(double end)
    {
        double fifth = base.Attempt(end);
        double third = Slopes.Norm(end - Time, Tableau.Errors[1], Current, Candidate, Tolerance);

        // Neither estimate has a weight on the slope at the end, which the next step starts from.
        if (Vectors.FirstNotFinite(Slopes[Tableau.Stages - 1]) >= 0)
        {
            return double.NaN;
        }

        // Hairer's blend of the two estimates, which shrinks with the step as an error of the eighth order does.
        const double WeightOfThird = 0.1;
        return fifth == 0 ? 0 : fifth * (fifth / double.Hypot(fifth, WeightOfThird * third));
    }
}
