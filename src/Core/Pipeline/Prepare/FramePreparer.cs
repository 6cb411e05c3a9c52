using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare.Surface;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>Brings a frame of any season, or a picture, to the scale and contrast that a model sees.</summary>
internal static class FramePreparer
{
    /// <summary>The rows kept above the surface.</summary>
    public const int AirRows = 8;

    // Stacking never leaves a frame narrower than this, however close its traces lie.
    private const int FewestColumns = 64;

    public static PreparedFrame Prepare(Echogram echogram, PreparationSettings settings)
    {
        var warnings = new List<string>(echogram.Warnings);
        if (!Array.Exists(echogram.Samples.Values, float.IsFinite))
        {
            throw new UnusableInputException("it holds no measurements: every sample is NaN, zero or padding");
        }

        var samples = Padding.Mask(echogram.Samples, tolerance: echogram.Scale == SampleScale.Brightness ? 1 : 0).ShiftedAs(echogram.Time);
        if (echogram.Scale == SampleScale.Brightness)
        {
            samples = Polarity.BrightLayers(samples);
        }

        var spacing = TraceSpacing.Of(echogram.Navigation, settings.ColumnMetres);
        var unflattened = Scale(echogram, samples, settings, spacing);
        (samples, var surface, var doubt) = SurfaceFinder.Find(echogram, samples, unflattened);
        if (surface is null)
        {
            warnings.Add("no surface was found, so the frame is not flattened and has no layer 0");
        }
        else
        {
            samples = CoherentNoise.Remove(samples, surface.Bins, unflattened.BinsPerRow);
        }

        var mapping = surface is null ? unflattened : Flatten(unflattened, surface, echogram.Bins);
        mapping = spacing?.ByDistance(mapping, FewestColumns) ?? mapping;
        var picture = Resampling.Upright(samples, mapping);
        var power = PowerPicture.Of(picture, echogram.Scale);
        var preview = Contrast.Normalise(picture, firstFirnRow: surface is null ? 0 : AirRows);
        var outline = new FrameOutline
        {
            Bins = echogram.Bins,
            Time = echogram.Time,
            Navigation = echogram.Navigation,
            Recording = echogram.Recording,
            Surface = surface is null ? null : Measured(surface, samples),
            SurfaceDoubt = doubt,
            Mapping = mapping,
            Preview = preview,
            Power = power,
            Warnings = warnings,
        };
        return new PreparedFrame(outline, picture);
    }

    /// <summary>The model's scale where the frame gives its own. Otherwise samples are stacked only as far as their noise shows them to repeat.</summary>
    private static PictureMapping Scale(Echogram echogram, CleanSamples samples, PreparationSettings settings, TraceSpacing? spacing)
    {
        var binsPerRow = echogram.Time is { } time
            ? Math.Clamp(settings.RowSeconds / time.IntervalSeconds, 0.75, 32)
            : Math.Max(1, NoiseGrain.InBins(samples) / 3.0);
        var tracesPerColumn = spacing?.TracesPerColumn ?? NoiseGrain.InTraces(samples) / 2.5;
        var columns = (int)Math.Clamp(Math.Round(echogram.Traces / tracesPerColumn), Math.Min(FewestColumns, echogram.Traces), echogram.Traces);
        return new PictureMapping((int)((echogram.Bins - 1) / binsPerRow) + 1, columns, binsPerRow, new float[echogram.Traces]);
    }

    private static PictureMapping Flatten(PictureMapping unflattened, TracedLayer surface, int bins)
    {
        // A picture that begins at the surface is flat already, and following the surface's noise would only shake its layers.
        var alreadyFlat = surface.Bins.Max() < AirRows * unflattened.BinsPerRow;
        var level = MathF.Round(Quantiles.Median(surface.Bins));
        float[] top = [.. surface.Bins.Select(bin => (float)((alreadyFlat ? level : bin) - AirRows * unflattened.BinsPerRow))];
        return unflattened with { Rows = (int)((bins - 1 - top.Min()) / unflattened.BinsPerRow) + 1, TopBins = top };
    }

    /// <summary>The surface without the traces that hold no data there.</summary>
    private static TracedLayer Measured(TracedLayer surface, CleanSamples samples)
    {
        bool HasData(int trace, int bin) => Enumerable.Range(bin, Math.Min(4, samples.Bins - bin)).Any(near => float.IsFinite(samples.Probe(trace, near)));
        return surface with { Bins = [.. surface.Bins.Select((bin, trace) => surface.Confidence[trace] > 0 && HasData(trace, (int)bin) ? bin : float.NaN)] };
    }
}
