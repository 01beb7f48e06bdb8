using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Draws figures into one folder, with whichever plugin can.</summary>
/// <param name="catalog">Where the renderer comes from.</param>
/// <param name="folder">It is made when there is something to put in it.</param>
/// <param name="format">The files' extension.</param>
internal sealed class PlotFolder(Catalog catalog, string folder, string format)
{
    public const string UsualFormat = "png";

    private readonly FileNames _names = new();

    /// <summary>Whether a plugin draws this format. Asking loads that plugin's libraries.</summary>
    public bool CanDraw => Renderer is not null;

    public string WhyNot => catalog.Needs(OfferKinds.PlotFormat, format) is { } plugin
        ? $"drawing {format} {plugin}"
        : $"no plugin that draws {format} is loaded";

    private FigureRenderer? Renderer => field ??= catalog.Renderers.FirstOrDefault(renderer => renderer.Formats.Contains(format));

    public static string DefaultFor(string model) =>
        Path.Combine("plots", FileNames.Safe(Path.GetFileNameWithoutExtension(model)));

    /// <returns>The file's path.</returns>
    /// <exception cref="ModelException">It could not be drawn or written.</exception>
    public string Draw(BlockFigure figure)
    {
        // Drawn in memory first, so that a failure leaves the last good picture.
        using var picture = new MemoryStream();
        try
        {
            Renderer!.Render(figure.Figure, format, picture);
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            string reason = fault is ModelException ? fault.Message : Faults.Thrown("the renderer", fault);
            throw new ModelException($"cannot draw '{figure.Block}': {reason}", fault);
        }

        string path = Path.Combine(folder, _names.Next(figure.Block, format));
        using OutputStream file = OutputStream.Create(path);
        picture.WriteTo(file);
        return path;
    }
}
