using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Date;

/// <summary>Why picks must be given no years. Each reason is a clause that follows "No years are given: ".</summary>
internal static class DatingObstacles
{
    // About 11 cm of firn, so that a year of 0.1 m w.e. is under three bins thick. Snow Radar has 0.03 to 0.3 ns.
    private const double CoarsestBinSeconds = 1e-9;

    /// <summary>Null if the frame may be dated. The other frames of its transect are dated without it.</summary>
    public static string? OfFrame(FrameOutline frame, FirnSettings settings) =>
        OfRadar(frame.Recording.Radar) ?? OfBins(frame.Time?.IntervalSeconds ?? settings.PictureBinSeconds) ?? OfSurface(frame.SurfaceDoubt);

    private static string? OfRadar(string? radar) =>
        RadarKinds.IsCoarse(radar) ? $"the radar is {radar}, which resolves half a metre or more and cannot see single years. Only snow radar is dated" : null;

    private static string? OfSurface(string? doubt) => doubt is null ? null : $"the surface is in doubt, since {doubt}. Check layer 0 in the echogram";

    private static string? OfBins(double? seconds) => seconds > CoarsestBinSeconds
        ? $"bins are {seconds * 1e9:0.##} ns apart, and single years need {CoarsestBinSeconds * 1e9:0.##} ns or less. It is not a snow radar, or the time axis is in another unit"
        : null;
}
