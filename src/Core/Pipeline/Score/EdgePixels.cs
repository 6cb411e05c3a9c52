using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Pipeline.Score;

/// <summary>A prediction in its frame's own pixels, one row a bin.</summary>
/// <param name="Pixels">Each as <c>row * Columns + column</c>, and at most once.</param>
internal sealed record EdgePixels(int Rows, int Columns, int[] Pixels, float[] Strengths)
{
    public static EdgePixels From(Raster strengths)
    {
        int[] pixels = [.. Enumerable.Range(0, strengths.Values.Length).Where(pixel => strengths.Values[pixel] > 0)];
        return new EdgePixels(strengths.Rows, strengths.Columns, pixels, Array.ConvertAll(pixels, pixel => strengths.Values[pixel]));
    }

    /// <summary>Only the pixels that the labels can call right or wrong.</summary>
    public EdgePixels JudgedBy(LayerLabels labels)
    {
        if (labels.Unreviewed is null)
        {
            return this;
        }

        int[] kept = [.. Enumerable.Range(0, Pixels.Length).Where(at => labels.Judges(Pixels[at] % Columns, Pixels[at] / Columns))];
        return this with { Pixels = Array.ConvertAll(kept, at => Pixels[at]), Strengths = Array.ConvertAll(kept, at => Strengths[at]) };
    }

    /// <summary>The surface and the crests, mapped back to the source file's traces and bins.</summary>
    public static EdgePixels From(InferredFrame frame)
    {
        var (outline, mapping, ridges) = (frame.Outline, frame.Outline.Mapping, frame.Ridges);
        var (pixels, strengths) = (new List<int>(), new List<float>());
        void Add(int trace, double bin, float strength)
        {
            var row = Math.Floor(bin + 0.5);
            if (row >= 0 && row < outline.Bins && (pixels.Count == 0 || pixels[^1] != (int)row * outline.Traces + trace))
            {
                pixels.Add((int)row * outline.Traces + trace);
                strengths.Add(strength);
            }
        }

        for (var trace = 0; trace < outline.Traces; trace++)
        {
            if (outline.Surface is { } surface)
            {
                Add(trace, surface.Bins[trace], surface.Confidence[trace]);
            }

            var column = Math.Clamp((int)Math.Round(mapping.ColumnAt(trace)), 0, mapping.Columns - 1);
            for (var crest = ridges.ColumnStarts[column]; crest < ridges.ColumnStarts[column + 1]; crest++)
            {
                Add(trace, mapping.BinAt(trace, ridges.Rows[crest]), ridges.Strengths[crest]);
            }
        }

        return new EdgePixels(outline.Bins, outline.Traces, [.. pixels], [.. strengths]);
    }
}
