using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>A frame as a model sees it.</summary>
/// <param name="Picture">Flattened to the surface, with the trend removed, in compressed multiples of the noise; 0 where there is no data.</param>
internal sealed record PreparedFrame(FrameOutline Outline, Raster Picture)
{
    /// <summary>The frame as it was read, and whether its echoes are dark, if the task refines its picks there. It is never stored.</summary>
    public (Echogram Echogram, bool Inverted)? Source { get; init; }
}
