namespace IcePipeline.Preparation;

/// <summary>Relates a prepared picture's rows and columns to its frame's bins and traces. Whole numbers are pixel centres.</summary>
/// <param name="TopBins">The fractional bin of row 0 in each trace. It follows the surface, where there is one.</param>
internal sealed record PictureMapping(int Rows, int Columns, double BinsPerRow, float[] TopBins)
{
    public int Traces => TopBins.Length;

    public double TracesPerColumn => (double)Traces / Columns;

    public double TraceAt(double column) => (column + 0.5) * TracesPerColumn - 0.5;

    public int NearestTrace(int column) => Math.Clamp((int)Math.Round(TraceAt(column)), 0, Traces - 1);

    public double ColumnAt(double trace) => (trace + 0.5) / TracesPerColumn - 0.5;

    public double BinAt(int trace, double row) => TopBins[trace] + row * BinsPerRow;

    public double RowAt(int trace, double bin) => (bin - TopBins[trace]) / BinsPerRow;
}
