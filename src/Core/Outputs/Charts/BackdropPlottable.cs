using ScottPlot;
using SkiaSharp;

namespace IcePipeline.Outputs.Charts;

/// <summary>A picture over a chart's data area. ScottPlot's own background would first encode it as a PNG and decode it again.</summary>
internal sealed class BackdropPlottable(SKImage picture) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp) => rp.Canvas.DrawImage(picture, rp.DataRect.ToSKRect(), new SKSamplingOptions(SKFilterMode.Linear));
}
