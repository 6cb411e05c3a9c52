using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Pick;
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
        try
        {
            var stored = await new FrameResults(store, plan, FrameOutcome.ResultIdOf(file.Digest!, tileSide)).ReadInferredAsync(cancellation);
            var (outcome, inferred, traced) = await ComputeAsync(file, earlier, stored, tileSide, cancellation);
            if (traced is not null)
            {
                var results = new FrameResults(store, plan, outcome.ResultId());
                await Task.WhenAll(stored is null ? results.AddAsync(inferred!, cancellation) : Task.CompletedTask, results.AddAsync(traced, cancellation));
                Instruments.CountLookup("infer", reused: stored is not null);
                Instruments.CountLookup("pick", reused: false);
            }

            return outcome;
        }
        catch (FrameFaultException fault)
        {
            return FrameOutcome.Refused(file.Path, fault.Cause);
        }
    }

    /// <summary>All the work that needs much memory. It makes no call to the store, so a slow store keeps no other frame from the cores.</summary>
    private async Task<(FrameOutcome, InferredFrame?, TracedFrame?)> ComputeAsync(
        SourceFile file, IReadOnlyList<FrameOutcome> earlier, InferredFrame? inferred, int? tileSide, CancellationToken cancellation)
    {
        using var room = await device.TakeRoomAsync(file.Length, cancellation);
        var (recording, prepared) = inferred is null
            ? await CatchFrameFaultAsync(threads.RunAsync(() => ReadAndPrepare(file, earlier), startStepTimer, cancellation))
            : (inferred.Outline.Recording, null);
        if (FrameOutcome.IfDuplicate(file.Path, recording, earlier) is { } duplicate)
        {
            return (duplicate with { Recording = recording }, null, null);
        }

        var fate = inferred is null ? Fate.Computed : Fate.Reused;
        if (inferred is null)
        {
            (inferred, tileSide) = await InferAsync(prepared!, cancellation);
        }

        var traced = await StageAsync("pick", () => plan.Method.Tracing.Pick(inferred, plan.Picking), cancellation);
        return (new FrameOutcome(file.Path, fate, file.Digest, recording, TileSide: tileSide), inferred, traced);
    }

    private async Task<(InferredFrame, int? TileSide)> InferAsync(CroppedFrame cropped, CancellationToken cancellation)
    {
        var (frame, crop, picture) = cropped;
        var (maps, tileSide) = await CatchFrameFaultAsync(device.DetectAsync(plan, picture, threads, startStepTimer, cancellation));
        var outline = tileSide is null ? frame.Outline : frame.Outline with
        {
            Warnings = [.. frame.Outline.Warnings, $"The device ran out of memory, so tiles of {tileSide} pixels were used; the last digits may differ from another run's."],
        };
        return (await StageAsync("thin", () => plan.Method.Tracing.Thin(frame with { Outline = outline }, Array.ConvertAll(maps, crop.Restore)), cancellation), tileSide);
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
    private (Recording, CroppedFrame?) ReadAndPrepare(SourceFile file, IReadOnlyList<FrameOutcome> earlier)
    {
        var echogram = Instruments.TimeStage("read", () => FrameReader.Read(file.Path, file.TakeBytes()));
        var wanted = FrameOutcome.IfDuplicate(file.Path, echogram.Recording, earlier) is null;
        return (echogram.Recording, wanted ? Instruments.TimeStage("prepare", () => Crop(plan.Method.Tracing.Prepare(echogram, plan.Preparation))) : null);
    }

    private CroppedFrame Crop(PreparedFrame frame)
    {
        // The classical filter, which has no engine, measures the noise in the whole picture.
        var crop = plan.Engine is null ? RowCrop.Whole(frame.Picture) : plan.Method.Tracing.Crop(frame.Picture);
        return new CroppedFrame(frame, crop, crop.Apply(frame.Picture));
    }

    private sealed record CroppedFrame(PreparedFrame Frame, RowCrop Crop, Raster Picture);

    private sealed class FrameFaultException(UnusableInputException cause) : Exception(cause.Message, cause)
    {
        public UnusableInputException Cause { get; } = cause;
    }
}
