using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Matlab;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Methods.Subsurface;

/// <summary>Pictures in which each pixel holds the number of its class.</summary>
internal static class ClassPictures
{
    /// <summary>Curves mark a few pixels of a trace, and classes most of them.</summary>
    public static bool IsOne(Raster raster) => raster.Values.Count(value => value > 0) > 0.2 * raster.Values.Length;

    /// <summary>Reads another tool's map, as a PNG, a TIFF, or a MAT file's matrix named classes.</summary>
    public static Raster Read(string name, byte[] bytes) => InputFile.Parse(name, bytes, () =>
    {
        if (MatFile.Recognises(bytes))
        {
            return Numbers(MatFile.Read(bytes, new MatSelection([], ["classes"])).Grid("classes")?.ByColumn.Transposed() ?? throw new UnusableInputException("it has no matrix named classes."));
        }

        var picture = Picture.Recognises(bytes) ? Picture.Decode(bytes) : throw InputFile.Foreign(bytes, "a map of classes (PNG, TIFF or MAT)");
        return picture.IsLossy
            ? throw new UnusableInputException("JPEG does not keep exact values, so it cannot hold classes; use PNG.")
            : Numbers(picture is { Colours: not null, PaletteIndices: { } indices } ? new Raster(picture.Height, picture.Width, Array.ConvertAll(indices, index => (float)index)) : picture.Levels);
    });

    /// <summary>The classes as 0 to 3. They may be numbered from 1, or spread over the grey levels.</summary>
    public static Raster Numbers(Raster raster)
    {
        float[] found = [.. raster.Values.Distinct().Order().Take(5)];
        float[][] numberings = [[0, 1, 2, 3], [1, 2, 3, 4], [0, 85, 170, 255]];
        var numbering = Array.Find(numberings, numbers => found.All(numbers.Contains)) ?? throw new UnusableInputException(
            $"a map of classes holds 0 (free space), 1 (layers), 2 (bedrock) and 3 (noise), but this one holds {string.Join(", ", found)}{(found.Length > 4 ? " and perhaps more" : "")}.");
        return new Raster(raster.Rows, raster.Columns, Array.ConvertAll(raster.Values, value => (float)Array.IndexOf(numbering, value)));
    }

    public static LayerLabels AsLabels(Raster raster)
    {
        var (traces, alike) = (Numbers(raster).Transposed(), Enumerable.Repeat(1f, raster.Rows).ToArray());
        return new LayerLabels(raster.Columns, raster.Rows, Strata.Curves([.. Enumerable.Range(0, traces.Rows).Select(trace => Strata.Fit(traces.Row(trace), alike))]));
    }

    /// <summary>Row by row.</summary>
    public static byte[] Paint(IReadOnlyList<Strata> traces, int bins)
    {
        var classes = new byte[bins * traces.Count];
        for (var trace = 0; trace < traces.Count; trace++)
        {
            var strata = traces[trace];
            for (var bin = 0; bin < bins; bin++)
            {
                classes[bin * traces.Count + trace] = (byte)strata.ClassAt(bin);
            }
        }

        return classes;
    }

    public static byte[] WritePng(IReadOnlyList<Strata> traces, int bins, bool simulated) =>
        GreyPng.Write(traces.Count, bins, Paint(traces, bins), notes: simulated ? [("Disclaimer", PictureFrame.SimulatedNote)] : []);
}
