namespace BdHost.Compat.Bdsim;

[ScriptModule("time", "Is there to be imported. A model's results cannot depend on the wall clock.")]
internal sealed class TimeModule : ScriptModule
{
    [Script("__getattr__")]
    public ModelFunction Other(string name) => name == "sleep"
        ? Callback.Declining(Script, "time.sleep() is skipped; --realtime keeps a run to the wall clock")
        : throw new ModelException($"there is no time.{name}, since a model cannot read the wall clock; --stats times a run");
}

[ScriptModule("site", "Is there to be imported. Only the scripts beside the model are searched.")]
internal sealed class SiteModule : ScriptModule
{
    [Script("addsitedir", "Adds nothing.")]
    public static void AddFolder(string sitedir)
    {
    }
}

[ScriptModule("__future__", "Is there to be imported. Annotations are never evaluated.")]
internal sealed class FutureModule : ScriptModule
{
    [Script("annotations")]
    public static bool Annotations => true;
}
