namespace BdHost.Kernel;

/// <summary>A weighted sum of variables. One that is read has an entry, even where its weight happens to be zero.</summary>
internal sealed class LinearForm : Dictionary<Variable, double>
{
    public static LinearForm Of(Variable variable) => new() { [variable] = 1 };

    /// <summary>Solves for variables that are each given by a form, which may read any of them.</summary>
    /// <returns>False if there is no solution.</returns>
    public static bool Solve(Dictionary<Variable, LinearForm> definitions)
    {
        foreach (Variable unknown in definitions.Keys.ToArray())
        {
            LinearForm rest = new LinearForm().AddScaled(definitions[unknown], 1);
            if (rest.Remove(unknown, out double own) && own == 1)
            {
                return false;
            }

            definitions[unknown] = new LinearForm().AddScaled(rest, 1 / (1 - own));
            Dictionary<Variable, LinearForm> solved = new() { [unknown] = definitions[unknown] };
            foreach (Variable other in definitions.Keys.Where(other => definitions[other].ContainsKey(unknown)).ToArray())
            {
                definitions[other] = definitions[other].With(solved);
            }
        }

        return true;
    }

    /// <summary>Adds a multiple of another form to this one.</summary>
    public LinearForm AddScaled(LinearForm other, double factor)
    {
        foreach ((Variable variable, double weight) in other)
        {
            this[variable] = this.GetValueOrDefault(variable) + factor * weight;
        }

        return this;
    }

    /// <summary>A new form, with some variables replaced all at once.</summary>
    public LinearForm With(Dictionary<Variable, LinearForm> replacements) => this.Aggregate(
        new LinearForm(), (sum, term) => sum.AddScaled(replacements.GetValueOrDefault(term.Key) ?? Of(term.Key), term.Value));
}

/// <summary>One equation of a linear model.</summary>
/// <param name="Variable">What it gives: the rate or the next value of a state, or the value of anything else.</param>
/// <param name="Name">What that is called.</param>
/// <param name="Block">The block that it belongs to.</param>
internal sealed record LinearRow(Variable Variable, string Name, FlatBlock Block)
{
    public LinearForm Form { get; set; } = [];
}
