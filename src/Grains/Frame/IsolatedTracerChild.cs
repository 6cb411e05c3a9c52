using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Frame;

/// <summary>A line from the child. With neither an outcome nor a failure, it says that the child now begins the frame.</summary>
/// <param name="Failure">What went wrong that is not the frame's fault.</param>
internal sealed record ChildMessage(FrameOutcome? Outcome = null, string? Failure = null, bool IsOutage = false, bool DeviceFailed = false)
{
    public Exception ToException() => DeviceFailed ? new DeviceFailedException(Failure!) : IsOutage ? new OutageException(Failure!) : new RunFailedException(Failure!);
}

/// <summary>The child's side of <see cref="IsolatedTracer"/>: it reads jobs and writes messages, each a line of ASCII JSON.</summary>
internal static class IsolatedTracerChild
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
                await device.SelfTestAsync(job.Plan, gone.Token);
                Send(new ChildMessage());
                Send(new ChildMessage(await TraceAsync(new FrameSteps(store, threads, device, job.Plan), job, gone.Token)));
            }
            catch (Exception fault) when (fault is not (OutOfMemoryException or OperationCanceledException))
            {
                Send(new ChildMessage(null, Faults.Describe(fault), fault is OutageException || Faults.IsFullDisk(fault), fault is DeviceFailedException));
            }
        }

        void Send(ChildMessage message)
        {
            output.WriteLine(JsonSerializer.Serialize(message));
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
