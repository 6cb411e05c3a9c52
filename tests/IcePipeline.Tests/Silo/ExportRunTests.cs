using IcePipeline.Contracts;

namespace IcePipeline.Tests.Silo;

public sealed class ExportRunTests
{
    [Fact]
    public async Task Changing_the_exports_infers_nothing_and_untouched_layer_files_cannot_score_their_own_run()
    {
        using var bench = new Bench().WithFrames(3);
        string[] Exports() =>
        [
            .. Directory.GetDirectories(bench.Output).SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
                .Select(file => Path.GetExtension(file)).Intersect([".nc", ".parquet", ".geojson", ".mat"]).Order(),
        ];
        await Icepipe.RunAsync(bench.Run());
        Assert.Equal([".geojson", ".nc"], Exports());

        var run = await Icepipe.RunAsync(bench.Run(more: ["--export", "parquet,opr"]));
        Assert.Equal(new FrameCounts(3, 0, 3, 0), Bench.Counts(run));
        Assert.Equal([".mat", ".parquet"], Exports());

        Directory.Move(bench["out/layer-files"], bench["picked"]);
        var scored = await Icepipe.RunAsync(bench.Run(more: ["--export", "none", "--labels", bench["picked"]]));
        Assert.Contains("nobody has changed or checked any of them", scored.Output + scored.Error);
        Assert.Equal(0, Bench.Report(scored).Scores?.Frames ?? 0);
        Assert.Empty(Exports());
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
