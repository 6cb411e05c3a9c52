using System.Diagnostics;
using System.Text.Json.Serialization;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks;

/// <summary>Three silos, each a cluster with a store of its own, take turns at the same campaigns, so that all meet much the same machine.</summary>
internal static class TelemetryBenchmark
{
    public static Verb Create()
    {
        var (frames, rounds) = (Options.WithDefault("--frames", 20, "Frames of 1200 x 256 in a round."), Options.WithDefault("--rounds", 10, "Rounds that count, after two of warming up."));
        var model = Options.WithDefault("--model", "default", "The model.");
        return new Verb("telemetry", "Measure what telemetry costs, with a collector and with a dead one.", "dotnet run --project tests/IcePipeline.Benchmarks -- telemetry") { frames, rounds, model }.Does(async call =>
        {
            using var scratch = new ScratchFolder();
            var folder = scratch.Path;
            var rows = await MeasureAsync(call, folder, call.Get(frames), call.Get(rounds), call.Get(model));
            return call.Answer(new { Frames = call.Get(frames) * call.Get(rounds), Runs = rows },
            [
                "| telemetry | seconds | against off | the silo's CPU seconds | against off | seconds to exit |",
                "| --- | --- | --- | --- | --- | --- |",
                .. rows.Select(row =>
                    $"| {row.Name} | {row.Seconds:F1} | {row.Seconds / rows[0].Seconds - 1:+0.0%;-0.0%} | {row.CpuSeconds:F1} | {row.CpuSeconds / rows[0].CpuSeconds - 1:+0.0%;-0.0%} | {row.ExitSeconds:F1} |"),
            ]);
        });
    }

    private static async Task<Row[]> MeasureAsync(Invocation call, string folder, int frames, int rounds, string model)
    {
        const int warmUps = 2;
        new DrawnFrames(frames * (warmUps + rounds), SegmentFrames: frames, Traces: 256, Bins: 1200).WriteTo(new LocalTree($"{folder}/frames"));
        var inputs = Directory.GetDirectories($"{folder}/frames");
        using OtlpSink live = new(), dead = new() { Silent = true };
        (string, string)[] everything = [("OTEL_METRIC_EXPORT_INTERVAL", "15000"), ("ICEPIPE_LOG_FORMAT", "json")];
        SiloProcess Start(string name, (string, string)[] variables) => new(["--store", $"{folder}/{name}", "--root", folder, "--lease-seconds", "120"], variables);
        using SiloProcess off = Start("off", [("OTEL_SDK_DISABLED", "true"), ("ICEPIPE_LOG", "none")]), on = Start("on", [.. live.Variables, .. everything]), unheard = Start("dead", [.. dead.Variables, .. everything]);
        Row[] rows = [new("off", off), new("all on, and scraped each round", on), new("all on, to a collector that never answers", unheard)];
        await Task.WhenAll(rows.Select(row => row.Silo.ReadyAsync()));
        foreach (var (round, input) in inputs.Index())
        {
            foreach (var row in rows[(round % rows.Length)..].Concat(rows[..(round % rows.Length)]))
            {
                var (seconds, cpuSeconds) = await TimeAsync(row.Silo, new CampaignRequest(input, $"{folder}/out-{row.Silo.GatewayPort}-{round}") { Model = model }, frames, scrape: row.Silo == on, call.Cancellation);
                row.Seconds += round < warmUps ? 0 : seconds;
                row.CpuSeconds += round < warmUps ? 0 : cpuSeconds;
                await call.Notes.WriteLineAsync($"round {round + 1 - warmUps}, {row.Name}: {seconds:F2} s, {cpuSeconds:F2} CPU s");
            }
        }

        foreach (var row in rows)
        {
            var clock = Stopwatch.StartNew();
            await row.Silo.Process.SignalAsync("TERM");
            await row.Silo.Process.EndAsync();
            row.ExitSeconds = clock.Elapsed.TotalSeconds;
        }

        return live.Spans().Count(span => span.Name == "infer") == frames * inputs.Length ? rows : throw new CommandFailedException("The collector did not get every frame's spans, so their cost was not measured.");
    }

    private static async Task<(double Seconds, double CpuSeconds)> TimeAsync(SiloProcess silo, CampaignRequest request, int frames, bool scrape, CancellationToken cancellation)
    {
        await using var cluster = await ClusterConnection.OpenAsync(silo.Gateway, cancellation: cancellation);
        var cpuBefore = silo.Process.Usage().CpuSeconds;
        var campaign = (await cluster.Client.SubmitAsync(request, cancellation)).Campaign;
        var status = await cluster.Client.FollowAsync(campaign, cancellation).LastAsync(cancellation);
        await (scrape ? silo.ScrapeAsync() : Task.CompletedTask);
        return status is { Phase: CampaignPhase.Finished } && status.Frames.Computed == frames
            ? ((status.Updated - status.Started).TotalSeconds, silo.Process.Usage().CpuSeconds - cpuBefore)
            : throw new CommandFailedException($"The campaign did not do the work that was to be timed: {status}\n{silo.Log}");
    }

    private sealed record Row(string Name, [property: JsonIgnore] SiloProcess Silo)
    {
        public double Seconds { get; set; }

        public double CpuSeconds { get; set; }

        public double ExitSeconds { get; set; }
    }
}
