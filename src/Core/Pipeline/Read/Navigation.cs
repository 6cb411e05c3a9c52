namespace IcePipeline.Pipeline.Read;

/// <summary>Where and when each trace was recorded. Every array has one value a trace, NaN where it is unknown.</summary>
/// <param name="GpsTimeSeconds">Seconds since 1970 on the GPS scale, which is ahead of UTC by the leap seconds.</param>
/// <param name="LongitudeDegrees">From -180 to 180.</param>
/// <param name="ElevationMetres">The aircraft's true height above WGS-84.</param>
internal sealed record Navigation(
    double[] GpsTimeSeconds,
    double[] LatitudeDegrees,
    double[] LongitudeDegrees,
    double[] ElevationMetres,
    double[] RollRadians)
{
    /// <summary>Distance along the ground from the first trace; traces with no position are interpolated. Null with under two positions.</summary>
    public double[]? AlongTrackMetres() => GroundTrack.Of(this).AlongMetres;

    /// <summary>Null if the trace has none. A receiver with no fix writes zeros.</summary>
    public Position? PositionAt(int trace) =>
        HasPosition(trace) && new Position(LatitudeDegrees[trace], LongitudeDegrees[trace]) is var at && at != default ? at : null;

    public bool HasPosition(int trace) => Math.Abs(LatitudeDegrees[trace]) <= 90 && double.IsFinite(LongitudeDegrees[trace]);
}
