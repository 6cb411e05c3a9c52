using IcePipeline.Pipeline.Correct;

namespace IcePipeline.Pipeline.Date.Review;

internal enum ReviewReason
{
    /// <summary>It has no years, or none for most of its layers.</summary>
    Undated,

    /// <summary>It has years, and another count fits almost as well.</summary>
    RivalCount,
    FarFromClimate,
    SurfaceJump,
    CrossoverDisagrees,
    StakeDisagrees,
}

/// <summary>A stretch of a transect that a person should look at.</summary>
/// <param name="StartKm">Along the segment; null without navigation.</param>
/// <param name="Doubt">From 0 to 1: roughly the chance that some of its years are wrong. It serves to rank, and is no probability to quote.</param>
/// <param name="Detail">The reason as a sentence.</param>
internal sealed record ReviewItem(double? StartKm, double? EndKm, ReviewReason Reason, double Doubt, string Detail, RadarPoint Start, RadarPoint End)
{
    public static ReviewItem Of(Sounding first, Sounding last, ReviewReason reason, double doubt, string detail)
    {
        static double? Km(Sounding sounding) => sounding.Measured ? Math.Round(sounding.DistanceKm, 4) : null;
        return new ReviewItem(Km(first), Km(last), reason, Math.Round(doubt, 3), detail, new(first.Piece.Source.Id, first.Trace), new(last.Piece.Source.Id, last.Trace));
    }
}
