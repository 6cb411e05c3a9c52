using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Segment;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Grains.Aggregator;

internal sealed record AssembleJob(int Segment);

/// <param name="Unjoined">By path, frames that were traced but could not be joined, and why.</param>
internal sealed record AssembledSegment(List<TransectSummary> Transects, Dictionary<string, string> Unjoined)
{
    public List<ResultPart> Parts { get; init; } = [];

    /// <summary>By transect id, where its files wait until they are published.</summary>
    public IEnumerable<KeyValuePair<string, string>> Stages() =>
        Transects.Join(Parts, transect => transect.Segment, part => part.Name, (transect, part) => KeyValuePair.Create(transect.Id, part.Stage));
}

/// <summary>Joins one segment's frames into transects and stages their files, unless the result folder has those very files.</summary>
internal sealed class AssembleHandler(IStore store, WorkThreads threads, TimeProvider time) : IShardHandler, IDisposable
{
    public const string Name = "assemble";

    // Each holds a transect in memory, and a thread that frames could use.
    private readonly MemoryBudget inHand = new(Math.Max(1, PipelineServices.ThreadCount / 2));

    private readonly RunCache<DensityField> densitiesOfRun = new(time);

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var (plan, folder) = (await RunScores.FinalPlanAsync(store, work.Setup, cancellation), Locations.OpenTree(work.Setup.Request.Output));
        var outcome = await store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(work.Setup.Run, work.Job<AssembleJob>().Segment), cancellation);
        var answer = new AssembledSegment([], []);
        using var place = await inHand.TakeAsync(1, cancellation);
        var densities = await threads.RunAsync(() => densitiesOfRun.Get(work.Setup.Run, () => FirnPlanner.Field(work.Setup.Request.Firn, plan.Firn, [])), cancellation);
        var root = new InputWalk(work.Setup.Request, store.Location).Root;
        foreach (var (id, frames) in Recordings.Divide(outcome.Id, [.. outcome.Files.Where(file => file.IsTraced())]))
        {
            try
            {
                var written = await WriteAsync(id, root, frames, plan, densities, folder, cancellation);
                answer.Transects.AddRange(written.Transects);
                answer.Parts.Add(written.Part);
            }
            catch (Exception fault) when (IsOutOfMemory(fault))
            {
                throw new RunFailedException(
                    $"The machine ran out of memory while joining the frames of {id}. Give it more memory, or choose a shorter --transect-km.");
            }
            catch (Exception fault) when (!Faults.IsOfSurroundings(fault) && fault is not OperationCanceledException)
            {
                // One strange segment must not stop an archive.
                foreach (var frame in frames)
                {
                    answer.Unjoined[frame.Path] = $"the program failed to join the frames of {id} ({fault.GetType().Name}: {fault.Message})";
                }
            }
        }

        return answer;
    }

    public void Dispose() => inHand.Dispose();

    private static bool IsOutOfMemory(Exception? fault) => fault is OutOfMemoryException || (fault is not null && IsOutOfMemory(fault.InnerException));

    private async Task<Written> WriteAsync(
        string id, string root, IReadOnlyList<FrameOutcome> frames, Plan plan, DensityField densities, IFileTree folder, CancellationToken cancellation)
    {
        var named = frames.Select(frame => (Name: FrameName.Parse($"{root}/{frame.Path}"), Digest: frame.Digest!, Result: frame.ResultId(), frame.StartMetres)).ToList();
        var identities = named.Select(frame => new { frame.Name.Id, frame.Name.Number, frame.Name.Season, frame.Name.Radar, frame.Name.Waveform, frame.Result, frame.StartMetres });
        var digest = Digests.OfValues(id, identities, plan, ProgramVersion.Text, ProgramVersion.Build);
        var (key, stage) = (Digests.Key("assembled", digest), digest[..32]);

        var written = await store.GetAsync<Written>(key, cancellation);
        var reused = written is not null && await threads.RunAsync(() => Publication.IsReady(folder, written.Part), cancellation);
        Instruments.CountLookup(Name, reused);
        if (!reused)
        {
            var staged = new ResultFolder(new StagedTree(folder, stage));
            var (transects, files) = await threads.RunAsync(() => Assemble(id, named, plan, densities, staged, cancellation), cancellation);
            written = new Written(transects, new ResultPart(id, stage, [.. frames.Select(frame => ResultFrame.Of(root, frame))], files));
            await store.PutAsync(key, written, cancellation);
        }

        return written!;
    }

    // Frames are fetched as the assembler asks for them, so a segment of any length takes the memory of one transect.
    private (List<TransectSummary>, List<WrittenFile>) Assemble(
        string id, IEnumerable<(FrameName Name, string Digest, string Result, double? StartMetres)> frames,
        Plan plan, DensityField densities, ResultFolder folder, CancellationToken cancellation)
    {
        using var timing = Instruments.TimeStage(Name);
        var traced = ReadAhead.Of(frames, async frame =>
        {
            cancellation.ThrowIfCancellationRequested();
            var result = await new FrameResults(store, plan, frame.Result).ReadTracedAsync(cancellation);
            return SegmentFrame.Of(frame.Name, frame.Digest, result) with { StartMetres = frame.StartMetres };
        });

        var (writer, transects) = (new SegmentWriter(folder, plan), new List<TransectSummary>());
        foreach (var transect in plan.Method.Results.Assemble(id, traced, plan.Transects, plan.Firn, densities))
        {
            cancellation.ThrowIfCancellationRequested();
            using var span = Instruments.Span("transect")?.SetTag("icepipe.segment", id);
            transects.Add(writer.Write(transect));
            span?.SetTag("icepipe.transect", transects[^1].Id);
        }

        return (transects, writer.Finish());
    }

    private sealed record Written(List<TransectSummary> Transects, ResultPart Part);
}
