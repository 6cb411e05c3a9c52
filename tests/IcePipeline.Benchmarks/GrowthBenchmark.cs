using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Commands;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks;

/// <summary>What whole icepipe processes cost at a usual size and at ten times that, and what a refusal costs.</summary>
internal static class GrowthBenchmark
{
    // 5 km a frame and 250 km a transect, at the drawn 14.5 m a trace.
    private const int Traces = 345, Bins = 1200, TransectFrames = 50;

    // The archives' frames have more traces to a kilometre, and are tens of megabytes.
    private const int ArchiveTraces = 2000, ArchiveBins = 2500;

    public static Verb Create()
    {
        var refused = Options.WithDefault("--refused", "tests/fixtures/limits", "A folder of files that must be refused.");
        return new Verb("growth", "Measure time and memory at ten times the usual frame and transect, and those of refusals.", "dotnet run --project tests/IcePipeline.Benchmarks -- growth") { refused }.Does(async call =>
        {
            var rows = new List<Row>();
            async Task AddAsync(string what, int exitCode, params string[] args)
            {
                rows.Add(await MeasureAsync(what, exitCode, args, call.Cancellation));
                await call.Notes.WriteLineAsync(rows[^1].ToString());
            }

            foreach (var file in Directory.GetFiles(call.Get(refused)).Where(file => !file.EndsWith(".py", StringComparison.Ordinal)).Order(StringComparer.Ordinal))
            {
                await AddAsync($"refuse {Path.GetFileName(file)}", 2, "inspect", file);
            }

            foreach (var (traces, bins) in new[] { (4, 16), (ArchiveTraces, ArchiveBins), (10 * ArchiveTraces, ArchiveBins) })
            {
                await WithFramesAsync(new DrawnFrames(1, 1, traces, bins), async folder =>
                {
                    var file = Directory.GetFiles(folder, "*.mat", SearchOption.AllDirectories)[0];
                    var frame = FrameReader.Read(file, await File.ReadAllBytesAsync(file, call.Cancellation));
                    foreach (var format in FrameWriter.Formats)
                    {
                        await File.WriteAllBytesAsync(file, FrameWriter.Write(frame, format), call.Cancellation);
                        await AddAsync($"read {format}, {traces:N0} × {bins:N0}", 0, "inspect", file);
                    }
                });
            }

            // A network sees one frame at a time, and its cost would hide that of joining them.
            (string Model, int Count, int Traces, int Bins)[] runs =
            [
                ("default", 1, 16, 64), ("default", 1, Traces, Bins), ("default", 1, 10 * Traces, Bins),
                ("classical", 1, 16, 64), ("classical", TransectFrames, Traces, Bins), ("classical", 10 * TransectFrames, Traces, Bins),
            ];
            foreach (var (model, count, traces, bins) in runs)
            {
                // From further north the longest flight would pass the pole.
                await WithFramesAsync(new DrawnFrames(count, count, traces, bins, FirstLatitude: 60), folder => AddAsync(
                    $"run {model}, {count} of {traces:N0} × {bins:N0}", 0,
                    "run", Path.Combine(folder, "frames"), "--out", Path.Combine(folder, "out"), "--store", Path.Combine(folder, "store"), "--model", model, "--transect-km", "10000"));
            }

            return call.Answer(new { Cores = Environment.ProcessorCount, Runs = rows },
                ["| what | CPU, s | peak MB |", "| --- | --- | --- |", .. rows.Select(row => $"| {row.What} | {row.CpuSeconds:F2} | {row.PeakMb:F0} |")]);
        });
    }

    private static async Task WithFramesAsync(DrawnFrames frames, Func<string, Task> use)
    {
        using var scratch = new ScratchFolder();
        var folder = scratch.Path;
        frames.WriteTo(new LocalTree(Path.Combine(folder, "frames")));
        await use(folder);
    }

    private static async Task<Row> MeasureAsync(string what, int exitCode, string[] args, CancellationToken cancellation)
    {
        // With no supervisor, the one process does all the work.
        using var child = Child.Icepipe(args, ("ICEPIPE_RESTARTS", "0"));
        var row = new Row(what, 0, 0);
        try
        {
            while (!child.HasExited)
            {
                var (seconds, megabytes) = child.Usage();
                row = new Row(what, seconds, Math.Max(row.PeakMb, megabytes));
                await Task.Delay(10, cancellation);
            }
        }
        catch (Exception fault) when (fault is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just exited.
        }

        return await child.EndAsync() == exitCode ? row : throw new CommandFailedException($"{what} did not exit with {exitCode}:\n{child.Log}");
    }

    /// <summary>Both figures are last read within 10 ms of the exit.</summary>
    private sealed record Row(string What, double CpuSeconds, double PeakMb);
}
