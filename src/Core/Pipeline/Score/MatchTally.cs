using System.Runtime.InteropServices;

namespace IcePipeline.Pipeline.Score;

/// <summary>
/// The counts of each depth band at one tolerance, as predicted pixels come and go. A predicted pixel is right if any label map
/// matches it; recall is summed over the maps.
/// </summary>
internal sealed class MatchTally
{
    private readonly int[] _predictedBands;
    private readonly (Neighbourhoods Near, int[] Bands)[] _maps;
    private readonly MatchCounts[] _counts = new MatchCounts[MatchCurves.DepthBandsPixels.Count];
    private readonly bool[] _present;

    // With one map any largest matching will do, and it can be kept up. With several, each is matched anew.
    private readonly LargestMatching? _single;

    public MatchTally(EdgePixels predicted, int[][] maps, double tolerancePixels, Converter<int, int> bandOf)
    {
        (_predictedBands, _present) = (Array.ConvertAll(predicted.Pixels, bandOf), new bool[predicted.Pixels.Length]);
        _maps = Array.ConvertAll(maps, map => (new Neighbourhoods(predicted, map, tolerancePixels), Array.ConvertAll(map, bandOf)));
        foreach (var (_, bands) in _maps)
        {
            Array.ForEach(bands, band => _counts[band] += new MatchCounts(0, 1, 0, 0));
        }

        if (_maps is [var (near, trueBands)])
        {
            _single = new LargestMatching(near, (member, truth, change) =>
            {
                _counts[trueBands[truth]] += new MatchCounts(change, 0, 0, 0);
                _counts[_predictedBands[member]] += new MatchCounts(0, 0, change, 0);
            });
        }
    }

    public MatchCounts[] Update(List<int> gone, List<int> come)
    {
        Mark(gone, present: false);
        Mark(come, present: true);
        _single?.Update(CollectionsMarshal.AsSpan(gone), CollectionsMarshal.AsSpan(come));
        return _single is null ? MatchEveryMap() : [.. _counts];
    }

    private void Mark(List<int> members, bool present)
    {
        foreach (var member in members)
        {
            _present[member] = present;
            _counts[_predictedBands[member]] += new MatchCounts(0, 0, 0, present ? 1 : -1);
        }
    }

    private MatchCounts[] MatchEveryMap()
    {
        MatchCounts[] counts = [.. _counts];
        var (members, right) = (Enumerable.Range(0, _present.Length).Where(member => _present[member]).ToList(), new bool[_present.Length]);
        foreach (var (near, bands) in _maps)
        {
            foreach (var (truth, member) in ClosestMatching.Match(near, members).Index().Where(pair => pair.Item >= 0))
            {
                counts[bands[truth]] += new MatchCounts(1, 0, 0, 0);
                counts[_predictedBands[member]] += new MatchCounts(0, 0, right[member] ? 0 : 1, 0);
                right[member] = true;
            }
        }

        return counts;
    }
}
