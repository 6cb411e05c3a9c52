using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Networks.Simd;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Benchmarks;

/// <summary>Scores the fused map alone against the average of the fused and side maps (Kamangir et al. 2018, equation 7).</summary>
internal static class SideMapsBenchmark
{
    private static readonly double[] Thresholds = [0.3, 0.4, 0.5, 0.6, 0.7, 0.76, 0.85];

    public static Verb Create()
    {
        var folder = new Argument<string>("DIR") { Description = "What 'icepipe simulate --task boundaries' wrote." };
        const string example = "dotnet run --project tests/IcePipeline.Benchmarks -- side-maps held";
        return new Verb("side-maps", "Score the boundaries model with and without its side maps, each at its best threshold.", example) { folder }.Does(call =>
        {
            var rows = Score(call.Get(folder)).GroupBy(score => (score.Map, score.Threshold), score => score.Tally)
                .Select(tallies => new { tallies.Key.Map, tallies.Key.Threshold, Measures = MethodList.Named("boundaries").Scoring.MeasuresOf(tallies)! })
                .GroupBy(row => row.Map, (_, tries) => tries.MaxBy(row => row.Measures["boundary_f"])!).ToArray();
            return call.Answer(rows, [.. rows.Select(row => $"{row.Map} at {row.Threshold}: {string.Join(", ", row.Measures.Select(measure => $"{measure.Key} {measure.Value:F3}"))}")]);
        });
    }

    private static IEnumerable<(string Map, double Threshold, Tally? Tally)> Score(string folder)
    {
        var (method, model) = (MethodList.Named("boundaries"), ShippedModels.Find("boundaries")!);
        var labelFiles = Directory.GetFiles(Path.Combine(folder, "labels")).ToDictionary(file => FrameName.Parse(file).LabelStem);
        foreach (var file in Directory.GetFiles(Path.Combine(folder, "frames")))
        {
            var frame = method.Tracing.Prepare(FrameReader.Read(file, File.ReadAllBytes(file)), model.Card.Preparation);
            var labelFile = labelFiles[FrameName.Parse(file).LabelStem];
            var labels = LabelReader.Read(labelFile, File.ReadAllBytes(labelFile));
            var maps = FusedAndSides(model, frame.Picture);
            foreach (var (name, map) in new[] { ("fused", maps[0]), ("average", Average(maps)) })
            {
                var inferred = method.Tracing.Thin(frame, [map]);
                foreach (var threshold in Thresholds)
                {
                    yield return (name, threshold, method.Scoring.Count(method.Tracing.Pick(inferred, new PickSettings(threshold)), labels, new ScoreSettings()));
                }
            }
        }
    }

    /// <summary>A fusion that weighs one side by 1 and the others by 0 gives that side.</summary>
    private static Raster[] FusedAndSides(Model model, Raster picture)
    {
        var (spec, fuse) = ((NetworkSpec)model.Card.Network!, model.Weights["fuse.weight"]);
        var sides = Enumerable.Range(0, spec.Sides).Select(side => new Dictionary<string, Weight>(model.Weights)
        {
            ["fuse.weight"] = fuse with { Values = [.. fuse.Values.Select((_, other) => other == side ? 1f : 0)] },
            ["fuse.bias"] = model.Weights["fuse.bias"] with { Values = [0] },
        });
        return [.. sides.Prepend(model.Weights).Select(weights =>
        {
            using var detector = new SimdDetector(spec, weights);
            return detector.Detect(picture);
        })];
    }

    /// <summary>The log-odds of the maps' mean probability.</summary>
    private static Raster Average(Raster[] maps) => new(maps[0].Rows, maps[0].Columns, [.. Enumerable.Range(0, maps[0].Values.Length).Select(at =>
    {
        var mean = Math.Clamp(maps.Average(map => 1 / (1 + Math.Exp(-map.Values[at]))), 1e-6, 1 - 1e-6);
        return (float)Math.Log(mean / (1 - mean));
    })]);
}
