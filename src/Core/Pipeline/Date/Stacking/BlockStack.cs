using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>A reflector in one block.</summary>
/// <param name="Row">Its mean depth, in rows of the prepared pictures.</param>
/// <param name="Layers">The numbers under which it was traced; none if it shows only in the stack.</param>
internal sealed record Echo(double Row, double PowerDb, double FloorDb, int[] Layers);

/// <summary>Stacks a block's traces along its traced layers, and finds every reflector in it, traced or not.</summary>
/// <param name="Echoes">From the top down.</param>
/// <param name="Levelling">Its probes are the block's traces.</param>
internal sealed record BlockStack(List<Echo> Echoes, Levelling Levelling)
{
    /// <summary>Reflectors closer than this are not told apart.</summary>
    public const double ResolutionRows = 3;

    // Rows kept below the deepest traced layer. Further down, nothing says how the layers lie.
    private const int MarginRows = 60;

    // Speckle may be alike in neighbouring columns, so the two halves of the stack take runs of them in turn.
    private const int ColumnsInTurn = 8;

    // Where a frame holds no power, every traced layer counts as equally bright, this far over the floor.
    private const double UnknownFloorDb = -25;

    public static BlockStack Of(IReadOnlyList<Sounding> traces)
    {
        var datumOf = traces.Select(sounding => sounding.Piece.Outline).Distinct<FrameOutline>(ReferenceEqualityComparer.Instance)
            .ToDictionary<FrameOutline, FrameOutline, Datum>(outline => outline, Datum.Of, ReferenceEqualityComparer.Instance);
        Datum[] datums = [.. traces.Select(sounding => datumOf[sounding.Piece.Outline])];
        var levelling = new Levelling(traces.Count);
        var traced = Level(traces, datums, levelling);
        if (traced.Count == 0)
        {
            return new BlockStack([], levelling);
        }

        var profile = Stack(traces, datums, levelling, levels: (int)Math.Max(0, traced[^1].Row) + MarginRows);
        var untraced = profile.Peaks().Where(peak => traced.TrueForAll(layer => Math.Abs(layer.Row - peak) > ResolutionRows - 0.5));
        List<Echo> echoes =
        [
            .. traced.Select(layer => (layer.Row, layer.Layers)).Concat(untraced.Select(peak => (Row: peak, Layers: Array.Empty<int>()))).OrderBy(echo => echo.Row)
                .Select(echo => profile.At(echo.Row) is var (power, floor) && double.IsFinite(power)
                    ? new Echo(echo.Row, power, floor, echo.Layers)
                    : new Echo(echo.Row, 0, UnknownFloorDb, echo.Layers)),
        ];
        return new BlockStack(echoes, levelling);
    }

    /// <summary>The traced layers' levels. Pieces at one level that share no trace are one reflector.</summary>
    private static List<Piece> Level(IReadOnlyList<Sounding> traces, Datum[] datums, Levelling levelling)
    {
        var picksOf = new Dictionary<int, List<(int Probe, double Depth)>>();
        for (var probe = 0; probe < traces.Count; probe++)
        {
            foreach (var pick in traces[probe].Picks.Where(pick => pick.Layer > 0))
            {
                var picks = picksOf.TryGetValue(pick.Layer, out var known) ? known : picksOf[pick.Layer] = [];
                picks.Add((probe, datums[probe].RowsBelow(traces[probe].Trace, pick.Bin)));
            }
        }

        var pieces = new List<Piece>();
        foreach (var (layer, picks) in picksOf.OrderByDescending(layer => layer.Value.Count).ThenByDescending(layer => layer.Value[0].Depth))
        {
            var piece = new Piece(levelling.Add(picks), [layer], [.. picks.Select(pick => pick.Probe)]);
            var same = pieces.FindIndex(other => Math.Abs(other.Row - piece.Row) < ResolutionRows - 0.5 && !other.Probes.Overlaps(piece.Probes));
            if (same < 0)
            {
                pieces.Add(piece);
            }
            else
            {
                pieces[same] = new Piece(pieces[same].Row, [.. pieces[same].Layers, layer], [.. pieces[same].Probes, .. piece.Probes]);
            }
        }

        return [.. pieces.OrderBy(piece => piece.Row)];
    }

    /// <summary>Averages linear power at each level, over the columns in which any layer is traced.</summary>
    private static EchoProfile Stack(IReadOnlyList<Sounding> traces, Datum[] datums, Levelling levelling, int levels)
    {
        Mean[] halves = [new(levels), new(levels)];
        var (air, depths, linear, stacked) = (new Mean(FramePreparer.AirRows), new double[levels], new double[256], 0);
        (PowerPicture? Picture, int Column) last = default;
        for (var probe = 0; probe < traces.Count; probe++)
        {
            var (outline, surfaceRow) = (datums[probe].Outline, datums[probe].Row);
            var (mapping, column) = (outline.Mapping, outline.Mapping.NearestColumn(traces[probe].Trace));
            var sameFrame = ReferenceEquals(outline.Power, last.Picture);
            if (outline.Power is not { } picture || !levelling.HasLayers(probe) || traces[probe].Verdict == Verdict.Rejected || (sameFrame && column == last.Column))
            {
                continue;
            }

            for (var level = 0; level < linear.Length && !sameFrame; level++)
            {
                linear[level] = Math.Pow(10, picture.Decibels(level) / 10);
            }

            double PowerAt(double row) => row < 0 || row >= mapping.Rows - 1 ? double.NaN : double.Lerp(
                linear[picture.Levels[(int)row * mapping.Columns + column]], linear[picture.Levels[((int)row + 1) * mapping.Columns + column]], row - (int)row);

            levelling.Depths(probe, depths);
            var half = halves[stacked++ / ColumnsInTurn % 2];
            for (var level = 0; level < levels; level++)
            {
                half.Add(level, PowerAt(surfaceRow + depths[level]));
            }

            for (var row = 0; row < FramePreparer.AirRows; row++)
            {
                air.Add(row, PowerAt(surfaceRow - row));
            }

            last = (picture, column);
        }

        return new EchoProfile(halves[0].Values(), halves[1].Values(), air.Values());
    }

    private sealed record Piece(double Row, int[] Layers, HashSet<int> Probes);

    private sealed class Mean(int levels)
    {
        private readonly double[] _sums = new double[levels];
        private readonly int[] _counts = new int[levels];

        public void Add(int level, double value)
        {
            if (!double.IsNaN(value))
            {
                _sums[level] += value;
                _counts[level]++;
            }
        }

        /// <summary>NaN at a level that under a third of the columns reach, as at the edge of padding.</summary>
        public double[] Values()
        {
            var most = _counts.Max();
            return [.. _sums.Zip(_counts, (sum, count) => 3 * count > most ? sum / count : double.NaN)];
        }
    }
}
