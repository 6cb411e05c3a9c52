using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks;

/// <summary>Campaigns on real silos with an empty folder store, timed from the submission to the report.</summary>
internal static class ScaleBenchmark
{
    public static Verb Scale()
    {
        var sizes = new Option<int[]>("--frames") { Description = "A campaign's size; repeat it for more.", DefaultValueFactory = _ => [50_000, 500_000] };
        var keep = new Option<string?>("--keep") { Description = "A folder in which to leave each campaign's frames, store and result." };
        return new Verb("scale", "Measure orchestration, memory and 'status' on campaigns of tiny frames.", "dotnet run --project tests/IcePipeline.Benchmarks -- scale") { sizes, keep }.Does(async call =>
        {
            var rows = new List<Row>();
            foreach (var size in call.Get(sizes))
            {
                rows.Add(await MeasureAsync(call, new DrawnFrames(size, SegmentFrames: 500, Traces: 4, Bins: 16), "classical", [null], call.Get(keep) is { } kept ? Path.GetFullPath($"{size}", Path.GetFullPath(kept)) : null));
                await call.Notes.WriteLineAsync(rows[^1].ToString());
            }

            return Answer(call, rows);
        });
    }

    public static Verb Silos()
    {
        var (frames, model) = (Options.WithDefault("--frames", 280, "Frames of 1200 x 256."), Options.WithDefault("--model", "default", "The model."));
        return new Verb("silos", "Compare two silos of one core each with one. It needs Linux's taskset.", "dotnet run --project tests/IcePipeline.Benchmarks -- silos") { frames, model }.Does(async call =>
        {
            var drawn = new DrawnFrames(call.Get(frames), SegmentFrames: 20, Traces: 256, Bins: 1200);
            return Answer(call, [await MeasureAsync(call, drawn, call.Get(model), [0]), await MeasureAsync(call, drawn, call.Get(model), [0, 1])]);
        });
    }

    private static int Answer(Invocation call, List<Row> rows) => call.Answer(new { Cores = Environment.ProcessorCount, Runs = rows },
    [
        "| frames | silos | seconds | frames a second | silos' CPU, s | mean load | peak MB | slowest status --store, s | slowest status --cluster, s |",
        "| --- | --- | --- | --- | --- | --- | --- | --- | --- |",
        .. rows.Select(row =>
            $"| {row.Frames:N0} | {row.Silos} | {row.Seconds:F1} | {row.FramesPerSecond:F1} | {row.CpuSeconds:F1} | {row.MeanLoad:F1} | {row.PeakMb:F0} | {row.StoreStatusSeconds:F2} | {row.ClusterStatusSeconds:F2} |"),
    ]);

    /// <param name="cores">For each silo, the one core that it may use, or null for all.</param>
    private static async Task<Row> MeasureAsync(Invocation call, DrawnFrames frames, string model, int?[] cores, string? kept = null)
    {
        var folder = kept ?? Directory.CreateTempSubdirectory("icepipe-benchmark-").FullName;
        var (input, store, silos) = (Path.Combine(folder, "frames"), Path.Combine(folder, "store"), new List<SiloProcess>());
        try
        {
            await call.Notes.WriteLineAsync($"Writing {frames.Count:N0} frames");
            await Task.Run(() => frames.WriteTo(new LocalTree(input)));
            silos.AddRange(cores.Select(core => new SiloProcess(["--store", store, "--root", folder], core is null ? [] : [("OMP_NUM_THREADS", "1")], core)));
            await Task.WhenAll(silos.Select(silo => silo.ReadyAsync()));
            return await FollowAsync(call, new CampaignRequest(input, Path.Combine(folder, "out")) { Model = model }, frames.Count, store, silos);
        }
        finally
        {
            silos.ForEach(silo => silo.Dispose());
            if (kept is null)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private static async Task<Row> FollowAsync(Invocation call, CampaignRequest request, int frames, string store, List<SiloProcess> silos)
    {
        await using var cluster = await ClusterConnection.OpenAsync(silos[0].Gateway, cancellation: call.Cancellation);
        var (cpuBefore, clock, loads, asking) = (silos.Sum(silo => silo.Process.Usage().CpuSeconds), Stopwatch.StartNew(), new List<double>(), new List<(double Store, double Cluster)>());
        var status = await cluster.Client.SubmitAsync(request, call.Cancellation);
        for (var look = 1; status.Running; look++, status = await cluster.Client.GetStatusAsync(status.Campaign, call.Cancellation))
        {
            await Task.Delay(250, call.Cancellation);
            loads.Add(OperatingSystem.IsLinux() ? double.Parse(File.ReadAllText("/proc/loadavg").Split(' ')[0], CultureInfo.InvariantCulture) : 0);
            if (look % 480 == 0)
            {
                await TimeStatusAsync();
                await call.Notes.WriteLineAsync($"{clock.Elapsed.TotalSeconds:F0} s: {status.Frames.Computed:N0} frames, (CPU s, peak MB) {silos[0].Process.Usage()}, status {asking[^1]} s, load {loads[^1]}");
            }
        }

        var (seconds, usage) = (clock.Elapsed.TotalSeconds, silos.ConvertAll(silo => silo.Process.Usage()));
        await TimeStatusAsync();
        return status is { Phase: CampaignPhase.Finished } && status.Frames.Computed == frames
            ? new Row(frames, silos.Count, seconds, usage.Sum(silo => silo.CpuSeconds) - cpuBefore, loads.Average(), usage.Max(silo => silo.PeakMegabytes), asking.Max(time => time.Store), asking.Max(time => time.Cluster))
            : throw new CommandFailedException($"The campaign did not do the work that was to be timed: {status}\n{silos[0].Log}");

        async Task TimeStatusAsync() => asking.Add((await SecondsAsync("--store", store), await SecondsAsync("--cluster", silos[0].Gateway)));

        async Task<double> SecondsAsync(string flag, string value) => (await MeasuredRun.OfAsync(["status", status.Campaign, flag, value], call.Cancellation)).Seconds;
    }

    /// <param name="StoreStatusSeconds">The slowest whole 'icepipe status' process, of one each two minutes and one at the end.</param>
    private sealed record Row(int Frames, int Silos, double Seconds, double CpuSeconds, double MeanLoad, double PeakMb, double StoreStatusSeconds, double ClusterStatusSeconds)
    {
        public double FramesPerSecond => Frames / Seconds;
    }
}
