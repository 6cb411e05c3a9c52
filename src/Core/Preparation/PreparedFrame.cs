using IcePipeline.Imaging;

namespace IcePipeline.Preparation;

/// <summary>A frame as a model sees it.</summary>
/// <param name="Picture">Flattened to the surface, with the trend removed, in compressed multiples of the noise; 0 where there is no data.</param>
internal sealed record PreparedFrame(FrameOutline Outline, Grid Picture)
{
    /// <summary>The frame's own samples, and whether their echoes are dark, if the task refines its picks on them. They are never stored.</summary>
    public (Grid Samples, bool Inverted)? Source { get; init; }
}
