using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Grains.Frame;
using IcePipeline.Grains.Queue;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Segment;

internal sealed class SegmentGrain(IStore store) : Grain, ISegmentGrain
{
    // Few enough to share a short segment among workers and keep the progress bar moving.
    private const int FramesPerShard = 8;

    private Members? members;
    private SegmentFiles? candidates;
    private ShardSet<Recording>? samples;
    private ShardSet<FileChoice>? selection;
    private FileChoice? choice;
    private ShardSet<FrameOutcome[]>? shards;

    public async Task AddFilesAsync(string id, string root, string[] paths, string[] products, bool selective)
    {
        var index = (int)this.GetPrimaryKeyLong(out var run);
        await store.UpdateAsync<Members>(RunKeys.SegmentFiles(run!, index), known => new(id, root, [.. (known?.Paths ?? []).Union(paths)], products, selective));

        // Its turn may be days away.
        DeactivateOnIdle();
    }

    public async Task<SegmentProgress> AdvanceAsync()
    {
        var index = (int)this.GetPrimaryKeyLong(out var run);
        if (members is null && await store.GetAsync<SegmentOutcome>(RunKeys.SegmentOutcome(run!, index)) is { } outcome)
        {
            DeactivateOnIdle();
            return Progress(outcome.Files.Count, outcome.Files);
        }

        members ??= await store.RequireAsync<Members>(RunKeys.SegmentFiles(run!, index));
        if (choice is null)
        {
            candidates ??= new SegmentFiles(members.Root, members.Paths, members.Products ?? []);
            samples ??= new(run!, $"sample-{index}", SampleHandler.Name, index, [.. candidates.Samples().Select(path => new SampleJob(members.Root, path))]);
            if (samples.Answers.Length > 0 && !await samples.AdvanceAsync(GrainFactory.Queue(), store))
            {
                return Progress(members.Paths.Length, []);
            }

            var whole = candidates.Choose(samples.Answers.OfType<Recording>());
            selection ??= new(run!, $"select-{index}", SelectHandler.Name, index, [new SelectJob(members.Root, whole)]);
            if (members.Selective && !await selection.AdvanceAsync(GrainFactory.Queue(), store))
            {
                return Progress(members.Paths.Length, []);
            }

            choice = selection.Answers[0] ?? whole;
        }

        shards ??= new(run!, $"trace-{index}", TraceHandler.Name, index,
            [.. choice.Frames.Chunk(FramesPerShard).Select(frames => new TraceJob(members.Root, frames))]);

        var done = await shards.AdvanceAsync(GrainFactory.Queue(), store);
        var files = shards.Answers.SelectMany(answer => answer ?? [])
            .Select(file => choice.StartMetres.TryGetValue(file.Path, out var start) ? file with { StartMetres = start } : file)
            .Concat(choice.Skipped).ToList();
        if (done)
        {
            await store.AddAsync(RunKeys.SegmentOutcome(run!, index), new SegmentOutcome(members.Id, files));
            DeactivateOnIdle();
        }

        return Progress(members.Paths.Length, files);
    }

    private static SegmentProgress Progress(int total, IReadOnlyList<FrameOutcome> files)
    {
        var (computed, reused, quarantined) = (Count(Fate.Computed), Count(Fate.Reused), Count(Fate.Quarantined));
        return new SegmentProgress(total, files.Count, new FrameCounts(computed + reused + quarantined, computed, reused, quarantined));

        int Count(Fate fate) => files.Count(file => file.Fate == fate);
    }

    private sealed record Members(string Id, string Root, string[] Paths, string[]? Products, bool Selective);
}
