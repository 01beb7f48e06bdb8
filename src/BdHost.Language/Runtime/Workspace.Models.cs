using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    /// <summary>Whether a plugin has run the script's own diagram, and so given it numbers that may rest on any param.</summary>
    private bool _restsOnParams;

    /// <summary>Reads a whole model into this workspace, which must be new.</summary>
    public Diagram BuildModel(Action<Workspace> read)
    {
        Diagram model;
        try
        {
            read(this);
            model = Model();
        }
        catch (ModelReachedException reached)
        {
            model = reached.Model;
        }

        // Not before now, so that the script could fit the same params twice.
        if (_restsOnParams)
        {
            PinParams();
        }

        Execution.Charge(0);
        CheckOverrides();
        model.Problems.AddRange(Warnings);
        return model;
    }

    /// <summary>Runs script code, whose failure is told with the faults of the blocks made so far.</summary>
    public T Explained<T>(Func<Workspace, T> work)
    {
        try
        {
            return work(this);
        }
        catch (Exception fault) when (fault is ModelException or OutOfMemoryException)
        {
            throw Explain(fault);
        }
    }

    /// <summary>The script's own diagram, as it now stands.</summary>
    public HostedModel CompileOwn()
    {
        RequireTopLevel("a model cannot be compiled");
        _restsOnParams = true;
        return new HostedModel(Diagram.Compile(), Diagram);
    }

    /// <summary>A model from a file, in a workspace of its own. It is read again for a param that shapes it.</summary>
    public HostedModel CompileFile(
        string path, IReadOnlyDictionary<string, string> overrides, IReadOnlyDictionary<string, object?> values)
    {
        if (_openFiles.Contains(Path.GetFullPath(path)))
        {
            throw new ModelException($"{path} is the script that is running; put the model in a file of its own");
        }

        Diagram Load(IReadOnlyDictionary<string, object?> changes, TextWriter log)
        {
            using Execution execution = Execution.Begin();
            Dictionary<string, object?> given = new(values);
            foreach ((string name, object? value) in changes)
            {
                given[name] = value;
            }

            Dictionary<string, string> others = overrides.Where(one => !given.ContainsKey(one.Key)).ToDictionary();
            return new Workspace(_catalog, Library, others) { Log = log, Values = given }
                .Explained(inner => inner.BuildModel(_ => inner.Include(path, new Scope())));
        }

        Diagram diagram = Load(new Dictionary<string, object?>(), Log);
        return new HostedModel(diagram.Compile(), diagram)
        {
            Origin = path,
            Rebuild = (changes, _) => Load(changes, TextWriter.Null),
        };
    }
}
