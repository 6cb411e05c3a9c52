namespace IcePipeline.Pipeline.Prepare;

/// <summary>Relates a prepared picture's rows and columns to its frame's bins and traces. Whole numbers are pixel centres.</summary>
/// <param name="TopBins">The fractional bin of row 0 in each trace. It follows the surface, where there is one.</param>
internal sealed record PictureMapping(int Rows, int Columns, double BinsPerRow, float[] TopBins)
{
    /// <summary>Where each column begins and the last one ends, in traces, if the platform changed speed; null if all are equally wide.</summary>
    public double[]? ColumnEdges { get; init; }

    public int Traces => TopBins.Length;

    /// <summary>The mean over the frame.</summary>
    public double TracesPerColumn => (double)Traces / Columns;

    /// <summary>Where a column begins, counted in traces from the frame's left edge.</summary>
    public double EdgeOf(int column) => ColumnEdges?[column] ?? column * TracesPerColumn;

    public double TraceAt(double column)
    {
        if (ColumnEdges is not { } edges)
        {
            return (column + 0.5) * TracesPerColumn - 0.5;
        }

        var whole = (int)Math.Clamp(column + 0.5, 0, Columns - 1);
        return double.Lerp(edges[whole], edges[whole + 1], column + 0.5 - whole) - 0.5;
    }

    public int NearestTrace(int column) => Math.Clamp((int)Math.Round(TraceAt(column)), 0, Traces - 1);

    public int NearestColumn(int trace) => Math.Clamp((int)Math.Round(ColumnAt(trace)), 0, Columns - 1);

    public double ColumnAt(double trace)
    {
        if (ColumnEdges is not { } edges)
        {
            return (trace + 0.5) / TracesPerColumn - 0.5;
        }

        var found = Array.BinarySearch(edges, trace + 0.5);
        var whole = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Columns - 1);
        return whole + (trace + 0.5 - edges[whole]) / (edges[whole + 1] - edges[whole]) - 0.5;
    }

    public double BinAt(int trace, double row) => TopBins[trace] + row * BinsPerRow;

    public double RowAt(int trace, double bin) => (bin - TopBins[trace]) / BinsPerRow;
}
