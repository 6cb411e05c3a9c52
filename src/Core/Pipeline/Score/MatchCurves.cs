using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Pipeline.Score;

/// <summary>One frame's counts, each array having an entry for each threshold.</summary>
/// <param name="ByDepth">At the benchmark's tolerance, for each band of <see cref="DepthBandsPixels"/>.</param>
/// <param name="Strict">At a tolerance of two pixels.</param>
internal sealed record MatchCurves(MatchCounts[][] ByDepth, MatchCounts[] Strict)
{
    /// <summary>Where each band begins, in pixels below the trace's uppermost label.</summary>
    public static IReadOnlyList<int> DepthBandsPixels { get; } = [0, 100, 200, 400, 800];

    public MatchCounts[] Whole() => BoundaryScores.Sum(ByDepth, Strict.Length);

    public static MatchCurves Of(EdgePixels predicted, LayerLabels labels, ScoreSettings settings)
    {
        predicted = predicted.JudgedBy(labels);
        int[][] maps = [.. labels.BoundaryMaps().Select(Marked)];
        var loose = new MatchTally(predicted, maps, settings.TolerancePixels(predicted.Rows, predicted.Columns), BandOf(maps, predicted.Columns));
        var strict = new MatchTally(predicted, maps, ScoreSettings.StrictPixels, _ => 0);
        var counts = new MatchCurves([.. DepthBandsPixels.Select(_ => new MatchCounts[settings.Thresholds])], new MatchCounts[settings.Thresholds]);

        var (lines, arrivals) = (new FallingThreshold(predicted), Arrivals(predicted.Strengths, settings));
        var latest = (Loose: Array.Empty<MatchCounts>(), Strict: default(MatchCounts));
        for (var index = settings.Thresholds - 1; index >= 0; index--)
        {
            if (arrivals[index].Count > 0 || latest.Loose.Length == 0)
            {
                var (gone, come) = lines.Admit(arrivals[index]);
                latest = (loose.Update(gone, come), strict.Update(gone, come)[0]);
            }

            counts.Strict[index] = latest.Strict;
            for (var band = 0; band < DepthBandsPixels.Count; band++)
            {
                counts.ByDepth[band][index] = latest.Loose[band];
            }
        }

        return counts;
    }

    private static int[] Marked(bool[] map)
    {
        var pixels = new List<int>();
        for (var at = 0; map.AsSpan(at).IndexOf(true) is >= 0 and var gap; at += gap + 1)
        {
            pixels.Add(at + gap);
        }

        return [.. pixels];
    }

    private static Converter<int, int> BandOf(int[][] maps, int columns)
    {
        var top = new int?[columns];
        foreach (var pixel in maps.SelectMany(map => map))
        {
            var (row, column) = Math.DivRem(pixel, columns);
            top[column] = Math.Min(row, top[column] ?? row);
        }

        int[] starts = [.. DepthBandsPixels];
        return pixel =>
        {
            var (row, column) = Math.DivRem(pixel, columns);
            var (depth, band) = (row - (top[column] ?? 0), 0);
            while (band + 1 < starts.Length && depth >= starts[band + 1])
            {
                band++;
            }

            return band;
        };
    }

    /// <summary>For each threshold, the members that reach it and no higher one.</summary>
    private static List<int>[] Arrivals(float[] strengths, ScoreSettings settings)
    {
        // In the strengths' own precision, so that a grey level equal to a threshold is kept.
        float[] thresholds = [.. Enumerable.Range(0, settings.Thresholds).Select(index => (float)settings.Threshold(index))];
        var arrivals = Array.ConvertAll(thresholds, _ => new List<int>());
        for (var member = 0; member < strengths.Length; member++)
        {
            if (strengths[member] >= thresholds[0])
            {
                var nearest = settings.IndexNearest(Math.Min(1, strengths[member]));
                arrivals[strengths[member] >= thresholds[nearest] ? nearest : nearest - 1].Add(member);
            }
        }

        return arrivals;
    }

    /// <summary>Tells how the thinned lines change as weaker pixels are let in.</summary>
    private sealed class FallingThreshold(EdgePixels predicted)
    {
        private readonly Thinner _thinner = new(predicted.Rows, predicted.Columns, predicted.Pixels);
        private readonly bool[] _isSurplus = new bool[predicted.Pixels.Length], _onLine = new bool[predicted.Pixels.Length];
        private List<int> _surplus = [];

        public (List<int> Gone, List<int> Come) Admit(List<int> members)
        {
            members.ForEach(_thinner.Add);
            List<int> hopeful = [.. _surplus, .. members];
            _surplus.ForEach(member => _isSurplus[member] = false);
            _surplus = _thinner.Surplus();
            _surplus.ForEach(member => _isSurplus[member] = true);

            var (gone, come) = (_surplus.FindAll(member => _onLine[member]), hopeful.FindAll(member => !_isSurplus[member]));
            gone.ForEach(member => _onLine[member] = false);
            come.ForEach(member => _onLine[member] = true);
            return (gone, come);
        }
    }
}
