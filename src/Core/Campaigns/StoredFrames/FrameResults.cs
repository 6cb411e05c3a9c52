using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.StoredFrames;

/// <summary>What a store holds for one frame's bytes under one plan. Each stage is keyed by its own inputs, and written once.</summary>
internal sealed class FrameResults(IStore store, Plan plan, string frameDigest)
{
    private readonly string inferredKey = Digests.Key("inferred", plan.InferenceDigest(frameDigest));
    private readonly string pickedKey = Digests.Key("picked", plan.PickingDigest(frameDigest));

    public string[] Keys => [inferredKey, pickedKey];

    public Task<bool> IsInferredAsync(CancellationToken cancellation) => store.ContainsAsync(inferredKey, cancellation);

    public async Task<bool> IsTracedAsync(CancellationToken cancellation) =>
        await Task.WhenAll(store.ContainsAsync(pickedKey, cancellation), IsInferredAsync(cancellation)) is [true, true];

    public async Task<InferredFrame?> ReadInferredAsync(CancellationToken cancellation) =>
        await store.ReadAsync(inferredKey, cancellation) is { } entry ? ResultCoding.DecodeInferred(entry.Bytes) : null;

    public async Task<InferredFrame> RequireInferredAsync(CancellationToken cancellation) => await ReadInferredAsync(cancellation) ?? throw store.Lost(inferredKey);

    public async Task<TracedFrame> ReadTracedAsync(CancellationToken cancellation)
    {
        var (inferred, picked) = (RequireInferredAsync(cancellation), store.ReadAsync(pickedKey, cancellation));
        await Task.WhenAll(inferred, picked);
        return new TracedFrame((await inferred).Outline, ResultCoding.DecodeLayers((await picked ?? throw store.Lost(pickedKey)).Bytes));
    }

    public Task AddAsync(InferredFrame frame, CancellationToken cancellation) => store.CreateAsync(inferredKey, ResultCoding.Encode(frame), cancellation);

    public Task AddAsync(TracedFrame frame, CancellationToken cancellation) => store.CreateAsync(pickedKey, ResultCoding.Encode(frame.Layers), cancellation);
}
