namespace IcePipeline.Radar;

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
    public double[]? AlongTrackMetres()
    {
        var distance = new double[LatitudeDegrees.Length];
        int first = -1, previous = -1;
        for (var trace = 0; trace < distance.Length; trace++)
        {
            if (!HasPosition(trace))
            {
                continue;
            }

            if (previous < 0)
            {
                first = previous = trace;
                continue;
            }

            var step = Geodesy.DistanceMetres(LatitudeDegrees[previous], LongitudeDegrees[previous], LatitudeDegrees[trace], LongitudeDegrees[trace]);
            for (var between = previous + 1; between <= trace; between++)
            {
                distance[between] = distance[previous] + step * (between - previous) / (trace - previous);
            }

            previous = trace;
        }

        if (previous == first)
        {
            return null;
        }

        // Before the first position and after the last, the aircraft is taken to keep its mean speed.
        var (known, spacing) = (distance[previous], distance[previous] / (previous - first));
        for (var trace = 0; trace < distance.Length; trace++)
        {
            distance[trace] = trace < first ? trace * spacing
                : first * spacing + (trace > previous ? known + (trace - previous) * spacing : distance[trace]);
        }

        return distance;
    }

    public bool HasPosition(int trace) => Math.Abs(LatitudeDegrees[trace]) <= 90 && double.IsFinite(LongitudeDegrees[trace]);
}
