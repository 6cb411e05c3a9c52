using IcePipeline.Common;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>A place in the radar data, and where it lies on the viewer's axes.</summary>
internal sealed record PlacedPoint(RadarPoint Point, double X, double Y);

/// <summary>Turns a straight line on the viewer's axes into places in the radar data, on the brightest smooth echo near it.</summary>
internal static class EchoPath
{
    private const int MostPoints = 400, LeastTracesApart = 4, MostReachRows = 60;

    // In levels of the preview, where a clear layer stands about 60 above its surroundings.
    private const double StepCost = 6, EdgeCost = 20;

    /// <param name="reach">How far from the line the echo may lie, on the down axis. With 0 the line is taken as drawn.</param>
    /// <param name="bend">Is added to the line at each place on the across axis.</param>
    /// <returns>Points in order along the track, with one at each end of every frame that the line crosses.</returns>
    public static List<PlacedPoint> Between(EchogramView view, (double X, double Y) from, (double X, double Y) to, double reach, Func<double, double> bend)
    {
        (from, to) = from.X <= to.X ? (from, to) : (to, from);
        var traces = view.Transect.Pieces.SelectMany(piece => Enumerable.Range(piece.FirstTrace, piece.Traces), (piece, trace) => (Piece: piece, Trace: trace, X: view.X(piece, trace))).ToList();
        int Nearest(double x) => traces.Index().MinBy(each => Math.Abs(each.Item.X - x)).Index;
        var (first, last) = (Nearest(from.X), Math.Max(Nearest(from.X), Nearest(to.X)));
        var apart = Math.Max(LeastTracesApart, (last - first) / MostPoints);
        Station[] stations =
        [
            .. traces[first..(last + 1)].Index()
                .Where(each => each.Index % apart == 0 || first + each.Index == last || each.Item.Trace == each.Item.Piece.FirstTrace || each.Item.Trace == each.Item.Piece.EndTrace - 1)
                .Select(each => Station.At(view, each.Item.Piece, each.Item.Trace, bend(each.Item.X) + double.Lerp(from.Y, to.Y, (double)each.Index / Math.Max(1, last - first))))
                .Select(station => reach > 0 ? station with { Row = Math.Round(station.Row) } : station),
        ];

        var reachRows = (int)Math.Min(MostReachRows, Math.Ceiling(reach / stations[0].RowHeight));
        var offsets = reachRows > 0 ? BrightestOffsets([.. stations.Select(station => station.Levels(reachRows, apart))], StepCost * LeastTracesApart / apart) : new double[stations.Length];
        return [.. stations.Zip(offsets, (station, offset) => station.Place(view, offset))];
    }

    /// <summary>The best path through the stations' levels (Viterbi), in rows from the drawn line, which is the middle of each.</summary>
    private static double[] BrightestOffsets(double[][] levels, double stepCost)
    {
        var (size, middle) = (levels[0].Length, levels[0].Length / 2);
        var (totals, origins) = (new double[size], new int[levels.Length][]);
        for (var station = 0; station < levels.Length; station++)
        {
            var before = totals;
            double Arriving(int origin, int row) => before[origin] - stepCost * (row - origin) * (row - origin);
            origins[station] = [.. Enumerable.Range(0, size).Select(row => Enumerable.Range(0, size).MaxBy(origin => Arriving(origin, row)))];
            totals = [.. origins[station].Select((origin, row) => Arriving(origin, row) + levels[station][row] - EdgeCost * Math.Pow((double)(row - middle) / middle, 2))];
        }

        var offsets = new double[levels.Length];
        for (var (station, row) = (levels.Length - 1, Array.IndexOf(totals, totals.Max())); station >= 0; row = origins[station--][row])
        {
            var near = levels[station];
            var isPeak = row > 0 && row < size - 1 && near[row] > near[row - 1] && near[row] >= near[row + 1];
            offsets[station] = row - middle + (isPeak ? Parabola.PeakOffset((float)near[row - 1], (float)near[row], (float)near[row + 1]) : 0);
        }

        return offsets;
    }

    /// <summary>A trace in which the path has a point.</summary>
    /// <param name="Row">The drawn line's, in the preview. It is whole if the line is to be snapped.</param>
    private sealed record Station(TransectPiece Piece, int Trace, double Row, double RowHeight)
    {
        public static Station At(EchogramView view, TransectPiece piece, int trace, double y)
        {
            double YOf(int row) => view.Y(piece, trace, piece.Outline.Mapping.BinAt(trace, row));
            return new Station(piece, trace, (y - YOf(0)) / (YOf(1) - YOf(0)), YOf(1) - YOf(0));
        }

        /// <summary>Around the line, averaged along the track, since one trace is mostly speckle.</summary>
        public double[] Levels(int reachRows, int traces)
        {
            var (mapping, preview) = (Piece.Outline.Mapping, Piece.Outline.Preview);
            int ColumnOf(double trace) => Math.Clamp((int)Math.Round(mapping.ColumnAt(trace)), 0, mapping.Columns - 1);
            var (left, right) = (ColumnOf(Trace - traces / 2.0), ColumnOf(Trace + traces / 2.0));
            return [.. Enumerable.Range((int)Row - reachRows, 2 * reachRows + 1)
                .Select(row => row < 0 || row >= mapping.Rows ? 0 : Enumerable.Range(left, right - left + 1).Average(column => preview[row * mapping.Columns + column]))];
        }

        public PlacedPoint Place(EchogramView view, double offsetRows)
        {
            var bin = Math.Round(Math.Clamp(Piece.Outline.Mapping.BinAt(Trace, Row + offsetRows), 0, Piece.Outline.Bins - 1), 2);
            return view.Place(new RadarPoint(Piece.Source.Id, Trace, bin))!;
        }
    }
}
