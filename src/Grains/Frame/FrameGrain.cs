using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage;
using Orleans.Placement;

namespace IcePipeline.Grains.Frame;

/// <summary>It keeps nothing but its receipt in the store, and leaves memory as soon as its frame is settled.</summary>
[PreferLocalPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class FrameGrain(IStore store) : Grain, IFrameGrain
{
    // What was last written, which saves reading it back.
    private (FrameReceipt Receipt, string Tag)? claimed;

    private string Key => FrameReceipt.Key(this.GetPrimaryKeyString());

    public async Task<Claim> ClaimAsync(Guid lease)
    {
        while (true)
        {
            var (before, tag) = await store.GetTaggedAsync<FrameReceipt>(Key);
            if (before?.Lease is { } holder && await GrainFactory.Queue().IsHeldAsync(holder))
            {
                return Claim.Busy;
            }

            var marked = (before ?? new()) with { Lease = lease };
            if (await store.SwapDocumentAsync(Key, marked, tag) is { } written)
            {
                claimed = (marked, written);
                return before is { Lease: not null } or { Crash: not null } ? Claim.GrantedAfterCrash : Claim.Granted;
            }
        }
    }

    public async Task SettleAsync(Guid lease, Finding finding)
    {
        if (claimed is not var (marked, tag) || await store.SwapDocumentAsync(Key, Settled(marked), tag) is null)
        {
            await store.UpdateAsync<FrameReceipt>(Key, Settled);
        }

        DeactivateOnIdle();

        // If another worker has taken the frame over, its lease stays in the receipt.
        FrameReceipt Settled(FrameReceipt? receipt) =>
            new(receipt?.Lease == lease ? null : receipt?.Lease, finding.Recording ?? receipt?.Recording, finding.Crash, finding.Recording is null ? receipt?.TileSide : finding.TileSide);
    }
}
