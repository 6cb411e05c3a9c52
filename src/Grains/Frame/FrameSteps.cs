using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Frame;

/// <summary>Takes one frame from its bytes to stored layers, doing only the stages that the store lacks.</summary>
/// <param name="startStepTimer">Called when a thread begins a step.</param>
internal sealed class FrameSteps(IStore store, WorkThreads threads, Device device, Plan plan, Func<IDisposable>? startStepTimer = null)
{
    /// <param name="earlier">What became of the files before it that have the same frame's name.</param>
    /// <param name="tileSide">That of the frame's receipt.</param>
    /// <exception cref="OutOfMemoryException">Other frames may have taken the memory, so this does not quarantine the frame.</exception>
    public async Task<FrameOutcome> TraceAsync(SourceFile file, IReadOnlyList<FrameOutcome> earlier, int? tileSide, CancellationToken cancellation)
    {
        var results = new FrameResults(store, plan, FrameOutcome.ResultIdOf(file.Digest!, tileSide));
        var inferred = await results.ReadInferredAsync(cancellation);
        var fate = inferred is null ? Fate.Computed : Fate.Reused;
        try
        {
            PreparedFrame? prepared = null;
            var recording = inferred?.Outline.Recording;
            if (recording is null)
            {
                (recording, prepared) = await CatchFrameFaultAsync(threads.RunAsync(() => ReadAndPrepare(file, earlier), startStepTimer, cancellation));
            }

            if (FrameOutcome.IfDuplicate(file.Path, recording, earlier) is { } duplicate)
            {
                return duplicate with { Recording = recording };
            }

            if (inferred is null)
            {
                (var maps, tileSide) = await CatchFrameFaultAsync(device.DetectAsync(plan, prepared!.Picture, threads, startStepTimer, cancellation));
                results = new FrameResults(store, plan, FrameOutcome.ResultIdOf(file.Digest!, tileSide));
                var outline = tileSide is null ? prepared.Outline : prepared.Outline with
                {
                    Warnings = [.. prepared.Outline.Warnings, $"The device ran out of memory, so tiles of {tileSide} pixels were used; the last digits may differ from another run's."],
                };
                inferred = await StageAsync("thin", () => plan.Method.Tracing.Thin(prepared with { Outline = outline }, maps), cancellation);
                await results.AddAsync(inferred, cancellation);
            }

            await results.AddAsync(await StageAsync("pick", () => plan.Method.Tracing.Pick(inferred, plan.Picking), cancellation), cancellation);
            Instruments.CountLookup("infer", reused: fate == Fate.Reused);
            Instruments.CountLookup("pick", reused: false);
            return new FrameOutcome(file.Path, fate, file.Digest, recording, TileSide: tileSide);
        }
        catch (FrameFaultException fault)
        {
            return FrameOutcome.Refused(file.Path, fault.Cause);
        }
    }

    // An exception from a step quarantines the frame, unless it comes from the store, the model or the device.
    private static async Task<T> CatchFrameFaultAsync<T>(Task<T> step)
    {
        try
        {
            return await step;
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or OutOfMemoryException or RunFailedException or OutageException or DeviceFailedException))
        {
            throw new FrameFaultException(fault as UnusableInputException ?? new($"the program failed on it ({fault.GetType().Name}: {fault.Message})", fault));
        }
    }

    private Task<T> StageAsync<T>(string stage, Func<T> compute, CancellationToken cancellation) =>
        CatchFrameFaultAsync(threads.RunAsync(() => Instruments.TimeStage(stage, compute), startStepTimer, cancellation));

    // One step, so that the echogram, by far the largest thing, never waits in a queue.
    private (Recording, PreparedFrame?) ReadAndPrepare(SourceFile file, IReadOnlyList<FrameOutcome> earlier)
    {
        var echogram = Instruments.TimeStage("read", () => FrameReader.Read(file.Path, file.TakeBytes()));
        var wanted = FrameOutcome.IfDuplicate(file.Path, echogram.Recording, earlier) is null;
        return (echogram.Recording, wanted ? Instruments.TimeStage("prepare", () => plan.Method.Tracing.Prepare(echogram, plan.Preparation)) : null);
    }

    private sealed class FrameFaultException(UnusableInputException cause) : Exception(cause.Message, cause)
    {
        public UnusableInputException Cause { get; } = cause;
    }
}
