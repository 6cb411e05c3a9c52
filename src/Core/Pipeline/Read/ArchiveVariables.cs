using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read;

/// <summary>
/// The variables that the CReSIS and NSIDC frames share, in seconds, radians and GPS time, and null where absent.
/// In a compressed FMCW frame the surface and the elevation are still those of the shifted traces.
/// </summary>
internal sealed record ArchiveVariables
{
    // MAT files have no fill value of their own. People use -999 or -9999, and converters keep NetCDF's 9.97e36.
    private const double LeastFillValue = 999;
    private const double MaxElevationMetres = 1e6;
    private const double MaxGpsSeconds = 1e11;

    public double[]? Time { get; init; }

    public double[]? TruncateBins { get; init; }

    public double[]? ElevationCorrection { get; init; }

    public double[]? Surface { get; init; }

    public double[]? GpsTime { get; init; }

    public double[]? Latitude { get; init; }

    public double[]? Longitude { get; init; }

    public double[]? Elevation { get; init; }

    public double[]? Roll { get; init; }

    public static ArchiveVariables Of(Echogram echogram)
    {
        if (echogram is not { Scale: SampleScale.Decibels, Time: { } time })
        {
            throw new ArgumentException("An archive frame needs power in dB and a time axis.", nameof(echogram));
        }

        var navigation = echogram.Navigation;
        return new ArchiveVariables
        {
            Time = [.. Enumerable.Range(0, echogram.Bins).Select(bin => time.FirstSeconds + bin * time.IntervalSeconds)],
            TruncateBins = time.ShiftBins is null ? null : [.. Enumerable.Range(1, echogram.Bins).Select(bin => (double)bin)],
            ElevationCorrection = time.ShiftBins,
            Surface = echogram.SurfaceBins?.Select(bin => time.FirstSeconds + bin * time.IntervalSeconds).ToArray(),
            GpsTime = navigation?.GpsTimeSeconds,
            Latitude = navigation?.LatitudeDegrees,
            Longitude = navigation?.LongitudeDegrees,
            Elevation = navigation?.ElevationMetres.Select((metres, trace) => metres + ShiftMetres(time, trace)).ToArray(),
            Roll = navigation?.RollRadians,
        };
    }

    /// <summary>Whether the lengths of the variables fit a grid of this shape.</summary>
    public bool Fits(int traces, int bins) => ((TruncateBins ?? Time)?.Length ?? bins) == bins && ((GpsTime ?? Latitude)?.Length ?? traces) == traces;

    /// <param name="decibels">One row a trace.</param>
    public Echogram ToEchogram(Raster decibels, string format, Recording recording, List<string> warnings)
    {
        double[]? PerTrace(double[]? values, string what)
        {
            if (values is not null && values.Length != decibels.Rows)
            {
                warnings.Add($"The {what} has {values.Length} values for {decibels.Rows} traces, and is ignored.");
                return null;
            }

            return values?.Select(value => double.IsFinite(value) ? value : double.NaN).ToArray();
        }

        double[] OrUnknown(double[]? values, string what, double ceiling = LeastFillValue) =>
            [.. PerTrace(values, what)?.Select(value => value > -LeastFillValue && value < ceiling ? value : double.NaN) ?? Enumerable.Repeat(double.NaN, decibels.Rows)];

        var time = ReadTimeAxis(decibels.Rows, decibels.Columns, recording.Radar, warnings);
        var navigation = new Navigation(
            OrUnknown(GpsTime, "GPS time", MaxGpsSeconds),
            OrUnknown(Latitude, "latitude"),
            [.. OrUnknown(Longitude, "longitude").Select(degrees => Math.IEEERemainder(degrees, 360))],
            [.. OrUnknown(Elevation, "elevation", MaxElevationMetres).Select((metres, trace) => metres - ShiftMetres(time, trace))],
            OrUnknown(Roll, "roll"));
        return new Echogram
        {
            Samples = decibels,
            Scale = SampleScale.Decibels,
            Time = time,
            Navigation = Checked(navigation, warnings),
            SurfaceBins = time is null ? null : PerTrace(Surface, "surface")?.Select(seconds => (seconds - time.FirstSeconds) / time.IntervalSeconds).ToArray(),
            Recording = recording with { Simulated = recording.Simulated || recording.Season?.Contains("simulated", StringComparison.OrdinalIgnoreCase) == true },
            Format = format,
            Warnings = warnings,
        };
    }

    private static double ShiftMetres(TimeAxis? time, int trace) => (time?.ShiftBins?[trace] * time?.IntervalSeconds ?? 0) * TimeAxis.LightSpeedMetresPerSecond / 2;

    private static Navigation? Checked(Navigation navigation, List<string> warnings)
    {
        var (latitude, longitude, lost) = (navigation.LatitudeDegrees, navigation.LongitudeDegrees, 0);
        for (var trace = 0; trace < latitude.Length; trace++)
        {
            // A receiver with no fix reports 0, 0.
            if (!navigation.HasPosition(trace) || (latitude[trace], longitude[trace]) == (0, 0))
            {
                (latitude[trace], longitude[trace], lost) = (double.NaN, double.NaN, lost + 1);
            }
        }

        if (lost > 0)
        {
            warnings.Add(lost == latitude.Length ? "No trace has a position." : $"{lost} of {latitude.Length} traces have no position.");
        }

        var times = Array.FindAll(navigation.GpsTimeSeconds, double.IsFinite);
        if (times.Zip(times.Skip(1)).Any(pair => pair.Second < pair.First))
        {
            warnings.Add("GPS time runs backwards within the frame.");
        }

        return lost == latitude.Length && times.Length == 0 ? null : navigation;
    }

    private TimeAxis? ReadTimeAxis(int traces, int bins, string? radar, List<string> warnings)
    {
        if (Time is null || bins < 2)
        {
            warnings.Add("There is no time axis, so picks have bins but no two-way time.");
            return null;
        }

        var stored = StoredTimes(Time, bins);
        var interval = (stored[^1] - stored[0]) / (bins - 1);
        if (!(interval > 0) || !double.IsFinite(interval) || stored.Where((seconds, bin) => !(Math.Abs(seconds - stored[0] - bin * interval) <= interval / 2)).Any())
        {
            warnings.Add("The time axis does not rise in even steps and is ignored, so picks have bins but no two-way time.");
            return null;
        }

        // Snow radars have bins of 0.03 to 0.3 ns and depth sounders up to some 100 ns. A wrong unit is off by a thousand or more.
        if (interval < 5e-12 || interval > (RadarKinds.IsFine(radar) ? 1e-8 : 1e-5))
        {
            var whose = RadarKinds.IsFine(radar) ? "snow radar" : "radar";
            warnings.Add($"Bins are {interval:G3} s apart, which no {whose}'s are. The time axis is in another unit and is ignored, so picks have no two-way time, depth or year.");
            return null;
        }

        if (ElevationCorrection is not null && ElevationCorrection.Length != traces)
        {
            throw new UnusableInputException($"Elevation_Correction has {ElevationCorrection.Length} values for {traces} traces.");
        }

        // The correction counts bins of the original axis, of which the file may keep only every few.
        var stride = TruncateBins?.Length == bins && TruncateBins[^1] > TruncateBins[0] ? (TruncateBins[^1] - TruncateBins[0]) / (bins - 1) : 1;
        if (ElevationCorrection?.Count(shift => !double.IsFinite(shift)) is > 0 and var unknown)
        {
            warnings.Add($"Elevation_Correction is unknown in {unknown} traces, which are taken as not shifted.");
        }

        return new TimeAxis(stored[0], interval, ElevationCorrection?.Select(shift => double.IsFinite(shift) ? shift / stride : 0).ToArray());
    }

    private double[] StoredTimes(double[] time, int bins) =>
        time.Length == bins ? time
        : TruncateBins?.Length != bins ? throw new UnusableInputException($"its time axis has {time.Length} values for {bins} bins.")
        : Array.ConvertAll(TruncateBins, bin => bin >= 1 && bin <= time.Length ? time[(int)bin - 1]
            : throw new UnusableInputException($"Truncate_Bins names bin {bin}, and the time axis has {time.Length}."));
}
