using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>A frame in which the surface is looked for, with some leaks masked. Every array has a value for each column, in rows.</summary>
internal sealed class SurfaceSearch
{
    private readonly CleanSamples _unmasked;
    private readonly Lazy<Echo?> _echo;

    public SurfaceSearch(Echogram echogram, CleanSamples samples, PictureMapping mapping, IReadOnlyList<ConstantLine>? leaks = null)
    {
        (Echogram, _unmasked, Mapping, Leaks) = (echogram, samples, mapping, leaks ?? []);
        Samples = samples with { Leaks = [.. Leaks.SelectMany(leak => leak.Ceilings(samples))] };
        Columns = Resampling.Apply(Samples, mapping);
        FiledRows = PerColumn(trace => mapping.RowAt(trace, echogram.SurfaceBins?[trace] ?? double.NaN));

        // An echo must stand over what lies below it too, or it is only a step in the noise floor.
        _echo = new(() => EchoTracer.Trace(Columns, FiledRows, [.. Leaks.Select(leak => (RowsOf(leak.FirstBin), RowsOf(leak.LastBin)))]) is { IsPeak: true } echo ? echo : null);
    }

    public Echogram Echogram { get; }

    public PictureMapping Mapping { get; }

    public IReadOnlyList<ConstantLine> Leaks { get; }

    public CleanSamples Samples { get; }

    /// <summary>The frame at the model's scale, not flattened, one row a column.</summary>
    public Raster Columns { get; }

    /// <summary>The file's own surface; NaN where it gives none.</summary>
    public float[] FiledRows { get; }

    /// <summary>The echo that most outshines all above it.</summary>
    public Echo? Echo => _echo.Value;

    /// <summary>The spread of some rows, leaving out the outer fifths; NaN if none is known.</summary>
    public static float Range(IEnumerable<float> rows)
    {
        float[] all = [.. rows];
        return Quantiles.Of(all, 0.8) - Quantiles.Of(all, 0.2);
    }

    /// <summary>The usual distance between two curves; NaN if either is unknown.</summary>
    public static float Distance(float[] one, float[] other) => Quantiles.Median(one.Zip(other, (a, b) => Math.Abs(a - b)));

    /// <summary>The usual level between two rows, which are given for each column; NaN if there are too few samples to tell.</summary>
    public static float Level(Raster columns, Func<int, (float First, float Last)> rowsOf)
    {
        var levels = new List<float>();
        foreach (var column in Spread.Indices(columns.Rows, 96))
        {
            var (first, last) = rowsOf(column);
            for (var row = (int)Math.Max(0, MathF.Ceiling(first)); row <= Math.Min(last, columns.Columns - 1); row++)
            {
                levels.Add(columns[column, row]);
            }
        }

        return levels.Count(float.IsFinite) < 24 ? float.NaN : Quantiles.Median(levels);
    }

    public SurfaceSearch Masking(IEnumerable<ConstantLine> leaks) => new(Echogram, _unmasked, Mapping, [.. leaks]);

    /// <summary>Where one two-way time lies. It slopes in a compressed frame.</summary>
    public float[] RowsOf(double unshiftedBin) => PerColumn(trace => Mapping.RowAt(trace, unshiftedBin + Samples.Shift(trace)));

    /// <summary>Rows as they would be if no trace had been shifted.</summary>
    public float[] InTrueTime(float[] rows) => [.. rows.Zip(RowsOf(0), (row, origin) => row - origin)];

    /// <summary>How an echo from level ground would move with the aircraft's height; NaN without one.</summary>
    public float[] AircraftRows() => PerColumn(trace =>
        2 * Echogram.Navigation?.ElevationMetres[trace] / TimeAxis.LightSpeedMetresPerSecond / Echogram.Time?.IntervalSeconds / Mapping.BinsPerRow ?? double.NaN);

    private float[] PerColumn(Func<int, double> ofTrace) => [.. Enumerable.Range(0, Mapping.Columns).Select(column => (float)ofTrace(Mapping.NearestTrace(column)))];
}
