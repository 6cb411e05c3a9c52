using IcePipeline.Pipeline.Read;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace IcePipeline.Campaigns.Selection;

/// <summary>Where and when a frame was flown, as the index keeps it.</summary>
/// <param name="Track">Longitude and latitude of the points that give the track its shape. It is empty without navigation.</param>
/// <param name="Day">By the frame's own clock, in UTC.</param>
/// <param name="StartMetres">The distance of its first trace along the whole segment; null if the frames before it hold all its traces.</param>
internal sealed record FramePlace(IReadOnlyList<double[]> Track, DateOnly? Day, string? Season, double? StartMetres)
{
    // About 10 m north to south.
    private const double ToleranceDegrees = 1e-4;

    private static readonly double LastSecond = (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalSeconds;

    public static FramePlace Of(Echogram frame, double? startMetres)
    {
        var seconds = frame.Navigation?.GpsTimeSeconds.FirstOrDefault(time => time > 0 && time < LastSecond);
        DateOnly? day = seconds > 0 ? DateOnly.FromDateTime(DateTime.UnixEpoch.AddSeconds(LeapSeconds.UtcFromGps(seconds.Value))) : null;
        return new FramePlace(frame.Navigation is null ? [] : Simplified(GroundTrack.Of(frame.Navigation).Fixes), day, frame.Recording.Season, startMetres);
    }

    private static double[][] Simplified(IReadOnlyList<Fix> fixes)
    {
        var points = new List<Coordinate>();
        foreach (var at in fixes.Select(fix => fix.At))
        {
            var longitude = points.Count == 0 ? at.Longitude : points[^1].X + Math.IEEERemainder(at.Longitude - points[^1].X, 360);
            points.Add(new Coordinate(longitude, at.Latitude));
        }

        IEnumerable<Coordinate> kept = points.Count > 2 ? DouglasPeuckerLineSimplifier.Simplify([.. points], ToleranceDegrees) : points;
        return [.. kept.Select(point => (double[])[Math.Round(point.X, 6), Math.Round(point.Y, 6)])];
    }
}
