namespace IcePipeline.Pipeline.Stitch;

/// <summary>How a segment is cut into transects.</summary>
/// <param name="LengthKm">The length of a transect along the ground.</param>
/// <param name="MaxGapKm">The longest stretch without data across which layers may keep their numbers.</param>
internal sealed record TransectSettings(double LengthKm = 250, double MaxGapKm = 12);
