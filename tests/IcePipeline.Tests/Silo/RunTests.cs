using IcePipeline.Contracts;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Tests.Silo;

public sealed class RunTests
{
    [Fact]
    public async Task Bad_files_among_good_ones_are_named_with_their_causes_and_stop_nothing()
    {
        using var bench = new Bench().WithFrames(3);
        bench.Put("Data_20120330_04_004.mat", []);
        bench.Put("Data_20120330_04_005.mat", File.ReadAllBytes(bench["in/Data_20120330_04_001.mat"])[..9000]);
        bench.Put("Data_20120330_04_006.mat", "<html>404 Not Found</html>"u8.ToArray());
        bench.Put("notes.txt", "Flown in fog."u8.ToArray());

        var run = await IcepipeProcess.RunAsync(bench.Run());

        Assert.Equal((3, new FrameCounts(6, 3, 0, 3)), (run.ExitCode, Bench.Counts(run)));
        var report = Bench.Report(run);
        Assert.Equal(["Data_20120330_04_004.mat", "Data_20120330_04_005.mat", "Data_20120330_04_006.mat"], report.Quarantined.Select(file => file.File));
        Assert.Contains("empty", report.Quarantined[0].Cause);
        Assert.Equal(3, report.Quarantined.Select(file => file.Cause).Distinct().Count());
        Assert.Equal("notes.txt", Assert.Single(report.Skipped).File);
        Assert.Equal(3, Assert.Single(report.Transects).Frames);
        Assert.Equal(run.Output, File.ReadAllText(bench["out/report.json"]));
        Assert.DoesNotContain('\r', run.Error.Replace(Environment.NewLine, ""));
    }

    [Fact]
    public async Task A_second_run_computes_nothing_even_after_the_files_moved_and_a_dry_run_foresees_it()
    {
        using var bench = new Bench().WithFrames(3);
        Assert.Equal("infer", await ReportAsync("in"));
        Assert.False(Directory.Exists(bench.Store) || Directory.Exists(bench.Output));

        Assert.Equal(new FrameCounts(3, 3, 0, 0), Bench.Counts(await IcepipeProcess.RunAsync(bench.Run())));
        Assert.Equal(new FrameCounts(3, 0, 3, 0), Bench.Counts(await Icepipe.RunAsync(bench.Run())));
        Directory.Move(bench.Input, bench["moved"]);
        Assert.Equal("reuse", await ReportAsync("moved"));
        Assert.Equal("pick", await ReportAsync("moved", "--threshold", "0.4321"));

        Assert.Equal(new FrameCounts(3, 0, 3, 0), Bench.Counts(await IcepipeProcess.RunAsync(bench.Run("moved", "out2"))));
        Assert.Equal(Bench.Tables(bench.Output), Bench.Tables(bench["out2"]));

        async Task<string?> ReportAsync(string input, params string[] more)
        {
            var step = Assert.Single((await Icepipe.RunAsync(bench.Run(input, more: ["--dry-run", .. more]))).Json.GetProperty("steps").EnumerateArray());
            Assert.Equal(3, step.GetProperty("frames").GetInt32());
            return step.GetProperty("action").GetString();
        }
    }

    [Theory]
    [InlineData("in", "no frames were found")]
    [InlineData("in/Thumbs.db", "Thumbs.db")]
    public async Task An_input_with_no_frames_exits_2_and_writes_no_result(string input, string cause)
    {
        using var bench = new Bench();
        bench.Put("Thumbs.db", [1, 2, 3]);
        bench.Put("Data_20120330_04_001.mat", LabelWriter.Write(new LayerLabels(2, 10, [[3, 4]]), "mat5"));

        var run = await Icepipe.RunAsync(bench.Run(input));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.False(Directory.Exists(bench.Output));
    }

    [Fact]
    public async Task Two_runs_share_a_store_and_give_the_same_tables()
    {
        using var bench = new Bench().WithFrames(12);

        var runs = await Task.WhenAll(IcepipeProcess.RunAsync(bench.Run()), IcepipeProcess.RunAsync(bench.Run(output: "out2")));

        Assert.All(runs.Select(Bench.Counts), frames => Assert.Equal((12, 0), (frames.Computed + frames.Reused, frames.Quarantined)));
        Assert.Equal(Bench.Tables(bench.Output), Bench.Tables(bench["out2"]));
    }

    [Fact]
    public async Task A_detached_run_finishes_after_its_command_has_returned()
    {
        using var bench = new Bench().WithFrames(3);

        var started = await IcepipeProcess.RunAsync(bench.Run(more: "--detach"));
        Assert.Equal(0, started.ExitCode);
        var campaign = started.Json.GetProperty("campaign").GetString()!;
        await Wait.UntilAsync(async () => !(await StatusAsync()).GetProperty("running").GetBoolean());

        // It is over already; this waits until its process has let go of the store.
        await Icepipe.RunAsync("cancel", campaign, "--store", bench.Store);
        Assert.Equal("finished", (await StatusAsync()).GetProperty("phase").GetString());
        Assert.Single(Bench.Tables(bench.Output));

        async Task<System.Text.Json.JsonElement> StatusAsync() => (await Icepipe.RunAsync("status", campaign, "--store", bench.Store, "--json")).Json;
    }
}
