using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>A line across a prepared picture, a value a column.</summary>
/// <param name="Rows">Fractional; NaN where there is no line.</param>
internal sealed record Curve(float[] Rows, float[] Strengths)
{
    public static Curve Empty(int columns) => new([.. Enumerable.Repeat(float.NaN, columns)], new float[columns]);

    /// <summary>The crests of some curves, given from the top down.</summary>
    public static RidgeMap AsRidges(params IReadOnlyList<Curve> curves)
    {
        var starts = new int[curves[0].Rows.Length + 1];
        var (rows, strengths) = (new List<float>(), new List<float>());
        for (var column = 0; column < starts.Length - 1; column++)
        {
            foreach (var curve in curves.Where(curve => !float.IsNaN(curve.Rows[column])))
            {
                rows.Add(curve.Rows[column]);
                strengths.Add(curve.Strengths[column]);
            }

            starts[column + 1] = rows.Count;
        }

        return new RidgeMap(starts, [.. rows], [.. strengths]);
    }

    /// <summary>The curve of each column's crest at a place from the top, counted from 0.</summary>
    public static Curve From(RidgeMap ridges, int place)
    {
        var curve = Empty(ridges.Columns);
        for (var column = 0; column < ridges.Columns; column++)
        {
            if (ridges.ColumnStarts[column] + place is var crest && crest < ridges.ColumnStarts[column + 1])
            {
                (curve.Rows[column], curve.Strengths[column]) = (ridges.Rows[crest], ridges.Strengths[crest]);
            }
        }

        return curve;
    }

    /// <summary>The stretches in which there is a line.</summary>
    public IEnumerable<(int First, int End)> Runs()
    {
        for (var first = Array.FindIndex(Rows, float.IsFinite); first >= 0;)
        {
            var end = Array.FindIndex(Rows, first, float.IsNaN) is >= 0 and var gap ? gap : Rows.Length;
            yield return (first, end);
            first = Array.FindIndex(Rows, end, float.IsFinite);
        }
    }

    public Curve AtLeast(double strength) => this with { Rows = [.. Rows.Select((row, column) => Strengths[column] >= strength ? row : float.NaN)] };

    /// <summary>Evens out the jitter of a line that is known to be smooth. Steps and ends are left as they are.</summary>
    public Curve Steadied()
    {
        float[] rows = [.. Rows];
        for (var column = 1; column < rows.Length - 1; column++)
        {
            var bend = Rows[column - 1] - 2 * Rows[column] + Rows[column + 1];
            rows[column] += Math.Abs(bend) < 3 ? bend / 3 : 0;
        }

        return this with { Rows = rows };
    }

    public Curve WithoutRunsUnder(int columns)
    {
        float[] rows = [.. Rows];
        foreach (var (first, end) in Runs().Where(run => run.End - run.First < Math.Min(columns, Rows.Length)))
        {
            rows.AsSpan(first..end).Fill(float.NaN);
        }

        return this with { Rows = rows };
    }

    /// <summary>The line in the frame's own traces and bins; null if it is nowhere.</summary>
    /// <param name="bridgeColumns">Gaps up to this long are crossed by a straight line, which is flagged.</param>
    public TracedLayer? InFrame(FrameOutline outline, int bridgeColumns = 0)
    {
        var (mapping, runs) = (outline.Mapping, Runs().ToArray());
        float[] rows = [.. Rows];
        foreach (var (left, right) in runs.Zip(runs.Skip(1), (before, after) => (before.End - 1, after.First)))
        {
            for (var column = left + 1; column < right && right - left - 1 <= bridgeColumns; column++)
            {
                rows[column] = float.Lerp(Rows[left], Rows[right], (column - left) / (float)(right - left));
            }
        }

        var layer = new TracedLayer(0, new float[mapping.Traces], new float[mapping.Traces], new bool[mapping.Traces]);
        for (var trace = 0; trace < mapping.Traces; trace++)
        {
            var at = Math.Clamp(mapping.ColumnAt(trace), 0, rows.Length - 1);
            var nearest = (int)Math.Round(at);
            var between = double.Lerp(rows[(int)at], rows[(int)Math.Ceiling(at)], at - (int)at);
            layer.Bins[trace] = (float)Math.Clamp(mapping.BinAt(trace, double.IsNaN(between) ? rows[nearest] : between), 0, outline.Bins - 1);
            layer.Bridged[trace] = float.IsNaN(Rows[nearest]) && !float.IsNaN(rows[nearest]);
            layer.Confidence[trace] = float.IsNaN(Rows[nearest]) ? 0 : Strengths[nearest];
        }

        return runs.Length == 0 ? null : layer;
    }
}
