namespace IcePipeline.Campaigns.Comparison;

/// <summary>Pairs two results' picks by where they lie, since a layer's number means nothing in another result.</summary>
internal static class PickPairing
{
    /// <summary>Picks of one trace are a pair if each is the other's nearest, within the tolerance. Both lists are sorted by trace and bin.</summary>
    public static IEnumerable<(TablePick Old, TablePick New)> Pairs(List<TablePick> old, List<TablePick> fresh, double toleranceBins)
    {
        var (forward, back) = (Nearest(old, fresh), Nearest(fresh, old));
        return Enumerable.Range(0, old.Count)
            .Where(at => forward[at] >= 0 && back[forward[at]] == at && Distance(old[at], fresh[forward[at]]) <= toleranceBins)
            .Select(at => (old[at], fresh[forward[at]]));
    }

    private static int[] Nearest(List<TablePick> from, List<TablePick> among)
    {
        var (nearest, below) = (new int[from.Count], 0);
        for (var at = 0; at < from.Count; at++)
        {
            var pick = from[at];
            while (below < among.Count && (among[below].Trace, among[below].Bin).CompareTo((pick.Trace, pick.Bin)) < 0)
            {
                below++;
            }

            var above = below == among.Count || (below > 0 && Distance(pick, among[below - 1]) <= Distance(pick, among[below]));
            nearest[at] = above ? below - 1 : below;
        }

        return nearest;
    }

    private static double Distance(TablePick a, TablePick b) => a.Trace == b.Trace ? Math.Abs(a.Bin - b.Bin) : double.PositiveInfinity;
}
