using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>Where the noise floor drops, as at the end of the radar's window, removing the trend leaves a bright rim that looks like a layer.</summary>
internal static class FloorSteps
{
    private const int ReachRows = 6;

    // In grey levels of the preview, about the noise.
    private const double LeastFall = 38;
    private const double FallPerRise = 3.5;

    /// <summary>A layer rises out of the snow above it about as much as it falls to that below. A rim hardly rises.</summary>
    public static bool IsRim(Strand strand, FrameOutline outline)
    {
        double Level(int offset) => strand.LevelAt(offset, outline);
        var crest = Math.Max(Level(0), Level(-1));
        var fall = crest - Enumerable.Range(4, ReachRows - 1).Max(Level);
        return fall > LeastFall && fall > FallPerRise * (crest - Enumerable.Range(-ReachRows, ReachRows - 1).Min(Level));
    }
}
