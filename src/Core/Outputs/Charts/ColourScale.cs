using ScottPlot;

namespace IcePipeline.Outputs.Charts;

/// <summary>What a colour bar shows.</summary>
internal sealed record ColourScale(IColormap Colormap, ScottPlot.Range Range) : IHasColorAxis
{
    public IColormap Colormap { get; set; } = Colormap;

    public ScottPlot.Range GetRange() => Range;
}
