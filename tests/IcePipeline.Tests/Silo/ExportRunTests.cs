using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Silo;

public sealed class ExportRunTests
{
    [Fact]
    public async Task Changing_the_exports_infers_nothing_and_exported_layer_files_score_their_own_run_perfectly()
    {
        using var bench = new Bench().WithFrames(3);
        string[] Exports() => [.. Directory.GetFiles(bench.Output, "*", SearchOption.AllDirectories).Select(file => Path.GetExtension(file)).Intersect([".nc", ".parquet", ".geojson", ".mat"]).Order()];
        await Icepipe.RunAsync(bench.Run());
        Assert.Equal([".geojson", ".nc"], Exports());

        var run = await Icepipe.RunAsync(bench.Run(more: ["--export", "parquet,opr"]));
        Assert.Equal(new FrameCounts(3, 0, 3, 0), Bench.Counts(run));
        Assert.Equal([".mat", ".parquet"], Exports());

        Directory.Move(bench["out/layer-files"], bench["picked"]);
        var scores = Bench.Report(await Icepipe.RunAsync(bench.Run(more: ["--export", "none", "--labels", bench["picked"]]))).Scores!;
        Assert.Equal((3, new LayerPairs(12, 0, 0)), (scores.Frames, scores.Layers));
        Assert.Equal(0, scores.MaePx!.Value, 0.01);
        Assert.Empty(Exports());

        var training = LabelledListing.Of(new LabelledFolder(bench["in"], bench["picked"]), bench["store"]);
        var examples = new LabelledStore(Locations.OpenStore(bench["store"]), new PreparationSettings());
        Assert.Equal([4, 4, 4], training.Frames.Select(files => examples.Frame(examples.Survey(files[0])).Labels.Layers.Count));
    }

    [Fact]
    public async Task Wrong_formats_and_stakes_are_refused_before_any_work()
    {
        using var bench = new Bench().WithFrames(1);

        var run = await Icepipe.RunAsync(bench.Run(more: ["--export", "kml", "--stakes", bench["absent.csv"], "--stake-radius-km", "0"]));

        Assert.Equal(2, run.ExitCode);
        Assert.All(["not 'kml'", "absent.csv: there is no such file", "--stake-radius-km is 0"], fault => Assert.Contains(fault, run.Error));
        Assert.False(Directory.Exists(bench.Output));
    }
}
