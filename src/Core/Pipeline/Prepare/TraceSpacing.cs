using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>How much of a prepared column each trace covers along the ground. A trace is never stretched, so that is one at most.</summary>
internal sealed class TraceSpacing(double[] shares)
{
    // Speed that varies by less than this share is taken as steady.
    private const double SteadyWithin = 0.25;

    /// <summary>At the speed at which most of the ground was covered, however long the platform stood still.</summary>
    public double TracesPerColumn
    {
        get
        {
            var (half, covered) = (shares.Sum() / 2, 0.0);
            return 1 / shares.Order().First(share => (covered += share) >= half);
        }
    }

    /// <returns>Null if the frame has no positions, or does not move.</returns>
    public static TraceSpacing? Of(Navigation? navigation, double columnMetres)
    {
        if (navigation?.AlongTrackMetres() is not [_, _, ..] metres || !(metres[^1] > 0))
        {
            return null;
        }

        double StepAt(int trace) => metres[Math.Max(1, trace)] - metres[Math.Max(1, trace) - 1];
        return new TraceSpacing([.. Enumerable.Range(0, metres.Length).Select(trace => Math.Min(1, StepAt(trace) / columnMetres))]);
    }

    /// <summary>The mapping with columns that span equal distances, where the platform stopped or changed speed.</summary>
    /// <param name="fewestColumns">A shorter frame is spread over this many, if it has the traces.</param>
    public PictureMapping ByDistance(PictureMapping even, int fewestColumns)
    {
        var covered = shares.Sum();
        var columns = (int)Math.Max(Math.Round(covered), Math.Min(fewestColumns, shares.Length));
        var spread = covered < columns ? (columns - covered) / (shares.Length - covered) : 0;
        double[] widths = [.. shares.Select(share => share + spread * (1 - share))];
        var (edges, perColumn) = (new double[columns + 1], widths.Sum() / columns);
        var (trace, before) = (0, 0.0);
        for (var column = 1; column < columns; column++)
        {
            while (before + widths[trace] < column * perColumn)
            {
                before += widths[trace++];
            }

            edges[column] = trace + (column * perColumn - before) / widths[trace];
        }

        edges[columns] = shares.Length;
        var steady = edges.Zip(edges.Skip(1), (left, right) => (right - left) / even.TracesPerColumn).All(width => Math.Abs(width - 1) < SteadyWithin);
        return steady ? even : even with { Columns = columns, ColumnEdges = edges };
    }
}
