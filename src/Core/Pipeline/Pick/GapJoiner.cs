namespace IcePipeline.Pipeline.Pick;

/// <summary>Joins a strand's end to another's start where the dip leads from one to the other, and nothing lies in the way.</summary>
internal static class GapJoiner
{
    private const float ClearanceRows = 1.2f;

    // Under half the distance between close twins, so that a layer does not change to its neighbour.
    private const float WidestMissRows = 2.9f;

    /// <param name="ceilings">In each column, the row that a path must stay below.</param>
    public static List<Strand> Join(List<Strand> strands, DipField dips, int longestGap, float[] ceilings)
    {
        // In each column, every row that is taken and the row that its curve came from.
        var taken = ceilings.Select(_ => new List<(float Row, float Before)>()).ToArray();
        foreach (var strand in strands)
        {
            Occupy(taken, strand.First, strand.Rows, float.NaN);
        }

        var starts = Enumerable.Range(0, strands.Count).ToLookup(index => strands[index].First);
        var candidates = Enumerable.Range(0, strands.Count).SelectMany(from => Candidates(strands, from, starts, dips, Math.Min(ceilings.Length - 1, strands[from].Last + longestGap + 1)));
        var (next, isContinuation) = (new (int To, List<float> Path)?[strands.Count], new bool[strands.Count]);
        foreach (var (from, to, _) in candidates.OrderBy(candidate => candidate.Cost))
        {
            if (next[from] is not null || isContinuation[to])
            {
                continue;
            }

            var path = Path(strands[from], strands[to], dips);
            if (IsClear(taken, ceilings, strands[from].Last + 1, path, strands[from].Rows[^1]))
            {
                Occupy(taken, strands[from].Last + 1, path, strands[from].Rows[^1]);
                (next[from], isContinuation[to]) = ((to, path), true);
            }
        }

        return [.. Enumerable.Range(0, strands.Count).Where(index => !isContinuation[index]).Select(index => Chain(strands, index, next))];
    }

    private static IEnumerable<(int From, int To, float Cost)> Candidates(List<Strand> strands, int from, ILookup<int, int> starts, DipField dips, int lastColumn)
    {
        var row = strands[from].Rows[^1];
        for (var column = strands[from].Last + 1; column <= lastColumn; column++)
        {
            row = dips.Follow(row, column - 1);
            var gap = column - strands[from].Last;
            foreach (var to in starts[column])
            {
                var miss = Math.Abs(strands[to].Rows[0] - row);
                if (miss <= WidestMissRows)
                {
                    yield return (from, to, gap + 4 * miss);
                }
            }
        }
    }

    /// <summary>The rows after one strand's end, up to and including the other's start: along the dip, with the miss spread evenly.</summary>
    private static List<float> Path(Strand from, Strand to, DipField dips)
    {
        var path = new List<float>();
        for (var column = from.Last; column < to.First; column++)
        {
            path.Add(dips.Follow(path.Count > 0 ? path[^1] : from.Rows[^1], column));
        }

        var miss = to.Rows[0] - path[^1];
        return [.. path.Select((row, index) => index == path.Count - 1 ? to.Rows[0] : row + miss * (index + 1) / path.Count)];
    }

    private static bool IsClear(List<(float Row, float Before)>[] taken, float[] ceilings, int first, List<float> path, float before)
    {
        for (var index = 0; index < path.Count; before = path[index++])
        {
            var (row, previous, inGap) = (path[index], before, index < path.Count - 1);
            if ((inGap && row < ceilings[first + index])
                || taken[first + index].Exists(other => (other.Row - row) * (other.Before - previous) < 0 || (inGap && Math.Abs(other.Row - row) < ClearanceRows)))
            {
                return false;
            }
        }

        return true;
    }

    private static void Occupy(List<(float Row, float Before)>[] taken, int first, List<float> rows, float before)
    {
        for (var index = 0; index < rows.Count; before = rows[index++])
        {
            taken[first + index].Add((rows[index], before));
        }
    }

    private static Strand Chain(List<Strand> strands, int index, (int To, List<float> Path)?[] next)
    {
        var chain = strands[index] with { Rows = [.. strands[index].Rows], Strengths = [.. strands[index].Strengths] };
        while (next[index] is var (to, path))
        {
            chain.Rows.AddRange([.. path[..^1], .. strands[to].Rows]);
            chain.Strengths.AddRange([.. new float[path.Count - 1], .. strands[to].Strengths]);
            index = to;
        }

        return chain;
    }
}
