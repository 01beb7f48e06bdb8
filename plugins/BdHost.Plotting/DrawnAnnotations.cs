using System.Numerics;
using ScottPlot;

namespace BdHost.Plotting;

/// <summary>Draws annotations, which may reach beyond the axes. One that would cover an earlier one is left out.</summary>
internal sealed class DrawnAnnotations(IReadOnlyList<Annotation> annotations, Viewport view, float textSize) : IRenderAction
{
    private const float Gap = 3;

    public void Render(RenderPack rp)
    {
        rp.CanvasState.DisableClipping();
        List<System.Drawing.RectangleF> taken = [];
        foreach (Annotation annotation in annotations)
        {
            double across = view.X.Share(annotation.X);
            double up = view.Y.Share(annotation.Y);
            if (across is not (>= 0 and <= 1) || up is not (>= 0 and <= 1))
            {
                continue;
            }

            string text = LabelText.ToPlain(annotation.Text);
            var size = new Vector2(BundledFont.Instance.Width(text, textSize) + Gap, textSize + Gap);
            var offset = new Vector2((float)annotation.Offset.Right, (float)-annotation.Offset.Up);
            var point = new Vector2(
                rp.DataRect.Left + (float)across * rp.DataRect.Width, rp.DataRect.Bottom - (float)up * rp.DataRect.Height);
            Vector2 middle = offset == Vector2.Zero ? point : point + offset + Vector2.Normalize(offset) * size / 2;
            var box = new System.Drawing.RectangleF(new(middle - size / 2), new(size));
            if (!taken.Exists(box.IntersectsWith))
            {
                taken.Add(box);
                var label = new LabelStyle
                {
                    Text = text,
                    FontName = BundledFont.Instance.FamilyFor(text),
                    FontSize = textSize,
                    Alignment = Alignment.MiddleCenter,
                };
                label.Render(rp.Canvas, new Pixel(middle.X, middle.Y), rp.Paint);
            }
        }
    }
}
