using IcePipeline.Grains.Queue;
using IcePipeline.Storage;
using IcePipeline.Storage.Results;

namespace IcePipeline.Grains.Frame;

/// <summary>It keeps nothing but its receipt in the store, and leaves memory as soon as its frame is settled.</summary>
[CollectionAgeLimit(Minutes = 2)]
internal sealed class FrameGrain(IStore store) : Grain, IFrameGrain
{
    private string Key => FrameReceipt.Key(this.GetPrimaryKeyString());

    public async Task<Claim> ClaimAsync(Guid lease)
    {
        var before = await store.GetAsync<FrameReceipt>(Key);
        if (before?.Lease is { } holder && await GrainFactory.Queue().IsHeldAsync(holder))
        {
            return Claim.Busy;
        }

        await store.UpdateAsync<FrameReceipt>(Key, receipt => (receipt ?? new()) with { Lease = lease });
        return before is { Lease: not null } or { Crash: not null } ? Claim.Suspect : Claim.Granted;
    }

    public async Task SettleAsync(Guid lease, Finding finding)
    {
        // A worker that outlived its lease must not clear the mark of the one that took over.
        await store.UpdateAsync<FrameReceipt>(Key, receipt =>
            new FrameReceipt(receipt?.Lease == lease ? null : receipt?.Lease, finding.Recording ?? receipt?.Recording, finding.Crash));
        DeactivateOnIdle();
    }
}
