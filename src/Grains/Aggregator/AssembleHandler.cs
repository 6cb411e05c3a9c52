using IcePipeline.Campaigns.Corrections;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Segment;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Aggregator;

/// <param name="WithNeighbours">False for the first assembly, before it is known which flights meet.</param>
internal sealed record AssembleJob(int Segment, bool WithNeighbours = false);

/// <param name="Unjoined">By path, frames that were traced but could not be joined, and why.</param>
internal sealed record AssembledSegment(List<TransectSummary> Transects, Dictionary<string, string> Unjoined)
{
    public List<ResultPart> Parts { get; init; } = [];

    public List<CorrectionHit> Hits { get; init; } = [];

    public List<FlownTrack> Tracks { get; init; } = [];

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
    private readonly RunCache<RunCorrections> correctionsOfRun = new(time);

    public string Kind => Name;

    /// <summary>A run that an earlier version began has none.</summary>
    public static async Task<RunCorrections> ReadCorrectionsAsync(IStore store, string run) => await store.GetAsync<RunCorrections>(RunKeys.Corrections(run)) ?? new([], []);

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var (plan, folder) = (await RunScores.FinalPlanAsync(store, work.Setup, cancellation), Locations.OpenTree(work.Setup.Request.Output));
        var (run, job) = (work.Setup.Run, work.Job<AssembleJob>());
        var outcome = await store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(run, job.Segment), cancellation);
        var near = job.WithNeighbours ? await store.RequireAsync<Neighbourhood>(RunKeys.Neighbourhood(run, job.Segment), cancellation) : null;
        var answer = new AssembledSegment([], []);
        using var place = await inHand.TakeAsync(1, cancellation);
        var densities = await threads.RunAsync(() => densitiesOfRun.Get(work.Setup.Run, () => FirnPlanner.Field(work.Setup.Request.Firn, plan.Firn, [])), cancellation);
        var corrections = await threads.RunAsync(() => correctionsOfRun.Get(run, () => ReadCorrectionsAsync(store, run).GetAwaiter().GetResult()), cancellation);
        var root = new InputWalk(work.Setup.Request, store.Location).Root;
        foreach (var (id, frames) in Recordings.Divide(outcome.Id, [.. outcome.Files.Where(file => file.IsTraced())]))
        {
            try
            {
                var assembly = new SegmentAssembly(store, folder, plan, id, root, frames, corrections);
                var written = await threads.RunAsync(() => assembly.Write(densities, near?.Flights.GetValueOrDefault(id), cancellation), cancellation);
                answer.Transects.AddRange(written.Transects);
                answer.Parts.Add(written.Part);
                answer.Hits.AddRange(written.Hits);
                answer.Tracks.AddRange(written.Track is null ? [] : [written.Track]);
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

        if (job.WithNeighbours)
        {
            // The report reads each segment's first answer, so the second takes its place.
            await store.PutAsync(AggregatorGrain.AssemblyKey(run, job.Segment), answer, cancellation);
        }

        return answer;
    }

    public void Dispose() => inHand.Dispose();

    private static bool IsOutOfMemory(Exception? fault) => fault is OutOfMemoryException || (fault is not null && IsOutOfMemory(fault.InnerException));
}
