using IcePipeline.Common;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Pictures;

/// <summary>A track as lines that are right when their points are joined straight in longitude and latitude, as RFC 7946 joins them.</summary>
internal static class TrackLines
{
    // Near a pole a straight flight curves in these coordinates, so no step may turn through more longitude than this.
    private const double MaxStepDegrees = 1;
    private const double LeastGapMetres = 500;

    /// <summary>Lines with a point about every step, broken at gaps in the track and cut at the date line.</summary>
    public static List<List<(double Latitude, double Longitude)>> Of(IEnumerable<Sounding> soundings, double stepMetres)
    {
        var lines = new List<List<(double Latitude, double Longitude)>>();
        var (kept, previous) = (default(Sounding), default(Sounding));
        void Reach(Sounding? sounding)
        {
            if (!ReferenceEquals(sounding, kept))
            {
                Extend(lines, (sounding!.Latitude, sounding.Longitude));
                kept = sounding;
            }
        }

        foreach (var sounding in soundings.Where(sounding => !double.IsNaN(sounding.Latitude)))
        {
            if (previous is null || IsGap(previous, sounding))
            {
                Reach(previous);
                lines.Add([(sounding.Latitude, sounding.Longitude)]);
                kept = sounding;
            }
            else if (sounding.AlongMetres - kept!.AlongMetres >= stepMetres)
            {
                Reach(sounding);
            }

            previous = sounding;
        }

        Reach(previous);

        // A lone position beside a line is a wild one. By itself, it makes a line of no length.
        return lines.Exists(line => line.Count > 1) ? lines.FindAll(line => line.Count > 1) : [.. lines.Take(1).Select(line => line.Concat(line).ToList())];
    }

    private static bool IsGap(Sounding from, Sounding to) =>
        Geodesy.DistanceMetres(from.Latitude, from.Longitude, to.Latitude, to.Longitude)
        > Math.Max(LeastGapMetres, 5 * (to.Piece.AlongMetres[^1] - to.Piece.AlongMetres[0]) / to.Piece.AlongMetres.Length);

    private static void Extend(List<List<(double Latitude, double Longitude)>> lines, (double Latitude, double Longitude) to)
    {
        var from = lines[^1][^1];
        var turn = Math.IEEERemainder(to.Longitude - from.Longitude, 360);
        if (Math.Abs(turn) > MaxStepDegrees && Geodesy.DistanceMetres(from.Latitude, from.Longitude, to.Latitude, to.Longitude) > 1)
        {
            Extend(lines, Geodesy.Midpoint(from.Latitude, from.Longitude, to.Latitude, to.Longitude));
            Extend(lines, to);
            return;
        }

        if (Math.Abs(to.Longitude - from.Longitude) > 180)
        {
            var edge = Math.CopySign(180, from.Longitude);
            var latitude = double.Lerp(from.Latitude, to.Latitude, turn == 0 ? 0 : (edge - from.Longitude) / turn);
            lines[^1].Add((latitude, edge));
            lines.Add([(latitude, -edge)]);
        }

        lines[^1].Add(to);
    }
}
