namespace BdHost.Language;

internal sealed partial class Parser
{
    private void ParseImport(List<Statement> statements)
    {
        int line = _tokens[_next++].Line;
        do
        {
            string module = ParseDottedName();
            string? alias = Accept("as") ? ExpectName() : null;
            _locals?.Add(alias ?? module.Split('.')[0]);
            statements.Add(new Statement.Import(line, module, alias));
        }
        while (Accept(","));
    }

    private Statement.ImportFrom ParseImportFrom()
    {
        int line = _tokens[_next++].Line;

        // A relative import looks beside the script, as any other does first.
        Accept(".");
        string module = ParseDottedName();
        Expect("import");
        List<(string Name, string Alias)> names = [];
        if (Accept("*"))
        {
            return _locals is null ? new(line, module, names) : throw Error("import * cannot be inside a function");
        }

        bool isBracketed = Accept("(");
        do
        {
            string name = ExpectName();
            names.Add((name, Accept("as") ? ExpectName() : name));
            _locals?.Add(names[^1].Alias);
        }
        while (Accept(",") && !(isBracketed && Current.Is(")")));

        if (isBracketed)
        {
            Expect(")");
        }

        return new(line, module, names);
    }

    private string ParseDottedName()
    {
        List<string> parts = [ExpectName()];
        while (Accept("."))
        {
            parts.Add(ExpectName());
        }

        return string.Join('.', parts);
    }
}
