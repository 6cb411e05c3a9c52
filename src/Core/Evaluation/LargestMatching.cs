namespace IcePipeline.Evaluation;

/// <summary>
/// A one-to-one matching with as many pairs as possible, by augmenting paths. It is kept from one threshold to the next,
/// where few pixels change.
/// </summary>
internal sealed class LargestMatching(Neighbourhoods neighbourhoods)
{
    private const int None = -1;
    private const int DeadEnd = int.MaxValue;

    private readonly int[] _truthOf = [.. Enumerable.Repeat(None, neighbourhoods.PredictedCount)];
    private readonly int[] _predictedOf = [.. Enumerable.Repeat(None, neighbourhoods.TruePixels.Length)];
    private readonly int[] _reachedFrom = new int[neighbourhoods.TruePixels.Length];
    private readonly int[] _visit = new int[neighbourhoods.TruePixels.Length];
    private readonly List<int> _frontier = [];
    private int _search;

    /// <returns>For each true pixel its predicted one, or -1. The array is reused by the next call.</returns>
    public int[] Match(List<int> predicted)
    {
        var present = new bool[_truthOf.Length];
        predicted.ForEach(member => present[member] = true);
        var freed = false;
        for (var truth = 0; truth < _predictedOf.Length; truth++)
        {
            if (_predictedOf[truth] is not None and var member && !present[member])
            {
                (_truthOf[member], _predictedOf[truth], freed) = (None, None, freed || _visit[truth] == DeadEnd);
            }
        }

        // Where a search failed, every later one will too, until a true pixel there comes free.
        if (freed)
        {
            Array.Clear(_visit);
        }

        foreach (var member in predicted.Where(member => _truthOf[member] == None))
        {
            Augment(member);
        }

        return _predictedOf;
    }

    private void Augment(int start)
    {
        _search++;
        _frontier.Clear();
        for (var next = -1; next < _frontier.Count; next++)
        {
            var member = next < 0 ? start : _predictedOf[_frontier[next]];
            foreach (var truth in neighbourhoods.Of(member))
            {
                if (_visit[truth] >= _search)
                {
                    continue;
                }

                (_visit[truth], _reachedFrom[truth]) = (_search, member);
                if (_predictedOf[truth] == None)
                {
                    Flip(truth);
                    return;
                }

                _frontier.Add(truth);
            }
        }

        _frontier.ForEach(truth => _visit[truth] = DeadEnd);
    }

    private void Flip(int truth)
    {
        while (truth != None)
        {
            var member = _predictedOf[truth] = _reachedFrom[truth];
            (truth, _truthOf[member]) = (_truthOf[member], truth);
        }
    }
}
