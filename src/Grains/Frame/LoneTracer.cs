using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Grains.Frame;

/// <summary>A line from the child: with neither value, that it now begins the frame.</summary>
/// <param name="Failure">What went wrong that is not the frame's fault.</param>
/// <param name="Passing">Whether that can be waited out.</param>
internal sealed record LoneNews(FrameOutcome? Outcome = null, string? Failure = null, bool Passing = false);

/// <summary>The child's side of <see cref="Isolation"/>: a job a line in, news a line out, both as ASCII JSON.</summary>
internal static class LoneTracer
{
    /// <summary>Returns as soon as the input ends, even in mid-frame: the parent is then gone.</summary>
    public static async Task ServeAsync(IStore store, TextReader input, TextWriter output, CancellationToken cancellation)
    {
        using var threads = new WorkThreads("frame", 1);
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var devices = new Dictionary<string, Device>();
        var next = NextLineAsync();
        while (await next is { } line)
        {
            var job = JsonSerializer.Deserialize<FrameJob>(line)!;
            next = NextLineAsync();
            var device = devices.GetValueOrDefault(job.Device) ?? (devices[job.Device] = new Device(job.Device, store));
            try
            {
                await device.LoadAsync(job.Plan.ModelDigest, gone.Token);
                Tell(new LoneNews());
                Tell(new LoneNews(await TraceAsync(new FrameSteps(store, threads, device, job.Plan), job, gone.Token)));
            }
            catch (Exception fault) when (fault is not (OutOfMemoryException or OperationCanceledException))
            {
                Tell(new LoneNews(Failure: Faults.Describe(fault), Passing: fault is OutageException || Faults.IsFullDisk(fault)));
            }
        }

        void Tell(LoneNews news)
        {
            output.WriteLine(JsonSerializer.Serialize(news));
            output.Flush();
        }

        // The console's reader blocks even when asked not to.
        Task<string?> NextLineAsync() => Task.Run(async () =>
        {
            var line = input.ReadLine();
            await (line is null ? gone.CancelAsync() : Task.CompletedTask);
            return line;
        }).WaitAsync(cancellation);
    }

    private static async Task<FrameOutcome> TraceAsync(FrameSteps steps, FrameJob job, CancellationToken cancellation)
    {
        SourceFile file;
        try
        {
            file = new SourceFile(Locations.OpenTree(job.Root), job.Path);
            file.Load();
        }
        catch (UnusableInputException fault)
        {
            return FrameOutcome.Refused(job.Path, fault);
        }

        return await steps.TraceAsync(file, job.Earlier, job.TileSide, cancellation);
    }
}
