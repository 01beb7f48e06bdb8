using System.Text;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Puts the work in a file, and takes care not to destroy another.</summary>
internal sealed class Saver(Workbench bench, Runner runner, IReadOnlyList<ShellFunction> functions, ShellOutput output)
{
    private const string Extension = ".bds";

    /// <summary>What this shell last wrote to each file. While a file still holds that, writing it again loses nothing.</summary>
    private readonly Dictionary<string, string> _written = [];

    private readonly ResultsSaver _results = new(bench, runner, output);

    public void Save(string name, bool mayOverwrite, object? results)
    {
        if (Path.GetFileName(name).Length == 0 || name.Contains('\0'))
        {
            throw new ModelException("expected the path of a file, such as \"model.bds\"");
        }

        string path = Path.HasExtension(name) ? name : name + Extension;
        if (!Path.GetExtension(path).Equals(Extension, StringComparison.OrdinalIgnoreCase) || results is not null)
        {
            _results.Save(path, mayOverwrite, results);
            return;
        }

        Session session = bench.Session;
        string fullPath = Path.GetFullPath(path);
        string[] inputs = [.. session.Files, .. OutputGuard.DataFiles(session.Diagram)];
        if (File.Exists(path))
        {
            CheckOverwrite(path, inputs, mayOverwrite);
        }

        string wayBack = Path.GetRelativePath(Path.GetDirectoryName(fullPath)!, Environment.CurrentDirectory).Replace('\\', '/');
        bool readsFiles = inputs.Length > 0 || bench.Draft.Entries.Any(NamesFile);
        string script = new ScriptWriter(bench.Draft, functions)
            .Write(runner.Settings, readsFiles && wayBack != "." ? wayBack : null);
        Write(path, script);
        _written[fullPath] = script;
        output.Note($"saved {path}");
        if (runner.ParamChangedMidRun)
        {
            output.Warn("a param changed in the course of the last run; the script has its last value from the start");
        }

        Verify(path, session.Diagram);
    }

    /// <summary>Forgets the files that were written, which hold other work than will be saved from now on.</summary>
    public void Forget()
    {
        _written.Clear();
        _results.Forget();
    }

    private static bool NamesFile(Entry entry) => entry.ShellNames.Count == 0
        && Session.Tokenize(entry.Text).Any(token => token.Kind == TokenKind.Text && File.Exists(token.Spelling));

    /// <summary>Writes beside the file and then takes its place, so that a failure leaves what was there.</summary>
    private static void Write(string path, string script)
    {
        string target = File.Exists(path)
            ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path
            : path;
        string temporary = $"{target}.{Environment.ProcessId}.tmp";
        try
        {
            using (OutputStream file = OutputStream.Create(temporary))
            {
                file.Write(Encoding.UTF8.GetBytes(script));
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception fault) when (fault is OutputException or IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            throw new ModelException(
                fault is OutputException ? fault.Message.Replace(temporary, path) : $"cannot write {path}: {fault.Message}",
                fault);
        }
    }

    private void CheckOverwrite(string path, string[] inputs, bool mayOverwrite)
    {
        if (inputs.Any(input => OutputGuard.AreSame(input, path)))
        {
            throw new ModelException(
                $"this session loads {path}, so saving there would overwrite its own input; save it under another name");
        }

        if (!mayOverwrite
            && !(_written.TryGetValue(Path.GetFullPath(path), out string? script) && script == File.ReadAllText(path)))
        {
            throw new ModelException($"{path} is there already; save it under another name, or add overwrite=True");
        }
    }

    /// <summary>Reads the script back, since a file that it loads may have changed since the shell read it.</summary>
    private void Verify(string path, Diagram diagram)
    {
        try
        {
            Diagram saved = new ModelLoader(diagram.Catalog).Load(path);
            if (!saved.Blocks.Select(block => block.TypeName).SequenceEqual(diagram.Blocks.Select(block => block.TypeName))
                || saved.Wires.Count != diagram.Wires.Count)
            {
                output.Warn($"{path} builds another diagram than this one; has a file that it loads changed?");
            }
        }
        catch (DiagnosticException fault)
        {
            output.Warn($"{path} is written, but does not load: {fault.Diagnostics[^1].Message}");
        }
    }
}
