namespace IcePipeline.Pipeline.Read;

/// <summary>What <c>inspect</c> tells of a frame; null where the file does not say.</summary>
internal sealed record FrameSummary(
    string Frame,
    string? Segment,
    string? Season,
    string? Radar,
    string? Product,
    bool Simulated,
    string Format,
    int Traces,
    int Bins,
    double? SampleIntervalNs,
    double? LengthKm,
    DateTime? StartUtc,
    double? StartLatitude,
    double? StartLongitude,
    bool HasSurface,
    bool ElevationCorrected,
    IReadOnlyList<string> Warnings)
{
    public static FrameSummary Of(Echogram echogram, FrameName name)
    {
        const double year2100 = 4_102_444_800;
        var (navigation, recording) = (echogram.Navigation, name.Complete(echogram.Recording));
        var gpsTime = navigation?.GpsTimeSeconds.FirstOrDefault(seconds => seconds is > 0 and < year2100);
        var located = navigation is null ? -1 : Enumerable.Range(0, echogram.Traces).FirstOrDefault(navigation.HasPosition, -1);
        return new FrameSummary(
            name.Id,
            name.Segment ?? recording.Segment,
            recording.Season,
            recording.Radar,
            name.Product,
            recording.Simulated,
            echogram.Format,
            echogram.Traces,
            echogram.Bins,
            echogram.Time?.IntervalSeconds * 1e9,
            navigation?.AlongTrackMetres()?[^1] / 1000,
            gpsTime > 0 ? DateTime.UnixEpoch.AddSeconds(LeapSeconds.UtcFromGps(gpsTime.Value)) : null,
            located < 0 ? null : navigation?.LatitudeDegrees[located],
            located < 0 ? null : navigation?.LongitudeDegrees[located],
            echogram.SurfaceBins?.Any(double.IsFinite) == true,
            echogram.Time?.ShiftBins is not null,
            echogram.Warnings);
    }
}
