using System.Runtime.InteropServices;

namespace IcePipeline.Pipeline.Score;

/// <summary>
/// A one-to-one matching with as many pairs as possible, by augmenting paths. It is kept from one threshold to the next,
/// where few pixels change.
/// </summary>
/// <param name="onChange">Told when a predicted and a true pixel each gain (1) or lose (-1) a partner, not always each other.</param>
internal sealed class LargestMatching(Neighbourhoods neighbourhoods, Action<int, int, int>? onChange = null)
{
    private const int None = -1;
    private const int DeadEnd = int.MaxValue;

    private readonly int[] _truthOf = [.. Enumerable.Repeat(None, neighbourhoods.PredictedCount)];
    private readonly int[] _predictedOf = [.. Enumerable.Repeat(None, neighbourhoods.TruePixels.Length)];
    private readonly bool[] _present = new bool[neighbourhoods.PredictedCount];
    private readonly int[] _reachedFrom = new int[neighbourhoods.TruePixels.Length];
    private readonly int[] _visit = new int[neighbourhoods.TruePixels.Length];
    private readonly int[] _frontier = new int[neighbourhoods.TruePixels.Length];
    private readonly Crowd?[] _crowdOf = new Crowd?[neighbourhoods.TruePixels.Length];
    private readonly List<int> _waiting = [];
    private int _search;

    /// <returns>For each true pixel its predicted one, or -1. The array is reused by the next call.</returns>
    public int[] Match(List<int> predicted)
    {
        int[] gone = [.. Enumerable.Range(0, _present.Length).Where(member => _present[member]).Except(predicted)];
        Update(gone, [.. predicted.Where(member => !_present[member])]);
        return _predictedOf;
    }

    /// <summary>Takes some predicted pixels out and puts others in.</summary>
    public void Update(ReadOnlySpan<int> gone, ReadOnlySpan<int> come)
    {
        _waiting.Clear();
        foreach (var member in gone)
        {
            Remove(member);
        }

        foreach (var member in come)
        {
            _present[member] = true;
            _waiting.Add(member);
        }

        // The order decides which pixels of a crowded stretch go without, and so the counts by depth.
        _waiting.Sort();
        var previous = None;
        foreach (var member in _waiting)
        {
            if (member != previous && _present[member] && _truthOf[member] == None)
            {
                Augment(member);
            }

            previous = member;
        }
    }

    private void Remove(int member)
    {
        _present[member] = false;
        if (_truthOf[member] is not None and var truth)
        {
            (_truthOf[member], _predictedOf[truth]) = (None, None);
            onChange?.Invoke(member, truth, -1);
            if (_crowdOf[truth] is { } crowd)
            {
                _waiting.AddRange(crowd.Unmatched);
                foreach (var revived in crowd.Truths)
                {
                    (_visit[revived], _crowdOf[revived]) = (0, null);
                }
            }
        }
    }

    private void Augment(int start)
    {
        var (search, reached, visit) = (++_search, 0, _visit);
        for (var next = -1; next < reached; next++)
        {
            var member = next < 0 ? start : _predictedOf[_frontier[next]];
            foreach (var truth in neighbourhoods.Of(member))
            {
                if (visit[truth] >= search)
                {
                    continue;
                }

                (visit[truth], _reachedFrom[truth]) = (search, member);
                if (_predictedOf[truth] == None)
                {
                    Flip(truth);
                    onChange?.Invoke(start, truth, 1);
                    return;
                }

                _frontier[reached++] = truth;
            }
        }

        GiveUp(start, _frontier.AsSpan(0, reached));
    }

    private void Flip(int truth)
    {
        while (truth != None)
        {
            var member = _predictedOf[truth] = _reachedFrom[truth];
            (truth, _truthOf[member]) = (_truthOf[member], truth);
        }
    }

    /// <summary>What a failed search reached forms one crowd with those at which it stopped.</summary>
    private void GiveUp(int start, ReadOnlySpan<int> reached)
    {
        Crowd? crowd = null;
        for (var next = -1; next < reached.Length; next++)
        {
            foreach (var truth in neighbourhoods.Of(next < 0 ? start : _predictedOf[reached[next]]))
            {
                if (_crowdOf[truth] is { } other && other != crowd)
                {
                    crowd = crowd is null ? other : crowd.Truths.Count < other.Truths.Count ? Merge(crowd, other) : Merge(other, crowd);
                }
            }
        }

        if (crowd is not null || !reached.IsEmpty)
        {
            crowd ??= new Crowd([], []);
            crowd.Unmatched.Add(start);
            Join(reached, crowd);
        }
    }

    private Crowd Merge(Crowd smaller, Crowd larger)
    {
        larger.Unmatched.AddRange(smaller.Unmatched);
        Join(CollectionsMarshal.AsSpan(smaller.Truths), larger);
        return larger;
    }

    private void Join(ReadOnlySpan<int> truths, Crowd crowd)
    {
        crowd.Truths.AddRange(truths);
        foreach (var truth in truths)
        {
            (_visit[truth], _crowdOf[truth]) = (DeadEnd, crowd);
        }
    }

    /// <summary>True pixels that are all taken, and the predicted ones left over. Searches skip it until one of its true pixels comes free.</summary>
    private sealed class Crowd(List<int> truths, List<int> unmatched)
    {
        public List<int> Truths => truths;

        public List<int> Unmatched => unmatched;
    }
}
