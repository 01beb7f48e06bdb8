namespace BdHost.Fmi;

/// <summary>One block's instance of an FMU in one run: what Model Exchange and Co-Simulation have in common.</summary>
/// <remarks>
/// What it is told begins with the continuous inputs, the discrete inputs and the user's settings, in that order. The last of the
/// states that it writes says whether the FMU has ended the run.
/// </remarks>
internal abstract class FmuResource : BlockResource
{
    protected FmuResource(FmuSetup setup, FmuInputs inputs, ResourceContext context)
    {
        Setup = setup;
        Inputs = inputs;
        Context = context;
        Given =
        [
            .. inputs.Continuous.Elements.Concat(inputs.Discrete.Elements).Select(element => element.Start),
            .. context.Parameters,
        ];
        var log = new FmuLog(setup.Description, context, setup.ShowsAllMessages);
        Instance = FmuInstance.Create(setup.Archive, setup.Kind, context.BlockName, log);
        try
        {
            Configure();
        }
        catch
        {
            Instance.Dispose();
            throw;
        }
    }

    protected FmuSetup Setup { get; }

    protected FmuInputs Inputs { get; }

    protected ResourceContext Context { get; }

    protected FmuInstance Instance { get; }

    /// <summary>The inputs and settings as they were at the last step or instant.</summary>
    protected double[] Given { get; }

    protected Range ContinuousPart => ..Inputs.Continuous.Count;

    protected Range DiscretePart => Inputs.Continuous.Count..(Inputs.Continuous.Count + Inputs.Discrete.Count);

    protected Range SettingsPart => DiscretePart.End..Given.Length;

    /// <summary>Declares the state by which an FMU ends the run.</summary>
    public static void StopOn(BlockBuilder block, State hasEnded) =>
        block.When(() => hasEnded.Value.Scalar > 0, update => update.Stop());

    /// <summary>An input that is NaN comes from an FMU that has yet to start, and keeps its start value for now.</summary>
    protected void SetInitialInputs(ReadOnlySpan<double> told)
    {
        for (int i = 0; i < DiscretePart.End.Value; i++)
        {
            Given[i] = double.IsFinite(told[i]) ? told[i] : Given[i];
        }

        Instance.Set(Inputs.Continuous, Given.AsSpan(ContinuousPart));
        Instance.Set(Inputs.Discrete, Given.AsSpan(DiscretePart));
    }

    /// <summary>Sets the inputs, and the parameters that have changed, in event mode or between steps of Co-Simulation.</summary>
    protected void SetInputs(ReadOnlySpan<double> told)
    {
        RequireFinite(Inputs.Continuous, told[ContinuousPart], "its input");
        RequireFinite(Inputs.Discrete, told[DiscretePart], "its input");
        int first = SettingsPart.Start.Value;
        foreach (Setting setting in Setup.Settings)
        {
            Range part = first..(first += setting.Values.Length);
            if (!told[part].SequenceEqual(Given.AsSpan(part)))
            {
                Retune(setting, told[part]);
            }
        }

        Instance.Set(Inputs.Continuous, told[ContinuousPart]);
        Instance.Set(Inputs.Discrete, told[DiscretePart]);
        told[..Given.Length].CopyTo(Given);
    }

    protected static void RequireFinite(VariableSet variables, ReadOnlySpan<double> values, string role)
    {
        for (int i = 0; i < variables.Count; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ModelException($"{role} '{variables.Elements[i].Variable.Name}' is {Words.Number(values[i])}");
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        Instance.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>A start value has no effect once the run has started, as a state's initial value has none.</summary>
    private void Retune(Setting setting, ReadOnlySpan<double> values)
    {
        if (setting.Variable.Variability == Variability.Tunable)
        {
            Instance.Set(setting.Target, values);
        }
        else if (setting.Variable.Causality == Causality.Parameter)
        {
            throw new ModelException(
                $"the FMU's parameter '{setting.Variable.Name}' is fixed once a run has started; start a new run to change it");
        }
    }

    /// <summary>Takes a new instance into initialization mode.</summary>
    private void Configure()
    {
        // Model Exchange has no integrator to use a tolerance, and Dymola's FMUs warn if they are given one.
        Instance.SetUpExperiment(Context.StartTime, Setup.Kind.IsCoSimulation ? Context.RelativeTolerance : 0);
        if (Setup.Structure.Count > 0)
        {
            Instance.Call("EnterConfigurationMode");
            Setup.Structure.ForEach(setting => Instance.Set(setting.Target, Array.ConvertAll(setting.Values, x => x.ToDouble())));
            Instance.Call("ExitConfigurationMode");
        }

        int first = SettingsPart.Start.Value;
        foreach (Setting setting in Setup.Settings)
        {
            ReadOnlySpan<double> values = Given.AsSpan(first..(first += setting.Values.Length));
            if (!Setup.SetsOnlyChanges || !setting.IsDefault(values))
            {
                Instance.Set(setting.Target, values);
            }
        }

        SetTexts(ofInputs: false);
        Instance.EnterInitializationMode();
        SetTexts(ofInputs: true);
    }

    private void SetTexts(bool ofInputs)
    {
        foreach (TextSetting text in Setup.Texts.Where(text => (text.Variable.Causality == Causality.Input) == ofInputs))
        {
            Instance.SetText(text.Variable, text.Texts);
        }
    }
}
