using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Years;

/// <summary>Reduces a stretch of blocks to one column of reflectors, so that a layer seen anywhere in it is counted everywhere.</summary>
/// <param name="Layers">The layer numbers of each reflector.</param>
/// <param name="Blocks">In how many blocks each is seen.</param>
internal sealed record FirnColumn(ColumnReflector[] Reflectors, int[][] Layers, int[] Blocks)
{
    // A peak that is never traced must show in this share of the blocks, or it is taken for speckle.
    private const double LeastUntracedShare = 0.3;
    private const int FewestForGain = 5;

    /// <summary>Whether a person gave the year of one of its reflectors.</summary>
    public bool IsTied => Reflectors.Any(reflector => reflector.KnownAge > 0);

    /// <param name="knownAge">What a person said of a layer.</param>
    public static FirnColumn Of(IReadOnlyList<StackedBlock> blocks, Func<int, int?> knownAge)
    {
        var levelling = new Levelling(blocks.Count);
        var horizons = blocks.SelectMany((block, at) => block.Reflections.Where(each => each.MassMetres > 0).Select(each => (Block: at, Reflection: each)))
            .GroupBy(seen => seen.Reflection.Layer, (_, seen) => seen.ToList())
            .Where(seen => seen.Exists(each => each.Reflection.Traced) || knownAge(seen[0].Reflection.Layer) > 0 || seen.Count >= Math.Max(2, LeastUntracedShare * blocks.Count))
            .OrderByDescending(seen => seen.Count).ThenByDescending(seen => seen[0].Reflection.MassMetres)
            .Select(seen => new Part(levelling.Add(seen.ConvertAll(each => (each.Block, (double)each.Reflection.MassMetres))), seen)).ToList();

        var parts = Merged([.. horizons.OrderBy(part => part.MassMetres)], knownAge);
        parts = [.. parts.Take(Math.Min(YearCounting.MostReflectors, 1 + parts.FindLastIndex(part => part.TracedBlocks > 0 || part.Seen.Exists(each => knownAge(each.Reflection.Layer) > 0))))];

        var gains = Gains(blocks, parts);
        int[][] layers = [.. parts.Select(part => part.Seen.Select(each => each.Reflection.Layer).Distinct().ToArray())];
        return new FirnColumn(
            [
                .. parts.Select((part, at) => Average(part, blocks, gains) with
                {
                    KnownAge = layers[at].Max(knownAge),
                    IsTraced = 2 * part.TracedBlocks >= blocks.Count,
                    BesideMarkedCrust = part.Seen.Exists(each => each.Reflection.BesideMarkedCrust),
                }),
            ],
            layers,
            [.. parts.Select(part => part.Seen.DistinctBy(each => each.Block).Count())]);
    }

    /// <summary>How much brighter than usual each block is, in dB. The aircraft's height and roll change all of a block's echoes alike.</summary>
    private static double[] Gains(IReadOnlyList<StackedBlock> blocks, List<Part> parts)
    {
        var departures = parts.Where(part => 2 * part.Seen.Count > blocks.Count)
            .SelectMany(part => part.Seen.Select(each => (each.Block, Db: each.Reflection.PowerDb - Quantiles.Median(part.Seen.Select(other => other.Reflection.PowerDb)))))
            .ToLookup(each => each.Block, each => each.Db);
        return [.. blocks.Select((_, block) => departures[block].Count() >= FewestForGain ? Quantiles.Median(departures[block]) : 0.0)];
    }

    /// <summary>
    /// Amplitudes are averaged along the track. A block that lacks the horizon though it would have shown there counts with half of its
    /// floor, so a patchy reflector is a faint one. A block that is too noisy to show it, or ends above it, does not count.
    /// </summary>
    private static ColumnReflector Average(Part part, IReadOnlyList<StackedBlock> blocks, double[] gains)
    {
        (double Amplitude, double Floor, double Metres) Sample(int block, Reflection reflection) => (
            Math.Pow(10, (reflection.PowerDb - gains[block]) / 20), Math.Pow(10, (reflection.FloorDb - gains[block]) / 20), 1 + blocks[block].EndMetres - blocks[block].StartMetres);
        var seen = part.Seen.GroupBy(each => each.Block, each => each.Reflection, (block, echoes) => Sample(block, echoes.MaxBy(each => each.PowerDb))).ToList();
        var (level, floor) = (seen.Sum(each => each.Amplitude * each.Metres) / seen.Sum(each => each.Metres), seen.Sum(each => each.Floor * each.Metres) / seen.Sum(each => each.Metres));
        var lacking = Enumerable.Range(0, blocks.Count).Except(part.Seen.Select(each => each.Block)).Where(block => blocks[block].Reflections[^1].MassMetres > part.MassMetres)
            .Select(block => Sample(block, blocks[block].Reflections.MinBy(each => Math.Abs(each.MassMetres - part.MassMetres))))
            .Where(each => each.Floor < Math.Max(level, 1.5 * floor)).Select(each => each with { Amplitude = each.Floor / 2 });
        var all = seen.Concat(lacking).ToList();
        return new ColumnReflector(part.MassMetres, 20 * Math.Log10(all.Sum(each => each.Amplitude * each.Metres) / all.Sum(each => each.Metres)), 20 * Math.Log10(floor), part.ResolutionMetres);
    }

    /// <summary>Neighbours at one level that are seldom seen apart are one reflector, unless a person has named either and a block shows both.</summary>
    private static List<Part> Merged(List<Part> parts, Func<int, int?> knownAge)
    {
        bool AreOne(Part upper, Part lower)
        {
            var both = upper.Seen.Concat(lower.Seen).ToList();
            var together = both.Count - both.DistinctBy(each => each.Block).Count();
            return lower.MassMetres - upper.MassMetres < lower.ResolutionMetres
                && (together == 0 || (2 * together < both.Count - together && both.TrueForAll(each => knownAge(each.Reflection.Layer) is null)));
        }

        var merged = new List<Part>();
        foreach (var part in parts)
        {
            if (merged is [.., var last] && AreOne(last, part))
            {
                merged[^1] = new Part(last.Seen.Count > part.Seen.Count ? last.MassMetres : part.MassMetres, [.. last.Seen, .. part.Seen]);
            }
            else
            {
                merged.Add(part);
            }
        }

        return merged;
    }

    private sealed record Part(double MassMetres, List<(int Block, Reflection Reflection)> Seen)
    {
        public int TracedBlocks => Seen.Where(each => each.Reflection.Traced).DistinctBy(each => each.Block).Count();

        public double ResolutionMetres => Seen[0].Reflection.ResolutionMetres;
    }
}
