using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Methods.Sounder;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Prepare.Filters;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Benchmarks;

/// <summary>The comparisons of the two depth-sounder papers that need no network.</summary>
internal static class SounderBenchmarks
{
    private const string Command = "dotnet run --project tests/IcePipeline.Benchmarks --";

    private static readonly double[] Sigmas = [1, 1.5, 2.5];

    // Sobel's gradient of the preview, whose echoes span about 220 grey levels.
    private static readonly float[] HighThresholds = [30, 50, 80, 130, 180, 250];

    public static Verb Filters()
    {
        var files = new Argument<string[]>("FILE") { Description = "Pictures of a depth sounder's frames.", Arity = ArgumentArity.OneOrMore };
        return new Verb("filters", "Compare the speckle filters by ENL and EPI, on pictures' own grey levels.", $"{Command} filters sim/frames/*.png") { files }.Does(call =>
        {
            Raster[] pictures = [.. call.Get(files).Select(file => FrameReader.Read(file, File.ReadAllBytes(file)).Samples.Transposed())];
            if (pictures.Any(picture => !picture.Values.All(float.IsFinite)))
            {
                throw new UnusableInputException("A file has samples with no measurement, for which ENL and EPI are not defined.");
            }

            var rows = SounderFilters.Names.Select(name =>
            {
                Raster[] filtered = [.. pictures.Select(picture => SounderFilters.Apply(name, picture))];
                return new { Filter = name, Enl = filtered.Average(FilterQuality.EquivalentLooks), Epi = filtered.Zip(pictures, FilterQuality.EdgePreservation).Average() };
            }).ToArray();
            return call.Answer(rows, ["| filter | ENL | EPI |", "| --- | --- | --- |", .. rows.Select(row => $"| {row.Filter} | {row.Enl:F3} | {row.Epi:F3} |")]);
        });
    }

    public static Verb CannyEdges()
    {
        var folder = new Argument<string>("DIR") { Description = "What 'icepipe simulate --task boundaries' wrote." };
        return new Verb("canny", "Score Canny's edges as surface and bed, at the settings that suit these frames best.", $"{Command} canny sim") { folder }.Does(call =>
        {
            var (method, totals) = (MethodList.Named("boundaries"), new Dictionary<(string Edges, double Sigma, float High), MatchCounts>());
            var labelFiles = Directory.GetFiles(Path.Combine(call.Get(folder), "labels")).ToDictionary(file => FrameName.Parse(file).LabelStem);
            foreach (var file in Directory.GetFiles(Path.Combine(call.Get(folder), "frames")))
            {
                var outline = method.Tracing.Prepare(FrameReader.Read(file, File.ReadAllBytes(file)), method.Tracing.Preparation with { Filter = SounderFilters.None }).Outline;
                var labelFile = labelFiles[FrameName.Parse(file).LabelStem];
                var labels = LabelReader.Read(labelFile, File.ReadAllBytes(labelFile));
                foreach (var (sigma, high) in Sigmas.SelectMany(sigma => HighThresholds.Select(high => (sigma, high))))
                {
                    var onsets = Onsets(outline, sigma, high);
                    void Add(string edges, int[][] rows) => totals[(edges, sigma, high)] = totals.GetValueOrDefault((edges, sigma, high)) + Match(outline, rows, labels);
                    Add("every rising edge", onsets);
                    Add("a trace's first and last", [.. onsets.Select(rows => rows.Length > 2 ? [rows[0], rows[^1]] : rows)]);
                }
            }

            var best = totals.GroupBy(total => total.Key.Edges, (_, tries) => tries.MaxBy(each => each.Value.F()))
                .Select(each => new { each.Key.Edges, each.Key.Sigma, each.Key.High, Precision = each.Value.Precision(), Recall = each.Value.Recall(), F = each.Value.F() }).ToArray();
            return call.Answer(best,
            [
                "| Canny | sigma | high threshold | precision | recall | F |", "| --- | --- | --- | --- | --- | --- |",
                .. best.Select(row => $"| {row.Edges} | {row.Sigma} | {row.High} | {row.Precision:F3} | {row.Recall:F3} | {row.F:F3} |"),
            ]);
        });
    }

    /// <summary>The rows of each column at which an echo begins. Its fading edge would only count against Canny.</summary>
    private static int[][] Onsets(FrameOutline outline, double sigma, float high)
    {
        var picture = new Raster(outline.Mapping.Rows, outline.Mapping.Columns, Array.ConvertAll(outline.Preview, level => (float)level));
        var (edges, smooth) = (Canny.Edges(picture, sigma, high / 2, high), Separable.Gaussian(picture, sigma, sigma));
        return [.. Enumerable.Range(0, picture.Columns).Select(column =>
            Enumerable.Range(0, picture.Rows).Where(row => edges[row * picture.Columns + column] && smooth[row + 1, column] > smooth[row - 1, column]).ToArray())];
    }

    /// <summary>Labels lie on an echo's peak, which is about a row under its onset.</summary>
    private static MatchCounts Match(FrameOutline outline, int[][] onsets, LayerLabels labels)
    {
        float[] rows = [.. onsets.SelectMany(column => column).Select(row => row + 1f)];
        var starts = new int[onsets.Length + 1];
        for (var column = 0; column < onsets.Length; column++)
        {
            starts[column + 1] = starts[column] + onsets[column].Length;
        }

        var edges = EdgePixels.From(new InferredFrame(outline, new RidgeMap(starts, rows, Array.ConvertAll(rows, _ => 1f))));
        return MatchCurves.Of(edges, labels, new ScoreSettings(Thresholds: 1)).Whole()[0];
    }
}
