using IcePipeline.Common;
using IcePipeline.Methods.Sounder;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Methods.Subsurface;

/// <summary>Turns a map of classes into the four curves that bound them, so that the classes come in their natural order.</summary>
internal static class StrataFinder
{
    private const int ShortestBedColumns = 3;

    /// <summary>The surface goes in the outline, and the other three curves are the crests.</summary>
    public static InferredFrame Find(PreparedFrame frame, Raster classes, Raster confidence)
    {
        var (byColumn, weights, rowInBins) = (classes.Transposed(), confidence.Transposed(), (float)frame.Outline.Mapping.BinsPerRow);
        var rows = Strata.Curves([.. Enumerable.Range(0, byColumn.Rows).Select(column => Strata.Fit(byColumn.Row(column), weights.Row(column)))]);
        var surface = EchoPeaks.Snap(Edge(rows[0], weights, inward: 1, rowInBins), frame, reachRows: 2).Steadied();
        var bed = EchoPeaks.Snap(Edge(rows[2], weights, inward: 1, rowInBins).WithoutRunsUnder(ShortestBedColumns), frame, reachRows: 1.5);
        bed = SurfaceMultiple.RemoveFrom(bed, surface, frame.Outline);
        var (layersEnd, bedrockEnd) = (Edge(rows[1], weights, inward: -1, rowInBins), Edge(rows[3], weights, inward: -1, rowInBins));
        for (var column = 0; column < byColumn.Rows; column++)
        {
            // The curves stay a bin apart, and each is there only if all above it are.
            var bin = 1 / rowInBins;
            bed.Rows[column] = Math.Max(bed.Rows[column], surface.Rows[column] + 2 * bin);
            layersEnd.Rows[column] = Math.Max(surface.Rows[column] + bin, float.MinNumber(float.MaxNumber(layersEnd.Rows[column], 0), bed.Rows[column] - bin));
            bedrockEnd.Rows[column] = Math.Max(bedrockEnd.Rows[column], bed.Rows[column] + bin);
        }

        return new InferredFrame(IceColumn.WithSurface(frame.Outline, surface), Curve.AsRidges(layersEnd, bed, bedrockEnd));
    }

    /// <summary>A class's outermost bin. Its edge lies between two rows, nearer to the one of which the network is less sure.</summary>
    /// <param name="inward">1 at the top of a class, and -1 at its bottom.</param>
    private static Curve Edge(float[] rows, Raster confidence, int inward, float rowInBins)
    {
        var curve = Curve.Empty(rows.Length);
        foreach (var column in Enumerable.Range(0, rows.Length).Where(column => !float.IsNaN(rows[column])))
        {
            float SureAt(int rowsInward) => confidence[column, Math.Clamp((int)rows[column] + rowsInward * inward, 0, confidence.Columns - 1)];
            var (inside, outside) = (Math.Max(0.01f, SureAt(0) - 0.5f), Math.Max(0.01f, SureAt(-1) - 0.5f));
            curve.Rows[column] = rows[column] - inward * (inside / (inside + outside) - 0.5f / rowInBins);
            curve.Strengths[column] = Math.Max(SureAt(0), SureAt(1));
        }

        return curve;
    }
}
