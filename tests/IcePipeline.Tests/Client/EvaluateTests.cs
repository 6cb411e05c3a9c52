using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Client;

public sealed class EvaluateTests
{
    private const int Traces = 120;
    private const int Bins = 400;

    [SharedFact]
    public async Task The_BSDS500_sample_gives_the_reference_implementations_scores()
    {
        var scores = Read(await Icepipe.RunAsync(
            "evaluate", "--predictions", Repository.Shared("boundary-benchmark", "predictions"), "--labels", Repository.Shared("boundary-benchmark", "labels"), "--no-nms", "--thresholds", "5", "--json"));

        Assert.Equal(0.7046, scores.Ods, 0.003);
        Assert.Equal(0.7087, scores.Ois, 0.003);
        Assert.Equal(0.3076, scores.Ap, 0.003);

        // The mean of the five pictures' best F in the reference output.
        Assert.Equal(0.7215, scores.OisMean, 0.003);
    }

    [Fact]
    public async Task Thick_ridges_three_rows_low_are_thinned_and_pass_all_but_the_strict_score()
    {
        using var folder = new TempFolder();
        foreach (var name in new[] { "a", "b" })
        {
            Write(folder, name, offsetRows: 3);
        }

        var scores = Read(await Evaluate(folder, "--max-distance", "0.012", "--out", folder["out"]));

        Assert.Equal(1, scores.Ods, 0.01);
        Assert.InRange(scores.StrictOds, 0, 0.05);
        Assert.Equal(3, scores.MaePx!.Value, 0.1);
        Assert.Equal((new LayerPairs(4, 0, 0), true), (scores.Layers, scores.Simulated));
        Assert.Equal([0, 200], scores.ByDepth.Select(band => band.FromPx));
        Assert.Contains("Scored on simulated data", File.ReadAllText(folder["out/scores.html"]));
    }

    [Fact]
    public async Task Whatever_cannot_be_paired_is_named()
    {
        using var folder = new TempFolder();
        foreach (var name in new[] { "good", "unlabelled", "unpredicted", "broken", "resized" })
        {
            Write(folder, name, offsetRows: 0);
        }

        File.Delete(folder["labels/layer_unlabelled.mat"]);
        File.Delete(folder["maps/unpredicted.png"]);
        File.WriteAllText(folder["maps/broken.png"], "not a picture");
        File.WriteAllBytes(folder["maps/resized.png"], GreyPng.Write(10, 10, new byte[100]));

        var scores = Read(await Evaluate(folder));

        Assert.Equal(1, scores.Frames);
        Assert.Equal(["broken.png", "resized.png", "unlabelled.png", "layer_unpredicted.mat"], scores.Unscored.Select(file => file.File));
    }

    [Theory]
    [InlineData("--thresholds", "0")]
    [InlineData("--max-distance", "9")]
    public async Task A_setting_out_of_range_is_wrong_usage(string option, string value)
    {
        using var folder = new TempFolder();
        Write(folder, "a", offsetRows: 0);

        var outcome = await Evaluate(folder, option, value);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"{option} is {value}", outcome.Error);
    }

    private static Task<Outcome> Evaluate(TempFolder folder, params string[] more) =>
        Icepipe.RunAsync(["evaluate", "--predictions", folder["maps"], "--labels", folder["labels"], "--json", .. more]);

    private static Scores Read(Outcome outcome)
    {
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return JsonSerializer.Deserialize<Scores>(outcome.Output, Json.Options)!;
    }

    private static void Write(TempFolder folder, string name, int offsetRows)
    {
        float[][] layers = [.. new[] { 60, 310 }.Select(depth => Enumerable.Range(0, Traces).Select(trace => depth + 3 * MathF.Sin(trace / 30f)).ToArray())];
        byte[] levels = [.. Enumerable.Range(0, Traces * Bins).Select(pixel => (byte)layers.Sum(layer => 230 * MathF.Exp(-MathF.Pow((pixel / Traces - layer[pixel % Traces] - offsetRows) / 4, 2))))];
        AtomicFile.Write(folder[$"maps/{name}.png"], GreyPng.Write(Traces, Bins, levels));
        AtomicFile.Write(folder[$"labels/layer_{name}.mat"], LabelWriter.Write(new LayerLabels(Traces, Bins, layers) { Simulated = true }));
    }
}
