namespace IcePipeline.Pipeline.Pick;

/// <summary>Follows crests from each column to the next, as far as they go without a break.</summary>
internal static class CrestLinker
{
    // A strand needs some crests at the threshold. It goes on through, and may end on, those with these shares of its odds.
    private const double FaintOdds = 0.2;
    private const double EndOdds = 0.5;
    private const int FewestStrongCrests = 3;
    private const int SlopeColumns = 6;
    private const float ToleranceRows = 1.6f;

    // The network sees less at a frame's edge, so a faint end this short is kept there.
    private const int EdgeColumns = 8;

    public static List<Strand> Link(RidgeMap ridges, double threshold)
    {
        var faintest = WithOdds(threshold, FaintOdds);
        var (strands, open) = (new List<Strand>(), new List<Strand>());
        for (var column = 0; column < ridges.Columns; column++)
        {
            var crests = Enumerable.Range(ridges.ColumnStarts[column], ridges.ColumnStarts[column + 1] - ridges.ColumnStarts[column])
                .Where(crest => ridges.Strengths[crest] >= faintest).ToArray();
            float[] rows = [.. crests.Select(crest => ridges.Rows[crest])], expected = [.. open.Select(Expected)];
            var continued = new List<Strand>(crests.Length);
            for (var index = 0; index < crests.Length; index++)
            {
                // Only a strand and a crest that are each other's nearest are joined, so strands cannot cross.
                var nearest = Nearest(expected, rows[index]);
                var joins = nearest >= 0 && Math.Abs(expected[nearest] - rows[index]) <= ToleranceRows && Nearest(rows, expected[nearest]) == index;
                continued.Add(joins ? open[nearest] : new Strand(column, [], []));
                continued[^1].Add(rows[index], ridges.Strengths[crests[index]]);
                if (!joins)
                {
                    strands.Add(continued[^1]);
                }
            }

            open = continued;
        }

        return [.. strands.Where(strand => strand.Strengths.Count(strength => strength >= threshold) >= FewestStrongCrests)
            .Select(strand => Trimmed(strand, WithOdds(threshold, EndOdds), ridges.Columns))];
    }

    private static double WithOdds(double probability, double share) => share * probability / (1 - probability + share * probability);

    private static float Expected(Strand strand)
    {
        var back = Math.Min(SlopeColumns, strand.Rows.Count - 1);
        return strand.Rows[^1] + Math.Clamp((strand.Rows[^1] - strand.Rows[^(back + 1)]) / (back + 1), -2, 2);
    }

    private static int Nearest(float[] ascending, float row)
    {
        var after = Array.BinarySearch(ascending, row);
        after = after < 0 ? ~after : after;
        return after == ascending.Length || (after > 0 && row - ascending[after - 1] <= ascending[after] - row) ? after - 1 : after;
    }

    private static Strand Trimmed(Strand strand, double threshold, int columns)
    {
        var (start, end) = (strand.Strengths.FindIndex(strength => strength >= threshold), strand.Strengths.FindLastIndex(strength => strength >= threshold) + 1);
        start = strand.First + start <= EdgeColumns ? 0 : start;
        end = strand.First + end >= columns - EdgeColumns ? strand.Rows.Count : end;
        return new Strand(strand.First + start, strand.Rows[start..end], strand.Strengths[start..end]);
    }
}
