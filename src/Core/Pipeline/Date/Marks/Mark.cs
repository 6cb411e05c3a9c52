using IcePipeline.Pipeline.Correct;

namespace IcePipeline.Pipeline.Date.Marks;

/// <summary>A point of a correction, and the reflector of the stack on which it lies.</summary>
/// <param name="Point">Which of the correction's points it is.</param>
/// <param name="Echo">The reflector's place in its block; null if none is near.</param>
/// <param name="AlongMetres">Along the segment.</param>
/// <param name="AwayMetres">From a core to the nearest trace; 0 for a point in the radar data.</param>
internal sealed record Mark(Correction Correction, int Point, int Block, int? Echo, double AlongMetres, double AwayMetres = 0)
{
    /// <summary>The water above the point, at the levels of its block; NaN if that is not known.</summary>
    public double MassMetres { get; init; } = double.NaN;

    /// <summary>The places in its block of the reflectors that have a pick in its trace.</summary>
    public int[] PickedEchoes { get; init; } = [];
}
