using IcePipeline.Labels;

namespace IcePipeline.Evaluation;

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
        int[][] maps = [.. labels.BoundaryMaps().Select(map => Enumerable.Range(0, map.Length).Where(pixel => map[pixel]).ToArray())];
        var top = new int[predicted.Columns];
        foreach (var pixel in maps.SelectMany(map => map).OrderDescending())
        {
            top[pixel % predicted.Columns] = pixel / predicted.Columns;
        }

        int Band(int pixel) => DepthBandsPixels.Skip(1).Count(start => pixel / predicted.Columns - top[pixel % predicted.Columns] >= start);
        var loose = new Tally(predicted, maps, settings.TolerancePixels(predicted.Rows, predicted.Columns), Band);
        var strict = new Tally(predicted, maps, ScoreSettings.StrictPixels, _ => 0);
        var counts = new MatchCurves([.. DepthBandsPixels.Select(_ => new MatchCounts[settings.Thresholds])], new MatchCounts[settings.Thresholds]);

        var thinner = new Thinner(predicted.Rows, predicted.Columns);
        var (kept, latest) = (-1, (Loose: Array.Empty<MatchCounts>(), Strict: default(MatchCounts)));
        for (var index = settings.Thresholds - 1; index >= 0; index--)
        {
            // In the strengths' own precision, so that a grey level equal to a threshold is kept.
            var threshold = (float)settings.Threshold(index);
            var members = Enumerable.Range(0, predicted.Pixels.Length).Where(member => predicted.Strengths[member] >= threshold).ToList();
            if (members.Count != kept)
            {
                kept = members.Count;
                thinner.Thin(predicted.Pixels, members);
                latest = (loose.Count(members), strict.Count(members)[0]);
            }

            counts.Strict[index] = latest.Strict;
            for (var band = 0; band < DepthBandsPixels.Count; band++)
            {
                counts.ByDepth[band][index] = latest.Loose[band];
            }
        }

        return counts;
    }

    /// <summary>Matches against every label map. A predicted pixel is right if any matches it; recall is summed over them.</summary>
    private sealed class Tally(EdgePixels predicted, int[][] maps, double tolerancePixels, Func<int, int> bandOf)
    {
        private readonly int[] _predictedBands = [.. predicted.Pixels.Select(bandOf)];
        private readonly (int[] Bands, Func<List<int>, int[]> Match)[] _maps = [.. maps.Select(map =>
        {
            var near = new Neighbourhoods(predicted, map, tolerancePixels);
            Func<List<int>, int[]> match = maps.Length == 1 ? new LargestMatching(near).Match : members => ClosestMatching.Match(near, members);
            return (map.Select(bandOf).ToArray(), match);
        })];

        public MatchCounts[] Count(List<int> members)
        {
            var (counts, right) = (new MatchCounts[DepthBandsPixels.Count], new bool[_predictedBands.Length]);
            foreach (var (bands, match) in _maps)
            {
                var partners = match(members);
                for (var truth = 0; truth < partners.Length; truth++)
                {
                    counts[bands[truth]] += new MatchCounts(partners[truth] >= 0 ? 1 : 0, 1, 0, 0);
                    if (partners[truth] >= 0)
                    {
                        right[partners[truth]] = true;
                    }
                }
            }

            members.ForEach(member => counts[_predictedBands[member]] += new MatchCounts(0, 0, right[member] ? 1 : 0, 1));
            return counts;
        }
    }
}
