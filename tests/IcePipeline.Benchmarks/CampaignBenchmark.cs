using System.CommandLine;
using System.Text.Json;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks;

/// <summary>Speed from file to result, start-up included, and peak memory, at N and at 10 N simulated frames. Each size has an empty store.</summary>
internal static class CampaignBenchmark
{
    public static Verb Create()
    {
        var frames = new Option<int>("--frames") { Description = "N.", DefaultValueFactory = _ => 70 };
        var segmentFrames = new Option<int>("--segment-frames") { Description = "Frames in a segment; 70 are about 250 km.", DefaultValueFactory = _ => 70 };
        var bins = new Option<int>("--bins") { Description = "A frame's height.", DefaultValueFactory = _ => 1200 };
        var traces = new Option<int>("--traces") { Description = "A frame's width.", DefaultValueFactory = _ => 256 };
        var format = new Option<string>("--format") { Description = "The frames' format.", DefaultValueFactory = _ => "mat5" };
        return new Verb("campaign", "Time 'icepipe run' on N and on 10 N simulated frames.", "dotnet run --project tests/IcePipeline.Benchmarks -- campaign")
        {
            frames, segmentFrames, bins, traces, format, RunCommand.ModelOption,
        }.Does(async call =>
        {
            var settings = new SimulationSettings(call.Get(frames), Format: call.Get(format))
            {
                SegmentFrames = call.Get(segmentFrames),
                Bins = call.Get(bins),
                Traces = call.Get(traces),
                Zone = SnowZone.Dry,
            };
            Row[] rows = [await MeasureAsync(call, settings), await MeasureAsync(call, settings with { Frames = 10 * settings.Frames })];
            return call.Answer(new { Model = call.Get(RunCommand.ModelOption), Cores = Environment.ProcessorCount, settings.Bins, settings.Traces, Runs = rows },
            [
                $"Simulated {settings.Format} frames of {settings.Bins} x {settings.Traces}, model {call.Get(RunCommand.ModelOption)}, {Environment.ProcessorCount} cores",
                "| frames | layers a transect | seconds | frames a second | peak MB | second run, s | status, s |",
                "| --- | --- | --- | --- | --- | --- | --- |",
                .. rows.Select(row =>
                    $"| {row.Frames} | {row.MeanLayers:F0} | {row.Seconds:F1} | {row.FramesPerSecond:F1} | {row.PeakMb:F0} | {row.RerunSeconds:F1} | {row.StatusSeconds:F2} |"),
            ]);
        });
    }

    private static async Task<Row> MeasureAsync(Invocation call, SimulationSettings settings)
    {
        using var scratch = new ScratchFolder();
        var folder = scratch.Path;
        await call.Notes.WriteLineAsync($"Simulating {settings.Frames} frames");
        await Task.Run(() => SimulatedCampaign.Write(folder, settings, null, call.Cancellation));
        var (output, store) = (Path.Combine(folder, "out"), Path.Combine(folder, "store"));
        string[] run = ["run", Path.Combine(folder, "frames"), "--out", output, "--store", store, "--model", call.Get(RunCommand.ModelOption), "--json"];
        var first = await MeasuredRun.OfAsync(run, call.Cancellation);
        var second = await MeasuredRun.OfAsync(run, call.Cancellation);
        var status = await MeasuredRun.OfAsync(["status", output, "--store", store], call.Cancellation);

        var (report, again) = (Report(first), Report(second));
        return report.Frames.Computed == settings.Frames && again.Frames.Reused == settings.Frames
            ? new Row(settings.Frames, report.Transects.Average(transect => transect.Layers), first.Seconds, first.PeakMegabytes, second.Seconds, status.Seconds)
            : throw new CommandFailedException($"The runs did not do the work that was to be timed: {report.Frames}, then {again.Frames}.");
    }

    private static CampaignReport Report(MeasuredRun run) => JsonSerializer.Deserialize<CampaignReport>(run.Output, Json.Options)!;

    private sealed record Row(int Frames, double MeanLayers, double Seconds, double PeakMb, double RerunSeconds, double StatusSeconds)
    {
        public double FramesPerSecond => Frames / Seconds;
    }
}
