using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Prepare.Filters;
using IcePipeline.Pipeline.Prepare.Surface;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Methods.Sounder;

/// <summary>Brings a depth sounder's frame, or a picture of one, to the size and contrast that a model sees. It is not flattened.</summary>
internal static class SounderPreparer
{
    private const int FewestRows = 160, PictureRows = 224, MostRows = 512;
    private const int FewestColumns = 192, MostColumns = 16_384;

    // Two-way time through about 80 m of ice.
    private const double ShortestRecordSeconds = 1e-6;

    /// <summary>A row is about 17 m of ice.</summary>
    public static PreparationSettings Settings(string task, string filter) => new(RowSeconds: 0.2e-6, ColumnMetres: 160) { Task = task, Filter = filter };

    public static PreparedFrame Prepare(Echogram echogram, PreparationSettings settings)
    {
        if (!Array.Exists(echogram.Samples.Values, float.IsFinite))
        {
            throw new UnusableInputException("it holds no measurements: every sample is NaN, zero or padding");
        }

        var mapping = Scale(echogram, settings);
        var samples = new CleanSamples(echogram.Samples).ShiftedAs(echogram.Time);
        var inverted = echogram.Scale == SampleScale.Brightness && SounderPolarity.HasDarkEchoes(Filled(Resampling.Apply(samples, mapping)).Transposed());
        var (search, doubt) = Leaks.Mask(new SurfaceSearch(echogram, samples with { Inverted = inverted }, mapping), isSounder: true);
        var stacked = search.Columns;
        var levels = Filled(stacked).Transposed();
        Stretch(levels);
        var outline = new FrameOutline
        {
            Bins = echogram.Bins,
            Time = echogram.Time,
            Navigation = echogram.Navigation,
            Recording = echogram.Recording,
            Surface = null,
            SurfaceDoubt = doubt,
            Mapping = mapping,
            Preview = [.. levels.Values.Zip(stacked.Transposed().Values, (level, measured) => float.IsNaN(measured) ? (byte)0 : PreviewOf(level))],
            Warnings = echogram.Time?.IntervalSeconds * echogram.Bins < ShortestRecordSeconds
                ? [.. echogram.Warnings, "its record spans under a microsecond, so it is not a depth sounder's, and this model is the wrong one for it"]
                : echogram.Warnings,
        };
        return new PreparedFrame(outline, Sharpen(SounderFilters.Apply(settings.Filter ?? SounderFilters.None, levels), levels)) { Source = (echogram, inverted) };
    }

    /// <summary>Whether a thousandth of the picture stands at half the full level, which <see cref="Stretch"/> puts five deviations or more above the noise.</summary>
    public static bool HasEchoes(FrameOutline outline)
    {
        var (half, measured) = (PreviewOf(0.5f), outline.Preview.Length - outline.Preview.AsSpan().Count((byte)0));
        return outline.Preview.Count(level => level >= half) >= 0.001 * measured;
    }

    private static byte PreviewOf(float level) => (byte)Math.Clamp(20 + 220 * level, 1, 255);

    /// <summary>The model's scale where the frame gives its own, within limits. A picture is taken to span an ice sheet, and keeps its shape.</summary>
    private static PictureMapping Scale(Echogram echogram, PreparationSettings settings)
    {
        var rows = echogram.Time is { } time
            ? (int)Math.Clamp(Math.Min(echogram.Bins, echogram.Bins * time.IntervalSeconds / settings.RowSeconds), FewestRows, MostRows)
            : Math.Clamp(echogram.Bins, FewestRows, PictureRows);
        var binsPerRow = (double)echogram.Bins / rows;
        var wanted = echogram.Traces / (TraceSpacing.Of(echogram.Navigation, settings.ColumnMetres)?.TracesPerColumn ?? binsPerRow);
        var columns = Math.Min(echogram.Traces, (int)Math.Clamp(Math.Round(wanted), FewestColumns, MostColumns));
        return new PictureMapping(rows, columns, binsPerRow, [.. Enumerable.Repeat((float)(binsPerRow - 1) / 2, echogram.Traces)]);
    }

    /// <summary>What was not measured takes the value of the nearest that was, so that its edge is no echo.</summary>
    /// <param name="stacked">One row a column.</param>
    private static Raster Filled(Raster stacked)
    {
        var filled = new Raster(stacked.Rows, stacked.Columns, [.. stacked.Values]);
        var floor = Quantiles.Median(Quantiles.Sample(stacked.Values, 4000));
        for (var column = 0; column < filled.Rows; column++)
        {
            var trace = filled.Row(column);
            var last = trace.ToArray().FirstOrDefault(float.IsFinite, float.IsNaN(floor) ? 0 : floor);
            foreach (ref var value in trace)
            {
                value = last = float.IsFinite(value) ? value : last;
            }
        }

        return filled;
    }

    /// <summary>Puts the noise floor near 0 and the strongest echoes near 1, whatever the unit.</summary>
    private static void Stretch(Raster levels)
    {
        float[] sample = [.. Spread.Indices(levels.Values.Length, 20_000).Select(at => levels.Values[at])];
        var (floor, peak) = (Quantiles.Of(sample, 0.2), Quantiles.Of(sample, 0.996));

        // Noise alone must stay faint.
        var range = Math.Max(Math.Max(peak - floor, 10 * FilterQuality.Noise(levels)), 1e-3f);
        foreach (ref var level in levels.Values.AsSpan())
        {
            level = Math.Clamp((level - floor) / range, -0.3f, 1.3f);
        }
    }

    /// <summary>A bed may be a hundredth of the surface's height, so what stands out locally is added to the level, in compressed multiples of its usual size.</summary>
    private static Raster Sharpen(Raster filtered, Raster unfiltered)
    {
        const double trendRows = 3;
        static float[] Detail(Raster grid) => [.. grid.Values.Zip(Separable.Gaussian(grid, trendRows, 0).Values, (level, trend) => level - trend)];

        var usual = Math.Max(0.005f, Quantiles.Median(Quantiles.Sample(Detail(unfiltered), 20_000).Select(Math.Abs)));
        return new Raster(filtered.Rows, filtered.Columns, [.. filtered.Values.Zip(Detail(filtered), (level, detail) => 4 * level - 1 + MathF.Asinh(detail / (2.5f * usual)))]);
    }
}
